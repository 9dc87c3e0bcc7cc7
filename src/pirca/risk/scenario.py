"""A survey under every shaking and model, a batch of buildings at a time, with every row accounted for."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from pirca.core.assumptions import Assumption, gathered
from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem, each_once
from pirca.core.progress import Progress
from pirca.risk.evaluation import GRADE_COLUMNS, SITE, Evaluated, evaluate, state_columns
from pirca.risk.models import DamageModel
from pirca.risk.setup import Setup, standing
from pirca.risk.shaking import NO_SITE, Array, Shaking
from pirca.risk.stock import stock_of
from pirca.risk.totals import KEYS, finished, summed
from pirca.survey.model import Survey, column_or_null, described, exactly

BATCH = 250_000  # rows of results
_RESULTS = (
    "id",
    "model",
    "shaking",
    "pga_g",
    "intensity",
    "damage_ratio",
    "level",
    "mean_grade",
    *GRADE_COLUMNS,
)
_DETAILS = ("loss", "damage_ratio_min", "damage_ratio_max", "basis", "index_pct", "v", "type")
# For the exposure's export: the curve's parameter, and what is at stake.
KEPT = (ROW, "_parameter", "_count", "_value", "_occupants")


@dataclass(frozen=True)
class Scenario:
    survey: Survey
    setup: Setup
    parts: Sequence[pl.LazyFrame]  # of the results, with the KEPT columns
    totals: pl.DataFrame  # by KEYS; `by` is null for the whole survey
    # By shaking and model: the mean repair ratio and the repair cost in each event.
    by_event: Mapping[tuple[str, str], Array]
    # By shaking, for the first model that needs one: its mean repair ratio under each relation.
    by_relation: Mapping[str, Mapping[str, float]]
    classes: pl.DataFrame  # model, _parameter (rounded) and buildings
    rows_assessed: int
    problems: Sequence[Problem]
    assumptions: Sequence[Assumption]

    @property
    def results(self) -> pl.LazyFrame:
        return pl.concat(self.parts).drop(KEPT)

    @cached_property
    def lead(self) -> DamageModel:
        """The first model that has results."""
        return next(model for model in self.setup.models if model.name in self.totals["model"])

    def results_under(self, shaking: Shaking, model: DamageModel) -> pl.LazyFrame:
        """The model's rows, and those that complete it."""
        left = model.left_to_fallback
        stands_in = (pl.col("model") == self.setup.fallback.name) & (False if left is None else left)
        return pl.concat(self.parts).filter((pl.col("model") == model.name) | stands_in, shaking=shaking.name)

    def total(self, shaking: Shaking, model: DamageModel) -> dict[str, float | None] | None:
        rows = self.totals.filter(pl.col("by").is_null(), shaking=shaking.name, model=model.name)
        return rows.drop(KEYS).row(0, named=True) if rows.height else None


