"""A straight stretch of wall or beam, and how several are joined and cut. In metres."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import shapely

from pirca.building.plan import NEAR, Point, Segment

SLIP = 0.025  # lines this close were meant to be one
SHORTEST = 0.3  # the building model takes no shorter wall
PARALLEL = 0.996  # the cosine of 5°


@dataclass(frozen=True)
class Strip:
    line: Segment
    width: float
    is_assumed: bool = False  # its width, as it was drawn with one line

    @cached_property
    def axis(self) -> Any:
        return shapely.LineString([self.line.start, self.line.end])

    @cached_property
    def shape(self) -> Any:
        return self.axis.buffer(self.width / 2, cap_style="flat")

    def between(self, start: float, end: float) -> "Strip":
        return replace(self, line=self.line.part(start, end))

    def meeting(self, other: "Strip") -> Point | None:
        """Where their centre lines cross, however far they must be prolonged."""
        if self.line.alignment(other.line) > PARALLEL:
            return None
        (a, off_a), (b, off_b) = self.line.locate(other.line.start), self.line.locate(other.line.end)
        return self.line.at(a + (b - a) * off_a / (off_a - off_b))


def joined(strips: Iterable[Strip]) -> list[Strip]:
    """As one, those of a width that overlap or follow each other in a straight line."""
    every = sorted(strips, key=lambda strip: -strip.line.length)
    tree, left, found = shapely.STRtree([strip.axis for strip in every]), set(range(len(every))), []
    for first, whole in enumerate(every):
        if first not in left:
            continue
        left.remove(first)
        grew = True
        while grew:
            grew = False
            for i in sorted(left.intersection(tree.query(whole.axis, "dwithin", NEAR + 1e-6))):
                if both := _as_one(whole, every[i]):
                    whole, grew = both, True
                    left.remove(i)
        found.append(whole)
    return found


def _as_one(first: Strip, second: Strip) -> Strip | None:
    ends = sorted(
        (first.line.start, first.line.end, second.line.start, second.line.end), key=first.line.locate
    )
    line = Segment(ends[0], ends[-1])
    if abs(first.width - second.width) > SLIP / 2 or not all(line.holds(end, SLIP) for end in ends):
        return None
    # The longer one gives the direction, unless the other truly bends away from it.
    places = [first.line.locate(end) for end in (line.start, line.end)]
    if all(abs(across) <= SLIP for _along, across in places):
        return first.between(places[0][0], places[1][0])
    return replace(first, line=line)


def met(strips: Sequence[Strip], others: Sequence[Strip]) -> list[Strip]:
    """With each end that touches a crossing strip taken to that one's centre line."""
    tree, found = shapely.STRtree([other.shape for other in others]), []
    for strip in strips:
        crossings = []
        for other in (others[i] for i in tree.query(strip.shape, "dwithin", strip.width + NEAR)):
            if point := strip.meeting(other):
                cosine = strip.line.alignment(other.line)
                sine = (1 - cosine**2) ** 0.5
                own, theirs = (
                    (a.width + b.width * cosine) / (2 * sine) + NEAR
                    for a, b in ((other, strip), (strip, other))
                )
                if other.line.holds(point, theirs):
                    crossings.append((strip.line.locate(point)[0], own))
        start, end = (
            min(
                (at for at, reach in crossings if abs(at - tip) <= reach),
                key=lambda at: abs(at - tip),
                default=tip,
            )
            for tip in (0, strip.line.length)
        )
        found.append(strip.between(start, end) if end - start > NEAR else strip)
    return found


def without(strips: Iterable[Strip], cuts: Sequence[Strip]) -> Iterator[Strip]:
    """What is left where no cut runs along them."""
    tree = shapely.STRtree([cut.axis for cut in cuts])
    for strip in strips:
        gaps = [
            strip.line.overlap(cut.line, max(strip.width, cut.width) / 2 + SLIP)
            for cut in (cuts[i] for i in tree.query(strip.axis, "dwithin", 1))
            if strip.line.alignment(cut.line) > PARALLEL
        ]
        reached = 0.0
        for start, end in [*sorted(filter(None, gaps)), (strip.line.length, 0)]:
            if start - reached > NEAR:
                yield strip.between(reached, start)
            reached = max(reached, end)
