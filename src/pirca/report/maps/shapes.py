"""Outlines as plain rings of longitude and latitude."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pirca.report.document import Map


def rings_of(outlines: Sequence[bytes | None]) -> list[list[Any]]:
    """For each outline its rings, holes running the other way round; none for a point."""
    found: list[list[Any]] = [[] for _outline in outlines]
    if any(outlines):
        import shapely

        parts, owner = shapely.get_parts(shapely.from_wkb(np.array(outlines, object)), return_index=True)
        rings, part = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
        points = np.split(shapely.get_coordinates(rings), np.cumsum(shapely.get_num_coordinates(rings)))
        for position, ring in zip(owner[part], points, strict=False):
            found[position].append(ring)
    return found


def outlines_of(chart: Map) -> list[list[Any]]:
    places = chart.places
    return rings_of(places["outline"].to_list() if "outline" in places.columns else [None] * places.height)


def extent(chart: Map, outlines: Sequence[Sequence[Any]]) -> tuple[Any, Any]:
    """The south-west and north-east corners of the places that are not far from the rest."""
    near = chart.places.filter(far=False).select("lon", "lat").to_numpy()
    rings = [
        ring for rings, far in zip(outlines, chart.places["far"], strict=True) if not far for ring in rings
    ]
    points = np.concatenate([near, *rings])
    return points.min(axis=0), points.max(axis=0)
