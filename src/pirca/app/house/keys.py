"""The keys of a building file that the app's forms and tables edit. The rest are edited in its text."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from pirca.codes import nsr10
from pirca.codes.sites import CODES
from pirca.core.errors import InputError
from pirca.core.messages import Words, _

_NUMBER = r"-?\d+(?:[.,]\d+)?"
_OPENING = ("at", "width", "height", "sill")


def _number(typed: str) -> float:
    if not re.fullmatch(_NUMBER, typed):
        raise InputError(_("{name} needs a plain number, not “{value}”.", name=_("This cell"), value=typed))
    return tidy(float(typed.replace(",", ".")))


def tidy(number: float) -> float:
    """To a millimetre, and without a needless .0."""
    return int(rounded) if (rounded := round(float(number), 3)).is_integer() else rounded


def _points(typed: str) -> list[list[float]]:
    pairs = [
        re.fullmatch(rf"({_NUMBER}),?\s+({_NUMBER})", each.strip()) for each in typed.strip("; ").split(";")
    ]
    if not all(pairs):
        raise InputError(
            _("Write each point as x and y in metres, with a semicolon between points: 0 0; 3.5 0")
        )
    return [[_number(each) for each in pair.groups()] for pair in pairs if pair]


def _storeys(typed: str) -> list[int]:
    if not re.fullmatch(r"\d\d?([ ,;]+\d\d?)*", typed):
        raise InputError(_("List the storeys by number, as in 1 2 3."))
    return sorted({int(each) for each in re.findall(r"\d+", typed)})


def _openings(typed: str) -> list[dict[str, str]]:
    found = [re.findall(rf"({_NUMBER}) ?([a-z]*)", each) for each in typed.strip("; ").split(";")]
    if any(len(each) not in (3, 4) for each in found):
        raise InputError(_OPENINGS_HELP)
    return [
        {key: f"{number} {unit or 'm'}" for key, (number, unit) in zip(_OPENING, each, strict=False)}
        for each in found
    ]


@dataclass(frozen=True)
class Key:
    label: Words
    unit: str = ""  # of a number typed without one
    options: Mapping[Any, Words] | None = None
    among: str = ""  # the table whose names are its options
    read: Callable[[str], Any] = str
    help: Words = ""

    def choices(self, data: Mapping[str, Any]) -> Mapping[Any, Words] | None:
        names = data.get(self.among)
        return (
            {name: name for name in (names if isinstance(names, dict) else ())}
            if self.among
            else self.options
        )

    def value_of(self, typed: str) -> Any:
        """None where it is blank."""
        if not (typed := typed.strip()):
            return None
        return f"{typed} {self.unit}" if self.unit and re.fullmatch(_NUMBER, typed) else self.read(typed)


def text_of(value: Any) -> str:
    """As it would be typed."""
    if isinstance(value, dict):
        return " ".join(str(value[key]) for key in _OPENING if key in value)
    if isinstance(value, list):
        return ("; " if any(isinstance(each, list | dict) for each in value) else " ").join(
            map(text_of, value)
        )
    return "" if value is None else str(tidy(value) if isinstance(value, float) else value)


def _as_they_are(*values: Any) -> dict[Any, Words]:
    return {value: str(value) for value in values}


ROLES: dict[str, Words] = {
    "confined": _("Confined"),
    "unconfined": _("Unconfined"),
    "infill": _("Infill"),
    "concrete": _("Concrete"),
    "partition": _("Partition"),
    "parapet": _("Parapet"),
}
_OPENINGS_HELP = _(
    "Write each opening's distance from the wall's start, width, height and sill, in metres: 1 0.9 2.1 0; 3 "
    "1.2 1 1"
)
_POINTS = Key(_("Points (m)"), read=_points, help="0 0; 3.5 0")
_MATERIAL, _SECTION, _FOOTING = (
    Key(_("Material"), among="materials"),
    Key(_("Section"), among="sections"),
    Key(_("Footing"), among="footings"),
)
_THICKNESS, _HEIGHT = Key(_("Thickness"), "cm"), Key(_("Height"), "m")
_ID, _STOREYS = Key(_("ID")), Key(_("Storeys"), read=_storeys, help="1 2 3")
_TOP, _BOTTOM = Key(_("Top bars"), help="3 x 5/8 in"), Key(_("Bottom bars"), help="2 x 1/2 in")
_FY = Key("fy", "kgf/cm2")
_BASIS = Key(
    _("The strength is"), options={"assumed": _("Assumed"), "reported": _("Reported"), "tested": _("Tested")}
)
_DIRECTIONS: dict[str, Words] = {"x": "X", "y": "Y"}
_UNITS: dict[str, Words] = {
    "clay": _("Clay brick"),
    "clay-handmade": _("Handmade clay brick"),
    "clay-factory": _("Factory clay brick"),
    "clay-grid": _("Clay grid brick"),
    "sand-lime": _("Sand-lime brick"),
    "concrete": _("Concrete block"),
}
# By table; for materials, by kind.
KEYS: dict[str, dict[str, Key]] = {
    "walls": {
        "id": _ID,
        "along": _POINTS,
        "storeys": _STOREYS,
        "role": Key(_("Kind"), options=ROLES),
        "thickness": _THICKNESS,
        "openings": Key(_("Openings"), read=_openings, help=_OPENINGS_HELP),
        "material": _MATERIAL,
        "columns": Key(_("Tie columns"), among="sections"),
        "beam": Key(_("Ring beam"), among="sections"),
        "footing": _FOOTING,
        "height": _HEIGHT,
    },
    "columns": {
        "id": _ID,
        "at": _POINTS,
        "storeys": _STOREYS,
        "section": _SECTION,
        "angle": Key(_("Angle (°)"), read=_number),
        "footing": _FOOTING,
    },
    "beams": {
        "id": _ID,
        "along": _POINTS,
        "storeys": _STOREYS,
        "section": _SECTION,
        "cantilever": Key(_("Cantilever"), options={True: _("Yes"), False: _("No")}),
    },
    "site": {
        "code": Key(_("Seismic code"), options=_as_they_are(*CODES.values())),
        "zone": Key(_("Seismic zone (Peru)"), options=_as_they_are(1, 2, 3, 4)),
        "soil": Key(_("Soil profile"), options=_as_they_are(*(f"S{i}" for i in range(6)), *"ABCDEF")),
        "city": Key(_("City (Colombia)")),
        "microzone": Key(_("Microzone of Bogotá"), options=_as_they_are(*nsr10.BOGOTA_FA)),
        "category": Key(_("Category of use")),
        "bearing": Key(_("Allowable soil pressure"), "kgf/cm2"),
    },
    "storeys": {
        "height": _HEIGHT,
        "floor": Key(_("Floor above it"), options={"rigid": _("Rigid"), "flexible": _("Flexible")}),
        "dead": Key(_("Slab and finishes"), "kgf/m2"),
        "live": Key(_("Live load"), "kgf/m2"),
        "slab": Key(_("Slab"), among="slabs"),
        "span": Key(_("Direction of the joists"), options=_DIRECTIONS),
        "outline": Key(_("Outline (m)"), read=_points),
    },
    "masonry": {
        "unit": Key(_("Masonry unit"), options=_UNITS),
        "cells": Key(
            _("Hollow, with cells"), options={"vertical": _("Vertical"), "horizontal": _("Horizontal")}
        ),
        "fm": Key("f′m", "kgf/cm2"),
        "vm": Key("v′m", "kgf/cm2"),
        "basis": _BASIS,
    },
    "concrete": {"fc": Key("f′c", "kgf/cm2"), "fy": _FY, "basis": _BASIS},
    "steel": {"fy": _FY, "basis": _BASIS},
    "sections": {
        "width": Key(_("Width"), "cm"),
        "depth": Key(_("Depth of the section"), "cm"),
        "bars": Key(_("Bars all round"), help="4 x 1/2 in"),
        "top": _TOP,
        "bottom": _BOTTOM,
        "ties": Key(_("Ties"), help="1/4 in @ 20 cm"),
        "cover": Key(_("Cover"), "cm"),
        "material": _MATERIAL,
    },
    "slabs": {
        "kind": Key(_("Kind"), options={"joist": _("Joist slab"), "solid": _("Solid slab")}),
        "thickness": _THICKNESS,
        "top": _TOP,
        "bottom": _BOTTOM,
        "material": _MATERIAL,
    },
    "footings": {
        "kind": Key(_("Kind"), options={"strip": _("Strip footing"), "pad": _("Pad footing")}),
        "width": Key(_("Width"), "m"),
        "length": Key(_("Length"), "m"),
        "height": _HEIGHT,
        "depth": Key(_("Depth below the floor"), "m"),
    },
    "neighbours": {
        "direction": Key(_("Direction"), options=_DIRECTIONS),
        "gap": Key(_("Gap"), "cm"),
        "height": _HEIGHT,
    },
}
