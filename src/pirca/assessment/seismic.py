"""The code's earthquake on the building: irregularities, R, forces and drifts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from pirca.assessment import irregularities
from pirca.assessment.irregularities import Measured
from pirca.assessment.probes import probes_of
from pirca.assessment.response import SIDES, Effects, Response
from pirca.assessment.storey_strength import storey_strengths
from pirca.assessment.systems import direction_of, drift_material
from pirca.building.gravity import Gravity
from pirca.building.loads import Loads
from pirca.building.model import Beam, Column, Part, Pier
from pirca.building.structure import Structure
from pirca.codes.seismic_rules import LEAST_DYNAMIC_SHEAR, RULES, approximate_period
from pirca.mechanics.frame import Array

AXES = (0, 1)
_OVERLOADED = 0.3
_IN_LINE = 0.6  # m, within which columns make one frame


@dataclass(frozen=True)
class BaseShear:
    """In one direction, in N."""

    period: float
    acceleration: float  # elastic, in g
    r: float
    static: float  # reduced by R
    dynamic: float | None  # the same, before scaling
    scale: float


class Seismic:
    def __init__(self, structure: Structure, loads: Loads, gravity: Gravity) -> None:
        self._structure, self._loads = structure, loads
        self._building = building = structure.building
        self._code, self.is_modal = building.code, building.options.method == "modal"
        self.weight = float(loads.weights.sum())
        self.probes = list(probes_of(structure, loads.frame))
        infills = building.options.infills or ("both" if self._code == "e030-2026" else "with")
        frames = {
            "with": [loads.frame],
            "without": [loads.bare_frame],
            "both": [loads.frame, loads.bare_frame],
        }
        #: With and without the infills, where both are asked for. Every result is the worse of them.
        self.responses = [
            Response(structure, loads, frame, self.probes) for frame in dict.fromkeys(frames[infills])
        ]
        self.directions = [direction_of(structure, self.responses[-1], axis) for axis in AXES]
        self.periods = [self._static_period(axis) for axis in AXES]
        self._cases = [
            {(axis, side): self._elastic(each, axis, side) for axis in AXES for side in SIDES}
            for each in self.responses
        ]
        measured = [
            *irregularities.from_geometry(structure, list(loads.weights), self.directions),
            *self._soft_storeys(),
            *(
                m
                for axis in AXES
                for m in irregularities.against_above(
                    "weak_storey",
                    storey_strengths(structure, gravity, axis),
                    axis,
                )
            ),
        ]
        # Being irregular raises the drifts, which may in turn call for the test of torsion.
        self.irregularities = irregularities.judged(self._code, measured)
        self.irregularities = irregularities.judged(self._code, [*measured, *self._torsion()])

    @property
    def is_regular(self) -> bool:
        return all(each.factor == 1 for each in self.irregularities)

    @cached_property
    def base_shears(self) -> list[BaseShear]:
        found = []
        for axis, r in enumerate(self._reductions()):
            spectrum = self._building.spectrum
            acceleration = float(spectrum.static(self.periods[axis]))
            least = 0 if self._code == "nsr-10" else 0.11 * spectrum.plateau / 2.5
            static, dynamic = (
                max(acceleration / r, least) * self.weight,
                float(self._cases[0][axis, 0].shears[0, axis]) / r,
            )
            scale = max(1, self._least_share * static / dynamic)
            found.append(
                BaseShear(
                    self.periods[axis], acceleration, r, static, dynamic if self.is_modal else None, scale
                )
            )
        return found

    @cached_property
    def forces(self) -> Array:
        """The code's forces: by the earthquake's main axis, member and end force."""
        return self._combined("forces", self._force_factor)

    @cached_property
    def member_forces(self) -> Array:
        """For concrete members and footings, which E.070 checks under half of those in a masonry house."""
        forces = self._combined(
            "forces", lambda effects, axis: self._force_factor(effects, axis) * self.member_share(axis)
        )
        for (part, members), axis in product(self._structure.members.items(), AXES):
            if self.is_overloaded(part, axis) and (not isinstance(part, Pier) or part.role == "concrete"):
                forces[axis, members] *= 1.25
        return forces

    @cached_property
    def storey_shears(self) -> Array:
        """By storey and axis."""
        shears = self._combined("shears", self._force_factor)
        return np.column_stack([shears[axis][:, axis] for axis in AXES])

    def is_overloaded(self, part: Part, axis: int) -> bool:
        """Whether its wall or frame takes 30 % of the storey shear, and so E.030's 1.25 times its force."""
        if self._code == "nsr-10" or (isinstance(part, Pier | Beam) and part.line.axis != axis):
            return False
        if isinstance(part, Pier):
            return self.directions[axis].shares[part] >= _OVERLOADED
        if not isinstance(part, Column | Beam):
            return False
        across = (part.at if isinstance(part, Column) else part.line.middle)[1 - axis]
        in_line = (
            c for c in self._structure.joints.columns[part.storey] if abs(c.at[1 - axis] - across) <= _IN_LINE
        )
        return sum(self.directions[axis].shares[column] for column in in_line) >= _OVERLOADED

    @cached_property
    def vertical(self) -> float:
        """In g, for cantilevers: two thirds of Z U S."""
        return 2 / 3 * self._building.spectrum.plateau / 2.5

    def shear_factor(self, axis: int) -> float:
        """On the earthquake's shear in a frame that is counted on to yield in flexure."""
        if self.directions[axis].is_masonry:
            return 1
        return 2.5 if self._code != "nsr-10" else 1 if self._building.options.ductility == "DMI" else 3

    def member_share(self, axis: int) -> float:
        return 0.5 if self._code != "nsr-10" and self.directions[axis].is_masonry else 1

    def drifts(self) -> Array:
        """The largest inelastic displacement between floors, by storey and axis."""
        values, found = (
            self._combined("drifts", self._drift_factor),
            np.zeros((len(self._building.heights), 2)),
        )
        for i, probe in enumerate(self.probes):
            found[probe.storey - 1, probe.axis] = max(
                found[probe.storey - 1, probe.axis], values[probe.axis, i]
            )
        return found

    def drift_limit(self, storey: int, axis: int) -> float:
        return RULES[self._code].drift_limits[drift_material(self._structure, storey, axis)]

    @cached_property
    def stability(self) -> Array:
        """P Δ / (V h), by storey and axis."""
        carried = np.cumsum(self._loads.weights[::-1])[::-1][1:] / self._building.heights
        return np.array(
            [
                carried / np.min([self._stiffnesses(cases, axis) for cases in self._cases], axis=0)
                for axis in AXES
            ]
        ).T

    def sway_factor(self, storey: int) -> float:
        """For P-delta, where it exceeds 10 %."""
        index = min(float(self.stability[storey - 1].max()), 0.9)
        return 1 / (1 - index) if index > 0.1 else 1

    def _static_period(self, axis: int) -> float:
        building, response = self._building, self.responses[0]
        has_infills = response.frame is not self._loads.bare_frame
        period = approximate_period(
            self._code, self.directions[axis].system, building.elevations[-1], has_infills
        )
        if self._code != "nsr-10":
            return period
        return min(response.main_period(axis), period * max(1.2, 1.75 - 1.2 * building.spectrum.site.av_fv))

    def _elastic(self, response: Response, axis: int, side: int) -> Effects:
        if self.is_modal:
            return response.modal(axis, side)
        period = self.periods[axis]
        return response.static(
            axis, side, period, float(self._building.spectrum.static(period)) * self.weight
        )

    def _reductions(self) -> list[float]:
        options, (height, plan) = self._building.options, irregularities.factors(self.irregularities)
        found = [direction.r0 * height * plan for direction in self.directions]
        if self._code != "nsr-10":
            return found
        # Redundancy is not tested, so ductile systems take the factor for its lack.
        found = [
            r * (1 if d.is_masonry or options.ductility == "DMI" else 0.75)
            for r, d in zip(found, self.directions, strict=True)
        ]
        return [max(min(r, 1.25 * min(found)) * (1 if options.documented else 0.75), 1) for r in found]

    @property
    def _least_share(self) -> float:
        return LEAST_DYNAMIC_SHEAR[self.is_regular] if self.is_modal else 1

    def _force_factor(self, effects: Effects, axis: int) -> float:
        shear = self.base_shears[axis]
        return max(1 / shear.r, self._least_share * shear.static / float(effects.shears[0, axis]))

    def _drift_factor(self, effects: Effects, axis: int) -> float:
        if self._code != "nsr-10":
            return 0.75 if self.is_regular else 0.85
        static = float(self._building.spectrum.static(self.periods[axis])) * self.weight
        cracked = 0.7 if self._building.options.stiffness == "cracked" else 1
        return cracked * max(1, self._least_share * static / float(effects.shears[0, axis]))

    def _combined(self, name: str, factor: Callable[[Effects, int], float]) -> Array:
        """By the earthquake's main axis: the worse eccentricity, with the code's share of the other axis."""
        is_skewed = any(each.name == "non_parallel" and each.factor < 1 for each in self.irregularities)
        # The root of the sum of squares bounds the effect of an earthquake from any direction.
        is_any_way = (
            not self.is_regular if self._code == "e030-2018" else is_skewed and self._code == "e030-2026"
        )
        found = []
        for cases in self._cases:
            scaled = {key: getattr(effects, name) * factor(effects, key[0]) for key, effects in cases.items()}
            main = np.array([np.maximum(scaled[axis, 1], scaled[axis, -1]) for axis in AXES])
            other = np.array([scaled[1 - axis, 0] for axis in AXES])
            if is_any_way:
                found.append(np.hypot(main, other))
            elif self._code == "e030-2018":
                found.append(main)
            else:
                found.append(
                    np.hypot(main, 0.3 * other)
                    if self.is_modal and self._code != "nsr-10"
                    else main + 0.3 * other
                )
        return np.asarray(np.max(found, axis=0))

    def _stiffnesses(self, cases: Mapping[tuple[int, int], Effects], axis: int) -> list[float]:
        """Storey shear over the drift at the centre of mass."""
        effects = cases[axis, 0]
        return [
            float(
                effects.shears[storey - 1, axis]
                / np.mean(
                    [
                        drift
                        for drift, p in zip(effects.drifts, self.probes, strict=True)
                        if (p.storey, p.axis) == (storey, axis) and p.kind != "edge"
                    ]
                )
            )
            for storey in self._building.storeys
        ]

    def _soft_storeys(self) -> Iterator[Measured]:
        for cases, axis in product(self._cases, AXES):
            yield from irregularities.against_above("soft_storey", self._stiffnesses(cases, axis), axis)

    def _torsion(self) -> Iterator[Measured]:
        drifts = self.drifts()
        for diaphragm, axis in product(self._structure.diaphragms, AXES):
            storey = diaphragm.level
            edges = [
                i
                for i, p in enumerate(self.probes)
                if p.diaphragm is diaphragm and (p.axis, p.kind) == (axis, "edge")
            ]
            is_large = (
                drifts[storey - 1, axis] / self._building.heights[storey - 1]
                > self.drift_limit(storey, axis) / 2
            )
            if edges and (is_large or self._code == "nsr-10"):
                ends = [cases[axis, side].drifts[edges] for cases in self._cases for side in (1, -1)]
                yield "torsion", max(float(pair.max() / pair.mean()) for pair in ends), storey, axis
