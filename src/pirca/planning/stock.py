"""The survey's buildings under the plan's earthquake, each with what it has at stake."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem, each_once
from pirca.planning.benefits import HARMS, harm_columns
from pirca.planning.standing import scaled_from_scenario
from pirca.planning.terms import Terms
from pirca.risk.evaluation import SITE, evaluate
from pirca.risk.shaking import NO_SITE, PGA, Array, Shaking
from pirca.risk.stock import stock_of
from pirca.survey.model import Survey

_RESULTS = ("model", "basis", "damage_ratio", "damage_ratio_min", "damage_ratio_max", "level")


@dataclass(frozen=True)
class Shaken:
    # A row for each of the survey's buildings; `model` is null where it was rejected.
    # HARMS are those by its index or typology.
    rows: pl.DataFrame
    problems: list[Problem]
    assumptions: list[Assumption]


def shaken(survey: Survey, terms: Terms) -> Shaken:
    setup, model, table = terms.setup, terms.model, survey.buildings
    shaking, stock = setup.shakings[0], stock_of(survey, setup.method, setup.coefficients, setup.cost_m2)
    every = model.facts.buildings.select(
        ROW,
        "floor_area",
        pl.Series(SITE, np.zeros(table.frame.height, np.intp) if shaking.sites is None else shaking.sites),
        pga_g=_by_building(shaking, survey),
        target_pga_g=_by_building(terms.target, survey),
        _scale=_by_building(terms.hazard_scale, survey) if terms.hazard_scale else 1.0,
    )
    rows = stock.frame.join(every, ROW, maintain_order="left").with_columns(
        _scale=pl.col("_scale").fill_nan(pl.col("pga_g")), _is_scaled_from_scenario=pl.col("_scale").is_nan()
    )
    has_site = pl.all_horizontal(pl.col("pga_g", "target_pga_g").is_not_nan(), pl.col(SITE) != NO_SITE)
    missing = shaking.missing or terms.target.missing
    problems = [
        *stock.problems,
        *(table.problem("error", missing, None, rows.filter(~has_site)) if missing else ()),
    ]
    rows, filled = _with_stakes(rows.filter(has_site), terms)
    own, general = (
        evaluate(each, rows, setup.motion(shaking), setup.coefficients.level_limits).rows
        for each in (model, setup.fallback)
    )
    results = pl.concat(
        [own.select(ROW, *_RESULTS), general.filter(model.left_to_fallback).select(ROW, *_RESULTS)]
    )
    problems += table.problem("error", model.refusal, None, rows.join(results, ROW, "anti"))
    rows = (
        rows.drop("basis")
        .join(results, ROW)
        .join(general.select(ROW, **harm_columns(terms.tally, pl.col("damage_ratio"))), ROW, "left")
    )
    rows = (
        every.select(ROW)
        .join(rows, ROW, "left", maintain_order="left")
        .join(model.about, ROW, "left", maintain_order="left")
    )
    by_others = results.height - own.height
    assumptions = [
        *stock.assumptions,
        *filled,
        Assumption(
            _("Hazard curve"),
            scaled_from_scenario(setup.coefficients.return_period_exponent),
            int(rows["_is_scaled_from_scenario"].sum()),
            True,
        ),
        *model.assumptions(own.height),
        *setup.fallback.assumptions(by_others),
    ]
    return Shaken(rows.with_columns(pl.col(HARMS).cast(pl.Float64)), each_once(problems), assumptions)


def _by_building(shaking: Shaking, survey: Survey) -> pl.Series:
    values: Array = shaking.given[PGA][:, 0]
    return pl.Series(np.broadcast_to(values, survey.buildings.frame.height).copy())


def _with_stakes(rows: pl.DataFrame, terms: Terms) -> tuple[pl.DataFrame, list[Assumption]]:
    """A blank is not an empty house, nor a worthless one."""
    if rows.height and not rows["_occupants"].sum() and terms.benefit == "lives":
        raise InputError(
            _(
                "The survey has no occupants, so lives cannot be counted. Add the column “occupants”, or "
                "use --benefit money."
            )
        )
    if rows.height and not rows["_value"].sum() and terms.benefit == "money":
        raise InputError(
            _(
                "The survey has no values, so losses cannot be counted. Add the column “value”, or the "
                "areas and --cost-m2."
            )
        )
    text = _("Blank, so that of the survey's median house.")
    subjects = {"_occupants": _("Occupants"), "_value": _("Replacement value")}
    assumptions = [
        Assumption(subject, text, rows[name].null_count() * bool(rows[name].count()), True)
        for name, subject in subjects.items()
    ]
    return rows.with_columns(
        pl.col(name).fill_null((pl.col(name) / pl.col("_houses")).median() * pl.col("_houses"))
        for name in subjects
    ), assumptions
