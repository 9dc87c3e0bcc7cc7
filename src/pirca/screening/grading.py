"""Applies a method's quantities and rules to every building at once."""

from collections.abc import Sequence

import polars as pl

from pirca.core.expressions import Scope, comparable
from pirca.core.fields import Table
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.core.units import UNITS
from pirca.screening.method import Method, Rule
from pirca.survey.model import OVERRULED, column_or_null, differs

# Columns of the working, beside a quantity's or a parameter's name.
WAY = "way:"  # which way gave the quantity; null where it was typed or is unknown
BEST, WORST = "best:", "worst:"  # the classes (A is 0) that the observations leave possible
RULE = "rule:"  # the first rule known to hold


def with_quantities(facts: pl.DataFrame, method: Method) -> pl.DataFrame:
    for name in method.order:
        facts = _with_quantity(facts, method, name)
    return facts


def scope_of(working: pl.DataFrame, method: Method) -> Scope:
    return Scope(method.fields, {column.name for column in working if column.null_count() < working.height})


def _with_quantity(working: pl.DataFrame, method: Method, name: str) -> pl.DataFrame:
    scope, candidates = scope_of(working, method), {}
    for i, way in enumerate(method.spec.quantities[name].ways):
        applies = scope.condition(way.when or "True")
        value = Scope(scope.fields, scope.present, UNITS.get(way.works_in or "")).value(
            way.formula, scope.fields[name]
        )
        if applies is not None and value is not None:
            candidates[i] = pl.when(applies).then(value)
    if not candidates:
        return working
    derived = pl.coalesce(candidates.values())
    used = pl.coalesce(
        pl.when(value.is_not_null()).then(pl.lit(i, pl.UInt8)) for i, value in candidates.items()
    )
    if name not in scope.present:
        return working.with_columns(derived.alias(name), used.alias(WAY + name))
    typed, ways = pl.col(name), method.spec.quantities[name].ways
    old, new = (comparable(value.to_physical().cast(pl.Float64)) for value in (typed, derived))
    is_worse = pl.any_horizontal(
        False,
        *(
            (used == i) & (new < old if ways[i].overrules == "if_lower" else new > old)
            for i in candidates
            if ways[i].overrules
        ),
    ).fill_null(False)
    replaced = typed.is_null() | is_worse
    return working.with_columns(
        pl.when(replaced).then(derived).otherwise(typed).alias(name),
        pl.when(replaced).then(used).alias(WAY + name),
        ((is_worse & differs(old, new)) | column_or_null(working, OVERRULED + name, pl.Boolean)).alias(
            OVERRULED + name
        ),
    )


def class_range(key: str, rules: Sequence[Rule], classes: int, scope: Scope) -> list[pl.Expr]:
    """BEST, WORST and RULE. The first rule that holds decides; an earlier, untestable one stays possible."""
    conditions = [scope.condition(rule.when) if rule.when else None for rule in rules]
    if all(condition is None for condition in conditions):
        best, worst, first = _rank(0), _rank(classes - 1), _rank(len(rules))
    else:
        last = len(conditions) - 1
        best = worst = _rank(rules[last].rank)
        first = _rank(last)
        for i in reversed(range(last)):
            condition, rank = conditions[i], _rank(rules[i].rank)
            if condition is None:
                best, worst = pl.min_horizontal(best, rank), pl.max_horizontal(worst, rank)
                continue
            may_hold, may_fail = condition.fill_null(True), ~condition.fill_null(False)
            best = pl.min_horizontal(pl.when(may_fail).then(best), pl.when(may_hold).then(rank))
            worst = pl.max_horizontal(pl.when(may_fail).then(worst), pl.when(may_hold).then(rank))
            first = pl.when(may_fail).then(first).otherwise(_rank(i))
    return [best.alias(BEST + key), worst.alias(WORST + key), first.alias(RULE + key)]


def _rank(value: int) -> pl.Expr:
    return pl.lit(value, pl.UInt8)


def picked(options: Sequence[float] | Sequence[str], position: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    return pl.lit(pl.Series(options, dtype=dtype)).gather(position)


def overruled(table: Table, method: Method, working: pl.DataFrame) -> list[Problem]:
    """A warning for each value that gave way to what the building's other entries give."""
    problems = []
    for name in (name for name in method.fields if OVERRULED + name in working.columns):
        message = _(
            "What is given for “{name}” disagrees with the other entries of this building, which were used "
            "instead. Correct whichever is wrong.",
            name=method.fields[name].label,
        )
        column = name if name in table.headers else None
        problems += table.problem("warning", message, column, working.filter(OVERRULED + name))
    return problems
