import json
import platform
import sys
from pathlib import Path

import numpy as np
import pytest
from buildings import TF, box, example, saved

import pirca
from pirca.building.remarks import Remarks
from pirca.cli import main
from pirca.core import parallel
from pirca.files.building_files import read_building
from pirca.mechanics.nonlinear import push
from validation import against_opensees, invented, random_buildings


def pushed(data, **options):
    return pirca.pushover(saved(data), **options)


def curve(data, direction="+x", **options):
    return next(
        c
        for c in pushed(data, patterns="uniform", **options).to_dict()["curves"]
        if c["direction"] == direction
    )


def walled(role, **wall):
    """Four walls of 2.8 m round a slab, each 14 cm thick and 2.6 m high."""
    corners = [[0, 0], [2.8, 0], [2.8, 2.8], [0, 2.8]]
    data = box(
        columns=[], sections={"s": {"material": "c", "width": "14 cm", "depth": "20 cm", "bars": "4 #5"}}
    )
    data["materials"]["m"] |= {"fm": "3.43 MPa", "vm": "0.5 MPa"}
    data["storeys"][0] |= {"outline": corners, "height": "2.8 m"}
    confinement = {"columns": "s", "beam": "s"} if role == "confined" else {}
    data["walls"] = [
        {
            "along": [*corners, corners[0]],
            "storeys": [1],
            "role": role,
            "material": "m",
            "thickness": "14 cm",
            **confinement,
            **wall,
        }
    ]
    return data


def load_per_wall(masonry_length, more):
    return (1025 * 9.80665 * 2.8**2) / 4 + 1800 * 9.80665 * 0.14 * 2.6 * masonry_length + more


def test_a_confined_house_follows_its_walls_backbone():
    found, concrete = curve(walled("confined")), 2400 * 9.80665 * 0.14 * 0.2 * (2.6 + 2.8)
    cracking = 0.5 * 0.5e6 * 0.14 * 2.8 + 0.23 * load_per_wall(2.4, concrete)
    assert found["peak_shear_kn"] == pytest.approx(2 * 1.25 * cracking / 1e3, rel=0.01)
    assert (found["ended_by"], found["ultimate_roof_m"]) == (
        "strength_loss",
        pytest.approx(0.005 * 2.6, rel=0.03),
    )
    assert found["mechanism"] == "the walls fail in shear in X"


def test_tubular_brick_has_no_reserve():
    data = walled("confined")
    data["materials"]["m"]["hollow"] = True
    assert curve(data)["ultimate_roof_m"] == pytest.approx(0.0023 * 2.6, rel=0.05)


def test_an_unconfined_house_slides():
    load, cohesion = load_per_wall(2.8, 0), 0.1e6
    sliding = (1.5 * cohesion * 0.14 * 2.8 + 0.4 * load) / (1 + 3 * cohesion * 0.14 * 1.3 / load)
    found = curve(walled("unconfined"))
    assert found["yield_shear_kn"] == pytest.approx(2 * sliding / 1e3, rel=0.02)
    assert found["ultimate_roof_m"] == pytest.approx(0.004 * 4 / 3 * 2.6, rel=0.05)


def test_walls_that_may_fall_outwards_withhold_a_pass():
    data = walled("unconfined", thickness="40 cm") | {"site": {"code": "E.030-2018", "zone": 1, "soil": "S0"}}
    data["storeys"][0] |= {"floor": "flexible", "dead": "300 kgf/m2"}
    result = pushed(data)
    assert (result.verdict, set(result.points["verdict"])) == ("not_checked", {"pass"})


def steel_box():
    tube = {"material": "steel", "shape": "tube", "width": "20 cm", "depth": "20 cm", "web": "10 mm"}
    data = box(sections={"s": tube, "d": tube | {"width": "5 cm", "depth": "5 cm", "web": "3 mm"}})
    data["materials"]["steel"] = {"kind": "steel", "fy": "250 MPa"}
    data["storeys"][0]["dead"] = "100 kgf/m2"
    return data


