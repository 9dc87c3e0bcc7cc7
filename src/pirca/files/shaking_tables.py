"""The columns of a table that hold ground motion."""

from dataclasses import replace

import numpy as np
import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import Field, Table
from pirca.core.messages import Text, _
from pirca.core.problems import ROW, Problem
from pirca.files.tables import Grid, recognised_columns
from pirca.files.tables.grid import HEADER_ROWS
from pirca.risk.shaking import INTENSITY, MAX_PGA, PGA, Array, measure_named, read_intensity, too_strong
from pirca.survey.vocabulary import method_fields

# Simulated fields scatter far above any recorded shaking.
MAX_SIMULATED = 30.0


def shaking_fields(grid: Grid) -> list[Field]:
    """PGA, intensity, and each spectral acceleration that the grid names."""
    known = method_fields("curves")
    cells = {cell for row in grid.cells.head(HEADER_ROWS).rows() for cell in row if cell}
    spectral = {name: cell for cell in cells if (name := measure_named(cell)) and name.startswith("SA")}
    return [
        known["pga"],
        known["intensity"],
        *(
            replace(known["pga"], name=name, label=Text(name, name), aliases=(cell,))
            for name, cell in spectral.items()
        ),
    ]


def shaking_score(grid: Grid) -> int:
    return recognised_columns(grid, shaking_fields(grid))


def shaking_columns(table: Table, highest: float = MAX_PGA) -> tuple[dict[str, Array], list[Problem]]:
    """Each measure's values by row, NaN where blank or unreadable; and the unreadable intensities."""
    rows, problems = table.frame, []
    found = {name: rows[name] for name in table.headers if name.startswith("SA(")}
    if "pga" in table.headers:
        found[PGA] = rows["pga"]
        _check_strength(table, "pga", highest, 1)
    for name in (name for name in found if name != PGA):
        _check_strength(table, name, highest, 2.5)  # a spectrum's plateau
    if "intensity" in table.headers:
        read = {text: read_intensity(text) for text in rows["intensity"].drop_nulls().unique()}
        found[INTENSITY] = rows["intensity"].replace_strict(read, default=None, return_dtype=pl.Float64)
        message = _("“{value}” is not an intensity. Give one from 1 to 12, or I to XII.")
        unread = rows.filter(found[INTENSITY].is_null() & pl.col("intensity").is_not_null())
        problems = table.problem("error", message, "intensity", unread, value=pl.col("intensity"))
    if found.keys() >= {PGA, INTENSITY}:
        # Wider than the gap between any two published relations.
        expected = 9 + 3.7 * (found[PGA] / 0.32).log10()
        message = _("The PGA and the intensity of this row do not go together. Check both.")
        problems += table.problem(
            "warning",
            message,
            "intensity",
            rows.filter((found[INTENSITY] - expected.clip(1, 12)).abs() > 3.5),
        )
    return {name: np.asarray(values, float) for name, values in found.items()}, problems


def _check_strength(table: Table, name: str, highest: float, amplification: float) -> None:
    """One value in the wrong unit puts the whole column in doubt."""
    pga = pl.col(name) / amplification
    strong = table.frame.filter((pga > highest) | ((pga > MAX_PGA) & (pga.median() > MAX_PGA)))
    if strong.height:
        raise InputError(
            _(
                "{place}, row {row}: {fault} Convert the column, or name its unit, as in “PGA (cm/s2)”.",
                place=table.place.words,
                row=strong[ROW][0],
                fault=too_strong(strong[name][0]),
            )
        )
