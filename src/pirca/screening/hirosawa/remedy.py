"""The wall that would make a storey pass."""

import polars as pl

from pirca.screening.hirosawa.capacity import COHESION, FRICTION, both_ways, resistance, shared_stress
from pirca.screening.hirosawa.method import HirosawaMethod

CONCRETE_THICKNESS = 0.15  # m
_STEP = 0.05  # m, to which lengths are rounded up
_PASSES = 40


def with_wall_to_add(rows: pl.DataFrame, method: HirosawaMethod) -> pl.DataFrame:
    """`wall_to_add` (m) in each direction of each storey, with its kind and thickness, at unchanged weight.

    A storey with bearing masonry gets confined walls like its own; any other gets plain concrete walls.
    """
    area, length, cohesion = (
        both_ways(pl.col(f"masonry_{name}"), method) for name in ("area", "length", "cohesion")
    )
    is_masonry = area > 0
    per_f = (
        pl.col("_iso") * pl.col("carried") / (pl.col("storey_factor") * pl.col("_sd_min") * pl.col("_t_min"))
    )
    rows = rows.with_columns(
        wall_to_add_kind=pl.when(is_masonry).then(pl.lit("confined")).otherwise(pl.lit("concrete")),
        wall_to_add_thickness=pl.when(is_masonry)
        .then((area / length - 1e-9).truncate(2) + 0.01)
        .otherwise(CONCRETE_THICKNESS),
        _new_vm=pl.min_horizontal(cohesion / area, "_vm"),
        _per_f=per_f,
        _fails=(pl.col("is_min") < pl.col("_iso")).fill_null(False),
    )
    weak = rows.with_row_index("_position").filter(both_ways(pl.col("_fails").cast(pl.UInt8), method) > 0)
    added = (
        pl.when(pl.col("wall_to_add_kind") == "confined")
        .then(_masonry_length(weak, method))
        .otherwise(_concrete_length(method))
    )
    lengths = pl.repeat(0.0, rows.height, eager=True).scatter(
        weak["_position"], weak.select(added).to_series()
    )
    return rows.with_columns(wall_to_add=pl.when(pl.col("_iso").is_not_null()).then(lengths))


def _rounded_up(area: pl.Expr) -> pl.Expr:
    return (
        (area / pl.col("wall_to_add_thickness") / _STEP).clip(lower_bound=0).round(9).ceil() * _STEP
    ).round(2)


def _concrete_length(method: HirosawaMethod) -> pl.Expr:
    strengths, modes = method.spec.strengths, method.spec.modes
    stress = min(strengths.wall_slender, strengths.wall_squat) * strengths.scale * pl.col("_concrete_factor")
    first = (pl.col("_per_f") / pl.col("f_brittle") - pl.col("first")) / modes["A"][1]
    later = (pl.col("_per_f") / pl.col("f_ductile") - resistance(method, "B")) / modes["B"][1]
    length = _rounded_up(pl.when(pl.col("mode") == "A").then(first).otherwise(later) / stress)
    # Anything shorter than this would be a column.
    return pl.when("_fails").then(length.clip(lower_bound=3 * CONCRETE_THICKNESS + _STEP)).otherwise(0.0)


def _masonry_length(rows: pl.DataFrame, method: HirosawaMethod) -> pl.Series:
    """New walls take weight off the old, in both directions, and so some of their friction: hence
    the passes.
    """
    alpha = method.spec.modes["A"][0]
    free, length = pl.col("unconfined_free") + pl.col("confined_free"), pl.col("length")
    before = shared_stress()
    after = shared_stress(both_ways(length * pl.col("wall_to_add_thickness"), method))
    deficit = (
        pl.col("_per_f") / pl.col("f_brittle") - pl.col("first") + alpha * FRICTION * free * (before - after)
    )
    stress = alpha * (COHESION * pl.col("_new_vm") + FRICTION * pl.coalesce("axial_stress", after))
    # A direction that passes on concrete alone stays as it is.
    needed = (
        pl.when(pl.col("_fails") | (pl.col("mode") == "A")).then(_rounded_up(deficit / stress)).otherwise(0.0)
    )
    rows = rows.with_columns(length=pl.lit(0.0))
    for _pass in range(_PASSES):
        previous, rows = (
            rows["length"],
            rows.with_columns(length=pl.max_horizontal(length, needed.fill_nan(0))),
        )
        if rows["length"].equals(previous):
            break
    return rows["length"]
