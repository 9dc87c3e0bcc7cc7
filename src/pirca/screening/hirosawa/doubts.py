"""Entries that put a building's Is or Iso in doubt."""

import polars as pl

from pirca.core.expressions import comparable
from pirca.core.messages import Message, _
from pirca.core.problems import Problem
from pirca.screening.hirosawa.capacity import BRITTLE, SHORT, both_ways
from pirca.screening.hirosawa.method import HirosawaMethod
from pirca.survey.model import Survey, column_or_null

_MARGIN = 1.001


def unproven_passes(
    survey: Survey, rows: pl.DataFrame, columns: pl.DataFrame, method: HirosawaMethod
) -> list[Problem]:
    """Buildings whose Is leaves out something that the survey saw, and so cannot pass."""
    if method.adds_directions:
        return []
    table = survey.buildings
    seen = table.frame.select(
        "id",
        shortened=pl.min_horizontal(
            column_or_null(table.frame, f"{kind}_column_ratio") for kind in ("short", "captive")
        ),
        slab=column_or_null(table.frame, "floor_weight"),
    )
    height = pl.coalesce("clear_height", "height") * pl.col("shortened")
    short = (
        columns.join(seen, "id")
        .filter(pl.col("shortened") < 1, comparable(height / pl.max_horizontal("size_x", "size_y")) <= SHORT)
        .join(rows.filter(pl.col("short_column") > 0), "id", "anti")
        .join(rows.filter(pl.sum_horizontal(BRITTLE[:3]) == 0), "id", "semi")
    )
    heavy = (
        rows.filter(storey=1)
        .join(seen.drop_nulls("slab"), "id")
        .filter(pl.col("slab") * pl.col("area") > _MARGIN * pl.col("own"))
    )
    found: list[tuple[pl.DataFrame, Message]] = [
        (
            short,
            _(
                "The survey shows short or captive columns, but the columns table lists none, so the "
                "building cannot be shown to pass. List them with their clear height."
            ),
        ),
        (
            heavy,
            _(
                "The slab alone is heavier than the weight taken for its storey, so the building cannot be "
                "shown to pass. Type the storeys' weight."
            ),
        ),
    ]
    return [
        problem
        for owners, message in found
        for problem in table.problem("warning", message, None, table.frame.join(owners, "id", "semi"))
    ]


def doubts(
    survey: Survey, working: pl.DataFrame, rows: pl.DataFrame, method: HirosawaMethod
) -> list[Problem]:
    found: list[tuple[pl.Expr, Message]] = [
        (
            pl.col("_iso").is_null(),
            _(
                "There is no Iso, and so no verdict. Give the seismic zone and the soil, or type Iso. Soil "
                "S4 also needs its soil factor."
            ),
        )
    ]
    if tallest := method.spec.most_storeys:
        message = _(
            "This method is meant for up to about {most:g} storeys. Use a fuller analysis.", most=tallest
        )
        found.append((pl.col("storeys") > tallest, message))
    if not method.adds_directions:
        found += [
            (
                both_ways(pl.col("given_load"), method) > _MARGIN * pl.col("carried"),
                _(
                    "The walls' axial stresses add up to more than the weight that they carry, which "
                    "overstates Is. Check them."
                ),
            ),
            (
                pl.col("carried") > _MARGIN * pl.col("_weight"),
                _("The storeys weigh more than the building, so their weights were used. Correct one."),
            ),
        ]
    return [
        problem
        for condition, message in found
        for problem in survey.buildings.problem(
            "warning", message, None, working.join(rows.filter(condition).select("id"), "id", "semi")
        )
    ]
