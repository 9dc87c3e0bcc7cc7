"""What the tabs of results show, laid out in a worker from the reports' own parts."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import polars as pl

from pirca.app.flags import without_flags
from pirca.app.survey import jobs
from pirca.app.survey.jobs import Choices
from pirca.app.workspace import Work
from pirca.core.messages import Language, Words, _, say
from pirca.core.problems import ROW, Problem, problem_table
from pirca.report.colours import ink_on
from pirca.report.common import assumptions_table, filled, problem_blocks
from pirca.report.document import Block, Figure, Heading, KeyFigures, Map, Paragraph, text_of
from pirca.report.html import html_of
from pirca.report.maps.layout import MAX_DRAWN, Mapped, map_figure, no_result
from pirca.report.maps.page import map_data
from pirca.report.plan import report as plan_report
from pirca.report.plan.words import PACKAGES
from pirca.report.scenario import figures as scenario_figures
from pirca.report.scenario import findings as scenario_findings
from pirca.report.scenario.report import assumptions
from pirca.report.scenario.tables import Totals
from pirca.report.screening.findings import findings
from pirca.report.screening.maps import mapped_results
from pirca.report.screening.report import assumption_tables, pages, presenters_of
from pirca.survey.model import Survey
from pirca.survey.places import Places
from pirca.workflows import screen_files
from pirca.workflows.plan import PlanResult

_T = TypeVar("_T")
_kept: dict[str, tuple[str, Any]] = {}


@dataclass(frozen=True)
class View:
    findings: str  # as HTML, with the charts
    map: str | None  # as JSON, which the server passes on without looking into it
    map_note: str
    columns: list[dict[str, Any]]
    rows: list[dict[str, Any]]
    errors: int
    warnings: int
    most_budget: float | None = None


def screen_view(folder: Path, choices: Choices) -> View:
    screening, lang = _last(jobs.screened, folder, choices)._screening, choices["lang"]
    presenters = presenters_of(screening, "tf")
    _title, *found = findings(screening, presenters, problem_table(screening.problems, lang))
    charts = (
        block
        for each in presenters
        for block in (*each.band_blocks(), *each.group_blocks())
        if isinstance(block, Figure)
    )
    layers = [each for result in screening.results for each in mapped_results(screening, result).values()]
    blocks = _led_by_figures(found, charts, assumption_tables(screening, presenters))
    return _view(screening.survey, screening.places, layers, blocks, screening.problems, lang)


def scenario_view(folder: Path, choices: Choices) -> View:
    result = jobs.shaken(folder, choices)
    totals = Totals(scenario := result._scenario, "")
    found = [*scenario_findings.findings(totals), *scenario_findings.opening(totals, 0)]
    blocks = _led_by_figures(found, scenario_figures.levels_chart(totals), [assumptions(scenario)])
    layers = list(scenario_figures.mapped_results(totals))
    return _view(
        scenario.survey,
        jobs.places_of(scenario.survey, folder, choices),
        layers,
        blocks,
        scenario.problems,
        choices["lang"],
    )


def plan_view(folder: Path, choices: Choices) -> View:
    # The packages do not depend on the budget, so moving it only chooses among them again.
    (result, places), lang = _last(_sized, folder, {**choices, "budget": 0}), choices["lang"]
    plan = replace(result._plan, terms=replace(result._plan.terms, budget=choices["budget"]))
    charts = [plan_report.benefit_curve(plan)] if plan.totals["with_a_package"] else []
    tables = [
        plan_report.harms_table(plan),
        assumptions_table(_("What the results rest on"), plan.assumptions, "tf"),
    ]
    blocks = _led_by_figures(list(plan_report.opening(plan)), charts, tables)
    names = {key: say(name, lang) for key, name in PACKAGES.items()}
    more = plan.results.select(
        ROW,
        priority="priority",
        package=pl.col("package").replace_strict(names, default=None, return_dtype=pl.String),
    )
    view = _view(plan.survey, places, list(plan_report.plan_layers(plan)), blocks, plan.problems, lang, more)
    columns = [
        {"field": "priority", "headerName": say(_("Order"), lang), "width": 60},
        {"field": "package", "headerName": say(_("Package"), lang), "width": 110},
    ]
    rows = sorted(view.rows, key=lambda row: row["priority"] or len(view.rows) + 1)
    return replace(
        view,
        columns=[view.columns[0], columns[0], *view.columns[1:3], columns[1], *view.columns[3:]],
        rows=rows,
        most_budget=plan.totals["cost_of_all"],
    )


def _sized(folder: Path, choices: Choices) -> tuple[PlanResult, Places]:
    result = jobs.planned(folder, choices)
    return result, jobs.places_of(result._plan.survey, folder, choices)


def house_view(folder: Path, choices: Choices, house: str) -> str:
    """Its page of the report: its grades, and why."""
    screening, lang = _last(jobs.screened, folder, choices)._screening, choices["lang"]
    ids = screen_files.pages(screening, [house])
    _annex, *blocks = pages(presenters_of(screening, "tf"), ids, problem_table(screening.problems, lang))
    return html_of(
        [replace(each, new_page=False) if isinstance(each, Heading) else each for each in filled(blocks)],
        lang,
    )


def _last(job: Callable[[Path, Choices], _T], folder: Path, choices: Choices) -> _T:
    """Each job's last result is kept while its files and choices stay the same."""
    key = Work(folder).key((folder, choices))
    if _kept.get(job.__name__, ("", None))[0] != key:
        _kept[job.__name__] = key, job(folder, choices)
    found: _T = _kept[job.__name__][1]
    return found


