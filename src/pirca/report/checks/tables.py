"""Checks as rows."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from pirca.core.checks import Check
from pirca.core.messages import Language, _, say
from pirca.core.units import UnitSystem
from pirca.report.checks.values import in_unit, plain, ratio_tag, reason_of, unit_of
from pirca.report.common import number
from pirca.report.document import Cell, Column, Table

_TEXT, _NUMBER = pl.String(), pl.Float64()
_PLACE = {"check": _TEXT, "element": _TEXT, "storey": pl.Int64(), "direction": _TEXT}


def checks_frame(checks: Sequence[Check], units: UnitSystem, lang: Language = "en") -> pl.DataFrame:
    def row(check: Check) -> tuple[Any, ...]:
        limit, reason, unit = check.limit, reason_of(check), unit_of(check.limit.demand, units)
        values = (in_unit(value, limit.demand, units) for value in (check.demand, check.capacity))
        ratio = None if check.verdict == "not_checked" else check.ratio
        return (
            *_place(check),
            *values,
            unit.name if unit else "",
            ratio,
            check.verdict,
            limit.clause,
            limit.kind,
            reason and say(reason, lang),
        )

    schema = _PLACE | {"demand": _NUMBER, "capacity": _NUMBER, "unit": _TEXT, "ratio": _NUMBER}
    return pl.DataFrame(
        list(map(row, checks)),
        schema | dict.fromkeys(["verdict", "clause", "kind", "reason"], _TEXT),
        orient="row",
    )


def turnings_frame(checks: Sequence[Check], units: UnitSystem) -> pl.DataFrame:
    rows = [
        (
            *_place(check),
            check.verdict,
            t.material,
            t.symbol.replace("_", ""),
            *(in_unit(value, t.symbol, units) for value in (t.used, t.value)),
            unit.name,
        )
        for check in checks
        for t in check.turnings
        if (unit := unit_of(t.symbol, units))
    ]
    schema = _PLACE | dict.fromkeys(["verdict", "material", "strength"], _TEXT)
    return pl.DataFrame(rows, schema | {"used": _NUMBER, "turns_at": _NUMBER, "unit": _TEXT}, orient="row")


def walls_table(checks: Sequence[Check], units: UnitSystem) -> Table:
    """E.070's usual table, a row per wall."""
    decimals = {
        "L": 0,
        "t": 0,
        "P_g": 2,
        "V_e": 2,
        "M_e": 2,
        "alpha": 2,
        "V_m": 2,
        "f": 2,
        "V_u": 2,
        "M_u": 2,
    }
    columns = [Column(_("Wall"), 1.5, is_text=True), Column(_("Storey"), 1.1)]
    columns += (
        Column(plain(name) + (f" ({unit.symbol})" if (unit := unit_of(name, units)) else ""))
        for name in decimals
    )
    rows: list[list[Cell]] = [
        [
            check.where.element,
            number(check.where.storey, 0),
            *(
                number(in_unit(check.working.get(name), name, units), places)
                for name, places in decimals.items()
            ),
            ratio_tag(check),
        ]
        for check in checks
        if check.limit.name == "wall_cracking" and check.working and "alpha" in check.working
    ]
    return Table(_("Masonry walls"), [*columns, Column("Ve / 0.55 Vm", 1.1)], rows)


def _place(check: Check) -> tuple[str, str | None, int | None, str | None]:
    return check.limit.name, check.where.element or None, check.where.storey, check.where.direction
