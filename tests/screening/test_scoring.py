import polars as pl
import pytest
from helpers import EXAMPLES, H04, graded, places, rows_of, wall
from hypothesis import given
from hypothesis import strategies as st
from screening.test_class_limits import SOUND

import pirca


@pytest.mark.parametrize(
    ("method", "letters", "index", "percent", "band"),
    [
        ("socabaya", H04, 67.5, 17.647, "medium"),
        ("socabaya-printed", H04, 71.25, 18.627, "medium"),
        ("bogota", "CBCBBCCDBDB", 140, 36.601, "high"),
        ("san-miguel", "CCBABBBCBCB", 78.75, 20.588, "medium"),
        ("san-miguel-concrete", "BCCBCBCCAAB", 63, 70, "very_high"),
        ("benedetti-petrini", "D" * 11, 382.5, 100, "high"),
    ],
)
def test_worked_examples(screen, method, letters, index, percent, band):
    row = rows_of(screen([graded(letters)], method))["1"]
    assert (row["method"], row["index"], round(row["index_pct"], 3), row["band"]) == (
        method,
        index,
        percent,
        band,
    )


def test_a_missing_grade_gives_a_range_and_a_band_only_where_both_ends_agree(screen):
    rows = rows_of(screen([graded("CBBCBBB.ABB"), graded("CB.C.BBBABB"), graded("." * 11)]))
    found = [(row["index"], row["index_min"], row["index_max"], row["band"]) for row in rows.values()]
    # H04 less P8's 1.25, plus up to 11.25; less 7.5 + 5, plus up to 67.5 + 45.
    assert found == [(None, 66.25, 77.5, "medium"), (None, 55, 167.5, None), (None, 0, 382.5, None)]
    assert (rows["1"]["p8"], rows["1"]["p8_rule"]) == (None, "unknown")


def test_partial_observations_narrow_the_range_but_never_give_class_a(screen):
    rows = [graded("AAAA.AAAAAA", split_levels="no", floor_rigid=rigid) for rigid in ("yes", "no")]
    assert screen(rows).results.select("index_min", "index_max", "p5").rows() == [(0, 5, None), (5, 15, None)]


@given(
    st.sets(st.sampled_from(sorted(SOUND)), max_size=25),
    st.sampled_from(["bogota", "san-miguel", "socabaya"]),
)
def test_leaving_observations_out_only_widens_the_range(screen, blanks, method):
    whole = SOUND | {
        "crack_width_mm": 2.5,
        "floor_rigid": "no",
        "slope_pct": 25,
        "wall_spacing_m": 3,
        "units_good": "no",
    }
    full, partial = screen([whole, whole | dict.fromkeys(blanks, "")], method).results.to_dicts()
    assert partial["index_min"] <= full["index_min"] <= full["index_max"] <= partial["index_max"]


@given(st.text("ABC", min_size=11, max_size=11), st.integers(0, 10))
def test_a_worse_grade_never_lowers_the_index(screen, letters, position):
    worse = letters[:position] + chr(ord(letters[position]) + 1) + letters[position + 1 :]
    before, after = screen([graded(letters), graded(worse)], "bogota-printed").results["index"]
    assert after >= before


def test_a_grade_that_contradicts_the_measurements_is_reported_and_the_worse_is_used(screen):
    wide = {"wall_spacing_m": 3.5, "wall_thickness_m": 0.15}  # 23.3: class C
    result = screen([graded(H04, p8=typed, **wide) for typed in "ACD"])
    assert result.results.select("p8", "p8_rule").rows() == [
        ("C", "ratio_over_18"),
        ("C", "ratio_over_18"),
        ("D", "typed"),
    ]
    assert places(result, "warning") == [(2, "p8"), (4, "p8")]
    assert "graded A, but the observations give C" in result.problems["message"][0]
    assert result.rows_rejected == 0


def test_a_known_index_is_used_only_where_the_grades_allow_it(screen):
    result = screen(
        [
            {"index_pct": 40},
            graded(H04, index_pct=18),
            graded(H04, index_pct=9),
            graded("DDD" + "." * 8, index_pct=5),
        ]
    )
    assert result.results["index"].to_list() == [153, 67.5, 67.5, None]
    assert places(result, "warning") == [(4, "index_pct"), (5, "index_pct")]


