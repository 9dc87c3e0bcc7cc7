"""Reads a table of wall forces, or ETABS's pier tables, into one row per wall and storey."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from pirca.building.bars import read_bars, read_spaced
from pirca.building.remarks import Remarks
from pirca.core.errors import InputError, words_of
from pirca.core.fields import REJECTED, Table
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem
from pirca.files.etabs.piers import read_piers
from pirca.files.single_tables import likeliest_sheet
from pirca.files.tables import open_file, read_table, recognised_columns
from pirca.survey.model import InputFile
from pirca.survey.vocabulary import method_fields

_READERS: dict[str, Callable[[object], Any]] = {
    "column_bars": read_bars,
    "beam_bars": read_bars,
    "column_ties": read_spaced,
    "beam_ties": read_spaced,
    "joint_steel": read_spaced,
}


def read_wall_table(path: Path, cases: Mapping[str, str], remarks: Remarks) -> tuple[Table, InputFile]:
    """Forces come out in SI, with compression positive."""
    source, fields = open_file(path), list(method_fields("wall_forces").values())
    table = read_piers(source, cases, remarks)
    if table is None:
        if cases:
            raise InputError(_("--case is for ETABS's pier tables, and this file has none."))
        table = _checked(
            read_table(likeliest_sheet(source, lambda grid: recognised_columns(grid, fields)), fields)
        )
    if table.frame.is_empty():
        raise InputError(_("{place} has a header but no rows. Fill it in.", place=table.place.words))
    return table, InputFile(path, source.sha256)


def _checked(table: Table) -> Table:
    frame, loads = table.frame, [name for name in ("pg", "pm") if name in table.frame.columns]
    found = list(table.problems)
    if frame["pg"].count() and (frame["pg"].drop_nulls() < 0).all():
        frame = frame.with_columns(-pl.col(loads))
        found.append(Problem("note", table.place, _("Negative loads were read as compression.")))
    table = replace(table, frame=frame)
    errors = list(_errors(table))
    rows = [row for problem in errors for row in problem.rows[ROW]]
    frame = frame.with_columns(pl.col(REJECTED) | pl.col(ROW).is_in(rows), pl.col("ve", "me").abs())
    grounded = frame.filter(storey=frame["storey"].min())["id"].to_list()
    message = _("No wall of this name is in the lowest storey. It was taken to continue down under another.")
    found += table.problem(
        "warning", message, "id", frame.filter(~pl.col("id").is_in(grounded), ~pl.col(REJECTED))
    )
    return replace(table, frame=frame, problems=(*found, *errors))


def _errors(table: Table) -> Iterator[Problem]:
    frame, column = table.frame, pl.col
    wall = pl.struct("id", "storey", "direction")
    faults = [
        (
            "id",
            wall.is_duplicated() & column("id").is_not_null(),
            _("This wall is twice in its storey. Keep one row, or rename one."),
        ),
        (
            "pg",
            column("pg") < 0,
            _("It is negative while others are positive. Give compression one sign throughout."),
        ),
        (
            "pm",
            column("pm") < 0.999 * column("pg"),
            _("Pm has all the live load, so it cannot be below Pg. Check both."),
        ),
        (
            "longest_panel",
            column("longest_panel") > column("length") + 1e-6,
            _("A panel cannot be longer than its wall. Check both."),
        ),
    ]
    for name, is_wrong, message in faults:
        if name in frame.columns:
            yield from table.problem("error", message, name, frame.filter(is_wrong))
    for name, read in _READERS.items():
        for typed in frame[name].drop_nulls().unique(maintain_order=True) if name in frame.columns else ():
            try:
                read(typed)
            except InputError as error:
                yield from table.problem(
                    "error", _("{fault}", fault=words_of(error)), name, frame.filter(column(name) == typed)
                )
