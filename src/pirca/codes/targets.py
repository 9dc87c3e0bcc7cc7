"""Where an earthquake takes a capacity curve: the coefficient method, ATC-40, FEMA 440 and N2. In SI and g.

Each method is turned round, to give the multiple of the spectrum that takes the roof to a displacement.
The performance point is where that multiple is first reached, so nothing is iterated and no root is missed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from pirca.core.units import GRAVITY
from pirca.mechanics.capacity import Capacity
from pirca.mechanics.frame import Array

Method: TypeAlias = Literal["coefficient", "atc40", "fema440", "n2"]
METHODS: tuple[Method, ...] = ("coefficient", "atc40", "fema440", "n2")
Values: TypeAlias = dict[str, Array]  # always with "factor"
# ATC-40, by type of behaviour: κ up to a damping, that damping, κ's line beyond it, and the least SRA and
# SRV.
_BEHAVIOURS = {
    "A": (1, 16.25, 1.13, 0.51, 0.33, 0.5),
    "B": (0.67, 25, 0.845, 0.446, 0.44, 0.56),
    "C": (0.33, 45, 0.33, 0, 0.56, 0.67),
}
_FARTHEST = 300  # times the curve's length, to which a demand is looked for


@dataclass(frozen=True)
class Demand:
    acceleration: Callable[[Any], Any]  # by period
    corner: float  # s
    site_factor: float  # ASCE 41's a


@dataclass(frozen=True)
class Oscillator:
    """What turns a building into one mass on one spring."""

    weight: float
    gamma: float  # the roof's displacement over the oscillator's
    mass_share: float
    period: float  # this and the next two are for the coefficient method
    c0: float
    cm: float = 1
    behaviour: str = "C"


def site_factor(code: str, soil: str | None) -> float:
    return ({"A": 130, "B": 130, "C": 90} if code == "nsr-10" else {"S0": 130, "S1": 90}).get(soil or "", 60)


def tabulated_c0(storeys: int) -> float:
    return float(np.interp(storeys, (1, 2, 3, 5, 10), (1, 1.2, 1.3, 1.4, 1.5)))


def spectral_displacement(acceleration: Any, period: Any) -> Any:
    return acceleration * GRAVITY * (period / (2 * np.pi)) ** 2


def coefficients(period: Any, strength_ratio: Any, site: float) -> tuple[Any, Any]:
    """ASCE 41's C1 and C2."""
    excess, short = np.maximum(strength_ratio - 1, 0), np.maximum(period, 0.2)
    return 1 + (period <= 1) * excess / (site * short**2), 1 + (period <= 0.7) * (excess / short) ** 2 / 800


def n2_ductility(strength_ratio: Any, period: Any, corner: Any) -> Any:
    short = np.minimum(1 + (strength_ratio - 1) * np.maximum(corner / period, 1), 3 * strength_ratio)
    return np.maximum(short, strength_ratio)


def n2_strength_ratio(ductility: Any, period: Any, corner: Any) -> Any:
    """The inverse of `n2_ductility`."""
    return np.minimum(
        np.maximum(1 + (ductility - 1) * np.minimum(period / corner, 1), ductility / 3), ductility
    )


@dataclass(frozen=True)
class Target:
    roof: float | None
    values: dict[str, float]
    is_ambiguous: bool  # the demand meets the curve again farther on


