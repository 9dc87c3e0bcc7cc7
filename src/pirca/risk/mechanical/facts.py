"""What the survey says of each house's storeys, walls and columns, with the blanks filled."""

from dataclasses import dataclass, replace

import polars as pl

from pirca.codes import e070
from pirca.core.fields import Field, Table
from pirca.core.problems import ROW
from pirca.core.quantities import KGF_CM2
from pirca.core.units import GRAVITY
from pirca.screening.kinds import built_in_method
from pirca.survey import elements
from pirca.survey.elements import LEVEL
from pirca.survey.model import Survey, column_or_null, look_up
from pirca.survey.vocabulary import method_fields

MOST_STOREYS = 8
# The tie columns' steel lies between four bars of 3/8 in and four of 1/2 in.
DEFAULTS = {"height": 2.6, "fc": 175 * KGF_CM2, "tie_steel": 3.8e-4, "column_steel": 0.8}
SLAB_WEIGHT, LIGHT_ROOF, LIVE = (
    500 * GRAVITY,
    50 * GRAVITY,
    50 * GRAVITY,
)  # per m²; a quarter of the live load
MASONRY_WEIGHT, CONCRETE_WEIGHT, PLASTER = 1800 * GRAVITY, 2400 * GRAVITY, 0.02
BEAMS = 150 * GRAVITY  # per m², of a frame that carries no slab
_NO_WALL = 0.5  # m: what the walls across give, in a direction that was found to have none
_LOOSE_GAP, _LOOSE_OPENINGS = 0.02, 50  # m and %, beyond which an infill is no strut
PANEL = 3.0  # m, for walls known only by their total length
# The floors are shared by reach: a wall's length and half a room beyond it, or this many metres for a column.
COLUMN_REACH, _BEYOND_ENDS, _WHOLE = 3.0, 1.5, 0.8
SITE_ITEMS = [f"ais_1_{i}" for i in range(1, 7)]
_OTHERS = {
    "ais-410": [*SITE_ITEMS, "block_type"],
    "hirosawa": ["earthquake_damage", "deformation", "plan_regularity", "column_cracks", "leaks", "fire"],
}
_NOT_MODELLED = ["adobe", "steel", "timber", "other"]
_TUBULAR = ["tubular", "bogota_5", "bogota_4", "medellin_100", "medellin_150", "cali_100", "cali_120"]
_CORED = ["grid", "vertical_cores", "concrete_block"]
_UNITS = {"factory": "clay-factory", "grid": "clay-grid"}
_CARRIED = (
    "height",
    "weight",
    "floor_weight",
    "vm",
    "unit",
    "fc",
    "tie_steel",
    "column_steel",
    "wall_kind",
    "no_ties",
    "light",
    "flexible",
    "upper_wall_factor",
    "flat_beams",
    "loose_infill",
)


@dataclass(frozen=True)
class Facts:
    # Every building of the survey. `lacks` says why it cannot be modelled, and is null if it can.
    buildings: pl.DataFrame
    # Of those that can, a row each, with LEVEL and the building's ROW.
    storeys: pl.DataFrame
    walls: pl.DataFrame  # a skew wall is in both directions, with its `count` shared
    columns: pl.DataFrame
    unused_walls: pl.DataFrame  # of the other buildings


def mechanical_fields() -> list[Field]:
    others = (
        field
        for method, names in _OTHERS.items()
        for field in built_in_method(method).own_fields
        if field.name in names
    )
    return [*method_fields("mechanical").values(), *(replace(field, lenient=True) for field in others)]


