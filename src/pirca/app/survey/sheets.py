"""A survey's tables as the app keeps them: a CSV each, with every cell in its own row and column."""

import csv
import io
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import polars as pl

from pirca.files.csv_output import defused
from pirca.files.tables import Grid, open_file
from pirca.files.tables.numbers import TWO_READINGS

TABLES = "tables"


def table_files(folder: Path) -> list[Path]:
    found = (path for path in (folder / TABLES).glob("[!.~]*") if path.suffix.lower() == ".csv")
    return sorted(found, key=lambda path: (path.stem != "buildings", path.name))


def grid_of(file: Path) -> Grid:
    return next(iter(open_file(file).sheets.values()))()


def as_csv(grid: Grid) -> bytes:
    """It reads as the grid does."""
    cells = pl.concat([grid.cells, *(load().cells.slice(1) for load in grid.rest)])
    if grid.numeric and any(column.str.contains(TWO_READINGS).any() for column in cells):
        # A spreadsheet's number 1.250 must not become a text that could mean 1250.
        cells = cells.with_columns(
            pl.when(_spread(is_number, cells.height), column.str.contains(TWO_READINGS))
            .then(column + "0")
            .otherwise(column)
            .alias(column.name)
            for column, is_number in zip(cells, grid.numeric(), strict=True)
        )
    cells = cells.with_columns(defused(column.str.replace_all(r"[\r\n]+", " ")) for column in cells)
    text = io.StringIO()
    rows = cells.iter_rows()
    if any(width < cells.width for width in grid.widths):
        # A row that is longer than its header must stay so, or its shifted values would pass.
        usual = max(set(grid.widths), key=grid.widths.count)
        widths = (grid.widths[i] if i < len(grid.widths) else usual for i in range(cells.height))
        rows = (
            row[: max([width, *(i + 1 for i, cell in enumerate(row) if cell)])]
            for row, width in zip(rows, widths, strict=True)
        )
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def edited(file: Path, cells: Mapping[tuple[int, int], str]) -> bytes:
    """With these texts, by row and column from 0."""
    grid = grid_of(file)
    for (row, column), text in cells.items():
        grid = replace(
            grid,
            cells=grid.cells.with_columns(grid.cells.to_series(column).clone().scatter(row, text or None)),
        )
    return as_csv(grid)


def _spread(is_number: pl.Series, height: int) -> pl.Series:
    """Over the later slices of a long Parquet file, whose columns have one type each."""
    return is_number.extend_constant(is_number[-1], height - len(is_number))
