"""CSV that a spreadsheet opens safely."""

from pathlib import Path

import polars as pl

_FORMULA = r"^\s*[=+\-@]|^[\t\r]"
_NUMBER = r"^[+-]?[0-9]*[.,]?[0-9]*$"


def write_csv(frame: pl.DataFrame, path: Path) -> None:
    """Text that would run as a formula gets an apostrophe in front, as spreadsheets themselves write it."""
    texts = [column for column in frame if column.dtype == pl.String]
    names = pl.Series(frame.columns)
    safe = frame.with_columns(*map(_defused, texts), pl.col(pl.Float64).round(6))
    # Excel reads accents only after a byte-order mark, which plain ASCII can do without.
    accents = any(column.str.contains(r"[^\x00-\x7f]").any() for column in [names, *texts])
    with path.open("wb") as file:
        safe.rename(dict(zip(names, _defused(names), strict=True))).write_csv(file, include_bom=accents)


def _defused(texts: pl.Series) -> pl.Series:
    risky = texts.str.contains(_FORMULA)
    if not risky.any():
        return texts
    return (
        ("'" + texts)
        .zip_with((risky & ~texts.str.contains(_NUMBER)).fill_null(False), texts)
        .alias(texts.name)
    )
