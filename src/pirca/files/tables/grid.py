"""A sheet as cells of text, before anything is known about its meaning, and the limits on its size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place, Problem

MAX_BYTES = 2 * 1024**3
MAX_WORKBOOK_BYTES = 200 * 1024**2
MAX_WORKBOOK_CELLS = 50_000_000
MAX_ROWS = 20_000_000
MAX_COLUMNS = 2_000
HEADER_ROWS = 50  # how far down the header may be


@dataclass(frozen=True)
class Grid:
    """Row i of `cells` is row i + 1 of the spreadsheet, and its columns start at A."""

    place: Place
    cells: pl.DataFrame
    # True where the file holds a number rather than text. Worked out only when it matters.
    numeric: Callable[[], pl.DataFrame] | None = None
    # For delimited text: how many cells each of the first rows has.
    widths: Sequence[int] = ()
    # Whether a number may have been displayed as a percentage without our being able to tell.
    hides_percentages: bool = False
    problems: tuple[Problem, ...] = ()
    # A long Parquet file comes in slices, each under the same one-row header: as text it would not fit in
    # memory.
    rest: Sequence[Callable[[], "Grid"]] = ()
    # Where the headers in `cells` were rewritten, as a form's are: what the user's file has in their place.
    typed_headers: Sequence[str] = ()


@dataclass(frozen=True)
class Source:
    """An opened file. Sheets are loaded on demand, by name; a file with one table has the name None."""

    path: Path
    sha256: str
    sheets: dict[str | None, Callable[[], Grid]]
    hidden: frozenset[str] = frozenset()


def check_size(place: Place, rows: int, columns: int, max_cells: int | None = None) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise InputError(
            _(
                "{place}: the table is too large. Pirca reads up to {rows} rows and {columns} columns. "
                "Split it, or delete stray cells far from the data.",
                place=place.words,
                rows=MAX_ROWS,
                columns=MAX_COLUMNS,
            )
        )
    if max_cells and rows * columns > max_cells:
        raise InputError(
            _(
                "{place}: the sheet spans more than {cells} cells. Delete stray cells far from the data, "
                "or save it as CSV.",
                place=place.words,
                cells=max_cells,
            )
        )


def column_letter(index: int) -> str:
    """The spreadsheet's name for a column counted from 0."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
