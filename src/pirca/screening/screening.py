"""A survey under one or more methods, with every row accounted for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import EXTRA
from pirca.core.formulas import Step
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem, Severity, each_once
from pirca.screening.comparison import Comparison, compare
from pirca.screening.index.method import IndexMethod
from pirca.screening.kinds import built_in_method, kind_of
from pirca.screening.method import Method
from pirca.screening.results import MethodResult
from pirca.screening.statistics import CONFIDENCE
from pirca.screening.summary import Setting, Summary
from pirca.survey.groupings import Grouping, groupings_of
from pirca.survey.model import Survey, column_or_null, described, exactly
from pirca.survey.places import Places
from pirca.survey.row_blocks import houses
from pirca.survey.sampling import achieved_margin, sampled_fraction
from pirca.survey.vocabulary import DESCRIPTIVE, building_fields, method_fields, place_fields


@dataclass(frozen=True)
class Screening:
    survey: Survey
    results: Sequence[MethodResult]
    problems: Sequence[Problem]
    groupings: Sequence[Grouping]
    population: int | None
    places: Places

    @cached_property
    def buildings_assessed(self) -> int:
        if len(self.results) == 1:
            return self.results[0].table.height
        return pl.concat(
            [pl.Series(dtype=pl.UInt32), *(result.table[ROW] for result in self.results)]
        ).n_unique()

    @cached_property
    def rows_assessed(self) -> int:
        members = [self._inherited(result) for result in self.results if self.survey.members.height]
        return self.buildings_assessed + (
            pl.concat(rows[ROW] for rows in members).n_unique() if members else 0
        )

    @property
    def rows_rejected(self) -> int:
        return self.survey.rows_read - self.rows_assessed

    @property
    def row_blocks(self) -> int:
        return self.house_table["row_block"].n_unique()

    @property
    def houses_in_blocks(self) -> int:
        return self.house_table.select("row_block", "position").n_unique()

    @property
    def margin(self) -> Step | None:
        """The sample's margin of error at the least favourable share, where the population is given."""
        if self.population is None:
            return None
        return achieved_margin(self.population, self.buildings_assessed, CONFIDENCE, 0.5)

    @cached_property
    def summaries(self) -> list[Summary]:
        groups = {grouping.name: grouping.value for grouping in self.groupings}
        setting = Setting(self._houses, groups, self._sampled)
        return [kind_of(result.method.spec.kind).summarise(result, setting) for result in self.results]

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """Each pair of methods that assessed some of the same buildings."""
        pairs = (compare(first, second, self._sampled) for first, second in combinations(self.results, 2))
        return [pair for pair in pairs if pair]

    @cached_property
    def details(self) -> dict[str, pl.DataFrame]:
        names = dict.fromkeys(name for result in self.results for name in result.details)
        return {
            name: _stacked([r.details[name] for r in self.results if name in r.details]) for name in names
        }

    @property
    def _sampled(self) -> float:
        return sampled_fraction(self.buildings_assessed, self.population)

    @cached_property
    def table(self) -> pl.DataFrame:
        """A row per row of the survey and method, in the survey's order."""
        tables = [self.described(result) for result in self.results]
        if len(tables) == 1:
            return tables[0].drop(ROW)
        joined = _stacked(tables)
        last = [name for name in self._description(self.survey.buildings.frame) if name in joined.columns]
        return joined.sort(ROW, maintain_order=True).select(pl.exclude(ROW, *last), *map(exactly, last))

    @cached_property
    def house_table(self) -> pl.DataFrame:
        """A row per house of a row block and method, with its block's result."""
        shown = pl.col("^(method|index|index_pct|band|index_(pct_)?(min|max))$")
        wanted = None if self._houses.height else 0
        blocks = [result.table.slice(0, wanted).select(shown, row_block="id") for result in self.results]
        return self._houses.join(_stacked(blocks), "row_block", maintain_order="right_left")

    def described(self, result: MethodResult) -> pl.DataFrame:
        """One method's table, with the houses that inherit it and the survey's descriptive columns."""
        table = result.table.with_columns(**self._description(result.working))
        if not self.survey.members.height:
            return table
        members = self._inherited(result)
        own = self._description(members)
        return pl.concat([table, members.select(*result.table.columns, **own)], how="diagonal_relaxed").sort(
            ROW
        )

    @cached_property
    def _houses(self) -> pl.DataFrame:
        return houses(self.survey)

    def _inherited(self, result: MethodResult) -> pl.DataFrame:
        members = self.survey.members
        kept = [
            name for name in members.columns if name in (ROW, "id", *DESCRIPTIVE) or name.startswith(EXTRA)
        ]
        return members.select(map(exactly, kept)).join(
            result.table.drop(ROW).rename({"id": "row_block"}), "row_block"
        )

    def _description(self, rows: pl.DataFrame) -> dict[str, pl.Series]:
        taken = (name for result in self.results for name in result.table.columns)
        return described(rows, self.survey.buildings.frame.columns, taken)


