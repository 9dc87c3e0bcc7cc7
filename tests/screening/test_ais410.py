"""Expected values are read from the standard's tables, or worked by hand from them."""

import pytest
from helpers import places, rows_of, wall

import pirca
from pirca.codes.nsr10 import fa
from pirca.screening.kinds import built_in_method

TYPED = [field.name for field in built_in_method("ais-410").own_fields if field.name.startswith("ais_")]
HOUSE = {
    "storeys": 1,
    "system": "confined_masonry",
    "area_m2": 50,
    "plan_length_m": 10,
    "plan_width_m": 5,
    "height_m": 2.3,
    "roof_covering": "slab",
    "sa_g": 0.4,
    "hazard_zone": "intermediate",
    "block_type": "bogota_5",
    "finish": "none",
    "masonry_workmanship": "good",
    **dict.fromkeys(TYPED, "C"),
    "ais_2_1": "",
    "ais_2_3": "",
    "ais_2_4": "",
}


@pytest.fixture
def assess(screen):
    def run(extra=(), length=20, thickness=0.115, **changes):
        house = HOUSE | changes
        walls = [wall(1, d, length, thickness, storey=n + 1) for n in range(house["storeys"]) for d in "xy"]
        return screen([house], "ais-410", tables={"walls": [*walls, *extra]})

    return run


def top(result):
    return result.details["by_storey"].filter(direction="x").row(-1, named=True)


def item(result, number):
    return result.details["checklist"].filter(item=number)["verdict"].item()


def test_a_house_that_meets_everything_passes(assess):
    result = assess()
    assert (
        top(result)["existing_pct"],
        top(result)["formula_pct"],
        top(result)["minimum_pct"],
    ) == pytest.approx((4.6, 4.06, 4.1))
    assert result.results.select("band", "items_not_checked").row(0) == ("not_vulnerable", 0)


@pytest.mark.parametrize(
    ("changes", "column", "value"),
    [
        ({"unit_strength_mpa": 8}, "cb", 0.55),
        ({"unit_strength_mpa": 5}, "cb", (1220 / 2600) ** 0.5),
        ({"block_type": "tolete", "unit_strength_mpa": 30}, "cb", 0.49),
        ({"block_type": "tolete"}, "cw", 1.4),
        ({"block_type": "tolete", "roof_covering": "light"}, "cw", 1.4),
        ({"roof_covering": "light", "finish": "one_coat_most"}, "cw", 0.565),
        ({"block_type": "concrete_block", "weight_tf": 50 * 10.1 / 9.80665}, "cw", 2),
        ({"masonry_workmanship": "poor"}, "cq", 1.7),
        ({"storeys": 3}, "cp", 0.39),
        ({"storeys": 3, "roof_covering": "light", "sa_g": 1.2}, "minimum_pct", 10.1),
        ({"storeys": 2, "sa_g": 0.5}, "minimum_pct", 27.3 * 0.5 / 2),
        ({"storeys": 2, "system": "unconfined_masonry", "sa_g": 0.8}, "minimum_pct", 21.8),
        ({"sa_g": 0.1}, "minimum_pct", 4),
        ({"sa_g": "", "aa": 0.25}, "formula_pct", 20.3 * 2.5 * 0.25 * 1.3 / 2),  # soil D
        ({"sa_g": "", "microzone": "Cerros"}, "formula_pct", 20.3 * 2.5 * 0.15 * 1.35 / 2),
        (
            {"block_type": "cali_120", "plastered_faces": 2, "finish": "two_coats_most"},
            "existing_pct",
            4.6 * 1.78,
        ),
    ],
)
def test_factors_and_minima(assess, changes, column, value):
    assert top(assess(**changes))[column] == pytest.approx(value)


@pytest.mark.parametrize(
    ("soil", "aa", "value"), [("D", 0.05, 1.6), ("E", 0.15, 2.1), ("C", 0.5, 1), ("F", 0.2, None)]
)
def test_fa(soil, aa, value):
    assert fa(soil, aa) == pytest.approx(value)


def test_short_damaged_and_infill_walls_do_not_count(assess):
    extra = [
        wall(1, "x", 0.99, 0.115),
        wall(1, "x", 5, 0.115, sound="no"),
        wall(1, "x", 5, 0.115, kind="infill"),
        wall(1, "x", 1, 0.115),
    ]
    assert top(assess(extra))["existing_pct"] == pytest.approx(21 * 0.115 * 2)


def test_the_system_is_by_storey_and_direction(assess):
    assert assess([wall(1, "y", 2, 0.115, kind="unconfined")]).details["by_storey"]["r"].to_list() == [2, 1]


@pytest.mark.parametrize(("length", "verdict"), [(17, "fail"), (20, "not_checked"), (31, "pass")])
def test_unknown_workmanship_decides_only_where_it_cannot_matter(assess, length, verdict):
    assert top(assess(length=length, masonry_workmanship=""))["verdict"] == verdict  # required: 4.1 to 6.9 %


