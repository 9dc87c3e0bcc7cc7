import tomllib
from itertools import product
from pathlib import Path

import pytest
from buildings import checked, example, saved

import pirca
from pirca.building.remarks import Remarks
from pirca.files.building_files import read_building
from pirca.retrofitting.appraising import Brief
from pirca.retrofitting.items import shipped_prices
from pirca.retrofitting.moves import moves_in
from pirca.retrofitting.search import Search, in_order


def recommended(path, **options):
    result = pirca.retrofit(path, out="out", formats=[], **options)
    best = result.options.row(0, named=True)
    assert best["meets_objective"]
    assert best["life_safety_pga_g"] >= result.to_dict()["existing"]["life_safety_pga_g"]
    return tomllib.loads(Path(best["file"]).read_text(encoding="utf-8"))


def less_each(data):
    works = data["interventions"]
    return [data | {"interventions": [*works[:i], *works[i + 1 :]]} for i in range(len(works))]


def passes(data):
    try:
        return checked(data).verdict == "pass"
    except pirca.InputError:  # one stood on another
        return False


@pytest.mark.parametrize(
    ("name", "techniques"),
    [("masonry-house", ()), ("concrete-frame", ("concrete-wall", "jacket", "beam-bars", "frp", "footing"))],
)
@pytest.mark.slow
def test_the_recommended_file_passes_and_needs_every_intervention(name, techniques):
    data = recommended(saved(example(name)), techniques=techniques)
    assert passes(data)
    assert not any(map(passes, less_each(data)))


@pytest.mark.slow
def test_so_does_a_row_blocks():
    pirca.template("building", out="row.toml", houses=2, storeys=2)
    data = recommended("row.toml", techniques=["concrete-wall", "isolate", "jacket", "beam-bars", "footing"])
    assert passes(data)
    assert not any(map(passes, less_each(data)))


@pytest.mark.slow
def test_a_design_for_life_safety_reaches_it_in_the_pushover():
    def levels(data):
        return set(pirca.pushover(saved(data)).to_dict()["levels"].values())

    safe = {"fully_operational", "operational", "life_safety"}
    data = recommended(
        saved(example("masonry-house")), objective="life_safety", techniques=["mesh", "rebuild", "footing"]
    )
    assert levels(data) <= safe
    assert not any(levels(each) <= safe for each in less_each(data))


@pytest.mark.parametrize(
    "limits",
    [
        {"techniques": ["rebuild"], "untouched": ["Y1", "Y2", "X1"]},
        {
            "techniques": ["wall", "rebuild"],
            "untouched": ["Y1", "Y2", "X1", "X2", "X3"],
            "places": [[[4, 0], [7, 0]]],
        },
    ],
)
@pytest.mark.slow
def test_the_search_comes_within_5_per_cent_of_the_cheapest_of_all(limits):
    brief = Brief(
        read_building(saved(example("masonry-house") | {"retrofit": limits})).content, shipped_prices("peru")
    )
    existing, slots = brief.structure([], Remarks()), {}
    for move in moves_in(existing.building, brief.file.retrofit):
        slots.setdefault(move.slot, [None]).append(move)
    outcomes = [brief.outcome(in_order(filter(None, moves))) for moves in product(*slots.values())]
    search = Search(brief, existing, "mix")
    search._enumerated = lambda best: best  # or it would be compared with itself
    found = brief.outcome(in_order(search.best()))
    assert not found.failures
    assert found.cost <= 1.05 * min(each.cost for each in outcomes if each and not each.failures)


@pytest.mark.slow
def test_the_owners_limits_hold_and_the_answer_repeats():
    limits = {"techniques": ["wall", "mesh"], "untouched": ["X1", "X2"], "keep_open": [[[1.6, 0], [7, 0]]]}
    path = saved(example("masonry-house") | {"retrofit": limits})
    found = pirca.retrofit(path).to_dict()
    works = [work for option in found["options"] for work in option["interventions"]]
    assert works
    assert {work["kind"] for work in works} <= {"wall", "mesh"}
    assert not any(
        work.get("member") in ("X1", "X2") or work.get("along", [[1, 1]])[0][1] == 0 for work in works
    )
    assert pirca.retrofit(path).to_dict() == found


def test_a_house_that_passes_needs_nothing():
    data = example("masonry-house")
    data["site"]["zone"] = 1
    result = pirca.retrofit(saved(data), out="out")
    assert (result.already_meets, len(result.options)) == (True, 0)
    assert "already meets" in result.describe()


def test_where_nothing_is_enough_it_says_what_still_fails():
    result = pirca.retrofit(saved(example("masonry-house")), techniques="mesh", untouched=["Y1", "Y2", "X4"])
    assert result.options["meets_objective"].to_list() == [False]
    assert "still falls short" in result.describe()
    assert "confining_steel" in {each["check"] for each in result.to_dict()["options"][0]["failures"]}
