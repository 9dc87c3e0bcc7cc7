"""One model under one shaking, for every building of a stock."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from pirca.risk.grades import GRADES, LEVELS
from pirca.risk.models import DamageModel
from pirca.risk.shaking import INTENSITY, NO_SITE, PGA, Array, Motion, Positions
from pirca.risk.stock import ENDS

SITE = "_site"
GRADE_COLUMNS = [f"p_{grade.lower()}" for grade in GRADES]
_CHUNK = 100_000  # values at a time, which stay in the processor's cache


@dataclass(frozen=True)
class Evaluated:
    rows: pl.DataFrame  # the stock's rows that have a result, with it
    # Two rows, with a column per event: the sums of the repair ratios, and of the repair costs.
    by_event: Array


def state_columns(model: DamageModel) -> list[str]:
    """The columns of the model's own probabilities, from no damage up."""
    return GRADE_COLUMNS if model.to_grades is None else [f"p_state_{i}" for i in range(len(model.states))]


def evaluate(model: DamageModel, stock: pl.DataFrame, motion: Motion, level_limits: list[float]) -> Evaluated:
    """Over many events, each figure is the mean of the events' own."""
    rows = stock.with_columns(_parameter=model.parameter(stock)).filter(
        pl.col("_parameter").is_not_null(), pl.col(SITE) != NO_SITE
    )
    weights = rows.select("_count", pl.col("_value").fill_null(0)).to_numpy().T
    means, by_event = _means(model, rows["_parameter"].to_numpy(), rows[SITE].to_numpy(), motion, weights)
    names = ["pga_g", "intensity", "damage_ratio", "mean_grade", *state_columns(model)]
    columns = dict(zip(names, means, strict=True))
    if model.to_grades is not None:
        columns |= dict(zip(GRADE_COLUMNS, model.to_grades.T @ means[4:], strict=True))
    rows = rows.with_columns(pl.Series(name, values, nan_to_null=True) for name, values in columns.items())
    rows = rows.drop_nulls(names[-1])
    ratio = pl.col("damage_ratio")
    level = pl.sum_horizontal([ratio.round(12) > limit for limit in level_limits], ignore_nulls=False)
    rows = rows.with_columns(
        model=pl.lit(model.name),
        level=pl.lit(pl.Series(LEVELS, dtype=pl.Enum(LEVELS))).gather(level),
        loss=ratio * pl.col("_value"),
        **{f"damage_ratio{end}": _at_end(model, rows, motion, end) for end in ENDS},
    )
    return Evaluated(model.described(rows), by_event)


def _at_end(model: DamageModel, rows: pl.DataFrame, motion: Motion, end: str) -> pl.Series:
    """The repair ratio with each parameter at this end of its range."""
    ratios, parameters = rows["damage_ratio"].clone(), model.at_end(rows, end)
    if parameters is None or not parameters.count():
        return ratios
    ranged = parameters.is_not_null().arg_true()
    means = _means(
        model,
        parameters[ranged].to_numpy(),
        rows[SITE][ranged].to_numpy(),
        motion,
        np.zeros((2, len(ranged))),
    )[0]
    return ratios.scatter(ranged, pl.Series(means[2], nan_to_null=True))


def _means(
    model: DamageModel, parameters: Array, sites: Positions, motion: Motion, weights: Array
) -> tuple[Array, Array]:
    """A column per building: PGA, intensity, repair ratio, mean grade and probabilities. And the
    sums by event.
    """
    events, alike = motion.shape[1], None
    if events > 1:
        # Buildings that share their curve and their site are worked out once.
        pairs, alike = np.unique(parameters + 1j * sites, return_inverse=True)
        parameters, sites = pairs.real, pairs.imag.astype(np.intp)
        weights = np.array([np.bincount(alike, row, len(pairs)) for row in weights])
    means, by_event = np.empty((4 + len(model.states), len(sites))), np.zeros((2, events))
    for start in range(0, len(sites), step := max(_CHUNK // events, 1)):
        part = slice(start, start + step)
        here = motion.at(sites[part])
        damage = model.damage(parameters[part, None], here)
        means[:4, part] = [
            v.mean(axis=1) for v in (here[PGA], here[INTENSITY], damage.repair_ratio, damage.mean_grade)
        ]
        means[4:, part] = damage.probabilities.mean(axis=2)
        known = ~np.isnan(means[2, part])
        by_event += weights[:, part][:, known] @ damage.repair_ratio[known]
    return means if alike is None else means[:, alike], by_event