def screen_survey(
    survey: Survey,
    methods: Sequence[Method],
    places: Places,
    *,
    by: Sequence[str] = (),
    population: int | None = None,
    add_storey: bool = False,
) -> Screening:
    if all(isinstance(method, IndexMethod) for method in methods):
        _check_usable(survey)
    groupings = groupings_of(survey, by)
    table = survey.buildings
    shares, problems = allotted(survey, methods)
    results = []
    for method, takes in shares:
        share = replace(survey, buildings=replace(table, frame=table.frame.filter(takes)))
        options = {"add_storey": add_storey} if isinstance(method, IndexMethod) else {}
        results.append(kind_of(method.spec.kind).assess(share, method, **options))
        if add_storey and not options:
            message = _("“{method}” gives no result for an added storey.", method=method.name)
            problems.append(Problem("warning", table.place, message))
    problems += [problem for result in results for problem in result.problems]
    results = [result for result in results if result.table.height]
    if survey.members.height:
        orphans = survey.members
        for result in results:
            orphans = orphans.join(result.table, left_on="row_block", right_on="id", how="anti")
        message = _("Row block “{value}” has no usable row of its own. Add or mend the row with that id.")
        problems += table.problem("error", message, "row_block", orphans, value=pl.col("row_block"))
    screening = Screening(
        survey,
        results,
        each_once((*survey.problems, *problems, *places.problems)),
        groupings,
        population,
        places,
    )
    if population is not None and population < screening.buildings_assessed:
        raise InputError(
            _(
                "The population ({population}) is smaller than the {size} buildings surveyed. Check it.",
                population=population,
                size=screening.buildings_assessed,
            )
        )
    return screening


def _stacked(tables: Sequence[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat(
        (table.with_columns(pl.selectors.enum().cast(pl.String)) for table in tables), how="diagonal_relaxed"
    )


def allotted(
    survey: Survey, methods: Sequence[Method]
) -> tuple[list[tuple[Method, pl.Series]], list[Problem]]:
    """Which buildings each method takes. A system that a method is not for goes to its companions."""
    frame = survey.buildings.frame
    systems = frame.with_columns(_system=column_or_null(frame, "system", pl.String))["_system"]
    present: list[str | None] = systems.unique().to_list()
    known = {method.name: method for method in methods}
    taken: dict[str, set[str | None]] = {name: set() for name in known}
    # Of the indices, only those for the first one's material take the buildings whose system is blank.
    materials = {method.name: method.spec.material for method in methods if isinstance(method, IndexMethod)}
    for method in methods:
        if None in present and materials.get(method.name) in (None, *list(materials.values())[:1]):
            taken[method.name].add(None)
        for system in filter(None, present):
            for name in (method.name, *method.spec.companions):
                if system in (known.get(name) or known.setdefault(name, built_in_method(name))).spec.systems:
                    taken.setdefault(name, set()).add(system)
                    break

    def rows_of(chosen: set[str | None]) -> pl.Series:
        return systems.is_in([system for system in chosen if system]).fill_null(None in chosen)

    problems = []
    for method in methods:
        covered = set().union(*(taken.get(name, ()) for name in (method.name, *method.spec.companions)))
        for system in filter(None, set(present) - covered):
            message = _(
                "“{method}” does not cover this system ({system}). Assess this building another way.",
                method=method.name,
                system=building_fields()["system"].choices[system].label,
            )
            severity: Severity = "note" if any(system in systems for systems in taken.values()) else "error"
            problems += survey.buildings.problem(severity, message, "system", frame.filter(rows_of({system})))
    return [(known[name], rows_of(chosen)) for name, chosen in taken.items() if chosen], problems


def can_be_graded(survey: Survey) -> bool:
    others = {"id", "photos", *DESCRIPTIVE, *place_fields(), *method_fields("exposure")}
    return bool(survey.parts or set(survey.buildings.headers) - others)


def _check_usable(survey: Survey) -> None:
    if not can_be_graded(survey):
        unknown = [
            name.removeprefix(EXTRA) for name in survey.buildings.frame.columns if name.startswith(EXTRA)
        ]
        raise InputError(
            _(
                "{place} has no grades (P1 to P11), observations or known index. Name the columns as in the "
                "workbook that “pirca template survey” writes; an index goes under “index_pct” or "
                "“index_points”. Not recognised: {unknown}.",
                place=survey.buildings.place.words,
                unknown=unknown[:15] or "—",
            )
        )
