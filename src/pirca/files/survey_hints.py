"""What a survey's unrecognised columns and repeated lot numbers probably mean."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from pirca.core.fields import EXTRA, Field, Table
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.core.spelling import key_words
from pirca.files.tables.cells import fits
from pirca.survey.vocabulary import GRADES, SHARED_ID, part_fields


def unread_columns(tables: Mapping[str, Table], fields: Sequence[Field]) -> list[Problem]:
    """A note that lists them, and a warning where one may hold something that took a default instead."""
    problems = []
    for name, table in tables.items():
        unread = {
            c.name.removeprefix(EXTRA): c
            for c in table.frame.head(200)
            if c.name.startswith(EXTRA)
            and c.count()
            and c.name.removeprefix(EXTRA) not in table.headers.values()
        }
        if not unread:
            continue
        problems.append(
            Problem("note", table.place, _("Columns that were not used: {names}.", names=list(unread)))
        )
        if name in part_fields():
            lacking = [
                f
                for key, f in part_fields()[name].items()
                if key in ("storey", "count") and key not in table.headers
            ]
        else:
            lacking = [f for f in fields if tuple(f.choices) == GRADES and f.name not in table.headers]
        for header, cells in unread.items():
            if fitting := [field.label for field in lacking if fits(cells, field)]:
                message = _(
                    "This column was not recognised. If it is one of these, rename it: {names}.",
                    names=fitting,
                )
                problems.append(Problem("warning", table.place, message, header))
    return problems


def with_lot_ids(buildings: Table) -> Table:
    """Lots are numbered within their block, so where numbers repeat, the id is block and lot: A-1."""
    frame, lot = buildings.frame, pl.col("id")
    is_lot = re.search(r"\b(lote?|predio)\b", key_words(buildings.headers["id"]))
    if not is_lot or "block" not in frame.columns or not frame["id"].drop_nulls().is_duplicated().any():
        return buildings
    joined = pl.when(lot != SHARED_ID).then(pl.format("{}-{}", "block", "id"))
    return replace(buildings, frame=frame.with_columns(id=pl.coalesce(joined, lot)))
