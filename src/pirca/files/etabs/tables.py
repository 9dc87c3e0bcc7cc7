"""An ETABS table: a title, a row of headers, a row of units, then the values."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place
from pirca.core.quantities import INCH
from pirca.core.spelling import fold
from pirca.core.units import GRAVITY
from pirca.files.tables import Grid, Source

LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "in": INCH, "ft": 12 * INCH}
FORCES = {"n": 1, "kn": 1e3, "kgf": GRAVITY, "tonf": 1e3 * GRAVITY, "lb": 4.448222, "kip": 4448.222}
_UNITS: Mapping[str, Mapping[str, float]] = {
    "length": LENGTHS,
    "force": FORCES,
    "moment": {f"{force} {arm}": a * b for force, a in FORCES.items() for arm, b in LENGTHS.items()},
    "angle": {"deg": 1, "rad": 180 / math.pi},
}


@dataclass(frozen=True)
class EtabsTable:
    place: Place
    rows: Sequence[dict[str, Any]]  # in SI, each with its "row"


def find_table(source: Source, title: str) -> Grid | None:
    for name, load in source.sheets.items():
        grid = load()
        first = " ".join(map(str, filter(None, grid.cells.row(0)))) if grid.cells.height else ""
        if fold(first) == fold(f"table {title}") or fold(name or "") == fold(title):
            return grid
    return None


def read_etabs(grid: Grid, wanted: Mapping[str, str], optional: Sequence[str] = ()) -> EtabsTable:
    """`wanted` maps each header, or alternatives joined by |, to "text" or its dimension."""
    rows = grid.cells.rows()
    top = next((i for i, row in enumerate(rows[:4]) if "pier" in (fold(cell or "") for cell in row)), 0)
    headers, positions = [fold(cell or "") for cell in rows[top]] if rows else [], {}
    for names in wanted:
        found = [headers.index(fold(name)) for name in names.split("|") if fold(name) in headers]
        if found:
            positions[names] = found[0]
        elif names not in optional:
            raise InputError(
                _(
                    "{place} has no column “{name}”. Export the table again, whole.",
                    place=grid.place.words,
                    name=names.partition("|")[0],
                )
            )

    def fault(row: int, names: str, what: Any) -> InputError:
        column = rows[top][positions[names]]
        return InputError(
            _(
                "{place}, row {row}, column “{column}”: {fault}",
                place=grid.place.words,
                row=row,
                column=column,
                fault=what,
            )
        )

    factors = {}
    for names in (names for names in positions if wanted[names] != "text"):
        unit = fold(rows[top + 1][positions[names]] or "") if len(rows) > top + 1 else ""
        if unit not in _UNITS[wanted[names]]:
            raise fault(
                top + 2, names, _("the unit is missing or unknown. Keep the row of units that ETABS writes.")
            )
        factors[names] = _UNITS[wanted[names]][unit]

    def value(number: int, row: Sequence[str | None], names: str) -> Any:
        text = (row[positions[names]] or "").strip() if names in positions else ""
        if names not in factors:
            return text
        if not re.fullmatch(r"[+-]?\d*[.,]?\d+(e[+-]?\d\d?)?", text, re.IGNORECASE):
            raise fault(
                number, names, _("“{value}” is not a number. Export the table again, whole.", value=text)
            )
        return float(text.replace(",", ".")) * factors[names]

    return EtabsTable(
        grid.place,
        [
            {"row": number} | {names.partition("|")[0]: value(number, row, names) for names in wanted}
            for number, row in enumerate(rows[top + 2 :], top + 3)
            if any(row)
        ],
    )
