"""What each row of the survey has at stake: buildings, houses, value and occupants."""

from dataclasses import replace

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.fields import Field
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.survey.measurements import measure, whole_sum
from pirca.survey.model import Survey, column_or_null
from pirca.survey.row_blocks import houses
from pirca.survey.vocabulary import building_fields, method_fields

_TOTALS = ("area", "occupants")


def exposure_fields() -> list[Field]:
    """A row's totals may be far above one building's, so `per_building` checks them instead of the reader."""
    wide = (replace(building_fields()[name], limits=(0, 2e9)) for name in _TOTALS)
    return [*method_fields("exposure").values(), *wide]


def per_building(survey: Survey) -> tuple[Survey, list[Problem]]:
    """With `_count`, the area of one building, and without figures that no building could have."""
    table, problems = survey.buildings, []
    frame = table.frame.with_columns(_count=column_or_null(table.frame, "buildings").fill_null(1))
    for name in (name for name in _TOTALS if name in frame.columns):
        field, each = building_fields()[name], pl.col(name) / pl.col("_count")
        is_implausible = ~each.is_between(*(field.limits or (0, 0)))
        message = _(
            "{value} for each building is not plausible, and was not used; expected {expected}.",
            expected=field.expected,
        )
        problems += table.problem("warning", message, name, frame.filter(is_implausible), value=each.round(2))
        frame = frame.with_columns(
            pl.when(~is_implausible).then(each if name == "area" else name).alias(name)
        )
    return replace(survey, buildings=replace(table, frame=frame)), problems


def with_exposure(survey: Survey, cost_m2: float | None) -> tuple[pl.DataFrame, list[Assumption]]:
    """Adds _houses, _value and _occupants. A row block that leaves them blank takes the sum of its
    houses'.
    """
    frame, members, count = survey.buildings.frame, survey.members, pl.col("_count")
    frame = frame.with_columns(
        _value=column_or_null(frame, "value"), _occupants=column_or_null(frame, "occupants").cast(pl.Float64)
    )
    if members.height:
        sums = members.group_by(id="row_block").agg(
            whole_sum(column_or_null(members, name)).alias(f"_of_houses_{name}")
            for name in ("value", "occupants")
        )
        frame = frame.join(sums, "id", "left", maintain_order="left").with_columns(
            pl.coalesce(f"_{name}", f"_of_houses_{name}") for name in ("value", "occupants")
        )
    in_blocks = houses(survey).group_by(id="row_block").len("_houses")
    frame = frame.join(in_blocks, "id", "left", maintain_order="left").with_columns(
        pl.col("_houses").fill_null(1) * count
    )
    several = _("A row with a number of buildings gives their total area, occupants and value.")
    assumptions = [Assumption(_("Number of buildings"), several, int((frame["_count"] != 1).sum()), True)]
    if cost_m2:
        measured = measure(survey)
        stacked = column_or_null(measured, "area") * column_or_null(measured, "storeys")
        priced = measured.select(
            pl.coalesce(column_or_null(measured, "built_area"), stacked) * cost_m2 * count
        ).to_series()
        text = _(
            "Where no value is typed, the area of all storeys at {cost:g} per m². A storey without an area "
            "takes the ground storey's.",
            cost=cost_m2,
        )
        assumptions.append(
            Assumption(_("Replacement value"), text, priced.filter(frame["_value"].is_null()).count(), True)
        )
        frame = frame.with_columns(pl.col("_value").fill_null(priced))
    return frame, assumptions
