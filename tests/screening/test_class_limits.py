"""Both sides of every class limit. Expected classes are read from each study's tables."""

import pytest


def steps(column, *pairs, **others):
    """Cases that vary one column: value, class, value, class, ..."""
    return [(others | {column: value}, grade) for value, grade in zip(pairs[::2], pairs[1::2], strict=True)]


def failing(grades, **faults):
    """No fault, each alone, then the first two, three, ..."""
    alone = [({name: value}, grades[1]) for name, value in faults.items()]
    items = list(faults.items())
    return [({}, grades[0]), *alone, *((dict(items[:n]), grades[n]) for n in range(2, len(items) + 1))]


SOUND = {
    "storeys": 2, "area_m2": 100, "upper_area_m2": 100, "height_m": 2.6, "code_design": "yes",
    "ring_beams": "all", "tie_columns": "all", "walls_tied": "yes", "walls_continuous": "yes",
    "walls_toothed": "yes", "wall_thickness_m": 0.13, "units_good": "yes", "units_plumb": "yes",
    "units_interlocked": "yes", "mortar_good": "yes", "mortar_joint_cm": 1.2, "unit_kinds": 1,
    "irregular_units_pct": 0, "ground": "firm", "soil": "S1", "slope_pct": 0, "foundation_step_m": 0,
    "foundation_beams": "rings", "earth_thrust": "no", "floor_type": "solid_slab", "slab_thickness_m": 0.15,
    "split_levels": "no", "floor_rigid": "yes", "floor_connection": "effective", "plan_length_m": 10,
    "plan_width_m": 10, "protrusion_m": 0, "plan_irregularity": "none", "soft_storey": "no",
    "tower_height_m": 0, "total_height_m": 30, "elevation_simple": "yes", "vertical_irregularity": "no",
    "height_irregularity": "none", "roof_covering": "light", "roof_stability": "stable",
    "crown_beam": "yes", "roof_braced": "yes", "roof_beams_close": "yes", "roof_covering_fixed": "yes",
    "appendages": "none", "crack_width_mm": 0, "earthquake_cracks": "no", "upkeep": "good",
    "infill": "solid", "flat_beams": "no", "infill_openings_pct": 0, "infill_thickness_cm": 20,
    "infill_height_m": 2.4, "infill_gap_cm": 0, "infill_overhang_cm": 0, "concrete_good": "yes",
    "bars_good": "yes", "construction_joints_good": "yes", "workmanship_good": "yes",
    "column_size_x_m": 0.3, "column_size_y_m": 0.3, "foundation_adequate": "yes", "slab_openings_pct": 0,
    "eccentricity_m": 0, "cantilever_m": 0, "unjointed_wings": "no", "system_changes": "no",
    "stronger_below": "yes", "columns_continuous": "yes", "beam_overhang_ratio": 0, "beam_offset_ratio": 0,
    "beam_axes_ratio": 0, "joints_below_class_a_pct": 0, "joints_defective_pct": 0, "short_column_ratio": 1,
    "captive_column_ratio": 1, "partitions_stable": "yes", "cracked_members_pct": 0, "slab_cracked": "no",
    "foundation_damaged": "no",
}  # fmt: skip

PLAN = [
    *steps("plan_width_m", 8, "A", 7.99, "B", 6, "B", 5.99, "C", 4, "C", 3.99, "D", 25, "C", 25.1, "D"),
    *steps("protrusion_m", 1, "A", 1.01, "B", 2, "B", 2.01, "C", 3, "C", 3.01, "D"),
]
# With t = 0.13, 1.95 / t, 2.34 / t and 3.25 / t are 15, 18 and 25, though not in binary.
SPACING = steps("wall_spacing_m", 1.94, "A", 1.95, "B", 2.33, "B", 2.34, "C", 3.24, "C", 3.25, "D")
CONDITION = [
    *steps("crack_width_mm", 0, "A", 0.1, "B", 1.99, "B", 2, "C", 3, "C", 3.01, "D"),
    *steps("upkeep", "poor", "C", "decayed", "D"),
]
QUAKE_CRACKS = [({"crack_width_mm": 1, "earthquake_cracks": "yes"}, "C")]
FLOORS = failing("ABCD", split_levels="yes", floor_rigid="no", floor_connection="fair")
APPENDAGES = steps(
    "appendages", "none", "A", "secured", "B", "doubtful", "C", "loose_small", "C", "loose_heavy", "D"
)
STEEP = [
    *steps("slope_pct", 20, "B", 20.1, "C", 30, "C", 30.1, "D"),
    *steps("slope_pct", 30, "B", 30.1, "C", 50, "C", 50.1, "D", ground="rock"),
]
ORGANISATION = [({}, "A"), ({"code_design": "no"}, "B"), *steps("ring_beams", "some", "C", "none", "C")]

