"""Joins the buildings to the outlines of their lots: by id, or else by lying inside."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl
import shapely

from pirca.core.errors import InputError
from pirca.core.fields import EXTRA
from pirca.core.messages import _
from pirca.core.problems import ROW, Place, Problem
from pirca.core.spelling import fold, key_words, suggestion
from pirca.survey.model import Survey
from pirca.survey.places import KM_PER_DEGREE, Places

_PREFIXES = ("lote", "lot", "lt", "mz", "mza", "manzana")
_LIKE_AN_ID = re.compile(r"id|name|nombre|label|(id |n )?(cod|lot|predio|vivienda|casa|house|building).*")
_LIKE_A_LOT = re.compile(r"(id |n |cod\w* )?(lote?|lt|predio)( id| n)?|cod\w* catastral")
_ROW_NUMBERS = ("fid", "objectid", "ogc fid", "gid")
_ASTRAY_M = 50


@dataclass(frozen=True)
class Layer:
    """Shapes in longitude and latitude, with their attributes as text. A cell may hold a list of labels."""

    place: Place
    shapes: Any  # an array of shapely's
    attributes: pl.DataFrame
    own_system: str | None = None  # where the file states one, and the user another


def lot_key(text: str) -> str:
    """What "Mz. A Lt. 01", "A-1" and "a1" have in common."""
    # Blocks N and Ñ, or A and A', are different blocks.
    text = re.sub("['’´′]", " prime ", re.sub("[ñÑ]", "nn", text.removesuffix(".0")))
    words = re.findall(r"\d+|[^\W\d]+", fold(text))
    words = [word for word in words if word not in _PREFIXES] or words
    return " ".join(word.lstrip("0") or "0" for word in words)


def with_lots(places: Places, survey: Survey, layers: Sequence[Layer], column: str | None) -> Places:
    layer, name, ours, pairs = _best_match(_survey_keys(places, survey), layers, column)
    table, problems = survey.buildings, []
    if name:
        message = _("The lots' “{name}” was joined to the survey's “{ours}”.", name=name, ours=ours)
        problems.append(Problem("note", layer.place, message))
    if layer.own_system and "easting" not in table.headers:
        message = _(
            "This file states its own system ({name}), so --crs was not used.", name=layer.own_system[:40]
        )
        problems.append(Problem("warning", layer.place, message))
    is_double = pl.col(ROW).is_duplicated()
    message = _(
        "Several lots of {place} are labelled “{id}”, so none was taken by its label.",
        place=layer.place.words,
    )
    problems += table.problem(
        "warning", message, "id", pairs.filter(is_double).unique(ROW, maintain_order=True)
    )
    frame = places.frame.join(pairs.filter(~is_double).select(ROW, "lot"), ROW, "left", maintain_order="left")
    frame = frame.update(_inside(frame, layer), on=ROW, maintain_order="left")
    if not frame["lot"].count():
        raise InputError(
            _(
                "No lot of {place} has a building's id or holds its coordinates. Name the column of ids with "
                "--lot-id, or check the coordinate system. Its columns: {names}.",
                place=layer.place.words,
                names=[
                    f"{name} ({', '.join(rows['label'].drop_nulls().head(3))})"
                    for name, rows in _labels(layer).items()
                ][:10]
                or "—",
            )
        )
    frame, astray = _with_outlines(frame, layer)
    message = _("The coordinates of “{id}” lie {metres} m outside its lot. The lot was used; check both.")
    problems += table.problem(
        "warning", message, None, astray, metres=pl.col("metres").round().cast(pl.Int64)
    )
    message = _(
        "No lot of {place} matches “{id}”. Check its id and its coordinates.", place=layer.place.words
    )
    is_block = pl.col("id").is_in(frame.drop_nulls("lot")["row_block"].drop_nulls().implode())
    problems += table.problem(
        "warning",
        message,
        "id",
        frame.filter(pl.col("lot").is_null() & ~is_block & ~pl.col(ROW).is_in(pairs[ROW].implode())),
    )
    unused = np.setdiff1d(np.arange(len(layer.shapes)), frame["lot"].drop_nulls())
    return replace(
        places,
        frame=frame.drop("lot"),
        other_lots=pl.Series(shapely.to_wkb(layer.shapes[unused]), dtype=pl.Binary),
        problems=[*places.problems, *problems, *_unused(layer, name, unused)],
    )


def _keys(texts: pl.Series) -> pl.Series:
    found = {text: lot_key(text) or None for text in texts.drop_nulls().unique()}
    return texts.replace_strict(found, default=None, return_dtype=pl.String)


def _labels(layer: Layer) -> dict[str, pl.DataFrame]:
    """For each attribute, and for block and lot together: `lot` and `label`, several rows to a lot
    if need be.
    """
    rows = layer.attributes.select(pl.nth(i).alias(str(i)) for i in range(layer.attributes.width))
    found = {}
    for name, values in zip(layer.attributes.columns, rows, strict=True):
        labels = values.to_frame("label").with_row_index("lot")
        found[name] = labels.explode("label") if values.dtype == pl.List else labels
    blocks = [
        name for name in found if re.fullmatch(r"(cod\w* |id |n )?(mz|mza|manzana|block)", key_words(name))
    ]
    for block, name in [(block, name) for block in blocks for name in found if name not in blocks]:
        both = found[block].join(found[name], "lot")
        found[f"{block} + {name}"] = both.select("lot", label=pl.format("{}-{}", "label", "label_right"))
    return found


def _survey_keys(places: Places, survey: Survey) -> list[tuple[str, pl.DataFrame]]:
    """What may name a building's lot, the most trusted first: its name, and rows of ROW, id and key."""
    rows, headers = (
        pl.concat([survey.buildings.frame, survey.members], how="diagonal"),
        survey.buildings.headers,
    )
    names = {"id": headers["id"]} | {
        name: name.removeprefix(EXTRA) for name in rows.columns if name.startswith(EXTRA)
    }
    lots = [name for name, header in names.items() if _LIKE_A_LOT.fullmatch(key_words(header))]
    texts = [
        *(
            (f"{headers['block']} + {names[name]}", rows["block"] + "-" + rows[name])
            for name in lots
            if "block" in headers
        ),
        *((names[name], rows[name]) for name in dict.fromkeys([*lots, "id"])),
    ]
    return [(name, places.frame.select(ROW, "id", key=_keys(values))) for name, values in texts]


