"""The shaking that a code gives: for one site, or for each building from the survey's own site columns."""

import numpy as np
import polars as pl

from pirca.codes import nsr10
from pirca.codes.sites import CODES, DESIGN_YEARS, Site, hazard_factor
from pirca.core.errors import InputError
from pirca.core.messages import Message, Words, _
from pirca.risk.shaking import NO_SITE, PGA, Array, Positions, Shaking
from pirca.survey.measurements import with_site_factors
from pirca.survey.model import column_or_null, look_up

_YEARS = (10, 5000)


def at_site(site: Site, years: float, exponent: float) -> Shaking:
    _check(years)
    pga = site.pga(years, exponent)
    if site.microzone:
        origin = _("A0 of Bogotá's microzone {name}.", name=site.microzone)
    else:
        origin = _(
            "{product} = {rock:g} · {factor:.3g} at 475 years, on profile {soil} of {code}.",
            product="Aa · Fa" if site.code == "nsr-10" else "Z · S",
            rock=site.rock_pga,
            factor=site.soil_factor,
            soil=site.soil,
            code=CODES[site.code],
        )
    notes = [origin, site.basis, "" if site.tabulated_pga(years) else _scaled(exponent)]
    return _shaking(site.code, years, np.array([[pga]]), None, notes)


def from_survey(code: str, buildings: pl.DataFrame, years: float, exponent: float) -> Shaking:
    _check(years)
    if code == "e030-2026":  # the survey's profiles are those of 2018, whose names now mean other soils
        buildings = buildings.drop("soil", strict=False)
    rows = with_site_factors(buildings)
    names = ("aa", "fa") if code == "nsr-10" else ("zone_factor", "soil_factor")
    factor = hazard_factor(years, exponent)
    pga = column_or_null(rows, names[0]) * column_or_null(rows, names[1]) * factor
    if code == "nsr-10":
        table = {zone: Site(code, 0, 0, microzone=zone).pga(years, exponent) for zone in nsr10.BOGOTA_FA}
        pga = pl.coalesce(look_up(column_or_null(rows, "microzone"), table), pga)
    values = rows.select(pga).to_numpy()
    if np.isnan(values).all():
        raise InputError(_needs(code))
    notes = [_("From each building's own site columns."), "" if years == DESIGN_YEARS else _scaled(exponent)]
    sites = np.where(np.isnan(values[:, 0]), NO_SITE, np.arange(len(values)))
    return _shaking(code, years, values, sites, notes)


def _shaking(code: str, years: float, pga: Array, sites: Positions | None, notes: list[Words]) -> Shaking:
    label = _("{code}, {years:g} years", code=CODES[code], years=years)
    return Shaking(
        f"{code}_{years:g}", label, {PGA: pga}, sites, _needs(code), [note for note in notes if note]
    )


def _needs(code: str) -> Message:
    columns = {
        "e030-2026": "seismic_zone + soil_factor",
        "e030-2018": "seismic_zone + soil",
        "nsr-10": "microzone / aa + fa",
    }
    return _(
        "The shaking of {code} needs the site. Give --site and --soil, or fill in the columns {columns}. A "
        "soil for which the code asks for a site study needs that study's factor.",
        code=CODES[code],
        columns=columns[code],
    )


def _scaled(exponent: float) -> Words:
    return _(
        "The code has no value for this return period. It is interpolated between those that it has, or "
        "beyond them scaled with T ^ {k:g}: a usual exponent, not a study of the site.",
        k=exponent,
    )


def _check(years: float) -> None:
    if not _YEARS[0] <= years <= _YEARS[1]:
        raise InputError(_("Give a return period from {low} to {high} years.", low=_YEARS[0], high=_YEARS[1]))
