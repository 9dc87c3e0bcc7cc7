"""Existing and required wall area (PAM), as a percentage of the floor, for every storey and direction."""

import math

import polars as pl

from pirca.core.expressions import comparable
from pirca.core.units import UNITS
from pirca.screening.ais410.method import AisFile
from pirca.survey.elements import KIND_ASSUMED, LEVEL, by_direction, each_direction
from pirca.survey.measurements import WEIGHT_FILLED
from pirca.survey.model import look_up

ENDS = ("min", "max")
_PLASTER = 0.01  # m on each face
_NARROW = 0.7  # m of tributary width
_THINNEST, _THINNEST_UPSTAIRS = 0.110, 0.095
_SOILS = "ABCDE"


def wall_areas(storeys: pl.DataFrame, walls: pl.DataFrame, spec: AisFile) -> pl.DataFrame:
    """What a blank leaves open is carried as `_min` and `_max`, and decides only where both agree."""
    key, counts = [LEVEL, "direction"], pl.col("counts")
    sums = (
        by_direction(walls)
        .group_by(key)
        .agg(
            pl.col(KIND_ASSUMED).any(),
            effective=(pl.col("section") * pl.col("cn") * counts).sum(),
            confined=(pl.col("kind") != "unconfined").all() & (pl.col("kind") == "confined").any(),
        )
    )
    materials = walls.group_by(LEVEL).agg(
        pl.col("cb", *(f"cw_{end}" for end in ENDS)).max(),
        pl.col("halved").all(),
        pl.col("lacks_block", "lacks_cw", "plaster_ignored").any(),
    )
    rows = (
        each_direction(storeys)
        .join(sums, key, "left", maintain_order="left")
        .join(materials, LEVEL, "left", maintain_order="left")
    )
    rows = rows.with_columns(pl.col("confined", KIND_ASSUMED).fill_null(False)).with_columns(
        r=pl.col("confined").cast(pl.Int32) + 1,
        existing=pl.when(~pl.col("lacks_block")).then(
            100 * pl.col("effective").fill_null(0) / pl.col("area")
        ),
    )
    for end in ENDS:
        rows = _with_required(rows, spec, end)
    rows = rows.with_columns(
        pl.col("required_max").clip(lower_bound=pl.col("required_min")),
        pl.col(WEIGHT_FILLED) & _weights("min")[0].is_not_null(),
    )
    existing = comparable(pl.col("existing"))
    verdict = (
        pl.when(existing < pl.col("required_min"))
        .then(pl.lit("fail"))
        .when(existing >= pl.col("required_max"))
        .then(pl.lit("pass"))
    )
    return rows.with_columns(verdict=verdict.otherwise(pl.lit("not_checked")))


def wall_checks(walls: pl.DataFrame, rows: pl.DataFrame, spec: AisFile) -> pl.DataFrame:
    """Per building: whether it is confined, and whether a wall is too slender or too thin."""
    walls = by_direction(walls).filter(pl.col("kind") != "concrete")
    walls = walls.join(rows.select(LEVEL, "direction", in_confined="confined"), [LEVEL, "direction"])
    confined, thickness = pl.col("in_confined"), pl.col("thickness")
    ratio = comparable(
        pl.col("clear") / (thickness + pl.when(confined).then(0).otherwise(_PLASTER * pl.col("faces")))
    )
    lowest, highest = (
        pl.when(confined).then(spec.confined_slenderness).otherwise(_slenderness(spec, end)) for end in ENDS
    )
    slender = (
        pl.when(ratio > highest.fill_null(spec.confined_slenderness))
        .then(True)
        .when(ratio <= lowest)
        .then(False)
    )
    thinnest = pl.when(~confined & (pl.col("storey") == 2)).then(_THINNEST_UPSTAIRS).otherwise(_THINNEST)
    found = walls.group_by("id").agg(
        too_slender=slender.any(ignore_nulls=False),
        too_thin=((thickness < thinnest - 1e-9) & pl.col("counts")).any(),
    )
    systems = rows.group_by("id").agg(
        all_confined=pl.col("confined").all(), any_confined=pl.col("confined").any()
    )
    return systems.join(found, "id", "left")


