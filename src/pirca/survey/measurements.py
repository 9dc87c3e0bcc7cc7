"""What the storeys, walls and columns tables say about each building as a whole."""

from collections.abc import Mapping

import polars as pl

from pirca.codes import e030_2018, nsr10
from pirca.core.fields import Field
from pirca.core.messages import Text
from pirca.core.units import UNITS
from pirca.survey.added_storey import EQUAL_STOREYS
from pirca.survey.model import INHERITED, OVERRULED, Survey, column_or_null, differs, look_up

COLUMN_COVER = 0.04  # m from a column's face to its bars: a 25 cm side has d = 21 cm


def _measured(name: str, symbol: str, unit: str | None, en: str, es: str) -> tuple[str, Field]:
    return name, Field(name, "number", Text(en, es), symbol=symbol, unit=UNITS[unit] if unit else None)


# Method files may use these beside the survey's own fields.
MEASURED = dict(
    [
        _measured("built_area", "A_c", "m2", "Area of all storeys", "Área de todos los pisos"),
        _measured("roof_area", "A_r", "m2", "Area of roofs", "Área de cubiertas"),
        _measured(
            "area_change",
            "ΔA",
            "%",
            "Largest change of area between storeys",
            "Mayor cambio de área entre pisos",
        ),
        _measured(
            "mass_drop", "ΔM_−", "%", "Largest drop in mass going up", "Mayor reducción de masa hacia arriba"
        ),
        _measured(
            "mass_growth",
            "ΔM_+",
            "%",
            "Largest growth in mass going up",
            "Mayor aumento de masa hacia arriba",
        ),
        _measured(
            "second_storey_ratio", "ρ", None, "Second storey area / first", "Área del segundo piso / primero"
        ),
        _measured(
            "confined_share_x",
            "c_x",
            None,
            "Confined share of walls in X",
            "Fracción de muros confinados en X",
        ),
        _measured(
            "confined_share_y",
            "c_y",
            None,
            "Confined share of walls in Y",
            "Fracción de muros confinados en Y",
        ),
        _measured(
            "lowest_wall_vm",
            "v′_min",
            "kgf/cm2",
            "Lowest strength in the walls table",
            "Menor resistencia de la tabla de muros",
        ),
        _measured("infill_area", "A_i", "m2", "Section of infill walls", "Sección de muros de relleno"),
        _measured(
            "all_wall_area", "A_m", "m2", "Wall section of all storeys", "Sección de muros de todos los pisos"
        ),
        _measured(
            "column_shear_area_x",
            "Σbd_x",
            "m2",
            "Shear area of columns in X",
            "Área de corte de columnas en X",
        ),
        _measured(
            "column_shear_area_y",
            "Σbd_y",
            "m2",
            "Shear area of columns in Y",
            "Área de corte de columnas en Y",
        ),
        _measured("smallest_column_side", "c_min", "cm", "Smallest column side", "Menor lado de columna"),
        _measured(
            "smallest_column_area", "A_col", "cm2", "Smallest column section", "Menor sección de columna"
        ),
    ]
)
# The other tables govern these, even where the building's row has a value too.
_TABLES_GOVERN = ("wall_area_x", "wall_area_y", "area", "vm")
# Of these, the larger value is kept.
_LARGER_GOVERNS = ("weight", "zone_factor")
WEIGHT_FILLED = "_weight_filled"


def measure(survey: Survey) -> pl.DataFrame:
    """The buildings with their MEASURED columns, and with blanks filled from the other tables."""
    frame = with_site_factors(survey.buildings.frame)
    if "storeys" in frame.columns:
        frame = _with_storeys(frame, survey)
    if "walls" in survey.parts:
        frame = _filled(frame, _walls(survey.parts["walls"].frame, frame))
    if "columns" in survey.parts:
        frame = _filled(frame, _columns(survey.parts["columns"].frame))
    if {"column_size_x", "column_size_y"} <= set(frame.columns):
        typical = frame.select(
            "id",
            storey=1,
            size_x="column_size_x",
            size_y="column_size_y",
            count=column_or_null(frame, "column_count"),
        )
        counted = pl.when(pl.col("count").is_not_null()).then(pl.col("^column_shear_area_.$")).name.keep()
        frame = _filled(frame, _columns(typical).join(typical, "id").select("id", "^smallest_.*$", counted))
    return frame


def _filled(frame: pl.DataFrame, found: pl.DataFrame) -> pl.DataFrame:
    aligned = frame.select("id").join(found, "id", "left", maintain_order="left").drop("id")
    return _merged(frame, {column.name: pl.lit(column) for column in aligned})


