"""What a Hirosawa result rests on, and its working for one building."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.formulas import Step
from pirca.core.messages import Words, _
from pirca.core.units import UNITS, UnitSystem, shown_unit
from pirca.screening.grading import BEST, RULE, WAY, WORST
from pirca.screening.hirosawa.assessment import HirosawaResult
from pirca.screening.hirosawa.capacity import BRITTLE
from pirca.screening.hirosawa.method import Item
from pirca.screening.results import storey_assumptions
from pirca.screening.summary import Setting, Summary, summarise
from pirca.screening.working import Input, in_report_order, quantity_assumptions, traced, worked
from pirca.survey.elements import KIND_ASSUMED
from pirca.survey.model import column_or_null

_SYMBOLS = {
    "n": "n", "i": "i", "a1": "α_1", "a2": "α_2", "a3": "α_3", "brittle": "V_f", "wall": "V_w",
    "column": "V_c", "weight": "ΣW", "f": "F", "e0": "E_0", "sd": "S_D", "t": "T",
}  # fmt: skip
E0_FORMULA = Step(
    _("Basic index"),
    "E_0",
    "(n + 1) / (n + i) * ((a1 * brittle + a2 * wall + a3 * column) / weight) * f",
    _SYMBOLS,
)
IS_FORMULA = Step(_("Capacity index"), "I_s", "e0 * sd * t", _SYMBOLS)


@dataclass(frozen=True)
class Factor:
    item: Item
    low: float
    high: float
    reason: Words


def summarise_hirosawa(result: HirosawaResult, setting: Setting) -> Summary:
    used = _used(result)
    found = quantity_assumptions(result.method, result.working, _needed(result, used))
    kinds = used.select("id", KIND_ASSUMED).with_columns(
        pl.col(KIND_ASSUMED) & (not result.method.adds_directions)
    )
    found += storey_assumptions(result.working, result.storeys.drop(KIND_ASSUMED).join(kinds, "id"))
    for name, subject, text in [
        (
            "clear_height",
            _("Clear height of columns"),
            _("Not stated, so taken as the storey height. Short columns would go unnoticed."),
        ),
        ("end_columns", _("Concrete walls"), _("End columns not stated, so taken as none.")),
        (
            "shared_stress",
            _("Axial stress"),
            _("The weight carried, spread evenly over the walls and columns of both directions."),
        ),
    ]:
        found.append(Assumption(subject, text, int(used[name].sum()), True))
    return summarise(result, setting, in_report_order(found, result))


def working_of(
    result: HirosawaResult, positions: Sequence[int], units: UnitSystem
) -> Iterator[tuple[list[Input], list[Step]]]:
    """Each building's inputs, and the steps from its site to Iso and from its governing storey to Is."""
    needed = _needed(result, _used(result))
    for position in positions:
        values = result.working.row(position, named=True)
        inputs, steps = worked(
            result.method, [name for name, rows in needed.items() if rows[position]], values, units
        )
        yield inputs, [*steps, *_governing_steps(result, values, units)]


def site_factors(result: HirosawaResult) -> pl.DataFrame:
    """Eso, Z, G, U, Iso and the number of buildings, for each site."""
    working, names = result.working, ("eso", "relative_zone_factor", "ground_factor", "use_factor")
    is_computed = column_or_null(working, WAY + "iso").is_not_null()
    shown = working.with_columns(
        pl.when(is_computed).then(column_or_null(working, name)).alias(name) for name in names
    )
    return shown.drop_nulls("iso").group_by(*names, "iso", maintain_order=True).len()


def _governing_steps(result: HirosawaResult, values: Mapping[str, Any], units: UnitSystem) -> list[Step]:
    row = result.storeys.filter(
        id=values["id"], storey=values["_governing_storey"], direction=values["_governing_direction"]
    ).row(0, named=True)
    force = shown_unit(UNITS["tf"], units).in_si
    forces = {
        "brittle": sum(row[name] for name in BRITTLE),
        "wall": row["wall"],
        "column": row["column"],
        "weight": row["carried"],
    }
    numbers = dict(zip(("a1", "a2", "a3"), result.method.spec.modes[row["mode"] or "A"], strict=True))
    numbers |= {name: value / force for name, value in forces.items()}
    numbers |= {
        "n": row["storeys"],
        "i": row["storey"],
        "f": row["f"],
        "e0": row["e0"],
        "sd": row["_sd_min"],
        "t": row["_t_min"],
    }
    return [
        replace(step, values=numbers, result=row[name])
        for step, name in ((E0_FORMULA, "e0"), (IS_FORMULA, "is_min"))
    ]


def factors(items: Mapping[str, Item], values: Mapping[str, Any]) -> list[Factor]:
    """The factors of SD, or the groups of T, as one building's observations leave them."""
    found = []
    for key, item in items.items():
        low, high = item.values[values[WORST + key]], item.values[values[BEST + key]]
        found.append(
            Factor(item, low, high, item.rules[values[RULE + key]].text if low == high else _("Not known"))
        )
    return found


def _used(result: HirosawaResult) -> pl.DataFrame:
    """A row per building of the result."""
    blanks = result.storeys.group_by("id").agg(
        weight=(pl.col("weight").is_null() & pl.col("_weight").is_null()).any(),
        height=pl.col("_typed_height").is_null().any(),
    )
    return (
        result.working.select("id")
        .join(result.used, "id", "left", maintain_order="left")
        .join(blanks, "id", maintain_order="left")
        .fill_null(False)
    )


def _needed(result: HirosawaResult, used: pl.DataFrame) -> dict[str, pl.Series]:
    method, working = result.method, result.working
    needed = {
        "iso": pl.repeat(True, working.height, eager=True),
        "vm": used["vm"] & method.spec.counts_masonry,
        "concrete_factor": used["concrete"],
        "weight_per_area": used["weight"],
        "height": used["height"] & used["concrete"],
    }
    for name, items in (("sd", method.spec.configuration), ("t", method.spec.deterioration)):
        observed = working.select(column_or_null(working, name).is_null()).to_series()
        for key, item in items.items():
            for other in (other for rule in item.rules for other in rule.inputs):
                narrowed = working[WORST + key] - working[BEST + key] < len(item.values) - 1
                needed[other] = (observed & narrowed) | needed.get(other, False)
    return traced(method, working, needed)
