"""Each package made large enough for each house: its cost, and the house's fragility with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pirca.codes.damage_states import PAST_LIFE_SAFETY
from pirca.planning.packages import PACKAGES, Package, Reworked
from pirca.planning.units import HEIGHT, units
from pirca.retrofitting.items import Prices
from pirca.risk.mechanical.capacity import Capacities
from pirca.risk.mechanical.houses import Houses
from pirca.risk.mechanical.storeys import Storeys
from pirca.risk.shaking import Array, Positions

DEVIATES = np.linspace(-2.25, 2.25, 5)  # at which the strengths are analysed; samples are interpolated


@dataclass(frozen=True)
class Sized:
    """Of some houses. Packages are in the order of PACKAGES."""

    existing: Capacities
    costs: Array  # by house and package; 0 where it does not fit or is not needed
    quantities: Mapping[
        tuple[str, str], Array
    ]  # by package and unit of work; then by house, storey and direction
    # By deviate, state, house and package, with the house as it stands first. Only the middle one if nothing
    # is sampled.
    medians: Array

    @property
    def safe_pgas(self) -> Array:
        return np.asarray(self.medians[len(self.medians) // 2, PAST_LIFE_SAFETY])


def sized(houses: Houses, targets: Array, prices: Prices) -> Sized:
    """`targets` are the PGAs up to which the houses are to be safe for life."""
    middle = Reworked(houses, 0)
    existing = houses.capacities(middle.storeys)
    designs = {name: _design(package, middle, existing, targets) for name, package in PACKAGES.items()}
    quantities = {
        name: package.quantities(houses, designs[name].levels) for name, package in PACKAGES.items()
    }

    def at(deviate: float) -> list[Capacities]:
        if not deviate:
            return [existing, *(design.capacities for design in designs.values())]
        members = Reworked(houses, deviate)
        found = [houses.capacities(members.storeys)]
        for name, (levels, _middle) in designs.items():
            if levels.any():
                storeys = houses.storeys(PACKAGES[name].groups(members, levels))
                found.append(houses.capacities(storeys, _weights(houses, quantities[name])))
            else:
                found.append(found[0])
        return found

    medians = [
        np.stack([each.medians.min(axis=2) for each in at(deviate)], axis=-1)
        for deviate in (DEVIATES if houses.is_uncertain else [0])
    ]
    return Sized(
        existing,
        np.column_stack([_costs(houses, each, prices) for each in quantities.values()]),
        {(name, unit): amounts for name, each in quantities.items() for unit, amounts in each.items()},
        np.array(medians),
    )


class _Design(NamedTuple):
    levels: Positions  # by house, storey and direction
    capacities: Capacities


def _design(package: Package, members: Reworked, existing: Capacities, targets: Array) -> _Design:
    """The storey that gives way goes up a level, with those below it, until the target is met or it has
    no more.
    """
    houses, found = members.houses, existing
    levels, storeys = np.zeros(houses.slots, np.intp), np.arange(houses.slots[1])[:, None]
    fits = sum(
        houses.total(kind, lambda each: each["height"]).sum(axis=(1, 2)) for kind in package.needs
    ) > np.zeros(len(targets))
    if not fits.any():
        return _Design(levels, found)
    raised_all = (package.groups(members, levels + level + 1) for level in range(package.levels))
    by_level = np.array([members.storeys, *map(houses.storeys, raised_all)])
    places = np.arange(by_level[0].size).reshape(by_level[0].shape)
    while True:
        # The works' weight may bring collapse nearer in a direction that they leave alone.
        is_worse = found.medians[-1] < existing.medians[-1].min(axis=1, keepdims=True) * (1 - 1e-9)
        falls_short = ((found.medians[PAST_LIFE_SAFETY] < targets[:, None]) | is_worse) & fits[:, None]
        raised = (levels + (falls_short[:, None] & (storeys == found.storey[:, None]))).clip(
            max=package.levels
        )
        raised = np.maximum.accumulate(raised[:, ::-1], axis=1)[:, ::-1]
        if package.is_both_ways:
            raised = raised.max(axis=2, keepdims=True).repeat(2, axis=2)
        if (raised == levels).all():
            return _Design(levels, found)
        levels = raised
        chosen = Storeys(*by_level.take(places + levels * places.size))
        found = houses.capacities(chosen, _weights(houses, package.quantities(houses, levels)))


def _weights(houses: Houses, quantities: Mapping[str, Array]) -> Array:
    return np.asarray(
        sum(units()[unit].weight * amounts.sum(axis=2) for unit, amounts in quantities.items())
        * houses.heights
        / HEIGHT
    )


def _costs(houses: Houses, quantities: Mapping[str, Array], prices: Prices) -> Array:
    total = np.zeros(len(houses.heights))
    for name, amounts in quantities.items():
        if amounts.any():
            unit, by_storey = units()[name], amounts.sum(axis=2)
            total += prices.cost(unit.measures) / unit.per * (by_storey * houses.heights / HEIGHT).sum(axis=1)
            total += prices.cost(unit.footing) * by_storey[:, 0]
    return total