def _merged(frame: pl.DataFrame, found: Mapping[str, pl.Expr]) -> pl.DataFrame:
    """What was found for a building outranks a shared value, and is set against the row's own."""
    columns = []
    for name, value in found.items():
        if name not in frame.columns:
            columns.append(value.alias(name))
            continue
        own = pl.when(column_or_null(frame, INHERITED + name).is_null()).then(pl.col(name))
        if name in _LARGER_GOVERNS:
            kept = pl.max_horizontal(own, value)
        else:
            kept = pl.coalesce(value, own) if name in _TABLES_GOVERN else pl.coalesce(own, value)
        columns.append(pl.coalesce(kept, name).alias(name))
        if name != "vm":  # the building's strength is only the default for its walls
            columns.append(differs(own, kept).alias(OVERRULED + name))
    return frame.with_columns(columns)


def whole_sum(values: pl.Expr) -> pl.Expr:
    return pl.when(values.null_count() == 0).then(values.sum())


def with_site_factors(frame: pl.DataFrame) -> pl.DataFrame:
    looked_up = {}
    if "seismic_zone" in frame.columns:
        zone = pl.col("seismic_zone").cast(pl.String)
        looked_up["zone_factor"] = look_up(zone, {str(key): z for key, z in e030_2018.ZONE_FACTOR.items()})
        if "soil" in frame.columns:
            factors = {
                f"{soil}{key}": s for soil, row in e030_2018.SOIL_FACTOR.items() for key, s in row.items()
            }
            looked_up["soil_factor"] = look_up(pl.col("soil").cast(pl.String) + zone, factors)
    if "microzone" in frame.columns:
        looked_up["fa"] = look_up(pl.col("microzone").cast(pl.String), nsr10.BOGOTA_FA)
        looked_up["aa"] = pl.when(pl.col("microzone").is_not_null()).then(nsr10.BOGOTA_AA)
    return _merged(frame, looked_up)


def _with_storeys(frame: pl.DataFrame, survey: Survey) -> pl.DataFrame:
    if "storeys" in survey.parts or "area" in frame.columns:
        frame = _filled(frame, _storey_totals(storey_rows(frame, survey)))
    is_uniform = (pl.col("storeys") == 1) | column_or_null(frame, EQUAL_STOREYS, pl.Boolean)
    uniform = {"area_change": 0.0, "mass_drop": 0.0, "mass_growth": 0.0, "second_storey_ratio": 1.0}
    return frame.with_columns(
        pl.when(is_uniform).then(value).otherwise(column_or_null(frame, name)).alias(name)
        for name, value in uniform.items()
    )


def storey_rows(frame: pl.DataFrame, survey: Survey) -> pl.DataFrame:
    """Every storey of every building. Its area is listed, or follows from the houses that reach it."""
    storey, houses = pl.col("storey"), pl.col("houses")
    rows = frame.select(
        "id",
        storey=pl.int_ranges(1, pl.col("storeys") + 1, dtype=pl.Int32),
        ground=column_or_null(frame, "area"),
        upper=pl.when(column_or_null(frame, EQUAL_STOREYS, pl.Boolean))
        .then(column_or_null(frame, "area"))
        .otherwise(column_or_null(frame, "upper_area")),
        houses=column_or_null(frame, "storeys_by_house", pl.List(pl.Int32)),
    )
    rows = rows.drop_nulls("storey").explode("storey")

    def reaching(level: pl.Expr | int) -> pl.Expr:
        return (houses - level).list.eval(pl.element() >= 0).list.mean()

    upper = pl.col("upper")
    if "storeys_by_house" in frame.columns:
        of_row = pl.coalesce(upper / reaching(2), "ground") * reaching(storey)
        upper = pl.when(houses.is_null()).then(upper).otherwise(of_row)
    rows = rows.select("id", "storey", estimate=pl.when(storey == 1).then("ground").otherwise(upper))
    if "storeys" in survey.parts:
        rows = rows.join(survey.parts["storeys"].frame, ["id", "storey"], "left", maintain_order="left")
    weight = column_or_null(rows, "weight")
    heaviest = weight.max().over("id") if "weight" in rows.columns and rows["weight"].has_nulls() else weight
    return rows.with_columns(
        (weight.is_null() & heaviest.is_not_null()).alias(WEIGHT_FILLED),
        area=pl.coalesce(column_or_null(rows, "area"), "estimate"),
        height=column_or_null(rows, "height"),
        weight=pl.coalesce(weight, heaviest),
    )


