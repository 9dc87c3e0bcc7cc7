"""How a capacity curve performs in each earthquake, whether Pirca pushed it or another program did."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pirca.building.schema import Pushover
from pirca.codes import damage_states
from pirca.codes.objectives import (
    BEYOND_CAPACITY,
    DRIFTS,
    SECTORS,
    Hazard,
    Objective,
    hazards_of,
    usual_objective,
    worst_allowed,
)
from pirca.codes.sites import DESIGN_YEARS
from pirca.codes.spectra import Spectrum
from pirca.codes.targets import METHODS, Demand, Method, Oscillator, Target, Targets, site_factor
from pirca.core.checks import Verdict
from pirca.mechanics.capacity import Capacity
from pirca.mechanics.frame import Array
from pirca.mechanics.nonlinear.push import STRENGTH_LEFT

# FEMA 440 replaced ATC-40's method, which is only shown.
_JUDGING: tuple[Method, ...] = ("coefficient", "fema440", "n2")


@dataclass(frozen=True)
class Earthquakes:
    spectrum: Spectrum
    options: Pushover

    @cached_property
    def hazards(self) -> list[Hazard]:
        return hazards_of(self.options.hazards, self.options.hazard_exponent, self.options.return_periods)

    @property
    def design(self) -> Hazard:
        return min(self.hazards, key=lambda hazard: abs(np.log(hazard.years / DESIGN_YEARS)))

    @property
    def objective(self) -> Objective:
        return self.options.objective or usual_objective(self.spectrum.category)

    @property
    def judging(self) -> Sequence[Method]:
        return (self.options.method,) if self.options.method else _JUDGING

    @property
    def pga(self) -> float:
        """In g, at 475 years."""
        return self.spectrum.site.pga(DESIGN_YEARS, self.options.hazard_exponent)

    @cached_property
    def demand(self) -> Demand:
        """Without the factor for use: the objective stands for that."""
        spectrum, site = self.spectrum, self.spectrum.site
        return Demand(
            lambda period: spectrum.static(period) / spectrum.use_factor,
            site.short_period,
            site_factor(site.code, site.soil),
        )


@dataclass(frozen=True, eq=False)
class Curve:
    direction: str
    pattern: str
    roof: Array
    shear: Array
    ending: str
    oscillator: Oscillator
    drifts: Array | None = None  # the largest, at each point
    # The roof's displacement at which the members' state passes each of the first four levels.
    member_limits: Array | None = None

    @property
    def is_whole(self) -> bool:
        """Whether its end is the building's, and not the solver's."""
        return self.ending != "numerical_failure"


@dataclass(frozen=True, eq=False)
class Point:
    performance: "Performance" = field(repr=False)
    method: Method
    hazard: Hazard
    target: Target
    levels: Mapping[str, int]  # by criterion, where the curve reaches it
    # The best and the worst that the level may be. They differ only if the solver failed.
    best: int
    worst: int
    verdict: Verdict

    @property
    def level(self) -> int | None:
        return self.best if self.best == self.worst else None

    @property
    def is_on_curve(self) -> bool:
        return bool(self.levels)

    @property
    def reached(self) -> float:
        """The roof's displacement, or the curve's end."""
        return min(self.target.roof or np.inf, self.performance.capacity.end)

    @property
    def shear(self) -> float | None:
        return float(self.performance.capacity.force(np.array(self.reached))) if self.is_on_curve else None

    @property
    def drift(self) -> float | None:
        curve = self.performance.curve
        return (
            float(np.interp(self.reached, curve.roof, curve.drifts))
            if self.is_on_curve and curve.drifts is not None
            else None
        )

    @property
    def severity(self) -> tuple[int, int, float]:
        return (
            ("pass", "not_checked", "fail").index(self.verdict),
            self.best,
            (self.target.roof or np.inf) / self.performance.capacity.end,
        )


class Performance:
    def __init__(self, curve: Curve, earthquakes: Earthquakes) -> None:
        self.curve, self.earthquakes = curve, earthquakes
        self.capacity = capacity = _until_weakened(curve.roof, curve.shear)
        self.targets = Targets(capacity, curve.oscillator, earthquakes.demand)
        self.bilinear = [float(each[0]) for each in capacity.secant_fit(np.array([capacity.end]))]
        self.yield_roof, self.yield_shear = self.bilinear[:2]
        self.peak = float(capacity.forces.max())
        self._points: dict[tuple[Method, str], Point] = {}

    @property
    def ductility(self) -> float | None:
        return self.capacity.end / self.yield_roof if self.curve.is_whole else None

    @cached_property
    def limits(self) -> dict[str, Array]:
        """By criterion, the roof's displacement at which each of the first four levels ends."""
        curve, found = self.curve, {}
        if curve.drifts is not None:
            found["drift"] = first_passing(
                curve.roof, np.repeat(curve.drifts[:, None], len(DRIFTS), axis=1), np.array(DRIFTS)
            )
        if curve.member_limits is not None:
            found["members"] = curve.member_limits
        return found | {"sector": self.yield_roof + np.array(SECTORS) * (self.capacity.end - self.yield_roof)}

    @cached_property
    def ends(self) -> Array:
        """The same by the strictest criterion, and then the curve's end."""
        return np.append(np.min(list(self.limits.values()), axis=0), self.capacity.end).clip(
            0, self.capacity.end
        )

    @cached_property
    def factors(self) -> Array:
        """The multiple of the design earthquake that passes each of those ends."""
        return np.asarray(
            np.min(
                [self.targets.factors_at(method, self.ends) for method in self.earthquakes.judging], axis=0
            )
        )

    @property
    def points(self) -> list[Point]:
        return [self.point(method, hazard) for hazard in self.earthquakes.hazards for method in METHODS]

    def governing(self, hazard: Hazard) -> Point:
        return max(
            (self.point(method, hazard) for method in self.earthquakes.judging),
            key=lambda point: point.severity,
        )

    def point(self, method: Method, hazard: Hazard) -> Point:
        if (method, hazard.name) not in self._points:
            self._points[method, hazard.name] = self._point(method, hazard)
        return self._points[method, hazard.name]

    def may_be_unstable(self, hazard: Hazard) -> bool:
        """ASCE 41's limit on the static procedure, for a curve that falls."""
        point = self.point("coefficient", hazard)
        values = point.target.values
        return point.is_on_curve and values["strength_ratio"] > max(
            self.targets.strongest_stable(values["period"], hazard.factor),
            1 / self.curve.oscillator.mass_share,
        )

    @cached_property
    def plastic(self) -> tuple[float, float, float]:
        """Of the elastic-plastic fit: its ductility, its period, and the PGA at which it yields."""
        slide, force, end, _force = (
            float(each[0]) for each in self.capacity.plastic_fit(np.array([self.capacity.end]))
        )
        period = float(self.targets.period(slide, force))
        return (
            end / slide,
            period,
            self.earthquakes.pga
            * self.targets.spectral(slide, force)[1]
            / float(self.earthquakes.demand.acceleration(period)),
        )

    def fragility(self, thresholds: str) -> Array:
        """The median PGA of each damage state."""
        ductility, period, pga = self.plastic
        medians = pga * damage_states.median_ratios(
            ductility, period, self.earthquakes.demand.corner, thresholds
        )
        if (limits := self.curve.member_limits) is not None:
            roofs = limits[2:].clip(0, self.capacity.end)
            caps = np.where(
                roofs < self.capacity.end, self.earthquakes.pga * self.targets.factors_at("n2", roofs), np.inf
            )
            medians = damage_states.capped(medians, *caps)
        return np.asarray(medians)

    def _point(self, method: Method, hazard: Hazard) -> Point:
        target = self.targets.target(method, hazard.factor)
        roof, objective = target.roof or np.inf, self.earthquakes.objective
        levels = {
            name: int((min(roof, self.capacity.end) > limits).sum()) for name, limits in self.limits.items()
        }
        best = worst = max(levels.values()) if roof <= self.capacity.end else BEYOND_CAPACITY
        if not self.curve.is_whole:  # on the whole curve, yield might be later and the sectors wider
            best = max((level for name, level in levels.items() if name != "sector"), default=0)
        allowed = worst_allowed(objective, hazard.years)
        verdict: Verdict = "pass" if worst <= allowed else "fail" if best > allowed else "not_checked"
        if objective == "stays-elastic" and roof <= self.capacity.end:
            verdict = (
                "pass" if roof <= self.capacity.secant_fit(np.array([roof])).yield_displacement[0] else "fail"
            )
        return Point(
            self, method, hazard, target, levels if roof <= self.capacity.end else {}, best, worst, verdict
        )


