import json
import tomllib
from pathlib import Path

import numpy as np
import pytest
from helpers import EXAMPLES, write_rows
from polars.testing import assert_frame_equal
from scipy.special import ndtr

import pirca
from pirca.cli import main
from validation import quick_model

KGF = 9.80665e-3  # kN
KNOWN = {"vm_kgf_cm2": 5, "fc_kgf_cm2": 175, "tie_steel_cm2": 2.84}


def house(name, storeys=2, x=2.0, kind="confined", **more):
    row = {"id": name, "storeys": storeys, "area_m2": 90, "occupants": 5} | more
    wall = {"id": name, "kind": kind, "thickness_m": 0.13}
    sides = ({"direction": "x", "length_m": x, "count": 4}, {"direction": "y", "length_m": 12, "count": 2})
    return row, [wall | side | {"storey": storey} for storey in range(1, storeys + 1) for side in sides]


def survey(*houses, **tables):
    Path("survey").mkdir(exist_ok=True)
    tables = {
        "buildings": [row for row, _walls in houses],
        "walls": [wall for _row, walls in houses for wall in walls],
    } | tables
    for name, rows in tables.items():
        if rows:
            write_rows(Path("survey", f"{name}.csv"), rows)
    return "survey"


def planned(*houses, budget=1e6, pga=0.4, **options):
    return pirca.plan(survey(*houses), budget=budget, pga=pga, **options)


def by_id(result):
    return {row["id"]: row for row in result.results.to_dicts()}


def street():
    return [house(f"H{i}", 1 + i % 3, 1.5 + i / 8, occupants=2 + i % 7) for i in range(12)]


def test_squat_confined_walls_give_e070s_strength():
    """1.25 (0.5 v′m t L + 0.23 P) on four walls, less P-delta at a drift of 0.003 over their clear height."""
    row, walls = house("A", 1, 3, vm_kgf_cm2=5, weight_tf=60, tie_steel_cm2=12)
    found = planned((row, [wall | {"axial_stress_kgf_cm2": 1} for wall in walls])).capacities.row(
        0, named=True
    )
    assert found["shear_kn"] == pytest.approx(
        KGF * (4 * 1.25 * (0.5 * 5 + 0.23) * 13 * 300 - 60e3 * 0.003 * 2.4 / 2.6), rel=1e-6
    )
    # One mass on one spring, and N2 for a short period (Eurocode 8, B.5).
    acceleration = found["shear_kn"] / (60e3 * KGF)
    assert found["period_s"] == pytest.approx(
        2 * np.pi * (found["yield_roof_m"] / (9.80665 * acceleration)) ** 0.5
    )
    ratio = 2.5 * 0.4 / acceleration
    assert found["roof_m"] / found["yield_roof_m"] == pytest.approx(1 + (ratio - 1) * 0.6 / found["period_s"])


@pytest.mark.slow
def test_it_follows_the_full_pushover():
    found = quick_model.summary(quick_model.compare(range(54)))
    assert found["within_and_same_storey"] >= 0.9 * 54


def test_a_weak_upper_storey_governs():
    row, walls = house("A", 2, 4)
    walls[2] |= {"length_m": 1.3, "count": 1}
    found = by_id(planned((row, walls)))["A"]
    assert (found["governing_storey"], found["governing_direction"]) == (2, "x")


def test_the_scenario_uses_each_houses_own_fragility():
    path = survey(house("A", **KNOWN), house("B"), ({"id": "C", "system": "confined_masonry"}, []))
    result = pirca.scenario(path, pga=0.25, models="mechanical", out="out")
    rows = {row["id"]: row for row in result.to_dict()["results"]}
    median = pirca.plan(path, budget=0, pga=0.25).capacities.filter(id="A")["median_complete_g"].min()
    assert sum(rows["A"]["probabilities"][4:]) == pytest.approx(ndtr(np.log(0.25 / median) / 0.5))
    assert rows["A"]["damage_ratio_min"] == rows["A"]["damage_ratio_max"]
    assert rows["B"]["damage_ratio_min"] < rows["B"]["damage_ratio"] < rows["B"]["damage_ratio_max"]
    assert [(row["model"], row["lacks"]) for row in rows.values()] == [("mechanical", None)] * 2 + [
        ("macroseismic", "members")
    ]
    assert result.totals.select("buildings", "by_other_model").row(0) == (3, 1)


