"""Gravity, then a push that runs until it has a reason to stop."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from pirca.mechanics.frame import Array
from pirca.mechanics.nonlinear.hinges import Backbone
from pirca.mechanics.nonlinear.model import Model
from pirca.mechanics.nonlinear.solver import Solver

Ending: TypeAlias = Literal["strength_loss", "member_limit", "drift_cap", "numerical_failure"]
STRENGTH_LEFT = 0.8  # of the peak, at which a curve ends
_EVENTS_PER_HINGE = 60
_IMBALANCE = 1e-5  # of the peak shear
_SAME_PLACE = 1e-9  # m


class UnweighableError(Exception):
    """The frame does not carry its weight."""

    def __init__(self, hinge: int | None) -> None:
        self.hinge = hinge  # None if the solver failed


@dataclass(frozen=True, eq=False)
class Path:
    """States in equilibrium, a row each, with all linear in between. The roof never goes back."""

    roof: Array
    shear: Array
    displacements: Array  # the free ones, from where gravity left them
    forces: Array  # by member and basic force
    plastic: Array  # by hinge
    backbones: dict[int, Backbone]  # of the hinges that yielded, in that order
    ending: Ending
    exhausted: int | None  # the hinge that ended it
    # Where it stopped, which is past the last row if that was in the middle of a snap.
    last_displacements: Array
    last_plastic: Array

    def at(self, roof: float, values: Array) -> Array:
        """At a drop, what is left after it."""
        after = min(int(np.searchsorted(self.roof, roof, "right")), len(self.roof) - 1)
        start, end = self.roof[max(after - 1, 0)], self.roof[after]
        share = min((roof - start) / (end - start), 1) if end > start else 1
        return np.asarray((1 - share) * values[max(after - 1, 0)] + share * values[after])


def under_weight(model: Model) -> Solver:
    solver = Solver(model)
    for _event in range(_most_events(model)):
        distance, _moved, _loading = solver.look_ahead()
        if not solver.is_snapping and solver.gravity + distance >= 1:
            solver.advance(1 - solver.gravity)
            return solver
        if not np.isfinite(distance):
            break
        if distance:
            solver.advance(distance)
        solver.take_event()
        if solver.exhausted is not None or solver.is_stuck:
            break
    raise UnweighableError(solver.exhausted)


def push(weighed: Solver, pattern: Array, geometric: Any, roof: Array, drifts: Array, cap: float) -> Path:
    """`pattern` sums to a unit shear. `roof` and the rows of `drifts` weigh the free displacements."""
    record = _Record(roof)
    record.add(solver := weighed.start_push(pattern, geometric))
    ending: Ending
    try:
        ending = _follow(solver, record, drifts, cap)
    except np.linalg.LinAlgError:
        ending = "numerical_failure"
    roofs, shears, displacements, forces, plastic = (
        np.array(each) for each in zip(*record.rows, strict=True)
    )
    model = weighed.model
    left = model.reactions @ forces.reshape(len(forces), -1).T - geometric @ displacements.T
    left -= model.weight[:, None] + pattern[:, None] * shears
    is_balanced = np.abs(left).max(axis=0) <= _IMBALANCE * max(shears.max(), np.abs(model.weight).max())
    kept = slice(None if is_balanced.all() else max(int(is_balanced.argmin()), 1))
    return Path(
        roofs[kept],
        shears[kept],
        displacements[kept],
        forces[kept],
        plastic[kept],
        solver.backbones,
        ending if is_balanced.all() else "numerical_failure",
        solver.exhausted,
        solver.displacements,
        solver.plastic,
    )


def _follow(solver: Solver, record: "_Record", drifts: Array, cap: float) -> Ending:
    for _event in range(_most_events(solver.model)):
        distance, moved, loading = solver.look_ahead()
        if distance:
            stop, ending = _next_stop(solver, record, drifts, cap, moved, loading)
            if not np.isfinite(min(stop, distance)):
                break
            solver.advance(min(stop, distance))
            if not solver.is_snapping:
                record.add(solver)
            if stop <= distance:
                if ending:
                    return ending
                continue
        was_snapping = solver.is_snapping
        solver.take_event()
        if solver.exhausted is not None:
            return "member_limit"
        if solver.is_stuck:
            break
        if was_snapping and not solver.is_snapping:
            record.add(solver)
    return "numerical_failure"


def _next_stop(
    solver: Solver, record: "_Record", drifts: Array, cap: float, moved: Array, loading: float
) -> tuple[float, Ending | None]:
    """Short of an event: at a reason to end, or where the roof is back at its farthest."""
    rates, is_weakened = drifts @ moved, record.is_weakened(solver)
    urgency = float(
        (np.abs(rates) / (cap - np.sign(rates) * (drifts @ solver.displacements)).clip(1e-12)).max()
    )
    stops: list[tuple[float, Ending | None]] = [
        (1 / urgency if urgency else np.inf, "strength_loss" if is_weakened else "drift_cap")
    ]
    behind, forwards = record.farthest - record.roof @ solver.displacements, record.roof @ moved
    is_behind = behind > _SAME_PLACE
    if not solver.is_snapping:
        if loading < 0 and not is_behind:
            stops.append((max((solver.load - STRENGTH_LEFT * record.peak) / -loading, 0), "strength_loss"))
        if is_behind and forwards > 0:
            stops.append((float(behind / forwards), None))
        elif is_weakened and not is_behind:
            stops.append((0, "strength_loss"))
    return min(stops, key=lambda stop: stop[0])


class _Record:
    def __init__(self, roof: Array) -> None:
        self.roof, self.farthest, self.peak = roof, 0.0, 0.0
        self.rows: list[tuple[float, float, Array, Array, Array]] = []

    def is_weakened(self, solver: Solver) -> bool:
        return solver.load < STRENGTH_LEFT * self.peak

    def add(self, solver: Solver) -> None:
        roof = float(self.roof @ solver.displacements)
        if roof < self.farthest - _SAME_PLACE:
            return
        if (
            self.rows
            and roof <= self.farthest + _SAME_PLACE
            and abs(solver.load - self.rows[-1][1]) <= 1e-7 * self.peak
        ):
            return
        self.farthest, self.peak = max(roof, self.farthest), max(solver.load, self.peak)
        self.rows.append(
            (self.farthest, solver.load, solver.displacements.copy(), solver.forces, solver.plastic)
        )


def _most_events(model: Model) -> int:
    return 1000 + _EVENTS_PER_HINGE * len(model.hinges)
