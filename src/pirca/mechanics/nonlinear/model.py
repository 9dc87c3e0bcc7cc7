"""A frame with its hinges and its weight, arranged for the solver.

Each member owns a run of rows: its six basic forces, then how far it is from each of its events. Those are
a facet's yield, a hinge's next corner, and the ends of the present range of compression. A row's rate is
linear in eight inputs: the member's six deformations, the share of gravity, and a snap's progress.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from pirca.mechanics.frame import Array, Frame
from pirca.mechanics.nonlinear.hinges import BASIC, Hinge

GRAVITY, SNAP, INPUTS = 6, 7, 8
_LEAST_HARDENING = 1e-6  # of the elastic stiffness, which keeps a joint of flat hinges solvable


@dataclass(frozen=True, eq=False)
class Hinged:
    """What never changes about a member."""

    first: int  # its first row
    stiffness: Array  # basic forces by input
    numbers: Sequence[int]  # of its hinges
    hinges: Sequence[Hinge]

    @cached_property
    def owners(self) -> NDArray[np.intp]:
        """Each facet's hinge, among the member's."""
        return np.repeat(np.arange(len(self.hinges)), [len(hinge.normals) for hinge in self.hinges])

    @cached_property
    def normals(self) -> Array:
        return np.concatenate([np.zeros((0, 6)), *(hinge.normals for hinge in self.hinges)])

    @cached_property
    def compressions(self) -> Array:
        """The limits of the ranges within which its strengths are linear."""
        known = next((hinge.compressions for hinge in self.hinges if hinge.compressions is not None), ())
        return np.array([-np.inf, *known, np.inf])

    @cached_property
    def slopes(self) -> Array:
        """Of strength against compression, by range and facet."""
        found = np.zeros((len(self.compressions) - 1, len(self.owners)))
        for i, hinge in enumerate(self.hinges):
            if hinge.compressions is not None:
                found[1:-1, self.owners == i] = (np.diff(hinge.strengths) / np.diff(hinge.compressions)).T
        return found

    @cached_property
    def strengths(self) -> Array:
        """Without compression."""
        return np.concatenate([np.zeros(0), *(hinge.strengths_at(0) for hinge in self.hinges)])

    @cached_property
    def scale(self) -> float:
        """A moment of its size. Distances to yield are shares of it."""
        return max([1.0, *(float(np.abs(hinge.strengths).max()) for hinge in self.hinges)])

    @cached_property
    def demands(self) -> Array:
        """Facets by input, while all are rigid."""
        found = self.normals @ self.stiffness
        found[:, GRAVITY] += self.from_span
        return found

    @cached_property
    def from_span(self) -> Array:
        return np.array([hinge.from_span for hinge in self.hinges], float)[self.owners]

    @cached_property
    def reliefs(self) -> Array:
        """Basic forces that a unit of each facet's yielding sheds."""
        return self.stiffness[:, :6] @ self.normals.T

    @cached_property
    def rigidities(self) -> Array:
        return np.asarray((self.normals * self.reliefs.T).sum(axis=1))

    @cached_property
    def couplings(self) -> Array:
        return self.normals @ self.reliefs + np.diag(_LEAST_HARDENING * self.rigidities)

    @cached_property
    def belonging(self) -> Array:
        """Hinges by facet."""
        return np.asarray(self.owners == np.arange(len(self.hinges))[:, None], float)

    @cached_property
    def corners(self) -> int:
        """The row of its first hinge, among its own."""
        return 6 + len(self.owners)

    @cached_property
    def size(self) -> int:
        return self.corners + len(self.hinges) + 2

    @cached_property
    def rows(self) -> slice:
        return slice(self.first, self.first + self.size)