def test_steel_cantilevers_yield_at_their_plastic_moment():
    found = curve(steel_box())
    first = found["yielding"][0]["roof_m"]
    assert np.interp(first, found["roof_m"], found["shear_kn"]) == pytest.approx(
        4 * 250e3 * (0.2**3 - 0.18**3) / 4 / 3, rel=0.01
    )


def test_a_brace_buckles_one_way_and_yields_the_other():
    data = steel_box()
    data["braces"] = [
        {"between": [[0, y], [4, y]], "storeys": [1], "section": "d", "pattern": "single"} for y in (0, 4)
    ]
    area, inertia = 0.05**2 - 0.044**2, (0.05**4 - 0.044**4) / 12
    for direction, action, force in (
        ("+x", "tension", 250e6 * area),
        ("-x", "buckling", 0.877 * np.pi**2 * 200e9 * inertia / 25),
    ):
        first = curve(data, direction)["yielding"][0]
        assert (first["action"], first["roof_m"]) == (
            action,
            pytest.approx(force * 5 / (200e9 * area) / 0.8, rel=0.02),
        )


def test_an_open_ground_storey_is_called_soft():
    found = curve(invented.frame((0, 4, 8), (0, 4), infilled=[2, 3]))
    assert (found["mechanism"], found["critical_storey"]) == ("soft ground storey in X: the columns yield", 1)


def test_a_short_column_ends_the_curve():
    data = invented.frame((0, 4), (0, 4), 1, infilled=[1])
    data["sections"]["column"]["ties"] = "1/4 in @ 25 cm"
    data["walls"] = [wall | {"height": "1.8 m", "thickness": "23 cm"} for wall in data["walls"]]
    data["materials"]["brick"] |= {"fm": "130 kgf/cm2"}
    found = curve(data)
    assert (found["ended_by"], found["ended_at"]["action"]) == ("member_limit", "short_column")


def test_turning_the_plan_turns_the_curves():
    data = example("concrete-frame")
    turned = invented.mapped(data, lambda x, y: (-y, x))
    assert curve(turned, "+y")["shear_kn"] == pytest.approx(curve(data, "+x")["shear_kn"], rel=1e-4)


def test_the_options_change_the_model():
    data = invented.frame((0, 4), (0, 4), 2, infilled=[1, 2])
    options = [
        {},
        {"hinges": "asce41-17"},
        {"hinges": "fema356"},
        {"concrete": "hognestad"},
        {"struts": "bogota"},
        {"column_shear": "bogota"},
    ]
    data["materials"]["brick"] |= {"fm": "6 kgf/cm2", "vm": "1 kgf/cm2"}
    data["sections"]["column"]["ties"] = "1/4 in @ 20 cm"
    assert len({tuple(curve(data | {"pushover": each})["shear_kn"]) for each in options}) == len(options)


def test_the_command_writes_everything_and_scenario_reads_its_fragility(capsys):
    assert (
        main(
            [
                "pushover",
                str(saved(example("concrete-frame"))),
                "--json",
                "--out",
                "out",
                "--typology",
                "P",
                "--pattern",
                "code",
                "spectral",
            ]
        )
        == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert [(c["direction"], c["pattern"]) for c in found["curves"]] == [
        (d, p) for d in ("+x", "-x", "+y", "-y") for p in ("code", "spectral")
    ]
    assert {(p["method"], p["hazard"]) for p in found["curves"][0]["points"]} >= {
        ("n2", "rare"),
        ("atc40", "frequent"),
    }
    assert Path("out/report.html").read_text(encoding="utf-8").count("<img") == 12
    Path("s.csv").write_text("id,typology\n1,P\n", encoding="utf-8")
    row = pirca.scenario(
        "s.csv", pga=found["fragility"][0]["median_g"], fragility="out/fragility.csv"
    ).to_dict()["results"][0]
    assert row["probabilities"][0] == pytest.approx(0.5, abs=1e-3)


def test_a_numerical_failure_is_never_collapse(monkeypatch):
    monkeypatch.setattr(push, "_most_events", lambda model: 16)
    result = pushed(example("concrete-frame"), return_periods=[475, 970], out="out", formats=["html", "csv"])
    found = result.to_dict()
    assert {(c["ended_by"], c["ultimate_roof_m"], c["ductility"]) for c in found["curves"]} == {
        ("numerical_failure", None, None)
    }
    assert "mechanism" not in result.describe("en")
    assert (result.verdict, set(result.points["level"]), found["fragility"]) == (
        "not_checked",
        {"undetermined"},
        [],
    )


def test_other_processes_give_the_same_curves(monkeypatch):
    alone = pushed(example("concrete-frame")).curves
    monkeypatch.setattr(parallel, "_WORTH_IT", 0)
    assert pushed(example("concrete-frame")).curves.equals(alone)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d["sections"]["C1"].pop("bars"), "sections.C1: .*C1.1 in storey 1 has no “bars”"),
        (lambda d: d["sections"]["V1"].pop("ties"), "has no “ties”"),
        (
            lambda d: d["storeys"][0].update(dead="3000 kgf/m2"),
            r"B\d.\d fails under the building's own weight",
        ),
        (lambda d: d.update(pushover={"hinge": "x"}), "hinges"),
    ],
)
def test_unusable_input_names_its_member(change, message):
    change(data := example("concrete-frame"))
    with pytest.raises(pirca.InputError, match=message):
        pushed(data)


