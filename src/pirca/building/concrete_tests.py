"""The strength of existing concrete, from cylinders, cores or rebound readings."""

import math
from collections.abc import Sequence
from statistics import mean, median, stdev

import numpy as np

from pirca.building.remarks import Remarks
from pirca.building.schema import ConcreteEntry, Specimen
from pirca.building.typed import Basis
from pirca.core.messages import _

# ASTM C42: height over diameter, and the factor on the strength.
_SLENDERNESS = ((1, 1.25, 1.5, 1.75, 2), (0.87, 0.93, 0.96, 0.98, 1))
_STRAY = 6  # rebound units


def core_strength(core: Specimen) -> float:
    factor = np.interp(core.height / core.diameter, *_SLENDERNESS) if core.height else 1
    return float(factor * core.load / (math.pi * core.diameter**2 / 4))


def rebound_number(readings: Sequence[float], rule: str) -> float | None:
    """None if the rule discards the set."""
    if rule == "astm":
        kept = [reading for reading in readings if abs(reading - mean(readings)) <= _STRAY]
        return mean(kept) if len(readings) - len(kept) <= 2 else None
    if sum(abs(reading - median(readings)) > _STRAY for reading in readings) > 0.2 * len(readings):
        return None
    if rule == "median":
        return median(readings)
    return mean(reading for reading in readings if abs(reading - mean(readings)) <= stdev(readings))


def strength_from_tests(name: str, entry: ConcreteEntry, remarks: Remarks) -> tuple[float, Basis] | None:
    """ASCE 41's lower bound: the mean less one standard deviation."""
    key = ("materials", name)
    for position, core in enumerate(entry.cores):
        if core.height and core.height < core.diameter:
            remarks.mistake(
                (*key, "cores", position), _("A core shorter than its diameter gives no strength.")
            )
    direct = [*entry.cylinders, *map(core_strength, entry.cores)]
    if not (direct or entry.rebound):
        return None
    if entry.fc or (direct and entry.rebound):
        remarks.mistake(
            key, _("Give one source of strength: “fc”, cylinders and cores, or rebound readings.")
        )
    if not (strengths := direct or _from_rebound(name, entry, remarks)):
        return None
    # With a wide scatter the bound may fall below every result, or below zero.
    value = max(mean(strengths) - (stdev(strengths) if len(strengths) > 1 else 0), min(strengths) / 2)
    source = _("The mean of {count} tests, less one standard deviation.", count=len(strengths))
    remarks.default(None, f"{name}: f′c", value / 1e6, "MPa", source)
    return value, "tested" if len(direct) >= 3 else "reported"


def _from_rebound(name: str, entry: ConcreteEntry, remarks: Remarks) -> list[float]:
    key, curve = ("materials", name, "rebound"), sorted(entry.rebound_curve)
    if len({number for number, _strength in curve}) < max(len(curve), 2):
        remarks.mistake(
            key, _('Add the hammer\'s curve, such as rebound_curve = [[30, "21 MPa"], [40, "33 MPa"]].')
        )
        return []
    remarks.note(f"{name}: f′c", _("Rebound readings without cores only indicate the strength."))
    found = []
    for position, readings in enumerate(entry.rebound, 1):
        number = rebound_number(readings, entry.rebound_rule)
        if number is None:
            remarks.mistake(
                key,
                _(
                    "The readings of set {set} scatter too much to be used. Repeat or remove it.",
                    set=position,
                ),
            )
        elif not curve[0][0] <= number <= curve[-1][0]:
            remarks.mistake(
                key,
                _(
                    "The rebound of set {set}, {number:.1f}, is beyond the curve. Extend it.",
                    set=position,
                    number=number,
                ),
            )
        else:
            found.append(float(np.interp(number, np.array(curve)[:, 0], np.array(curve)[:, 1])))
    return found
