import openpyxl
import pytest
from helpers import EXAMPLES, places, rows_of
from hypothesis import given
from hypothesis import strategies as st

import pirca
from pirca.screening.cenepred.assessment import risk_matrix
from pirca.screening.kinds import built_in_method

FULL = built_in_method("cenepred")
ANSWERS = [field.name for field in FULL.own_fields if field.kind == "text"]
WEIGHTS = (0.503, 0.26, 0.134, 0.068, 0.035)


def ranked(rank, **more):
    return dict.fromkeys(ANSWERS, f"rank {rank}") | more


@pytest.fixture
def tree(tmp_path):
    def write(text):
        path = tmp_path / "tree.toml"
        path.write_text(
            'format = "pirca-method"\nversion = 1\nbased_on = "cenepred"\n' + text, encoding="utf-8"
        )
        return path

    return write


def test_equal_ranks_fall_on_the_limits_and_take_the_level_above(screen, tree):
    rows = [ranked(rank) for rank in range(1, 6)]
    found = screen(rows, "cenepred").results
    assert found["index"].to_list() == found["hazard"].to_list() == pytest.approx(WEIGHTS)
    assert found["risk"].to_list() == pytest.approx([weight**2 for weight in WEIGHTS])
    for name in ("band", "hazard_band", "risk_band"):
        assert found[name].to_list() == ["very_high", "very_high", "high", "medium", "low"]
    assert found["index_pct"].null_count() == 5
    assert screen(rows, tree("upper_limit_inclusive = true")).results["band"].to_list() == [
        "very_high",
        "high",
        "medium",
        "low",
        "low",
    ]


def test_limits_follow_the_weights(screen, tree):
    # Age group is 0.26 / 0.999 of one of nine equal factors.
    path = tree("[parameters.age_group]\nweights = [0.4, 0.3, 0.15, 0.1, 0.05]")
    share = 0.26 / 0.999 / 9
    expected = [
        (1 - share) * usual + share * own
        for usual, own in zip(WEIGHTS, (0.4, 0.3, 0.15, 0.1, 0.05), strict=True)
    ]
    assert screen([ranked(3)], path).to_dict()["summary"][0]["limits"]["vulnerability"] == pytest.approx(
        expected[::-1]
    )


def test_the_risk_matrix_is_the_manuals():
    found = [[(round(value, 3), level) for value, level in row] for row in risk_matrix(FULL)]
    assert found == [
        [(0.005, 0), (0.009, 1), (0.018, 1), (0.034, 2)],
        [(0.009, 1), (0.018, 1), (0.035, 2), (0.067, 2)],
        [(0.018, 1), (0.035, 2), (0.068, 2), (0.131, 3)],
        [(0.034, 2), (0.067, 2), (0.131, 3), (0.253, 3)],
    ]


def test_control_of_risk(screen):
    rows = [ranked(3, consequences=c, frequency=f) for c, f in ((1, 1), (2, 2), (3, 2), (4, 3), ("", 1))]
    assert screen(rows, "cenepred").results.select("acceptability", "priority").rows() == [
        ("acceptable", "IV"),
        ("tolerable", "III"),
        ("unacceptable", "II"),
        ("inadmissible", "I"),
        (None, None),
    ]


