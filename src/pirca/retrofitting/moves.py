"""The interventions among which the search chooses. A design has at most one in each slot."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pirca.building.model import Beam, Building, Column, Panel, Part, Pier
from pirca.building.plan import Segment
from pirca.building.sections import ConcreteSection
from pirca.building.works.applying import is_called
from pirca.building.works.schema import Intervention, Retrofit
from pirca.retrofitting.places import Place, places_in

FAMILIES = {
    "masonry": ("mesh", "frcm", "rebuild", "confine", "wall"),
    "concrete": ("jacket", "beam-bars", "frp", "concrete-wall", "concrete-frame"),
    "steel": ("steel-frame", "steel-braces"),
}
_CRACKING = ("wall_cracking", "wall_redundancy", "wall_shear", "infill_strength", "horizontal_steel")
_CONFINING = ("confining", "ring_beam", "wall_rocking", "wall_confinement", "column_spacing", "out_of_plane")
_IN_SHEAR = ("column_shear", "short_column_shear", "beam_shear")
Variant = tuple[Mapping[str, Any], Sequence[str]]  # keys, and the beginnings of the checks that it may mend
_HEAVY = {"column_depth": "40 cm", "bars": "6 x 5/8 in"}
_OVERLAYS: list[Variant] = [
    ({"kind": "mesh", "faces": 1}, _CRACKING),
    ({"kind": "mesh", "faces": 2}, (*_CRACKING, "out_of_plane")),
    ({"kind": "mesh", "faces": 2, "mesh": "6 mm @ 15 cm"}, (*_CRACKING, "out_of_plane")),
    ({"kind": "frcm"}, (*_CRACKING, "out_of_plane")),
]
_FOR_PIERS: list[Variant] = [
    *_OVERLAYS,
    ({"kind": "confine"}, _CONFINING),
    ({"kind": "confine", **_HEAVY}, _CONFINING),
    ({"kind": "rebuild", "thickness": "23 cm"}, ("",)),
    ({"kind": "rebuild", "thickness": "23 cm", **_HEAVY}, ("",)),
    (
        {
            "kind": "rebuild",
            "thickness": "23 cm",
            "fm": "85 kgf/cm2",
            "vm": "9.2 kgf/cm2",
            "column_depth": "50 cm",
            "bars": "8 x 3/4 in",
        },
        ("",),
    ),
]
_FOR_COLUMNS: list[Variant] = [
    ({"kind": "frp", "plies": 1}, _IN_SHEAR),
    ({"kind": "frp", "plies": 3}, (*_IN_SHEAR, "column_axial")),
    ({"kind": "jacket", "thickness": "10 cm", "bars": "8 x 3/4 in"}, ("",)),
    ({"kind": "jacket", "thickness": "10 cm", "bars": "12 x 3/4 in"}, ("",)),
    ({"kind": "jacket", "thickness": "10 cm", "bars": "12 x 1 in"}, ("",)),
    ({"kind": "jacket", "thickness": "15 cm", "bars": "16 x 1 in", "ties": "1/2 in @ 10 cm"}, ("",)),
]
_FOR_BEAMS: list[Variant] = [
    *(({"kind": "beam-bars", "top": bars}, ("beam_flexure",)) for bars in ("1 x 1/2 in", "2 x 5/8 in")),
    *(
        ({"kind": "beam-bars", "top": bars, "bottom": bars}, ("beam_flexure", "beam_least_steel"))
        for bars in ("1 x 1/2 in", "2 x 5/8 in", "3 x 3/4 in")
    ),
    ({"kind": "frp", "plies": 1}, _IN_SHEAR),
    ({"kind": "frp", "plies": 0, "soffit_plies": 1}, ("beam_flexure",)),
    ({"kind": "jacket", "top": "4 x 5/8 in", "bottom": "3 x 5/8 in"}, ("",)),
    (
        {
            "kind": "jacket",
            "thickness": "15 cm",
            "top": "6 x 1 in",
            "bottom": "5 x 1 in",
            "ties": "1/2 in @ 10 cm",
        },
        ("",),
    ),
]
_WALLS: list[Mapping[str, Any]] = [
    {"kind": "wall", "thickness": "13 cm"},
    {"kind": "wall", "thickness": "13 cm", **_HEAVY},
    {"kind": "wall", "thickness": "23 cm"},
    {"kind": "wall", "thickness": "23 cm", **_HEAVY},
    {"kind": "concrete-wall", "thickness": "15 cm"},
    {"kind": "concrete-wall", "thickness": "20 cm", "mesh": "2 x 3/8 in @ 20 cm", "bars": "8 x 3/4 in"},
]
_BAYS: list[Mapping[str, Any]] = [
    {"kind": "concrete-frame"},
    {
        "kind": "concrete-frame",
        "column_depth": "60 cm",
        "beam_depth": "60 cm",
        "bars": "12 x 3/4 in",
        "top": "4 x 3/4 in",
        "bottom": "4 x 3/4 in",
    },
    {"kind": "steel-frame", "column": "HE240B", "beam": "IPE270"},
    {"kind": "steel-frame", "column": "HE300B", "beam": "IPE400"},
    {"kind": "steel-braces", "column": "HE140B", "beam": "IPE200", "brace": "T80x4"},
    {"kind": "steel-braces", "column": "HE160B", "beam": "IPE200", "brace": "T120x5"},
    {"kind": "steel-braces", "column": "HE240B", "beam": "IPE270", "brace": "T150x6"},
]


@dataclass(frozen=True, order=True)
class Move:
    slot: tuple[str, int]  # a member or a place; and its storey, or 0 for all from the ground up
    text: str  # its entry, in JSON
    axis: int | None = field(compare=False)  # along which it adds strength
    mends: Sequence[str] = field(compare=False)

    @cached_property
    def keys(self) -> dict[str, Any]:
        return dict(json.loads(self.text))

    @cached_property
    def entry(self) -> Intervention:
        return Intervention.model_validate(self.keys)

    @property
    def kind(self) -> str:
        return self.entry.kind

    @property
    def is_minor(self) -> bool:
        """On one beam or one wall that carries no floor."""
        return self.kind == "frp" or bool(self.slot[1] and self.kind != "jacket")

    @property
    def top(self) -> int:
        return int(self.keys["storeys"][-1])

    @cached_property
    def variant(self) -> str:
        """What it is, wherever it is."""
        return json.dumps(
            {key: value for key, value in self.keys.items() if key not in ("id", "member", "along")}
        )


def moves_in(building: Building, limits: Retrofit) -> list[Move]:
    reworked = {part.id for work in building.works for part in work.after}
    members: dict[str, list[Part]] = defaultdict(list)
    for part in building.parts:
        if part.id not in reworked and not any(is_called(part, name) for name in limits.untouched):
            members[part.id].append(part)
    found = [
        move
        for name, parts in members.items()
        for move in _on_member(name, sorted(parts, key=lambda part: part.storey))
    ]
    taken = {part.id.partition("/")[0].partition(".")[0] for part in building.parts}
    names = (name for number in range(1, 1000) if (name := f"N{number}") not in taken)
    found += (
        move
        for place, name in zip(places_in(building, limits), names, strict=False)
        for move in _at_place(name, place)
    )
    return [move for move in found if not limits.techniques or move.kind in limits.techniques]


def _on_member(name: str, parts: Sequence[Part]) -> Iterator[Move]:
    first, storeys = parts[0], [part.storey for part in parts]
    is_concrete = isinstance(getattr(first, "section", None), ConcreteSection)
    if (isinstance(first, Pier) and first.role != "concrete") or (isinstance(first, Column) and is_concrete):
        axis, variants = (first.line.axis, _FOR_PIERS) if isinstance(first, Pier) else (None, _FOR_COLUMNS)
        for count in range(1, len(parts) + 1):
            yield from (
                Move((name, 0), json.dumps({**keys, "member": name, "storeys": storeys[:count]}), axis, mends)
                for keys, mends in variants
            )
        return
    for part in parts:
        variants = (
            _FOR_BEAMS
            if isinstance(part, Beam) and is_concrete
            else _for_panel(part)
            if isinstance(part, Panel)
            else []
        )
        axis = part.line.axis if isinstance(part, Panel) and part.role == "infill" else None
        yield from (
            Move(
                (name, part.storey),
                json.dumps({**keys, "member": name, "storeys": [part.storey]}),
                axis,
                mends,
            )
            for keys, mends in variants
        )


def _for_panel(panel: Panel) -> list[Variant]:
    kind, mends = (
        "isolate" if panel.role == "infill" else "brace-parapet",
        ("out_of_plane", "infill_strength", "posts"),
    )
    return [
        *_OVERLAYS[1:],
        *(({"kind": kind, "spacing": spacing}, mends) for spacing in ("2.5 m", "1.5 m", "1 m")),
    ]


def _at_place(name: str, place: Place) -> Iterator[Move]:
    lines: list[tuple[Segment | None, list[Mapping[str, Any]]]] = [
        *((line, _WALLS) for line in place.walls),
        (place.bay, _BAYS),
    ]
    for line, variants, top in (
        (line, variants, top) for line, variants in lines if line for top in range(1, place.top + 1)
    ):
        where = {
            "id": name,
            "along": [[round(value, 3) + 0.0 for value in point] for point in (line.start, line.end)],
            "storeys": list(range(1, top + 1)),
        }
        yield from (Move((name, 0), json.dumps({**keys, **where}), place.axis, ("",)) for keys in variants)
