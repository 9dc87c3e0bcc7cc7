"""The strength of each class of element, and the basic index E0, for every storey and direction."""

import polars as pl

from pirca.core.expressions import comparable
from pirca.core.units import UNITS
from pirca.screening.hirosawa.method import HirosawaMethod, Strengths
from pirca.survey.elements import DIRECTIONS, KIND_ASSUMED, LEVEL, by_direction, each_direction
from pirca.survey.model import column_or_null

BRITTLE = ("infill", "short_column", "unconfined", "confined")
CLASSES = (*BRITTLE, "wall", "column")
# Raymondi's cracking strength of a masonry wall is 0.6 (0.45 tau0 + 0.25 sigma0), and of an infill 0.6
# (0.85 tau0).
COHESION, FRICTION, INFILL = 0.6 * 0.45, 0.6 * 0.25, 0.6 * 0.85
SHORT, _SQUAT, _HEAVY_STEEL = 2, 2, 1.2  # h0 / D; height / length; per cent
_STUDY_STRESS = 2 * UNITS["kgf/cm2"].in_si  # for each storey carried


def with_weights(storeys: pl.DataFrame, method: HirosawaMethod) -> pl.DataFrame:
    """`carried`, the weight on each storey, and `pressure`, the same per unit of floor."""
    area, above = pl.col("area"), pl.col("storeys") - pl.col("storey") + 1
    storeys = storeys.with_columns(own=area * pl.coalesce("weight", "_weight_per_area"))
    if storeys["_weight"].count():
        # The building's weight is shared among its storeys, but lowers no weight typed for one.
        scale = (pl.col("_weight") / pl.col("own").sum().over("id")).fill_null(1)
        is_overruled = pl.col("weight").is_not_null() & (scale < 1)
        storeys = storeys.with_columns(pl.col("own") * pl.when(is_overruled).then(1).otherwise(scale))
    own = pl.col("own")
    if method.adds_directions:
        stress = pl.coalesce(column_or_null(storeys, "axial_stress"), _STUDY_STRESS * above)
        return storeys.with_columns(carried=own * above, pressure=own / area * above, axial_stress=stress)
    return storeys.with_columns(
        carried=own.cum_sum(reverse=True).over("id"),
        pressure=(own / area).cum_sum(reverse=True).over("id"),
        axial_stress=column_or_null(storeys, "axial_stress"),
    )


def basic_index(
    storeys: pl.DataFrame, walls: pl.DataFrame, columns: pl.DataFrame, method: HirosawaMethod
) -> pl.DataFrame:
    """A row per storey and direction with the strength of each of CLASSES (N), `mode`, `f` and `e0`."""
    if method.adds_directions:
        walls = walls.with_columns(
            direction=pl.lit("both", DIRECTIONS), kind=pl.lit("confined", walls.schema["kind"])
        )
        rows, columns = each_direction(storeys, ["both"]), columns.clear()
    else:
        rows, walls = each_direction(storeys), by_direction(walls)
    key = [LEVEL, "direction"]
    sums = [_wall_sums(walls, method), _column_sums(columns, method.spec.strengths)]
    for found in sums:
        rows = rows.join(found, key, "left", maintain_order="left")
    rows = rows.with_columns(
        pl.col(name).fill_null(strategy="zero") for found in sums for name in found.columns if name not in key
    )
    rows = rows.with_columns(bearing_area=both_ways(pl.col("wall_area"), method) + pl.col("column_area"))
    given_area = pl.col("masonry_area") - pl.col("unconfined_free") - pl.col("confined_free")
    rows = rows.with_columns(
        sharing_area=pl.col("bearing_area") - both_ways(given_area, method),
        load_left=(pl.col("carried") - both_ways(pl.col("given_load"), method)).clip(lower_bound=0),
    )
    shared = shared_stress()
    friction = {
        kind: pl.when(pl.col(f"{kind}_free") > 0)
        .then(FRICTION * shared * pl.col(f"{kind}_free"))
        .otherwise(0)
        for kind in ("unconfined", "confined")
    }
    return _with_mode(rows.with_columns(pl.col(kind) + more for kind, more in friction.items()), method)


def shared_stress(added_area: pl.Expr | float = 0.0) -> pl.Expr:
    """For walls with no axial stress of their own: an even share of the weight, if the others leave it."""
    even = pl.col("carried") / (pl.col("bearing_area") + added_area)
    left = pl.col("load_left") / (pl.col("sharing_area") + added_area).clip(lower_bound=1e-9)
    return pl.min_horizontal(even, left)


def both_ways(value: pl.Expr, method: HirosawaMethod) -> pl.Expr:
    """The sum over a storey's directions, whose rows are adjacent."""
    if method.adds_directions:
        return value
    return value + pl.when(pl.col("direction") == "x").then(value.shift(-1)).otherwise(value.shift(1))


def resistance(method: HirosawaMethod, mode: str) -> pl.Expr:
    brittle, wall, column = method.spec.modes[mode]
    return brittle * pl.sum_horizontal(BRITTLE) + wall * pl.col("wall") + column * pl.col("column")


