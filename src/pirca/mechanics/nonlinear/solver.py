"""Follows a hinged frame from event to event. Between two, everything is linear, so nothing is iterated.

What is controlled is the displacement that does work with the load pattern, which grows whichever storey
gives way. An event changes one member, so the inverse of the stiffness is updated and seldom recomputed.

A facet whose yielding would make the frame unstable snaps: the control is held while that facet is deformed,
until its force is back on its backbone. That passes abrupt drops and snap-back alike.
"""

import copy
from collections import Counter
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dgemm

from pirca.mechanics.frame import Array
from pirca.mechanics.nonlinear.hinges import Backbone
from pirca.mechanics.nonlinear.member_state import State, at_rest, rates, solved
from pirca.mechanics.nonlinear.model import GRAVITY, INPUTS, SNAP, Hinged, Model

_TIE = 1e-8  # of a member's strength: events this close are simultaneous, and the fastest goes first
_IMBALANCE = 1e-7  # of a step's forces, beyond which the inverse is recomputed
# A facet that changes its mind so many times at one point is given this share more strength.
_PATIENCE, _REPRIEVE = 4, 2e-4
_MOST_REPRIEVES = 3  # of one facet, after which its strength would no longer be its own


class Solver:
    def __init__(self, model: Model) -> None:
        """Unloaded. It first takes its weight, until `start_push`."""
        self.model, members = model, model.members
        size = len(model.weight)
        self.displacements, self.load, self.gravity = np.zeros(size), 0.0, 0.0
        self.backbones: dict[int, Backbone] = {}  # of the hinges that have yielded, in that order
        self.exhausted: int | None = None  # the hinge that has reached its backbone's end
        self._states = list(map(at_rest, members))
        self._values = np.concatenate(list(map(_unloaded, members, self._states)))
        self._rows = np.concatenate(
            [np.asarray(rates(*pair)) for pair in zip(members, self._states, strict=True)]
        )
        self._gapped = [hinge.member for hinge in model.hinges if hinge.is_gap]
        for member in self._gapped:
            self._rows[members[member].rows] = 0
        is_force = np.zeros(len(self._values), bool)
        is_force[model.force_rows] = True
        self._ties, self._floors = np.where(is_force, np.inf, _TIE), np.where(is_force, -np.inf, 0)
        self._counting = np.ones(len(self._values))  # 0 for a yielding facet, which stays on its strength
        self._branches, self._corners = np.zeros(len(model.hinges), int), np.ones(len(model.hinges))
        self._largest = np.zeros(len(members))  # compressions
        self._snapping: set[int] = set()
        self._changes: Counter[int] = Counter()
        self._reprieves: Counter[int] = Counter()
        self._pattern: Array | None = None
        self._geometric: Any = sparse.csr_array((size, size))
        self._prepare()

    @property
    def forces(self) -> Array:
        """By member and basic force."""
        return np.asarray(self._values[self.model.force_rows].reshape(-1, 6))

    @property
    def plastic(self) -> Array:
        """Each hinge's deformation."""
        return np.asarray(self._corners - self._values[self.model.hinge_rows])

    @property
    def is_snapping(self) -> bool:
        return bool(self._snapping)

    @property
    def is_stuck(self) -> bool:
        return any(count > _MOST_REPRIEVES for count in self._reprieves.values())

    def start_push(self, pattern: Array, geometric: Any) -> "Solver":
        """A copy that holds its weight and takes these loads. Its displacements count from here."""
        pushed = copy.copy(self)
        vars(pushed).update(
            {
                name: value.copy()
                for name, value in vars(self).items()
                if isinstance(value, np.ndarray | list | dict | set)
            }
        )
        pushed._pattern, pushed._geometric = pattern, geometric
        pushed.displacements[:] = 0
        for member in self._gapped:
            pushed._rows[self.model.members[member].rows] = rates(
                self.model.members[member], self._states[member]
            )
        pushed._prepare()
        return pushed

    def look_ahead(self) -> tuple[float, Array, float]:
        """How far the next event is, and the rates of the displacements and of the load until then."""
        for is_fresh in (False, True):
            moved, loading = self._respond()
            urgency = self._rates / (self._values + self._ties)
            self._next = row = int(urgency.argmin())
            if urgency[row] >= 0:
                distance = np.inf
            else:
                distance = 0 if self._values[row] < _TIE else self._values[row] / -self._rates[row]
            if is_fresh or not distance or self._is_balanced(moved, loading):
                break
            self._invert()
        self._moved, self._loading = moved, loading
        return float(distance), moved, loading

    def advance(self, distance: float) -> None:
        values = self._values
        values += distance * self._rates * self._counting
        np.maximum(values, self._floors, out=values)
        self.displacements += distance * self._moved
        self.load += distance * self._loading
        if self._pattern is None and not self._snapping:
            self.gravity += distance
        np.maximum(self._largest, values[self.model.force_rows[::6]], out=self._largest)
        self._changes.clear()

    def take_event(self) -> None:
        row = self._next
        index = int(self.model.owner_of_row[row])
        member, self._values[row] = self.model.members[index], 0
        own = row - member.first
        if own < member.corners:
            self._turn_facet(index, own - 6)
        elif own < member.size - 2:
            self._pass_corner(index, own - member.corners)
        else:
            self._leave_span(index, 1 if own == member.size - 1 else -1)

    def _respond(self) -> tuple[Array, float]:
        model, inputs = self.model, self._inputs
        inputs[-2:] = self._pattern is None and not self._snapping, bool(self._snapping)
        if inputs[-2:].any():
            column = SNAP if self._snapping else GRAVITY
            self._applied = inputs[-2] * model.weight
            unbalanced = self._applied - model.reactions @ self._rows[model.force_rows, column]
            solution = self._inverse[:, :-1] @ unbalanced
        else:
            self._applied, solution = 0 * model.weight, self._inverse[:, -1].copy()
        inputs[:-2] = model.deformations @ solution[:-1]
        self._rates: Array = self._by_input @ inputs
        return solution[:-1], float(solution[-1])

    def _is_balanced(self, moved: Array, loading: float) -> bool:
        forces = self._rates[self.model.force_rows]
        left = self.model.reactions @ forces - self._applied
        if self._pattern is not None:
            left -= self._geometric @ moved + loading * self._pattern
        return bool(left @ left <= _IMBALANCE**2 * (forces @ forces))

    def _turn_facet(self, index: int, facet: int) -> None:
        member, state = self.model.members[index], self._states[index]
        row = member.first + 6 + facet
        self._changes[row] += 1
        rigid = _without(state, {facet})
        if self._changes[row] > _PATIENCE:
            self._values[row] = _REPRIEVE
            self._reprieves[row] += 1
        elif facet in state.snapping and self._change(index, _with_yielding(rigid, facet)):
            # The snap unloaded its neighbours, so this facet can now soften stably. Were it made rigid, they
            # would yield again, and the same snap would repeat.
            return
        if rigid is not state or self._changes[row] > _PATIENCE:
            self._force(index, rigid)
            return
        hinge = int(member.owners[facet])
        if (number := member.numbers[hinge]) not in self.backbones:
            among = facet - int(np.searchsorted(member.owners, hinge))
            self.backbones[number] = member.hinges[hinge].backbone_for(among, float(self._largest[index]))
            self._corners[number] = 0
            if not self._pass_corner(index, hinge):
                return
            state = self._states[index]
        if not self._change(index, _with_yielding(state, facet)):
            self._force(index, state._replace(snapping=(*state.snapping, facet)))

    def _pass_corner(self, index: int, hinge: int) -> bool:
        member, state = self.model.members[index], self._states[index]
        number, values = member.numbers[hinge], self._values[member.rows]
        backbone, branch = self.backbones[number], self._branches[number]
        if branch == len(backbone.shares) - 1:
            self.exhausted, values[member.corners + hinge] = number, 0
            return False
        (start, end), (before, after) = (
            each[branch : branch + 2] for each in (backbone.deformations, backbone.shares)
        )
        self._branches[number], self._corners[number] = branch + 1, end
        values[member.corners + hinge] = end - start
        reserves = values[6 : member.corners] * member.scale
        reserves[list(state.snapping)] *= -1
        strengths = member.normals @ values[:6] + member.from_span * self.gravity + reserves
        own, slope = member.owners == hinge, (after / before - 1) / (end - start) if before else 0
        hardening, follows = (
            np.where(own, slope * strengths, state.hardening),
            np.where(own & (slope < 0), 0, state.follows),
        )
        self._alter(
            index, state._replace(hardening=hardening, follows=follows), set(np.flatnonzero(own).tolist())
        )
        return True

    def _leave_span(self, index: int, step: int) -> None:
        member, state = self.model.members[index], self._states[index]
        span, end = state.span + step, member.rows.stop
        self._values[end - 2 : end] = _distances(member, span, self._values[member.first])
        self._alter(index, state._replace(span=span), set(state.yielding))

    def _alter(self, index: int, state: State, affected: set[int]) -> None:
        """If the change is unstable, these facets stop yielding, and so come up again one by one."""
        if not self._change(index, state):
            self._force(index, _without(state, affected.intersection(state.yielding)))

    def _force(self, index: int, state: State) -> None:
        if not self._change(index, state):
            rows = rates(self.model.members[index], state)
            if rows is None:
                state = _without(state, set(state.yielding))
                rows = np.asarray(rates(self.model.members[index], state))
            self._adopt(index, state, rows)
            self._invert()

    def _change(self, index: int, state: State) -> bool:
        """Unless it would make the frame unstable."""
        member = self.model.members[index]
        rows = rates(member, state)
        if rows is None:
            return False
        dofs, deformations = self.model.reaches[index]
        if dofs.size and (state.yielding or self._states[index].yielding):
            # Woodbury's identity.
            change = rows[:6, :6] - self._rows[member.first : member.first + 6, :6]
            left = deformations @ self._inverse[dofs]
            factor = solved(_IDENTITY + change @ (left[:, dofs] @ deformations.T), change)
            if factor is None:
                return False
            right = self._inverse[:, dofs] @ (deformations.T @ factor)
            dgemm(-1.0, left.T, right.T, 1.0, self._inverse.T, overwrite_c=True)
        self._adopt(index, state, rows)
        return True

    def _adopt(self, index: int, state: State, rows: Array) -> None:
        member = self.model.members[index]
        self._states[index], self._rows[member.rows], self._counting[member.rows] = state, rows, 1
        for facet in state.yielding:
            self._counting[member.first + 6 + facet] = member.hinges[member.owners[facet]].is_gap
        (self._snapping.add if state.snapping else self._snapping.discard)(index)

    def _prepare(self) -> None:
        count, inputs = len(self._rows), 6 * len(self.model.members) + 2
        self._by_input = sparse.csr_array(
            (self._rows.ravel(), self.model.inputs.ravel(), INPUTS * np.arange(count + 1)), (count, inputs)
        )
        self._rows, self._inputs = self._by_input.data.reshape(count, INPUTS), np.zeros(inputs)
        self._invert()

    def _invert(self) -> None:
        """The stiffness, bordered by the pattern and the control."""
        size = len(self.displacements)
        matrix = np.zeros((size + 1, size + 1))
        blocks = self._rows[self.model.force_rows, :6].reshape(-1, 6, 6)
        matrix[:-1, :-1] = (self.model.assembled(blocks) - self._geometric).toarray()
        if self._pattern is None:
            matrix[-1, -1] = 1
        else:
            matrix[:-1, -1], matrix[-1, :-1] = -self._pattern, self._pattern
        self._inverse = np.ascontiguousarray(np.linalg.inv(matrix))


_IDENTITY = np.eye(6)


def _with_yielding(state: State, facet: int) -> State:
    return state._replace(yielding=(*state.yielding, facet))


def _without(state: State, facets: set[int]) -> State:
    if facets.isdisjoint((*state.yielding, *state.snapping)):
        return state
    yielding, snapping = (
        tuple(f for f in each if f not in facets) for each in (state.yielding, state.snapping)
    )
    return state._replace(yielding=yielding, snapping=snapping)


def _unloaded(member: Hinged, state: State) -> Array:
    ranges = _distances(member, state.span, 0)
    return np.concatenate([np.zeros(6), member.strengths / member.scale, np.ones(len(member.hinges)), ranges])


def _distances(member: Hinged, span: int, compression: float) -> Array:
    return np.asarray((member.compressions[span : span + 2] - compression) * [-1, 1] / member.scale)
