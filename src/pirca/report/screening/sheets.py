"""The sheets of the screening workbook."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.core.units import UnitSystem
from pirca.report.common import problems_sheet, provenance_table
from pirca.report.document import Tag
from pirca.report.screening.labels import band_tags, grade_tags
from pirca.report.screening.report import assumption_tables, row_account
from pirca.report.screening.statistics import Statistics
from pirca.report.workbook import MAX_ROWS, DataColumn, DataSheet, TablesSheet
from pirca.screening.index.explanation import reasons
from pirca.screening.index.scoring import ADDED, IndexResult
from pirca.screening.index.summary import IndexSummary
from pirca.screening.screening import Screening
from pirca.survey.vocabulary import DESCRIPTIVE, building_fields


def screening_sheets(
    screening: Screening, problems: pl.DataFrame, units: UnitSystem
) -> list[DataSheet | TablesSheet]:
    def name(words: Words, result: IndexResult) -> Words:
        return Joined((words, result.method.name), " ") if len(screening.results) > 1 else words

    sheets: list[DataSheet | TablesSheet] = [
        DataSheet(name(_("Results"), result), list(_result_columns(result, screening.described(result))))
        for result in screening.results
    ]
    tables = []
    for summary in screening.summaries:
        statistics = Statistics(screening, summary, MAX_ROWS)
        tables += [
            statistics.bands_table(),
            statistics.classes_table(),
            *map(statistics.group_table, screening.groupings),
        ]
        tables += [statistics.added_storey_table()] if summary.added_storey else []
    sheets.append(TablesSheet(_("Summary"), tables))
    for summary in screening.summaries:
        result = summary.result
        sheets.append(DataSheet(name(_("Defects"), result), _defect_columns(summary), lines=4))
        if (houses := screening.house_table.filter(method=result.method.name)).height:
            sheets.append(DataSheet(name(_("Houses"), result), _house_columns(result, houses)))
    if problems.height:
        sheets.append(problems_sheet(problems))
    about = [
        row_account(screening),
        provenance_table(screening.survey.files),
        *assumption_tables(screening, units),
    ]
    return [*sheets, TablesSheet(_("Assumptions"), about, (44, 80))]


def _band_column(header: Words, values: pl.Series, result: IndexResult) -> DataColumn:
    tags = band_tags(result.method)
    return DataColumn(
        header, values, 15 if len(result.method.spec.bands[0].label.es) < 14 else 30, shown_as=tags
    )


def _result_columns(result: IndexResult, table: pl.DataFrame) -> Iterator[DataColumn]:
    method = result.method
    yield DataColumn(_("ID"), table["id"])
    yield DataColumn(_("Method"), table["method"], max(len(method.name) + 2, 11))
    yield DataColumn(_("Index Iv"), table["index"], decimals=2)
    yield DataColumn(_("Normalised index (%)"), table["index_pct"], 14, 1)
    yield _band_column(_("Vulnerability"), table["band"], result)
    if table["index"].null_count():
        yield DataColumn(_("Lowest possible (%)"), table["index_pct_min"], decimals=1)
        yield DataColumn(_("Highest possible (%)"), table["index_pct_max"], decimals=1)
    yield from (DataColumn(key.upper(), table[key], 7, shown_as=grade_tags()) for key in method.parameters)
    if result.has_added_storey:
        yield DataColumn(_("One more storey: lowest index (%)"), table[f"{ADDED}index_pct_min"], 17, 1)
        yield DataColumn(_("One more storey: highest index (%)"), table[f"{ADDED}index_pct_max"], 17, 1)
        yield _band_column(_("One more storey: vulnerability"), table[f"{ADDED}band"], result)
    fields = [method.fields[name] for name in method.spec.outputs] + [
        building_fields()[name] for name in DESCRIPTIVE
    ]
    known = {field.column: field for field in fields}
    for column in table:
        if field := known.get(column.name):
            labels: dict[Any, Words | Tag] = {key: choice.label for key, choice in field.choices.items()}
            labels |= {True: _("Yes"), False: _("No")} if field.kind == "yes_no" else {}
            decimals = 3 if field.name in method.spec.outputs else None
            yield DataColumn(field.heading, column, 24 if len(labels) > 2 else 14, decimals, labels)
        elif column.name not in result.table.columns:
            yield DataColumn(column.name, column, 18)
    for key, parameter in method.parameters.items():
        yield DataColumn(
            _("{parameter} decided by", parameter=key.upper()),
            table[f"{key}_rule"],
            34,
            shown_as=reasons(parameter),
        )


def _defect_columns(summary: IndexSummary) -> list[DataColumn]:
    method, table = summary.result.method, summary.defects.table
    findings = dict(enumerate(summary.defects.findings))
    return [
        DataColumn(_("ID"), table["id"]),
        DataColumn(
            _("Parameter"),
            table["parameter"],
            28,
            shown_as={key: method.title_of(key) for key in method.parameters},
        ),
        DataColumn(_("Points"), table["points"], 10, 2),
        DataColumn(_("Defect"), table["finding"], 48, shown_as={i: f.text for i, f in findings.items()}),
        DataColumn(
            _("Recommendation"),
            table["finding"],
            48,
            shown_as={i: f.recommendation for i, f in findings.items()},
        ),
        DataColumn(
            _("Advice for the builder"),
            table["finding"],
            68,
            shown_as={i: f.advice for i, f in findings.items()},
        ),
    ]


def _house_columns(result: IndexResult, houses: pl.DataFrame) -> list[DataColumn]:
    fields = building_fields()
    return [
        DataColumn(_("ID"), houses["id"]),
        DataColumn(fields["row_block"].label, houses["row_block"], 14),
        DataColumn(_("Position in the row"), houses["position"]),
        DataColumn(fields["storeys"].label, houses["storeys"]),
        DataColumn(_("Normalised index (%)"), houses["index_pct"], 14, 1),
        _band_column(_("Vulnerability"), houses["band"], result),
    ]
