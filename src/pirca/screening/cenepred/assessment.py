"""Vulnerability, hazard and risk for each lot or block, with their levels and the control of risk."""

import operator
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.errors import InputError
from pirca.core.expressions import comparable
from pirca.core.formulas import Step
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.screening.cenepred.answers import BEST_RANK, TYPED, WORST_RANK, rank_range, read_answers
from pirca.screening.cenepred.method import LEVELS, RANKS, CenepredMethod, answer_column
from pirca.screening.grading import picked, scope_of, with_quantities
from pirca.screening.rejections import without
from pirca.screening.results import MethodResult, head_columns, settled
from pirca.screening.statistics import Share, reachable, shares
from pirca.screening.summary import Setting, Summary, summarise
from pirca.screening.working import in_report_order, quantity_assumptions, traced
from pirca.survey.measurements import measure
from pirca.survey.model import Survey, column_or_null

LOW, HIGH, LEVEL_LOW, LEVEL_HIGH = "low:", "high:", "level_low:", "level_high:"
ACCEPTABILITY = ("acceptable", "tolerable", "unacceptable", "inadmissible")
PRIORITIES = ("IV", "III", "II", "I")
# The level of damage for each level of consequences (rows) and of frequency, both from the lowest.
CONTROL = ((0, 1, 1, 2), (1, 1, 2, 2), (1, 2, 2, 3), (2, 2, 3, 3))
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class CenepredResult(MethodResult):
    method: CenepredMethod

    @property
    def outcomes(self) -> list[str]:
        return [*self.method.roots, *(["risk"] if "hazard" in self.method.roots else [])]

    @cached_property
    def details(self) -> dict[str, pl.DataFrame]:
        """The rank of each parameter, and the value of each group."""
        method = self.method
        ranks = {key: settled(WORST_RANK + key, BEST_RANK + key) for key in method.leaves(*method.roots)}
        values = {
            key: settled(LOW + key, HIGH + key) for key in method.below(*method.roots) if key not in ranks
        }
        return {"trees": self.working.select("id", method=pl.lit(method.name), **values, **ranks)}

    def steps(self, position: int) -> list[Step]:
        """One lot's groups, parts first, where they are known."""
        method, row, found = self.method, self.working.row(position, named=True), []
        for key in reversed(
            [key for root in method.roots[::-1] for key in method.below(root) if key in method.spec.groups]
        ):
            group = method.spec.groups[key]
            if row[LOW + key] == row[HIGH + key] and len(group.parts) > 1:
                count = range(1, len(group.parts) + 1)
                values = {f"v{i}": row[LOW + part] for i, part in zip(count, group.parts, strict=True)}
                values |= {
                    f"w{i}": weight for i, weight in zip(count, method.weightings[key].weights, strict=True)
                }
                terms = [f"w{i} * v{i}" if group.combine == "weighted" else f"v{i}" for i in count]
                formula = (" * " if group.combine == "product" else " + ").join(terms)
                symbol = {"vulnerability": "V", "hazard": "P"}.get(key, "v")
                found.append(
                    Step(
                        group.label,
                        symbol,
                        formula,
                        {name: f"{name[0]}_{name[1:]}" for name in values},
                        values,
                        row[LOW + key],
                    )
                )
        if "risk" in self.outcomes and row[LOW + "risk"] == row[HIGH + "risk"]:
            values = {"p": row[LOW + "hazard"], "v": row[LOW + "vulnerability"]}
            found.append(Step(_("Risk"), "R", "p * v", {"p": "P", "v": "V"}, values, row[LOW + "risk"]))
        return found


@dataclass(frozen=True)
class CenepredSummary(Summary):
    result: CenepredResult
    levels: dict[str, list[Share]]  # for each outcome
    # For each outcome and level that some lot has: the commonest rank of each parameter there.
    typical: dict[str, dict[str, dict[str, int]]]
    exposed: pl.DataFrame  # per level of the last outcome: lots, and occupants and value where given
    unanswered: dict[str, int]  # lots, by parameter


def assess(survey: Survey, method: CenepredMethod) -> CenepredResult:
    table = survey.buildings
    _check_usable(survey, method)
    frame, problems = read_answers(table, method)
    survey = without(
        replace(survey, buildings=replace(table, frame=frame)), [p for p in problems if p.severity == "error"]
    )
    working = with_quantities(measure(replace(survey, parts={})), method)
    scope, leaves = scope_of(working, method), method.leaves(*method.roots)
    working = working.with_columns(
        column for key in leaves for column in rank_range(key, method, working, scope)
    )
    working = _with_levels(_with_values(working, method), method)
    return CenepredResult(
        method, _table(working, method), working, (*problems, *_conflicts(survey, working, method))
    )


def summarise_cenepred(result: CenepredResult, setting: Setting) -> CenepredSummary:
    method, working, table = result.method, result.working, result.table
    nodes, leaves = method.below(*method.roots), method.leaves(*method.roots)
    everywhere = pl.repeat(True, working.height, eager=True)
    found = quantity_assumptions(
        method, working, traced(method, working, dict.fromkeys(method.inputs, everywhere))
    )
    equal = [
        method.label(key)
        for key in nodes
        if not method.weightings[key].is_given and method.spec.groups[key].combine == "weighted"
    ]
    if equal:
        found.append(
            Assumption(
                _("Weights"),
                _("No weights were given, so the parts of these weigh the same: {groups}.", groups=equal),
                table.height,
            )
        )
    bands = {name: table["band" if name == "vulnerability" else f"{name}_band"] for name in result.outcomes}
    totals = [
        pl.when(pl.col(name).count() > 0).then(pl.col(name).sum())
        for name in ("occupants", "value")
        if name in working.columns
    ]
    return CenepredSummary(
        **vars(summarise(result, setting, in_report_order(found, result))),
        levels={
            name: shares(
                band,
                LEVELS,
                setting.sampled,
                reachable(working[LEVEL_LOW + name], working[LEVEL_HIGH + name], LEVELS),
            )
            for name, band in bands.items()
        },
        typical={root: _typical(working, bands[root], method.leaves(root)) for root in method.roots},
        exposed=working.group_by(_level=bands[result.outcomes[-1]]).agg(pl.len().alias("lots"), *totals),
        unanswered={
            key: count
            for key in leaves
            if (count := int((working[WORST_RANK + key] != working[BEST_RANK + key]).sum()))
        },
    )


