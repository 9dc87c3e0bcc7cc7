import re
from pathlib import Path

import pytest
from buildings import analysed, box, checked, example
from helpers import EXAMPLES
from pytest import approx

import pirca
from pirca.building.bars import read_bars, read_spaced
from pirca.core.quantities import KGF_CM2

HOUSE = (EXAMPLES / "masonry-house.toml").read_text(encoding="utf-8")


def refusal(text):
    Path("house.toml").write_text(text, encoding="utf-8")
    with pytest.raises(pirca.InputError) as caught:
        pirca.check("house.toml")
    return caught.value


def line_of(text):
    return HOUSE[: HOUSE.index(text)].count("\n") + 1


def test_mistakes_come_all_at_once_with_their_lines():
    slips = {
        'fm = "65 kgf/cm2"': "fm = 65",
        'width = "15 cm"': 'width = "15 kgf"',
        'bars = "4 x 3/8 in"': 'bars = "20 x 1 in"',
        'thickness = "13 cm"': 'thikness = "13 cm"',
    }
    text = HOUSE
    for right, wrong in slips.items():
        text = text.replace(right, wrong, 1)
    error = refusal(text)
    first, second, _bars, last = map(line_of, slips)
    assert error.problems["row"].to_list() == [first, second, line_of("[sections.ring-beam]"), last]
    assert "walls.Y1.thikness" in error.problems["message"][-1]


def test_an_inch_sign_inside_quotes_is_explained():
    error = refusal(HOUSE.replace('"4 x 1/2 in"', '"4 Ø 1/2""'))
    assert (error.problems["row"][0], "inches" in str(error)) == (line_of("4 x 1/2 in"), True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(walls=d["walls"][:2]), "Nothing resists the earthquake in X in storey 1"),
        (lambda d: d["sections"]["tie-column"].update(bars="16 x 1 in"), "do not fit"),
        (
            lambda d: d.update(beams=[{"along": [[0, 5], [3, 7]], "storeys": [1], "section": "ring-beam"}]),
            "mid-air",
        ),
        (
            lambda d: d.update(columns=[{"at": [[3, 7]], "storeys": [2], "section": "tie-column"}]),
            "stands on nothing",
        ),
        (lambda d: d["walls"][0].update(material="brik"), "brick"),
        (lambda d: d["walls"][0].update(storeys=[3]), "no storey 3"),
        (lambda d: d["walls"].append(d["walls"][0] | {"id": "Y9"}), "same place"),
        (lambda d: d["storeys"][0].update(outline=[[0, 0], [7, 15], [7, 0], [0, 15]]), "without crossing"),
        (
            lambda d: d["walls"][2].update(openings=[{"at": "1 m", "width": "1 m", "height": "2 m"}]),
            "runs past",
        ),
        (lambda d: d.update(format=2), "newer Pirca"),
    ],
)
def test_a_mistake_is_named(change, message):
    data = example("masonry-house")
    change(data)
    with pytest.raises(pirca.InputError, match=message):
        checked(data)


@pytest.mark.parametrize(
    "typed", ['4 Ø 1/2"', "4ø1/2''", "4 #4", "4#4", "4 x 1/2 in", "2 #4 + 2 φ ½”", "4 de 1/2 pulg"]
)
def test_bars_as_engineers_write_them(typed):
    assert read_bars(typed).area == approx(4 * 1.29e-4)


@pytest.mark.parametrize("typed", ["6 mm: 1@5, 4@10, rest@25 cm", "Ø 6mm, 1@.05, 4@0.10, rto. @ 0.25"])
def test_ties_as_engineers_write_them(typed):
    ties = read_spaced(typed)
    assert (ties.bar.diameter, ties.spacing_within(0.45), ties.spacing_within(0.5)) == approx(
        (0.006, 0.1, 0.25)
    )


@pytest.mark.parametrize(
    ("tests", "expected"),
    [
        ({"cylinders": ["18 MPa", "20 MPa", "22 MPa"]}, 18e6),
        (
            {"cores": [{"load": "35.1 kN", "diameter": "6.92 cm", "height": "7.5 cm"}]},
            95.17 * 0.8901 * KGF_CM2,
        ),
        ({"rebound": [[34, 35, 36, 35, 35, 50]], "rebound_curve": [[30, "20 MPa"], [40, "30 MPa"]]}, 25e6),
    ],
)
def test_concrete_strength_from_tests(tests, expected):
    data = box()
    data["materials"]["c"] = {"kind": "concrete"} | tests
    assert analysed(data).building.materials[0].fc == approx(expected, 1e-4)


@pytest.mark.parametrize(
    ("tests", "profile"),
    [
        ({"layers": [{"thickness": "10 m", "vs": "100 m/s"}, {"thickness": "20 m", "vs": "250 m/s"}]}, "S3"),
        ({"layers": [{"thickness": "10 m", "n60": 20}, {"thickness": "20 m", "n60": 60}]}, "S2"),
        ({"layers": [{"thickness": "10 m", "n60": 60}, {"thickness": "20 m", "su": "40 kPa"}]}, "S3"),
        ({"rock_strength": "80 kgf/cm2"}, "S1"),
    ],
)
def test_the_soil_profile_from_tests(tests, profile):
    assert (
        analysed(box(site={"code": "E.030-2018", "zone": 3} | tests)).building.spectrum.site.soil == profile
    )


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize(
    ("options", "area"), [({}, 72), ({"shape": "frame", "storeys": 1}, 72), ({"houses": 2}, 144)]
)
def test_templates_are_commented_and_run(options, area, lang):
    path = pirca.template("building", **options, lang=lang)
    assert len(re.findall("# ", path.read_text(encoding="utf-8"))) > 12
    assert pirca.check(path)._checked.assessment.house.floor_area(1) == approx(area)
