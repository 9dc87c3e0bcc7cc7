"""Parts that every report has: its byline, the rows with problems, the assumptions and the provenance."""

from collections.abc import Sequence
from datetime import date

import polars as pl
from babel.dates import format_date

from pirca.core.messages import LANGUAGES, Joined, Text, Words, _
from pirca.core.units import Unit, UnitSystem, shown_unit
from pirca.core.version import pirca_version
from pirca.report.document import Cell, Column, Number, Table
from pirca.report.equations import figures
from pirca.report.workbook import DataColumn, DataSheet
from pirca.screening.results import Assumption
from pirca.survey.model import InputFile

MAX_LISTED_PROBLEMS = 200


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


def assumptions_table(caption: Words, assumptions: Sequence[Assumption], units: UnitSystem) -> Table:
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
    return Table(caption, columns, rows)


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
