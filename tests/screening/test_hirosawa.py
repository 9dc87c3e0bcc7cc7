"""Expected values are worked by hand, in kgf and cm unless stated."""

import pytest
from helpers import places, rows_of, wall
from hypothesis import given
from hypothesis import strategies as st

from validation.comparison import published

# 100 000 kgf a storey.
HOUSE = {
    "storeys": 1,
    "area_m2": 100,
    "height_m": 2.5,
    "vm_kgf_cm2": 8,
    "fc_kgf_cm2": 200,
    "sd": 1,
    "t": 1,
    "iso": 0.5,
}
SEEN = {
    "sd": "",
    "t": "",
    "plan_regularity": "regular",
    "plan_length_m": 10,
    "plan_width_m": 10,
    "plan_narrowing": 1,
    "courtyard_area_m2": 0,
    "basement_area_m2": 0,
    "free_standing": "yes",
    "soft_storey": "no",
    "deformation": "none",
    "leaks": "none",
    "column_cracks": "no",
    "crack_width_mm": 0,
    "fire": "none",
    "chemicals": "no",
    "earthquake_damage": "none",
    "age_years": 5,
    "spalling": "no",
}


def box(id=1, kind="confined", **more):
    return [wall(id, direction, 10, 0.2, kind=kind, **more) for direction in "xy"]


def column(x=0.3, y=0.3, clear=1.5, id=1, **more):
    return {"id": id, "storey": 1, "size_x_m": x, "size_y_m": y, "clear_height_m": clear, "count": 10} | more


def in_x(screen, walls=(), columns=(), method="hirosawa", **house):
    tables = {name: rows for name, rows in (("walls", walls), ("columns", columns)) if rows}
    return screen([HOUSE | house], method, tables=tables).details["by_storey"].row(0, named=True)


@pytest.mark.parametrize(
    ("walls", "columns", "mode", "f", "e0"),
    [
        # sigma0 = 100000 / 40000 = 2.5, so v = 0.6 (3.6 + 0.625) = 2.535 on 20000 cm2.
        (box(), [], "A", 1, 0.507),
        (box(kind="unconfined"), [], "A", 0.8, 0.507 * 0.8),
        (box(axial_stress_kgf_cm2=1), [], "A", 1, 0.6 * 3.85 * 0.2),
        (box(tributary_width_m=2), [], "A", 1, 0.6 * 3.85 * 0.2),  # 0.1 x 200 / 20 = 1
        ([], [column()], "C", 1, 0.9),
        ([], [column(clear=1.79)], "C", 1, 0.9),
        ([], [column(clear=1.8)], "C", 1, 0.63),
        ([], [column(clear=0.61)], "C", 1, 0.9),
        ([], [column(clear=0.6)], "A", 0.8, 1.35 * 0.8),
        ([], [column(0.25, 0.5, clear=2)], "C", 1, 0.875),  # slender in X only
        (box(kind="infill"), [column()], "A", 0.8, (0.816 + 0.45) * 0.8),
        (box(kind="concrete"), [column()], "B", 1, 2.4 + 0.63),
        (box(kind="concrete", end_columns=2), [], "B", 1, 4),
        ([wall(1, "x", 1, 0.2, kind="concrete")], [], "B", 1, 0.2),
        ([wall(1, "x", 1.25, 0.2, kind="concrete")], [], "B", 1, 0.3),
        ([wall(1, "x", 1, 0.2, kind="concrete", end_columns=2, horizontal_steel_pct=1.2)], [], "B", 1, 0.6),
        (box(kind="concrete"), [column(), column(clear=0.5)], "A", 0.8, (1.35 + 0.7 * 2.4 + 0.45) * 0.8),
        ([wall(1, "y", 10, 0.2, kind="confined")], [], None, 1, 0),
    ],
)
def test_each_class_of_element_and_each_failure_mode(screen, walls, columns, mode, f, e0):
    row = in_x(screen, walls, columns)
    assert (row["mode"], row["f"], row["e0"]) == (mode, f, pytest.approx(e0))


def test_a_later_mode_counts_only_if_the_floors_stand_without_the_brittle_group(screen):
    columns = [column(count=40), column(clear=0.5, count=1)]
    assert in_x(screen, columns=columns)["e0"] == pytest.approx((0.135 + 1.8) * 0.8)
    assert in_x(screen, columns=columns, brittle_non_bearing="yes")["e0"] == pytest.approx(3.6)
    assert in_x(screen, box(), columns, brittle_non_bearing="yes")["mode"] == "A"


