"""CSV that a spreadsheet opens safely."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

_FORMULA = r"^\s*[=+\-@]|^[\t\r]"
_NUMBER = r"^[+-]?[0-9]*[.,]?[0-9]*$"


def write_csv(frame: pl.DataFrame, path: Path, decimals: int = 6) -> None:
    write_csv_parts([frame], path, has_accents(frame), decimals)


def write_csv_parts(parts: Iterable[pl.DataFrame], path: Path, accents: bool, decimals: int = 6) -> None:
    """Text that would run as a formula gets an apostrophe in front, as spreadsheets themselves write it.

    Excel reads accents only after a byte-order mark, which plain ASCII can do without.
    """
    with path.open("wb") as file:
        for position, frame in enumerate(parts):
            texts, names = frame.select(pl.selectors.string()), pl.Series(frame.columns)
            safe = frame.with_columns(*map(defused, texts), pl.col(pl.Float64).round(decimals))
            safe.rename(dict(zip(names, defused(names), strict=True))).write_csv(
                file, include_bom=accents and not position, include_header=not position
            )


def has_accents(frame: pl.DataFrame) -> bool:
    texts = [pl.Series(frame.columns), *frame.select(pl.selectors.string())]
    return any(column.str.contains(r"[^\x00-\x7f]").any() for column in texts)


def defused(texts: pl.Series) -> pl.Series:
    risky = texts.str.contains(_FORMULA)
    if not risky.any():
        return texts
    return (
        ("'" + texts)
        .zip_with((risky & ~texts.str.contains(_NUMBER)).fill_null(False), texts)
        .alias(texts.name)
    )