def test_the_buildings_own_totals_stand_in_for_the_walls_table():
    totals = {"id": "B", "storeys": 2, "area_m2": 90, "occupants": 5, "system": "confined_masonry"}
    row, walls = house("A", x=3)
    walls = [wall | ({"length_m": 3, "count": 8} if wall["direction"] == "y" else {}) for wall in walls]
    found = planned(
        (row, walls), (totals | {"wall_length_x_m": 12, "wall_length_y_m": 24, "wall_thickness_m": 0.13}, [])
    ).capacities
    assert found.filter(id="A")["shear_kn"].to_list() == pytest.approx(
        found.filter(id="B")["shear_kn"].to_list()
    )


def test_hazards_that_the_model_cannot_see_are_flagged():
    result = planned(
        house("A"),
        house("B", 1, kind="unconfined", roof_covering="light"),
        house("C", slope_pct=45),
        house("D", ais_1_2="fail"),
        budget=0,
    )
    assert result.results["flags"].to_list() == [None, "out_of_plane", "site", "site"]
    assert set(result.visits.filter(action="visit")["id"]) == {"B", "C", "D"}


def test_packages_fit_the_system_and_go_where_the_house_is_weak():
    frame = {
        "id": "F",
        "storeys": 2,
        "area_m2": 90,
        "occupants": 5,
        "system": "concrete_frame",
        "column_count": 9,
        "column_size_x_m": 0.25,
        "column_size_y_m": 0.25,
    }
    result = planned(house("C"), house("U", kind="unconfined"), (frame, []), house("S", 1, 5), pga=0.25)
    offered = {name: set(rows["package"]) for (name,), rows in result.packages.group_by("id")}
    assert offered == {"C": {"mesh", "wall"}, "U": {"confinement", "wall"}, "F": {"jackets", "wall"}}
    assert set(result.works.filter(id="C")["direction"]) == {"x"}
    assert all(
        row["life_safety_pga_after_g"] >= 0.25 for row in result.packages.filter("reaches_target").to_dicts()
    )


def test_a_package_is_priced_as_retrofit_prices_it():
    """Mesh on a metre of wall, 2.4 m clear, with the items of the Peruvian list, overheads and tax."""
    steel = 2.4 * 2 * (np.pi / 4 * 0.0045**2 / 0.15) * 7850 * 1.15
    face, ties = 2.4 * (12 + 42 + 40) + steel * 9 + 5 * 22, 2.4 * 9 * 3
    result = planned(house("A", 3, 3))
    one, two = (
        result.works.filter(work=work)["quantity"].sum() for work in ("mesh_one_face", "mesh_two_faces")
    )
    assert result.packages.filter(package="mesh")["cost"].item() == pytest.approx(
        (one * (face + ties) + two * (2 * face + ties)) * 1.15 * 1.18, rel=2e-3
    )


def test_the_budget_holds_and_more_of_it_never_does_less():
    results = [planned(*street(), budget=budget) for budget in (2e4, 5e4, 1e5, 2e5, 1e8)]
    for result in results:
        chosen = result.results.filter("selected")
        assert chosen["cost"].sum() == result.totals["cost"] <= result.totals["budget"]
        assert chosen["benefit"].sum() == pytest.approx(result.totals["deaths_avoided"])
        assert result.totals["benefit"] >= result.totals["benefit_by_index"]
    benefits = [result.totals["benefit"] for result in results]
    assert benefits == sorted(set(benefits))


def test_lives_and_money_choose_differently():
    houses = house("full", occupants=20, value=1e5), house("dear", occupants=1, value=1e6)
    budget = planned(*houses).packages["cost"].min()
    chosen = [
        planned(*houses, budget=budget, benefit=each).results.filter("selected")["id"].item()
        for each in ("lives", "money")
    ]
    assert chosen == ["full", "dear"]


def test_a_row_block_goes_together_and_is_paid_for_once():
    block, walls = house("B", occupants="")
    members = [({"id": name, "row_block": "B", "storeys": 2, "occupants": 4}, []) for name in "12"]
    result = planned((block, walls), *members)
    assert result.results["selected"].to_list() == [True] * 3
    assert result.results["cost"].to_list() == [result.totals["cost"], 0, 0]
    assert result.totals["benefit"] == pytest.approx(planned(house("B", occupants=8)).totals["benefit"])


def test_only_assumed_strengths_unsettle_the_choice():
    sampled = planned(*street(), budget=6e4)
    known = planned(*((row | KNOWN, walls) for row, walls in street()), budget=6e4)
    assert (known.totals["stability"], known.visits.height) == (1, 0)
    assert sampled.totals["benefit_min"] < sampled.totals["benefit"] < sampled.totals["benefit_max"]
    assert sampled.totals["stability"] < 1
    assert sampled.visits["change_share"].is_sorted(descending=True) and sampled.visits.height
    assert planned(*street(), budget=6e4).to_dict() == sampled.to_dict()