@pytest.mark.parametrize("seed", range(6))
def test_random_buildings_end_for_a_reason(seed):
    assert set(random_buildings.endings(seed)) <= {"strength_loss", "member_limit", "drift_cap"}


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="OpenSeesPy is installed only there"
)
@pytest.mark.parametrize("name", against_opensees.BUILDINGS)
@pytest.mark.slow
def test_opensees_agrees(name):
    found = against_opensees.compare(against_opensees.BUILDINGS[name], ["-y"])["-y modal"]
    assert found["short_of_first_drop"] <= against_opensees.BESIDE_A_DROP
    assert found["up_to_peak"] <= 0.02
    assert found["after_peak"] <= 0.05


GIVEN = {
    "weight": "200 tf",
    "site": 3,
    "soil": "S1",
    "code": "e030-2018",
    "gamma": 1.2338,
    "mass_share": 0.9377,
}
POINTS = [(0, 0), (1, 50), (2.5, 80), (10, 90)]


def performed(text, **options):
    Path("curve.csv").write_text(text, encoding="utf-8")
    return pirca.performance("curve.csv", **GIVEN | options)


@pytest.mark.parametrize(
    "text",
    [
        "roof_cm,shear_tf\n" + "".join(f"{d},{v}\n" for d, v in POINTS),
        "Desplazamiento (m);Cortante basal (kN)\n"
        + "".join(f"{d / 100};{v * TF / 1e3}\n".replace(".", ",") for d, v in POINTS[1:]),
        "TABLE:  Base Shear vs Monitored Displacement\nStep\tMonitored Displ\tBase Force\tD-E\n\tmm\ttonf\t\n"
        + "".join(f"{i}\t{0.2 - 10 * d}\t{v}\t9\n" for i, (d, v) in enumerate(POINTS)),
        "LoadCase,Step,Displacement,BaseForce,AtoB\nText,Unitless,cm,Kgf,Unitless\n"
        + "".join(f"PX,{i},{d},{1000 * v},9\n" for i, (d, v) in enumerate(POINTS)),
    ],
)
def test_a_pasted_curve_gives_the_points_worked_by_hand(text):
    points = performed(text, behaviour="B").points.filter(hazard="rare")
    assert points["roof_m"].to_list() == pytest.approx([0.0386, 0.03411, 0.03961, 0.04163], abs=1e-5)
    first = points.row(0, named=True)
    assert [first[name] for name in ("yield_shear_kn", "strength_ratio", "c1", "c2")] == pytest.approx(
        [67.12 * TF / 1e3, 2.607, 1.146, 1.026], rel=5e-4
    )


