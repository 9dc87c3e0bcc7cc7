"""A site as a code describes it, and the peak ground acceleration that the code gives it."""

import math
import re
from dataclasses import dataclass

from pirca.codes import e030_2018, e030_2026, nsr10
from pirca.codes.tables import rows_of
from pirca.codes.zones import Zone, colombian_capital, peruvian_zone
from pirca.core.errors import InputError
from pirca.core.messages import Message, Words, _
from pirca.core.spelling import fold, suggestion

CODES = {"e030-2026": "E.030-2026", "e030-2018": "E.030-2018", "nsr-10": "NSR-10"}
DESIGN_YEARS = 475


@dataclass(frozen=True)
class Site:
    code: str
    rock_pga: float  # Z or Aa, in g
    soil_factor: float  # S or Fa
    short_period: float = 0  # TP or Tc, in s
    long_period: float = 0  # TL
    av_fv: float = 0  # zero where Av is not known
    zone: int | None = None
    soil: str | None = None
    microzone: str | None = None
    basis: Words = ""  # how the zone was found from the place's name
    doubt: Message | None = None

    def tabulated_pga(self, years: float) -> float | None:
        """In g, where the code itself has a value for this return period."""
        if self.microzone:
            row = nsr10.BOGOTA.get((self.microzone, round(years)))
            return None if row is None else float(row["a0_g"])
        return self.rock_pga * self.soil_factor if years == DESIGN_YEARS else None

    def pga(self, years: float, exponent: float) -> float:
        """In g. A power law: through the tabulated values, and beyond them with this exponent."""
        known = sorted(years for zone, years in nsr10.BOGOTA if zone == self.microzone) or [DESIGN_YEARS]
        below, above = (
            max((t for t in known if t <= years), default=known[0]),
            min((t for t in known if t >= years), default=known[-1]),
        )
        low, high = (self.tabulated_pga(t) or 0 for t in (below, above))
        if below != above:
            exponent = math.log(high / low) / math.log(above / below)
        return float(low * (years / below) ** exponent)


def hazard_factor(years: float, exponent: float) -> float:
    return float((years / DESIGN_YEARS) ** exponent)


def find_site(
    code: str, place: str, soil: str | None = None, vs30: float | None = None, av: float | None = None
) -> Site:
    """`place` is Peru's zone or "Province/District"; or a Colombian capital, a microzone of Bogotá or Aa."""
    if vs30 is not None and not 50 <= vs30 <= 4000:
        raise InputError(_("A Vs30 of {value:g} is not plausible. Give it in m/s.", value=vs30))
    if code == "nsr-10":
        return _colombian(place, soil, vs30, av)
    edition = e030_2026 if code == "e030-2026" else e030_2018
    typed = re.fullmatch(r"(?:z|zon[ae] ?)?([1-4])", fold(place))
    found = Zone(int(typed[1])) if typed else peruvian_zone(place, int(code[-4:]))
    zone = found.number
    soil = _profile(code, soil, None if vs30 is None else edition.profile(vs30))
    factor = (
        e030_2026.soil_factor(zone, soil, vs30)
        if edition is e030_2026
        else e030_2018.SOIL_FACTOR.get(soil, {}).get(zone)
    )
    factor = _tabulated(factor, code, soil)
    periods = e030_2026.periods(soil, vs30) if edition is e030_2026 else e030_2018.PERIODS[soil]
    return Site(
        code,
        e030_2018.ZONE_FACTOR[zone],
        factor,
        *periods,
        zone=zone,
        soil=soil,
        basis=found.basis,
        doubt=found.doubt,
    )


def _colombian(place: str, soil: str | None, vs30: float | None, av: float | None) -> Site:
    microzones = {fold(name): name for name in nsr10.BOGOTA_FA}
    if microzone := microzones.get(fold(place).removeprefix("bogota ")):
        if soil or vs30:
            raise InputError(_("A microzone already accounts for the soil. Leave the soil out."))
        fa, fv, short, long = (
            float(nsr10.BOGOTA[microzone, DESIGN_YEARS][key]) for key in ("fa", "fv", "tc_s", "tl_s")
        )
        return Site("nsr-10", nsr10.BOGOTA_AA, fa, short, long, nsr10.BOGOTA_AV * fv, microzone=microzone)
    if fold(place).startswith("bogota"):
        raise InputError(
            _("Bogotá's microzonation applies. Give the microzone: {names}.", names=list(nsr10.BOGOTA_FA))
        )
    capital = colombian_capital(place)
    if not capital and not re.fullmatch(r"0[.,](0[5-9]\d*|[1-4]\d*|50*)", place.strip()):
        known = [*(row["city"] for row in rows_of("nsr10_capitals")), *nsr10.BOGOTA_FA]
        raise InputError(
            _(
                "“{name}” is neither a departmental capital nor a microzone of Bogotá.{hint} For another "
                "place, give its Aa, from 0.05 to 0.5.",
                name=place,
                hint=suggestion(place.title(), known),
            )
        )
    aa = float(capital["aa_g"] if capital else place.replace(",", "."))
    soil = _profile("nsr-10", soil, None if vs30 is None else nsr10.profile(vs30))
    basis = _("Where the city has adopted a microzonation, its values apply instead.") if capital else ""
    fa, av = _tabulated(nsr10.fa(soil, aa), "nsr-10", soil), float(capital["av_g"]) if capital else av or 0
    fv = nsr10.fv(soil, av)
    return Site("nsr-10", aa, fa, 0.48 * av * fv / (aa * fa), 2.4 * fv, av * fv, soil=soil, basis=basis)


def _profile(code: str, typed: str | None, measured: str | None) -> str:
    allowed = (
        list("ABCDEF") if code == "nsr-10" else [f"S{i}" for i in range(6 if code == "e030-2026" else 5)]
    )
    soil = typed.strip().upper() if typed else measured
    if soil is None or soil not in allowed:
        raise InputError(
            _("{code} needs Vs30, or one of its soil profiles: {allowed}.", code=CODES[code], allowed=allowed)
        )
    if measured and soil != measured:
        raise InputError(
            _(
                "In {code} that Vs30 is profile {measured}, not {soil}. Give only the right one.",
                code=CODES[code],
                measured=measured,
                soil=soil,
            )
        )
    return soil


def _tabulated(factor: float | None, code: str, soil: str) -> float:
    if factor is None:
        raise InputError(
            _(
                "{code} has no factors for profile {soil} here, and asks for a site study. Give that study's "
                "values instead.",
                code=CODES[code],
                soil=soil,
            )
        )
    return factor