def with_blocks(walls: pl.DataFrame, spec: AisFile) -> pl.DataFrame:
    """The walls with the factors of their block and finish, as `wall_areas` and `wall_checks` take them."""
    block = pl.coalesce(pl.col("block_type", "_block_type").cast(pl.String))
    listed = pl.coalesce("plastered_faces", "_plastered_faces", 0).cast(pl.Int32)
    faces = pl.when("_is_bare").then(0).otherwise(listed)
    # Where the table has no plastered value, the bare one holds.
    cn = {
        f"{name}{n}": entry.cn[min(n, len(entry.cn) - 1)]
        for name, entry in spec.blocks.items()
        for n in range(3)
    }
    is_masonry = (pl.col("kind") == "confined") | (pl.col("kind") == "unconfined")
    walls = walls.with_columns(
        faces=faces,
        plaster_ignored=faces < listed,
        cn=look_up(block + faces.cast(pl.String), cn),
        material=block.replace_strict(
            {name: entry.material for name, entry in spec.blocks.items()},
            default=None,
            return_dtype=pl.String,
        ),
        counts=is_masonry
        & (pl.col("length") >= spec.shortest_wall_m - 1e-9)
        & pl.col("sound").fill_null(True),
    )
    material, finish = pl.col("material"), pl.col("_finish").cast(pl.String)
    weighed = {name: entry.cw for name, entry in spec.materials.items() if entry.cw}
    tabulated = look_up(
        material + finish, {name + kind: cw for name, table in weighed.items() for kind, cw in table.items()}
    )
    return walls.with_columns(
        cb=pl.coalesce(pl.when(material == name).then(_unit_factor(spec, name)) for name in spec.materials),
        **{
            f"cw_{end}": pl.coalesce(
                tabulated, look_up(material, {name: pick(table.values()) for name, table in weighed.items()})
            )
            for end, pick in zip(ENDS, (min, max), strict=True)
        },
        halved=material.is_in(
            [name for name, entry in spec.materials.items() if entry.halved_under_light_roof]
        ),
        lacks_block=pl.col("counts") & material.is_null(),
        lacks_cw=~material.is_in(list(weighed)),
    )


def _unit_factor(spec: AisFile, name: str) -> pl.Expr:
    """CB: the table's value at its own strengths, and between them the curve that it follows."""
    material, strengths = spec.materials[name], spec.cb_strengths_mpa
    tested = (
        (pl.col("_unit_strength") / UNITS["MPa"].in_si)
        .fill_null(material.untested_mpa)
        .clip(upper_bound=strengths[-1])
    )
    twice_height = 2 * material.unit_height_mm
    curve = (
        (twice_height * material.untested_mpa + 300)
        / (twice_height * tested.clip(lower_bound=strengths[0]) + 300)
    ).sqrt()
    return pl.coalesce(
        *(pl.when(comparable(tested) == at).then(cb) for at, cb in zip(strengths, material.cb, strict=False)),
        curve,
    )