def test_demand_beyond_the_curve_is_a_result_unless_the_solver_stopped():
    text = "roof_cm,shear_tf\n0,0\n1,50\n2.5,80\n"
    assert performed(text, out="out").to_dict()["levels"]["rare"] == "beyond_capacity"
    assert performed(text, ended_by="numerical_failure").to_dict()["levels"]["rare"] == "undetermined"


def test_a_curve_cut_before_its_yield_fails_nothing():
    cut = "roof_cm,shear_kn\n0,0\n0.1,200\n0.15,290\n"
    assert performed(cut + "0.3,570\n0.8,1500\n2,1700\n6,1750\n").verdict == "pass"
    assert performed(cut, ended_by="numerical_failure").verdict == "not_checked"


def test_the_pga_of_a_level_is_where_the_verdict_turns():
    text = "roof_cm,shear_tf\n" + "".join(f"{d},{v}\n" for d, v in POINTS)
    years = 475 * (performed(text).to_dict()["pga_g"]["near_collapse"] / 0.35) ** 2.5
    assert list(
        performed(text, return_periods=[0.99 * years, 1.01 * years]).to_dict()["levels"].values()
    ) == ["life_safety", "near_collapse"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("roof_cm,shear_tf\n0,0\n2,50\n1,80\n", "row 4: the curve runs backwards"),
        ("roof,shear_tf\n0,0\n2,50\n", "“roof” has no unit"),
        ("roof_cm,shear_tf\n0,0\n1,\n", "row 3: a value is missing"),
        ("roof_cm,shear_tf\n0,0\n1,x\n", "row 3"),
        ("roof_cm,shear_tf\n0,0\n1,5,50\n", "row 3: it has more cells"),
        ("roof_m,shear_tf\n0,0\n10,50\n25,80\n", "Check the.* unit"),
        ("roof_cm,shear_tf\n", "no curve"),
    ],
)
def test_a_bad_curve_names_its_row(text, message):
    with pytest.raises(pirca.InputError, match=message):
        performed(text)


def test_an_opening_is_a_share_of_the_clear_panel():
    data = invented.frame((0, 4), (0, 4), 1, infilled=[1])
    door = {"openings": [{"at": "1.5 m", "width": "1 m", "height": "2 m"}]}
    text = read_building(saved(data | {"walls": [wall | door for wall in data["walls"]]}))
    share = 2 / ((4 - 0.3) * (2.7 - 0.4))
    factors = [strut.opening_factor for strut in text.structure(Remarks()).struts.values()]
    assert factors == pytest.approx([1 - 1.6 * share + 0.6 * share**2] * 4)


def test_a_strip_window_is_a_low_wall():
    data = invented.frame((0, 4), (0, 4), 1, infilled=[1])
    window = {"openings": [{"at": "0.15 m", "width": "3.7 m", "height": "0.2 m", "sill": "2.1 m"}]}
    low, strip = (
        curve(data | {"walls": [wall | each for wall in data["walls"]]})
        for each in ({"height": "2.1 m"}, window)
    )
    assert strip["peak_shear_kn"] == pytest.approx(low["peak_shear_kn"], rel=0.01)
    assert strip["peak_shear_kn"] != pytest.approx(curve(data)["peak_shear_kn"], rel=0.05)


def test_fragility_is_no_kinder_than_the_members_state():
    data = invented.frame((0, 4), (0, 4), 2, infilled=[1, 2])
    data["sections"]["column"]["ties"] = "1/4 in @ 25 cm"
    data["materials"]["brick"] |= {"fm": "130 kgf/cm2"}
    found = pushed(data, method="n2").to_dict()
    assert "infill_shear" in {each["action"] for each in found["curves"][0]["yielding"]}
    assert found["fragility"][2]["median_g"] <= 1.0001 * found["pga_g"]["near_collapse"]


def test_an_early_dip_does_not_end_a_pasted_curve():
    found = performed(
        "roof_mm,shear_tf\n0,0\n5.125,30.1234\n5.525,22\n20.125,50\n60.125,62\n58.125,40\n"
    ).to_dict()["curves"][0]
    assert (found["ended_by"], found["ultimate_roof_m"]) == ("strength_loss", pytest.approx(0.060125))