def test_a_hazard_twice_as_frequent_doubles_the_yearly_benefit():
    def yearly(text):
        Path("hazard.csv").write_text(text, encoding="utf-8")
        return planned(house("A"), hazard_curve="hazard.csv", target_pga=0.4, per_year=True).totals["benefit"]

    assert yearly("PGA (cm/s2);Período de retorno\n98,0665;5\n784,532;10000\n") == pytest.approx(
        2 * yearly("pga_g,annual_rate\n0.1,0.1\n0.8,0.00005\n")
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pga_g,return_period_years\n0.1,500\n0.4,50\n", "row 3.*must be rarer"),
        ("pga_g,years\n100,50\n400,500\n", "cm/s"),
        ("pga_g\n0.1\n0.2\n", "two rows or more"),
    ],
)
def test_a_bad_hazard_curve_is_refused(text, message):
    Path("hazard.csv").write_text(text, encoding="utf-8")
    with pytest.raises(pirca.InputError, match=message):
        planned(house("A"), hazard_curve="hazard.csv")


@pytest.mark.parametrize("budget", ["0", "100"])
def test_a_budget_that_pays_for_nothing_gets_a_plain_answer(budget, capsys):
    assert main(["plan", survey(*street()), "--budget", budget, "--pga", "0.4", "--out", "out"]) == 0
    assert "pays for no house. The cheapest retrofit costs about S/" in capsys.readouterr().out


def test_a_survey_of_grades_alone_is_told_what_it_lacks(capsys):
    assert (
        main(
            [
                "plan",
                survey(({"id": 1, "index_pct": 40, "occupants": 4}, [])),
                "--budget",
                "1e5",
                "--pga",
                "0.3",
                "--json",
                "--out",
                "out",
            ]
        )
        == 0
    )
    (row,) = json.loads(capsys.readouterr().out)["results"]
    assert (row["selected"], row["basis"], row["lacks"]) == (False, "index", "members")
    assert "no retrofit can be sized" in Path("out/report.html").read_text(encoding="utf-8")


def test_what_is_missing_is_named():
    with pytest.raises(pirca.InputError, match="no occupants"):
        planned(house("A", occupants=""))
    assert planned(house("A", occupants=""), benefit="money").totals["deaths"] is None
    with pytest.raises(pirca.InputError, match="no values"):
        planned(({"id": 1, "index_pct": 40}, []), benefit="money")
    with pytest.raises(pirca.InputError, match="Give the earthquake"):
        planned(house("A"), pga=None)
    with pytest.raises(pirca.InputError, match="negative"):
        planned(house("A"), budget=-1)
    both = by_id(planned(house("A"), house("B", occupants="")))
    assert both["A"]["benefit"] == both["B"]["benefit"] > 0


def test_a_starting_file_has_the_surveys_walls_and_says_what_to_measure():
    names = ["A-01", "A-03", "A-05", "B-02", "P-08", "S-16"]
    result = pirca.plan(
        EXAMPLES / "invented-neighbourhood.xlsx", budget=0, houses=names, out="out", formats=[]
    )
    for name, path in zip(names, result.files, strict=True):
        assert "MEASURE" in path.read_text(encoding="utf-8")
        assert tomllib.loads(path.read_text(encoding="utf-8"))["name"] == f"{name} (plan not measured)"
        assert pirca.check(path).verdict in ("pass", "fail", "not_checked")
    path = pirca.template("building", "a.toml", survey=survey(house("A/1", x=2.5)), house="A/1")
    assert pirca.check(path).checks.filter(check="wall_density", storey=1, direction="x")[
        "capacity"
    ].item() == pytest.approx(4 * 2.5 * 0.13 / 90, rel=0.01)


def totals_of(name, x=12, **more):
    row = {"id": name, "storeys": 2, "area_m2": 90, "occupants": 5, "system": "confined_masonry"}
    return row | {"wall_length_x_m": x, "wall_length_y_m": 30, "wall_thickness_m": 0.13} | more, []


def frame_of(name, **more):
    columns = {"column_count": 12, "column_size_x_m": 0.25, "column_size_y_m": 0.25}
    return totals_of(name, system="concrete_frame", **columns, **more)


def test_each_house_takes_the_spectrum_of_its_own_site():
    own = planned(frame_of("F", microzone="Lacustre-500"), code="nsr-10").capacities
    assert own.equals(planned(frame_of("F"), code="nsr-10", site="Lacustre-500").capacities)
    soft = pirca.scenario(survey(house("3", soil="S3"), house("4", soil="S4")), pga=0.3, models="mechanical")
    assert soft.results["damage_ratio"].n_unique() == 1


