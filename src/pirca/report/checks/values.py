"""A check's numbers and reasons, as people read them."""

from collections.abc import Iterable, Sequence

from pirca.codes.symbols import SYMBOLS, shown
from pirca.core.checks import NO_CAPACITY, Check, Verdict, Where
from pirca.core.messages import Joined, Words, _
from pirca.core.units import UNITS, Unit, UnitSystem, shown_unit
from pirca.report.colours import UNKNOWN, ramp
from pirca.report.document import Cell, Tag
from pirca.report.equations import figures

_USUAL = {"length": "cm", "area": "cm2", "force": "tf", "moment": "tf·m", "stress": "kgf/cm2"}
_SAFE, _NEAR, _OVER, _FAR_OVER = ramp(4)
VERDICTS: dict[Verdict, Tag] = {
    "pass": Tag(_("Passes"), _SAFE),
    "fail": Tag(_("Fails"), _OVER),
    "not_checked": Tag(_("Not checked"), UNKNOWN),
}
RATIO_KEY = [
    Tag("≤ 0.8", _SAFE),
    Tag("0.8 – 1", _NEAR),
    Tag("1 – 1.5", _OVER),
    Tag("> 1.5", _FAR_OVER),
    VERDICTS["not_checked"],
]
KINDS = {"strength": _("Strength and stiffness"), "detailing": _("Detailing")}


def unit_of(symbol: str, units: UnitSystem) -> Unit | None:
    name = _USUAL.get(SYMBOLS[symbol][0]) if symbol else None
    return shown_unit(UNITS[name], units) if name else None


def in_unit(value: float | None, symbol: str, units: UnitSystem) -> float | None:
    """None for what is not finite."""
    unit = unit_of(symbol, units)
    return None if value is None or not abs(value) < float("inf") else value / (unit.in_si if unit else 1)


def amount(value: float | None, symbol: str, units: UnitSystem) -> str:
    unit, found = unit_of(symbol, units), in_unit(value, symbol, units)
    return "–" if found is None else figures(found) + (f"\u00a0{unit.symbol}" if unit else "")


def plain(symbol: str) -> str:
    return shown(symbol).replace("_", "")


def ratio_colour(check: Check) -> str:
    if check.verdict == "not_checked":
        return UNKNOWN
    return RATIO_KEY[sum((check.ratio or 0) > limit for limit in (0.8, 1, 1.5))].colour


def ratio_text(check: Check) -> str:
    if check.verdict == "not_checked" or check.ratio is None:
        return "–"
    # A failure is never rounded down to 1.00.
    return "∞" if check.ratio >= NO_CAPACITY else f"{max(check.ratio, 1.01 * (check.ratio > 1)):.2f}"


def ratio_tag(check: Check) -> Cell:
    return Tag(ratio_text(check), ratio_colour(check))


def reason_of(check: Check) -> Words | None:
    if check.verdict != "not_checked":
        return None
    if check.reason:
        return check.reason
    if check.missing:
        return _(
            "Not given: {names}.",
            names=Joined(
                tuple(Joined((SYMBOLS[name][1], f" ({plain(name)})"), "") for name in check.missing), "; "
            ),
        )
    return _("It passes with the most favourable values, but Pm or the clear height is not given.")


def place_of(where: Where) -> Words:
    parts = (
        where.element,
        where.storey and _("storey {storey}", storey=where.storey),
        not where.element and (where.direction or "").upper(),
    )
    return Joined(tuple(part for part in parts if part), ", ") if any(parts) else _("whole building")


def places_of(checks: Iterable[Check], most: int = 8) -> Words:
    """Storey by storey: "Storey 1: X1, X2. Storey 2: X1"."""
    by_storey: dict[int, dict[str, None]] = {}
    for where in (check.where for check in checks):
        name = where.element.partition("/")[0] or (where.direction or "").upper()
        by_storey.setdefault(where.storey or 0, {})[name] = None
    lines: list[Words] = []
    for storey, found in sorted(by_storey.items()):
        names = ", ".join(list(found)[:most]) + (f" (+{len(found) - most})" if len(found) > most else "")
        lines.append(
            _("Storey {storey}: {names}", storey=storey, names=names)
            if storey
            else names or _("whole building")
        )
    return Joined(tuple(lines), ". ")


def by_name(checks: Iterable[Check]) -> list[Sequence[Check]]:
    groups: dict[str, list[Check]] = {}
    for check in checks:
        groups.setdefault(check.limit.name, []).append(check)
    return list(groups.values())
