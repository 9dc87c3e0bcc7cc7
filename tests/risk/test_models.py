"""Check values are worked by hand from each publication's formulas."""

import math

import numpy as np
import pytest
from helpers import graded, places, rows_of, write_rows
from hypothesis import given
from hypothesis import strategies as st

import pirca
from pirca.risk.coefficients import load_coefficients
from pirca.risk.grades import Grading
from pirca.risk.models import built_in_models
from pirca.risk.shaking import PGA, Motion, intensity_of, pga_of

KNOWN = load_coefficients()
THREE = [0.18, 0.24, 0.32]
IV_20 = [{"index_pct": 20}]


def grading(distribution="beta", ratios="dolce"):
    return Grading(distribution, KNOWN.repair_ratios[ratios])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"models": "yepez"}, [0.382, 0.549, 0.772]),
        ({"models": "guagenti-petrini"}, [0.194, 0.286, 0.409]),
        ({"models": "macroseismic"}, [0.265, 0.376, 0.504]),
        ({"models": "macroseismic", "relation": "worden"}, [0.024, 0.044, 0.078]),
    ],
)
def test_one_house_under_each_model(scenario, options, expected):
    assert scenario(IV_20, pga=THREE, **options).results["damage_ratio"].to_list() == pytest.approx(
        expected, abs=5e-4
    )


@pytest.mark.parametrize(
    ("model", "index", "pga", "expected"),
    [
        ("yepez", 16.01, 0.18, 0.3537),
        ("yepez", 23.2, 0.24, 0.5854),
        ("grimaz", 20, 0.24, 0.5473),
        ("guagenti-petrini", 20, 0.24, 0.2858),
    ],
)
def test_repair_ratios_to_four_decimals(scenario, model, index, pga, expected):
    assert scenario([{"index_pct": index}], pga=pga, models=model).results["damage_ratio"][
        0
    ] == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize(
    ("mean", "probabilities", "italian", "hazus"),
    [
        (1.0, [0.3519, 0.4023, 0.1895, 0.0504, 0.0058, 0.0001], 0.0457, 0.0554),
        (2.0, [0.0542, 0.2678, 0.3597, 0.2399, 0.0737, 0.0047], 0.1623, 0.2270),
        (2.5, [0.0176, 0.1557, 0.3267, 0.3267, 0.1557, 0.0176], 0.2448, 0.3551),
        (4.0, [0.0001, 0.0058, 0.0504, 0.1895, 0.4023, 0.3519], 0.6553, 0.8441),
        (0.0, [1, 0, 0, 0, 0, 0], 0, 0),
        (5.0, [0, 0, 0, 0, 0, 1], 1, 1),
    ],
)
def test_beta_grades_and_their_cost(mean, probabilities, italian, hazus):
    for ratios, cost in [("dolce", italian), ("hazus", hazus)]:
        damage = grading(ratios=ratios).from_mean_grade(np.array([mean]))
        assert damage.probabilities[:, 0] == pytest.approx(probabilities, abs=5e-5)
        assert damage.repair_ratio[0] == pytest.approx(cost, abs=5e-5)
        assert grading(ratios=ratios).from_repair_ratio(np.array([cost])).mean_grade[0] == pytest.approx(
            mean, abs=1e-3
        )


def test_binomial_grades():
    found = grading("binomial").from_mean_grade(np.array([2.0])).probabilities[:, 0]
    assert found == pytest.approx([0.0778, 0.2592, 0.3456, 0.2304, 0.0768, 0.0102], abs=5e-5)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("worden", [6.71, 7.18, 7.64]),
        ("wald", [6.56, 7.02, 7.48]),
        ("faenza-michelini", [7.48, 7.80, 8.12]),
        ("murphy-obrien", [7.99, 8.49, 8.99]),
        ("guagenti-petrini", [8.90, 9.38, 9.86]),
        ("lagomarsino-giovinazzi", [8.81, 9.42, 10.04]),
    ],
)
def test_relations_both_ways(name, expected):
    relation = KNOWN.relations[name]
    assert intensity_of(np.array(THREE), relation) == pytest.approx(expected, abs=5e-3)
    intensities = np.linspace(1, 12, 50)
    assert intensity_of(pga_of(intensities, relation), relation) == pytest.approx(intensities)


