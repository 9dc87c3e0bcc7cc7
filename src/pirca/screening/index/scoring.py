"""From grades, typed or measured, to the index and its band."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import polars as pl

from pirca.core.expressions import COMPARED_DECIMALS, comparable
from pirca.core.problems import ROW
from pirca.screening.grading import BEST, RULE, WORST, class_range, picked, scope_of, with_quantities
from pirca.screening.index.conflicts import conflicts, unassessable
from pirca.screening.index.method import IndexMethod, Parameter
from pirca.screening.method import RESULT_COLUMNS, SOURCES
from pirca.screening.results import MethodResult
from pirca.survey.added_storey import with_added_storey
from pirca.survey.measurements import measure
from pirca.survey.model import INHERITED, Survey, column_or_null
from pirca.survey.vocabulary import GRADES

LOW, HIGH = "low:", "high:"  # the classes left once the typed grade is counted too
MEASURED = "measured:"  # whether the observations, not the typed grade, gave them
ADDED = "added_storey_"
KNOWN_INDEX = "_known_index"
_GRADE = pl.Enum(GRADES)


@dataclass(frozen=True)
class IndexResult(MethodResult):
    method: IndexMethod

    @property
    def severity(self) -> pl.Series:
        return self.table["index_pct"]

    @property
    def has_added_storey(self) -> bool:
        return ADDED + "band" in self.table.columns


def score(survey: Survey, method: IndexMethod, *, add_storey: bool = False) -> IndexResult:
    survey, rejections = unassessable(survey, method)
    parameters = method.parameters
    working = _graded(survey, method, parameters)
    working = working.with_columns(column for key in parameters for column in _settled(key, working))
    working = _with_index(working, method)
    if add_storey:
        working = _with_added_storey(working, survey, method)
    table = working.select(
        ROW,
        "id",
        pl.lit(method.name, pl.Enum([method.name])).alias("method"),
        *RESULT_COLUMNS[2:],
        *(_final_grade(key).alias(key) for key in parameters),
        *(_source(key, parameter, working).alias(f"{key}_rule") for key, parameter in parameters.items()),
        *(_output(name, method) for name in method.spec.outputs if name in working.columns),
        pl.col(f"^{ADDED}.*$"),
    )
    return IndexResult(
        method, table, working, (*rejections, *conflicts(survey, method, working, KNOWN_INDEX))
    )


def band_of(points: pl.Expr, method: IndexMethod) -> pl.Expr:
    """The band's position, from 0. The unrounded index is what is banded."""
    value = comparable(points if method.spec.bands_in == "points" else 100 * points / method.maximum)
    passed = [
        value > band.up_to if band.below is None else value >= band.below for band in method.spec.bands[:-1]
    ]
    return pl.sum_horizontal(passed, ignore_nulls=False)


def _graded(survey: Survey, method: IndexMethod, keys: Iterable[str]) -> pl.DataFrame:
    working = with_quantities(measure(survey), method)
    scope, parameters = scope_of(working, method), method.parameters
    return working.with_columns(
        column
        for key in keys
        for column in class_range(key, parameters[key].rules, len(parameters[key].scores), scope)
    )


def _settled(key: str, working: pl.DataFrame) -> list[pl.Expr]:
    """A typed grade stands unless the observations show something worse."""
    typed, best, worst = (
        column_or_null(working, key, _GRADE).to_physical(),
        pl.col(BEST + key),
        pl.col(WORST + key),
    )
    stands = (typed >= best).fill_null(False)
    return [
        pl.when(stands).then(typed).otherwise(best).cast(pl.UInt8).alias(LOW + key),
        pl.when(stands).then(typed).otherwise(worst).cast(pl.UInt8).alias(HIGH + key),
        (~stands | ((typed == best) & (best == worst))).alias(MEASURED + key),
    ]


def total_points(ranks: Mapping[str, pl.Expr], method: IndexMethod) -> pl.Expr:
    points = (picked(method.parameters[key].points, rank, pl.Float64()) for key, rank in ranks.items())
    return pl.sum_horizontal(points).round(COMPARED_DECIMALS)


