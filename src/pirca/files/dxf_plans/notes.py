"""What the reader left out or changed, and where."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import shapely

from pirca.building.plan import Point, shown
from pirca.core.messages import Message, Words, _

_MOST_NAMED = 8


class Notes:
    def __init__(self) -> None:
        self._words: dict[str, Message] = {}
        self._places: dict[str, list[Any]] = defaultdict(list)

    def add(self, words: Message, shapes: Iterable[Any]) -> None:
        """The shapes are shapely's. Without any, there is nothing to say."""
        for shape in shapes:
            self._words[words.template] = words
            self._places[words.template].append(shape.centroid)

    def lines(self, origin: Point) -> Iterator[Words]:
        for key, words in self._words.items():
            places = dict.fromkeys(shown(at) for at in shapely.get_coordinates(self._places[key]) - origin)
            yield _("{what}, at {places}.", what=words, places=first_few(places))


def first_few(names: Iterable[str]) -> Words:
    every = list(names)
    if len(every) <= _MOST_NAMED:
        return ", ".join(every)
    return _("{names} and {count} more", names=every[:_MOST_NAMED], count=len(every) - _MOST_NAMED)