MODELS = [m for kind in ("beta", "binomial") for m in built_in_models(KNOWN, grading(kind)).values()]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: f"{model.name}-{model.grading.distribution}")
@given(
    indices=st.lists(st.floats(0, 100), min_size=2, max_size=8),
    pgas=st.lists(st.floats(0, 3), min_size=2, max_size=8),
    relation=st.sampled_from(list(KNOWN.relations.values())),
)
def test_damage_never_falls_and_probabilities_sum_to_one(model, indices, pgas, relation):
    index = np.sort(indices)[:, None]
    motion = Motion({PGA: np.tile(np.sort(pgas), (len(index), 1))}, relation)
    damage = model.damage(index if model.masonry_only else 0.56 + 0.0064 * index, motion)
    assert damage.probabilities.sum(axis=0) == pytest.approx(1, abs=1e-12)
    assert damage.probabilities.min() >= 0
    assert 0 <= damage.repair_ratio.min() <= damage.repair_ratio.max() <= 1
    for values in (damage.repair_ratio, damage.mean_grade, *np.cumsum(damage.probabilities[::-1], axis=0)):
        assert min(np.diff(values, axis=0).min(), np.diff(values, axis=1).min()) > -1e-12


@pytest.mark.parametrize(
    ("row", "v"),
    [
        ({"system": "concrete_frame", "storeys": 2}, 0.442 + 0.16 - 0.04),
        ({"system": "concrete_frame", "storeys": 6, "code_design": "yes"}, 0.442 + 0.06),
        ({"system": "concrete_frame", "storeys": 3, "soft_storey": "yes"}, 0.522 + 0.16),
        ({"system": "concrete", "storeys": 2, "index_pct": 10}, 0.562),
        ({"typology": "CR/LFINF+DUH/HBET:4-6/RES"}, 0.442 + 0.06),
        ({"typology": "MUR/LWAL+DNO/H:3/RES"}, 0.74 + 0.02),
        ({"system": "unconfined_masonry", "storeys": 1, "floor_type": "ribbed_slab"}, 0.616 - 0.02),
        ({"system": "confined_masonry", "storeys": 2}, 0.451 - 0.02),
        ({"typology": "m3.4", "storeys": 7}, 0.616 + 0.06),
        ({"typology": "EMS-98 B", "storeys": 7}, 0.72),
        ({"system": "adobe"}, 0.84),
    ],
)
def test_v_from_the_type(scenario, row, v):
    (found,) = scenario([row], intensity=8, models="macroseismic").results.to_dicts()
    assert (found["basis"], found["v"]) == ("typology", pytest.approx(v))
    assert found["mean_grade"] == pytest.approx(2.5 * (1 + math.tanh((8 + 6.25 * v - 13.1) / 2.3)))


def test_a_confined_house_without_its_columns_is_not_taken_as_confined(scenario):
    assert (
        scenario([{"system": "confined_masonry", "tie_columns": "none"}], pga=0.2).results["v"].min() >= 0.74
    )


@pytest.mark.parametrize(
    ("row", "v"),
    [
        ({"system": "adobe", "typology": "RC1"}, 0.84),
        ({"system": "confined_masonry", "typology": "MUR+ADO/LWAL"}, 0.84),
        ({"system": "confined_masonry", "typology": "RC1", "index_pct": 70}, 1.008),
        ({"typology": "RC1", "index_pct": 70}, 0.602),
    ],
)
def test_a_typology_at_odds_with_the_row_is_reported(scenario, row, v):
    result = scenario([row], pga=0.3, models="macroseismic")
    assert (result.results["v"][0], places(result, "warning")) == (pytest.approx(v), [(2, "typology")])


def test_a_type_enters_the_curves_by_index_at_its_equivalent_index(scenario):
    assert scenario([{"typology": "EMS-A"}], pga=0.18, models="yepez").results["damage_ratio"][
        0
    ] == pytest.approx(0.6677, abs=5e-5)


def test_grades_are_rescored_onto_the_classic_scale(scenario):
    # All C: 20 + 6.25 + 37.5 + 18.75 + 15 + 12.5 + 25 + 6.25 + 25 + 6.25 + 25 points of 382.5.
    (found,) = scenario([graded("C" * 11)], pga=0.2, models="yepez", method="bogota").results.to_dicts()
    assert (found["basis"], found["index_pct"]) == ("index", pytest.approx(197.5 / 3.825))


