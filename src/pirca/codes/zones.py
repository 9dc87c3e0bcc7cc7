"""The seismic zone of a place, from its name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from pirca.codes.tables import rows_of
from pirca.core.errors import InputError
from pirca.core.messages import Message, Words, _
from pirca.core.spelling import fold, nearest, suggestion

# Districts of Aija that the 2026 edition moved from zone 4 to zone 3.
_ZONE_4_IN_2018 = ("huacllan", "la merced", "succha")


@dataclass(frozen=True)
class Zone:
    number: int
    basis: Words = ""  # how the annex gives it
    doubt: Message | None = None  # why the name may have been misread


def peruvian_zone(place: str, edition: int) -> Zone:
    """From "Province" or "Province/District"."""
    *before, last = [name.strip() for name in re.split("[/,;]", place) if name.strip()] or [""]
    name, district = (before[-1], last) if before else (last, None)
    provinces = {fold(row["province"]): row for row in rows_of("e030_zones")}
    if (province := provinces.get(fold(name))) is None:
        raise InputError(
            _(
                "“{name}” is not a province of Peru.{hint} Write the province and then the district, as in "
                "“Arequipa/Socabaya”, or the zone from 1 to 4.",
                name=name,
                hint=suggestion(name.title(), [row["province"] for row in provinces.values()]),
            )
        )
    others = {fold(name): name for name in province["districts_in_other_zone"].split(";") if name}
    if edition == 2018 and province["province"] == "Aija" and fold(district or "") in _ZONE_4_IN_2018:
        return Zone(4, _("The annex lists this district in zone {zone}.", zone=4))
    zone, basis = int(province["zone"]), _("The whole province is in zone {zone}.", zone=province["zone"])
    if others:
        zone, basis = _district_zone(province, others, district)
    # Pirca has no list of districts, and many share their name with a province or a department.
    doubt = _(
        "“{place}” was taken to lie in the province of {province} ({department}). {basis} If it is "
        "elsewhere, write its province before it, or give the zone.",
        place=district or name,
        province=province["province"],
        department=province["department"],
        basis=basis,
    )
    return Zone(zone, basis, doubt if zone < 4 and fold(district or "") not in others else None)


def _district_zone(
    province: Mapping[str, str], others: Mapping[str, str], district: str | None
) -> tuple[int, Message]:
    """Only the districts of the less common zone are on record, so a misspelt one must not pass as
    the rest.
    """
    split = _(
        "In {province}, zone {other} has {districts}, and zone {zone} the other districts.",
        province=province["province"],
        other=province["other_zone"],
        districts=list(others.values()),
        zone=province["zone"],
    )
    words = fold(district or "")
    if words in others:
        return int(province["other_zone"]), split
    is_alike = nearest(words, others, 0.75) or any(
        f" {words} " in f" {name} " or f" {name} " in f" {words} " for name in others
    )
    if not words or is_alike:
        raise InputError(
            _(
                "{split} Write the district as it is listed here, after the province, or give the zone.",
                split=split,
            )
        )
    return int(province["zone"]), split


def colombian_capital(city: str) -> Mapping[str, str] | None:
    """Its row of NSR-10's tables: city, aa_g, av_g, ae_g and ad_g."""
    return next((row for row in rows_of("nsr10_capitals") if fold(row["city"]) == fold(city)), None)