def facts_of(survey: Survey) -> Facts:
    survey = _with_totals_as_rows(elements.with_counted_storeys(survey))
    buildings = _buildings(survey)
    storeys = (
        elements.levels(buildings, survey, _CARRIED)
        .drop(ROW, strict=False)
        .join(buildings.select("id", ROW), "id", maintain_order="left")
    )
    storeys = storeys.with_columns(height=pl.coalesce("height", "_height", DEFAULTS["height"]))
    walls = elements.by_direction(elements.walls_on(storeys, survey, ())).filter(pl.col("section") > 0)
    columns = elements.part_rows(survey, "columns").drop_nulls(["size_x", "size_y"])
    columns = columns.join(storeys.select("id", "storey", LEVEL), ["id", "storey"]).with_columns(
        pl.col("count").fill_null(1)
    )
    storeys = _with_sources(storeys, walls, columns)
    walls = _walls(_on(storeys, walls, "_walls_of"))
    columns = _on(storeys, columns, "_columns_of").with_columns(count=pl.col("count") * pl.col("_scale"))
    columns = columns.with_columns(section=pl.col("size_x") * pl.col("size_y") * pl.col("count"))
    storeys = _with_weights(storeys, walls, columns)
    buildings = _with_gaps(buildings, storeys, walls, columns)
    modelled = buildings.filter(pl.col("lacks").is_null()).select(ROW)
    storeys, used, columns = (
        rows.join(modelled, ROW, "semi", maintain_order="left") for rows in (storeys, walls, columns)
    )
    return Facts(buildings, storeys, used, columns, walls.join(modelled, ROW, "anti", maintain_order="left"))


def _text(frame: pl.DataFrame, name: str) -> pl.Expr:
    return column_or_null(frame, name, pl.String).cast(pl.String)


def _with_totals_as_rows(survey: Survey) -> Survey:
    """A building without rows of walls or columns may give the ground storey's totals in its own row."""
    frame, parts = survey.buildings.frame, dict(survey.parts)

    def number(name: str) -> pl.Expr:
        return column_or_null(frame, name).cast(pl.Float64)

    thickness, walls = number("wall_thickness"), []
    lengths = {
        axis: pl.coalesce(number(f"wall_area_{axis}") / thickness, number(f"wall_length_{axis}"))
        for axis in "xy"
    }
    is_frame = _text(frame, "system").str.starts_with("concrete").fill_null(False)
    for axis, typed in lengths.items():
        total = (
            pl.when(~is_frame & (pl.sum_horizontal(lengths.values()) > 0))
            .then(typed.clip(_NO_WALL))
            .otherwise(typed)
        )
        count = (total / PANEL).round().clip(1)
        walls.append(
            frame.select(
                ROW,
                "id",
                storey=1,
                direction=pl.lit(axis),
                length=total / count,
                thickness=thickness,
                count=count,
            )
        )
    columns = frame.select(
        ROW,
        "id",
        storey=1,
        size_x=number("column_size_x"),
        size_y=number("column_size_y"),
        count=number("column_count"),
    )
    totals = {
        "walls": pl.concat(walls),
        "columns": columns.filter(frame.select(is_frame).to_series()),
    }
    for name, rows in totals.items():
        listed = elements.part_rows(survey, name)
        added = (
            rows.drop_nulls()
            .join(listed, "id", "anti")
            .cast({key: listed.schema[key] for key in rows.columns})
        )
        both = pl.concat([listed, added.with_columns(_from_totals=True)], how="diagonal")
        parts[name] = Table(survey.buildings.place, both, {})
        frame = frame.with_columns(pl.col("id").is_in(added["id"].implode()).alias(f"_{name}_from_totals"))
    return replace(survey, buildings=replace(survey.buildings, frame=frame), parts=parts)


def _buildings(survey: Survey) -> pl.DataFrame:
    frame = elements.building_facts(survey)
    covering, floor = _text(frame, "roof_covering"), _text(frame, "floor_type")
    is_timber = floor.is_in(["timber", "none"])
    return frame.with_columns(
        area=pl.coalesce(
            column_or_null(frame, "area"),
            column_or_null(frame, "plan_length") * column_or_null(frame, "plan_width"),
        ),
        # The storeys table's own weights are on its rows.
        weight=pl.lit(
            survey.buildings.frame.select(column_or_null(survey.buildings.frame, "weight")).to_series()
        ),
        wall_kind=elements.default_wall_kind(frame),
        no_ties=elements.has_no_ties(frame, survey),
        unit=pl.coalesce(_text(frame, "block_type"), _text(frame, "masonry_unit")),
        light=pl.coalesce(covering == "light", is_timber, False),
        flexible=pl.coalesce(~column_or_null(frame, "floor_rigid", pl.Boolean), is_timber, False),
        flat_beams=column_or_null(frame, "flat_beams", pl.Boolean).fill_null(False),
        loose_infill=pl.any_horizontal(
            _text(frame, "infill") == "none",
            column_or_null(frame, "infill_gap") > _LOOSE_GAP,
            column_or_null(frame, "infill_openings") > _LOOSE_OPENINGS,
        ).fill_null(False),
    )