@pytest.mark.parametrize(("fc", "factor"), [(10, 0.5), (20, 1), (45, 1.5)])
def test_jbdpa(screen, fc, factor):
    # In MN, over 12 kN/m2 x 100 m2: one end column 2.0 x 2 m2; columns 0.7 x 1.0 x 0.9 m2; infill adds
    # nothing.
    walls = [*box(kind="concrete", end_columns=1), *box(kind="infill")]
    row = in_x(screen, walls, [column(clear=1.8)], "hirosawa-jbdpa", fc_kgf_cm2=fc / 0.0980665)
    assert (row["mode"], row["e0"]) == ("B", pytest.approx(factor * 4.63 / 1.2))


def test_the_standard_procedure_gives_the_corrected_sacsamarca_values(screen):
    # With F = 1, summed weights and the study's axial stress, and all its walls in each direction.
    storeys = [s for s in published("sacsamarca_storeys") if s["id"] == "2"]
    walls = [w | {"direction": d} for w in published("sacsamarca_walls") if w["id"] == "2" for d in "xy"]
    floors = [
        {"id": 2, "storey": n, "area_m2": a, "weight_kgf_m2": 800, "axial_stress_kgf_cm2": 8 - 2 * n}
        for n, a in enumerate((100, 131, 148), 1)
    ]
    house = {"id": 2, "system": "confined_masonry", "vm_kgf_cm2": 8.1, "sd": 0.8, "t": 1, "iso": 0.48}
    result = screen([house], "hirosawa", tables={"walls": walls, "storeys": floors})
    found = result.details["by_storey"].filter(direction="x")["index"].to_list()
    assert found == pytest.approx([float(s["is_f1_summed_weight"]) for s in storeys], abs=5e-6)
    assert "more than the weight" in result.problems["message"][0]


SD_CASES = [
    *(({"plan_regularity": r}, q) for r, q in (("regular", 1), ("medium", 0.9), ("irregular", 0.8))),
    *(({"plan_length_m": n}, q) for n, q in ((50, 1), (50.1, 0.95), (80, 0.95), (80.1, 0.9))),
    *(({"plan_narrowing": c}, q) for c, q in ((0.8, 1), (0.79, 0.95), (0.5, 0.95), (0.49, 0.9))),
    *(
        ({"area_m2": 100 - a, "courtyard_area_m2": a, "courtyard_offset_m": 0}, q)
        for a, q in ((10, 1), (11, 0.95), (30, 0.95), (31, 0.9))
    ),
    *(
        ({"courtyard_area_m2": 5, "courtyard_offset_m": d}, q)
        for d, q in ((1, 1), (1.1, 0.975), (3, 0.975), (3.1, 0.95))
    ),
    *(({"basement_area_m2": a}, q) for a, q in ((49, 1), (50, 1.1), (99, 1.1), (100, 1.2))),
    *(
        ({"free_standing": "", "joint_width_cm": s}, q)
        for s, q in ((2.5, 1), (2.4, 0.95), (1.25, 0.95), (1.2, 0.9), (0, 0.9))
    ),
    *(({"storey_height_ratio": r}, q) for r, q in ((0.8, 1), (0.79, 0.95), (0.7, 0.95), (0.69, 0.9))),
    ({"plan_regularity": "medium", "plan_narrowing": 0.4}, 0.81),
]
T_CASES = [
    *(({"deformation": d}, t) for d, t in (("fill", 0.9), ("repaired", 0.9), ("tilt", 0.7))),
    *(({"fire": f}, t) for f, t in (("repaired", 0.8), ("unrepaired", 0.7))),
    *(({"earthquake_damage": d}, t) for d, t in (("light", 1), ("heavy", 0.9), ("severe", 0.8))),
    ({"leaks": "corrosion"}, 0.8),
    ({"crack_width_mm": 1}, 0.9),
    ({"crack_width_mm": 1, "chemicals": "yes"}, 0.8),  # the smallest, not the product
]


