"""The steps with maps that `screen` and `scenario` share: placing the survey, and exporting results."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import ROW
from pirca.files.outputs import Writer
from pirca.report.colours import UNKNOWN
from pirca.survey.model import Survey
from pirca.survey.places import Places, checked, located
from pirca.workflows.options import PathLike

if TYPE_CHECKING:
    from pirca.files.gis.features import Features

MAP_FORMATS = ("gpkg", "geojson", "kml")
# A result's name, its rows with ROW, the column that colours it, and each value's colour.
Exported: TypeAlias = tuple[str, pl.DataFrame, str, Mapping[str, str]]


def placed(
    survey: Survey, lots: PathLike | None, lot_id: str | None, crs: str | None
) -> tuple[Survey, Places]:
    """The survey, which now counts the lots among its files, and its places."""
    if crs:
        from pirca.survey.coordinates import system_named, to_degrees

        to_degrees(system_named(crs, northing=0))  # a mistake in it stops the run, rather than every row
    places = located(survey, crs)
    if lots:
        from pirca.files.gis.layers import read_layers
        from pirca.survey.lots import with_lots

        layers, file = read_layers(Path(lots), crs)
        places = with_lots(places, survey, layers, lot_id)
        survey = replace(survey, files=(*survey.files, file))
    return survey, checked(places, survey.buildings)


def map_writers(places: Places, results: Callable[[], Iterable[Exported]], title: str) -> dict[str, Writer]:
    @cache
    def layers() -> list["Features"]:
        from pirca.files.gis.features import Features, shapes_of

        if not places.placed:
            raise InputError(
                _("No building has a place, so there is no map to export. Add coordinates, or give --lots.")
            )
        found = []
        for name, rows, column, colours in results():
            where = rows.select(ROW).join(places.frame, ROW, "left", maintain_order="left")
            attributes = rows.drop(ROW, "lon", "lat", strict=False).with_columns(
                pl.col(pl.Float64).round(6), where["lon"], where["lat"]
            )
            shades = rows[column].cast(pl.String).replace_strict(colours, default=UNKNOWN).fill_null(UNKNOWN)
            found.append(Features(name, attributes, shapes_of(where), shades))
        return found

    def geopackage(path: Path) -> None:
        from pirca.files.gis.features import write_geopackage

        write_geopackage(layers(), path)

    def geojson(path: Path) -> None:
        from pirca.files.gis.features import write_geojson

        write_geojson(layers(), path)

    def kml(path: Path) -> None:
        from pirca.files.gis.kml import write_kml

        write_kml(layers(), title, path)

    return {"results.gpkg": geopackage, "results.geojson": geojson, "results.kml": kml}
