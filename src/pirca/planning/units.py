"""One unit of each kind of work, built and measured as `retrofit` would, on a sample storey."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from pirca.building.assembly import assemble
from pirca.building.materials import Masonry
from pirca.building.model import Column, Pier
from pirca.building.remarks import Remarks
from pirca.building.schema import FORMAT, BuildingFile
from pirca.building.sections import ConcreteSection
from pirca.retrofitting.items import Measure
from pirca.retrofitting.quantities import footing_measures, measures_of, stem_of

HEIGHT, LENGTH = 2.6, 3.0


class Unit(NamedTuple):
    """A metre of old wall, a new wall or a column, in one storey."""

    measures: list[Measure]
    footing: list[Measure]
    per: float  # metres of wall that were measured
    weight: float  # that it adds
    values: Mapping[str, float]  # as the storey model names them


def _footing(width: float, length: float) -> dict[str, str]:
    return {"width": f"{width} m", "length": f"{length} m", "bars": "5/8 in @ 20 cm"}


_WORKS: Mapping[str, dict[str, Any]] = {
    "mesh_one_face": {"kind": "mesh", "member": "A", "faces": 1},
    "mesh_two_faces": {"kind": "mesh", "member": "B", "faces": 2},
    "confine": {"kind": "confine", "member": "C"},
    "wall": {
        "kind": "wall",
        "along": [[0, 9], [LENGTH, 9]],
        "thickness": "23 cm",
        "column_depth": "40 cm",
        "bars": "6 x 5/8 in",
        "footing": _footing(1.5, LENGTH + 3),
    },
    "jacket": {"kind": "jacket", "member": "D", "footing": _footing(1.8, 1.8)},
}


@cache
def units() -> dict[str, Unit]:
    wall = {"storeys": [1], "role": "unconfined", "material": "brick", "thickness": "13 cm"}
    outline = [[0, 0], [9, 0], [9, 9], [0, 9]]
    sample = {
        "format": FORMAT,
        "site": {"code": "e030-2018", "zone": 4, "soil": "S2"},
        "materials": {"brick": {"kind": "masonry"}, "concrete": {"kind": "concrete", "fc": "175 kgf/cm2"}},
        "sections": {"column": {"material": "concrete", "width": "25 cm", "depth": "25 cm"}},
        "storeys": [
            {"height": f"{HEIGHT} m", "outline": outline, "floor": "rigid", "dead": "4 kPa", "live": "2 kPa"}
        ],
        "walls": [
            wall | {"id": name, "along": [[0, 3 * i], [LENGTH, 3 * i]]} for i, name in enumerate("ABC")
        ],
        "columns": [{"id": "D", "at": [[9, 9]], "storeys": [1], "section": "column"}],
        "interventions": list(_WORKS.values()),
    }
    building = assemble(BuildingFile.model_validate(sample), "", Remarks())
    assert building
    found = {}
    for name, work in zip(_WORKS, building.works, strict=True):
        (part,), per = work.after, LENGTH if work.entry.member in ("A", "B", "C") else 1
        weight = sum(map(_weight, work.after)) - sum(map(_weight, work.before))
        footing = footing_measures(work.footing, stem_of(work.after)) if work.footing else []
        found[name] = Unit(measures_of(building, work, None), footing, per, weight / per, _values(part))
    return found


def _weight(part: object) -> float:
    if isinstance(part, Column):
        return part.section.area * part.section.material.weight * HEIGHT
    return part.weight + part.beam_weight if isinstance(part, Pier) else 0


def _values(part: object) -> dict[str, float]:
    if (
        isinstance(part, Column)
        and isinstance(section := part.section, ConcreteSection)
        and section.all_bars
        and section.ties
    ):
        spacing = section.ties.spacing_within(section.depth)
        return {
            "added": section.width - 0.25,
            "steel": section.all_bars.area,
            "hoops": section.ties.area(),
            "spacing": spacing,
            "has_hooks": 1,
        }
    assert isinstance(part, Pier)
    if overlay := part.overlay:
        return {"mesh": overlay.faces * overlay.tension, "coat": overlay.thickness}
    assert part.column and part.column.all_bars
    found = {"tie_steel": part.column.all_bars.area, "fc": part.column.material.fc}
    if (bars := part.horizontal) and isinstance(part.material, Masonry):
        steel = bars.area(1) / (bars.spacing * part.thickness) * part.column.material.fy
        found |= {
            "joint_steel": steel,
            "thickness": part.thickness,
            "vm": part.material.vm,
            "fm": part.material.fm,
            "length": LENGTH,
            "cells": 0,
        }
    return found
