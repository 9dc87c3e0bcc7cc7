import pytest
from helpers import graded

import pirca

ROWS = [
    graded("AAAAAAAAAAA", block="B10", Calle="Sol"),  # 0
    graded("DAAAAAAAAAA", block="B2", Calle="Sol"),  # 45
    graded("DADAAAAAAAD", block="B2", Calle="Luna"),  # 157.5
    graded("DA.AAAAAAAD", block="B2", Calle=""),  # 90 to 157.5
]


def test_bands_parameters_and_groups(screen):
    (summary,) = screen(ROWS, by=["manzana", "calle"]).to_dict()["summary"]
    assert [(band["band"], band["count"], band["share"]) for band in summary["bands"]] == [
        ("low", 2, 0.5),
        ("medium", 0, 0),
        ("high", 1, 0.25),
        (None, 1, 0.25),
    ]
    p1, _p2, p3, *_others = summary["parameters"]
    assert p3["classes"] == {"A": 2, "B": 0, "C": 0, "D": 1, "unknown": 1}
    assert (p1["mean_points"], p1["contribution"]) == (33.75, pytest.approx(135 / 292.5))
    b2, b10 = summary["by"]["block"]
    assert (b2["group"], b2["buildings"], b2["in_high"], b2["undecided"], b10["group"]) == (
        "B2",
        3,
        1,
        1,
        "B10",
    )
    assert b2["mean_index_pct"] == pytest.approx(202.5 / 2 / 3.825)
    assert [group["group"] for group in summary["by"]["Calle"]] == ["Luna", "Sol", None]


def test_a_census_has_no_sampling_error(screen):
    found = screen(ROWS[:3], population=3).to_dict()
    assert found["margin"] == 0
    assert all(band["low"] == band["share"] == band["high"] for band in found["summary"][0]["bands"])


@pytest.mark.parametrize(
    ("options", "words"), [({"population": 3}, "smaller than"), ({"by": "Cale"}, "Did you mean “Calle”")]
)
def test_impossible_requests(screen, options, words):
    with pytest.raises(pirca.InputError, match=words):
        screen(ROWS, **options)
