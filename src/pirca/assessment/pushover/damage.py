"""What a push does to the members: their states, the order in which they yield, and the mechanism."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pirca.assessment.pushover.performance import Curve, first_passing
from pirca.assessment.pushover.pushes import Push, Pushes
from pirca.building.model import Beam, Brace, Column, Panel, Part
from pirca.building.nonlinear.places import Placed
from pirca.mechanics.frame import Array

_NOTICEABLE = 1e-9  # rad
_CONCENTRATED = 0.7  # of the drift added after yield, in one storey
_TWISTED = 1.4  # the drift at an edge over the mean of both


@dataclass(frozen=True)
class Mechanism:
    kind: str  # what gives way
    storey: int
    is_concentrated: bool  # in that storey, of several
    twists: bool


class Damage:
    def __init__(self, pushes: Pushes, push: Push) -> None:
        self.pushes, self.push, self.path = pushes, push, push.path
        self._numbers = [number for number, backbone in push.path.backbones.items() if backbone.limits]
        #: The hinges that yield, in that order.
        self.yielded: list[Placed] = [pushes.nonlinear.placed[number] for number in self._numbers]

    @cached_property
    def curve(self) -> Curve:
        push, path = self.push, self.path
        drifts = np.abs(path.displacements @ self.pushes.drifts.T).max(axis=1)
        # Once nothing is left, P-delta alone would have to be held back.
        shear, limits = path.shear.clip(0), self._passings.min(axis=1, initial=np.inf)
        return Curve(
            push.direction, push.pattern, path.roof, shear, path.ending, push.oscillator, drifts, limits
        )

    @property
    def exhausted(self) -> Placed | None:
        return None if self.path.exhausted is None else self.pushes.nonlinear.placed[self.path.exhausted]

    @property
    def order(self) -> list[tuple[Placed, float]]:
        """Each member's first yield of each kind, with the roof's displacement."""
        found: dict[tuple[Part, str], tuple[Placed, float]] = {}
        for placed, roof in zip(
            self.yielded, self._passings[0].clip(0, self.path.roof[-1]).tolist(), strict=True
        ):
            found.setdefault((placed.part, placed.action), (placed, roof))
        return sorted(found.values(), key=lambda pair: pair[1])

    def states(self, roof: float | None) -> NDArray[np.intp]:
        """Of each hinge that yields: how many of its limits it has passed. None is where the push stopped."""
        if roof is not None:
            return np.asarray((roof > self._passings).sum(axis=0))
        found = (self.path.last_plastic[self._numbers] > self._limits).sum(axis=0)
        return np.where([each is self.exhausted for each in self.yielded], len(self._limits), found)

    def storey_drifts(self, roof: float) -> Array:
        drifts, found = (
            np.abs(self.pushes.drifts @ self.path.at(roof, self.path.displacements)),
            np.zeros(len(self.pushes.building.heights)),
        )
        np.maximum.at(found, [probe.storey - 1 for probe in self.pushes.probes], drifts)
        return found

    @cached_property
    def mechanism(self) -> Mechanism | None:
        """By the kind of member that takes most plastic work, unless one fails abruptly."""
        if not self.yielded:
            return None
        work, storeys = Counter[str](), Counter[int]()
        for placed, plastic in zip(self.yielded, self.path.last_plastic[self._numbers], strict=True):
            share = plastic * float(placed.hinge.strengths.max())
            work[_kind(placed)] += share
            storeys[placed.part.storey] += share
        kind, (storey, most) = work.most_common(1)[0][0], storeys.most_common(1)[0]
        is_concentrated = most >= _CONCENTRATED * storeys.total() and kind != "beams"
        if (
            (last := self.exhausted)
            and last.action in ("short_column", "crushing", "shear")
            and isinstance(last.part, Column | Beam)
        ):
            kind, storey, is_concentrated = _kind(last), last.part.storey, False
        drifts = np.abs(self.pushes.drifts @ self.path.last_displacements)
        edges = [
            d
            for d, p in zip(drifts, self.pushes.probes, strict=True)
            if (p.storey, p.axis, p.kind) == (storey, self.push.axis, "edge")
        ]
        twists = bool(edges) and max(edges) > _TWISTED * np.mean(edges)
        return Mechanism(
            kind, storey, is_concentrated and len(self.pushes.building.heights) > 1, bool(twists)
        )

    @cached_property
    def _limits(self) -> Array:
        """By level and hinge. A member that is not vital never passes the worst ones."""
        rows = [(0, *(self.path.backbones[number].limits or ())) for number in self._numbers]
        limits = np.array(rows, float).reshape(-1, 4).T + _NOTICEABLE
        return np.where(np.arange(4)[:, None] < [each.worst for each in self.yielded], limits, np.inf)

    @cached_property
    def _passings(self) -> Array:
        """The roof's displacement at which each is passed."""
        return np.array(
            [
                first_passing(self.path.roof, self.path.plastic[:, self._numbers], limits)
                for limits in self._limits
            ]
        )


def _kind(placed: Placed) -> str:
    part, action = placed.part, placed.action
    if isinstance(part, Column):
        return {
            "flexure": "columns",
            "short_column": "short_column",
            "crushing": "column_crushing",
            "tension": "column_tension",
        }.get(action, "column_shear")
    if isinstance(part, Beam):
        return "beams" if action == "flexure" else "beam_shear"
    if isinstance(part, Panel | Brace):
        return "infills" if isinstance(part, Panel) else "braces"
    return "wall_shear" if action in ("shear", "sliding") else "wall_flexure"
