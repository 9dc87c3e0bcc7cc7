"""Checks of the building as a whole: drift, stability, separation and the irregularity allowed."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import shapely

from pirca.assessment.analysis import Analysed
from pirca.building.plan import AXES
from pirca.building.schema import Neighbour
from pirca.codes.seismic_rules import RULES
from pirca.core.checks import Check, Limit, Where
from pirca.core.messages import _
from pirca.core.working import Working
from pirca.mechanics.frame import Array

_STABILITY = Limit("stability", _("Stability of the storey"), "NSR-10, A.6.2.4", "Q", "Q_max")
_OVERTURNING = Limit("overturning", _("Overturning of the building"), "E.030", "M_u", "M_r")
_GAPS = {
    "e030-2018": "max(2 / 3 * (D + D), 0.006 * h_n, 3 * cm)",
    "e030-2026": "max(2 / 3 * (D + D), 0.02 * Z * S * h_n, 3 * cm)",
    "nsr-10": "rho_req * h_n",
}


def whole_building(house: Analysed) -> Iterator[Check]:
    building, seismic = house.building, house.seismic
    clauses, drifts = RULES[building.code].clauses, seismic.drifts()
    drift = Limit("drift", _("Storey drift"), clauses["drift"], "theta", "theta_max")
    for storey, (axis, name) in product(building.storeys, enumerate(AXES)):
        where = Where("", storey, name)
        moved = float(drifts[storey - 1, axis]) * (
            seismic.sway_factor(storey) if building.code == "nsr-10" else 1
        )
        yield Check(
            drift,
            where,
            Working(
                {"theta": "Delta / H"},
                Delta=moved,
                H=building.heights[storey - 1],
                theta_max=seismic.drift_limit(storey, axis),
            ),
        )
        if building.code == "nsr-10":
            yield Check(
                _STABILITY, where, Working({}, Q=float(seismic.stability[storey - 1, axis]), Q_max=0.3)
            )
    if building.code != "nsr-10":
        yield from _overturning(house)
    separation = Limit("separation", _("Gap to the neighbour"), clauses["separation"], "s_req", "s_gap")
    for position, neighbour in enumerate(building.neighbours, 1):
        yield Check(
            separation, Where(f"N{position}", None, neighbour.direction), _gap(house, neighbour, drifts)
        )
    if not building.neighbours:
        yield Check(separation, Where(), reason=_("The file describes no neighbours."))
    if "irregularity" in clauses:
        limit = Limit("irregularity", _("Irregularity allowed"), clauses["irregularity"], "I_min", "I_r")
        lowest = min((each.factor for each in seismic.irregularities), default=1)
        yield Check(limit, Where(), Working({}, I_r=lowest, I_min=_lowest_allowed(house)))


def _overturning(house: Analysed) -> Iterator[Check]:
    """About the nearer edge of the ground storey, under dead load and without the foundation's weight."""
    building, nodes, reactions = house.building, house.loads.frame.nodes, house.gravity.reactions[0]
    bounds = shapely.total_bounds([floor.shape for floor in building.floors if floor.storey == 1])
    weight = float(reactions[:, 2].sum())
    for axis, name in enumerate(AXES):
        couples = reactions[:, 4 - axis].sum() * (1 if axis else -1)
        centre = (reactions[:, 2] @ nodes[:, axis] + couples) / weight
        values = {"P": weight, "v_o": float(min(centre - bounds[axis], bounds[2 + axis] - centre))}
        moment = float(house.seismic.storey_shears[:, axis] @ building.heights)
        yield Check(
            _OVERTURNING, Where("", None, name), Working({"M_r": "P * v_o / 1.2"}, M_u=moment, **values)
        )


def _gap(house: Analysed, neighbour: Neighbour, drifts: Array) -> Working:
    """The neighbour is taken to move as much as this building."""
    building, site, storeys = house.building, house.building.spectrum.site, len(house.building.heights)
    height = min(neighbour.height, building.elevations[-1])
    moved = np.interp(
        height, building.elevations, [0, *np.cumsum(drifts[:, AXES.index(neighbour.direction)])]
    )
    setback = 0 if storeys < 3 else 0.01 * (not neighbour.slabs_aligned) + 0.02 * (storeys > 3)
    values = {"D": float(moved), "h_n": height, "Z": site.rock_pga, "S": site.soil_factor, "rho_req": setback}
    return Working({"s_req": _GAPS[building.code]}, **values, cm=0.01, s_gap=neighbour.gap)


def _lowest_allowed(house: Analysed) -> float:
    """0.75 is the lowest factor that is not extreme."""
    building = house.building
    category, zone = building.spectrum.category[0], building.spectrum.site.zone
    if category == "A":
        return 0.75 if zone == 1 else 1
    is_low = len(building.heights) <= 2 or building.elevations[-1] <= 8
    return 0 if zone == 1 or (category == "C" and zone == 2 and is_low) else 0.75