def _with_sources(storeys: pl.DataFrame, walls: pl.DataFrame, columns: pl.DataFrame) -> pl.DataFrame:
    """A storey with nothing listed is like the one below; one with only infills takes its columns."""

    def has(*tables: pl.DataFrame) -> pl.Expr:
        is_listed = pl.col(LEVEL).is_in(pl.concat(table[LEVEL] for table in tables).unique().implode())
        return pl.when(is_listed | (pl.col("storey") == 1)).then(LEVEL).forward_fill()

    return storeys.with_columns(
        _walls_of=has(walls, columns), _columns_of=has(walls.filter(pl.col("kind") != "infill"), columns)
    )


def _on(storeys: pl.DataFrame, members: pl.DataFrame, source: str) -> pl.DataFrame:
    """With their storey's columns, and `_scale` where they are those of a larger storey below."""
    scale = (pl.col("area") / pl.col("area").gather(source)).clip(upper_bound=1)
    carried = storeys.select(
        ROW,
        LEVEL,
        source,
        "storey",
        "height",
        "_vm",
        "_unit",
        "_fc",
        "_tie_steel",
        "_column_steel",
        "_upper_wall_factor",
        "_flat_beams",
        "_loose_infill",
        _scale=scale.fill_null(1),
        _plan_area="area",
        _storey_stress=column_or_null(storeys, "axial_stress"),
    )
    return carried.join(
        members.drop(ROW, "id", "storey"), left_on=source, right_on=LEVEL, coalesce=False, suffix="_listed"
    ).with_columns(_is_copy=pl.col(source) != pl.col(LEVEL))


def _walls(walls: pl.DataFrame) -> pl.DataFrame:
    unit, typed = pl.coalesce(pl.col("block_type").cast(pl.String), "_unit"), pl.coalesce("vm", "_vm")
    table = [
        look_up(unit, {name: e070.STRENGTHS[row][i] for name, row in _UNITS.items()}).fill_null(
            e070.STRENGTHS["clay"][i]
        )
        * KGF_CM2
        for i in (0, 1)
    ]
    factor = (
        pl.when("_is_copy").then(pl.col("_scale") * pl.col("_upper_wall_factor").fill_null(1)).otherwise(1)
    )
    return walls.with_columns(
        section=pl.col("section") * factor,
        count=pl.col("section") * factor / (pl.col("length") * pl.col("thickness")),
        vm=pl.coalesce(typed, table[1]),
        fm=table[0],
        density=pl.when(kind="concrete")
        .then(CONCRETE_WEIGHT)
        .otherwise(MASONRY_WEIGHT * (1 + PLASTER / pl.col("thickness"))),
        # A wall as long as the house is a party wall, with floor on one side.
        reach=(pl.col("length") + _BEYOND_ENDS)
        * pl.when(pl.col("length") >= _WHOLE * pl.col("_plan_area").sqrt()).then(0.5).otherwise(1),
        is_assumed=typed.is_null(),
        cells=pl.when(unit.is_in(_TUBULAR)).then(2).when(unit.is_in(_CORED)).then(1).otherwise(0),
    )