def _with_required(rows: pl.DataFrame, spec: AisFile, end: str) -> pl.DataFrame:
    is_top = pl.col("storey") == pl.col("storeys")
    light = (pl.col("_roof_covering").cast(pl.String) == "light").fill_null(end == "min")
    case = pl.format("{}{}{}", "storeys", pl.when(light).then(pl.lit("L")).otherwise(pl.lit("H")), "storey")
    sa, r = comparable(pl.col("_sa")), pl.col("r")
    cells = {
        f"{name} {system} {float(at)}": value
        for name, entry in spec.cases.items()
        for system, column in ((1, entry.unconfined), (2, entry.confined))
        for at, value in zip(spec.minimum_sa, column, strict=False)
    }
    between_rows = (look_up(case, {name: entry.k for name, entry in spec.cases.items()}) * sa / r).clip(
        lower_bound=spec.floor_pct
    )
    typical, of_roof = (weight / (spec.mean_weight_kpa * UNITS["kPa"].in_si) for weight in _weights(end))
    share = pl.when(light & is_top & pl.col("halved")).then(0.5).otherwise(1.0)
    tabulated = pl.when(~pl.col("lacks_cw").fill_null(False)).then(f"cw_{end}")
    any_workmanship = (min if end == "min" else max)(spec.cq.values(), default=math.nan)
    rows = rows.with_columns(
        cp=look_up(case, {name: entry.cp for name, entry in spec.cases.items()}),
        cq=look_up(pl.col("_masonry_workmanship"), spec.cq).fill_null(any_workmanship),
        cw=pl.coalesce(typical * share, of_roof, tabulated * share),
        minimum=pl.coalesce(look_up(pl.format("{} {} {}", case, r, sa), cells), between_rows),
    ).with_columns(
        formula=spec.base_pct
        * pl.col("storeys")
        * sa
        * pl.col("cb")
        * pl.col("cq")
        * pl.col("cp")
        * pl.col("cw")
        / r
    )
    # Without the formula's value, the minimum can still show a failure, but nothing can show a pass.
    larger = pl.max_horizontal("formula", "minimum")
    required = larger if end == "min" else pl.when(pl.col("formula").is_not_null()).then(larger)
    names = ("cp", "cq", "cw", "minimum", "formula")
    return rows.with_columns(
        comparable(required).alias(f"required_{end}"), pl.col(names).name.suffix(f"_{end}")
    ).drop(names)


def _weights(end: str) -> tuple[pl.Expr, pl.Expr]:
    """Per m²: of a typical storey, and of a storey under a light roof, which says nothing of the others."""
    is_light = (pl.col("_roof_covering").cast(pl.String) == "light").fill_null(end == "max")
    is_roof = is_light & (pl.col("storey") == pl.col("storeys"))
    typed = pl.when(~pl.col(WEIGHT_FILLED)).then("weight")

    def spread_over(storeys: pl.Expr | bool) -> pl.Expr:
        area = (pl.col("area") * storeys * (pl.col("direction") == "x")).sum().over("id")
        return pl.when(area > 0).then(pl.col("_typed_weight") / area)

    typical = (
        pl.when((typed.is_not_null() & ~is_roof).any().over("id"))
        .then(pl.max_horizontal(typed.max().over("id"), spread_over(True)))
        .otherwise(spread_over(~is_roof))
    )
    return typical, pl.when(is_roof).then(pl.max_horizontal(typed, spread_over(True)))


def _slenderness(spec: AisFile, end: str) -> pl.Expr:
    """The largest height / thickness of an unconfined wall. The standard has no row for high hazard."""
    site = pl.col("_hazard_zone").cast(pl.String) + pl.col("_soil_nsr").cast(pl.String)

    def limit(carries: str) -> pl.Expr:
        rows = {zone: table.get(carries) or table["slab"] for zone, table in spec.slenderness.items()}
        return look_up(
            site,
            {
                zone + soil: value
                for zone, row in rows.items()
                for soil, value in zip(_SOILS, row, strict=True)
            },
        )

    is_narrow = (pl.col("tributary_width") <= _NARROW).fill_null(end == "min")
    slab = pl.when(is_narrow).then(limit("slab_narrow")).otherwise(limit("slab"))
    either = pl.min_horizontal if end == "min" else pl.max_horizontal
    roof = pl.col("_roof_covering").cast(pl.String)
    top = (
        pl.when(roof == "light")
        .then(limit("light_roof"))
        .when(roof.is_not_null())
        .then(slab)
        .otherwise(either(limit("light_roof"), slab))
    )
    return (
        pl.when(pl.col("storey") == pl.col("storeys"))
        .then(top)
        .otherwise(pl.min_horizontal(limit("slab"), limit("upper_storey")))
    )
