"""From a grid of text to a typed table in which every row is accounted for."""

import re
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import EXTRA, REJECTED, Field, Table
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem
from pirca.core.progress import SILENT, Progress
from pirca.core.spelling import key_words
from pirca.files.tables.cells import Flag, Parsed, parse_cells, tidy_text, trimmed
from pirca.files.tables.grid import Grid, column_letter
from pirca.files.tables.headers import Column, Layout, find_layout

_TOTALS = r"(?:(?:sub ?|gran |grand )?total(?:es|s)?|promedios?|average)(?:[\s:=.(].*)?"
_SUMMARY = rf"(?i)^\s*(?:{_TOTALS}|(?:suma|sum|mean|media|resumen|m[aá]ximo|m[ií]nimo)\s*[:=.]?\s*)$"
_FOOTNOTE = r"(?i)^\s*(?:(?:fuente|source|notas?|notes?|leyenda)\s*[:.]|elabora(?:do|ci[oó]n)\b|```)"


def read_table(grid: Grid, fields: Sequence[Field], progress: Progress = SILENT) -> Table:
    layout = find_layout(grid, fields)
    table, before = _read_rows(grid, layout), grid.cells.height - 1
    frames, problems = [table.frame], list(table.problems)
    for load in progress.over(grid.rest, _("Reading the file")):
        more, row = load(), pl.col(ROW) + before
        part = _read_rows(more, replace(layout, first_row=1, problems=()))
        frames.append(part.frame.with_columns(row))
        problems += [replace(problem, rows=problem.rows.with_columns(row)) for problem in part.problems]
        before += more.cells.height - 1
    return replace(table, frame=pl.concat(frames, how="diagonal"), problems=tuple(problems))


def _read_rows(grid: Grid, layout: Layout) -> Table:
    body, skipped = _data_rows(grid, layout)
    rows = body[ROW]
    values: dict[str, pl.Series] = {ROW: rows}
    flags: list[tuple[Column | None, Flag]] = [(None, flag) for flag in _overflow(grid, layout, body)]
    for column in layout.columns:
        cells = body[str(column.index)]
        if column.field:
            parsed = _parse_column(grid, column, column.field, cells, rows)
            values[column.field.name] = parsed.values
            flags += [(column, flag) for flag in parsed.flags]
        if column.field and not column.field.copied:
            continue
        if column.header or (trimmed(cells).count() and column.index < _header_width(grid, layout)):
            values[_extra_name(column, values)] = tidy_text(cells)

    rejected = pl.repeat(False, len(rows), eager=True)
    problems = [*grid.problems, *layout.problems, *skipped]
    for at_column, flag in flags:
        if not flag.at.any():
            continue
        shown = {name: values[name] for name in (ROW, "id") if name in values}
        if at_column:
            shown["value"] = tidy_text(body[str(at_column.index)])
        header = at_column.shown if at_column else None
        problems.append(
            Problem(flag.severity, grid.place, flag.message, header, pl.DataFrame(shown).filter(flag.at))
        )
        if flag.severity == "error":
            rejected |= flag.at.fill_null(False)
    headers = {column.field.name: column.shown for column in layout.columns if column.field}
    return Table(grid.place, pl.DataFrame(values | {REJECTED: rejected}), headers, tuple(problems))


def _parse_column(grid: Grid, column: Column, field: Field, cells: pl.Series, rows: pl.Series) -> Parsed:
    numeric = grid.numeric
    is_number = (lambda: numeric().to_series(column.index).gather(rows - 1)) if numeric else None
    parsed = parse_cells(cells, field, column.unit, is_number)
    flags = list(parsed.flags)
    if field.column.endswith("_pct"):
        flags += _possible_fractions(cells, parsed.values, grid)
    if field.required:
        blank = parsed.values.is_null()
        for flag in flags:
            blank &= ~flag.at.fill_null(False)
        flags.append(Flag(blank, _("This cell is empty, and the row cannot be used without it. Fill it in.")))
    return Parsed(
        parsed.values, [replace(flag, severity="warning") for flag in flags] if field.lenient else flags
    )