def _with_weights(storeys: pl.DataFrame, walls: pl.DataFrame, columns: pl.DataFrame) -> pl.DataFrame:
    """`weight` is each level's, in N. A member carries `line_load` over its reach, and `own_height` of
    itself.
    """
    kind, section = pl.col("kind"), pl.col("section")
    density = pl.col("density")
    members = pl.concat(
        [
            walls.select(
                LEVEL,
                _members=section * density,
                _reach=pl.col("reach") * pl.col("count") * (kind != "infill"),
                _bearing=section * density * (kind != "infill"),
            ),
            columns.select(
                LEVEL,
                _members=section * CONCRETE_WEIGHT,
                _reach=COLUMN_REACH * pl.col("count"),
                _bearing=section * CONCRETE_WEIGHT,
            ),
        ]
    )
    rows = storeys.join(members.group_by(LEVEL).sum(), LEVEL, "left", maintain_order="left")
    is_top, own = pl.col("storey") == pl.col("storeys"), pl.col("_members").fill_null(0) * pl.col("height")
    floor = (
        pl.when(is_top & pl.col("_light"))
        .then(LIGHT_ROOF + BEAMS * pl.col(LEVEL).is_in(columns[LEVEL].unique().implode()))
        .otherwise(pl.col("_floor_weight").fill_null(SLAB_WEIGHT) + LIVE)
    )
    worked_out = floor * pl.col("area") + (own + pl.when(is_top).then(0).otherwise(own.shift(-1))) / 2
    rows = rows.with_columns(
        _weight_assumed=pl.col("weight").is_null() & pl.col("_weight").is_null(),
        _is_typed=pl.col("weight").is_not_null(),
        weight=pl.coalesce(pl.col("weight") * pl.col("area"), worked_out),
        is_held=~pl.col("_flexible") & ~(is_top & pl.col("_light")),
    )
    # The building's weight is shared among its storeys, but lowers no weight typed for one.
    scale = (pl.col("_weight") / pl.col("weight").sum().over(ROW)).fill_null(1)
    rows = rows.with_columns(
        pl.col("weight") * pl.when(pl.col("_is_typed") & (scale < 1)).then(1).otherwise(scale)
    )

    def from_above(values: pl.Expr) -> pl.Expr:
        return values.cum_sum(reverse=True).over(ROW)

    carried, own = from_above(pl.col("weight")), pl.col("_bearing") * pl.col("height")
    own = pl.min_horizontal(from_above(own) - own / 2, carried)
    return rows.with_columns(
        pressure=from_above(pl.col("weight") / pl.col("area")),
        line_load=(carried - own) / pl.col("_reach"),
        own_height=own / pl.col("_bearing") + pl.col("height") / 2,  # down to its foot
    )


def _with_gaps(
    buildings: pl.DataFrame, storeys: pl.DataFrame, walls: pl.DataFrame, columns: pl.DataFrame
) -> pl.DataFrame:
    """With `lacks`, and what was assumed of each house."""
    bearing, framed = walls.filter(pl.col("kind") != "infill"), columns[LEVEL].unique().implode()
    resists = {
        axis: pl.col(LEVEL).is_in(bearing.filter(direction=axis)[LEVEL].unique().implode())
        | pl.col(LEVEL).is_in(framed)
        for axis in "xy"
    }
    of_storeys = storeys.group_by(ROW).agg(
        _has_members=pl.col("_bearing").first() > 0,
        _has_both=(resists["x"] & resists["y"]).all(),
        _copied=((pl.col("_walls_of") != pl.col(LEVEL)) | (pl.col("_columns_of") != pl.col(LEVEL))).any(),
        _weight_assumed=pl.col("_weight_assumed").any(),
        floor_area=pl.col("area").sum(),
    )
    kind = pl.col("kind")
    of_walls = walls.group_by(ROW).agg(
        _vm_assumed=(pl.col("is_assumed") & (kind != "concrete")).any(),
        _kind_assumed=pl.col(elements.KIND_ASSUMED).any(),
        _confined=(kind == "confined").any(),
        _unconfined=(kind == "unconfined").any(),
        _concrete=(kind == "concrete").any(),
        _unsound=(~pl.col("sound")).any(),
        _slenderness=(pl.col("height") / pl.col("thickness")).filter(kind == "unconfined").max(),
    )
    rows = buildings.join(of_storeys, ROW, "left", maintain_order="left").join(
        of_walls, ROW, "left", maintain_order="left"
    )
    rows = rows.with_columns(
        pl.col(
            "_has_members",
            "_has_both",
            "_vm_assumed",
            "_kind_assumed",
            "_confined",
            "_unconfined",
            "_concrete",
        ).fill_null(False),
        _ties_assumed=(pl.col("_confined") & column_or_null(rows, "tie_steel").is_null()).fill_null(False),
        _framed=pl.col(ROW).is_in(columns[ROW].unique().implode()),
    )
    return rows.with_columns(
        lacks=pl.when(_text(rows, "system").is_in(_NOT_MODELLED) | (pl.col("storeys") > MOST_STOREYS))
        .then(pl.lit("system"))
        .when(pl.col("storeys").is_null() & (pl.col("_walls_from_totals") | pl.col("_columns_from_totals")))
        .then(pl.lit("storeys"))
        .when(~pl.col("_has_members"))
        .then(pl.lit("members"))
        .when(pl.col("area").is_null())
        .then(pl.lit("area"))
        .when(~pl.col("_has_both"))
        .then(pl.lit("direction"))
    )
