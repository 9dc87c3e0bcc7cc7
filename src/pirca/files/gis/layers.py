"""Lots or zones from a GeoPackage, Shapefile, GeoJSON, KML or DXF file, in longitude and latitude."""

import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import shapely

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place
from pirca.files.gis import SUFFIXES
from pirca.files.gis.kml import kml_layer
from pirca.files.reading import as_utf8, input_file, read_bytes
from pirca.files.tables.grid import MAX_BYTES
from pirca.files.xml import zipped
from pirca.survey.coordinates import WGS84, is_utm, system_named, to_degrees
from pirca.survey.lots import Layer
from pirca.survey.model import InputFile
from pirca.survey.places import in_south_america

_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# GDAL goes by content, and would follow a file that only points to others.
_STARTS = {".gpkg": b"SQLite format 3", ".shp": b"\0\0\x27\x0a", ".geojson": b"{", ".json": b"{"}


def read_layers(path: Path, crs: str | None) -> tuple[list[Layer], InputFile]:
    """`crs` is for a file that does not state its own."""
    data = read_bytes(path, MAX_BYTES)
    return [_in_degrees(layer, system, crs) for layer, system in drawn_layers(path, data)], input_file(
        path, data
    )


def drawn_layers(path: Path, data: bytes) -> list[tuple[Layer, str | None]]:
    """In the file's own coordinates, each with the system that it states."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(
            _(
                "{file} is not a map that Pirca reads. Save it as one of: {suffixes}.",
                file=path.name,
                suffixes=SUFFIXES,
            )
        )
    found = [(layer, system) for layer, system in _layers(path, data) if len(layer.shapes)]
    if not found:
        raise InputError(
            _("{file} has no closed outline. Draw each lot or zone as a polygon.", file=path.name)
        )
    return found


def _layers(path: Path, data: bytes) -> Iterator[tuple[Layer, str | None]]:
    suffix = path.suffix.lower()
    if suffix in (".kml", ".kmz"):
        for text in zipped(path.name, data, ".kml").values() if suffix == ".kmz" else [data]:
            yield kml_layer(path.name, text), WGS84
    elif suffix == ".dxf":
        from pirca.files.gis.dxf import dxf_layer

        yield dxf_layer(path.name, data), None
    elif suffix == ".shp":
        yield from _through_gdal(path.name, path)
    else:
        text = as_utf8(data)[0].lstrip() if suffix.endswith("json") else data
        members = zipped(path.name, data, *_SHAPEFILE) if suffix == ".zip" else {f"layer{suffix}": text}
        with tempfile.TemporaryDirectory() as folder:
            copies = {Path(folder, Path(name).name): content for name, content in members.items()}
            for copy, content in copies.items():
                copy.write_bytes(content)
            for copy in copies:
                if copy.suffix.lower() in _STARTS and not copy.name.startswith("._"):
                    yield from _through_gdal(path.name, copy)


def _through_gdal(file: str, path: Path) -> Iterator[tuple[Layer, str | None]]:
    import pyogrio

    damaged = _("{file} is damaged or incomplete. Export it again.", file=file)
    if path.suffix.lower() == ".shp":
        damaged = _("{file} cannot be read. Keep its .shx, .dbf and .prj files beside it.", file=file)
        if not any(path.with_suffix(suffix).exists() for suffix in (".dbf", ".DBF")):
            raise InputError(damaged)
    with path.open("rb") as opened:
        if not opened.read(16).startswith(_STARTS[path.suffix.lower()]):
            raise InputError(damaged)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            names = [name for name, kind in pyogrio.list_layers(path) if kind]
            read = [
                (name, pyogrio.raw.read(path, name, force_2d=True, datetime_as_string=True)) for name in names
            ]
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, UnicodeError) as error:
        raise InputError(damaged) from error
    for name, (about, _ids, geometry, fields) in read:
        shapes = shapely.from_wkb(geometry, on_invalid="ignore")
        usable = (
            shapely.is_geometry(shapes) & ~shapely.is_empty(shapes) & (shapely.get_dimensions(shapes) != 1)
        )
        attributes = pl.DataFrame(
            {header: _texts(values[usable]) for header, values in zip(about["fields"], fields, strict=True)}
        )
        system = None if "Undefined" in (about["crs"] or "") else about["crs"]
        yield Layer(Place(file, name if len(read) > 1 else None), shapes[usable], attributes), system


def _texts(values: Any) -> pl.Series:
    if values.dtype.kind in "fiu":
        return pl.Series(values).cast(pl.Float64).fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    return pl.Series([None if value is None else str(value) for value in values], dtype=pl.String)


def _in_degrees(layer: Layer, stated: str | None, crs: str | None) -> Layer:
    points = shapely.get_coordinates(layer.shapes)
    if stated == WGS84 and np.median(np.abs(points)) > 180:  # GeoJSON claims degrees whatever it holds
        stated = None
    if not (stated or crs):
        raise InputError(
            _(
                "{place} does not state its coordinate system. Give it with --crs, such as 18S, “PSAD56 "
                "18S” or EPSG:9377.",
                place=layer.place.words,
            )
        )
    system = stated or system_named(crs or "", float(np.median(points[:, 1])))
    degrees = np.column_stack(to_degrees(system)(*points.T)).round(8)
    if np.isnan(degrees).any() or (is_utm(system) and not 1e5 <= np.median(points[:, 0]) <= 9e5):
        raise InputError(
            _(
                "The coordinates of {place}, such as ({x:.2f}, {y:.2f}), do not fit the system {name}. "
                "Check it, and that the drawing is georeferenced, in metres and has nothing stray.",
                place=layer.place.words,
                x=points[0, 0],
                y=points[0, 1],
                name=system[:40],
            )
        )
    centre = np.median(degrees, axis=0)
    if system == WGS84 and in_south_america(*centre[::-1]) and not in_south_america(*centre):
        raise InputError(
            _(
                "{place} has latitude and longitude swapped. Export it again with longitude first.",
                place=layer.place.words,
            )
        )
    shapes = shapely.set_coordinates(layer.shapes.copy(), degrees)
    is_overruled = bool(stated and crs and system_named(crs, float(np.median(points[:, 1]))) != stated)
    return replace(
        layer,
        own_system=stated if is_overruled and stated != WGS84 else None,
        shapes=shapely.make_valid(shapes, method="structure"),
    )