class TestConventionalResistance:
    house = {"storeys": 2, "area_m2": 100, "height_m": 2.5, "floor_weight_tf_m2": 0.3, "vm_tf_m2": 18}  # noqa: RUF012

    def test_classic_formula_from_the_walls_table_in_either_direction(self, screen):
        # A = 3, B = 4.5: q = 0.6375, C = 0.5407 and C / 0.4 = 1.352, by hand.
        walls = [wall(1, "x", 10, 0.15, count=2), wall(1, "y", 30, 0.15), wall(1, "x", 50, storey=2)]
        walls += [wall(2, "y", 20, 0.15), wall(2, "x", 30, 0.15)]
        rows = screen([self.house] * 2, "san-miguel", tables={"walls": walls}).results
        assert rows["resistance_ratio"].to_list() == pytest.approx([1.352] * 2, abs=5e-4)
        assert rows["weak_direction"].to_list() == ["x", "y"]

    def test_skew_walls_count_by_the_square_of_the_cosine(self, screen):
        # 3 m2 at 60 degrees give 0.75 in X and 2.25 in Y.
        walls = [wall(1, "x", 15, 0.15), wall(1, "y", 15, 0.15), wall(1, "", 20, 0.15, angle_deg=60)]
        result = screen([self.house], "san-miguel", tables={"walls": walls})
        assert result.results["resistance_ratio"][0] == pytest.approx(1.352, abs=5e-4)

    def test_mixed_materials_are_weighted_by_area(self, screen):
        walls = [wall(1, "x", 20, 0.15, vm_tf_m2=12), wall(1, "y", 30, 0.15, vm_tf_m2=22)]
        result = screen([self.house | {"vm_tf_m2": 50}], "san-miguel", tables={"walls": walls})
        assert result.results["resistance_ratio"][0] == pytest.approx(1.352, abs=5e-4)

    @pytest.mark.parametrize("method", ["benedetti-petrini", "socabaya", "bogota"])
    def test_no_wall_in_one_direction_is_the_worst_class(self, screen, method):
        site = {"seismic_zone": 3, "soil": "S2", "microzone": "Cerros", "system": "masonry"}
        walls = [wall(1, "y", 30, kind="confined"), wall(1, "x", 30, kind="infill")]
        result = screen([self.house | site], method, tables={"walls": walls})
        assert result.results["p3"][0] == "D"
        assert "No bearing wall" in result.problems["message"][0]

    def test_hurtado_cardona_weighs_a_row_block_from_its_houses(self, screen):
        # Storeys of 60, 60 and 30 m2 hold 3, 4.05 and 2.025 m2 of wall: 9.075 x 2.4 x 1.8 = 39.204 tf.
        # Slabs 90 x 0.214 and light roofs 60 x 0.1 give 25.26. VR = 1 x 7.5, and Sa = 2.5 x 0.15 x 0.95.
        block = {
            "storeys_by_house": "2 3",
            "area_m2": 60,
            "height_m": 2.4,
            "roof_covering": "light",
            "microzone": "Aluvial 300",
        }
        walls = [wall(1, "x", 10, 0.1, kind="unconfined"), wall(1, "y", 20, 0.1, kind="unconfined")]
        row = rows_of(screen([block], "bogota", tables={"walls": walls}))["1"]
        assert row["demand_ratio"] == pytest.approx(0.35625 * 64.464 / 7.5)
        assert (row["p3"], row["expected_damage"]) == ("D", "collapse")

    def test_concrete_columns(self, screen):
        # 3427 kgf a column; Vs = 0.35 x 1.15 x 2.5 / 8 x 200 tf.
        frame = {
            "system": "concrete_frame",
            "fc_kgf_cm2": 210,
            "weight_tf": 200,
            "seismic_zone": 3,
            "soil": "S2",
        }
        columns = [{"id": 1, "size_x_cm": 25, "size_y_cm": 25, "count": 12}]
        row = rows_of(screen([frame], tables={"columns": columns}))["1"]
        assert row["resistance_ratio"] == pytest.approx(12 * 3.427 / 25.156, abs=5e-4)

    def test_an_untested_strength_is_listed_where_it_was_used_and_never_assumed_for_hollow_units(
        self, screen
    ):
        walls = {"wall_area_x_m2": 3, "wall_area_y_m2": 4.5, "vm_tf_m2": ""}
        rows = [self.house | walls, self.house | walls | {"masonry_unit": "pandereta"}, graded(H04)]
        result = screen(rows, "san-miguel")
        assert result.results["p3"].to_list() == ["A", None, "B"]
        assumed = {a["subject"]: a["buildings"] for a in result.to_dict()["summary"][0]["assumptions"]}
        assert assumed["Masonry shear strength"] == 1
        assert "Storey height" not in assumed

    def test_a_wall_without_direction_costs_only_its_building(self, screen):
        result = screen(
            [graded(H04)] * 2, tables={"walls": [wall(1, "", 3), wall(2, "x", 3), wall(2, "y", 3)]}
        )
        assert (list(rows_of(result)), places(result), result.rows_rejected) == (["2"], [(2, "direction")], 1)