@pytest.mark.parametrize(
    ("column", "cells", "key", "ranks"),
    [
        (
            "Conservación de la edificación",
            [2, "MALO", "Regular", "5 Muy bueno", "s/d"],
            "conservation",
            [2, 2, 3, 5, None],
        ),
        ("Antigüedad (años)", [60, 40, 39.9, 10, 9.9, 3], "building_age", [1, 1, 2, 4, 5, 5]),
        ("Antigüedad", [35, "3 años", "12 años", "30-40 años", "rango 3"], "building_age", [2, 5, 4, 2, 3]),
        ("slope_pct", [10, 10.1, 30, 50, 50.1], "topography", [5, 4, 3, 2, 1]),
        ("Topografía del terreno", ["25 %", "4%"], "topography", [3, 5]),
        ("N° de pisos", [1, 2, 7], "storeys", [5, 4, 1]),
        ("Ingreso familiar mensual (soles)", [149, 150, 3001], "monthly_family_income", [1, 2, 5]),
        ("distance_to_hazard_km", [0.2, 0.21, 5, 5.1], "distance_to_hazard", [1, 2, 4, 5]),
        ("system", ["adobe", "albañilería confinada", "madera"], "wall_material", [2, 5, 1]),
    ],
)
def test_answers_as_rank_label_or_raw_value(screen, column, cells, key, ranks):
    result = screen([{column: cell} for cell in cells], "cenepred")
    assert (result.details["trees"][key].to_list(), places(result)) == (ranks, [])


def test_small_numbers_that_could_be_years_are_ranks_with_a_warning(screen):
    result = screen([{"building_age": 1}, {"building_age": 4}], "cenepred")
    assert (result.details["trees"]["building_age"].to_list(), places(result, "warning")) == (
        [1, 4],
        [(2, "building_age")],
    )


@pytest.mark.parametrize(
    ("column", "cell"),
    [("conservation", "pésimo"), ("conservation", "6"), ("monthly_family_income", "1.250")],
)
def test_an_unknown_descriptor_costs_only_its_lot(screen, column, cell):
    result = screen([ranked(3, **{column: cell}), ranked(3)], "cenepred")
    assert (list(rows_of(result)), places(result)) == (["2"], [(2, column)])
    assert f"“{cell}” is not a descriptor" in result.problems["message"][0]


def test_a_typed_rank_does_not_hide_a_worse_measurement(screen):
    result = screen([ranked(5, slope_pct=60)], "cenepred")
    assert (result.details["trees"]["topography"][0], places(result, "warning")) == (1, [(2, "topography")])


def test_a_blank_gives_a_range(screen):
    row = rows_of(screen([ranked(3, settlement_distance="")], "cenepred"))["1"]
    ends = [0.134 + 0.643 / 9 * (weight - 0.134) for weight in (0.035, 0.503)]
    assert (row["index"], row["band"], [row["index_min"], row["index_max"]]) == (
        None,
        None,
        pytest.approx(ends),
    )


@given(st.lists(st.integers(2, 5), min_size=len(ANSWERS), max_size=len(ANSWERS)), st.sampled_from(ANSWERS))
def test_a_worse_descriptor_never_lowers_vulnerability_or_risk(screen, ranks, changed):
    answers = dict(zip(ANSWERS, ranks, strict=True))
    before, after = screen(
        [answers, answers | {changed: answers[changed] - 1}], "cenepred"
    ).results.to_dicts()
    assert after["index"] >= before["index"]
    assert after["risk"] > before["risk"]


def test_a_matrix_gives_the_worksheets_weights_and_consistency(screen, tree):
    path = tree('[groups.social]\nmatrix = [[1, 2, 5], ["1/2", 1, 2], [0.2, "", 1]]')
    found = screen([ranked(3)], path).to_dict()["summary"][0]["weights"]["social"]
    assert found["weights"] == pytest.approx([0.595, 0.277, 0.129], abs=1e-3)
    assert (round(found["lambda_max"], 3), round(found["cr"], 3), found["random_index"]) == (
        3.006,
        0.005,
        0.525,
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            'matrix = [[1, 3, 7], ["1/3", 1, 5], ["1/7", "1/5", 1]]',
            r"groups.social.matrix.*ratio is 0.062.*under 0.04.*Revisit “Social",
        ),
        (
            'matrix = [[1, 3, 5], [3, 1, 3], ["", "", 1]]',
            "“Social exposure” against “Social fragility” is 3, but the opposite",
        ),
        ('matrix = [[1, 3, 12], ["", 1, 3], ["", "", 1]]', "expected 1 to 9"),
        ("matrix = [[1, 3], [0.33, 1]]", "needs 3 rows"),
        ("weights = [0.633, 0.26, 0.16]", "groups.social.weights.*add up to 1.053"),
        ("weights = [0.5, 0.5]", "2 weights for 3"),
        ('parts = ["age_grup"]', "Did you mean “age_group”"),
        ('parts = ["vulnerability"]', "circle"),
        ("[parameters.age_group]\nweights = [0.035, 0.068, 0.134, 0.26, 0.503]", "from the worst"),
    ],
)
def test_a_faulty_tree_is_refused_with_its_place(screen, tree, text, words):
    with pytest.raises(pirca.InputError, match=words):
        screen([ranked(3)], tree("[groups.social]\n" + text))