def _led_by_figures(found: Sequence[Block], charts: Iterable[Block], tables: Iterable[Block]) -> list[Block]:
    """The key figures and a chart come first, so that they are seen without scrolling."""
    first = next((i + 1 for i, block in enumerate(found) if isinstance(block, KeyFigures)), 0)
    charts = list(charts)
    lead = [block for block in found[:first] if not isinstance(block, Paragraph)]
    rest = [block for block in found if not any(block is each for each in lead)]
    return filled([*lead, *charts[:1], *rest, *charts[1:], *tables])


def _view(
    survey: Survey,
    places: Places,
    layers: Sequence[Mapped],
    blocks: Sequence[Block],
    problems: Sequence[Problem],
    lang: Language,
    more: pl.DataFrame | None = None,
) -> View:
    figure = map_figure(survey, places, layers) if places.placed else None
    note: Words = (
        figure.caption
        if figure
        else _("No building has a place, so there is no map. Add coordinates, or drop the lots under Data.")
    )
    table = places.frame.select(ROW, "id").filter(
        pl.col(ROW).is_in(pl.concat(layer.rows[ROW] for layer in layers).implode())
    )
    columns = [
        {"field": "id", "headerName": say(_("ID"), lang), "width": 75, "pinned": "left", "filter": True}
    ]
    for i, layer in enumerate(layers):
        table = table.join(
            layer.rows.select(ROW, **_cells(layer, i, lang)), ROW, "left", maintain_order="left"
        )
        columns.append(
            {
                "field": f"class{i}",
                "headerName": text_of(layer.name, lang),
                "width": 120,
                "filter": True,
                "tooltipField": f"class{i}",
                ":cellStyle": f"cell => cell.data.style{i}",
            }
        )
        if layer.values:
            columns.append(
                {
                    "field": f"value{i}",
                    "headerName": layer.unit.strip() or say(_("Value"), lang),
                    "width": 70,
                    "cellClass": "number",
                    ":comparator": "(a, b) => (parseFloat(a) || 0) - (parseFloat(b) || 0)",
                }
            )
    table = table if more is None else table.join(more, ROW, "left", maintain_order="left")
    faults = problem_table((each for each in problems if each.severity != "note"), lang)
    counts = [
        sum(each.rows.height for each in problems if each.severity == severity)
        for severity in ("error", "warning")
    ]
    return View(
        without_flags(html_of([*blocks, *problem_blocks(faults)], lang), lang),
        json.dumps(map_data(figure.chart, lang), allow_nan=False)
        if figure and isinstance(figure.chart, Map)
        else None,
        text_of(note, lang),
        columns,
        table.drop(ROW).head(MAX_DRAWN).to_dicts(),
        counts[0],
        counts[1],
    )


def _cells(layer: Mapped, position: int, lang: Language) -> dict[str, pl.Expr]:
    key, none = pl.col("key").cast(pl.String).fill_null(""), no_result()

    def looked_up(value: Callable[[Any], str]) -> pl.Expr:
        return key.replace_strict(
            {name: value(tag) for name, tag in layer.classes.items()}, default=value(none)
        )

    cells = {
        f"class{position}": looked_up(lambda tag: text_of(tag, lang)),
        f"style{position}": pl.struct(
            backgroundColor=looked_up(lambda tag: tag.colour), color=looked_up(lambda tag: ink_on(tag.colour))
        ),
    }
    if ends := [
        pl.col(name).round(layer.decimals).cast(pl.String).str.strip_suffix(".0") for name in layer.values
    ]:
        cells[f"value{position}"] = (
            pl.when(ends[0] == ends[-1]).then(ends[0]).otherwise(pl.format("{} – {}", ends[0], ends[-1]))
        )
    return cells