# One storey, A = B = 1 m2 on 100 m2, and q = 1 tf/m2. With x = a0 tk / q the classic C^2 is x^2 + x / 3, so
# C = 0.16, 0.24 and 0.4 need tk = 100 (sqrt(1/36 + C^2) - 1/6) = 6.4370, 12.5528 and 26.6667 tf/m2.
BOX = {"storeys": 1, "weight_tf": 100, "wall_area_x_m2": 1, "wall_area_y_m2": 1}
CLASSIC_STRENGTH = steps(
    "vm_tf_m2", 6.43, "D", 6.44, "C", 12.55, "C", 12.56, "B", 26.66, "B", 26.67, "A", **BOX
)
# Vr = 10 x 0.85 x 0.53 x sqrt(100) x 25 x 20 = 22525 kgf, and Vs = 0.4 x 2.5 / 8 x P.
FRAME = {
    "fc_kgf_cm2": 100,
    "column_count": 10,
    "column_size_x_m": 0.24,
    "column_size_y_m": 0.25,
    "zone_factor": 0.4,
}
SLAB = {"roof_covering": "slab"}

CASES = {
    "benedetti-petrini": {
        "p1": [*ORGANISATION, ({"walls_tied": "no"}, "D")],
        "p2": failing("ABCD", units_good="no", units_interlocked="no", mortar_good="no"),
        "p3": CLASSIC_STRENGTH,
        "p4": [
            *STEEP,
            *steps("slope_pct", 10, "A", 10.1, "B"),
            *steps("foundation_step_m", 0.01, "B", 0.99, "B", 1, "C", 1.01, "D"),
            ({"earth_thrust": "yes"}, "D"),
        ],
        "p5": FLOORS,
        "p6": PLAN,
        "p7": [
            *steps("upper_area_m2", 100.1, "D", 100, "A", 99.9, "B", 90.1, "B", 90, "C", 80, "C", 79.9, "D"),
            *steps("tower_height_m", 0.1, "C", 20, "C", 20.1, "D"),
        ],
        "p8": SPACING,
        "p9": [
            (SLAB | {"crown_beam": "no"}, "A"),
            *steps("roof_stability", "stable", "A", "partly", "B", "unstable", "C"),
            *steps("roof_stability", "stable", "B", "partly", "C", "unstable", "D", crown_beam="no"),
        ],
        "p10": APPENDAGES,
        "p11": CONDITION + QUAKE_CRACKS,
    },
    "socabaya": {
        "p1": [
            *failing(
                "ABCDD", tie_columns="some", walls_continuous="no", walls_toothed="no", wall_thickness_m=0.129
            ),
            *steps("wall_thickness_m", 0.104, "A", 0.103, "B", seismic_zone=1),
            ({"walls_tied": "no"}, "D"),
        ],
        "p2": [
            *failing("ABCD", units_good="no", units_plumb="no", mortar_good="no"),
            *steps("mortar_joint_cm", 0.99, "B", 1, "A", 1.5, "A", 1.51, "B"),
        ],
        # gamma = (v'm / 100) / (0.3 x 2.5 / 3) = v'm / 25
        "p3": steps(
            "vm_tf_m2",
            9.99,
            "D",
            10,
            "C",
            14.99,
            "C",
            15,
            "B",
            24.99,
            "B",
            25,
            "A",
            zone_factor=0.3,
            seismic_zone="",
            soil_factor=1,
            **BOX,
        ),
        "p4": [
            *steps("slope_pct", 9.9, "A", 10, "B", 29.9, "B", 30, "C", 50, "C", 50.1, "D", soil="S0"),
            *steps("slope_pct", 4.9, "A", 5, "B", 19.9, "B", 20, "C", 30, "C", 30.1, "D", soil="S1"),
            *steps("slope_pct", 0, "B", 19.9, "B", 20, "C", 30, "C", 30.1, "D", soil="S2"),
            ({"soil": "S3"}, "D"),
        ],
        "p5": FLOORS,
        "p6": PLAN,
        "p7": [
            *steps(
                "upper_area_m2",
                90,
                "A",
                89.9,
                "B",
                80,
                "B",
                79.9,
                "C",
                50,
                "C",
                49.9,
                "D",
                110,
                "A",
                110.1,
                "B",
            ),
            ({"walls_continuous": "no"}, "C"),
            ({"soft_storey": "yes"}, "D"),
            ({"storeys": 1, "upper_area_m2": ""}, "A"),
        ],
        "p8": steps("wall_spacing_m", 1.95, "A", 1.96, "B", 2.34, "B", 2.35, "C", 3.25, "C", 3.26, "D"),
        "p9": [
            *failing("ABCD", roof_stability="partly", roof_braced="no", roof_beams_close="no"),
            (SLAB | {"roof_braced": ""}, "A"),
        ],
        "p10": APPENDAGES,
        "p11": CONDITION,
    },
    "bogota": {
        "p1": [*ORGANISATION, ({"tie_columns": "some"}, "B"), ({"walls_tied": "no"}, "D")],
        "p2": [
            *failing("ABCD", units_good="no", units_interlocked="no", mortar_good="no"),
            *steps("mortar_joint_cm", 0.69, "B", 0.7, "A", 1.3, "A", 1.31, "B"),
        ],
        # Confined: DD / CD = Sa / (15 / 100) / 1.5 = Sa / 0.225
        "p3": steps(
            "sa_g", 0.1124, "A", 0.1125, "B", 0.2249, "B", 0.225, "C", 0.3374, "C", 0.3375, "D", **BOX
        ),
        # Unconfined: DD / CD = Sa / (7.5 / 75) / 1 = 10 Sa
        "expected_damage": steps(
            "sa_g",
            *(0.0745, "minor", 0.075, "moderate", 0.0995, "moderate", 0.1, "major", 0.1495, "major"),
            *(0.15, "total", 0.1995, "total", 0.2, "collapse", 0.05, "minor"),
            **BOX | {"weight_tf": 75, "ring_beams": "none"},
        )
        + steps("weight_tf", 74.9, "none", **BOX | {"sa_g": 0.05, "ring_beams": "none"}),
        "p4": [
            *STEEP,
            *steps("slope_pct", 10, "A", 10.1, "B"),
            *steps("foundation_step_m", 0.01, "B", 1, "B", 1.01, "D"),
            *steps("foundation_beams", "open", "B", "none", "C"),
            ({"ground": "loose"}, "B"),
            ({"earth_thrust": "yes"}, "C"),
        ],
        "p5": [*FLOORS, ({"floor_type": "timber"}, "B")],
        "p6": PLAN + steps("plan_irregularity", "3P", "C", "5P", "C", "4P", "D"),
        "p7": [
            *steps(
                "upper_area_m2",
                100.1,
                "D",
                100,
                "A",
                90.1,
                "A",
                90,
                "B",
                80.1,
                "B",
                80,
                "C",
                upper_wall_factor=1,
            ),
            *steps("height_irregularity", "2A", "C", "3A", "C", "4A", "D", upper_wall_factor=1),
            ({}, "D"),
            ({"storeys": 1}, "A"),
        ],
        "p8": SPACING,
        "p9": [
            *failing("ABCD", roof_stability="unstable", roof_braced="no", roof_covering_fixed="no"),
            *steps("roof_covering", "heavy", "B", "slab", "A"),
        ],
        "p10": APPENDAGES,
        "p11": CONDITION + QUAKE_CRACKS,
    },
    "san-miguel": {
        "p1": [
            *ORGANISATION,
            ({"tie_columns": "some"}, "B"),
            *steps("tie_columns", "some", "C", "none", "D", walls_tied="no", ring_beams="none"),
        ],
        "p2": [
            *failing("ABB", units_good="no", units_plumb="no"),
            *steps("unit_kinds", 2, "C", 3, "D"),
            *steps("irregular_units_pct", 1, "C", 50, "C", 50.1, "D"),
        ],
        "p3": CLASSIC_STRENGTH,
        "p4": [
            *STEEP,
            *steps("slope_pct", 9.9, "A", 10, "B"),
            *steps("foundation_step_m", 0.01, "B", 1, "B", 1.01, "D"),
            ({"ground": "loose"}, "B"),
        ],
        "p5": [
            *steps("slab_thickness_m", 0.1, "A", 0.099, "C"),
            *steps("slab_thickness_m", 0.2, "B", 0.199, "C", floor_type="ribbed_slab"),
            *steps("floor_connection", "fair", "C", "poor", "D"),
            ({"floor_rigid": "no"}, "C"),
            ({"split_levels": "yes"}, "D"),
        ],
        "p6": PLAN,
        "p7": [
            *steps("vertical_irregularity", "no", "A", "yes", "B"),
            *steps("vertical_irregularity", "no", "C", "yes", "D", elevation_simple="no"),
        ],
        "p8": [*SPACING, ({"wall_spacing_m": 3.5, "wall_thickness_m": 0.15}, "C")],
        "p9": [
            *steps("roof_covering", "slab", "A", "light", "C", "heavy", "D"),
            *steps("crown_beam", "yes", "C", "no", "D", roof_stability="unstable", **SLAB),
            (SLAB | {"code_design": "no"}, "B"),
            (SLAB | {"crown_beam": "no"}, "B"),
        ],
        "p10": APPENDAGES,
        "p11": CONDITION,
    },
    "san-miguel-concrete": {
        "p1": [
            *steps("infill", "solid", "A", "fair", "B", "weak", "C"),
            *steps("infill_openings_pct", 30, "A", 30.1, "B", 60, "B", 60.1, "C"),
            *steps("infill_height_m", 4, "A", 4.01, "B", 6, "B", 6.01, "C"),
            *steps("infill_gap_cm", 1, "A", 1.1, "B", 3, "B", 3.1, "C"),
            *steps("infill_overhang_cm", 4, "A", 4.1, "B", 6, "B", 6.1, "C"),
            *steps("column_size_x_m", 0.25, "A", 0.249, "B", 0.2, "B", 0.199, "C", column_size_y_m=0.2),
            ({"flat_beams": "yes"}, "C"),
            ({"system": "concrete_walls", "infill": "weak"}, "A"),
        ],
        "p2": failing(
            "ABCCCC",
            concrete_good="no",
            bars_good="no",
            construction_joints_good="no",
            mortar_good="no",
            workmanship_good="no",
        ),
        "p3": steps("weight_tf", 120.1, "A", 120.2, "B", 257.4, "B", 257.5, "C", **FRAME),
        "p4": [
            *steps("slope_pct", 14.9, "A", 15, "B", 30, "B", 30.1, "C"),
            *steps("slope_pct", 29.9, "A", 30, "B", 60, "B", 60.1, "C", ground="rock"),
            *failing("ACC", foundation_adequate="no", earth_thrust="yes"),
            ({"ground": "loose"}, "B"),
        ],
        "p5": [
            *failing("ABC", floor_rigid="no", floor_connection="poor"),
            *steps("slab_openings_pct", 29.9, "A", 30, "B", 50, "B", 50.1, "C"),
            *steps("plan_length_m", 30, "A", 30.1, "B"),
        ],
        "p6": [
            *steps("plan_width_m", 4.01, "A", 4, "B", 2, "B", 1.99, "C"),
            *steps("eccentricity_m", 1.99, "A", 2, "B", 4, "B", 4.01, "C"),
            *steps("cantilever_m", 0.99, "A", 1, "B", 2, "B", 2.01, "C"),
            *steps("wing_width_m", 2.01, "A", 2, "B", 1, "B", 0.99, "C", protrusion_m=4),
            ({"unjointed_wings": "yes"}, "C"),
        ],
        "p7": [
            *steps(
                "tower_height_m", 2.9, "A", 3, "B", 8.9, "B", 9, "C", 21, "C", 21.1, "B", 27, "B", 27.1, "A"
            ),
            *steps("upper_area_m2", 120, "B", 120.1, "C", system_changes="yes", tower_height_m=6),
            *failing(
                "ABBBB", system_changes="yes", stronger_below="no", columns_continuous="no", upper_area_m2=101
            ),
            ({"soft_storey": "yes"}, "C"),
        ],
        "p8": [
            *steps("column_size_x_m", 0.251, "A", 0.25, "B", 0.2, "B", 0.199, "C"),
            *steps("beam_overhang_ratio", 0.19, "A", 0.2, "B"),
            *steps("beam_offset_ratio", 0.19, "A", 0.2, "B"),
            *steps("beam_axes_ratio", 0.29, "A", 0.3, "B"),
            *steps("joints_below_class_a_pct", 70, "B", 70.1, "C"),
            *steps("joints_defective_pct", 30, "B", 30.1, "C"),
        ],
        "p9": [
            *steps("short_column_ratio", 0.51, "A", 0.5, "B", 0.26, "B", 0.25, "C"),
            *steps("captive_column_ratio", 0.667, "A", 0.666, "B", 0.51, "B", 0.5, "C"),
        ],
        "p10": [
            *steps("appendages", "secured", "A", "doubtful", "B", "loose_small", "C"),
            ({"partitions_stable": "no"}, "C"),
        ],
        "p11": [
            *steps("cracked_members_pct", 1, "B", 30, "B", 30.1, "C"),
            *failing("ACC", slab_cracked="yes", foundation_damaged="yes"),
            ({"crack_width_mm": 0.5}, "B"),
        ],
    },
}