@pytest.mark.parametrize(("name", "cases"), [("sd", SD_CASES), ("t", T_CASES)])
def test_both_sides_of_each_limit_of_sd_and_t(screen, name, cases):
    walls = [row for i in range(len(cases)) for row in box(i + 1)]
    found = screen(
        [HOUSE | SEEN | changes for changes, _value in cases], "hirosawa", tables={"walls": walls}
    ).results[name]
    assert list(zip((changes for changes, _value in cases), found, strict=True)) == cases


def test_storey_heights_from_the_table(screen):
    storeys = [{"id": 1, "storey": n, "height_m": h} for n, h in ((1, 3.6), (2, 2.4))]
    result = screen(
        [HOUSE | SEEN | {"storeys": 2}],
        "hirosawa",
        tables={"walls": [*box(), *box(storey=2)], "storeys": storeys},
    )
    assert result.results["sd"][0] == 0.9


def test_unknown_observations_give_a_range_and_no_verdict_unless_both_ends_agree(screen):
    rows = [HOUSE | {"t": "", "iso": iso} for iso in (0.35, 0.45, 0.55)]
    found = screen(rows, "hirosawa", tables={"walls": [row for i in (1, 2, 3) for row in box(i)]}).results
    assert found["band"].to_list() == ["not_vulnerable", None, "vulnerable"]
    assert found.select("index", "index_min", "index_max").row(0) == (None, pytest.approx(0.507 * 0.7), 0.507)


def test_a_typed_t_does_not_hide_observed_damage(screen):
    result = screen([HOUSE | {"fire": "unrepaired"}], "hirosawa", tables={"walls": box()})
    assert (result.results["t"][0], places(result, "warning")) == (0.7, [(2, "t")])


@pytest.mark.parametrize(
    ("zone", "soil", "iso"), [(3, "S2", 0.7156), (4, "S1", 0.8), (1, "S3", 0.8), ("", "", None)]
)
def test_iso_from_the_site(screen, zone, soil, iso):
    result = screen(
        [HOUSE | {"iso": "", "seismic_zone": zone, "soil": soil}], "hirosawa", tables={"walls": box()}
    )
    assert result.results["iso"][0] == pytest.approx(iso, abs=5e-5)
    assert (result.results["band"][0] is None) == (iso is None) == (result.problems.height == 1)


def test_equality_passes_and_a_failure_says_where_the_verdict_turns(screen):
    rows = rows_of(
        screen(
            [HOUSE | {"iso": iso} for iso in (0.507, 0.508)], "hirosawa", tables={"walls": [*box(), *box(2)]}
        )
    )
    assert [(row["band"], row["turning_iso"]) for row in rows.values()] == [
        ("not_vulnerable", None),
        ("vulnerable", 0.507),
    ]


@pytest.mark.parametrize(
    ("walls", "house", "words"),
    [
        ([wall(1, "", 3)], {}, "no direction"),
        (box(), {"storeys": 2}, "storey 2 has nothing"),
        ([], {"storeys": ""}, "storey 1 has nothing"),
        (box(), {"area_m2": ""}, "needs the floor area"),
        (box(), {"vm_kgf_cm2": "", "masonry_unit": "pandereta"}, "no shear strength"),
        ([wall(1, "x", 0.6, 0.2, kind="concrete")], {}, "as a column"),
    ],
)
def test_a_building_that_cannot_be_assessed_is_named_and_costs_no_other(screen, walls, house, words):
    result = screen([HOUSE | house, HOUSE], "hirosawa", tables={"walls": [*walls, *box(2)]})
    assert (list(rows_of(result)), result.rows_rejected) == (["2"], 1)
    assert words in result.problems["message"][0]


KINDS = st.sampled_from(["confined", "unconfined", "infill", "concrete"])
WALLS = st.lists(st.tuples(st.sampled_from("xy"), st.integers(1, 12), KINDS), min_size=1, max_size=6)
COLUMNS = st.lists(
    st.tuples(st.sampled_from([0.25, 0.4]), st.sampled_from([0.25, 0.4]), st.sampled_from([0.6, 2.3])),
    max_size=2,
)


def two_houses(screen, walls, columns, **house):
    """Each argument is a pair: what the first house has, and what the second has."""
    tables = {
        "walls": [
            wall(i, d, length, t, kind=kind)
            for i, rows in enumerate(walls, 1)
            for d, length, kind, t in ((*r, 0.15)[:4] for r in rows)
        ],
        "columns": [column(*sizes, id=i, count=4) for i, rows in enumerate(columns, 1) for sizes in rows],
    }
    found = screen(
        [HOUSE | house] * 2, "hirosawa", tables={name: rows for name, rows in tables.items() if rows}
    )
    return [
        {row["direction"]: row for row in found.details["by_storey"].filter(id=id).to_dicts()} for id in "12"
    ]