def _possible_fractions(cells: pl.Series, values: pl.Series, grid: Grid) -> list[Flag]:
    if (values > 1).any() or not ((values > 0) & (values < 1)).any():
        return []
    doubtful = (values > 0) & ~cells.str.contains("%")
    if not grid.hides_percentages:
        return [
            Flag(
                doubtful,
                _("“{value}” was read as {value} %. If it is a fraction, multiply the column by 100."),
                "warning",
            )
        ]
    message = _(
        "“{value}” is ambiguous: in this format 25% is stored as 0.25, and no value of the column is above "
        "1. Type plain numbers (25), or save the file as xlsx."
    )
    return [Flag(doubtful, message)]


def _data_rows(grid: Grid, layout: Layout) -> tuple[pl.DataFrame, list[Problem]]:
    """The rows below the header, without those that are empty, totals, footnotes or the header again."""
    body = grid.cells.with_row_index(ROW, offset=1).slice(layout.first_row)
    named = [column for column in layout.columns if column.field]
    key = next((column for column in named if column.field and column.field.required), layout.columns[0])
    label = pl.col(str(key.index))
    again = rf"^\s*{re.escape(key.header)}\s*$".replace("\\ ", r"\s+")
    # Only rows with a blank or telling key can be anything but data; the rest need no closer look.
    doubtful = body.filter(label.str.contains(rf"^\s*$|{again}|{_SUMMARY}|{_FOOTNOTE}").fill_null(True))
    if doubtful.is_empty():
        return body, []
    doubtful = doubtful.with_columns(trimmed(doubtful[name]) for name in grid.cells.columns)
    _check_repeated_headers(grid, layout, doubtful.filter(label.str.contains(again)))
    first = pl.coalesce(grid.cells.columns)
    filled = pl.sum_horizontal(pl.col(grid.cells.columns).is_not_null())
    is_graded = pl.repeat(False, doubtful.height, eager=True)
    for column in named:
        if column.field and column.field.kind == "choice":
            is_graded |= parse_cells(doubtful[str(column.index)], column.field).values.is_not_null()
    is_summary = (label.str.contains(_SUMMARY) | first.str.contains(_SUMMARY)) & ~is_graded
    is_aside = is_summary | label.str.contains(again) | (first.str.contains(_FOOTNOTE) & (filled == 1))
    aside = doubtful.filter(is_aside).select(ROW, value=first)
    dropped = pl.concat([doubtful.filter(filled == 0)[ROW], aside[ROW]])
    message = _("This row (“{value}”) is a total, a footnote or a header, and was not read as data.")
    notes = [Problem("note", grid.place, message, None, aside)] if aside.height else []
    return body.filter(~pl.col(ROW).is_in(dropped.implode())), notes


def _check_repeated_headers(grid: Grid, layout: Layout, rows: pl.DataFrame) -> None:
    for number, *cells in rows.iter_rows():
        for column in layout.columns:
            words = key_words(cells[column.index] or "")
            if column.field and words and not f"{key_words(column.header)} ".startswith(f"{words} "):
                raise InputError(
                    _(
                        "{place}, row {row}: a second table begins, with “{other}” under “{header}”. "
                        "Put all the rows under one header.",
                        place=grid.place.words,
                        row=number,
                        other=cells[column.index],
                        header=column.header,
                    )
                )


def _header_width(grid: Grid, layout: Layout) -> int:
    return grid.widths[layout.header_row] if layout.header_row < len(grid.widths) else grid.cells.width


def _overflow(grid: Grid, layout: Layout, body: pl.DataFrame) -> list[Flag]:
    """Rows of delimited text with more cells than the header: what they hold may be in the wrong columns."""
    beyond = [trimmed(body[name]).is_not_null() for name in grid.cells.columns[_header_width(grid, layout) :]]
    message = _(
        "This row has more cells than the header, so its values may be in the wrong columns. "
        "Put quotes around a text or a decimal comma that holds the separator."
    )
    return (
        [Flag(pl.DataFrame(beyond).select(pl.any_horizontal(pl.all())).to_series(), message)]
        if beyond
        else []
    )


def _extra_name(column: Column, taken: dict[str, pl.Series]) -> str:
    letter = column_letter(column.index)
    name = EXTRA + ((column.shown if column.field else column.header) or f"({letter})")
    return f"{name} ({letter})" if name in taken else name