@pytest.mark.parametrize("method", CASES)
def test_each_side_of_each_limit(screen, method):
    cases = [(key, changes, grade) for key, entries in CASES[method].items() for changes, grade in entries]
    site = {"seismic_zone": 3, "system": "concrete_frame" if method.endswith("concrete") else "masonry"}
    result = screen([SOUND | site | changes for _key, changes, _grade in cases], method)
    # A rigid timber floor is rare enough to be doubted.
    doubted = [changes for _key, changes, _grade in cases if changes == {"floor_type": "timber"}]
    assert result.problems["column"].to_list() == ["floor_rigid"] * len(doubted)
    found = [
        (key, changes, row[key])
        for (key, changes, _grade), row in zip(cases, result.results.to_dicts(), strict=True)
    ]
    assert found == cases


def test_classic_elevation_by_mass_where_weights_are_given(screen):
    weights = {1000.1: "D", 1000: "A", 900.1: "A", 900: "B", 800.1: "B", 800: "C"}
    storeys = [
        {"id": i, "storey": storey, "area_m2": 100, "weight_kgf_m2": weight}
        for i, upper in enumerate(weights, 1)
        for storey, weight in ((2, upper), (1, 1000))
    ]
    result = screen([SOUND] * len(weights), "benedetti-petrini", tables={"storeys": storeys})
    assert result.results["p7"].to_list() == list(weights.values())


@pytest.mark.parametrize(
    ("method", "column", "bands"),
    [
        ("socabaya", "index_pct", {14.99: "low", 15: "medium", 34.99: "medium", 35: "high"}),
        ("bogota", "index_points", {57.37: "low", 57.375: "medium", 133.87: "medium", 133.875: "high"}),
        (
            "san-miguel",
            "index_pct",
            {10: "low", 10.01: "medium", 40: "medium", 40.01: "high", 70: "high", 70.01: "very_high"},
        ),
        (
            "san-miguel-concrete",
            "index_points",
            {10: "low", 10.25: "medium", 30: "medium", 30.25: "high", 60: "high", 60.25: "very_high"},
        ),
    ],
)
def test_each_side_of_each_band_limit(screen, method, column, bands):
    assert screen([{column: value} for value in bands], method).results["band"].to_list() == list(
        bands.values()
    )