@dataclass(frozen=True, eq=False)
class Appraisal:
    """All of a building's curves. Each result is the worst of theirs."""

    earthquakes: Earthquakes
    performances: Sequence[Performance]

    def governing(self, hazard: Hazard, axis: str = "") -> Point:
        chosen = (each for each in self.performances if each.curve.direction.endswith(axis))
        return max((each.governing(hazard) for each in chosen), key=lambda point: point.severity)

    @property
    def verdict(self) -> Verdict:
        return max(map(self.governing, self.earthquakes.hazards), key=lambda point: point.severity).verdict

    @property
    def axes(self) -> list[str]:
        return list(dict.fromkeys(each.curve.direction[-1:] for each in self.performances))

    def pgas(self, axis: str = "") -> Array | None:
        """At which each level is passed. None unless every curve is whole."""
        chosen = [each for each in self.performances if each.curve.direction.endswith(axis)]
        if not all(each.curve.is_whole for each in chosen):
            return None
        return np.asarray(self.earthquakes.pga * np.min([each.factors for each in chosen], axis=0))

    def fragility(self, thresholds: str = "RISK-UE") -> Array | None:
        if not all(each.curve.is_whole for each in self.performances):
            return None
        return np.asarray(np.min([each.fragility(thresholds) for each in self.performances], axis=0))


def first_passing(roof: Array, values: Array, limits: Array) -> Array:
    """For each column of `values`, the roof's displacement at which it first exceeds its limit."""
    is_over, columns = values > limits, np.arange(values.shape[1])
    after = is_over.argmax(axis=0)
    before = (after - 1).clip(0)
    low, high = values[before, columns], values[after, columns]
    share = ((limits - low) / (high - low).clip(1e-30)).clip(0, 1)
    return np.where(is_over.any(axis=0), roof[before] + share * (roof[after] - roof[before]), np.inf)


def _until_weakened(roof: Array, shear: Array) -> Capacity:
    floors = STRENGTH_LEFT * shear.max() * (np.arange(len(shear)) > shear.argmax())
    if not (is_weak := shear < floors).any():
        return Capacity(roof, shear)
    last = int(is_weak.argmax())
    end = np.interp(floors[last], shear[[last, last - 1]], roof[[last, last - 1]])
    return Capacity(np.append(roof[:last], end), np.append(shear[:last], floors[last]))