def _with_index(working: pl.DataFrame, method: IndexMethod) -> pl.DataFrame:
    working = working.with_columns(
        index_min=total_points({key: pl.col(LOW + key) for key in method.parameters}, method),
        index_max=total_points({key: pl.col(HIGH + key) for key in method.parameters}, method),
    )
    if {"index_pct", "index_points"} & set(working.columns):
        low, high = pl.col("index_min"), pl.col("index_max")
        known = pl.coalesce(
            column_or_null(working, "index_points"),
            column_or_null(working, "index_pct") * method.maximum / 100,
        )
        usable = (low < high) & comparable(known).is_between(low, high)
        working = working.with_columns(
            known.alias(KNOWN_INDEX),
            index_min=pl.when(usable).then(known).otherwise(low),
            index_max=pl.when(usable).then(known).otherwise(high),
        )
    return _with_summary(working, method, "")


def _with_summary(working: pl.DataFrame, method: IndexMethod, prefix: str) -> pl.DataFrame:
    """From the lowest and highest index: the index where they meet, and the band where both share it."""
    low, high = pl.col(f"{prefix}index_min"), pl.col(f"{prefix}index_max")
    bands = {f"_{prefix}band_min": band_of(low, method), f"_{prefix}band_max": band_of(high, method)}
    lowest, highest = map(pl.col, bands)
    keys = [band.key for band in method.spec.bands]
    columns = {
        "index": pl.when(low == high).then(low),
        "index_pct": pl.when(low == high).then(_percent(low, method)),
        "band": pl.when(lowest == highest).then(picked(keys, lowest, pl.Enum(keys))),
        "index_pct_min": _percent(low, method),
        "index_pct_max": _percent(high, method),
    }
    return working.with_columns(**bands).with_columns(
        value.alias(prefix + name) for name, value in columns.items()
    )


def _percent(points: pl.Expr, method: IndexMethod) -> pl.Expr:
    return (100 * points / method.maximum).round(COMPARED_DECIMALS)


def _with_added_storey(working: pl.DataFrame, survey: Survey, method: IndexMethod) -> pl.DataFrame:
    """No grade improves. Resistance that cannot be recomputed may fall to the worst class."""
    changing = {
        key: p.with_added_storey for key, p in method.parameters.items() if p.with_added_storey != "unchanged"
    }
    after = _graded(with_added_storey(survey), method, changing)
    low = {key: pl.col(LOW + key) for key in method.parameters}
    high = {key: pl.col(HIGH + key) for key in method.parameters}
    for key, effect in changing.items():
        low[key] = pl.max_horizontal(low[key], after[BEST + key])
        high[key] = pl.max_horizontal(high[key], after[(WORST if effect == "worsens" else BEST) + key])
    limits = {
        f"{ADDED}index_min": pl.max_horizontal(total_points(low, method), "index_min"),
        f"{ADDED}index_max": total_points(high, method),
    }
    return _with_summary(working.with_columns(**limits), method, ADDED)


def _final_grade(key: str) -> pl.Expr:
    low = pl.col(LOW + key)
    return pl.when(low == pl.col(HIGH + key)).then(picked(GRADES, low, _GRADE))


def _source(key: str, parameter: Parameter, working: pl.DataFrame) -> pl.Expr:
    """The id of the rule that decided, or where the grade was typed, or "unknown"."""
    names = [*SOURCES, *(rule.id for rule in parameter.rules)]
    typed = column_or_null(working, INHERITED + key, pl.UInt8).to_physical().add(1).fill_null(0)
    position = (
        pl.when(pl.col(LOW + key) != pl.col(HIGH + key))
        .then(SOURCES.index("unknown"))
        .when(MEASURED + key)
        .then(pl.col(RULE + key) + len(SOURCES))
        .otherwise(typed)
    )
    return picked(names, position, pl.Enum(names))


def _output(name: str, method: IndexMethod) -> pl.Expr:
    field, value = method.fields[name], pl.col(name)
    if field.kind != "number":
        return value
    return (
        pl.when(value.is_finite()).then(value / (field.unit.in_si if field.unit else 1)).alias(field.column)
    )
