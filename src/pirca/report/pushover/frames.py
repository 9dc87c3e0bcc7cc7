"""The deformed building in elevation, line by line, with hinges and walls in the colours of their states."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pirca.assessment.pushover.damage import Damage
from pirca.building.model import Beam, Brace, Column, Panel, Part, Pier
from pirca.building.plan import AXES, Point
from pirca.mechanics.frame import Array
from pirca.report.document import Drawing, Label, Shape
from pirca.report.pushover.words import STATES

_IN_LINE = 0.7  # m
_MOST_LINES = 4
_SWAY = 0.09  # of the height, as drawn
_MEMBER = "#D5DADF"
_CIRCLE = np.array(
    [(math.cos(turn), math.sin(turn)) for turn in np.linspace(0, 2 * math.pi, 14, endpoint=False)]
)


def deformed(damage: Damage, roof: float | None) -> Drawing:
    """At this displacement, or where the push stopped. Of many lines, the most damaged."""
    view = _Elevation(damage, roof)
    lines = sorted(view.lines(), key=lambda line: -sum(view.worst[part] ** 2 for part in line[1]))[
        :_MOST_LINES
    ]
    drawn = [(across, list(view.shapes(parts))) for across, parts in sorted(lines, key=lambda line: line[0])]
    width, height = (
        np.ptp(np.concatenate([shape.points for _across, shapes in drawn for shape in shapes]), axis=0) + 1.5
    )
    columns = min(len(drawn), 4 if 2 * width < height else 2 if width < 2.2 * height else 1)
    shapes, labels = [], []
    for i, (across, own) in enumerate(drawn):
        shift = np.array([i % columns * width, -(i // columns) * height])
        shapes += [Shape((each.points + shift).tolist(), each.colour) for each in own]
        labels += [Label(name, tuple(at + shift), (0, 1)) for name, at in view.names(dict(lines)[across])]
        middle = np.concatenate([each.points for each in own])[:, 0].mean()
        labels.append(
            Label(
                f"{AXES[1 - view.axis].upper()} = {across:.2f} m",
                (middle + shift[0], shift[1] - 0.25),
                (0, -1),
            )
        )
    # Room for the lowest names.
    return Drawing(
        [*shapes, Shape([(shapes[0].points[0][0], labels[-1].at[1] - 0.6)] * 3, None)], labels, STATES
    )


class _Elevation:
    def __init__(self, damage: Damage, roof: float | None) -> None:
        self._nonlinear, self.axis, path = damage.pushes.nonlinear, damage.push.axis, damage.path
        self._frame, self._building = self._nonlinear.frame, self._nonlinear.building
        free = path.last_displacements if roof is None else path.at(roof, path.displacements)
        moved = (self._frame.expansion @ free).reshape(-1, 6)
        self._moved = (
            moved * _SWAY * self._building.elevations[-1] / max(np.abs(moved[:, self.axis]).max(), 1e-9)
        )
        self.worst: dict[Part, int] = defaultdict(int)
        self._hinges = defaultdict(list)
        for placed, state in sorted(
            zip(damage.yielded, damage.states(roof).tolist(), strict=True), key=lambda pair: pair[1]
        ):
            self.worst[placed.part] = state
            self._hinges[placed.part].append((placed, state))

    def lines(self) -> list[tuple[float, list[Part]]]:
        building = self._building
        lined: list[Pier | Panel | Beam | Brace] = [
            *building.piers,
            *building.panels,
            *building.beams,
            *building.braces,
        ]
        parts: list[Part] = [
            *building.columns,
            *(p for p in lined if p.line.axis == self.axis and p in self._nonlinear.structure.members),
        ]
        across = {part: self._middle(part)[1 - self.axis] for part in parts}
        places: list[float] = []
        for at in sorted(across[part] for part in parts if isinstance(part, Column | Pier)):
            if not places or at - places[-1] > _IN_LINE:
                places.append(at)
        found = defaultdict(list)
        for part in parts:
            found[min(places, key=lambda at: abs(at - across[part]))].append(part)
        return list(found.items())

    def shapes(self, parts: Sequence[Part]) -> Iterator[Shape]:
        members, size = (
            self._nonlinear.structure.members,
            0.13 + 0.004 * float(np.ptp(self._frame.nodes[:, self.axis])),
        )
        for wall in (part for part in parts if isinstance(part, Pier | Panel)):
            (foot, top), (low, high) = (
                self._frame.ends[members[wall][0]],
                self._building.elevations[wall.storey - 1 : wall.storey + 1],
            )
            high = low + wall.height if isinstance(wall, Panel) and not wall.is_full_height else high
            ends = wall.line.start, wall.line.end
            corners = [
                *(self._at(foot, end, low) for end in ends),
                *(self._at(top, end, high) for end in ends[::-1]),
            ]
            yield Shape(np.array(corners).tolist(), STATES[self.worst[wall]].colour)
        framed = [part for part in parts if isinstance(part, Beam | Column | Brace)]
        for part, member in [(each, i) for each in framed for i in members[each]]:
            start, end = self._ends(member, is_whole=True)
            side = (end - start)[::-1] * [-1, 1] * 0.06 / max(float(np.linalg.norm(end - start)), 1e-9)
            colour = STATES[self.worst[part]].colour if isinstance(part, Brace) else _MEMBER
            yield Shape(np.array([start + side, end + side, end - side, start - side]).tolist(), colour)
        for part in [each for each in framed if not isinstance(each, Brace)]:
            for placed, state in (pair for pair in self._hinges[part] if pair[1]):
                is_own = placed.hinge.member in members[part]
                start, end = self._ends(placed.hinge.member if is_own else members[part][-1], is_whole=False)
                centre = start + min(max(placed.along, 0.05), 0.95) * (end - start)
                yield Shape((centre + size * _CIRCLE).tolist(), STATES[state].colour)

    def names(self, parts: Sequence[Part]) -> Iterator[tuple[str, Array]]:
        """Of the walls and columns that have yielded, and of any member past life safety; the worst first."""
        for part in sorted(parts, key=lambda part: -self.worst[part]):
            if self.worst[part] > (2 if isinstance(part, Beam | Brace) else 0):
                yield (
                    part.id,
                    np.mean(self._ends(self._nonlinear.structure.members[part][0], is_whole=True), axis=0)
                    + np.array([0.45 * isinstance(part, Column), 0.1]),
                )

    def _middle(self, part: Part) -> Array:
        member = self._nonlinear.structure.members[part][0]
        return np.asarray(
            (self._frame.nodes[self._frame.ends[member]] + self._frame.offsets[member]).mean(axis=0)
        )

    def _ends(self, member: int, is_whole: bool) -> list[Array]:
        nodes = self._frame.ends[member]
        places = self._frame.nodes[nodes] + self._frame.offsets[member]
        if is_whole:  # through the joints, but not along a wall to its middle
            places = np.where(np.abs(self._frame.offsets[member]) < 0.45, self._frame.nodes[nodes], places)
        return [self._at(node, (x, y), z) for node, (x, y, z) in zip(nodes, places, strict=True)]

    def _at(self, node: int, point: Point, height: float) -> Array:
        lever = (point[1 - self.axis] - self._frame.nodes[node, 1 - self.axis]) * (1 if self.axis else -1)
        return np.array(
            [point[self.axis] + self._moved[node, self.axis] + lever * self._moved[node, 5], height]
        )
