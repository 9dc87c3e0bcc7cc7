"""The sheets of the screening workbook."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from pirca.core.messages import Joined, _
from pirca.core.units import UnitSystem
from pirca.report.common import described_columns, problems_sheet, provenance_table, row_account
from pirca.report.document import Table
from pirca.report.screening.comparison import comparison_blocks
from pirca.report.screening.presenter import Presenter
from pirca.report.screening.report import assumption_tables, presenters_of
from pirca.report.workbook import DataColumn, DataSheet, TablesSheet
from pirca.screening.screening import Screening
from pirca.survey.vocabulary import building_fields


def screening_sheets(
    screening: Screening, problems: pl.DataFrame, units: UnitSystem
) -> list[DataSheet | TablesSheet]:
    presenters = presenters_of(screening, units)

    def named(sheet: DataSheet, presenter: Presenter) -> DataSheet:
        return (
            replace(sheet, name=Joined((sheet.name, presenter.method.name), " "))
            if len(presenters) > 1
            else sheet
        )

    sheets: list[DataSheet | TablesSheet] = [
        named(DataSheet(_("Results"), list(_results(p))), p) for p in presenters
    ]
    sheets.append(
        TablesSheet(_("Summary"), [table for presenter in presenters for table in presenter.summary_tables()])
    )
    if tables := [
        block
        for block in comparison_blocks(screening.comparisons, every_row=True)
        if isinstance(block, Table)
    ]:
        sheets.append(TablesSheet(_("Comparison"), tables, (44, 20, 44)))
    sheets += [
        named(sheet, presenter)
        for presenter in presenters
        for sheet in (*presenter.sheets(), *_houses(presenter))
    ]
    if problems.height:
        sheets.append(problems_sheet(problems))
    about = [
        row_account(screening.survey.rows_read, screening.rows_assessed),
        provenance_table(screening.survey.files),
        *assumption_tables(screening, presenters),
    ]
    return [*sheets, TablesSheet(_("Assumptions"), about, (44, 80))]


def _results(presenter: Presenter) -> Iterator[DataColumn]:
    result = presenter.summary.result
    table = presenter.screening.described(result)
    yield DataColumn(_("ID"), table["id"])
    yield DataColumn(_("Method"), table["method"], max(len(result.method.name) + 2, 11))
    yield presenter.band_column(_("Vulnerability"), table["band"])
    yield from presenter.result_columns(table)
    yield from described_columns(column for column in table if column.name not in result.table.columns)


def _houses(presenter: Presenter) -> Iterator[DataSheet]:
    houses, fields = presenter.screening.house_table.filter(method=presenter.method.name), building_fields()
    if houses.height:
        columns = [
            DataColumn(_("ID"), houses["id"]),
            DataColumn(fields["row_block"].label, houses["row_block"], 14),
            DataColumn(_("Position in the row"), houses["position"]),
            DataColumn(fields["storeys"].label, houses["storeys"]),
            DataColumn(_("Index"), houses["index"], decimals=3),
            presenter.band_column(_("Vulnerability"), houses["band"]),
        ]
        yield DataSheet(_("Houses"), columns)