def test_a_house_without_a_site_needs_none_if_both_pgas_are_given():
    both = planned(house("A", seismic_zone=4, soil="S2"), house("B"), target_pga=0.3)
    alone = planned(house("B"), target_pga=0.3)
    assert by_id(both)["B"]["deaths_avoided_per_year"] == pytest.approx(
        by_id(alone)["B"]["deaths_avoided_per_year"]
    )
    assumed = [each for each in both.to_dict()["assumptions"] if "scenario's PGA" in each["text"]]
    assert [each["buildings"] for each in assumed] == [1]


def test_what_the_survey_saw_is_never_read_as_better():
    found = by_id(planned(totals_of("some"), totals_of("none", 0), totals_of("unknown", storeys="")))
    assert found["none"]["damage_ratio"] > found["some"]["damage_ratio"]
    assert found["unknown"]["lacks"] == "storeys"
    result = planned(
        frame_of("gap", infill_gap_cm=80), frame_of("full"), frame_of("light", roof_covering="light")
    )
    gap, full, _light = result.capacities.filter(direction="x")["shear_kn"]
    assert gap < 0.6 * full
    assert result.results["flags"].to_list() == ["irregular", None, "irregular"]


def test_a_house_gets_the_same_in_any_batch(monkeypatch):
    kinds = [{}, {"kind": "unconfined"}, {"masonry_unit": "tubular"}, KNOWN]
    houses = [house(f"H{i}", 1 + i % 3, 1.5 + i / 9, **kinds[i % 4]) for i in range(24)]
    houses[5:5] = [frame_of("F1"), frame_of("F2", infill_gap_cm=80)]
    together = planned(*houses, budget=3e5)
    monkeypatch.setattr("pirca.risk.mechanical.houses.BATCH", 4)
    monkeypatch.setattr("pirca.risk.mechanical.houses._WORTH_A_BATCH", 2)
    apart = planned(*houses, budget=3e5)
    assert set(apart.packages["package"]) == {"mesh", "confinement", "wall", "jackets"}
    for table in ("results", "packages", "works", "capacities"):
        assert_frame_equal(getattr(apart, table), getattr(together, table))


def test_no_package_costs_lives_and_none_is_credited_with_any_earthquake():
    result = pirca.plan(EXAMPLES / "invented-neighbourhood.xlsx", budget=2e7, benefit="money")
    assert result.packages["deaths_avoided"].min() >= 0
    curves = result.capacities
    assert (curves["median_complete_g"] <= 4 / 0.7 * curves["median_slight_g"] + 1e-9).all()
    assert f"{result.totals['short_of_target']} of those selected would be better, but" in result.describe(
        "en"
    )


def test_a_short_hazard_curve_is_extended():
    def yearly(*years):
        write_rows(
            Path("hazard.csv"), [{"pga_g": 0.4 * (t / 475) ** 0.4, "return_period_years": t} for t in years]
        )
        return planned(house("A"), hazard_curve="hazard.csv", per_year=True, benefit="money").totals[
            "benefit"
        ]

    assert yearly(475, 975, 2475) == pytest.approx(yearly(10, 10_000))


def test_a_scenario_says_how_many_houses_it_could_not_model():
    result = pirca.scenario(EXAMPLES / "socabaya.csv", method="socabaya", models="mechanical", pga=0.3)
    assert "58 of these 58 buildings have too little data" in result.describe("en")


def test_a_starting_file_says_where_it_departs_from_the_survey():
    row, walls = house("UP", x=1.5)
    walls[2] |= {"length_m": 4}
    frame = {"id": "F", "storeys": 2, "area_m2": 90, "system": "concrete_frame"}, []
    columns = [
        {"id": "F", "storey": i, "size_x_m": size, "size_y_m": size, "count": 9}
        for i, size in ((1, 0.3), (2, 0.2))
    ]
    path = survey(
        (row, walls), frame, totals_of("NOAREA", area_m2="", wall_thickness_m=0.23), columns=columns
    )
    texts = {
        name: pirca.template("building", f"{name}.toml", survey=path, house=name).read_text(encoding="utf-8")
        for name in ("UP", "F", "NOAREA")
    }
    assert "storey 2 has 6 metres of wall in X here, and 16 in the survey" in texts["UP"]
    assert [each["storeys"] for each in tomllib.loads(texts["F"])["columns"]] == [[1], [2]]
    assert "NOT AS SURVEYED" not in texts["F"]
    assert {wall["thickness"] for wall in tomllib.loads(texts["NOAREA"])["walls"]} == {"23 cm"}
