import pytest
from helpers import GRADE_COLUMNS, rows_of

from validation import verify
from validation.comparison import published


@pytest.fixture(scope="module")
def comparisons():
    return verify.comparisons()


def test_every_recomputed_figure_is_reproduced(comparisons):
    assert {c.title: c.failures for c in comparisons if c.failures} == {}


def test_every_published_bogota_index_is_reproduced(comparisons):
    cases = next(c for c in comparisons if c.title == "Bogotá, Iv, `bogota`").cases
    assert len(cases) == 76
    assert [case.pirca for case in cases] == [case.published for case in cases]


def test_the_page_is_up_to_date(comparisons):
    assert verify.PAGE.read_text(encoding="utf-8") == verify.page(comparisons), (
        "run python -m validation.verify"
    )


@pytest.mark.parametrize(("structure", "method"), [("masonry", "san-miguel"), ("rc", "san-miguel-concrete")])
def test_san_miguel_scores_and_weights_are_the_published_ones(screen, structure, method):
    cells = [row for row in published("san_miguel_scores") if row["structure"] == structure]
    rows = [dict.fromkeys(GRADE_COLUMNS, "A") | {f"p{cell['parameter']}": cell["class"]} for cell in cells]
    found = [row["index"] for row in rows_of(screen(rows, method)).values()]
    assert found == [float(cell["score"]) * float(cell["weight"]) for cell in cells]