class Targets:
    def __init__(self, capacity: Capacity, oscillator: Oscillator, demand: Demand) -> None:
        self.capacity, self.oscillator, self.demand = capacity, oscillator, demand
        self._scans: dict[Method, Array] = {}

    def target(self, method: Method, factor: float) -> Target:
        grid, factors = self._grid, self._scan(method)
        is_reached = factors >= factor
        if not is_reached.any():
            return Target(None, {}, False)
        first = int(is_reached.argmax())
        is_ambiguous = bool(
            (np.diff(is_reached[first:][grid[first:] <= self.capacity.end].astype(int)) > 0).any()
        )
        fine = np.linspace(grid[first - 1] if first else 1e-9 * grid[0], grid[first], 257)
        values = self.values(method, fine)
        after = max(int((values["factor"] >= factor).argmax()), 1)
        low, high = values["factor"][after - 1 : after + 1]
        share = min(max((factor - low) / (high - low), 0), 1) if high > low else 1
        found = {
            name: float(each[after - 1] + share * (each[after] - each[after - 1]))
            for name, each in values.items()
        }
        return Target(float(fine[after - 1] + share * (fine[1] - fine[0])), found, is_ambiguous)

    def factors_at(self, method: Method, roofs: Array) -> Array:
        """The least multiple of the spectrum that takes the roof so far."""
        roofs = roofs.clip(1e-9)
        earlier = np.append(0, np.maximum.accumulate(self._scan(method)))[np.searchsorted(self._grid, roofs)]
        return np.asarray(np.maximum(self.values(method, roofs)["factor"], earlier))

    def values(self, method: Method, roofs: Array) -> Values:
        return {
            "coefficient": self._coefficient,
            "atc40": self._atc40,
            "fema440": self._fema440,
            "n2": self._n2,
        }[method](roofs)

    def spectral(self, roof: Any, shear: Any) -> tuple[Any, Any]:
        """Sd and Sa."""
        return roof / self.oscillator.gamma, shear / (self.oscillator.weight * self.oscillator.mass_share)

    def period(self, roof: Any, shear: Any) -> Any:
        displacement, acceleration = self.spectral(roof, np.maximum(shear, 1e-9))
        return 2 * np.pi * np.sqrt(displacement / (acceleration * GRAVITY))

    def strongest_stable(self, period: float, factor: float) -> float:
        """ASCE 41's μmax, above which a curve that falls may be unstable. The whole fall is laid to
        degradation.
        """
        capacity = self.capacity
        slide, force, peak_at, peak = (
            float(each[0]) for each in capacity.secant_fit(np.array([capacity.end]))
        )
        if (fall := peak - capacity.forces[-1]) <= 1e-3 * peak:
            return np.inf
        near_fault = 0.8 if factor * self.demand.acceleration(1.0) >= 0.6 else 0.2
        slope = near_fault * fall / max(capacity.end - peak_at, 1e-9) / (force / slide)
        return float(peak_at / slide + slope ** -(1 + 0.15 * np.log(period)) / 4)

    @cached_property
    def _grid(self) -> Array:
        end = self.capacity.end
        within = np.union1d(self.capacity.displacements[1:], np.linspace(0, end, 81)[1:])
        return np.concatenate([within, np.geomspace(end, _FARTHEST * end, 60)[1:]])

    def _scan(self, method: Method) -> Array:
        if method not in self._scans:
            self._scans[method] = self.values(method, self._grid)["factor"]
        return self._scans[method]

    def _coefficient(self, roofs: Array) -> Values:
        building, fit = self.oscillator, self.capacity.secant_fit(roofs)
        period = building.period * np.sqrt(self.capacity.stiffness * fit.yield_displacement / fit.yield_force)
        acceleration = self.demand.acceleration(period)
        unit_ratio = building.cm * acceleration * building.weight / fit.yield_force
        elastic = roofs / (building.c0 * spectral_displacement(acceleration, period))

        def excess(factor: Array) -> Array:
            return np.asarray(
                factor * np.multiply(*coefficients(period, factor * unit_ratio, self.demand.site_factor))
                - elastic
            )

        factor = elastic  # the excess is convex, so Newton's steps come down to its root
        for _step in range(60):
            now = excess(factor)
            if (now <= 1e-9 * elastic).all():
                break
            factor = factor - now * 1e-6 * factor / (excess((1 + 1e-6) * factor) - now)
        c1, c2 = coefficients(period, factor * unit_ratio, self.demand.site_factor)
        return {
            "factor": factor,
            "yield_roof": fit.yield_displacement,
            "yield_shear": fit.yield_force,
            "period": period,
            "sa": factor * acceleration,
            "strength_ratio": factor * unit_ratio,
            "c0": np.full_like(roofs, building.c0),
            "c1": c1,
            "c2": c2,
        }

    def _atc40(self, roofs: Array) -> Values:
        slide, force, _roofs, shear = self.capacity.initial_fit(roofs)
        early, limit, start, slope, least_plateau, least_falling = _BEHAVIOURS[self.oscillator.behaviour]
        loop = ((force * roofs - slide * shear) / (shear.clip(1e-9) * roofs)).clip(0, 1)
        hysteretic = np.minimum(200 / np.pi * loop, 45)
        damping = (
            5 + np.where(hysteretic <= limit, early, start - slope * hysteretic * np.pi / 200) * hysteretic
        )
        plateau = ((3.21 - 0.68 * np.log(damping)) / 2.12).clip(least_plateau, 1)
        falling = ((2.31 - 0.41 * np.log(damping)) / 1.65).clip(least_falling, 1)
        period = self.period(roofs, shear)
        found = {
            "yield_roof": slide,
            "yield_shear": force,
            "period": period,
            "damping": damping,
            "sra": plateau,
            "srv": falling,
        }
        return {"factor": self.spectral(roofs, shear)[1] / self.reduced(period, plateau, falling)} | found

    def reduced(self, period: Any, plateau: Any, falling: Any) -> Any:
        """ATC-40's spectrum, in g: the lower of its two branches."""
        corner, spectrum = self.demand.corner, self.demand.acceleration
        later = np.maximum(period, corner)
        return np.minimum(plateau * spectrum(corner), falling * spectrum(later) * later / period)

    def _fema440(self, roofs: Array) -> Values:
        slide, force, *_end = self.capacity.initial_fit(roofs)
        ductility = roofs / slide
        m, ranges = ductility - 1, [ductility < 4, ductility <= 6.5]
        longer = np.select(
            ranges,
            [1 + 0.2 * m**2 - 0.038 * m**3, 1.28 + 0.13 * m],
            1 + 0.89 * (np.sqrt(m / (1 + 0.05 * (m - 1))) - 1),
        )
        late = 19 * (0.64 * m - 1) / (0.64 * m.clip(1)) ** 2 * longer**2
        damping = 5 + np.select(ranges, [4.9 * m**2 - 1.1 * m**3, 14 + 0.32 * m], late)
        period, reduction = longer * self.period(slide, force), 4 / (5.6 - np.log(damping))
        elastic = self.oscillator.gamma * spectral_displacement(self.demand.acceleration(period), period)
        found = {
            "yield_roof": slide,
            "yield_shear": force,
            "period": period,
            "damping": damping,
            "ductility": ductility,
            "b": reduction,
        }
        return {"factor": roofs * reduction / elastic} | found

    def _n2(self, roofs: Array) -> Values:
        slide, force, *_end = self.capacity.plastic_fit(roofs)
        period = self.period(slide, force)
        ratio = n2_strength_ratio(roofs / slide, period, self.demand.corner)
        acceleration = ratio * self.spectral(slide, force)[1]
        found = {
            "yield_roof": slide,
            "yield_shear": force,
            "period": period,
            "sa": acceleration,
            "strength_ratio": ratio,
        }
        return {"factor": acceleration / self.demand.acceleration(period)} | found
