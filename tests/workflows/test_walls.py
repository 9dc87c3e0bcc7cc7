import pytest
from buildings import one
from helpers import EXAMPLES, places, write_book, write_rows
from pytest import approx

import pirca

STRENGTHS = {"vm": "7 kgf/cm2", "fm": "65 kgf/cm2"}
X1 = {
    "id": "X1",
    "storey": 1,
    "direction": "x",
    "length_m": 2.23,
    "thickness_m": 0.14,
    "pg_tf": 17.1,
    "ve_tf": 6.6,
    "me_tf_m": 14.82,
}
Y1 = X1 | {"id": "Y1", "direction": "y"}
CRACKS_AT = 0.55 * 14.785  # Concha (2021), wall X1


def test_the_socabaya_example_fails_where_the_study_did_not_look():
    site = {"code": "e030-2018", "site": 3, "soil": "S2", "area": "105 m2"}
    result = pirca.walls(EXAMPLES / "socabaya-walls.csv", **STRENGTHS, fc="210 kgf/cm2", **site)
    failed = (
        result.checks.filter(verdict="fail", kind="strength")
        .select("check", "element", "storey", "direction")
        .rows()
    )
    assert {
        ("wall_density", None, 1, "x"),
        ("storey_strength", None, 1, "x"),
        ("wall_cracking", "X5", 1, "x"),
    } <= set(failed)
    turning = result.turning_points.filter(check="wall_cracking", element="X5", storey=1, strength="vm")
    assert turning["turns_at"].item() == approx((10630 / 0.55 - 0.23 * 16760) / (0.5 * 14 * 280), 0.002)
    assert {direction for *_rest, direction in failed} == {"x"}


def test_signs_and_units_do_not_matter(tmp_path):
    typed = {
        "Muro": "X1",
        "Piso": 1,
        "Dirección": "X",
        "L (cm)": 223,
        "t (cm)": 14,
        "Pg (kgf)": -17100,
        "Ve (tonf)": -6.6,
        "Me (tonf-m)": 14.82,
    }
    row = one(pirca.walls(write_rows(tmp_path / "t.csv", [typed]), **STRENGTHS), "wall_cracking")
    assert (row["demand"], row["capacity"]) == approx((6.6, CRACKS_AT), 1e-4)


def test_a_rejected_row_leaves_its_storey_and_direction_unjudged(tmp_path):
    light = {"ve_tf": 1, "me_tf_m": 1}
    rows = [X1 | light, Y1 | light]
    assert pirca.walls(write_rows(tmp_path / "t.csv", rows), **STRENGTHS).verdict == "pass"
    result = pirca.walls(
        write_rows(tmp_path / "t.csv", [*rows, X1 | {"id": "X2", "length_m": "?"}]), **STRENGTHS
    )
    assert (result.verdict, places(result)) == ("not_checked", [(4, "length_m")])
    assert one(result, "storey_strength", direction="y")["verdict"] == "pass"


def test_a_strength_needs_its_unit(tmp_path):
    with pytest.raises(pirca.InputError, match=r"--vm.*7 kgf/cm2"):
        pirca.walls(write_rows(tmp_path / "t.csv", [X1]), vm="7")


def etabs(path, cases, units=("tonf", "tonf", "tonf-m")):
    """Wall X1 under D = 16, L = 4.4 and an earthquake of P = 2. Each case is its name and factors
    on those three.
    """
    forces = [
        ["TABLE:  Pier Forces"],
        ["Story", "Pier", "Output Case", "Location", "P", "V2", "M3"],
        [None] * 4 + list(units),
    ]
    for name, d, live, e in cases:
        values = [-16 * d - 4.4 * live + 2 * e, 0.3 * d + 6.6 * e, 0.1 * live + 14.82 * e]
        forces += (
            ["Piso 1", "X1", name, end, *(share * value for value in values)]
            for end, share in (("Top", 0.5), ("Bottom", 1))
        )
    sections = [
        ["TABLE:  Pier Section Properties"],
        ["Story", "Pier", "AxisAngle", "Width Bottom", "Thickness Bottom", "CG Bottom Z", "CG Top Z"],
        [None, None, "deg", "cm", "cm", "m", "m"],
        ["Piso 1", "X1", 180, 223, 14, 0, 2.6],
    ]
    return write_book(path, a=forces, b=sections)


@pytest.mark.parametrize(
    "cases",
    [
        [("Dead", 0.75, 0, 0), ("CM", 0.25, 0, 0), ("Live", 0, 1, 0), ("Sismo X-X", 0, 0, 1)],
        [("Pg", 1, 0.25, 0), ("SDX Max", 0, 0, 1)],
        [("1.4CM+1.7CV", 1.4, 1.7, 0), ("1.25(CM+CV)+SX", 1.25, 1.25, 1), ("1.25(CM+CV)-SX", 1.25, 1.25, -1)],
        [
            ("1.2D+1.6L", 1.2, 1.6, 0),
            *((f"{sign}1.4X+1.2D+1.0L", 1.2, 1, e) for sign in ("", "-") for e in (1.4, -1.4)),
        ],
    ],
)
def test_etabs_cases_are_separated_by_their_names(tmp_path, cases):
    row = one(pirca.walls(etabs(tmp_path / "e.xlsx", cases), **STRENGTHS), "wall_cracking", direction="x")
    assert (row["demand"], row["capacity"]) == approx((6.6, CRACKS_AT), 1e-4)


def test_etabs_cases_with_other_names_are_asked_for(tmp_path):
    path = etabs(tmp_path / "e.xlsx", [("Comb1", 1, 0.25, 0), ("Comb2", 0, 0, 2)])
    with pytest.raises(pirca.InputError, match=r"Comb1, Comb2.*--case"):
        pirca.walls(path)
    result = pirca.walls(path, **STRENGTHS, cases={"Comb1": "D+0.25L", "Comb2": "X"}, earthquake="severe")
    assert one(result, "wall_cracking")["ratio"] == approx(6.6 / CRACKS_AT, 1e-4)


def test_etabs_without_units_is_refused(tmp_path):
    with pytest.raises(pirca.InputError, match="row 3, column “V2”"):
        pirca.walls(etabs(tmp_path / "e.xlsx", [("Pg", 1, 0.25, 0)], ("tonf", None, "tonf-m")))
