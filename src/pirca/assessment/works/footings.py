"""New and enlarged footings: all that stands on one is taken together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.footings import FILL_WEIGHT, allowable, bearing
from pirca.building.model import Column, Pier, Work
from pirca.building.plan import Segment
from pirca.building.sections import Footing, SteelSection
from pirca.codes import foundations
from pirca.core.checks import Check, Where
from pirca.core.working import Working
from pirca.mechanics.frame import MY, MZ, VY, VZ, Array, N

_PEDESTAL = 0.5  # m, under a steel column


@dataclass(frozen=True, eq=False)
class Base:
    house: Analysed
    parts: Sequence[Pier | Column]
    line: Segment

    @cached_property
    def loads(self) -> Array:
        """Rows of compression, moments along and across the line, shears likewise, and the soil's
        allowance.
        """
        house, line, (c, s) = self.house, self.line, self.line.direction
        still, shaken, sides = np.zeros((2, 5)), np.zeros((2, 5)), np.zeros((2, 2))
        for part in self.parts:
            member = house.structure.members[part][0]
            arm = line.locate(part.line.middle if isinstance(part, Pier) else part.at)[0] - line.length / 2
            # A wall is not bent across its plane.
            turned = (
                house.loads.frame.axes[member, 1:]
                @ [[-s, c], [c, s], [0, 0]]
                * [[isinstance(part, Column)], [1]]
            )
            gravity, quake = house.gravity.forces[:, member], house.seismic.member_forces[:, member]
            still[:, :3] += np.column_stack(
                [gravity[:, N], gravity[:, [MY, MZ]] @ turned - np.outer(gravity[:, N], [arm, 0])]
            )
            shaken[:, 1:3] += quake[:, [MY, MZ]] @ np.abs(turned) + np.outer(quake[:, N], [abs(arm), 0])
            shaken[:, 3:] += quake[:, [VZ, VY]] @ np.abs(turned)
            if abs(arm) < line.length / 4:
                shaken[:, 0] += quake[:, N]
            else:  # the two ends pull and push against each other
                sides[:, int(arm > 0)] += quake[:, N]
        for brace in (
            each for each in house.building.braces if each.storey == 1 and line.holds(each.line.middle)
        ):
            for member in house.structure.members[brace]:
                pull, rise = house.seismic.member_forces[:, member, N], house.loads.frame.axes[member, 0, 2]
                shaken[:, [1, 3]] += np.outer(pull, [rise * line.length / 2, (1 - rise**2) ** 0.5])
        shaken[:, 0] += np.abs(sides[:, 0] - sides[:, 1])
        rows = [
            [
                (gravity := np.array([dead, live]) @ still)[0] + sign * share * quake[0],
                *(np.abs(gravity[1:]) + share * quake[1:]),
                house.concrete.soil_increase if share else 1,
            ]
            for (dead, live, share), quake, sign in product(house.concrete.service, shaken, (1, -1))
        ]
        return np.unique(rows, axis=0)

    @cached_property
    def footprint(self) -> tuple[float, float]:
        """Along the line and across it, of what stands on it."""
        widths = [
            part.thickness
            if isinstance(part, Pier)
            else _PEDESTAL
            if isinstance(part.section, SteelSection)
            else min(part.section.width, part.section.depth)
            for part in self.parts
        ]
        return self.line.length, min(widths)

    def pressure(self, where: Where, length: float, width: float, depth: float) -> Check:
        limit = self.house.concrete.limit("soil_pressure")
        cases = np.column_stack(
            [self.loads[:, 0], self.loads[:, 1:3] + depth * self.loads[:, 3:5], self.loads[:, 5]]
        )
        (load, along, across, increase), own = cases.T, FILL_WEIGHT * depth * width * length
        # Which case governs, without a working for each.
        total = np.maximum(load + own, 1)
        shares = np.array([along / length, across / width]) / total
        peaks = np.where(shares <= 1 / 6, 1 + 6 * shares, 4 / (3 * (1 - 2 * shares).clip(1e-9))).prod(axis=0)
        load, along, across, increase = cases[(peaks * total / increase).argmax()].tolist()
        return Check(
            limit,
            where,
            bearing(load, along, across, length, width, depth).extended(
                q_a=self._allowed(length, width, depth), k_e=increase
            ),
        )

    def tipping_moment(self, length: float, width: float, depth: float) -> float:
        """With the soil at its full strength under the toe (ASCE 41, 8.4.2.3)."""
        members = [self.house.structure.members[part][0] for part in self.parts]
        load = float(self.house.gravity.forces[0, members, N].sum()) + FILL_WEIGHT * depth * width * length
        return (
            load
            * length
            / 2
            * (1 - load / (width * length * foundations.SAFETY * self._allowed(length, width, depth)))
        )

    def _allowed(self, length: float, width: float, depth: float) -> float:
        return allowable(self.house.building, depth, width, length) or foundations.ASSUMED_BEARING

    def checks(self, footing: Footing, where: Where) -> Iterator[Check]:
        length, height, concrete, bars = (
            footing.length or 0,
            footing.height or 0,
            footing.material,
            footing.bars,
        )
        yield (pressure := self.pressure(where, length, footing.width, footing.depth))
        if concrete and bars and np.isfinite(pressure.demand or np.inf):
            slab = self.slab(pressure, length, footing.width, height).extended(
                f_c=concrete.fc, f_y=concrete.fy, A_s=bars.area(1) / bars.spacing
            )
            yield from self.slab_checks(slab, where)
            yield Check(foundations.STEEL, where, slab)

    def slab(self, pressure: Check, length: float, width: float, height: float) -> Working:
        along, across = self.footprint
        # Between two columns it spans as a beam with fixed ends.
        span = (
            along / 6**0.5
            if len(self.parts) > 1 and not any(isinstance(part, Pier) for part in self.parts)
            else 0
        )
        working = pressure.working or Working({})
        net = max(working["q"] - working["gamma"] * working["h_f"], 0)
        sizes = {
            "L": length,
            "B": width,
            "c_1": along,
            "c_2": across,
            "d_c": height,
            "d": height - foundations.COVER,
        }
        return Working(
            foundations.ONE_WAY,
            MPa=1e6,
            b=1,
            q_u=foundations.LOAD_FACTOR * net,
            v=max((length - along) / 2, (width - across) / 2, span),
            **sizes,
        )

    def slab_checks(self, slab: Working, where: Where) -> Iterator[Check]:
        yield Check(foundations.SHEAR, where, slab)
        if len(self.parts) == 1 and isinstance(self.parts[0], Column):
            yield Check(foundations.PUNCHED, where, slab.extended(foundations.PUNCHING))


def base_under(house: Analysed, work: Work) -> Base | None:
    footing = work.footing
    served = [part for part in house.structure.uprights if part.footing is footing and part.storey == 1]
    return Base(house, served, footing.line) if footing and footing.line and served else None
