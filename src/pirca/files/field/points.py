"""The GPS point of an export, in one column or split into four."""

import re

import polars as pl

from pirca.core.spelling import key_words
from pirca.files.field.sheets import Sheet

_PART = re.compile(
    r"(.+)(?:-(Latitude|Longitude|Altitude|Accuracy)|_(latitude|longitude|altitude|precision))"
)
_ORDER = {"latitude": 0, "longitude": 1, "altitude": 2, "accuracy": 3, "precision": 3}
_JOINED = r"^\s*-?\d{1,2}\.\d+ +-?\d{1,3}\.\d+( +-?[\d.eE+-]+){0,2}\s*$"
# Taken when the form is opened, which may be anywhere.
_BACKGROUND = re.compile("(start|background).?geopoint")


def add_coordinates(sheet: Sheet) -> None:
    """The first point that was asked for and answered becomes `lat` and `lon`. Other points are left out."""
    split: dict[str, dict[int, int]] = {}
    for i, header in enumerate(sheet.typed):
        if found := _PART.fullmatch(header):
            split.setdefault(_question(found[1]), {})[_ORDER[(found[2] or found[3]).lower()]] = i
    split = {name: parts for name, parts in split.items() if {0, 1} <= parts.keys()}
    joined = {
        _question(sheet.typed[i]): i
        for i, cells in enumerate(sheet.body)
        if sheet.headers[i] and (_question(sheet.typed[i]) in split or _holds_points(cells))
    }
    points = [
        _point(sheet, split.get(name, {}), joined.get(name))
        for name in sorted(split | joined, key=lambda name: joined.get(name) or split.get(name, {}).get(0, 0))
    ]
    asked = [point for point in points if not _BACKGROUND.search(point[0][1])]
    if not asked:
        return
    lat, lon, _altitude, accuracy = next((point for point in asked if point[0][0].count()), asked[0])
    # Where the form also lets them be typed, the typed ones come first.
    is_typed = {"lat", "latitud", "latitude"} & set(map(key_words, sheet.headers))
    sheet.add("lat_deg" if is_typed else "lat", *lat)
    sheet.add("lon_deg" if is_typed else "lon", *lon)
    if accuracy[0].count():
        sheet.add("gps_accuracy_m", *accuracy)


def _question(header: str) -> str:
    """KoboToolbox writes a point's groups before its parts, but not always before the point itself."""
    return re.split(r"\W_", header)[-1].rpartition("/")[2].lstrip("_")


def _holds_points(cells: pl.Series) -> bool:
    sample = cells.drop_nulls().head(200)
    return 2 * sample.str.contains(_JOINED).sum() > (sample != "").sum()


def _point(sheet: Sheet, split: dict[int, int], joined: int | None) -> list[tuple[pl.Series, str]]:
    """Latitude, longitude, altitude and accuracy, each with the header of the column that it came from."""
    whole = sheet.body[0].clear(len(sheet.is_kept)) if joined is None else sheet.take(joined)
    words = whole.str.extract_all(r"\S+")
    parts = []
    for position in range(4):
        cells = words.list.get(position, null_on_oob=True)
        if position in split:
            cells = sheet.take(split[position]).fill_null(cells)
        parts.append((cells, sheet.typed[split.get(position, joined or 0)]))
    return parts