class Model:
    def __init__(self, frame: Frame, hinges: Sequence[Hinge], at_nodes: Array, on_members: Array) -> None:
        """The loads are gravity's: by node and direction, and by member and load point."""
        self.frame, self.hinges, self.at_nodes, self.on_members = frame, hinges, at_nodes, on_members
        count, held = len(frame.members), frame.fixed_end_forces(on_members)
        basic = _basic(frame.lengths)
        stiffness = np.zeros((count, 6, INPUTS))
        stiffness[:, :, :6] = frame.local_stiffness[:, BASIC][:, :, BASIC]
        stiffness[:, :, GRAVITY] = held[:, BASIC]
        supports = held - np.einsum("mij,mi->mj", basic, held[:, BASIC])
        #: On the free displacements, with the members simply supported.
        self.weight = np.asarray(frame.expansion.T @ (at_nodes.ravel() - frame.at_nodes(supports)))
        #: Basic deformations from the free displacements.
        self.deformations = self._from_free(basic)
        self.reactions = self.deformations.T.tocsr()
        numbers = defaultdict(list)
        for number, hinge in enumerate(hinges):
            numbers[hinge.member].append(number)
        self.members: list[Hinged] = []
        for i in range(count):
            first = self.members[-1].rows.stop if self.members else 0
            self.members.append(Hinged(first, stiffness[i], numbers[i], [hinges[n] for n in numbers[i]]))
        firsts = np.array([member.first for member in self.members])
        self.force_rows = (firsts[:, None] + np.arange(6)).ravel()
        self.owner_of_row = np.repeat(np.arange(count), [member.size for member in self.members])
        self.hinge_rows = np.zeros(len(hinges), np.intp)
        for member in self.members:
            self.hinge_rows[member.numbers] = member.first + member.corners + np.arange(len(member.hinges))
        #: For each row, where its inputs are among all deformations, followed by the two shared ones.
        self.inputs = np.column_stack(
            [
                6 * self.owner_of_row[:, None] + np.arange(6),
                np.tile([6 * count, 6 * count + 1], (len(self.owner_of_row), 1)),
            ]
        )

    @cached_property
    def reaches(self) -> list[tuple[NDArray[np.intp], Array]]:
        """For each member, the free displacements that deform it, and its deformations by them."""
        found, matrix = [], self.deformations
        for i in range(len(self.members)):
            bounds = matrix.indptr[6 * i : 6 * i + 7]
            entries = slice(bounds[0], bounds[-1])
            dofs, columns = np.unique(matrix.indices[entries], return_inverse=True)
            block = np.zeros((6, len(dofs)))
            block[np.repeat(np.arange(6), np.diff(bounds)), columns] = matrix.data[entries]
            found.append((dofs.astype(np.intp), block))
        return found

    def assembled(self, blocks: Array) -> Any:
        """Sparse, from each member's basic stiffness."""
        return self.reactions @ _diagonal(blocks) @ self.deformations

    def geometric(self, compressions: Array) -> Any:
        """Sparse: the stiffness that these forces take away as the members tilt."""
        sways = np.zeros((len(self.members), 2, 12))
        sways[:, [0, 1], [1, 2]], sways[:, [0, 1], [7, 8]] = -1, 1
        matrix = self._from_free(sways)
        return (
            matrix.T @ sparse.diags_array(np.repeat(compressions / self.frame.lengths, 2)) @ matrix
        ).tocsr()

    def _from_free(self, local: Array) -> Any:
        frame, blocks = self.frame, local @ self.frame.to_local
        rows = np.arange(blocks.shape[0] * blocks.shape[1]).reshape(len(blocks), -1, 1)
        rows, columns = np.broadcast_arrays(rows, frame.dofs[:, None, :])
        whole = sparse.csr_array(
            (blocks.ravel(), (rows.ravel(), columns.ravel())), (rows.max() + 1, frame.fixed.size)
        )
        return (whole @ frame.expansion).tocsr()


def _basic(lengths: Array) -> Array:
    """Basic deformations by local displacement."""
    matrix = np.zeros((len(lengths), 6, 12))
    matrix[:, np.arange(6), BASIC] = 1
    matrix[:, 0, 6] = matrix[:, 5, 3] = -1
    for rows, dof, sign in ((slice(1, 3), 1, 1), (slice(3, 5), 2, -1)):
        matrix[:, rows, dof], matrix[:, rows, 6 + dof] = sign / lengths[:, None], -sign / lengths[:, None]
    return matrix


def _diagonal(blocks: Array) -> Any:
    return sparse.bsr_array((blocks, np.arange(len(blocks)), np.arange(len(blocks) + 1))).tocsr()