@given(WALLS, COLUMNS, st.integers(1, 9))
def test_more_wall_of_a_class_present_never_lowers_is_in_its_direction(screen, walls, columns, length):
    direction, _length, kind = walls[0]
    before, after = two_houses(screen, (walls, [*walls, (direction, length, kind)]), (columns, columns))
    assert after[direction]["index"] >= before[direction]["index"]


@given(WALLS, COLUMNS)
def test_swapping_x_and_y_swaps_the_results(screen, walls, columns):
    turned = [({"x": "y", "y": "x"}[d], length, kind) for d, length, kind in walls]
    first, second = two_houses(screen, (walls, turned), (columns, [(y, x, h) for x, y, h in columns]))
    for name in ("index", "wall_to_add_m"):
        assert (first["x"][name], first["y"][name]) == pytest.approx((second["y"][name], second["x"][name]))


@given(WALLS, COLUMNS, st.sampled_from([0.4, 0.8, 1.5]))
def test_the_wall_to_add_makes_the_house_pass(screen, walls, columns, iso):
    found, _same = two_houses(screen, (walls, walls), (columns, columns), iso=iso)
    added = [
        (d, max(row["wall_to_add_m"], 0.1), row["wall_to_add_kind"], row["wall_to_add_thickness_m"])
        for d, row in found.items()
        if row["wall_to_add_m"]
    ]
    _before, after = two_houses(screen, (walls, [*walls, *added]), (columns, columns), iso=iso)
    assert [row["band"] for row in after.values()] == ["not_vulnerable"] * 2


def test_with_a_fixed_axial_stress_the_wall_to_add_is_in_proportion(screen):
    # Is = 0.462, so 10 m x (0.5 / 0.462 - 1) = 0.82 m, rounded up to 5 cm.
    result = screen(
        [HOUSE],
        "hirosawa",
        tables={"walls": box(), "storeys": [{"id": 1, "storey": 1, "axial_stress_kgf_cm2": 1}]},
    )
    assert result.results.select("wall_to_add_m", "wall_to_add_total_m").row(0) == (0.85, 1.7)


def test_weight_that_some_walls_carry_is_not_also_shared_among_the_others(screen):
    walls = [
        wall(1, "x", 10, 0.2, kind="confined"),
        wall(1, "y", 40, 0.2, kind="confined", tributary_width_m=2.5),
    ]
    assert in_x(screen, walls)["e0"] == pytest.approx(0.6 * 3.6 * 0.2)


def test_a_light_building_weight_does_not_lower_the_storeys_own(screen):
    walls = [row | {"storey": n} for n in (1, 2) for row in box()]
    storeys = [{"id": 1, "storey": n, "weight_kgf_m2": 1000} for n in (1, 2)]
    result = screen(
        [HOUSE | {"storeys": 2, "weight_tf": 50}], "hirosawa", tables={"walls": walls, "storeys": storeys}
    )
    assert result.details["by_storey"]["weight_kn"][0] == pytest.approx(200 * 9.80665)
    assert "storeys weigh more" in result.problems["message"][0]


@pytest.mark.parametrize(
    ("seen", "band"),
    [({}, "not_vulnerable"), ({"captive_column_ratio": 0.25}, None), ({"floor_weight_kgf_m2": 1400}, None)],
)
def test_a_pass_is_withheld_where_the_survey_saw_what_is_leaves_out(screen, seen, band):
    result = screen([HOUSE | seen], "hirosawa", tables={"columns": [column()]}, out="out")
    assert (result.results["band"].item(), result.problems.height) == (band, len(seen))


def test_walls_that_all_deny_an_unconfined_house_count_as_unconfined(screen):
    assert in_x(screen, box(), system="unconfined_masonry")["f"] == 0.8


def test_a_wide_crack_from_an_earthquake_is_severe_damage(screen):
    house = HOUSE | SEEN | {"crack_width_mm": 25, "earthquake_cracks": "yes", "earthquake_damage": "light"}
    assert screen([house], "hirosawa", tables={"walls": box()}).results["t"].item() == 0.8