@pytest.mark.parametrize("name", ["tree.xlsx", "tree.toml"])
@pytest.mark.parametrize(
    ("method", "survey"),
    [("cenepred", "sacsamarca"), ("cenepred-sacsamarca", "sacsamarca"), ("cenepred-seismic", "invented")],
)
def test_a_template_of_a_tree_scores_as_the_tree_does(name, method, survey):
    path = pirca.template("cenepred", name, methods=method, lang="es")
    copy, original = (pirca.screen(EXAMPLES / f"{survey}.xlsx", m) for m in (path, method))
    assert copy.details["trees"].drop("method").equals(original.details["trees"].drop("method"))


def test_an_edit_in_the_workbook_is_refused_at_its_row_naming_the_judgement(screen):
    path = pirca.template("cenepred")
    book = openpyxl.load_workbook(path)
    book["Matrices"]["G4"] = "1/7"  # rank 2 against rank 5, which was 7
    book.save(path)
    with pytest.raises(pirca.InputError, match=r"sheet “Matrices”, row 4.*Revisit “2” against “5”, now 1/7"):
        screen([ranked(3)], path)


def test_a_small_number_among_measured_values_is_ambiguous_and_changes_no_other_lot(screen):
    result = screen([{"building_age": cell} for cell in (1, 35, "rank 1")], "cenepred")
    assert (result.details["trees"]["building_age"].to_list(), places(result)) == (
        [2, 1],
        [(2, "building_age")],
    )


def _swap_parts(book):
    sheet = book["Tree"]
    first, second = (row for row in sheet.iter_rows() if row[0].value in ("construction", "building_age"))
    for one, other in zip(first, second, strict=True):
        one.value, other.value = other.value, one.value


def _reverse_conditions(book):
    rows = [row for row in book["Descriptors"].iter_rows() if row[0].value == "building_age"]
    for row, age in zip(rows, (10, 20, 30, 40), strict=False):
        row[4].value = f">= {age}"


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (_swap_parts, "is row 1 of this matrix, but number 3"),
        (_reverse_conditions, "“>= 20” can never apply"),
        (lambda book: book["Descriptors"].cell(7, 2, 1), "ranks must be 1 to 5"),
        (lambda book: book["Tree"].append(["income", None, "Income"]), "“income” is not part of"),
    ],
)
def test_a_workbook_that_would_score_other_than_it_reads_is_refused(screen, edit, message):
    path = pirca.template("cenepred", methods="cenepred-seismic")
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(path)
    with pytest.raises(pirca.InputError, match=message):
        screen([{"design": 1}], path)


def test_a_group_of_a_text_file_that_is_in_no_tree_is_refused(screen, tree):
    with pytest.raises(pirca.InputError, match="“peligro” is not part of"):
        screen([ranked(3)], tree('[groups.peligro]\nlabel = "Peligro"\nparts = ["topography"]'))


def test_keys_in_a_workbook_may_have_capitals(screen):
    path = pirca.template("cenepred")
    book = openpyxl.load_workbook(path)
    book["Tree"]["A3"] = "Vulnerability"
    book.save(path)
    assert screen([ranked(3)], path).results["index"].item() == pytest.approx(0.134)
