import polars as pl
import pytest
from helpers import graded, wall

from pirca.screening.comparison import cohen_kappa, mcnemar_exact, spearman


def test_kappa():
    assert cohen_kappa(20, 5, 10, 15) == pytest.approx((0.7 - 0.5) / 0.5)
    assert cohen_kappa(7, 0, 7, 0) is None


@pytest.mark.parametrize(
    ("first", "second", "p"), [(0, 5, 2 / 32), (1, 9, 22 / 1024), (9, 1, 22 / 1024), (4, 4, 1), (0, 0, 1)]
)
def test_mcnemar_is_the_binomial_tail(first, second, p):
    assert mcnemar_exact(first, second) == pytest.approx(p)


def test_spearman():
    # Without ties, 1 - 6 sum(d^2) / (n (n^2 - 1)); with them, the correlation of ranks 1.5, 1.5, 3 and 1,
    # 2, 3.
    assert spearman(pl.Series([1.0, 2, 3, 4, 5]), pl.Series([20.0, 10, 30, 90, 40])) == pytest.approx(
        1 - 24 / 120
    )
    assert spearman(pl.Series([1.0, 1, 2]), pl.Series([1.0, 2, 3])) == pytest.approx(3**0.5 / 2)
    assert spearman(pl.Series([1.0, 1, 1]), pl.Series([1.0, 2, 3])) is None


def test_two_methods_on_the_same_houses(screen):
    # Is is 0.507 for all, against each house's own Iso. The last has no walls, so only the index assesses it.
    house = {"storeys": 1, "area_m2": 100, "vm_kgf_cm2": 8, "sd": 1, "t": 1}
    cases = [
        ("D" * 11, 0.9),
        ("C" * 11, 0.4),
        ("B" * 11, 0.6),
        ("A" * 11, 0.3),
        ("." * 11, 0.9),
        ("A" * 11, 0.9),
    ]
    walls = [wall(i, d, 10, 0.2, kind="confined") for i in range(1, 6) for d in "xy"]
    result = screen(
        [graded(letters, iso=iso, **house) for letters, iso in cases],
        ["socabaya", "hirosawa"],
        tables={"walls": walls},
    )
    (found,) = result.to_dict()["comparison"]
    assert [found[key] for key in ("paired", "both", "only_first", "only_second", "neither", "kappa")] == [
        4,
        1,
        1,
        1,
        1,
        0,
    ]
    assert found["spearman"] == pytest.approx(0.8)
    assert [row["id"] for row in found["disagreements"]] == ["2", "3"]
    assert {"first_band": None, "second_band": "vulnerable", "count": 1} in found["cross_table"]
    assert (result.rows_assessed, result.problems.filter(severity="error")["id"].to_list()) == (6, ["6"])
