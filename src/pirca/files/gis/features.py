"""Results as features, and their export to GeoPackage and GeoJSON."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import shapely


@dataclass(frozen=True)
class Features:
    name: str
    attributes: pl.DataFrame
    shapes: Any  # an array of shapely's, with None where a building has no place
    colours: pl.Series


def shapes_of(places: pl.DataFrame) -> Any:
    """Each row's outline, or else its point."""
    shapes: Any = np.full(places.height, None)
    placed = places["lon"].is_not_null().to_numpy()
    shapes[placed] = shapely.points(places.select("lon", "lat").drop_nulls().to_numpy())
    if "outline" in places.columns:
        outlines = shapely.orient_polygons(shapely.from_wkb(places["outline"].to_numpy()))
        shapes = np.where(shapely.is_geometry(outlines), outlines, shapes)
    return shapes


def write_geopackage(layers: Sequence[Features], path: Path) -> None:
    """A layer per result."""
    for layer in layers:
        _write(
            path,
            "GPKG",
            layer.name,
            layer.attributes,
            layer.shapes,
            {"FID": "_fid", "GEOMETRY_NAME": "_geometry"},
        )


def write_geojson(layers: Sequence[Features], path: Path) -> None:
    """A feature per row of the results."""
    # Each method has bands of its own.
    plain = (layer.attributes.with_columns(pl.selectors.enum().cast(pl.String)) for layer in layers)
    attributes = pl.concat(plain, how="diagonal_relaxed")
    shapes = np.concatenate([layer.shapes for layer in layers])
    _write(path, "GeoJSON", "results", attributes, shapes, {"RFC7946": "YES", "SIGNIFICANT_FIGURES": "15"})


def _write(
    path: Path, driver: str, name: str, rows: pl.DataFrame, shapes: Any, options: dict[str, str]
) -> None:
    import pyogrio

    kinds = {shape.geom_type for shape in shapes if shape is not None}
    columns = [
        column if column.dtype.is_numeric() or column.dtype == pl.Boolean else column.cast(pl.String)
        for column in rows
    ]
    try:
        pyogrio.raw.write(
            str(path),
            shapely.to_wkb(shapes),
            [
                column.to_numpy()
                if column.dtype == pl.String
                else column.fill_null(strategy="zero").to_numpy()
                for column in columns
            ],
            _distinct(rows.columns),
            field_mask=[column.is_null().to_numpy() for column in columns],
            layer=name,
            driver=driver,
            geometry_type=kinds.pop() if len(kinds) == 1 else "Unknown",
            crs="EPSG:4326",
            layer_options=options,
        )
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(str(error)) from error


def _distinct(names: Sequence[str]) -> list[str]:
    """GeoPackage does not tell “Band” from “band”."""
    found: dict[str, str] = {}
    for name in names:
        while name.lower() in found:
            name = f"survey_{name}"
        found[name.lower()] = name
    return list(found.values())
