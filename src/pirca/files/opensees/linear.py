"""Writes the linear model as a script for OpenSeesPy."""

from pathlib import Path

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.response import eccentricity
from pirca.core.units import GRAVITY
from pirca.files.opensees.scripts import frame_tables, loaded, table, write_script
from pirca.mechanics.frame import Array

_MOST_MODES = 12


def lateral_loads(house: Analysed, axis: int) -> Array:
    """The static method's forces, by node and direction."""
    response, shear = house.seismic.responses[0], house.seismic.base_shears[axis]
    loads = np.zeros(response.frame.fixed.size)
    loads[response.dynamic.dofs] = response.static_forces(axis, 1, shear.period, shear.static)
    return loads


def write_opensees(house: Analysed, path: Path) -> None:
    structure, loads, response = house.structure, house.loads, house.seismic.responses[0]
    frame = loads.frame
    cases = {
        name: {"infills": False, "nodes": loaded(loads.on_nodes[i]), "members": loaded(loads.on_members[i])}
        for i, name in enumerate(("dead", "live"))
    }
    for axis, name in enumerate("xy"):
        cases[name] = {
            "infills": response.frame is frame,
            "nodes": loaded(lateral_loads(house, axis).reshape(-1, 6)),
            "members": {},
        }
    data = [
        *frame_tables(structure, frame, loads.masses),
        table(
            "ECCENTRICITIES",
            {
                structure.nodes[d.master] + 1: [eccentricity(d, axis) for axis in (0, 1)]
                for d in structure.diaphragms
            },
        ),
        "# x and y: the static method's forces, reduced by R, with one accidental eccentricity.\n"
        + table("CASES", cases),
        f"SPECTRUM = {_spectrum(house)}  # m/s2, by period",
        # ARPACK needs twice as many displacements with mass as modes.
        f"MODES = {min(max(len(response.modes.periods) // 2, 1), _MOST_MODES)}",
    ]
    write_script("linear", data, path)


def _spectrum(house: Analysed) -> dict[float, float]:
    spectrum = house.building.spectrum
    corners = [0, 0.2 * spectrum.site.short_period, *np.geomspace(spectrum.site.short_period, 20, 120)]
    periods = np.round(corners, 5)
    return dict(zip(periods.tolist(), (GRAVITY * spectrum.modal(periods)).round(6).tolist(), strict=True))
