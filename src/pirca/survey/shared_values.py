"""Values set once for a whole area, overridden by block, and overridden again by each building."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from pirca.core.fields import EXTRA, REJECTED, Table
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem
from pirca.survey.model import INHERITANCE, INHERITED, column_or_null

_KEY = "_block_key"
_NOT_SHARED = {ROW, REJECTED, _KEY, "id", "block", "row_block", "photos"}


def inherit(buildings: Table, sources: Sequence[Table]) -> tuple[Table, list[Problem]]:
    """Fill the buildings' blanks. Of a block with an unusable shared row, nothing is filled."""
    sources = [_keyed(source) for source in sources if source.frame.height]
    if not sources:
        return buildings, []
    frame = _keyed(buildings).frame
    shared = pl.concat([source.frame for source in sources], how="diagonal")
    names = [name for name in shared.columns if name not in _NOT_SHARED and not name.startswith(EXTRA)]
    is_split = pl.any_horizontal(False, *(pl.col(name).drop_nulls().n_unique() > 1 for name in names))
    levels = shared.group_by(_KEY).agg(
        pl.col(REJECTED).any() | is_split,
        *(pl.col(name).drop_nulls().first() for name in names),
        split=is_split,
    )
    problems = [problem for source in sources for problem in _doubts(source, levels, frame)]

    area = levels.filter(pl.col(_KEY).is_null() & ~pl.col(REJECTED))
    block = frame.select(_KEY).join(levels, _KEY, "left", maintain_order="left")
    usable = (
        ~block[REJECTED].fill_null(False)
        & frame.select(column_or_null(frame, "row_block").is_null()).to_series()
    )
    for name in names:
        own = column_or_null(frame, name, shared.schema[name])
        of_block = pl.when(usable).then(block[name])
        of_area = pl.when(usable).then(pl.lit(area[name]).first())
        level = (
            pl.when(of_block.is_not_null())
            .then(pl.lit("block"))
            .when(of_area.is_not_null())
            .then(pl.lit("area"))
        )
        frame = frame.with_columns(
            pl.coalesce(own, of_block, of_area).alias(name),
            pl.when(own.is_null()).then(level).cast(INHERITANCE).alias(INHERITED + name),
        )
    headers = {name: header for table in (*sources, buildings) for name, header in table.headers.items()}
    return replace(buildings, frame=frame.drop(_KEY), headers=headers), problems


def _keyed(table: Table) -> Table:
    key = column_or_null(table.frame, "block", pl.String).str.to_lowercase()
    return replace(table, frame=table.frame.with_columns(pl.when(key != "*").then(key).alias(_KEY)))


def _doubts(source: Table, levels: pl.DataFrame, buildings: pl.DataFrame) -> list[Problem]:
    rows = source.frame
    return [
        *source.problem(
            "error",
            _(
                "Another shared row gives different values for the same buildings, so neither was used. "
                "Keep one."
            ),
            None,
            rows.join(levels.filter("split"), _KEY, "semi", nulls_equal=True),
        ),
        *source.problem(
            "warning",
            _("No building is in block “{value}”, so this shared row was not used. Check how it is written."),
            "block",
            rows.drop_nulls(_KEY).join(buildings, _KEY, "anti"),
            value=column_or_null(rows, "block", pl.String),
        ),
    ]
