"""Progress through long work."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from pirca.core.messages import Language, Words, say

_T = TypeVar("_T")


@dataclass(frozen=True)
class Progress:
    """Draws a bar on standard error, in this language; without one, nothing."""

    lang: Language | None = None

    def over(self, steps: Sequence[_T], doing: Words) -> Iterable[_T]:
        if self.lang is None or len(steps) < 2:
            yield from steps
            return
        from tqdm import tqdm

        yield from (tqdm(steps, say(doing, self.lang), bar_format="{l_bar}{bar:30}| {elapsed}", ascii=True))


SILENT = Progress()
