"""Writes the linear model as a script for OpenSeesPy."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.response import eccentricity
from pirca.core.units import GRAVITY
from pirca.mechanics.frame import Array, Profile

_NEGLIGIBLE, _RIGID = 1e-12, 1e6  # a pinned bar's inertia, and its shear factor
_MOST_MODES = 12


def lateral_loads(house: Analysed, axis: int) -> Array:
    """The static method's forces, by node and direction."""
    response, shear = house.seismic.responses[0], house.seismic.base_shears[axis]
    loads = np.zeros(response.frame.fixed.size)
    loads[response.dynamic.dofs] = response.static_forces(axis, 1, shear.period, shear.static)
    return loads


def write_opensees(house: Analysed, path: Path) -> None:
    structure, loads, response = house.structure, house.loads, house.seismic.responses[0]
    frame, diaphragms = loads.frame, defaultdict(list)
    for node, master in frame.masters.items():
        diaphragms[master + 1].append(node + 1)
    names = {
        member: f"{part.id}, storey {part.storey}"
        for part, members in structure.members.items()
        for member in members
    }
    nodes = zip(frame.nodes.tolist(), frame.fixed.astype(int).tolist(), loads.masses.tolist(), strict=True)
    members = {
        i + 1: (
            names[i],
            [end + 1 for end in m.ends],
            _section(m.profile),
            list(map(float, m.towards_z)),
            m.offsets.ravel().tolist(),
        )
        for i, m in enumerate(frame.members)
    }
    cases = {
        name: {"infills": False, "nodes": _loaded(loads.on_nodes[i]), "members": _loaded(loads.on_members[i])}
        for i, name in enumerate(("dead", "live"))
    }
    for axis, name in enumerate("xy"):
        cases[name] = {
            "infills": response.frame is frame,
            "nodes": _loaded(lateral_loads(house, axis).reshape(-1, 6)),
            "members": {},
        }
    data = [
        "# Place, restraints and masses.\n" + _table("NODES", dict(enumerate(nodes, 1))),
        _table("DIAPHRAGMS", diaphragms),
        _table(
            "ECCENTRICITIES",
            {
                structure.nodes[d.master] + 1: [eccentricity(d, axis) for axis in (0, 1)]
                for d in structure.diaphragms
            },
        ),
        "# Name, nodes, (E, A, Iz, Iy, G, J, shear factors in y and z), a vector in the x-z plane, rigid "
        "offsets.\n" + _table("MEMBERS", members),
        f"INFILLS = {[member + 1 for panel in structure.struts for member in structure.members[panel]]}",
        "# x and y: the static method's forces, reduced by R, with one accidental eccentricity.\n"
        + _table("CASES", cases),
        f"SPECTRUM = {_spectrum(house)}  # m/s2, by period",
        # ARPACK needs twice as many displacements with mass as modes.
        f"MODES = {min(max(len(response.modes.periods) // 2, 1), _MOST_MODES)}",
    ]
    script = Path(__file__).with_name("opensees_model.py.txt").read_text(encoding="utf-8")
    path.write_text(script.replace("# @DATA", "\n".join(data)), encoding="utf-8")


def _spectrum(house: Analysed) -> dict[float, float]:
    spectrum = house.building.spectrum
    corners = [0, 0.2 * spectrum.site.short_period, *np.geomspace(spectrum.site.short_period, 20, 120)]
    periods = np.round(corners, 5)
    return dict(zip(periods.tolist(), (GRAVITY * spectrum.modal(periods)).round(6).tolist(), strict=True))


def _section(p: Profile) -> list[float]:
    iz, iy, j = (value or _NEGLIGIBLE for value in (p.iz, p.iy, p.j))
    shear = (min(area / p.area, _RIGID) for area in (p.shear_y, p.shear_z))
    return [float(value) for value in (p.e, p.area, iz, iy, p.g, j, *shear)]


def _loaded(rows: Array) -> dict[int, list[float]]:
    return {i: row for i, row in enumerate(rows.tolist(), 1) if any(row)}


def _table(name: str, entries: Mapping[Any, Any]) -> str:
    """`ascii` keeps a user's names as text."""
    return "\n".join([f"{name} = {{", *(f"    {key!a}: {value!a}," for key, value in entries.items()), "}"])
