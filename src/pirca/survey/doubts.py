"""Entries that are possible alone, but unlikely beside the building's others. They are used as typed."""

import polars as pl

from pirca.core.fields import Table
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.survey.model import column_or_null

_THICKEST = 0.6  # m, but for earth
_MARGIN = 1.05


def doubts(buildings: Table, walls: Table | None) -> list[Problem]:
    frame = buildings.frame
    has_no_slab = column_or_null(frame, "floor_type", pl.String).cast(pl.String).is_in(["timber", "none"])
    found = buildings.problem(
        "warning",
        _("The floor is marked as rigid, but it is not a slab. It was used as typed: correct one."),
        "floor_rigid",
        frame.filter(has_no_slab & column_or_null(frame, "floor_rigid", pl.Boolean)),
    )
    if walls is None:
        return found
    sides = (column_or_null(frame, name) ** 2 for name in ("plan_length", "plan_width"))
    owners = frame.select(
        "id",
        _diagonal=pl.sum_horizontal(*sides, ignore_nulls=False).sqrt(),
        _is_earth=column_or_null(frame, "system", pl.String).cast(pl.String).eq_missing("adobe"),
    )
    rows, length, thickness = walls.frame.join(owners, "id"), pl.col("length"), pl.col("thickness")
    long = _("A wall of {value} m does not fit in this building's plan. It was used as typed: check it.")
    thick = _("A wall {value} m thick is unusual. It was used as typed: check it, as 13 cm is 0.13.")
    # The only row of a storey and direction may be their total.
    is_one_of_several = pl.struct("id", "storey", column_or_null(rows, "direction")).is_duplicated()
    too_long = rows.filter(is_one_of_several, length > _MARGIN * pl.col("_diagonal"))
    return [
        *found,
        *walls.problem("warning", long, "length", too_long, value=length),
        *walls.problem(
            "warning",
            thick,
            "thickness",
            rows.filter(thickness > _THICKEST, ~pl.col("_is_earth")),
            value=thickness,
        ),
    ]