def risk_matrix(method: CenepredMethod) -> list[list[tuple[float, int]]]:
    """For each level of hazard and of vulnerability: the product of their upper limits, and the
    worst level there.
    """
    hazard, vulnerability, risk = (method.limits(root) for root in ("hazard", "vulnerability", "risk"))
    return [
        [(p * v, sum(p * v > limit + _TOLERANCE for limit in risk[1:-1])) for v in vulnerability[1:]]
        for p in hazard[1:]
    ]


def _check_usable(survey: Survey, method: CenepredMethod) -> None:
    if not set(survey.buildings.headers) & {*method.inputs, *(field.name for field in method.own_fields)}:
        raise InputError(
            _(
                "{place} has no answers for “{method}”. Name the columns as in the workbook that "
                "“pirca template survey --method {method}” writes.",
                place=survey.buildings.place.words,
                method=method.name,
            )
        )


def _with_values(working: pl.DataFrame, method: CenepredMethod) -> pl.DataFrame:
    """Every node's lowest and highest value. Weights are positive, so each end follows from like ends."""

    def value(key: str, ranks: str) -> pl.Expr:
        group, weights = method.spec.groups.get(key), method.weightings[key].weights
        if group is None:
            return picked(weights, pl.col(ranks + key) - 1, pl.Float64())
        parts = [value(part, ranks) for part in group.parts]
        if group.combine == "weighted":
            parts = [weight * part for weight, part in zip(weights, parts, strict=True)]
        return reduce(operator.mul if group.combine == "product" else operator.add, parts)

    ends = ((LOW, BEST_RANK), (HIGH, WORST_RANK))
    working = working.with_columns(
        value(key, ranks).round(12).alias(end + key)
        for key in method.below(*method.roots)
        for end, ranks in ends
    )
    if "hazard" not in method.roots:
        return working
    return working.with_columns(
        (pl.col(end + "hazard") * pl.col(end + "vulnerability")).alias(end + "risk") for end in (LOW, HIGH)
    )


def _with_levels(working: pl.DataFrame, method: CenepredMethod) -> pl.DataFrame:
    def level(name: str, end: str) -> pl.Expr:
        margin = _TOLERANCE if method.spec.upper_limit_inclusive else -_TOLERANCE
        return pl.sum_horizontal(pl.col(end + name) > limit + margin for limit in method.limits(name)[1:-1])

    names = [name for name in ("vulnerability", "hazard", "risk") if LOW + name in working.columns]
    working = working.with_columns(
        level(name, end).alias(prefix + name)
        for name in names
        for prefix, end in ((LEVEL_LOW, LOW), (LEVEL_HIGH, HIGH))
    )
    return working.with_columns(
        index=comparable(settled(LOW + "vulnerability", HIGH + "vulnerability")),
        index_min=comparable(pl.col(LOW + "vulnerability")),
        index_max=comparable(pl.col(HIGH + "vulnerability")),
        _band_min=LEVEL_LOW + "vulnerability",
        _band_max=LEVEL_HIGH + "vulnerability",
    )


def _table(working: pl.DataFrame, method: CenepredMethod) -> pl.DataFrame:
    columns = {}
    if "hazard" in method.roots:
        for name in ("hazard", "risk"):
            columns[name] = comparable(settled(LOW + name, HIGH + name))
            columns[f"{name}_band"] = picked(
                LEVELS, settled(LEVEL_LOW + name, LEVEL_HIGH + name), pl.Enum(LEVELS)
            )
        cell = (
            4 * (column_or_null(working, "consequences", pl.Int32) - 1)
            + column_or_null(working, "frequency", pl.Int32)
            - 1
        )
        for name, keys in (("acceptability", ACCEPTABILITY), ("priority", PRIORITIES)):
            columns[name] = picked([keys[level] for row in CONTROL for level in row], cell, pl.Enum(keys))
    return working.select(*head_columns(method), **columns)


def _conflicts(survey: Survey, working: pl.DataFrame, method: CenepredMethod) -> list[Problem]:
    problems = []
    for key in method.leaves(*method.roots):
        if TYPED + key in working.columns:
            message = _(
                "This answer is rank {value}, but the other entries give rank {found} or worse, which was "
                "used. Correct whichever is wrong."
            )
            typed, found = pl.col(TYPED + key), pl.col(BEST_RANK + key)
            column = answer_column(key, method.spec.parameters[key])
            problems += survey.buildings.problem(
                "warning", message, column, working.filter(typed > found), value=typed, found=found
            )
    return problems


def _typical(working: pl.DataFrame, bands: pl.Series, leaves: list[str]) -> dict[str, dict[str, int]]:
    commonest = (
        settled(WORST_RANK + key, BEST_RANK + key).drop_nulls().mode().min().alias(key) for key in leaves
    )
    rows = working.group_by(_level=bands).agg(commonest).drop_nulls("_level")
    return {
        row.pop("_level"): {key: rank for key, rank in row.items() if rank in range(1, RANKS + 1)}
        for row in rows.to_dicts()
    }
