"""Plane geometry, in metres."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]
NEAR = 0.05  # points this close are the same point
DOORWAY = 1.5  # m, up to which masonry is taken to bridge an opening by itself
AXES = ("x", "y")


@dataclass(frozen=True)
class Segment:
    start: Point
    end: Point

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def direction(self) -> Point:
        return (self.end[0] - self.start[0]) / self.length, (self.end[1] - self.start[1]) / self.length

    @property
    def middle(self) -> Point:
        return self.at(self.length / 2)

    @property
    def axis(self) -> int:
        """The nearer one: 0 for x, 1 for y."""
        return int(abs(self.direction[1]) > abs(self.direction[0]) + 1e-9)

    @property
    def skew(self) -> float:
        """Degrees from that axis."""
        return math.degrees(math.asin(min(map(abs, self.direction))))

    def at(self, distance: float) -> Point:
        return self.start[0] + distance * self.direction[0], self.start[1] + distance * self.direction[1]

    def part(self, start: float, end: float) -> "Segment":
        return Segment(self.at(start), self.at(end))

    def locate(self, point: Point) -> tuple[float, float]:
        """How far along its line the point is, and how far to its left."""
        (c, s), dx, dy = self.direction, point[0] - self.start[0], point[1] - self.start[1]
        return c * dx + s * dy, c * dy - s * dx

    def holds(self, point: Point, within: float = NEAR) -> bool:
        along, across = self.locate(point)
        return abs(across) <= within and -within <= along <= self.length + within

    def alignment(self, other: "Segment") -> float:
        """The cosine of the angle between them, without its sign."""
        return abs(self.direction[0] * other.direction[0] + self.direction[1] * other.direction[1])

    def overlap(self, other: "Segment", within: float = NEAR) -> tuple[float, float] | None:
        """The stretch of this segment along which the other runs."""
        a, off_a = self.locate(other.start)
        if abs(off_a) > within:
            return None
        b, off_b = self.locate(other.end)
        start, end = max(min(a, b), 0), min(max(a, b), self.length)
        return (start, end) if abs(off_b) <= within and end - start > NEAR else None

    def crossing(self, other: "Segment") -> float | None:
        """How far along this segment the other meets it, at an angle."""
        (a, off_a), (b, off_b) = self.locate(other.start), self.locate(other.end)
        if abs(off_a - off_b) < 2 * NEAR or min(off_a, off_b) > NEAR or max(off_a, off_b) < -NEAR:
            return None
        along = a + (b - a) * min(max(off_a / (off_a - off_b), 0), 1)
        return along if -NEAR <= along <= self.length + NEAR else None


def is_near(a: Point, b: Point) -> bool:
    return math.dist(a, b) <= NEAR


def shown(point: Point) -> str:
    return f"[{round(point[0], 2):.10g}, {round(point[1], 2):.10g}]"
