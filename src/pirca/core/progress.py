"""Progress through long work."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from pirca.core.messages import Language, Words, say

_T = TypeVar("_T")
# Told what is being done and the share of it that is finished, whether or not a bar is drawn.
watchers: list[Callable[[Words, float], None]] = []


@dataclass(frozen=True)
class Progress:
    """Draws a bar on standard error, in this language; without one, nothing."""

    lang: Language | None = None

    def over(self, steps: Sequence[_T], doing: Words) -> Iterable[_T]:
        for done, step in enumerate(self._with_bar(steps, doing)):
            for watcher in watchers:
                watcher(doing, done / len(steps))
            yield step

    def _with_bar(self, steps: Sequence[_T], doing: Words) -> Iterable[_T]:
        if self.lang is None or len(steps) < 2:
            return steps
        from tqdm import tqdm

        bar: Iterable[_T] = tqdm(
            steps, say(doing, self.lang), bar_format="{l_bar}{bar:30}| {elapsed}", ascii=True
        )
        return bar


SILENT = Progress()
