"""One building's result with its working: why each grade is what it is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from pirca.core.fields import Field
from pirca.core.formulas import Step
from pirca.core.messages import Words, _
from pirca.core.units import UnitSystem
from pirca.screening.grading import WAY
from pirca.screening.index.method import IndexMethod, Parameter
from pirca.screening.index.scoring import HIGH, LOW, IndexResult
from pirca.screening.index.standing import needed_values
from pirca.screening.working import Input, is_worked, symbols_of, worked

_Row = Mapping[str, Any]


@dataclass(frozen=True)
class Grade:
    key: str
    low: int
    high: int
    reason: Words
    missing: Sequence[Field]  # what would settle it, if it is open


@dataclass(frozen=True)
class Explanation:
    row: _Row  # of the result's table
    grades: Sequence[Grade]
    inputs: Sequence[Input]
    steps: Sequence[Step]
    index_steps: Sequence[Step]  # empty while a grade is open


def explain(result: IndexResult, positions: Sequence[int], units: UnitSystem) -> Iterator[Explanation]:
    method, working = result.method, result.working[list(positions)]
    needed = pl.DataFrame(dict(needed_values(result, working, method.parameters)))
    for i, (row, values) in enumerate(
        zip(result.table[list(positions)].to_dicts(), working.to_dicts(), strict=True)
    ):
        used = [name for name in needed.columns if needed[name][i] and values.get(name) is not None]
        inputs, steps = worked(method, used, values, units)
        grades = [_grade(method, key, row[f"{key}_rule"], values) for key in method.parameters]
        is_graded = all(grade.low == grade.high for grade in grades)
        yield Explanation(row, grades, inputs, steps, _index_steps(method, grades, row) if is_graded else [])


def gaps(result: IndexResult) -> Iterator[tuple[Grade, int, str]]:
    """For each parameter that leaves some index open: one such grade, how many there are, and whose it is."""
    for key in result.method.parameters:
        positions = (result.table[key].is_null() & result.table["index"].is_null()).arg_true()
        if len(positions):
            values = result.working.row(positions[0], named=True)
            yield _grade(result.method, key, "unknown", values), len(positions), values["id"]


def reasons(parameter: Parameter) -> dict[str, Words]:
    """The words for each value of a result's `_rule` column."""
    return {
        "typed": _("Typed by the surveyor"),
        "area": _("Set for the whole area"),
        "block": _("Set for the block"),
        "unknown": _("Not known"),
        **{rule.id: rule.text for rule in parameter.rules},
    }


def formulas(result: IndexResult) -> list[tuple[Step, list[Field]]]:
    """The formulas that this survey's grades used, in symbols, each with the fields in it."""
    method, working = result.method, result.working
    needed, found = needed_values(result, working, method.parameters), {}
    for name in (name for name in method.order if WAY + name in working.columns):
        for i, way in enumerate(method.spec.quantities[name].ways):
            if is_worked(method, name, way) and (needed[name] & (working[WAY + name] == i)).any():
                field, symbols = method.fields[name], symbols_of(method, way)
                step = Step(field.label, field.symbol, way.formula, symbols)
                found[name, way.formula] = step, [method.fields[other] for other in symbols]
    return list(found.values())


def index_formulas(method: IndexMethod) -> list[Step]:
    symbols = {key: f"P_{key[1:]}" for key in method.parameters}
    return [
        Step(_("Vulnerability index"), "I_v", " + ".join(symbols), symbols),
        Step(_("Normalised index"), "I_vn", f"100 * index / {method.maximum:g}", {"index": "I_v"}, unit="%"),
    ]


def _index_steps(method: IndexMethod, grades: Sequence[Grade], row: _Row) -> list[Step]:
    points = {grade.key: method.parameters[grade.key].points[grade.low] for grade in grades}
    total, percent = index_formulas(method)
    return [
        replace(total, values=points, result=row["index"]),
        replace(percent, values={"index": row["index"]}, result=row["index_pct"]),
    ]


def _grade(method: IndexMethod, key: str, source: str, values: _Row) -> Grade:
    parameter = method.parameters[key]
    low, high = values[LOW + key], values[HIGH + key]
    asked = [
        name for rule in parameter.rules if low < high and low <= rule.rank <= high for name in rule.inputs
    ]
    missing = dict.fromkeys(leaf for name in asked for leaf in _missing(method, name, values))
    return Grade(key, low, high, reasons(parameter)[source], [method.fields[name] for name in missing])


def _missing(method: IndexMethod, name: str, values: _Row) -> list[str]:
    """The observations to add so that this value can be had, by its most basic way."""
    if values.get(name) is not None:
        return []
    quantity = method.spec.quantities.get(name)
    basic = quantity.ways[-1] if quantity else None
    if basic is None or (basic.when and method.fields[name].limits) or method.fields[name].kind != "number":
        return [name]
    return [leaf for other in basic.inputs for leaf in _missing(method, other, values)] or [name]