class TestMixedSurveys:
    def test_each_building_gets_the_index_that_fits_it(self, screen):
        systems = ["Albañilería confinada", "Concreto armado", "", "adobe", "acero"]
        result = screen([graded("B" * 11, system=system) for system in systems])
        assert result.results["method"].to_list() == [
            "socabaya",
            "san-miguel-concrete",
            "socabaya",
            "benedetti-petrini",
        ]
        assert result.results["index"][1] == 6 + 3 + 11 + 1 + 3 + 1.5 + 3 + 2.25 + 3 + 1 + 10
        assert (places(result), result.rows_rejected) == ([(6, "system")], 1)

    def test_naming_both_scales_assesses_each_building_once(self, screen):
        rows = [graded("B" * 11, system=system) for system in ("masonry", "reinforced masonry", "")]
        result = screen(rows, ["san-miguel", "san-miguel-concrete"])
        assert result.results["method"].to_list() == ["san-miguel", "san-miguel-concrete", "san-miguel"]

    def test_class_d_does_not_exist_for_concrete(self, screen):
        result = screen([graded("D" + "A" * 10, system=system) for system in ("concrete", "masonry")])
        assert (places(result), list(rows_of(result))) == ([(2, "p1")], ["2"])

    def test_the_system_is_inferred_from_walls_or_typology(self, screen):
        rows = [
            graded("A" * 11),
            graded("A" * 11, typology="CR/LFINF/DUC"),
            graded("A" * 11, typology="MUR/LWAL/DNO"),
        ]
        result = screen(rows, tables={"walls": [wall(1, "x", 3, kind="infill")]})
        assert result.results["system"].to_list() == [
            "concrete_frame",
            "concrete_frame",
            "unconfined_masonry",
        ]


class TestAddedStorey:
    def test_measured_resistance_is_computed_again(self, screen):
        # gamma = 0.18 / (0.25 N) with 100 tf a storey: B with one storey, D with two.
        house = graded(
            "AA.AAAAAAAA", storeys=1, area_m2=100, weight_tf=100, vm_tf_m2=18, zone_factor=0.3, soil="S1"
        )
        row = rows_of(
            screen([house | {"soil_factor": 1, "wall_area_x_m2": 1, "wall_area_y_m2": 2}], add_storey=True)
        )["1"]
        assert (row["index"], row["band"]) == (7.5, "low")
        assert (row["added_storey_index"], row["added_storey_band"]) == (67.5, "medium")

    def test_it_matches_a_survey_of_the_taller_house(self, screen):
        def run(count, **options):
            storeys = [
                {"id": 1, "storey": n, "area_m2": 100 if n == 1 else 95, "weight_kgf_m2": 900}
                for n in range(1, count + 1)
            ]
            walls = [wall(1, d, 20, storey=n) for n in range(1, count + 1) for d in "xy"]
            house = SOUND | {"storeys": "", "wall_spacing_m": 3, "vm_tf_m2": 22}
            return rows_of(
                screen([house], "benedetti-petrini", tables={"storeys": storeys, "walls": walls}, **options)
            )["1"]

        lower, taller = run(2, add_storey=True), run(3)
        assert lower["index"] < lower["added_storey_index"] == taller["index"]

    def test_typed_resistance_may_fall_to_the_worst_class(self, screen):
        row = rows_of(screen([graded(H04, storeys=2)], add_storey=True))["1"]
        assert (row["added_storey_index"], row["added_storey_index_min"], row["added_storey_index_max"]) == (
            None,
            67.5,
            127.5,
        )

    def test_a_second_storey_is_class_d_in_bogota(self, screen):
        row = rows_of(screen([graded("AADAAAAAAAA", storeys=1)], "bogota", add_storey=True))["1"]
        assert (row["index"], row["added_storey_index"]) == (45, 90)


def test_a_large_survey_gives_each_building_the_result_of_a_small_one(tmp_path):
    # Above some tens of thousands of rows polars splits the work, and takes other paths.
    copies = pl.DataFrame({"copy": range(8000)})
    for name, top in [("Edificaciones", 3), ("Comunes", 2), ("Muros", 2), ("Columnas", 2)]:
        table = pl.read_excel(
            EXAMPLES / "invented.xlsx",
            sheet_name=name,
            read_options={"header_row": top},
            infer_schema_length=0,
        )
        if name != "Comunes":
            table = (
                copies.join(table, how="cross")
                .with_columns(pl.format("{}-{}", "Código", "copy").alias("Código"))
                .drop("copy")
            )
        table.write_csv(tmp_path / f"{name}.csv")
    shown = ["method", "index_min", "index_max", "p3_rule", "added_storey_index_max"]
    small, large = (
        pirca.screen(path, ["socabaya", "bogota"], add_storey=True)
        for path in (EXAMPLES / "invented.xlsx", tmp_path)
    )
    assert large.results[shown].equals(pl.concat([small.results[shown]] * 8000))
    assert large.rows_rejected == 8000
    assert "Alta" in large.describe("es")
