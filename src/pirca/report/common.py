"""Parts that every report has: its byline, the rows with problems, the assumptions and the provenance."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

import polars as pl
from babel.dates import format_date

from pirca.core.assumptions import Assumption
from pirca.core.fields import Field
from pirca.core.messages import LANGUAGES, Joined, Text, Words, _
from pirca.core.units import Unit, UnitSystem, shown_unit
from pirca.core.version import pirca_version
from pirca.report.document import Block, Cell, Column, Number, Table, Tag, grouped
from pirca.report.equations import figures
from pirca.report.workbook import DataColumn, DataSheet
from pirca.survey.groupings import Grouping
from pirca.survey.model import InputFile
from pirca.survey.vocabulary import DESCRIPTIVE, building_fields

MAX_LISTED_PROBLEMS = 200
FILE_TITLES = {
    "report.html": _("Report"),
    "report.docx": _("Report in Word"),
    "evar.docx": _("Draft risk evaluation (EVAR)"),
    "results.xlsx": _("Results in Excel"),
    "results.gpkg": _("Results for QGIS"),
    "results.kml": _("Results for Google Earth"),
}


def byline() -> Words:
    today = Text(
        **{
            lang: format_date(date.today(), "d MMMM y" if lang == "en" else "long", lang)
            for lang in LANGUAGES
        }
    )
    return Joined((today, f"Pirca {pirca_version()}"), " · ")


def percent(share: float) -> str:
    return f"{100 * share:.1f} %"


def with_unit(value: float, unit: Unit | None, units: UnitSystem) -> str:
    """A value given in SI, as the reader's system writes it."""
    shown = unit and shown_unit(unit, units)
    return f"{figures(value / shown.in_si)} {shown.symbol}" if shown else figures(value)


def problems_table(caption: Words, problems: pl.DataFrame) -> Table:
    """From `problem_table`'s rows."""
    columns = [
        Column(_("File or sheet"), 2.2, is_text=True),
        Column(_("Row"), 0.8),
        Column(_("ID"), 1.2, is_text=True),
        Column(_("Column"), 2, is_text=True),
        Column(_("What was found"), 6.5, is_text=True),
    ]
    rows: list[list[Cell]] = [
        [p["sheet"] or p["file"], p["row"] and Number(p["row"]), p["id"], p["column"], p["detail"]]
        for p in problems.head(MAX_LISTED_PROBLEMS).iter_rows(named=True)
    ]
    note = _(
        "The first {shown} of {total}. The workbook and problems.csv list the rest.",
        shown=len(rows),
        total=problems.height,
    )
    return Table(caption, columns, rows, note if problems.height > len(rows) else None)


def problems_sheet(problems: pl.DataFrame) -> DataSheet:
    severities = {"error": _("Rejected"), "warning": _("To check"), "note": _("Note")}
    return DataSheet(
        _("Problems"),
        [
            DataColumn(_("Outcome"), problems["severity"], shown_as=severities),
            DataColumn(_("File"), problems["file"], 22),
            DataColumn(_("Sheet"), problems["sheet"], 14),
            DataColumn(_("Row"), problems["row"], 8),
            DataColumn(_("ID"), problems["id"]),
            DataColumn(_("Column"), problems["column"], 28),
            DataColumn(_("Value"), problems["value"]),
            DataColumn(_("What was found"), problems["detail"], 130),
        ],
    )


def assumptions_table(
    caption: Words, assumptions: Sequence[Assumption], units: UnitSystem, *, counted: bool = True
) -> Table:
    columns = [
        Column(_("Subject"), 3, is_text=True),
        Column(_("Basis"), 6.5, is_text=True),
        Column(_("Standing"), 1.6),
        Column(_("Buildings"), 1.6),
    ]
    rows: list[list[Cell]] = [
        [
            a.subject if a.value is None else Joined((a.subject, with_unit(a.value, a.unit, units)), " = "),
            a.text,
            _("Assumed input") if a.is_input else _("Caveat of the method"),
            Number(a.buildings),
        ]
        for a in assumptions
    ]
    return (
        Table(caption, columns, rows) if counted else Table(caption, columns[:-1], [row[:-1] for row in rows])
    )


def provenance_table(files: Sequence[InputFile]) -> Table:
    columns = [
        Column(_("Item"), 1, is_text=True),
        Column(_("Version or SHA-256 checksum"), 2.6, is_text=True),
    ]
    return Table(
        _("Program and input files"),
        columns,
        [["Pirca", pirca_version()], *([f.path.name, f.sha256] for f in files)],
    )


def number(value: float | None, decimals: int) -> Cell:
    return None if value is None else Number(value, decimals)


def field_column(field: Field, values: pl.Series, decimals: int | None = None) -> DataColumn:
    labels: dict[Any, Words | Tag] = {key: choice.label for key, choice in field.choices.items()}
    labels |= {True: _("Yes"), False: _("No")} if field.kind == "yes_no" else {}
    return DataColumn(field.heading, values, 24 if len(labels) > 2 else 14, decimals, labels)


def group_name(grouping: Grouping, value: object) -> Words:
    field = building_fields().get(grouping.column)
    if value is None:
        return _("(blank)")
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, float):
        return f"{value:g}"
    return field.choices[str(value)].label if field and field.choices else str(value)


def filled(blocks: Iterable[Block]) -> list[Block]:
    """Without the tables that have no rows."""
    return [block for block in blocks if not isinstance(block, Table) or block.rows]


def described_columns(columns: Iterable[pl.Series]) -> Iterator[DataColumn]:
    """The survey's descriptive and unknown columns, as a table of results has them."""
    known = {building_fields()[name].column: building_fields()[name] for name in DESCRIPTIVE}
    for column in columns:
        yield (
            field_column(known[column.name], column)
            if column.name in known
            else DataColumn(column.name, column, 18)
        )


def row_account(read: int, assessed: int) -> Table:
    columns = [Column(_("Rows read")), Column(_("Rows assessed")), Column(_("Rows rejected"))]
    return Table(
        _("Rows of the buildings table"), columns, [list(map(Number, (read, assessed, read - assessed)))]
    )


def problem_blocks(problems: pl.DataFrame) -> Iterator[Table]:
    captions = {
        "error": _("Rejected rows"),
        "warning": _("Entries to check"),
        "note": _("Notes on how the file was read"),
    }
    return (
        problems_table(caption, problems.filter(severity=severity)) for severity, caption in captions.items()
    )


def rounded(amount: float) -> str:
    """Money to three figures: no more is known."""
    return grouped(float(f"{amount:.3g}"))
