"""Lots from a cadastral drawing: closed outlines, each with its labels inside."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import polars as pl
import shapely
from ezdxf import recover
from ezdxf.lldxf.const import DXFError
from ezdxf.path import make_path

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place
from pirca.survey.lots import Layer, containing

_GAP = 0.01  # m: ends this near are closed, and arcs are followed this closely
_BLOCK_LABEL = re.compile(r"(?i)\s*(?:manzana|mza|mz)\b[\s.:-]*[\"“']?(\w+['’´]?)[\"”']?\s*")
_DEEPEST_BLOCK = 4
# On a damaged file, ezdxf raises more than its own errors.
_DAMAGE = (
    DXFError,
    ValueError,
    LookupError,
    ArithmeticError,
    TypeError,
    AttributeError,
    AssertionError,
    StopIteration,
    RecursionError,
)


@contextmanager
def opened_dxf(file: str, data: bytes) -> Iterator[tuple[Any, Any]]:
    """The document, and what ezdxf mended in it. Some damage shows only as its entities are read."""
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    if re.match(rb"AC10\d\d", data):
        raise InputError(
            _("{file} is a DWG under another name. In AutoCAD, use Save As and choose DXF.", file=file)
        )
    try:
        if b"EOF" not in data[-200:]:
            raise ValueError
        yield recover.read(io.BytesIO(data))
    except _DAMAGE as error:
        raise InputError(
            _("{file} cannot be read. Save the drawing again as a text DXF.", file=file)
        ) from error


def dxf_layer(file: str, data: bytes) -> Layer:
    with opened_dxf(file, data) as (document, _auditor):
        entities = list(_exploded(document.modelspace(), _DEEPEST_BLOCK))
    rings = [ring for entity in entities if (ring := _closed_ring(entity))]
    drawn = {shapely.normalize(outline).wkb: outline for outline in map(shapely.Polygon, rings)}  # each once
    outlines = np.array([outline for outline in drawn.values() if outline.area], object)
    labels = [label for entity in entities if (label := _label(entity))]
    x, y = (np.array([label[i] for label in labels], float) for i in (1, 2))
    label, outline = containing(outlines, x, y)
    held = pl.DataFrame(
        {
            "label": label,
            "outline": outline,
            "area": shapely.area(outlines[outline]),
            "text": pl.Series([labels[i][0] for i in label], dtype=pl.String),
        }
    ).with_columns(block=pl.col("text").str.extract(f"^{_BLOCK_LABEL.pattern}$"))
    # A label names the smallest outline around it; a block's label names the largest that has no other.
    own = held.filter(pl.col("block").is_null()).sort("area").unique("label", keep="first")
    blocks = (
        held.drop_nulls("block")
        .filter(pl.len().over("outline") == 1)
        .sort("area")
        .unique("label", keep="last")
    )
    lots = own.group_by("outline").agg(pl.col("text").sort()).sort("outline")
    if lots.is_empty():
        return Layer(Place(file), outlines, pl.DataFrame())
    shapes, attributes = outlines[lots["outline"].to_numpy()], lots.select(label="text")
    if blocks.height:
        inner = shapely.get_coordinates(shapely.point_on_surface(shapes))
        lot, block = containing(outlines[blocks["outline"].to_numpy()], *inner.T)
        names = dict(zip(lot, blocks["block"].gather(block), strict=True))
        attributes = attributes.with_columns(
            block=pl.Series([names.get(i) for i in range(len(shapes))], dtype=pl.String)
        )
    return Layer(Place(file), shapes, attributes)


def _exploded(entities: Iterable[Any], depth: int) -> Iterator[Any]:
    for entity in entities:
        if entity.dxftype() != "INSERT":
            yield entity
        elif depth:
            yield from entity.attribs
            yield from _exploded(entity.virtual_entities(), depth - 1)


def _closed_ring(entity: Any) -> list[tuple[float, float]] | None:
    kind = entity.dxftype()
    if kind != "LWPOLYLINE" and not (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
        return None
    points = list(make_path(entity).flattening(_GAP))
    return (
        [(p.x, p.y) for p in points] if len(points) > 3 and points[0].distance(points[-1]) <= _GAP else None
    )


def _label(entity: Any) -> tuple[str, float, float] | None:
    if entity.dxftype() not in ("TEXT", "ATTRIB", "MTEXT"):
        return None
    point = entity.dxf.insert if entity.dxftype() == "MTEXT" else entity.get_placement()[1]
    lines = entity.plain_text().strip().splitlines()  # the area often follows the number
    return (lines[0], point.x, point.y) if lines else None
