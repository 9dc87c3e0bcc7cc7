"""Prices, the budget and the drawings, of a design that the file lists."""

from pathlib import Path

import ezdxf
import openpyxl
import pytest
from buildings import example, saved

import pirca

WORKS = [{"kind": "mesh", "member": name, "faces": 2} for name in ("X1", "X2", "X3", "X4")]


def listed(**options):
    data = example("masonry-house") | {"interventions": WORKS}
    data["site"]["zone"] = 1  # so that they are enough, and nothing is searched for
    return pirca.retrofit(saved(data), **options)


def edited(*changes):
    pirca.template("prices", out="prices.toml")
    text = Path("prices.toml").read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    Path("prices.toml").write_text(text, encoding="utf-8")
    return "prices.toml"


def test_a_price_counts_by_its_quantity_with_overheads_and_tax():
    """Both faces of 9 m of wall, 2.6 m clear, in two storeys."""
    dearer = edited(('mesh_mortar = { price = 42, source = "illustrative" }', "mesh_mortar = 52"))
    added = listed(prices=dearer).options["cost"][0] - listed().options["cost"][0]
    assert added == pytest.approx(10 * 2 * 9 * 2.6 * 2 * 1.15 * 1.18)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("mesh_mortar = {", "# mesh_mortar = {", "no price for “mesh_mortar”"),
        ("price = 42,", "price = 0,", "mesh_mortar"),
        ("price = 42,", 'price = "1.200",', "mesh_mortar"),
        ("mesh_mortar = {", "mesh_morter = {", "mesh_mortar"),
        ("price = 42,", "price = 1.200,", "two ways"),
        ("tax_pct = 18", "tax_pct = 0.18", "in per cent"),
        ("version = 1", "version = 2", "newer"),
    ],
)
def test_a_missing_or_doubtful_price_is_an_error(old, new, message):
    with pytest.raises(pirca.InputError, match=message):
        listed(prices=edited((old, new)), out="out")
    assert not Path("out").exists()


def test_the_budget_has_live_formulas_and_the_drawing_has_layers():
    result = listed(out="out", owners=2, formats=["xlsx", "dxf", "html"])
    cost = result.options["cost"][0]

    def cells(**options):
        return [
            cell.value
            for row in openpyxl.load_workbook("out/listed-budget.xlsx", **options)["Budget"]
            for cell in row
        ]

    pairs = [
        (formula, value)
        for formula, value in zip(cells(), cells(data_only=True), strict=True)
        if str(formula).startswith("=")
    ]
    assert any(formula.startswith("=SUMIF") for formula, _value in pairs)
    for amount in (cost, cost / 210, cost / 2):
        assert any(value == pytest.approx(amount) for _formula, value in pairs)
    drawing = ezdxf.readfile("out/listed.dxf")
    assert not drawing.audit().has_errors
    assert {"LWPOLYLINE", "DIMENSION"} <= {entity.dxftype() for entity in drawing.modelspace()}
    assert len({entity.dxf.layer for entity in drawing.modelspace()}) >= 4
    assert "For the owner" in Path("out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "message"),
    [({"untouched": "X2"}, "on X2 goes against “untouched”"), ({"return_period": 2500}, "only for a level")],
)
def test_a_limit_that_cannot_hold_is_refused(options, message):
    with pytest.raises(pirca.InputError, match=message):
        listed(**options)


def test_a_rerun_removes_the_options_that_it_no_longer_offers():
    listed(out="out", formats=["csv", "dxf"])
    data = example("masonry-house") | {"retrofit": {"places": [[[20, 0], [24, 0]]]}}
    data["site"]["zone"] = 1
    assert (
        "(20, 0) – (24, 0) was not tried" in pirca.retrofit(saved(data), out="out", formats="csv").describe()
    )
    assert [path.name for path in Path("out").iterdir()] == ["results.csv"]