def run_scenario(
    survey: Survey, setup: Setup, keep: Callable[[pl.DataFrame], pl.LazyFrame], progress: Progress
) -> Scenario:
    """`keep` stores each batch of results, in memory or elsewhere."""
    run, size = _Run(survey, setup), max(BATCH // len(setup.shakings), 1000)
    starts = range(0, max(survey.buildings.frame.height, 1), size)
    parts = [keep(run.batch(start, size)) for start in progress.over(starts, _("Computing"))]
    sums = pl.concat(run.sums, how="diagonal_relaxed")
    sums = summed(sums, KEYS, [name for name in sums.columns if name not in KEYS]).filter(pl.col("rows") > 0)
    rows_listed, frame = survey.rows_read - survey.members.height, survey.buildings.frame
    # What a model leaves out stays in the sample: it is a whole typology, say, and not like the rest.
    surveyed = rows_listed + frame.select((column_or_null(frame, "buildings") - 1).sum()).item()
    if setup.population is not None and setup.population < surveyed:
        raise InputError(
            _(
                "The population ({population}) is smaller than the {size} buildings surveyed. Check it.",
                population=setup.population,
                size=round(surveyed),
            )
        )
    totals = finished(sums, rows_listed, (setup.population or surveyed) / surveyed)
    wholes = totals.filter(pl.col("by").is_null()).select("shaking", "model", "surveyed", "scale").rows()
    return Scenario(
        survey,
        setup,
        parts,
        totals,
        {
            (shaking, model): run.by_event[shaking, model] * [[1 / count], [scale]]
            for shaking, model, count, scale in wholes
        },
        {
            name: {relation: ratio / count for relation, (ratio, count) in found.items() if count}
            for name, found in run.by_relation.items()
        },
        pl.concat(run.classes).group_by("model", "_parameter").sum().sort("model", "_parameter"),
        run.rows_assessed,
        [*survey.problems, *run.problems],
        gathered([*run.assumptions, *standing(setup, totals)]),
    )


class _Run:
    def __init__(self, survey: Survey, setup: Setup) -> None:
        self.survey, self.setup = survey, setup
        self.rows_assessed = 0
        self.sums: list[pl.DataFrame] = []
        self.classes: list[pl.DataFrame] = []
        self.problems: list[Problem] = []
        self.assumptions: list[Assumption] = []
        self.by_event: dict[tuple[str, str], Array] = defaultdict(lambda: np.zeros((2, 1)))
        self.by_relation: dict[str, dict[str, Array]] = defaultdict(lambda: defaultdict(lambda: np.zeros(2)))

    def batch(self, start: int, size: int) -> pl.DataFrame:
        setup, survey = self.setup, _slice(self.survey, start, size)
        uses_index = any(model.uses_index for model in setup.models)
        stock = stock_of(survey, setup.method if uses_index else None, setup.coefficients, setup.cost_m2)
        self.problems += stock.problems
        self.assumptions += stock.assumptions
        positions = survey.buildings.frame[ROW].search_sorted(stock.frame[ROW]).to_numpy() + start
        results, gaps = [], []
        for shaking in setup.shakings:
            sites = np.zeros(len(positions), np.intp) if shaking.sites is None else shaking.sites[positions]
            rows = stock.frame.with_columns(pl.Series(SITE, sites), shaking=pl.lit(shaking.name))
            found, lacking = self._under(shaking, rows)
            results += found
            gaps += lacking
        table = self._table(survey, results)
        assessed = table[ROW].unique()
        self.rows_assessed += len(assessed)
        has_result = pl.col(ROW).is_in(assessed.implode())
        self.problems += each_once(
            [
                *(replace(gap, rows=gap.rows.filter(~has_result)) for gap in gaps),
                *(replace(gap, severity="warning", rows=gap.rows.filter(has_result)) for gap in gaps),
            ]
        )
        return table

    def _under(self, shaking: Shaking, stock: pl.DataFrame) -> tuple[list[pl.DataFrame], list[Problem]]:
        """Each model's rows of results, and the buildings that are left out."""
        setup, table = self.setup, self.survey.buildings
        limits, motion = setup.coefficients.level_limits, setup.motion(shaking)
        placed = stock.filter(pl.col(SITE) != NO_SITE)
        gaps = (
            table.problem("error", shaking.missing, None, stock.filter(pl.col(SITE) == NO_SITE))
            if shaking.missing
            else []
        )
        results, others = [], []
        for model in setup.models:
            found = [evaluate(model, placed, motion, limits)]
            if (left_out := model.left_to_fallback) is not None:
                found.append(evaluate(setup.fallback, placed.filter(left_out), motion, limits))
                others.append(found[1].rows)
            results.append(found[0].rows)
            self._add(shaking, model, found)
            if sum(each.rows.height for each in found) < placed.height:
                left = placed.join(pl.concat(each.rows.select(ROW) for each in found), ROW, "anti")
                applies, value = model.parameter(left).is_not_null(), pl.col("_class")
                gaps += table.problem("error", model.refusal, "typology", left.filter(~applies), value=value)
                gaps += table.problem("error", model.beyond, None, left.filter(applies), value=value)
        if others and setup.fallback not in setup.models:
            results.append(pl.concat(others).unique(ROW, maintain_order=True))
        for model in setup.converting(shaking)[:1] if setup.compares_relations else []:
            for name in setup.coefficients.relations:
                rows = evaluate(model, placed, setup.motion(shaking, name), limits).rows.drop_nulls(
                    "damage_ratio"
                )
                sums = rows.select(pl.col("damage_ratio").dot("_count"), pl.col("_count").sum())
                self.by_relation[shaking.name][name] += sums.to_numpy()[0]
        return results, gaps

    def _add(self, shaking: Shaking, model: DamageModel, found: Sequence[Evaluated]) -> None:
        setup, key = self.setup, (shaking.name, model.name)
        groups = {f"_group{i}": grouping for i, grouping in enumerate(setup.groupings)}
        labels = {"shaking": pl.lit(shaking.name), "model": pl.lit(model.name)}
        for each in found:
            terms = setup.tally.terms(
                each.rows, model.name, [g.value.cast(pl.String).alias(name) for name, g in groups.items()]
            )
            names = terms.drop(groups).columns
            self.sums.append(summed(terms, [], names).with_columns(**labels, by=None, group=None))
            self.sums += [
                summed(terms, [name], names)
                .rename({name: "group"})
                .with_columns(**labels, by=pl.lit(grouping.name))
                for name, grouping in groups.items()
            ]
            self.by_event[key] = self.by_event[key] + each.by_event
        if shaking is setup.shakings[0]:
            rounded = found[0].rows.group_by("model", pl.col("_parameter").round(3))
            self.classes.append(rounded.agg(buildings=pl.col("_count").sum()))

    def _table(self, survey: Survey, results: Sequence[pl.DataFrame]) -> pl.DataFrame:
        """In the survey's order. The houses of a row block repeat its damage, but not its cost."""
        states = [name for model in self.setup.models for name in state_columns(model)]
        names = list(dict.fromkeys([*KEPT, *_RESULTS, *states, *_DETAILS]))
        table = pl.concat(
            (rows.select(pl.selectors.by_name(names, require_all=False)) for rows in results), how="diagonal"
        ).select(names)
        for own in (model.about for model in self.setup.models if model.about is not None):
            table, names = (
                table.join(own, ROW, "left", maintain_order="left"),
                [*names, *own.drop(ROW).columns],
            )
        rows = survey.buildings.frame
        if survey.members.height:
            blocks = table.drop(*KEPT, "loss").rename({"id": "row_block"})
            members = survey.members.select(ROW, "id", "row_block").join(
                blocks, "row_block", maintain_order="left_right"
            )
            table = pl.concat([table, members.drop("row_block")], how="diagonal")
            rows = pl.concat([rows, survey.members], how="diagonal")
        if not any(model.uses_index for model in self.setup.models):
            table = table.with_columns(
                pl.when(False).then(name).alias(name) for name in ("index_pct", "v", "type")
            )
        about = described(rows, self.survey.buildings.frame.columns, names)
        about |= {"buildings": rows["buildings"]} if "buildings" in rows.columns else {}
        return (
            rows.select(ROW)
            .with_columns(**about)
            .join(table, ROW, maintain_order="left_right")
            .select(*names, *map(exactly, about))
        )


def _slice(survey: Survey, start: int, size: int) -> Survey:
    if survey.buildings.frame.height <= size:
        return survey
    buildings = survey.buildings.frame.slice(start, size)
    members = survey.members
    return replace(
        survey,
        buildings=replace(survey.buildings, frame=buildings),
        members=members.join(buildings, left_on="row_block", right_on="id", how="semi")
        if members.height
        else members,
        parts={
            name: replace(part, frame=part.frame.join(buildings, "id", "semi"))
            for name, part in survey.parts.items()
        },
    )
