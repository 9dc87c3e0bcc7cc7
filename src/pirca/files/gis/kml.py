"""KML, as Google Earth saves and shows it."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import polars as pl
import shapely

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place
from pirca.files.gis.features import Features
from pirca.files.xml import parse_xml
from pirca.survey.lots import Layer

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def kml_layer(file: str, data: bytes) -> Layer:
    shapes, attributes = [], []
    for mark in parse_xml(file, data).iter("Placemark"):
        try:
            shape = _shape(mark)
        except (ValueError, IndexError, shapely.errors.ShapelyError) as error:
            raise InputError(
                _(
                    "{file}: the outline of “{name}” is damaged. Draw it again.",
                    file=file,
                    name=mark.findtext("name", ""),
                )
            ) from error
        if shape is not None:
            shapes.append(shape)
            attributes.append(
                {"name": mark.findtext("name"), "description": mark.findtext("description")}
                | {entry.get("name", ""): entry.text for entry in mark.iter("SimpleData")}
                | {entry.get("name", ""): entry.findtext("value") for entry in mark.iter("Data")}
            )
    columns = {name: pl.String for row in attributes for name in row}
    return Layer(Place(file), np.array(shapes, object), pl.DataFrame(attributes, columns))


def _shape(mark: Element) -> Any:
    polygons = [
        shapely.Polygon(
            _points(polygon.findall("outerBoundaryIs")[0]),
            list(map(_points, polygon.iter("innerBoundaryIs"))),
        )
        for polygon in mark.iter("Polygon")
    ]
    if polygons:
        return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
    return next((shapely.Point(_points(point)[0]) for point in mark.iter("Point")), None)


def _points(element: Element) -> list[tuple[float, float]]:
    tuples = re.sub(r"\s*,\s*", ",", element.findtext(".//coordinates", "")).split()
    return [(float(lon), float(lat)) for lon, lat, *_height in (text.split(",") for text in tuples)]


def write_kml(layers: Sequence[Features], title: str, path: Path) -> None:
    """A folder per result, coloured as in the report. Only the first is switched on."""
    with path.open("w", encoding="utf-8") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n')
        file.write(f"<Document><name>{_text(title)}</name>\n")
        for colour in sorted({colour for layer in layers for colour in layer.colours.unique()}):
            reversed_ = colour[5:7] + colour[3:5] + colour[1:3]
            file.write(
                f'<Style id="c{colour[1:]}"><IconStyle><color>ff{reversed_}</color></IconStyle>'
                "<LabelStyle><scale>0</scale></LabelStyle><LineStyle><color>ff333333</color></LineStyle>"
                f"<PolyStyle><color>d0{reversed_}</color></PolyStyle></Style>\n"
            )
        for position, layer in enumerate(layers):
            shown = f"<visibility>{int(position == 0)}</visibility>"
            file.write(f"<Folder><name>{_text(layer.name)}</name>{shown}\n")
            file.writelines(_placemarks(layer, shown))
            file.write("</Folder>\n")
        file.write("</Document></kml>\n")


def _placemarks(layer: Features, shown: str) -> Iterator[str]:
    for row, shape, colour in zip(
        layer.attributes.iter_rows(named=True), layer.shapes, layer.colours, strict=True
    ):
        # Google Earth shows these values as HTML, so they are escaped for it as well as for XML.
        data = "".join(
            f'<Data name="{_text(name)}"><value>{_text(str(value).replace("<", "&lt;"))}</value></Data>'
            for name, value in row.items()
            if value is not None
        )
        yield (
            f"<Placemark><name>{_text(row['id'])}</name>{shown}<styleUrl>#c{colour[1:]}</styleUrl>"
            f"<ExtendedData>{data}</ExtendedData>{'' if shape is None else _geometry(shape)}</Placemark>\n"
        )


def _geometry(shape: Any) -> str:
    def coordinates(line: Any) -> str:
        return f"<coordinates>{' '.join(f'{x:.7f},{y:.7f}' for x, y in line.coords)}</coordinates>"

    if shape.geom_type == "Point":
        return f"<Point>{coordinates(shape)}</Point>"
    if shape.geom_type != "Polygon":
        return f"<MultiGeometry>{''.join(map(_geometry, getattr(shape, 'geoms', ())))}</MultiGeometry>"
    rings = [("outer", shape.exterior), *(("inner", ring) for ring in shape.interiors)]
    inside = (
        f"<{side}BoundaryIs><LinearRing>{coordinates(ring)}</LinearRing></{side}BoundaryIs>"
        for side, ring in rings
    )
    return f"<Polygon>{''.join(inside)}</Polygon>"


def _text(text: str) -> str:
    return escape(_UNPRINTABLE.sub("", text))
