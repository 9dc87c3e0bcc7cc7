"""Which of a member's facets are yielding, and the rates that follow."""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgesv

from pirca.mechanics.frame import Array
from pirca.mechanics.nonlinear.model import INPUTS, SNAP, Hinged


class State(NamedTuple):
    span: int  # the range of compression that it is in
    hardening: Array  # by facet: strength gained by a unit of its hinge's deformation
    follows: Array  # by facet: 1 while its strength follows the compression, which ends when it softens
    yielding: tuple[int, ...] = ()
    snapping: tuple[int, ...] = ()  # above their strength, and being deformed until they are back on it


def at_rest(member: Hinged) -> State:
    count = len(member.owners)
    return State(int(np.searchsorted(member.compressions, 0)) - 1, np.zeros(count), np.ones(count))


def rates(member: Hinged, state: State) -> Array | None:
    """Its rows by input. None if the member alone could not hold this state.

    A yielding facet's row is how fast it yields, and a snapping one's is its excess over its strength.
    """
    corners, axial, scale = member.corners, member.stiffness[0], member.scale
    slopes = (member.slopes[state.span] * state.follows)[:, None]
    excess = member.demands - slopes * axial
    rows = np.zeros((member.size, INPUTS))
    rows[:6], rows[6:corners] = member.stiffness, excess / -scale
    if state.yielding or state.snapping:
        couplings = member.couplings - slopes * member.reliefs[0]
        couplings += state.hardening[:, None] * member.belonging[member.owners]
        by_facet = np.concatenate([-member.reliefs, couplings / scale, -member.belonging])
        if snapping := list(state.snapping):
            # A hinge's facets take turns, the first first: side by side, they would count one rotation twice.
            moving = list({member.owners[facet]: facet for facet in reversed(snapping)}.values())
            rows[:-2, SNAP] = by_facet[:, moving] @ (scale / member.rigidities[moving])
        if yielding := list(state.yielding):
            own = [6 + facet for facet in yielding]
            flows = solved(by_facet[own][:, yielding], -rows[own])
            if flows is None:
                return None
            rows[:-2] += by_facet[:, yielding] @ flows
            rows[own] = flows * (member.rigidities[yielding, None] / scale)
        for facet in snapping:
            rows[6 + facet] *= -1
    rows[-2] = rows[0] / scale
    rows[-1] = -rows[-2]
    return rows


def solved(matrix: Array, right: Array) -> Array | None:
    """None unless the determinant is positive: a sign that turns is stability lost."""
    if len(matrix) == 1:
        return right / matrix[0, 0] if matrix[0, 0] > 0 else None
    factors, pivots, solution, is_singular = dgesv(matrix, right)
    turns = sum(
        (value < 0) + (pivot != i)
        for i, (value, pivot) in enumerate(zip(factors.diagonal().tolist(), pivots.tolist(), strict=True))
    )
    return None if is_singular or turns % 2 else np.asarray(solution)