def _wall_sums(walls: pl.DataFrame, method: HirosawaMethod) -> pl.DataFrame:
    kind, section = pl.col("kind"), pl.col("section")
    vm = pl.coalesce("vm", "_vm")
    stress = pl.coalesce(
        "axial_stress", pl.col("pressure") * pl.col("tributary_width") / pl.col("thickness"), "_axial_stress"
    )
    masonry = section * (COHESION * vm + FRICTION * stress.fill_null(0))
    is_masonry = ((kind == "confined") | (kind == "unconfined")) & method.spec.counts_masonry

    def of(name: str, value: pl.Expr) -> pl.Expr:
        return pl.when((kind == name) & (method.spec.counts_masonry or name == "concrete")).then(value)

    found = walls.lazy().select(
        LEVEL,
        "direction",
        pl.col(KIND_ASSUMED).cast(pl.UInt32),
        infill=of("infill", INFILL * vm * section),
        **{name: of(name, masonry) for name in ("unconfined", "confined")},
        **{f"{name}_free": of(name, section * stress.is_null()) for name in ("unconfined", "confined")},
        wall=of(
            "concrete",
            section
            * _wall_stress(method.spec.strengths)
            * method.spec.strengths.scale
            * pl.col("_concrete_factor"),
        ),
        wall_area=section * (kind != "infill"),
        masonry_area=section * is_masonry,
        masonry_length=section * is_masonry / pl.col("thickness"),
        masonry_cohesion=section * is_masonry * vm,
        given_load=section * is_masonry * stress,
    )
    return found.group_by(LEVEL, "direction").sum().collect()


def _wall_stress(strengths: Strengths) -> pl.Expr:
    is_slender = comparable(pl.col("height") / pl.col("length")) > _SQUAT
    ends = pl.col("end_columns")
    return (
        pl.when((ends == 2) & is_slender & (pl.col("horizontal_steel") >= _HEAVY_STEEL))
        .then(strengths.wall_heavily_reinforced)
        .when(ends == 2)
        .then(strengths.wall_two_end_columns)
        .when((ends == 1) & (strengths.wall_one_end_column is not None))
        .then(strengths.wall_one_end_column)
        .when(is_slender)
        .then(strengths.wall_slender)
        .otherwise(strengths.wall_squat)
    )


def _column_sums(columns: pl.DataFrame, strengths: Strengths) -> pl.DataFrame:
    area = pl.col("size_x") * pl.col("size_y") * pl.col("count").fill_null(1)
    depth = pl.when(pl.col("direction") == "x").then("size_x").otherwise("size_y")
    ratio = comparable(pl.coalesce("clear_height", "height") / depth)
    is_slender = (
        ratio >= strengths.slender_from
        if strengths.slender_includes_limit
        else ratio > strengths.slender_from
    )
    force = area * strengths.scale * pl.col("_concrete_factor")
    found = each_direction(columns).select(
        LEVEL,
        "direction",
        short_column=force * strengths.short_column * (ratio <= SHORT),
        column=force
        * pl.when(is_slender).then(strengths.slender_column).otherwise(strengths.column)
        * (ratio > SHORT),
        column_area=area,
    )
    return found.group_by(LEVEL, "direction").sum()


def _with_mode(rows: pl.DataFrame, method: HirosawaMethod) -> pl.DataFrame:
    """The most brittle group present fails first. If the floors stand without it, a later mode may count."""
    is_fragile = (pl.sum_horizontal(BRITTLE[:3]) > 0) | method.adds_directions
    f_brittle = pl.when(is_fragile).then(method.spec.brittle_ductility).otherwise(1.0)
    rows = rows.with_columns(
        f_brittle=pl.coalesce("_f", f_brittle),
        f_ductile=pl.col("_f").fill_null(1.0),
        first=resistance(method, "A"),
        later=pl.when(pl.col("wall") > 0).then(resistance(method, "B")).otherwise(resistance(method, "C")),
    )
    may_pass_on = pl.col("_brittle_non_bearing").cast(pl.Boolean).fill_null(False) & (
        both_ways(pl.col("masonry_area"), method) == 0
    )
    is_later_stronger = pl.col("later") * pl.col("f_ductile") > pl.col("first") * pl.col("f_brittle")
    is_first = (pl.sum_horizontal(BRITTLE) > 0) & ~(may_pass_on & is_later_stronger)
    mode = (
        pl.when(is_first)
        .then(pl.lit("A"))
        .when(pl.col("wall") > 0)
        .then(pl.lit("B"))
        .when(pl.col("column") > 0)
        .then(pl.lit("C"))
    )
    return rows.with_columns(
        mode=mode.cast(pl.Enum(["A", "B", "C"])),
        f=pl.when(is_first).then("f_brittle").otherwise("f_ductile"),
        resistance=pl.when(is_first).then("first").otherwise("later"),
        storey_factor=(pl.col("storeys") + 1) / (pl.col("storeys") + pl.col("storey")),
    ).with_columns(e0=pl.col("storey_factor") * pl.col("resistance") / pl.col("carried") * pl.col("f"))
