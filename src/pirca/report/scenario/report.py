"""The scenario report, section by section."""

from collections.abc import Iterator

import polars as pl

from pirca.core.formulas import Step
from pirca.core.messages import Joined, Words, _
from pirca.report.common import (
    assumptions_table,
    byline,
    filled,
    number,
    problem_blocks,
    provenance_table,
    row_account,
)
from pirca.report.document import Block, Bullets, Cell, Column, Document, Heading, Paragraph, Table
from pirca.report.maps.layout import map_figure
from pirca.report.scenario import figures
from pirca.report.scenario.findings import findings, opening
from pirca.report.scenario.labels import basis_names, grade_tags, in_percent, level_tags
from pirca.report.scenario.tables import Totals
from pirca.risk.models import DamageModel, GuagentiPetrini, MacroseismicModel, Yepez
from pirca.risk.scenario import Scenario
from pirca.risk.shaking import Shaking
from pirca.survey.places import Places

_LISTED_GROUPS, _LISTED_BUILDINGS = 200, 40


def scenario_report(totals: Totals, places: Places, problems: pl.DataFrame, subject: Words) -> Document:
    """`problems` is the scenario's problem table, already in the report's language."""
    return Document(
        _("Earthquake damage scenario"), subject, byline(), filled(_blocks(totals, places, problems))
    )


def assumptions(scenario: Scenario) -> Table:
    return assumptions_table(_("What the results rest on"), scenario.assumptions, "tf")


def _blocks(totals: Totals, places: Places, problems: pl.DataFrame) -> Iterator[Block]:
    scenario, setup = totals.scenario, totals.scenario.setup
    yield Heading(_("Findings"))
    yield from opening(totals, int((problems["severity"] == "warning").sum()))
    yield from findings(totals)
    if places.placed:
        yield Heading(_("Map"))
        yield map_figure(scenario.survey, places, list(figures.mapped_results(totals)))

    yield Heading(_("Damage and consequences"))
    yield totals.damage()
    yield from figures.levels_chart(totals)
    yield from (
        totals.states(model)
        for model in setup.models
        if model is totals.scenario.lead or model.to_grades is not None
    )
    yield from (totals.consequences(), totals.by_event(), totals.by_relation())
    for grouping in setup.groupings:
        yield Heading(_("Results by “{name}”", name=grouping.label), 2)
        yield from (totals.by_group(grouping, shaking, _LISTED_GROUPS) for shaking in setup.shakings)

    yield Heading(_("Curves and damage matrix"))
    yield from figures.vulnerability_curves(totals)
    for model in (model for model in setup.models if model is totals.scenario.lead or not model.uses_index):
        yield from figures.fragility_curves(scenario, model)
        yield from figures.damage_matrix(scenario, model)

    yield Heading(_("Method"))
    yield from _method(scenario)
    yield Heading(_("Results by building"))
    yield _listing(
        totals,
        next(
            shaking
            for shaking, model, _total in reversed(list(totals.each()))
            if model is totals.scenario.lead
        ),
    )
    yield Heading(_("Rejected rows and warnings"))
    yield row_account(scenario.survey.rows_read, scenario.rows_assessed)
    yield from problem_blocks(problems)
    yield from (Heading(_("Assumptions")), assumptions(scenario))
    yield from (Heading(_("Version and input files")), provenance_table(scenario.survey.files))


def _method(scenario: Scenario) -> Iterator[Block]:
    setup = scenario.setup
    yield Paragraph(_("Three different quantities are often all called the damage index:"))
    yield Bullets(
        [
            _("The repair ratio d is the cost of repair over the building's value, from 0 to 100 %."),
            _("The mean damage grade μD is on the EMS-98 scale, from 0 (no damage) to 5 (collapse)."),
            _("The probabilities of the grades D0 to D5 add up to 1. People affected follow from them."),
        ]
    )
    yield Paragraph(
        _(
            "A model that gives μD spreads it over the grades, and d is the sum of each grade's probability "
            "times its ratio. A model that gives d takes the grades of the μD that costs as much. The "
            "distribution is: {name}.",
            name=_("beta") if setup.fallback.grading.distribution == "beta" else _("binomial"),
        )
    )
    yield from (step for model in setup.models for step in _formulas(model))
    rates = setup.tally.consequences
    rows: list[tuple[Words, list[float]]] = [
        *((_("Repair ratio, “{model}”", model=m.name), m.grading.ratios[1:].tolist()) for m in setup.models),
        (_("Uninhabitable houses"), rates.uninhabitable),
    ]
    kinds: list[Words] = ["", _("unreinforced masonry"), _("concrete")]
    for kind, casualties in zip(kinds, (rates.casualties, rates.unreinforced, rates.concrete), strict=True):
        if casualties:
            names = (Joined((name, kind), ", ") if kind else name for name in (_("Injured"), _("Dead")))
            rows += zip(names, (casualties.injured, casualties.dead), strict=True)
    yield Table(
        _("Consequences of each grade (%)"),
        [Column("", 2.6, is_text=True), *(Column(tag.text) for tag in list(grade_tags().values())[1:])],
        [[name, *(f"{100 * rate:g}" for rate in values)] for name, values in rows],
        _("The displaced are the occupants of the uninhabitable houses, less the dead."),
    )


def _formulas(model: DamageModel) -> Iterator[Step]:
    if isinstance(model, MacroseismicModel):
        formula = f"2.5 * (1 + tanh((I + 6.25 * V - 13.1) / {model.source.ductility:g}))"
        yield Step(
            _("“{model}”, from the intensity I and the vulnerability V", model=model.name), "μ_D", formula
        )
    elif isinstance(model, Yepez):
        yield Step(
            _("“{model}”, with a and b interpolated in the index", model=model.name), "d", "a * PGA - b"
        )
    elif isinstance(model, GuagentiPetrini):
        label = _(
            "“{model}”, between the PGA of first damage and of collapse, which fall with the index",
            model=model.name,
        )
        yield Step(label, "d", "(PGA - onset) / (collapse - onset)", {"onset": "y_i", "collapse": "y_c"})


def _listing(totals: Totals, shaking: Shaking) -> Table:
    found = totals.scenario.results_under(shaking, totals.scenario.lead)
    worst = (
        found.sort("damage_ratio", descending=True, nulls_last=True, maintain_order=True)
        .head(_LISTED_BUILDINGS)
        .collect()
    )
    levels, bases = level_tags(), basis_names()
    rows: list[list[Cell]] = [
        [
            row["id"],
            Joined((bases[row["basis"]], row["type"] or ""), " ") if row["basis"] else None,
            number(row["index_pct"], 1),
            number(row["pga_g"], 2),
            in_percent(row["damage_ratio"]),
            levels.get(row["level"]),
            number(row["mean_grade"], 2),
            in_percent(row["p_d5"]),
        ]
        for row in worst.iter_rows(named=True)
    ]
    headers: list[Words] = [
        _("Based on"),
        _("Index (%)"),
        "PGA (g)",
        _("Repair ratio (%)"),
        _("Level"),
        _("Mean grade (0 to 5)"),
        _("Probability of collapse (%)"),
    ]
    columns = [Column(_("ID"), 1.2, is_text=True), *map(Column, headers, (1.8, 0.8, 0.8, 1.1, 1.3, 1.1, 1.3))]
    caption = _(
        "Buildings, the most damaged first: {shaking}, “{model}”",
        shaking=shaking.label,
        model=totals.scenario.lead.name,
    )
    return Table(
        caption, columns, rows, _("The workbook and the CSV file have every building, shaking and model.")
    )
