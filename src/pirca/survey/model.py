"""The validated survey."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from pirca.core.fields import EXTRA, Table
from pirca.core.messages import Words
from pirca.core.problems import Problem
from pirca.survey.vocabulary import DESCRIPTIVE, building_fields

# Beside a field that took values from shared rows: "area" or "block" where it did, else null.
INHERITED = "inherited:"
INHERITANCE = pl.Enum(["area", "block"])
# Beside a field: true where the value typed gave way to one that other entries give.
OVERRULED = "overruled:"
SYSTEM_INFERRED = "_system_inferred"


@dataclass(frozen=True)
class InputFile:
    path: Path
    sha256: str


@dataclass(frozen=True)
class Photo:
    """Ready for a page, or else with the `fault` that kept it off."""

    name: str
    jpeg: bytes = b""
    aspect: float = 1.0  # width / height
    fault: Words | None = None


@dataclass(frozen=True)
class Survey:
    """Only accepted rows are held. `rows_read` counts the rejected ones too, and `problems` names them."""

    buildings: Table  # what gets assessed: a house that stands alone, or a whole row block
    members: pl.DataFrame  # rows of the buildings table that are houses of a row block
    parts: Mapping[str, Table]  # those of "storeys", "walls" and "columns" that there are
    rows_read: int
    problems: tuple[Problem, ...]
    files: tuple[InputFile, ...]
    album: Callable[[str], Sequence[Photo]] | None = None  # the photographs that a cell of `photos` names


def differs(typed: pl.Expr, used: pl.Expr) -> pl.Expr:
    """By more than the rounding of a typed figure."""
    return ((typed - used).abs() > 0.02 * used.abs()).fill_null(False)


def column_or_null(
    frame: pl.DataFrame, name: str, dtype: pl.DataType | type[pl.DataType] = pl.Float64
) -> pl.Expr:
    """A column that the user may have left out."""
    # Full length, since polars 2.2 fails to filter a large frame by a test on a null literal.
    return pl.col(name) if name in frame.columns else pl.repeat(None, pl.len(), dtype=dtype)


def look_up(key: pl.Expr, table: Mapping[str, float]) -> pl.Expr:
    """Null where the key is blank or not in the table."""
    return key.cast(pl.String).replace_strict(table, default=None, return_dtype=pl.Float64)


def exactly(name: str) -> pl.Expr:
    """A user's header may look like a pattern (^...$) or a wildcard."""
    return pl.selectors.matches(f"^{pl.escape_regex(name)}$").as_expr()


def described(rows: pl.DataFrame, known: Iterable[str], taken: Iterable[str]) -> dict[str, pl.Series]:
    """The descriptive and unknown columns among `known`, named for a table of results that has `taken`."""
    known = list(known)
    columns = {building_fields()[name].column: rows[name] for name in DESCRIPTIVE if name in known}
    taken = {*taken, *columns}
    for name in (name for name in known if name.startswith(EXTRA)):
        shown = name.removeprefix(EXTRA)
        while shown in taken:
            shown = f"survey_{shown}"
        taken.add(shown)
        columns[shown] = rows[name]
    return columns
