"""From its storeys to each house's capacity curve, its fragility and its performance point."""

from typing import NamedTuple

import numpy as np

from pirca.codes import damage_states
from pirca.codes.targets import n2_ductility, n2_strength_ratio
from pirca.core.units import GRAVITY
from pirca.risk.mechanical.storeys import Storeys
from pirca.risk.shaking import Array, Positions

# The most elastic demand over strength at life safety and at collapse: a judgement, since a house that is
# stiff and yields in flexure would otherwise be credited with any earthquake.
MOST_RATIOS = (3, 4)


class Shapes(NamedTuple):
    """Of the spectra, by house."""

    amplification: Array  # the plateau over the PGA
    corners: Array


class Capacities(NamedTuple):
    """By house and direction. The curve is elastic and then plastic."""

    storey: Positions  # that gives way, from 0
    shear: Array  # at the base
    yield_roof: Array
    ultimate_roof: Array
    period: Array
    yield_pga: Array
    medians: Array  # with the damage states in front


def shear_shares(heights: Array, weights: Array) -> Array:
    """Each storey's shear over that at the base, under forces that grow with the height."""
    shears = _from_above(weights * np.cumsum(heights, axis=1))
    return np.asarray(shears / shears[:, :1])


def shear_spans(heights: Array, weights: Array) -> Array:
    """Moment over shear at each storey's foot: no beam couples the walls."""
    shares = shear_shares(heights, weights)
    return np.asarray(_from_above(shares * heights) / shares)


def capacities(storeys: Storeys, heights: Array, weights: Array, shapes: Shapes) -> Capacities:
    at_base = storeys.shear / shear_shares(heights, weights)[..., None]
    weakest, heights, weights = at_base.argmin(axis=1), heights[..., None], weights[..., None]

    houses, count, directions = at_base.shape
    weakest_slots = (np.arange(houses)[:, None] * count + weakest) * directions + np.arange(directions)

    def there(values: Array) -> Array:
        return np.asarray(np.broadcast_to(values, at_base.shape).take(weakest_slots))

    shear = there(at_base)
    moved = np.cumsum(heights * storeys.yielding * shear[:, None] / at_base, axis=1)
    first, second, roof = (weights * moved).sum(axis=1), (weights * moved**2).sum(axis=1), moved[:, -1]
    acceleration = shear * second / first**2
    period = 2 * np.pi * np.sqrt(second / first / (acceleration * GRAVITY))
    corner = shapes.corners[:, None]
    pga = acceleration / (shapes.amplification[:, None] * np.minimum(corner / period, 1))

    lever = there(heights + storeys.turning * (_from_above(heights) - heights))

    def ductility_at(drifts: Array) -> Array:
        beyond = there(drifts) - there(storeys.yielding)
        return np.where(beyond > 0, 1 + beyond * lever / roof, there(drifts / storeys.yielding))

    ductility = ductility_at(storeys.ultimate)
    limits = np.array([ductility_at(drifts) for drifts in (storeys.life_safety, storeys.near_collapse)])
    caps = np.where(limits < ductility, n2_strength_ratio(limits, period, corner), np.inf)
    caps = np.minimum(caps, np.reshape(MOST_RATIOS, (2, 1, 1)))
    ratios = damage_states.capped(damage_states.median_ratios(ductility, period, corner), *caps)
    return Capacities(weakest, shear, roof, roof * ductility, period, pga, pga * ratios)


def demanded_roof(found: Capacities, corners: Array, pga: Array) -> Array:
    """The performance point by N2, for a PGA by house."""
    return np.asarray(
        found.yield_roof * n2_ductility(pga[:, None] / found.yield_pga, found.period, corners[:, None])
    )


def _from_above(values: Array) -> Array:
    return np.cumsum(values[:, ::-1], axis=1)[:, ::-1]
