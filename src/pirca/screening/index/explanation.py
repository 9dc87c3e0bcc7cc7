"""One building's result with its working: why each grade is what it is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from pirca.core.expressions import UNIT_CONSTANTS
from pirca.core.fields import Field
from pirca.core.formulas import Step, names_in
from pirca.core.messages import Words, _
from pirca.core.units import UNITS, Unit, UnitSystem, coherent_unit
from pirca.screening.index.grading import WAY
from pirca.screening.index.method import IndexMethod, Parameter, Way
from pirca.screening.index.scoring import HIGH, LOW, IndexResult
from pirca.screening.index.standing import needed_values

_Row = Mapping[str, Any]


@dataclass(frozen=True)
class Input:
    field: Field
    value: float | bool | str
    assumed: bool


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
        ways = {name: _way_used(method, name, values) for name in used}
        computed = {
            name: way for name in method.order if (way := ways.get(name)) and _is_worked(method, name, way)
        }
        inputs = [
            Input(method.fields[name], values[name], bool(way and way.assumed))
            for name in method.fields
            if name in ways and name not in computed and _is_worth_listing(method, name, way := ways[name])
        ]
        steps = [_step(method, name, way, values, units) for name, way in computed.items()]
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
            if _is_worked(method, name, way) and (needed[name] & (working[WAY + name] == i)).any():
                field, symbols = method.fields[name], _symbols(method, way)
                step = Step(field.label, field.symbol, way.formula, symbols)
                found[name, way.formula] = step, [method.fields[other] for other in symbols]
    return list(found.values())


def index_formulas(method: IndexMethod) -> list[Step]:
    symbols = {key: f"P_{key[1:]}" for key in method.parameters}
    return [
        Step(_("Vulnerability index"), "I_v", " + ".join(symbols), symbols),
        Step(_("Normalised index"), "I_vn", f"100 * index / {method.maximum:g}", {"index": "I_v"}, unit="%"),
    ]


def _way_used(method: IndexMethod, name: str, values: _Row) -> Way | None:
    position = values.get(WAY + name)
    return None if position is None else method.spec.quantities[name].ways[position]


def _is_worked(method: IndexMethod, name: str, way: Way) -> bool:
    """A number that comes from other numbers, rather than a constant or a yes or no."""
    return method.fields[name].kind == "number" and bool(set(names_in(way.formula)) & set(method.fields))


def _is_worth_listing(method: IndexMethod, name: str, way: Way | None) -> bool:
    field = method.fields[name]
    return way is None or way.assumed is not None or field.kind == "number"


def _symbols(method: IndexMethod, way: Way) -> dict[str, str]:
    return {
        name: method.fields[name].symbol or name for name in names_in(way.formula) if name in method.fields
    }


def _step(method: IndexMethod, name: str, way: Way, values: _Row, units: UnitSystem) -> Step:
    fixed = UNITS.get(way.works_in or "")

    def unit_of(unit: Unit | None) -> Unit | None:
        return unit and (fixed if fixed and fixed.dimension == unit.dimension else coherent_unit(unit, units))

    def shown(value: float, unit: Unit | None) -> float:
        return value / target.in_si if (target := unit_of(unit)) else value

    constants = {unit.suffix: unit for unit in UNITS.values()}
    numbers = {
        other: shown(values[other], method.fields[other].unit)
        if other in method.fields
        else shown(UNIT_CONSTANTS[other], constants[other])
        for other in names_in(way.formula)
    }
    field = method.fields[name]
    unit = unit_of(field.unit)
    result = shown(values[name], field.unit)
    return Step(
        field.label,
        field.symbol,
        way.formula,
        _symbols(method, way),
        numbers,
        result,
        unit.symbol if unit else "",
    )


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
