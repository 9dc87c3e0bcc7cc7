"""The harm that each house would come to, as it stands and with each package, over the sampled strengths."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy.special import ndtri

from pirca.planning.hazard import Hazard
from pirca.planning.sizing import DEVIATES
from pirca.risk.evaluation import GRADE_COLUMNS
from pirca.risk.mechanical.model import Mechanical, reached_at
from pirca.risk.shaking import Array
from pirca.risk.totals import Tally

HARMS = ("loss", "displaced", "deaths")
SAMPLES = 40
# One from the middle of each fortieth, so that alike houses get alike results.
_SAMPLED = ndtri((np.arange(SAMPLES) + 0.5) / SAMPLES)
_INTERPOLATION = np.array([np.interp(_SAMPLED, DEVIATES, row) for row in np.eye(len(DEVIATES))]).T


@dataclass(frozen=True)
class Harms:
    """The last axis is by package, with the house as it stands first."""

    scenario: Array  # by house and each of HARMS: the mean over the samples
    yearly: Array
    sampled: Array  # by sample and house: the harm that the plan is to lessen


def harm_columns(tally: Tally, ratio: pl.Expr) -> dict[str, pl.Expr]:
    people = tally.people()
    return {"loss": ratio * pl.col("_value"), "displaced": people["displaced"], "deaths": people["dead"]}


def stakes_of(stock: pl.DataFrame, model: Mechanical, tally: Tally) -> Array:
    """By state, building and each of HARMS: what reaching it adds to the state before. NaN is unknown."""
    found = [
        stock.with_columns(**dict(zip(GRADE_COLUMNS, map(pl.lit, grades), strict=True)))
        .select(**harm_columns(tally, pl.lit(grades @ model.grading.ratios)))
        .to_numpy()
        for grades in model.in_grades
    ]
    return np.diff(found, axis=0)


def harms_of(
    medians: Array, stakes: Array, pgas: Array, hazard: Hazard, scales: Array, harm: str, per_year: bool
) -> Harms:
    """`medians` are as sized. A house's hazard is the curve's PGAs times its scale."""
    # Houses go last, and samples one by one, so that the arrays are long and stay in the cache.
    logs, log_pgas, log_scales = np.log(np.moveaxis(medians, 2, -1), order="C"), np.log(pgas), np.log(scales)
    weighings = _INTERPOLATION if len(medians) > 1 else np.ones((1, 1))
    totals, sampled, at_stake = np.zeros((2, *logs.shape[1:])), [], stakes[..., HARMS.index(harm)].copy()
    for weights in weighings:
        sample = sum(weight * each for weight, each in zip(weights, logs, strict=True) if weight)
        chances = reached_at(log_pgas - sample), hazard.yearly(sample - log_scales)
        totals[0] += chances[0]
        totals[1] += chances[1]
        sampled.append(np.einsum("sph,sh->hp", chances[per_year], at_stake))
    scenario, yearly = np.einsum("csph,shm->chmp", totals / len(weighings), stakes)
    return Harms(scenario, yearly, np.array(sampled))
