"""The sheets of the scenario workbook."""

from collections.abc import Iterator

import polars as pl

from pirca.core.messages import Joined, _
from pirca.report.common import described_columns, problems_sheet, provenance_table, row_account
from pirca.report.document import Table
from pirca.report.scenario.figures import damage_matrix
from pirca.report.scenario.labels import basis_names, grade_tags, level_tags, state_tags
from pirca.report.scenario.report import assumptions
from pirca.report.scenario.tables import Totals
from pirca.report.workbook import MAX_ROWS, DataColumn, DataSheet, TablesSheet
from pirca.risk.evaluation import GRADE_COLUMNS, state_columns
from pirca.risk.totals import GRADE_TOTALS, LEVEL_TOTALS


def scenario_sheets(totals: Totals, problems: pl.DataFrame) -> list[DataSheet | TablesSheet]:
    scenario, models = totals.scenario, totals.scenario.setup.models
    summary = [
        totals.damage(),
        totals.consequences(),
        *map(totals.states, models),
        totals.by_event(),
        totals.by_relation(),
    ]
    summary += [
        block for model in models for block in damage_matrix(scenario, model) if isinstance(block, Table)
    ]
    about = [
        row_account(scenario.survey.rows_read, scenario.rows_assessed),
        provenance_table(scenario.survey.files),
        assumptions(scenario),
    ]
    total = scenario.results.select(pl.len()).collect().item()
    return [
        DataSheet(
            _("Results"), list(_results(totals, scenario.results.head(MAX_ROWS).collect())), total=total
        ),
        TablesSheet(_("Summary"), [table for table in summary if table.rows], (26, 22)),
        DataSheet(_("Totals"), list(_totals(totals, scenario.totals))),
        *([problems_sheet(problems)] if problems.height else []),
        TablesSheet(_("Assumptions"), about, (44, 80)),
    ]


def _case(totals: Totals, rows: pl.DataFrame) -> Iterator[DataColumn]:
    labels = {shaking.name: shaking.label for shaking in totals.scenario.setup.shakings}
    yield DataColumn(_("Shaking"), rows["shaking"], 22, shown_as=labels)
    yield DataColumn(_("Model"), rows["model"], 17)


def _damage(rows: pl.DataFrame) -> Iterator[DataColumn]:
    yield DataColumn("PGA (g)", rows["pga_g"], 10, 3)
    yield DataColumn(_("Intensity"), rows["intensity"], 13, 2)
    yield DataColumn(_("Repair ratio (%)"), 100 * rows["damage_ratio"], 14, 1)
    yield DataColumn(_("Lowest with the missing grades (%)"), 100 * rows["damage_ratio_min"], 14, 1)
    yield DataColumn(_("Highest with the missing grades (%)"), 100 * rows["damage_ratio_max"], 14, 1)
    yield DataColumn(_("Mean grade (0 to 5)"), rows["mean_grade"], 12, 2)


def _results(totals: Totals, rows: pl.DataFrame) -> Iterator[DataColumn]:
    yield DataColumn(_("ID"), rows["id"])
    yield from _case(totals, rows)
    yield DataColumn(_("Level"), rows["level"], 14, shown_as=level_tags())
    yield from _damage(rows)
    yield DataColumn(totals.cost_header, rows["loss"], 14, 0)
    states = dict(zip(GRADE_COLUMNS, grade_tags().values(), strict=True))
    for model in totals.scenario.setup.models:
        states |= zip(state_columns(model), state_tags(model), strict=True)
    for name, tag in states.items():
        yield DataColumn(_("Probability: {state}", state=tag.text), rows[name], 15, 4)
    yield DataColumn(_("Based on"), rows["basis"], 22, shown_as=basis_names())
    yield DataColumn(_("Index (%)"), rows["index_pct"], 10, 2)
    yield DataColumn("V", rows["v"], 8, 3)
    yield DataColumn(_("Type"), rows["type"], 9)
    yield from described_columns(rows.get_columns()[rows.columns.index("type") + 1 :])


def _totals(totals: Totals, rows: pl.DataFrame) -> Iterator[DataColumn]:
    yield from _case(totals, rows)
    names = {grouping.name: grouping.label for grouping in totals.scenario.setup.groupings}
    yield DataColumn(_("Grouped by"), rows["by"], 16, shown_as={None: _("Total"), **names})
    yield DataColumn(_("Group"), rows["group"], 16)
    yield DataColumn(_("Surveyed"), rows["surveyed"], 14, 0)
    yield DataColumn(_("Buildings"), rows["buildings"], 15, 0)
    yield from _damage(rows)
    for name, tag in zip(LEVEL_TOTALS, level_tags().values(), strict=True):
        yield DataColumn(Joined((_("Level"), tag.text), ": "), rows[name], 13, 0)
    for name, tag in zip(GRADE_TOTALS, grade_tags().values(), strict=True):
        yield DataColumn(tag.text, rows[name], 13, 1)
    for name, header, decimals in [
        ("loss", totals.cost_header, 0),
        ("without_value", _("Buildings without a value"), 0),
        ("uninhabitable", _("Uninhabitable houses"), 1),
        ("displaced", _("Displaced"), 0),
        ("injured", _("Injured"), 1),
        ("dead", _("Dead"), 1),
        ("without_occupants", _("Buildings without occupants stated"), 0),
    ]:
        yield DataColumn(header, rows[name], 16, decimals)
