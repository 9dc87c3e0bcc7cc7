"""Which assumed inputs and unconfirmed rules each result rests on."""

from collections import defaultdict
from collections.abc import Iterable

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.messages import _
from pirca.screening.grading import BEST, RULE, WORST
from pirca.screening.index.scoring import MEASURED, IndexResult
from pirca.screening.results import count_where, filled_weights
from pirca.screening.working import in_report_order, quantity_assumptions, traced
from pirca.survey.model import SYSTEM_INFERRED, column_or_null


def assumptions(result: IndexResult) -> list[Assumption]:
    method, working = result.method, result.working
    found = _about_the_system(result) + filled_weights(working)
    found += quantity_assumptions(method, working, needed_values(result, working, method.parameters))
    for key, parameter in method.parameters.items():
        if parameter.caveat and (count := int(_was_observed(result, working, key).sum())):
            found.append(Assumption(method.title_of(key), parameter.caveat, count))
    return in_report_order(found, result)


def needed_values(result: IndexResult, working: pl.DataFrame, keys: Iterable[str]) -> dict[str, pl.Series]:
    """For each input and quantity, the rows of `working` in which these parameters' rules used it."""
    method = result.method
    needed: dict[str, pl.Series] = defaultdict(lambda: pl.repeat(False, working.height, eager=True))
    for key in keys:
        observed = _was_observed(result, working, key, even_if_overruled=True)
        for i, rule in enumerate(method.parameters[key].rules):
            for name in rule.inputs:
                needed[name] |= observed & (working[RULE + key] >= i)
    return traced(method, working, needed)


def _was_observed(
    result: IndexResult, working: pl.DataFrame, key: str, *, even_if_overruled: bool = False
) -> pl.Series:
    """Where the observations narrowed the parameter's class."""
    classes = len(result.method.parameters[key].scores)
    narrowed = working[WORST + key] - working[BEST + key] < classes - 1
    return narrowed if even_if_overruled else narrowed & working[MEASURED + key]


def _about_the_system(result: IndexResult) -> list[Assumption]:
    working, field = result.working, result.method.fields["system"]
    blank = count_where(working, column_or_null(working, "system").is_null())
    inferred = count_where(working, column_or_null(working, SYSTEM_INFERRED, pl.Boolean))
    material = field.choices[result.method.spec.material].label
    found = [
        Assumption(field.label, _("Not stated, so taken as: {material}.", material=material), blank, True),
        Assumption(field.label, _("Inferred from the walls table or the typology."), inferred, True),
    ]
    return [assumption for assumption in found if assumption.buildings]
