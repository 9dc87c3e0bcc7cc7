"""Puts results at their places, and gathers them into cells where there are too many to draw."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import cos, radians

import numpy as np
import polars as pl

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.core.problems import ROW
from pirca.report.colours import UNKNOWN
from pirca.report.document import Figure, Map, MapLayer, Tag
from pirca.survey.model import Survey
from pirca.survey.places import KM_PER_DEGREE, Places
from pirca.survey.vocabulary import building_fields

MAX_DRAWN = 50_000
_MAX_CELLS, _SMALLEST_CELL_M = 12_000, 25
_FACTS = ("block", "row_block", "storeys", "system", "typology")


@dataclass(frozen=True)
class Mapped:
    """A result to be mapped. `rows` has ROW, `key` and the columns of `values`."""

    name: Words
    classes: Mapping[str, Tag]
    rows: pl.DataFrame
    values: Sequence[str] = ()
    decimals: int = 0
    unit: str = ""
    printed: bool = True


def no_result() -> Tag:
    return Tag(_("No result"), UNKNOWN)


def map_figure(survey: Survey, places: Places, results: Sequence[Mapped]) -> Figure:
    frame = places.frame.drop_nulls("lon")
    # A row block is drawn as its houses, where they have places.
    frame = frame.filter(~pl.col("id").is_in(frame["row_block"].drop_nulls().implode()))
    layers = [_layer(frame, result) for result in results]
    notes = list(_notes(places))
    if frame.height > MAX_DRAWN:
        chart, metres = _in_cells(frame, layers)
        cells = _("Each cell of {metres} m shows the class of its median building.", metres=metres)
        return Figure(Joined((cells, *notes), " "), chart)
    rows = pl.concat([survey.buildings.frame, survey.members], how="diagonal")
    rows = frame.select(ROW).join(rows, ROW, "left", maintain_order="left")
    facts = [
        (field.label, rows[field.name].cast(pl.String), {key: c.label for key, c in field.choices.items()})
        for field in (building_fields()[name] for name in _FACTS if name in rows.columns)
    ]
    other_lots = places.other_lots.to_list() if len(places.other_lots) <= MAX_DRAWN else []
    count = ngettext("{n} building on the map.", "{n} buildings on the map.", frame.height)
    return Figure(Joined((count, *notes), " "), Map(frame, layers, facts, other_lots))


def _notes(places: Places) -> Iterator[Words]:
    if nowhere := places.frame.filter(pl.col("row_block").is_null())["lon"].null_count():
        yield ngettext(
            "{n} has no place, and is not shown.", "{n} have no place, and are not shown.", nowhere
        )
    if far := int(places.frame["far"].sum()):
        yield ngettext("{n} lies far outside this view.", "{n} lie far outside this view.", far)


def _layer(places: pl.DataFrame, result: Mapped) -> MapLayer:
    rows = places.select(ROW).join(result.rows, ROW, "left", maintain_order="left")
    ranks = rows["key"].cast(pl.String).cast(pl.Enum(list(result.classes))).to_physical()
    values = [rows[name] for name in result.values]
    return MapLayer(
        result.name,
        list(result.classes.values()),
        ranks,
        values,
        result.decimals,
        result.unit,
        result.printed,
    )


def _in_cells(places: pl.DataFrame, layers: Sequence[MapLayer]) -> tuple[Map, int]:
    import shapely

    metres, squeeze = _SMALLEST_CELL_M, cos(radians(float(np.median(places["lat"]))))
    while True:
        height = metres / (1000 * KM_PER_DEGREE)
        width = height / squeeze
        cells = places.select("far", x=(pl.col("lon") / width).floor(), y=(pl.col("lat") / height).floor())
        if cells.select(pl.struct("x", "y").hash().approx_n_unique()).item() <= _MAX_CELLS:
            break
        metres *= 2
    ranks = {str(i): layer.ranks for i, layer in enumerate(layers)}
    means = {f"mean{i}": layer.values[-1] for i, layer in enumerate(layers) if layer.values}
    found = (
        cells.with_columns(**ranks, **means)
        .group_by("x", "y", maintain_order=True)
        .agg(
            pl.len(),
            pl.col("far").all(),
            *(pl.col(name).quantile(0.5, "higher") for name in (*ranks, *means)),
        )
    )
    x, y = found["x"].to_numpy(), found["y"].to_numpy()
    outlines = shapely.to_wkb(shapely.box(x * width, y * height, (x + 1) * width, (y + 1) * height))
    frame = found.select(
        "far", id=pl.lit(""), lon=(pl.col("x") + 0.5) * width, lat=(pl.col("y") + 0.5) * height
    )
    gathered = [
        replace(layer, ranks=found[str(i)].cast(pl.UInt8), values=[found[f"mean{i}"]] if layer.values else [])
        for i, layer in enumerate(layers)
    ]
    frame = frame.with_columns(outline=pl.Series(outlines, dtype=pl.Binary))
    return Map(frame, gathered, [(_("Buildings"), found["len"].cast(pl.String), {})]), metres
