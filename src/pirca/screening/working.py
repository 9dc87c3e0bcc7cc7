"""The working behind a method's quantities: what they rest on, and their steps for one building."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.expressions import UNIT_CONSTANTS, Scope
from pirca.core.fields import Field
from pirca.core.formulas import Step, names_in
from pirca.core.messages import _
from pirca.core.units import UNITS, Unit, UnitSystem, coherent_unit
from pirca.screening.grading import WAY
from pirca.screening.method import Method, Way
from pirca.screening.results import MethodResult

_Row = Mapping[str, Any]


@dataclass(frozen=True)
class Input:
    field: Field
    value: float | bool | str
    assumed: bool


def traced(method: Method, working: pl.DataFrame, used: Mapping[str, pl.Series]) -> dict[str, pl.Series]:
    """From the rows in which some values were used, those in which each value behind them was."""
    needed: dict[str, pl.Series] = defaultdict(lambda: pl.repeat(False, working.height, eager=True), used)
    for name in reversed(method.order):
        if WAY + name in working.columns:
            for i, way in enumerate(method.spec.quantities[name].ways):
                for other in way.inputs:
                    needed[other] = needed[other] | (needed[name] & working[WAY + name].eq_missing(i))
    return needed


def quantity_assumptions(
    method: Method, working: pl.DataFrame, needed: Mapping[str, pl.Series]
) -> list[Assumption]:
    found = []
    for name in (name for name in method.order if WAY + name in working.columns):
        field = method.fields[name]
        for i, way in enumerate(method.spec.quantities[name].ways):
            count = int((needed[name] & (working[WAY + name] == i)).sum())
            if count and way.assumed:
                is_fixed = field.kind == "number" and not is_worked(method, name, way)
                value = (
                    pl.select(Scope(method.fields, ()).value(way.formula, field)).item() if is_fixed else None
                )
                found.append(Assumption(field.label, way.assumed, count, True, value, field.unit))
            if count and way.caveat:
                found.append(Assumption(field.label, way.caveat, count))
    return found


def in_report_order(found: Iterable[Assumption], result: MethodResult) -> list[Assumption]:
    """Those that reach some building, inputs first, and then the method's own caveats."""
    caveats = [Assumption(_("Method"), caveat, result.table.height) for caveat in result.method.spec.caveats]
    return sorted(
        (a for a in (*found, *caveats) if a.buildings), key=lambda assumption: not assumption.is_input
    )


def worked(
    method: Method, used: Iterable[str], values: _Row, units: UnitSystem
) -> tuple[list[Input], list[Step]]:
    """One building's used values: those that were given or assumed, and the steps of the others."""
    ways = {name: _way_used(method, name, values) for name in used if values.get(name) is not None}
    computed = {
        name: way for name in method.order if (way := ways.get(name)) and is_worked(method, name, way)
    }
    inputs = [
        Input(method.fields[name], values[name], bool(way and way.assumed))
        for name in method.fields
        if name in ways and name not in computed and _is_worth_listing(method, name, way := ways[name])
    ]
    return inputs, [_step(method, name, way, values, units) for name, way in computed.items()]


def _way_used(method: Method, name: str, values: _Row) -> Way | None:
    position = values.get(WAY + name)
    return None if position is None else method.spec.quantities[name].ways[position]


def is_worked(method: Method, name: str, way: Way) -> bool:
    """A number that comes from other numbers, rather than a constant or a yes or no."""
    return method.fields[name].kind == "number" and bool(set(names_in(way.formula)) & set(method.fields))


def _is_worth_listing(method: Method, name: str, way: Way | None) -> bool:
    field = method.fields[name]
    return way is None or way.assumed is not None or field.kind == "number"


def symbols_of(method: Method, way: Way) -> dict[str, str]:
    return {
        name: method.fields[name].symbol or name for name in names_in(way.formula) if name in method.fields
    }


def _step(method: Method, name: str, way: Way, values: _Row, units: UnitSystem) -> Step:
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
        symbols_of(method, way),
        numbers,
        result,
        unit.symbol if unit else "",
    )
