"""Coordinate systems as people name them, and the way from each to longitude and latitude on WGS 84."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.spelling import fold

WGS84 = "EPSG:4326"
_DATUMS = {"psad": r"psad ?(?:19)?56|psad", "wgs": r"wgs ?(?:19)?84|wgs|sirgas(?: ?2000)?|magna"}
_UTM = re.compile(r"(\d{1,2})(?: 0)? ?(sur|south|norte|north|[c-hj-np-x])?")
_ANDEAN_ZONES = range(17, 22)


def system_named(text: str, northing: float | None = None) -> str:
    """The EPSG code of "EPSG:9377", "32718", "18S", "UTM 18L" or "PSAD56 zona 18 sur".

    A zone without a letter takes its hemisphere from the northing, within South America.
    """
    words = fold(text)
    if code := re.fullmatch(r"(?:epsg ?)?(\d{4,6})(?: 0)?", words):
        return f"EPSG:{code[1]}"
    datum = next((name for name, pattern in _DATUMS.items() if re.search(pattern, words)), None)
    words = re.sub("|".join([*_DATUMS.values(), r"utm|zon[ae]|huso|datum"]), " ", words).strip()
    if not words and datum:
        return "EPSG:4248" if datum == "psad" else WGS84
    found = _UTM.fullmatch(" ".join(words.split()))
    if (
        found
        and 1 <= (zone := int(found[1])) <= 60
        and (is_south := _is_south(zone, found[2], northing)) is not None
    ):
        if datum != "psad":
            return f"EPSG:{(32700 if is_south else 32600) + zone}"
        if zone in _ANDEAN_ZONES:
            return f"EPSG:{(24860 if is_south else 24800) + zone}"
    raise InputError(
        _(
            "“{name}” is not a coordinate system that Pirca knows. Write the UTM zone with its letter, as "
            "in “18S” or “PSAD56 18S”, or an EPSG code.",
            name=text,
        )
    )


def states_datum(text: str) -> bool:
    return bool(re.search("|".join([*_DATUMS.values(), r"\d{4}"]), fold(text)))


def _is_south(zone: int, letter: str | None, northing: float | None) -> bool | None:
    if letter is None:
        return northing > 3e6 if northing is not None and zone in _ANDEAN_ZONES else None
    # "S" is the south here, not the band of that letter, which lies across the United States.
    return letter[0] == "s" or letter < "n"


def is_utm(system: str) -> bool:
    return bool(re.fullmatch(r"EPSG:(32[67]\d\d|248[1278]\d)", system))


@cache
def to_degrees(system: str) -> Callable[[Any, Any], tuple[Any, Any]]:
    """From arrays of x and y to longitude and latitude; NaN where they are not on the Earth."""
    if system == WGS84:
        return _on_earth
    import pyproj

    try:
        # A ballpark transformation would ignore the datum, and move PSAD56 by 400 m.
        transformer = pyproj.Transformer.from_crs(system, WGS84, always_xy=True, allow_ballpark=False)
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            _(
                "The coordinate system “{name}” cannot be converted to WGS 84. Check its code.",
                name=system[:60],
            )
        ) from error
    # Lists, since pyproj takes an array of one for a single number.
    return lambda x, y: _on_earth(*transformer.transform(*((x, y) if len(x) > 1 else (list(x), list(y)))))


def _on_earth(lon: Any, lat: Any) -> tuple[Any, Any]:
    valid = (np.abs(lon) <= 180) & (np.abs(lat) <= 90)
    return np.where(valid, lon, np.nan), np.where(valid, lat, np.nan)
