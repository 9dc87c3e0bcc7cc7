"""Buildings that a method cannot assess. Other methods may still assess them."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.survey.elements import LEVEL
from pirca.survey.model import Survey, column_or_null


def without(survey: Survey, problems: Sequence[Problem]) -> Survey:
    """The survey less the buildings that these problems name."""
    if not problems:
        return survey
    rejected = pl.concat(problem.rows.select("id") for problem in problems)
    kept = survey.buildings.frame.join(rejected, "id", "anti", maintain_order="left")
    return replace(survey, buildings=replace(survey.buildings, frame=kept))


def aimless_walls(survey: Survey, counted: pl.Expr | bool = True) -> list[Problem]:
    walls = survey.parts.get("walls")
    if walls is None:
        return []
    aimless = (
        column_or_null(walls.frame, "direction").is_null() & column_or_null(walls.frame, "angle").is_null()
    )
    rows = walls.frame.filter(aimless & counted).join(survey.buildings.frame, "id", "semi")
    return walls.problem(
        "error", _("This wall has no direction, so “{id}” was not assessed. Write X or Y."), "direction", rows
    )


def incomplete_storeys(
    survey: Survey, storeys: pl.DataFrame, listed: pl.Series, method: str
) -> list[Problem]:
    """Buildings with a storey that has no area, or that is not among the `listed` levels."""
    table = survey.buildings

    def owners(rows: pl.DataFrame) -> pl.DataFrame:
        return table.frame.join(rows.group_by("id").agg(pl.col("storey").min()), "id", maintain_order="left")

    empty = owners(storeys.filter(~pl.col(LEVEL).is_in(listed.unique().implode())))
    nothing = table.frame.filter(pl.col("storeys").is_null()).with_columns(storey=pl.lit(1, pl.Int32))
    unlisted = _(
        "“{method}” needs what carries every storey, and storey {storey} has nothing that it counts. Add "
        "its walls, or for Hirosawa its columns.",
        method=method,
    )
    unmeasured = _("“{method}” needs the floor area. Add it here, or in the storeys table.", method=method)
    return [
        *table.problem("error", unlisted, None, pl.concat([empty, nothing]), storey=pl.col("storey")),
        *table.problem("error", unmeasured, "area", owners(storeys.filter(pl.col("area").is_null()))),
    ]
