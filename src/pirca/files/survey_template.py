"""The blank survey workbook, with drop-down lists and help."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from pirca.core.fields import Field
from pirca.core.messages import Language, Words, _, say
from pirca.core.spelling import lines_needed
from pirca.survey.vocabulary import FORMAT_MARK, FORMAT_VERSION, TABLE_NAMES

_HEADER_ROW, _LAST_ROW = 2, 20_000
_HELP_WIDTHS = (16, 46, 46, 80)
_COLOURS = ("#1F4E6B", "#3E6F52", "#5B6770")


@dataclass(frozen=True)
class Section:
    """Columns that belong together, under a title."""

    title: Words
    fields: Sequence[Field]


def write_survey_template(tables: Mapping[str, Sequence[Section]], lang: Language, path: Path) -> None:
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"strings_to_formulas": False}) as book:
        sheets = {name: book.add_worksheet(say(TABLE_NAMES[name].label, lang)) for name in (*tables, "help")}
        template = _Template(book, lang)
        for name, sections in tables.items():
            template.table(sheets[name], _purposes()[name], sections)
        template.help(sheets["help"], tables)


class _Template:
    def __init__(self, book: Any, lang: Language) -> None:
        self.book = book
        self.lang: Language = lang
        self.lists = book.add_worksheet(say(_("Lists"), lang))
        self.lists.hide()
        self.listed: dict[tuple[str, ...], str] = {}

    def table(self, sheet: Any, purpose: Words, sections: Sequence[Section]) -> None:
        sheet.write(
            0, 0, f"{say(purpose, self.lang)}  [{FORMAT_MARK} {FORMAT_VERSION}]", self._style(italic=True)
        )
        sheet.set_row(_HEADER_ROW, 78)
        column = 0
        for i, section in enumerate(sections):
            fill = {"bg_color": _COLOURS[i % len(_COLOURS)], "font_color": "#FFFFFF", "bold": True}
            header = self._style(
                **fill, text_wrap=True, align="center", valign="vcenter", border=1, border_color="#FFFFFF"
            )
            for position, field in enumerate(section.fields):
                sheet.write(
                    _HEADER_ROW - 1,
                    column,
                    "" if position else say(section.title, self.lang),
                    self._style(**fill),
                )
                sheet.write(_HEADER_ROW, column, say(field.heading, self.lang), header)
                # As text, so that Excel neither turns 007 into 7 nor 2-3-2 into a date.
                as_text = self._style(num_format="@") if field.kind in ("text", "integers") else None
                longest = max(
                    (len(say(choice.label, self.lang)) for choice in field.choices.values()), default=0
                )
                sheet.set_column(column, column, min(max(longest + 2, 15), 28), as_text)
                sheet.data_validation(_HEADER_ROW + 1, column, _LAST_ROW, column, self._validation(field))
                column += 1
        sheet.freeze_panes(_HEADER_ROW + 1, 1)

    def help(self, sheet: Any, tables: Mapping[str, Sequence[Section]]) -> None:
        wrapped = self._style(text_wrap=True, valign="top")
        for column, width in enumerate(_HELP_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.write(
            0, 0, say(_("How to fill in this workbook"), self.lang), self._style(bold=True, font_size=14)
        )
        row = 1
        for row, line in enumerate(_instructions(), 2):
            sheet.write(row, 0, say(line, self.lang))
        header = self._style(bold=True, bg_color=_COLOURS[0], font_color="#FFFFFF")
        sheet.write_row(
            row + 2,
            0,
            [say(t, self.lang) for t in (_("Sheet"), _("Column"), _("Expected"), _("Help"))],
            header,
        )
        row += 3
        for name in (name for name in tables if name != "defaults"):
            for field in (field for section in tables[name] for field in section.fields):
                texts = (TABLE_NAMES[name].label, field.heading, field.expected, field.help or "")
                cells = [say(text, self.lang) for text in texts]
                sheet.set_row(row, 15 * max(map(lines_needed, cells, _HELP_WIDTHS)))
                sheet.write_row(row, 0, cells, wrapped)
                row += 1

    def _style(self, **properties: object) -> Any:
        return self.book.add_format(properties)

    def _validation(self, field: Field) -> dict[str, object]:
        expected = say(_("Expected: {expected}.", expected=field.expected), self.lang)
        # Excel's own limits on the length of these texts.
        texts = {
            "input_message": _clipped(say(field.help or expected, self.lang)),
            "error_message": _clipped(expected),
        }
        if field.choices or field.kind == "yes_no":
            labels: list[Words] = [choice.label for choice in field.choices.values()] or [_("Yes"), _("No")]
            return {
                "validate": "list",
                "show_error": field.kind != "text",
                "source": self._list(tuple(say(label, self.lang) for label in labels)),
                **texts,
            }
        if field.kind in ("number", "integer") and field.limits:
            kind = "decimal" if field.kind == "number" else "integer"
            return {
                "validate": kind,
                "criteria": "between",
                "minimum": field.limits[0],
                "maximum": field.limits[1],
                **texts,
            }
        return {"validate": "any", **texts}

    def _list(self, labels: tuple[str, ...]) -> str:
        if labels not in self.listed:
            column = len(self.listed)
            self.lists.write_column(0, column, labels)
            self.listed[labels] = f"={self.lists.name}!{xl_range_abs(0, column, len(labels) - 1, column)}"
        return self.listed[labels]


def _clipped(text: str) -> str:
    return text if len(text) <= 255 else text[:254] + "…"


def _purposes() -> dict[str, Words]:
    return {
        "buildings": _("One row per building. Type the classes, the observations, or both."),
        "defaults": _(
            "Optional. A row without a block serves the whole area; a row with one serves that block."
        ),
        "storeys": _("Optional. One row per storey; list all the storeys of a building, or none."),
        "walls": _(
            "Optional. One row per wall, or per group of equal walls. Benedetti-Petrini needs only the "
            "ground storey."
        ),
        "columns": _("Optional, for concrete buildings. One row per group of equal columns."),
    }


def _instructions() -> Iterator[Words]:
    yield _(
        "Only the ID is required. Delete the columns and sheets that you do not need; your own columns are "
        "copied to the results."
    )
    yield _(
        "For each parameter, type its class, or the observations from which Pirca works it out. Click a "
        "cell to see its help."
    )
    yield _("A blank means “not known” and gives a range. Type 0 or “No” for what is absent.")
    yield _("To use another unit, change it in the header: (cm) instead of (m).")
    yield _("Save the workbook, then run: pirca screen WORKBOOK.xlsx --method METHOD")
