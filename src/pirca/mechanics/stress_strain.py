"""Stress against strain, with compression positive. In SI. Concrete takes no tension."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pirca.mechanics.frame import Array

PEAK_STRAIN = 0.002
WEAKEST_KENT_PARK = 9e6  # Pa; its falling branch is singular at 6.9 MPa


class ConcreteLaw(Protocol):
    @property
    def ultimate(self) -> float: ...

    def stress(self, strain: Array) -> Array: ...


@dataclass(frozen=True)
class Hognestad:
    """Unconfined. Beyond its ultimate strain it spalls."""

    fc: float
    ultimate: float = 0.0038

    def stress(self, strain: Array) -> Array:
        falling = np.interp(strain, (PEAK_STRAIN, 0.0038, 0.006), (1, 0.85, 0))
        return np.asarray(self.fc * _parabola(strain / PEAK_STRAIN) * falling)


@dataclass(frozen=True)
class KentPark:
    """As modified by Scott, Park and Priestley (1982)."""

    fc: float
    hoops: float  # their volume over the core's
    fy_hoops: float
    core_over_spacing: float

    @property
    def gain(self) -> float:
        return 1 + self.hoops * self.fy_hoops / self.fc

    @property
    def slope(self) -> float:
        """Z."""
        mpa = self.fc / 1e6
        at_half = (3 + 0.29 * mpa) / (145 * mpa - 1000) + 0.75 * self.hoops * self.core_over_spacing**0.5
        return float(0.5 / max(at_half - PEAK_STRAIN * self.gain, 1e-4))

    @property
    def ultimate(self) -> float:
        """At which the first hoop breaks."""
        return 0.004 + 0.9 * self.hoops * self.fy_hoops / 300e6

    def stress(self, strain: Array) -> Array:
        peak = PEAK_STRAIN * self.gain
        falling = (1 - self.slope * (strain - peak)).clip(0.2, 1)
        return np.asarray(self.gain * self.fc * _parabola(strain / peak) * falling)


@dataclass(frozen=True)
class Mander:
    """Mander, Priestley and Park (1988), with the mean of the two confining pressures."""

    fc: float
    hoops: float  # the sum of both directions' ratios
    fy_hoops: float
    effectiveness: float

    @property
    def strength(self) -> float:
        # Beyond 0.3 the formula leaves the range of its chart.
        pressure = min(self.effectiveness * self.fy_hoops * self.hoops / 2 / self.fc, 0.3)
        return self.fc * (-1.254 + 2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure)

    @property
    def ultimate(self) -> float:
        return 0.004 + 1.4 * self.hoops * self.fy_hoops * Rebar.ULTIMATE / self.strength

    def stress(self, strain: Array) -> Array:
        peak = PEAK_STRAIN * (1 + 5 * (self.strength / self.fc - 1))
        modulus, x = 5000 * math.sqrt(self.fc * 1e6), strain.clip(0) / peak
        r = modulus / max(modulus - self.strength / peak, modulus / 20)
        return np.asarray(self.strength * x * r / (r - 1 + x**r))


@dataclass(frozen=True)
class Rebar:
    """A plateau, then a straight line to fu. With fu equal to fy it is elastic-plastic."""

    fy: float
    fu: float
    modulus: float
    HARDENING, ULTIMATE = 0.01, 0.09

    def stress(self, strain: Array) -> Array:
        strains = 0, self.fy / self.modulus, self.HARDENING, self.ULTIMATE
        return np.asarray(
            np.sign(strain) * np.interp(np.abs(strain), strains, (0, self.fy, self.fy, self.fu))
        )


def _parabola(x: Array) -> Array:
    x = x.clip(0, 1)
    return x * (2 - x)
