"""Each building's defects, with what to do about them."""

from dataclasses import dataclass

import polars as pl

from pirca.core.messages import Words
from pirca.core.problems import ROW
from pirca.screening.grading import picked, scope_of
from pirca.screening.index.scoring import LOW, IndexResult

_NONE = pl.DataFrame(
    schema={
        ROW: pl.UInt32,
        "id": pl.String,
        "parameter": pl.String,
        "points": pl.Float64,
        "finding": pl.Int32,
    }
)


@dataclass(frozen=True)
class Finding:
    parameter: str
    text: Words
    recommendation: Words
    advice: Words
    observed: bool  # a particular defect that was seen, rather than the reason for the grade


@dataclass(frozen=True)
class Defects:
    findings: list[Finding]
    table: (
        pl.DataFrame
    )  # ROW, id, parameter, points, finding (a position in `findings`); worst first in each row


def defects(result: IndexResult) -> Defects:
    """Each poor grade is a defect, and so is each particular fault that was observed."""
    working = result.working.with_columns(result.table.select("^p.*_rule$"))
    scope = scope_of(result.working, result.method)
    findings: list[Finding] = []
    tables = [_NONE.lazy()]
    for key, parameter in result.method.parameters.items():
        low, source = pl.col(LOW + key), pl.col(f"{key}_rule")
        points = picked(parameter.points, low, pl.Float64())
        remedy = parameter.recommendation or "", parameter.advice or ""
        by_rule = source.is_in([rule.id for rule in parameter.rules])
        cases: list[tuple[pl.Expr | None, Finding]] = [
            (source == rule.id, Finding(key, rule.text, *remedy, observed=False))
            for rule in parameter.rules
            if parameter.is_defect(rule.rank)
        ]
        cases += [
            (
                ~by_rule & (low == rank),
                Finding(key, parameter.meaning(rank), *remedy, observed=False),
            )
            for rank in range(len(parameter.scores))
            if parameter.is_defect(rank)
        ]
        cases += [
            (
                scope.condition(seen.when),
                Finding(key, seen.text, seen.recommendation, seen.advice or "", observed=True),
            )
            for seen in parameter.defects
        ]
        for condition, finding in cases:
            if condition is not None:
                rows = working.lazy().filter(condition)
                tables.append(
                    rows.select(
                        ROW,
                        "id",
                        parameter=pl.lit(key),
                        points=points,
                        finding=pl.lit(len(findings), pl.Int32),
                    )
                )
                findings.append(finding)
    table = pl.concat(tables).collect()
    return Defects(findings, table.sort(ROW, "points", "finding", descending=[False, True, False]))
