"""Where storey drift is measured: at the edges and the centre of a rigid floor, or else member by member."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pirca.building.model import Column, Pier
from pirca.building.structure import Diaphragm, Structure
from pirca.mechanics.frame import Array, Frame


@dataclass(frozen=True)
class Probe:
    storey: int
    axis: int
    kind: Literal["edge", "centre", "member"]
    diaphragm: Diaphragm | None
    point: tuple[float, float]
    nodes: tuple[int, int]  # with which it moves, below and above

    def read(self, frame: Frame, displacements: Array) -> Array:
        def moved(node: int) -> Array:
            lever = (self.point[1 - self.axis] - frame.nodes[node, 1 - self.axis]) * (1 if self.axis else -1)
            return np.asarray(displacements[6 * node + self.axis] + lever * displacements[6 * node + 5])

        return moved(self.nodes[1]) - moved(self.nodes[0])


def probes_of(structure: Structure, frame: Frame) -> Iterator[Probe]:
    nodes, joints = structure.nodes, structure.joints
    ground = structure.levels.index(0)
    under: dict[Diaphragm, Counter[int]] = {diaphragm: Counter() for diaphragm in structure.diaphragms}
    for part in structure.uprights:
        foot, top = nodes[joints.feet[part]], nodes[joints.tops[part]]
        lower, upper = structure.diaphragm_of.get(foot), structure.diaphragm_of.get(top)
        if upper and (lower or part.storey == 1):
            under[upper][nodes[lower.master] if lower else ground] += 1
        elif isinstance(part, Column):
            yield from (Probe(part.storey, axis, "member", None, part.at, (foot, top)) for axis in (0, 1))
        elif isinstance(part, Pier):
            yield Probe(part.storey, part.line.axis, "member", None, part.line.middle, (foot, top))
    for diaphragm, bases in under.items():
        master, bounds = nodes[diaphragm.master], diaphragm.shape.bounds
        for base, axis in ((base, axis) for base, _count in bases.most_common(1) for axis in (0, 1)):
            yield Probe(
                diaphragm.level, axis, "centre", diaphragm, tuple(frame.nodes[master, :2]), (base, master)
            )
            yield from (
                Probe(diaphragm.level, axis, "edge", diaphragm, corner, (base, master))
                for corner in (bounds[:2], bounds[2:])
            )
