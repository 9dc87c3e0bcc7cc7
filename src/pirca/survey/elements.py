"""Every wall and column on its storey, for the methods that check each storey and direction."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from pirca.core.fields import Table
from pirca.core.problems import ROW
from pirca.survey.measurements import measure, storey_rows
from pirca.survey.model import Survey, column_or_null
from pirca.survey.vocabulary import part_fields

LEVEL = "_level"  # a storey's position among all the storeys of the survey
DIRECTIONS = pl.Enum(["x", "y", "both"])
KIND_ASSUMED, AREA_ASSUMED, STOREYS_ASSUMED = "_kind_assumed", "_area_assumed", "_storeys_assumed"


def with_counted_storeys(survey: Survey) -> Survey:
    """Where the number of storeys is blank, it is the highest that has a wall or a column."""
    frame, typed = survey.buildings.frame, column_or_null(survey.buildings.frame, "storeys", pl.Int32)
    frame = frame.with_columns(typed.is_null().alias(STOREYS_ASSUMED), storeys=typed)
    if frame[STOREYS_ASSUMED].any():
        listed = pl.concat(part_rows(survey, name).select("id", "storey") for name in ("walls", "columns"))
        frame = frame.join(
            listed.group_by("id").agg(_top=pl.col("storey").max()), "id", "left", maintain_order="left"
        )
        frame = frame.with_columns(storeys=pl.coalesce("storeys", "_top")).drop("_top")
    return replace(survey, buildings=replace(survey.buildings, frame=frame))


def part_rows(survey: Survey, name: str) -> pl.DataFrame:
    """A table with all its fields, blank or without rows where the survey lacks them."""
    part: Table | None = survey.parts.get(name)
    frame = part.frame if part else pl.DataFrame(schema={ROW: pl.UInt32})
    return frame.select(
        ROW, **{key: column_or_null(frame, key, field.dtype) for key, field in part_fields()[name].items()}
    )


def building_facts(survey: Survey) -> pl.DataFrame:
    """The buildings with what their storeys say. Walls and columns are left to be taken one by one."""
    return measure(
        replace(survey, parts={name: part for name, part in survey.parts.items() if name == "storeys"})
    )


def levels(buildings: pl.DataFrame, survey: Survey, carried: Sequence[str]) -> pl.DataFrame:
    """A row per storey, lowest first, with the `carried` columns of its building as `_name`.

    A storey of unknown area is as large as the ground storey.
    """
    rows = storey_rows(buildings, survey)
    owner = buildings.select(
        "id", "storeys", **{f"_{name}": column_or_null(buildings, name) for name in ("area", *carried)}
    )
    return (
        rows.join(owner, "id", maintain_order="left")
        .with_columns(pl.col("area").is_null().alias(AREA_ASSUMED), area=pl.coalesce("area", "_area"))
        .with_row_index(LEVEL)
    )


def default_wall_kind(buildings: pl.DataFrame) -> pl.Expr:
    """What a building's walls are, where their kind is blank."""
    system = column_or_null(buildings, "system", pl.String).cast(pl.String)
    ties = [
        column_or_null(buildings, name, pl.String).cast(pl.String) for name in ("ring_beams", "tie_columns")
    ]
    confined = column_or_null(buildings, "walls_confined", pl.Boolean)
    lacks = ~confined | (ties[0] != "all") | (ties[1] != "all") | (system == "unconfined_masonry")
    has = (
        confined
        | ((ties[0] == "all") & (ties[1] == "all"))
        | system.is_in(["confined_masonry", "reinforced_masonry"])
    )
    kind = (
        pl.when(system.str.starts_with("concrete"))
        .then(pl.lit("infill"))
        .when(lacks)
        .then(pl.lit("unconfined"))
    )
    return (
        kind.when(has)
        .then(pl.lit("confined"))
        .otherwise(pl.lit("unconfined"))
        .cast(part_fields()["walls"]["kind"].dtype)
    )


def has_no_ties(buildings: pl.DataFrame, survey: Survey) -> pl.Expr:
    """Where no wall counts as confined: a house without ties, or an unconfined one whose walls all
    deny it.
    """
    walls = part_rows(survey, "walls")
    agreeing = walls.filter(pl.col("kind").fill_null("unconfined") == "unconfined")["id"].unique()
    is_unconfined = column_or_null(buildings, "system", pl.String).eq_missing(
        "unconfined_masonry"
    ) | column_or_null(buildings, "walls_confined", pl.Boolean).eq_missing(False)
    ties = (
        column_or_null(buildings, name, pl.String).eq_missing("none")
        for name in ("ring_beams", "tie_columns")
    )
    return pl.any_horizontal(*ties, is_unconfined & ~pl.col("id").is_in(agreeing.implode()))


def walls_on(storeys: pl.DataFrame, survey: Survey, carried: Sequence[str]) -> pl.DataFrame:
    """The walls of these storeys, each with its LEVEL, a settled `kind`, `section` and the `carried` columns.

    `storeys` needs `_wall_kind` and `_no_ties`, from `default_wall_kind` and `has_no_ties`.
    """
    walls = part_rows(survey, "walls").join(
        storeys.select("id", "storey", LEVEL, "_wall_kind", "_no_ties", *carried), ["id", "storey"]
    )
    kind, demoted = pl.col("kind"), pl.col("kind").eq_missing("confined") & pl.col("_no_ties")
    return walls.with_columns(
        (kind.is_null() | demoted).alias(KIND_ASSUMED),
        kind=pl.when(demoted)
        .then(pl.lit("unconfined", walls.schema["kind"]))
        .otherwise(pl.coalesce(kind, "_wall_kind")),
        section=pl.col("length") * pl.col("thickness") * pl.col("count").fill_null(1),
    )


def by_direction(walls: pl.DataFrame) -> pl.DataFrame:
    """A skew wall becomes two rows, its section shared by the square of the cosine."""
    straight = walls.with_columns(pl.col("direction").cast(DIRECTIONS))
    if not walls["angle"].count():
        return straight
    along_x, is_skew = pl.col("angle").radians().cos() ** 2, pl.col("angle").is_not_null()
    parts = (
        straight.filter(is_skew, share > 1e-9).with_columns(
            direction=pl.lit(name, DIRECTIONS), section=pl.col("section") * share
        )
        for name, share in (("x", along_x), ("y", 1 - along_x))
    )
    return pl.concat([straight.filter(~is_skew), *parts])


def each_direction(storeys: pl.DataFrame, directions: Sequence[str] = ("x", "y")) -> pl.DataFrame:
    """Each storey once per direction, in adjacent rows."""
    both = pl.DataFrame({"direction": directions}, {"direction": DIRECTIONS})
    return storeys.join(both, how="cross", maintain_order="left_right")