def _storey_totals(rows: pl.DataFrame) -> pl.DataFrame:
    area, height = pl.col("area"), pl.col("height")
    mass = area * pl.col("weight").fill_null(1.0)  # without weights, proportional to area
    has_above = pl.col("id") == pl.col("id").shift(-1)
    rows = rows.with_columns(mass=mass).with_columns(
        # Each storey against the one above, and the top one against the one below.
        height_step=pl.when(has_above)
        .then(height.shift(-1) / height)
        .when(has_above.shift(1))
        .then(height.shift(1) / height)
        .clip(upper_bound=1),
        above=pl.when(has_above).then(area.shift(-1)).otherwise(0.0),
        area_step=pl.when(has_above).then(100 * (area.shift(-1) / area - 1)).otherwise(0.0),
        mass_step=pl.when(has_above)
        .then(100 * (pl.col("mass").shift(-1) / pl.col("mass") - 1))
        .otherwise(0.0),
    )
    is_whole = area.null_count() == 0
    return rows.group_by("id").agg(
        pl.col(WEIGHT_FILLED).any(),
        storey_height_ratio=pl.when(pl.col("height").null_count() == 0).then(pl.col("height_step").min()),
        area=area.first(),
        height=pl.col("height").mean(),
        total_height=whole_sum(pl.col("height")),
        weight=whole_sum(area * pl.col("weight")),
        built_area=whole_sum(area),
        roof_area=whole_sum((area - pl.col("above")).clip(lower_bound=0)),
        area_change=pl.when(is_whole).then(pl.col("area_step").abs().max()),
        mass_drop=pl.when(is_whole).then(pl.col("mass_step").min().abs()),
        mass_growth=pl.when(is_whole).then(pl.col("mass_step").max()),
        second_storey_ratio=(pl.col("above") / area).first(),
    )


def _walls(walls: pl.DataFrame, buildings: pl.DataFrame) -> pl.DataFrame:
    kind = column_or_null(walls, "kind", pl.String)
    direction = column_or_null(walls, "direction", pl.String)
    walls = walls.join(
        buildings.select(
            "id",
            _storeys=column_or_null(buildings, "storeys", pl.Int32),
            _vm=column_or_null(buildings, "vm"),
        ),
        "id",
    )
    rows = walls.select(
        "id",
        "storey",
        "thickness",
        "_storeys",
        "_vm",
        vm=column_or_null(walls, "vm"),
        section=pl.col("length")
        * pl.col("thickness")
        * column_or_null(walls, "count", pl.Int32).fill_null(1),
        along_x=pl.coalesce(
            column_or_null(walls, "angle").radians().cos() ** 2, (direction == "x").cast(pl.Float64)
        ),
        confined=(kind == "confined") | (kind == "concrete"),
        infill=(kind == "infill").fill_null(False),
    )
    section, along_x, vm = pl.col("section"), pl.col("along_x"), pl.col("vm")
    x, y = section * along_x, section * (1 - along_x)

    def confined_share(area: pl.Expr) -> pl.Expr:
        """Unknown if no wall has a kind; otherwise a wall without one counts as unconfined."""
        share = ((area * pl.col("confined")).sum() / area.sum()).fill_nan(1.0)
        return pl.when(pl.col("confined").count() > 0).then(share)

    ground = rows.filter(pl.col("storey") == 1)
    bearing = (
        ground.filter(~pl.col("infill"))
        .group_by("id")
        .agg(
            wall_area_x=x.sum(),
            wall_area_y=y.sum(),
            confined_share_x=confined_share(x),
            confined_share_y=confined_share(y),
            wall_thickness=pl.col("thickness").min(),
            vm=whole_sum(pl.coalesce(vm, "_vm") * section) / section.sum(),
            lowest_wall_vm=vm.min(),
        )
    )
    whole = rows.group_by("id").agg(
        infill_area=(section * (pl.col("infill") & (pl.col("storey") == 1))).sum(),
        all_wall_area=pl.when(pl.col("storey").n_unique() == pl.col("_storeys").first()).then(section.sum()),
    )
    return whole.join(bearing, "id", "left")


def _columns(columns: pl.DataFrame) -> pl.DataFrame:
    def on_ground(area: pl.Expr) -> pl.Expr:
        return pl.when((pl.col("storey") == 1).any()).then(area.filter(pl.col("storey") == 1).sum())

    x, y, count = pl.col("size_x"), pl.col("size_y"), column_or_null(columns, "count", pl.Int32).fill_null(1)
    return (
        columns.drop_nulls(["size_x", "size_y"])
        .group_by("id")
        .agg(
            column_shear_area_x=on_ground(count * y * (x - COLUMN_COVER)),
            column_shear_area_y=on_ground(count * x * (y - COLUMN_COVER)),
            smallest_column_side=pl.min_horizontal(x, y).min(),
            smallest_column_area=(x * y).min(),
        )
    )
