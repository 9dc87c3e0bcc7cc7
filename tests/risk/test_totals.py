import polars as pl
import pytest
from helpers import places, write_rows
from hypothesis import given
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

import pirca

# At this intensity EMS-98 class B has a mean grade of 2.5.
HALFWAY = {"intensity": 13.1 - 6.25 * 0.72, "models": "macroseismic"}
HOUSE = {"typology": "EMS-B", "occupants": 10, "value": 1000}


def total(result):
    return result.totals.row(0, named=True)


@pytest.mark.parametrize(("name", "dead", "displaced"), [("dolce", 0.0033, 0.627), ("hazus", 0.0018, 0.1715)])
def test_people_affected(scenario, name, dead, displaced):
    found = total(scenario([HOUSE] * 10, consequences=name, **HALFWAY))
    assert found["dead"] / 100 == pytest.approx(dead, abs=5e-5)
    assert found["displaced"] / 100 == pytest.approx(displaced, abs=5e-4)
    assert (found["loss"], found["level_moderate"], found["d2"]) == pytest.approx((2448, 10, 3.267), rel=2e-4)


def test_casualties_are_only_for_areas(scenario):
    result = scenario(
        [HOUSE | {"block": "A"}] * 10 + [HOUSE | {"block": "B"}] * 9, occupancy_pct=50, **HALFWAY
    )
    assert result.groups["dead"].to_list() == [pytest.approx(0.165, abs=2e-3), None]
    assert not {"dead", "injured", "displaced"} & set(result.results.columns)


def test_a_sample_is_scaled_to_its_population(scenario):
    found = total(scenario([HOUSE] * 10, population=250, **HALFWAY))
    assert (found["surveyed"], found["buildings"], found["occupants"]) == (10, 250, 2500)
    assert (found["loss"], found["damage_ratio"]) == pytest.approx((250 * 244.8, 0.2448), rel=2e-4)
    with pytest.raises(pirca.InputError, match="smaller than the 10"):
        scenario([HOUSE] * 10, population=9, **HALFWAY)


def test_scaling_does_not_make_up_what_a_model_leaves_out(scenario):
    result = scenario([HOUSE, {"system": "steel"}], population=100, **HALFWAY)
    assert total(result)["buildings"] == 50
    assert "1 row of the survey is not in these figures" in result.describe()


def test_a_row_may_stand_for_many_buildings(scenario):
    many = scenario(
        [HOUSE | {"buildings": 1000, "occupants": 10_000, "value": 1e6, "area_m2": 90_000}], **HALFWAY
    )
    assert_frame_equal(many.totals, scenario([HOUSE] * 1000, **HALFWAY).totals)


def test_what_is_missing_is_counted_and_never_taken_as_zero(scenario):
    rows = [HOUSE, {"typology": "EMS-B", "area_m2": 50, "storeys": 2}, {"typology": "EMS-B"}]
    found = total(scenario(rows, cost_m2=30, **HALFWAY))
    assert (found["value"], found["without_value"], found["without_occupants"]) == (4000, 1, 2)
    found = total(scenario(rows[2:], **HALFWAY))
    assert (found["loss"], found["displaced"]) == (None, None)


def test_a_row_block_counts_once_with_its_houses(scenario):
    house = {"row_block": 1, "occupants": 4, "value": 500}
    result = scenario([{"typology": "EMS-B"}, house, house], **HALFWAY)
    found = total(result)
    assert (found["buildings"], found["houses"], found["occupants"], result.rows_assessed) == (1, 2, 8, 3)
    assert result.results["loss"].sum() == found["loss"] == pytest.approx(244.8, rel=2e-4)
    assert result.results["damage_ratio"].n_unique() == 1


@given(
    st.lists(
        st.tuples(st.floats(0, 100), st.integers(0, 10**7), st.sampled_from("AB")), min_size=1, max_size=12
    ),
    st.floats(0, 1.5),
)
def test_loss_never_exceeds_value_and_groups_add_up(scenario, houses, pga):
    result = scenario([{"index_pct": f"{i:.2f}", "value": v, "block": b} for i, v, b in houses], pga=pga)
    assert result.results.select(pl.col("loss").is_between(0, "value").all()).item()
    names = ["buildings", "loss", "uninhabitable", "d5", "level_total"]
    assert_frame_equal(
        result.groups.group_by("model", maintain_order=True).agg(pl.col(names).sum()),
        result.totals.select("model", *names),
    )


def test_a_long_survey_in_batches_gives_the_same(tmp_path, monkeypatch, capsys):
    rows = [
        {"id": f"H{i}", "block": "ñ" if i > 2200 else str(i % 7), "index_pct": i % 101, "value": i}
        for i in range(2500)
    ]
    rows[2400]["index_pct"] = 140
    whole = pirca.scenario(write_rows(tmp_path / "survey.csv", rows), pga=0.2, out="whole", formats="csv")
    pl.DataFrame(rows).write_parquet("survey.parquet")
    monkeypatch.setattr("pirca.files.tables.opening._SLICE", 700)
    monkeypatch.setattr("pirca.risk.scenario.BATCH", 1000)
    monkeypatch.setattr("pirca.workflows.scenario.BATCH", 1000)
    parts = pirca.scenario("survey.parquet", pga=0.2, out="parts", formats=["csv", "parquet"], progress=True)
    assert places(parts) == places(whole) == [(2402, "index_pct")]
    assert_frame_equal(pl.read_parquet("parts/results.parquet"), whole.results)
    assert (tmp_path / "parts/results.csv").read_bytes() == (tmp_path / "whole/results.csv").read_bytes()
    assert_frame_equal(parts.groups, whole.groups, check_row_order=False)
    assert "Computing: 100%" in capsys.readouterr().err
