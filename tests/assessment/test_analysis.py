import json
import math
import subprocess
import sys
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from buildings import TF, analysed, box, checked, example, one
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from pirca.files.opensees.linear import lateral_loads
from validation.invented import mapped

NAMES = ("masonry-house", "concrete-frame", "row-block")


def test_four_cantilevers_against_the_closed_form():
    result = checked(box())
    weight = (16 * 1025 + 4 * 0.09 * 1.5 * 2400) * 9.80665
    stiffness = 4 / (3**3 / (3 * 2e10 * 0.3**4 / 12) + 1.2 * 3 / (0.4 * 2e10 * 0.09))
    found = result.to_dict()
    assert found["weight_kn"] == approx(weight / 1e3)
    assert max(found["modes"], key=lambda mode: mode["mass_x"])["period_s"] == approx(
        2 * math.pi * (weight / 9.80665 / stiffness) ** 0.5
    )
    assert found["static_shear_kn"]["x"] == approx(0.45 * 2.5 / 8 * weight / 1e3)


def test_the_static_drift_includes_accidental_torsion():
    house = analysed(box(analysis={"method": "static"}))
    lateral = 1 / (3**3 / (3 * 2e10 * 0.3**4 / 12) + 1.2 * 3 / (0.4 * 2e10 * 0.09))
    twisting = 4 * lateral * 8 + 4 * 0.4 * 2e10 * 0.1408 * 0.3**4 / 3
    shear = 0.45 * 2.5 * house.seismic.weight
    assert house.seismic.drifts()[0, 0] == approx(
        0.75 * shear * (1 / (4 * lateral) + 0.2 * 2 / twisting), 1e-4
    )


def test_a_one_way_floor_loads_only_the_beams_across_its_span():
    data = box(beams=[{"along": [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]], "storeys": [1], "section": "s"}])
    data["storeys"][0]["span"] = "y"
    house = analysed(data)
    live = [
        house.loads.on_members[1, house.structure.members[beam][0]].sum() for beam in house.building.beams
    ]
    assert live == approx([0.8 * TF, 0, 0.8 * TF, 0], abs=1e-6)


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=4, phases=[Phase.generate])
@given(stretch=st.floats(1, 1.3), shear=st.floats(0, 0.3))
def test_reactions_balance_the_loads(name, stretch, shear):
    house = analysed(mapped(example(name), lambda x, y: (stretch * x + shear * y, y)))
    floors, frame = house.building.floors, house.loads.frame
    live = house.gravity.reactions[1]
    assert live[:, 2].sum() == approx(sum(floor.live * floor.shape.area for floor in floors))
    assert house.gravity.reactions[:, :, :2].sum(axis=1) == approx(0, abs=1e-3)
    loads = lateral_loads(house, 0)
    supports = frame.at_nodes(frame.end_forces(frame.solve(loads[:, None]))[..., 0]).reshape(-1, 6)
    assert -supports[frame.fixed.all(axis=1), 0].sum() == approx(house.seismic.base_shears[0].static)


