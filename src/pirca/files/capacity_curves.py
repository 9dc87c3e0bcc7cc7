"""A capacity curve from a table: typed by hand, or as ETABS and SAP2000 give it."""

import re
from pathlib import Path

import numpy as np
import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import Field
from pirca.core.messages import Text, Words, _
from pirca.core.spelling import fold
from pirca.files.etabs.tables import FORCES, LENGTHS
from pirca.files.single_tables import likeliest_sheet
from pirca.files.tables import Grid, open_file
from pirca.files.tables.cells import parse_cells, trimmed
from pirca.files.tables.grid import HEADER_ROWS
from pirca.mechanics.frame import Array
from pirca.survey.model import InputFile

# Displacement and shear: in words, or else as symbols.
_HEADERS = (
    (r".*\b(?:roof|displ?|displacement|desplazamiento|despl?)\b.*", r"(?:d|delta|u)(?: \w+)?"),
    (r".*\b(?:shear|base ?force|cortante|fuerza|force)\b.*", r"(?:v|vb)(?: \w+)?"),
)
_UNITS = (
    LENGTHS,
    FORCES | dict.fromkeys(["tf", "ton", "tn", "t", "tnf"], FORCES["tonf"]) | {"kg": FORCES["kgf"]},
)
_ROUNDING = 1e-3  # of the curve's length, by which it may step back
_NUMBER = Field("value", "number", Text("", ""), limits=(-1e12, 1e12))


def read_capacity_curve(path: Path) -> tuple[Array, Array, InputFile]:
    """From the origin and positive, in SI."""
    source = open_file(path)
    grid = likeliest_sheet(source, lambda grid: _header(grid) is not None)
    if not (header := _header(grid)):
        raise InputError(
            _(
                "{place} needs two columns with their units, such as “roof_cm” and “shear_kn”; or ETABS's "
                "or SAP2000's table with its headers.",
                place=grid.place.words,
            )
        )
    top, columns = header
    factors, has_unit_row = zip(
        *(_unit(grid, top, column, units) for column, units in zip(columns, _UNITS, strict=True)), strict=True
    )
    body = grid.cells.with_row_index("row", 1).slice(top + 1 + any(has_unit_row))
    body = body.filter(
        pl.DataFrame([trimmed(body[str(column)]).is_not_null() for column in columns])
        .select(pl.any_horizontal(pl.all()))
        .to_series()
    )
    if grid.widths and top < len(grid.widths):
        for name in grid.cells.columns[grid.widths[top] :]:
            for row in body.filter(trimmed(body[name]).is_not_null())["row"].head(1):
                raise _fault(
                    grid,
                    row,
                    _(
                        "it has more cells than the header. With decimal commas, separate the columns with "
                        "semicolons."
                    ),
                )
    roof, shear = _numbers(grid, body, columns) * np.array(factors)[:, None]
    return (*_from_origin(grid, body["row"].to_list(), roof, shear), InputFile(path, source.sha256))


def _header(grid: Grid) -> tuple[int, list[int]] | None:
    for number, row in enumerate(grid.cells.head(HEADER_ROWS).rows()):
        found = [_matching(row, words) or _matching(row, symbol) for words, symbol in _HEADERS]
        if all(found) and found[0] != found[1]:
            if any(len(each) > 1 for each in found):
                raise _fault(
                    grid,
                    number + 1,
                    _("there are several columns of displacement or of shear. Keep one curve."),
                )
            return number, [each[0] for each in found]
    return None


def _matching(row: tuple[str | None, ...], pattern: str) -> list[int]:
    return [i for i, cell in enumerate(row) if re.fullmatch(pattern, fold(cell or ""))]


def _unit(grid: Grid, top: int, column: int, units: dict[str, float]) -> tuple[float, bool]:
    header, below = ([*grid.cells[str(column)].slice(top, 2), None])[:2]
    if fold(below or "") in units:
        return units[fold(below or "")], True
    if len(words := fold(header or "").split()) > 1 and words[-1] in units:
        return units[words[-1]], False
    raise _fault(
        grid,
        top + 1,
        _(
            "“{name}” has no unit. Add one of these to it, or in the row below: {units}.",
            name=header,
            units=list(units),
        ),
    )


def _numbers(grid: Grid, body: pl.DataFrame, columns: list[int]) -> Array:
    """Read as one column, so that either may show which the decimal sign is."""
    cells, rows, numeric = (
        pl.concat(body[str(column)] for column in columns),
        pl.concat([body["row"]] * 2),
        grid.numeric,
    )
    is_number = (
        (lambda: pl.concat(numeric().to_series(column).gather(body["row"] - 1) for column in columns))
        if numeric
        else None
    )
    parsed = parse_cells(cells, _NUMBER, None, is_number)
    for flag in parsed.flags:
        for i in flag.at.fill_null(False).arg_true().head(1):
            said = Text(*(flag.message.render(lang, value=cells[i]) for lang in ("en", "es")))
            raise _fault(
                grid,
                rows[i],
                said
                if re.search(r"\d", cells[i] or "")
                else _("“{value}” is not a number. Correct it, or delete the row.", value=cells[i]),
            )
    for i in parsed.values.is_null().arg_true().head(1):
        raise _fault(grid, rows[i], _("a value is missing. Fill it in, or delete the row."))
    return np.asarray(parsed.values.to_numpy(), float).reshape(2, -1)


def _from_origin(grid: Grid, rows: list[int], roof: Array, shear: Array) -> tuple[Array, Array]:
    if not (roof.any() and shear.any()):
        raise InputError(_("{place} has no curve under its header. Fill it in.", place=grid.place.words))
    # The first step is gravity's, which may already have moved the roof.
    if abs(shear[0]) <= _ROUNDING * np.abs(shear).max():
        roof, shear, rows = roof[1:] - roof[0], shear[1:], rows[1:]
    roof, shear = (each * np.sign(each[np.abs(each).argmax()]) for each in (roof, shear))
    farthest = np.maximum.accumulate(roof)
    # Programs often end on a step that springs back as the shear falls. That is a drop.
    is_last_drop = np.append(
        np.zeros(len(roof) - 1, bool), len(roof) > 1 and roof[-1] > 0 and shear[-1] < shear[-2]
    )
    faults = [
        (
            (roof < farthest - _ROUNDING * roof.max()) & ~is_last_drop,
            _(
                "the curve runs backwards here. Keep one load case, in order, and delete any rows in which "
                "it unloads."
            ),
        ),
        (
            (farthest <= 0) | ((shear <= 0) & (np.arange(len(shear)) == 0)),
            _("the curve should rise from the origin. Check this row."),
        ),
        (
            (shear < 0) & (np.arange(len(shear)) < shear.argmax()),
            _("the shear changes its sign. Check this row."),
        ),
    ]
    for is_wrong, message in faults:
        if is_wrong.any():
            raise _fault(grid, rows[is_wrong.argmax()], message)
    return np.append(0, farthest), np.append(0, shear.clip(0))


def _fault(grid: Grid, row: int, what: Words) -> InputError:
    return InputError(_("{place}, row {row}: {fault}", place=grid.place.words, row=row, fault=what))