def test_a_typed_index_on_another_scale_is_flagged(scenario):
    result = scenario(IV_20, pga=0.2, models="yepez", method="bogota")
    assert result.results.select("basis", "index_pct").rows() == [("index_other_scale", 20)]
    assert places(result, "warning") == [(2, "index_pct")]


def test_a_missing_grade_gives_a_range_and_counts_at_its_worst(scenario):
    found = rows_of(
        scenario(
            [graded(letters) for letters in (".BBBBBBBBBB", "ABBBBBBBBBB", "DBBBBBBBBBB")],
            pga=0.2,
            models="yepez",
        )
    )
    assert found["1"]["basis"] == "index_upper_end"
    assert (
        found["1"]["damage_ratio_min"]
        == found["2"]["damage_ratio"]
        < found["1"]["damage_ratio"]
        == found["3"]["damage_ratio"]
    )


def test_concrete_completes_the_totals_of_a_masonry_model_under_its_own_name(scenario):
    result = scenario(
        [*IV_20, {"system": "concrete", "storeys": 2}, {"system": "steel"}], pga=0.24, models="yepez"
    )
    assert result.results.select("id", "model").rows() == [("1", "yepez"), ("2", "macroseismic")]
    assert result.totals.select("buildings", "by_other_model", "rows_left_out").rows() == [(2, 1, 1)]
    assert (places(result), result.rows_rejected) == ([(4, "typology")], 1)


def test_by_default_three_models_run_and_macroseismic_leads(scenario):
    assert scenario(IV_20, pga=0.24).totals["model"].to_list() == [
        "macroseismic",
        "yepez",
        "guagenti-petrini",
    ]


def curve(tmp_path, header, *rows):
    return write_rows(tmp_path / "mine.csv", [dict(zip(header.split(), row, strict=True)) for row in rows])


def test_a_tabled_curve_is_interpolated_and_never_extended(scenario, tmp_path):
    path = curve(
        tmp_path,
        "index_pct intensity damage_pct",
        (0, "VII", 0),
        (0, "IX", 20),
        (80, "VII", 40),
        (80, "IX", 100),
    )
    result = scenario([*IV_20, {"index_pct": 90}], intensity=[8, 10], models=path)
    assert result.results.select("id", "shaking", "damage_ratio").rows() == [
        ("1", "intensity_8", pytest.approx(0.25))
    ]
    assert (places(result), places(result, "warning")) == ([(3, None)], [(2, None)])


def test_a_curve_by_typology_may_give_the_mean_grade(scenario, tmp_path):
    path = curve(tmp_path, "typology pga_g mean_grade", ("quincha", 0.1, 1), ("quincha", 0.3, 3))
    (found,) = scenario([{"typology": "Quincha"}], pga=0.2, models=path).results.to_dicts()
    assert (found["mean_grade"], found["damage_ratio"]) == pytest.approx((2, 0.1623), abs=5e-5)


def test_curves_that_cross_are_refused(scenario, tmp_path):
    path = curve(
        tmp_path, "index_pct pga_g damage_ratio", (0, 0.1, 0.1), (0, 0.3, 0.6), (50, 0.1, 0.2), (50, 0.3, 0.5)
    )
    with pytest.raises(pirca.InputError, match=r"falls as the index rises, at Iv = 50 % and 0\.3"):
        scenario(IV_20, pga=0.2, models=path)


def test_the_polynomial_template(scenario):
    found = scenario(IV_20, intensity=8, models=pirca.template("curve")).results
    assert found["damage_ratio"][0] == pytest.approx((5 + 0.3 * 20 + 0.003 * 20**2) / 100)


def test_edited_coefficients_are_used_and_not_credited_to_the_publication(scenario):
    path = pirca.template("coefficients")
    path.write_text(path.read_text("utf-8").replace("intercept = 0.56", "intercept = 0.5"), "utf-8")
    found = scenario(IV_20, pga=0.2, models="macroseismic", coefficients=path).to_dict()
    assert found["results"][0]["v"] == pytest.approx(0.628)
    assert [a["text"] for a in found["assumptions"] if a["subject"].startswith("V =")] == [
        "The user's own values, from my-coefficients.toml."
    ]