def ratios(result, turned=False):
    swap = {"x": "y", "y": "x"} if turned else {}
    return {
        (row["check"], row["element"], row["storey"], swap.get(row["direction"], row["direction"])): row[
            "ratio"
        ]
        for row in result.checks.drop_nulls("ratio").to_dicts()
    }


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=3, phases=[Phase.generate])
@given(east=st.floats(-1e5, 1e6), north=st.floats(-100, 9e6))
def test_moving_the_plan_changes_nothing(name, east, north):
    moved = mapped(example(name), lambda x, y: (x + east, y + north))
    assert ratios(checked(moved)) == approx(ratios(checked(example(name))), rel=1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_turning_the_plan_changes_nothing(name):
    turned = mapped(example(name), lambda x, y: (-y, x))
    for entry in (*turned["storeys"], *turned.get("neighbours", ())):
        entry |= {key: "xy"[entry[key] == "x"] for key in ("span", "direction") if key in entry}
    for column in turned.get("columns", ()):
        column["angle"] = 90
    assert ratios(checked(turned), turned=True) == approx(ratios(checked(example(name))), rel=1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_changing_units_changes_nothing(name):
    others = {
        "kgf/cm2": (0.0980665, "MPa"),
        "kgf/m2": (0.00980665, "kPa"),
        "cm": (10, "mm"),
        "m": (100, "cm"),
    }

    def converted(value):
        if isinstance(value, dict):
            return {key: converted(each) for key, each in value.items()}
        if isinstance(value, list):
            return list(map(converted, value))
        number, _space, unit = str(value).partition(" ")
        return f"{float(number) * others[unit][0]:.8f} {others[unit][1]}" if unit in others else value

    assert converted(example(name)) != example(name)
    assert ratios(checked(converted(example(name)))) == approx(ratios(checked(example(name))))


@pytest.mark.skipif(not find_spec("openseespy"), reason="OpenSeesPy is installed only on Linux x86-64")
@pytest.mark.parametrize("name", NAMES)
def test_opensees_agrees(name):
    data = example(name)
    data.get("walls", data.get("columns"))[0]["id"] = "'); raise SystemExit(1) # ñ\n"
    result = checked(data, out="out", formats=[], export="opensees")
    subprocess.run([sys.executable, result.files[0]], check=True, capture_output=True)
    theirs, house = (
        json.loads(Path("out/opensees_results.json").read_text(encoding="utf-8")),
        result._checked.assessment.house,
    )
    frame, periods = house.loads.frame, house.seismic.responses[0].modes.periods
    assert theirs["periods_s"] == approx(periods[: max(len(theirs["periods_s"]), 3)], 0.01)
    response, count = house.seismic.responses[0], len(theirs["periods_s"])
    for axis, side in product((0, 1), (0, 1, -1)):
        # A mass moved to +y turns the floor against z when pushed along x.
        inertial = response.modal_forces(axis, side if axis else -side)[1]
        forces = frame.end_forces(response.dynamic.deflections @ inertial[:, :count]).transpose(2, 0, 1)
        found = np.array([list(mode.values()) for mode in theirs["modal"][f"{'xy'[axis]}{side:+}"]["forces"]])
        assert found == approx(forces, rel=0.01, abs=1e-4 * abs(forces).max())
    ours = {
        case: (house.gravity.displacements[i], house.gravity.forces[i])
        for i, case in enumerate(("dead", "live"))
    }
    for axis, case in enumerate("xy"):
        moved = frame.solve(lateral_loads(house, axis)[:, None])
        ours[case] = moved, frame.end_forces(moved)[..., 0]
    for case, (moved, forces) in ours.items():
        for kind, values in (("displacements", moved.reshape(-1, 6)), ("forces", forces)):
            found = theirs["cases"][case][kind]
            # Within 1 % of each value, or of a hundredth of the largest where it is nearly nothing.
            assert np.array(list(found.values())) == approx(
                values[[int(tag) - 1 for tag in found]], rel=0.01, abs=1e-4 * abs(values).max()
            )


def two_storeys(**changes):
    data = box(**changes)
    data["storeys"] = [data["storeys"][0], dict(data["storeys"][0])]
    data["columns"][0]["storeys"] = [1, 2]
    data["beams"] = [{"along": [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]], "storeys": [1, 2], "section": "s"}]
    return data


def infill(storeys, **more):
    ring = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]
    return {"along": ring, "storeys": storeys, "role": "infill", "material": "m", "thickness": "13 cm"} | more


def test_infills_above_an_open_storey_make_it_soft_and_halve_r():
    assert checked(two_storeys()).to_dict()["r"] == {"x": 8, "y": 8}
    found = checked(two_storeys(walls=[infill([2])])).to_dict()
    assert (found["irregularities"]["soft_storey"], found["r"]["x"]) == (0.5, 4)


def test_a_low_infill_makes_short_columns():
    assert checked(two_storeys(walls=[infill([1])])).checks.filter(check="short_column_shear").is_empty()
    short = checked(two_storeys(walls=[infill([1], height="2 m")])).checks.filter(check="short_column_shear")
    assert short["verdict"].to_list() == ["fail"] * 4


def test_an_l_shaped_plan_is_re_entrant():
    corners = [[0, 0], [8, 0], [8, 4], [4, 4], [4, 8], [0, 8]]
    data = box(columns=[{"at": corners, "storeys": [1], "section": "s"}])
    data["storeys"][0]["outline"] = corners
    assert checked(data).to_dict()["irregularities"]["re_entrant"] == 0.9


def test_a_flexible_roof_loads_each_wall_by_the_floor_beside_it():
    data = example("masonry-house")
    rigid = checked(data)
    data["storeys"][1]["floor"] = "flexible"
    flexible = checked(data)
    assert flexible.to_dict()["weight_kn"] == approx(rigid.to_dict()["weight_kn"], 0.03)
    assert len(flexible.to_dict()["modes"]) > 6
    shears = [one(flexible, "wall_cracking", element=wall, storey=2)["demand"] for wall in ("Y1", "Y2")]
    assert shears[0] == approx(shears[1], 0.25)


def test_a_wall_on_the_bare_slab_bars_a_pass():
    data = example("masonry-house")
    data["walls"].append(data["walls"][-1] | {"id": "X9", "along": [[2, 7], [5, 7]], "storeys": [2]})
    result = checked(data)
    assert one(result, "wall_support", element="X9")["verdict"] == "not_checked"
    assert "discontinuity" in result.to_dict()["irregularities"]


def test_steel_braces_stiffen_their_direction_and_are_checked():
    data = box(
        braces=[
            {"between": [[0, 0], [4, 0]], "storeys": [1], "section": "s"},
            {"between": [[0, 4], [4, 4]], "storeys": [1], "section": "s"},
        ]
    )
    data["materials"]["c"] = {"kind": "steel"}
    data["sections"]["s"] = {
        "material": "c",
        "shape": "tube",
        "width": "40 cm",
        "depth": "40 cm",
        "web": "20 mm",
        "flange": "20 mm",
    }
    result = checked(data)
    assert result.checks.filter(check="steel_interaction", verdict="pass").height == 8
    assert one(result, "drift", direction="x")["demand"] < one(result, "drift", direction="y")["demand"] / 5
