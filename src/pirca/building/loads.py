"""The structure's gravity loads and its seismic masses."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from pirca.building.joints import by_storey
from pirca.building.model import Beam, Column, Floor, Part, Pier
from pirca.building.plan import Point, Segment
from pirca.building.structure import UNDER_FLOOR, Structure
from pirca.building.takedown import Cells, Supports, cells_of, points_along
from pirca.core.units import GRAVITY
from pirca.mechanics.frame import LOAD_POINTS, Array

DEAD, LIVE = 0, 1


@dataclass(frozen=True, eq=False)
class Level:
    carriers: Sequence[Pier | Beam | Column]  # in the order of the supports
    supports: Supports
    standing: Sequence[tuple[Segment, float]]  # walls that only the floor carries, and their weight


@lru_cache(maxsize=32)  # storeys often repeat, and a search for a retrofit seldom changes what carries them
def _shared_out(
    shape: Any,
    span: int | None,
    lines: tuple[Segment, ...],
    points: tuple[Point, ...],
    edges: tuple[Segment, ...],
) -> tuple[Cells, Array]:
    cells = cells_of(shape)
    return cells, Supports(lines, points, edges).shares(cells.points, cells.areas, span, cells.size)


class Loads:
    def __init__(self, structure: Structure) -> None:
        self._structure, self._building = structure, structure.building
        frame = structure.frame
        #: Downwards, by case: on each member at its load points, and at each node.
        self.on_members = np.zeros((2, len(frame.members), len(LOAD_POINTS)))
        self.on_nodes = np.zeros((2, len(frame.nodes), 6))
        self.masses = np.zeros((len(frame.nodes), 6))
        #: The seismic weight at each level, from the ground's.
        self.weights = np.zeros(len(self._building.elevations))
        self.cells: dict[Floor, Cells] = {}
        self.levels: dict[int, Level] = {}
        self._lumps: dict[int, list[tuple[Array, Array]]] = defaultdict(list)
        self._places = frame.nodes.copy()
        self._add_own_weights()
        for level, floors in by_storey(self._building.floors).items():
            self._add_floors(level, floors)
        for level, lumps in self._lumps.items():
            if level:
                self._add_masses(level, *map(np.concatenate, zip(*lumps, strict=True)))
        #: With each rigid floor's node at its centre of mass; then without infills, which carry no weight.
        self.frame = replace(frame, nodes=self._places)
        self.bare_frame = structure.without_struts(self.frame)

    def _add_own_weights(self) -> None:
        structure, building = self._structure, self._building
        for pier in building.piers:
            self._lump(pier.storey - 1, points_along(pier.line), pier.weight / 2)
            self._lump(pier.storey, points_along(pier.line), pier.weight / 2 + pier.beam_weight)
        for pier in structure.piers:
            self._on_top(pier, DEAD, pier.weight + pier.beam_weight)
        for column in building.columns:
            weight = (
                column.section.area * column.section.material.weight * building.heights[column.storey - 1]
            )
            self._on_top(column, DEAD, weight)
            for level in (column.storey - 1, column.storey):
                self._lump(level, np.array([column.at]), weight / 2)
        for beam in building.beams:
            weight = (
                beam.section.area
                * beam.section.material.weight
                * (beam.line.length - sum(structure.inside_columns(beam)))
            )
            self.on_members[DEAD, structure.members[beam][0]] += weight / len(LOAD_POINTS)
            self._lump(beam.storey, points_along(beam.line), weight)
        for brace in building.braces:
            member = structure.members[brace][0]
            weight = brace.section.area * brace.section.material.weight * structure.frame.lengths[member]
            self.on_nodes[DEAD, structure.frame.ends[member], 2] -= weight / 2
            for level, point in ((brace.storey - 1, brace.line.start), (brace.storey, brace.line.end)):
                self._lump(level, np.array([point]), weight / 2)
        for panel in building.panels:
            above = 1 if panel.role == "parapet" else panel.height / (2 * building.heights[panel.storey - 1])
            above = 0.5 if panel.is_full_height else above
            self._lump(panel.storey - 1, points_along(panel.line), panel.weight * (1 - above))
            self._lump(panel.storey, points_along(panel.line), panel.weight * above)

    def _add_floors(self, level: int, floors: Sequence[Floor]) -> None:
        joints, building = self._structure.joints, self._building
        lines: list[Pier | Beam] = [*joints.piers[level], *joints.beams[level]]
        # What is built under a standing floor takes none of its load.
        lines = [part for part in lines if not part.is_new or (isinstance(part, Pier) and part.replaces_beam)]
        bare = [
            c
            for c in joints.columns[level]
            if not (c.is_new or any(part.line.holds(c.at, UNDER_FLOOR) for part in lines))
        ]
        rings = shapely.get_rings(shapely.get_parts(shapely.union_all([floor.shape for floor in floors])))
        edges = [Segment(a, b) for ring in rings for a, b in pairwise(ring.coords) if a != b]
        supports = Supports(
            tuple(part.carried if isinstance(part, Pier) else part.line for part in lines),
            tuple(column.at for column in bare),
            edges,
        )
        standing = [(p.line, p.weight) for p in building.panels if p.storey - (p.role != "parapet") == level]
        standing += [(p.line, p.weight + p.beam_weight) for p in joints.on_slab if p.storey - 1 == level]
        self.levels[level] = here = Level([*lines, *bare], supports, standing)
        above = shapely.union_all([floor.shape for floor in building.floors if floor.storey > level])
        for floor in floors:
            cells, areas = _shared_out(
                floor.shape, floor.span, tuple(supports.lines), tuple(supports.points), tuple(edges)
            )
            self.cells[floor] = cells
            self._carry(here, DEAD, floor.dead * areas)
            self._carry(here, LIVE, floor.live * areas)
            is_roof = ~shapely.contains_xy(above, *cells.points.T)
            self._lumps[level].append(
                (cells.points, cells.areas * (floor.dead + floor.live * self._live_share(is_roof)))
            )
        for line, weight in standing:
            points = points_along(line)
            floor = min(floors, key=lambda floor: floor.shape.distance(shapely.Point(line.middle)))
            is_on_support = any(line.overlap(other, UNDER_FLOOR / 2) for other in supports.lines)
            span = None if is_on_support else floor.span
            self._carry(
                here,
                DEAD,
                supports.shares(
                    points, np.full(len(points), weight / len(points)), span, 1e-3 if is_on_support else 0.2
                ),
            )

    def _live_share(self, is_roof: Any) -> Any:
        """NSR-10 counts live load only in warehouses."""
        if self._building.code == "nsr-10":
            return 0
        return 0.25 if self._building.spectrum.category == "C" else np.where(is_roof, 0.25, 0.5)

    def _carry(self, level: Level, case: int, loads: Array) -> None:
        for part, load in zip(level.carriers, loads, strict=True):
            if isinstance(part, Beam):
                self.on_members[case, self._structure.members[part][0]] += load
            else:
                self._on_top(part, case, load.sum())

    def _on_top(self, part: Part, case: int, weight: float) -> None:
        """On the member's axis, which may be off its node."""
        member = self._structure.frame.members[self._structure.members[part][-1]]
        x, y, _z = member.offsets[1]
        self.on_nodes[case, member.ends[1], 2:5] += weight * np.array([-1, -y, x])

    def _lump(self, level: int, points: Array, weight: float) -> None:
        self._lumps[level].append((points, np.full(len(points), weight / len(points))))

    def _add_masses(self, level: int, points: Array, weights: Array) -> None:
        """A rigid floor takes what it covers. The rest goes to the nearest wall or column that
        resists each way.
        """
        structure, masses = self._structure, weights / GRAVITY
        self.weights[level] = weights.sum()
        floors = [floor for floor in self._building.floors if floor.storey == level]
        diaphragms = [d for d in structure.diaphragms if d.level == level]
        is_loose = np.ones(len(points), bool)
        flexible = shapely.union_all([floor.shape for floor in floors if not floor.is_rigid]).buffer(-1e-3)
        for diaphragm in diaphragms:
            mine = (
                is_loose
                & shapely.contains_xy(diaphragm.shape.buffer(UNDER_FLOOR), *points.T)
                & ~shapely.contains_xy(flexible, *points.T)
            )
            master, is_loose = structure.nodes[diaphragm.master], is_loose & ~mine
            centre = np.average(points[mine], 0, masses[mine])
            self._places[master, :2] = centre
            self.masses[master, [0, 1, 5]] = (
                masses[mine].sum(),
                masses[mine].sum(),
                masses[mine] @ ((points[mine] - centre) ** 2).sum(axis=1),
            )
        for axis in (0, 1) if is_loose.any() else ():
            piers = [pier for pier in structure.joints.piers[level] if pier.line.axis == axis]
            columns = structure.joints.columns[level]
            loads = Supports([pier.line for pier in piers], [c.at for c in columns]).shares(
                points[is_loose], masses[is_loose], None
            )
            nodes = [structure.nodes[structure.joints.tops[part]] for part in (*piers, *columns)]
            np.add.at(self.masses[:, axis], nodes, loads.sum(axis=1))
