"""How the surveyed buildings fare as the shaking grows: the data of the curves and the damage matrix."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from pirca.risk.fragility import Curves, Fragility, Tabulated
from pirca.risk.grades import Damage
from pirca.risk.models import DamageModel
from pirca.risk.scenario import Scenario
from pirca.risk.shaking import INTENSITY, MAX_PGA, PGA, Array, Motion

MATRIX_INTENSITIES = (5, 6, 7, 8, 9, 10, 11)
_MOST_CLASSES = 2000
_EXPORTED_PGA = np.geomspace(0.01, MAX_PGA, 120).round(5)


@dataclass(frozen=True)
class FragilityCurves:
    name: str
    buildings: float
    measure: str
    levels: Array
    reached: Array  # a row per state after "no damage"


def mean_damage(scenario: Scenario, model: DamageModel, measure: str, levels: Array) -> Damage | None:
    """At each level, over the buildings that the model covers; None if it cannot be run in that measure."""
    classes = scenario.classes.filter(model=model.name)
    if classes.is_empty():
        return None
    if classes.height > _MOST_CLASSES:  # the middle one of each run of neighbours stands for it
        runs = classes.group_by(run=pl.int_range(pl.len()) * _MOST_CLASSES // pl.len(), maintain_order=True)
        classes = runs.agg(pl.col("_parameter").quantile(0.5, "nearest"), pl.col("buildings").sum())
    damage = _damage(scenario, model, classes["_parameter"].to_numpy(), measure, levels)
    if np.isnan(damage.probabilities).all(axis=(0, 2)).any():
        return None
    weights = (classes["buildings"] / classes["buildings"].sum()).to_numpy()
    return Damage(weights @ damage.repair_ratio, weights @ damage.mean_grade, weights @ damage.probabilities)


def typical_curves(scenario: Scenario, model: DamageModel, count: int) -> list[FragilityCurves]:
    """For the median building; or, where the model goes by typology, for the commonest ones."""
    classes = scenario.classes.filter(model=model.name)
    if model.uses_index:
        classes = classes.filter(2 * classes["buildings"].cum_sum() >= classes["buildings"].sum()).head(1)
    found = []
    for _model, parameter, buildings in (
        classes.sort("buildings", descending=True, maintain_order=True).head(count).rows()
    ):
        measure = model.measure(parameter)
        levels = (
            np.linspace(4, 12, 161)
            if measure == INTENSITY
            else np.linspace(0, 1 if model.uses_index else 2, 201)
        )
        probabilities = _damage(scenario, model, np.array([parameter]), measure, levels).probabilities[:, 0]
        found.append(
            FragilityCurves(model.class_name(parameter), buildings, measure, levels, _reached(probabilities))
        )
    return found


def as_fragility(scenario: Scenario, model: DamageModel, parameters: Array) -> dict[str, Curves]:
    """The curves of these classes of building: a user's own as they came, and any other tabulated in PGA."""
    names = [model.class_name(parameter) for parameter in parameters]
    if isinstance(model, Fragility):
        return {name: model.source.curves[name] for name in names}
    reached = _reached(_damage(scenario, model, parameters, PGA, _EXPORTED_PGA).probabilities).round(7)
    known = ~np.isnan(reached[0])
    return {
        name: Tabulated(PGA, 0, _EXPORTED_PGA[known[i]].tolist(), reached[:, i, known[i]].tolist())
        for i, name in enumerate(names)
    }


def _damage(scenario: Scenario, model: DamageModel, parameters: Array, measure: str, levels: Array) -> Damage:
    relation = scenario.setup.coefficients.relations[scenario.setup.relation]
    return model.damage(
        parameters[:, None], Motion({measure: np.tile(levels, (len(parameters), 1))}, relation)
    )


def _reached(probabilities: Array) -> Array:
    return np.cumsum(probabilities[::-1], axis=0)[::-1][1:].clip(0, 1)
