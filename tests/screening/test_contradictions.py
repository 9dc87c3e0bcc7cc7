"""Where two entries describe the same thing, the favourable one must not win silently."""

import pytest
from helpers import graded, places, rows_of, wall

# Demand: 0.45 x 1.05 x 2.5 / 3 = 0.39375. Strength in X: 1.3 x 51 = 66.3 tf.
HOUSE = {"storeys": 2, "seismic_zone": 4, "soil": "S2", "wall_area_x_m2": 1.3, "wall_area_y_m2": 4}


@pytest.mark.parametrize(
    ("method", "row", "column", "key", "grade"),
    [
        ("socabaya", {"plan_ratio": 0.9, "plan_length_m": 20, "plan_width_m": 5}, "plan_ratio", "p6", "D"),
        (
            "socabaya",
            {"spacing_ratio": 12, "wall_spacing_m": 5, "wall_thickness_m": 0.1},
            "spacing_ratio",
            "p8",
            "D",
        ),
        (
            "san-miguel",
            {"soft_storey": "yes", "elevation_simple": "yes", "vertical_irregularity": "no"},
            "elevation_simple",
            "p7",
            "C",
        ),
        (
            "san-miguel",
            {"ground": "firm", "soil": "S3", "slope_pct": 0, "foundation_step_m": 0},
            "ground",
            "p4",
            "B",
        ),
        (
            "socabaya",
            HOUSE | {"zone_factor": 0.1, "weight_tf": 240, "area_m2": 100},
            "zone_factor",
            "p3",
            "B",
        ),
    ],
)
def test_a_summary_gives_way_to_worse_details(screen, method, row, column, key, grade):
    result = screen([row], method)
    assert (result.results[key][0], places(result, "warning")) == (grade, [(2, column)])


def test_a_rounded_summary_is_no_contradiction(screen):
    assert screen(
        [{"spacing_ratio": 23, "wall_spacing_m": 3.5, "wall_thickness_m": 0.15}]
    ).problems.is_empty()


@pytest.mark.parametrize("kind", ["", "confined"])
def test_walls_are_not_confined_in_a_house_without_ties(screen, kind):
    house = {"system": "confined_masonry", "ring_beams": "none", "weight_tf": 75, "sa_g": 0.2}
    walls = [wall(1, direction, 10, 0.1, kind=kind) for direction in "xy"]
    assert screen([house], "bogota", tables={"walls": walls}).results["demand_ratio"][0] == pytest.approx(
        0.2 * 75 / 7.5
    )


@pytest.mark.parametrize(
    ("typed", "weights"),
    [({"weight_tf": 60}, (1200, 1200)), ({"area_m2": 40}, (1200, 1200)), ({}, (1200, ""))],
)
def test_the_storeys_table_is_not_overruled_or_dropped(screen, typed, weights):
    storeys = [{"id": 1, "storey": n, "area_m2": 100, "weight_kgf_m2": w} for n, w in enumerate(weights, 1)]
    result = screen([HOUSE | typed], tables={"storeys": storeys})
    assert result.results["resistance_ratio"][0] == pytest.approx(66.3 / 240 / 0.39375)
    assert [column for _row, column in places(result, "warning")] == list(typed)


def test_one_strong_wall_does_not_lend_its_strength_to_the_rest(screen):
    walls = [wall(1, "x", 10), wall(1, "y", 30, vm_kgf_cm2=9.2)]
    house = {"storeys": 2, "seismic_zone": 4, "soil": "S2", "area_m2": 100, "weight_tf": 240}
    assert screen([house], tables={"walls": walls}).results["resistance_ratio"][0] == pytest.approx(
        66.3 / 240 / 0.39375
    )


def test_a_block_lower_than_one_of_its_houses_is_rejected(screen):
    rows = [
        graded("A" * 11, id="B", storeys=2),
        {"row_block": "B", "storeys": 4},
        {"row_block": "B"},
        graded("A" * 11),
    ]
    assert list(rows_of(screen(rows))) == ["4"]


def test_the_typed_second_storey_of_a_row_block_is_not_reduced_again(screen):
    block = {"storeys_by_house": "1 2 2 2", "area_m2": 120, "upper_area_m2": 90}  # 1.35 x 90 > 120
    assert screen([block], "bogota").results["p7"][0] == "D"


def test_a_storey_over_a_light_roof_needs_a_slab(screen):
    # 66.3 / 0.39375 = 168 tf can be carried: more than 2 x 80, less than 2 x 80 + 40.
    house = graded("AA.BAAAAAAA", **HOUSE | {"storeys": 1, "area_m2": 100, "weight_tf": 80})
    result = screen([house | {"roof_covering": roof} for roof in ("slab", "light")], add_storey=True)
    assert result.results["added_storey_index"].to_list() == [3.75, 11.25]


def test_one_partition_does_not_make_a_frame(screen):
    walls = [wall(1, "x", 5), wall(1, "y", 5), wall(1, "x", 2, kind="infill")]
    assert screen([graded("B" * 11)], tables={"walls": walls}).results["method"][0] == "socabaya"


def test_thin_columns_count_on_any_storey(screen):
    columns = [
        {"id": 1, "storey": n, "size_x_m": side, "size_y_m": side} for n, side in ((1, 0.3), (2, 0.15))
    ]
    assert screen([{"system": "concrete", "storeys": 2}], tables={"columns": columns}).results["p8"][0] == "C"


def test_a_band_that_undetermined_houses_could_fill_has_no_narrow_interval(screen):
    low, medium, high, _open = screen([graded("CC.BBCBDBCB")] * 40).to_dict()["summary"][0]["bands"]
    assert (low["high"] < 0.1, medium["high"], high["high"]) == (True, 1, 1)


@pytest.mark.parametrize(("angle", "errors"), [(0, [(3, "angle_deg"), (2, None)]), (70, [])])
def test_an_angle_must_agree_with_its_walls_direction(screen, angle, errors):
    walls = [wall(1, "x", 10), wall(1, "y", 10, angle_deg=angle), wall(2, "x", 10), wall(2, "y", 10)]
    assert set(places(screen([{"storeys": 1}] * 2, tables={"walls": walls}))) == set(errors)


def test_slips_of_a_decimal_point_and_a_rigid_timber_floor_are_doubted(screen):
    house = {
        "storeys": 1,
        "plan_length_m": 10,
        "plan_width_m": 8,
        "floor_type": "timber",
        "floor_rigid": "yes",
    }
    walls = [wall(1, "x", 15), wall(1, "y", 10, 1.3), wall(1, "y", 12.8), wall(1, "x", 2)]
    found = places(screen([house], tables={"walls": walls}), "warning")
    assert set(found) == {(2, "floor_rigid"), (2, "length_m"), (3, "thickness_m")}
