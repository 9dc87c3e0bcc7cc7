"""Applies a method's quantities and rules to every building at once."""

from collections.abc import Iterable

import polars as pl

from pirca.core.expressions import Scope, comparable
from pirca.core.units import UNITS
from pirca.screening.index.method import IndexMethod, Parameter
from pirca.survey.model import OVERRULED, column_or_null, differs

# Columns of the working, beside a quantity's or a parameter's name.
WAY = "way:"  # which way gave the quantity; null where it was typed or is unknown
BEST, WORST = "best:", "worst:"  # the classes (A is 0) that the observations leave possible
RULE = "rule:"  # the first rule known to hold


def grade(facts: pl.DataFrame, method: IndexMethod, keys: Iterable[str]) -> pl.DataFrame:
    """The facts with the method's quantities, and BEST, WORST and RULE for the parameters given."""
    working = facts
    for name in method.order:
        working = _with_quantity(working, method, name)
    scope = scope_of(working, method)
    return working.with_columns(
        column for key in keys for column in _classes(key, method.parameters[key], scope)
    )


def scope_of(working: pl.DataFrame, method: IndexMethod) -> Scope:
    return Scope(method.fields, {column.name for column in working if column.null_count() < working.height})


def _with_quantity(working: pl.DataFrame, method: IndexMethod, name: str) -> pl.DataFrame:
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


def _classes(key: str, parameter: Parameter, scope: Scope) -> list[pl.Expr]:
    """The first rule that holds decides. An earlier rule that cannot be tested keeps its class possible."""
    conditions = [scope.condition(rule.when) if rule.when else None for rule in parameter.rules]
    if all(condition is None for condition in conditions):
        best, worst, first = _rank(0), _rank(len(parameter.scores) - 1), _rank(len(parameter.rules))
    else:
        last = len(conditions) - 1
        best = worst = _rank(parameter.rules[last].rank)
        first = _rank(last)
        for i in reversed(range(last)):
            condition, rank = conditions[i], _rank(parameter.rules[i].rank)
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