def _best_match(
    ours: Sequence[tuple[str, pl.DataFrame]], layers: Sequence[Layer], column: str | None
) -> tuple[Layer, str | None, str, pl.DataFrame]:
    """The layer, its attribute and the survey's that name most buildings, and the pairs of ROW, id
    and lot.
    """
    theirs = [(layer, name, labels) for layer in layers for name, labels in _labels(layer).items()]
    if column and fold(column) not in (fold(name) for _layer, name, _rows in theirs):
        hint = suggestion(column, [name for _layer, name, _rows in theirs])
        raise InputError(_("The lots have no column “{name}”.{hint}", name=column, hint=hint))
    found = []
    for layer, name, labels in theirs:
        if fold(name) != fold(column) if column else key_words(name) in _ROW_NUMBERS:
            continue
        labels = labels.with_columns(key=_keys(labels["label"]))
        is_id = bool(column or _LIKE_AN_ID.fullmatch(key_words(name.rpartition(" + ")[2])))
        for rank, (own_name, buildings) in enumerate(ours):
            pairs = buildings.join(labels, "key").select(ROW, "id", "lot").unique().sort(ROW, "lot")
            named = int(pairs[ROW].is_unique().sum())
            # A column of areas, or of serial numbers, matches numeric ids by chance.
            is_convincing = 2 * named >= min(buildings.height, len(layer.shapes))
            if pairs.height and (is_id or is_convincing):
                found.append(((is_convincing, -rank, named, is_id), layer, name, own_name, pairs))
    if not found:
        nothing = ours[0][1].select(ROW, "id", lot=pl.lit(None, pl.UInt32)).clear()
        return max(layers, key=lambda layer: len(layer.shapes)), None, "", nothing
    score, layer, name, own_name, pairs = max(found, key=lambda match: match[0])
    for other_score, other_layer, other, _own_name, other_pairs in found:
        if other_score == score and other_layer is layer and not other_pairs.equals(pairs):
            raise InputError(
                _(
                    "{place}: both “{first}” and “{second}” could hold the buildings' ids. Choose with "
                    "--lot-id.",
                    place=layer.place.words,
                    first=name,
                    second=other,
                )
            )
    return layer, name, own_name, pairs


def _inside(frame: pl.DataFrame, layer: Layer) -> pl.DataFrame:
    """ROW and lot, for the buildings without one that stand in an outline."""
    loose = frame.filter(pl.col("lot").is_null()).drop_nulls("lon")
    points, lots = containing(layer.shapes, loose["lon"].to_numpy(), loose["lat"].to_numpy())
    pairs: pl.DataFrame = loose[points].select(ROW, lot=pl.Series(lots, dtype=pl.UInt32))
    return pairs.sort(pl.Series(shapely.area(layer.shapes[lots]))).unique(ROW, keep="first")


def containing(shapes: Any, lon: Any, lat: Any) -> tuple[Any, Any]:
    """Positions of points, and of the shapes that hold them."""
    held_by, points = shapely.STRtree(shapely.points(lon, lat)).query(shapes, "intersects")
    return points, held_by


def _with_outlines(frame: pl.DataFrame, layer: Layer) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The frame with `outline` and a point within it, and the rows whose own point lay well outside."""
    rows = frame.drop_nulls("lot")
    shapes = layer.shapes[rows["lot"].to_numpy()]
    own = shapely.points(rows["lon"].fill_null(0).to_numpy(), rows["lat"].fill_null(0).to_numpy())
    metres = pl.Series(1000 * KM_PER_DEGREE * shapely.distance(shapes, own))
    rows = rows.with_columns(metres=pl.when(pl.col("lon").is_not_null()).then(metres))
    inner, keeps = shapely.point_on_surface(shapes), pl.col("metres") == 0
    placed = rows.select(
        ROW,
        lon=pl.when(keeps).then("lon").otherwise(pl.Series(shapely.get_x(inner))),
        lat=pl.when(keeps).then("lat").otherwise(pl.Series(shapely.get_y(inner))),
        outline=pl.Series(shapely.to_wkb(shapes), dtype=pl.Binary),
    )
    frame = frame.with_columns(outline=pl.lit(None, pl.Binary)).update(placed, on=ROW, maintain_order="left")
    return frame, rows.filter(pl.col("metres") > _ASTRAY_M)


def _unused(layer: Layer, name: str | None, lots: Any) -> list[Problem]:
    if not len(lots):
        return []
    labels = (
        _labels(layer)[name].filter(pl.col("lot").is_in(lots))["label"].drop_nulls() if name else pl.Series()
    )
    message = _(
        "Lots without a surveyed building, drawn as empty outlines: {count} of {total}. Among them: {names}.",
        count=len(lots),
        total=len(layer.shapes),
        names=labels.head(30).to_list() or "—",
    )
    return [Problem("warning", layer.place, message)]