@pytest.mark.parametrize("blank", ["sa_g", "block_type", "ais_4_1"])
def test_a_blank_is_never_a_pass(assess, blank):
    assert rows_of(assess(**{blank: ""}))["1"]["band"] is None


UNCONFINED = {"system": "unconfined_masonry", "roof_covering": "light"}


@pytest.mark.parametrize(
    ("changes", "number", "verdict"),
    [
        ({"total_height_m": 14.9}, "2.1", "pass"),
        ({"total_height_m": 15}, "2.1", "fail"),
        ({"storeys": 3}, "2.3", "pass"),
        ({"storeys": 3, "hazard_zone": "high"}, "2.3", "fail"),
        ({"storeys": 3, "system": "unconfined_masonry"}, "2.3", "fail"),
        ({"storeys": 4}, "2.3", "fail"),
        ({"height_m": 2.875}, "2.4", "pass"),
        ({"height_m": 2.88}, "2.4", "fail"),
        (UNCONFINED, "2.4", "pass"),  # 20, on soil D
        (UNCONFINED | {"height_m": 2.31}, "2.4", "fail"),
        (UNCONFINED | {"height_m": 2.5, "plastered_faces": 1, "finish": "two_coats_most"}, "2.4", "pass"),
        (UNCONFINED | {"hazard_zone": "high"}, "2.4", "not_checked"),
        ({"height_m": ""}, "2.4", "not_checked"),
        ({"thickness": 0.109, "ais_3_3": ""}, "3.3", "fail"),
        ({"ais_1_1": "NC"}, "1.1", "stop"),
        ({"settlement_damage": "moderate", "ais_3_1": ""}, "3.1", "stop"),
        ({"ais_3_9": "N/A"}, "3.9", "not_applicable"),
    ],
)
def test_checklist(assess, changes, number, verdict):
    result = assess(length=80, **changes)
    bands = {"fail": "vulnerable", "stop": "out_of_scope", "not_checked": None}
    assert (item(result, number), result.results["band"][0]) == (
        verdict,
        bands.get(verdict, "not_vulnerable"),
    )


def test_an_item_marked_as_met_does_not_hide_a_measured_failure(assess):
    result = assess(cantilever_m=1)
    assert (item(result, "3.5"), places(result, "warning")) == ("fail", [(2, "ais_3_5")])


@pytest.mark.parametrize(
    ("weights", "total", "cw"),
    [(("", 200), "", 1.0), ((650, 150), "", 650 * 9.80665 / 5050), (("", ""), 40, 800 * 9.80665 / 5050)],
)
def test_a_light_roof_does_not_lighten_the_ground_storey(screen, weights, total, cw):
    house = HOUSE | {"storeys": 2, "roof_covering": "light", "weight_tf": total}
    tables = {
        "walls": [wall(1, d, 20, 0.115, storey=n) for n in (1, 2) for d in "xy"],
        "storeys": [
            {"id": 1, "storey": n, "area_m2": 50, "weight_kgf_m2": w} for n, w in enumerate(weights, 1)
        ],
    }
    assert screen([house], "ais-410", tables=tables).details["by_storey"]["cw"][0] == pytest.approx(cw)


@pytest.mark.parametrize(
    ("changes", "cn"),
    [({"finish": "two_coats_most"}, 1.45), ({}, 1), ({"finish": "two_coats_most", "ais_5_3": "fail"}, 1)],
)
def test_only_sound_plaster_counts(assess, changes, cn):
    assert top(assess(plastered_faces=2, **changes))["existing_pct"] == pytest.approx(4.6 * cn)


def test_one_clear_height_does_not_hide_a_taller_storey(screen):
    tables = {
        "walls": [wall(1, d, 20, 0.115, storey=n) for n in (1, 2) for d in "xy"],
        "storeys": [{"id": 1, "storey": n, "height_m": h} for n, h in ((1, 4), (2, 2.4))],
    }
    house = HOUSE | {"storeys": 2, "height_m": "", "clear_height_m": 2.3}
    assert item(screen([house], "ais-410", tables=tables), "2.4") == "fail"


def test_ring_beams_are_needed_on_every_wall_under_a_light_roof(assess):
    assert item(assess(roof_covering="light", ring_beams="some"), "3.4") == "fail"


def test_an_sa_under_the_plateau_is_questioned(assess):
    assert "Check that it is not Aa" in assess(aa=0.2, fa=1.4).problems["message"][0]


def test_other_use_groups_are_not_assessed(assess):
    with pytest.raises(pirca.InputError, match="only use group I"):
        assess(use_factor=1.5)


def test_mortar_cannot_be_waived_as_stairs_can(assess):
    waived = assess(ais_5_2="No aplica", ais_4_1="No aplica")
    assert waived.results.select("band", "items_not_checked").rows() == [(None, 1)]
    assert places(waived, "warning") == [(2, "ais_5_2")]
