"""Results as a workbook formatted for reading. Every text is written as text, never as a formula."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl
import xlsxwriter

from pirca.core.messages import Language, Words, _, say
from pirca.core.spelling import lines_needed
from pirca.report.colours import ACCENT, MUTED, RULE, ink_on
from pirca.report.document import Cell, Number, Table, Tag, text_of

MAX_ROWS = 100_000
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT, "text_wrap": True, "align": "center"}


@dataclass(frozen=True)
class DataColumn:
    header: Words
    values: pl.Series
    width: float = 12
    decimals: int | None = None
    shown_as: Mapping[Any, Words | Tag] = field(default_factory=dict)


@dataclass(frozen=True)
class DataSheet:
    """One long table, with a filter on its header."""

    name: Words
    columns: Sequence[DataColumn]
    lines: int = 1  # of text in each row
    total: int | None = None  # rows, where the columns hold only the first


@dataclass(frozen=True)
class TablesSheet:
    """Tables of the report, one under another."""

    name: Words
    tables: Sequence[Table]
    widths: Sequence[float] = (44,)  # of the first columns


def write_workbook(sheets: Sequence[DataSheet | TablesSheet], lang: Language, path: Path) -> None:
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        writer = _Writer(book, lang)
        for sheet in sheets:
            if isinstance(sheet, DataSheet):
                writer.data(sheet)
            else:
                writer.tables(sheet)


class _Writer:
    def __init__(self, book: Any, lang: Language) -> None:
        self.book = book
        self.lang: Language = lang
        self.style = cache(lambda **properties: book.add_format({"valign": "vcenter", **properties}))

    def data(self, model: DataSheet) -> None:
        sheet, columns = self._new_sheet(model.name), model.columns
        height = model.total or len(columns[0].values)
        headers = [text_of(column.header, self.lang) for column in columns]
        sheet.set_row(0, 6 + 15 * min(max(map(lines_needed, headers, (c.width - 3 for c in columns))), 5))
        for i, column in enumerate(columns):
            sheet.set_column(i, i, column.width)
            sheet.write_string(0, i, headers[i], self.style(**_HEADER))
        shown = [
            {
                key: self._prepared(cell, c.width > 15, wrap=model.lines > 1)
                for key, cell in c.shown_as.items()
            }
            for c in columns
        ]
        plain = [
            self._number_style(c.decimals) if c.values.dtype.is_numeric() else self.style() for c in columns
        ]
        for row, values in enumerate(
            zip(*(column.values.head(MAX_ROWS) for column in columns), strict=True), 1
        ):
            if model.lines > 1:
                sheet.set_row(row, 15 * model.lines)
            for i, value in enumerate(values):
                content, style = shown[i].get(value) or (value, plain[i])
                if isinstance(content, str):
                    sheet.write_string(row, i, content, style)
                elif content is not None:
                    sheet.write_number(row, i, content, style)
        if height > MAX_ROWS:
            cut = _(
                "Only the first {shown} of {total} rows are here. The CSV files hold every result.",
                shown=MAX_ROWS,
                total=height,
            )
            sheet.write_string(MAX_ROWS + 2, 0, say(cut, self.lang), self.style(bold=True))
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, min(height, MAX_ROWS), len(columns) - 1)

    def tables(self, model: TablesSheet) -> None:
        sheet, row = self._new_sheet(model.name), 0
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        widths = [*model.widths, *[15] * 20]
        for i, width in enumerate(widths):
            sheet.set_column(i, i, width)
        for table in model.tables:
            sheet.write_string(row, 0, text_of(table.caption, self.lang), self.style(bold=True, font_size=12))
            for i, cells in enumerate([[column.header for column in table.columns], *table.rows]):
                row += 1
                prepared = [
                    self._prepared(c, column.is_text, wrap=True)
                    for c, column in zip(cells, table.columns, strict=True)
                ]
                sheet.set_row(
                    row,
                    15
                    * max(
                        lines_needed(str(content), w)
                        for (content, _style), w in zip(prepared, widths, strict=False)
                    ),
                )
                for position, (content, style) in enumerate(prepared):
                    write = sheet.write_string if isinstance(content, str) else sheet.write_number
                    write(row, position, content, style if i else self.style(**_HEADER))
            if table.note:
                row += 1
                sheet.write_string(
                    row, 0, text_of(table.note, self.lang), self.style(font_color=MUTED, font_size=9)
                )
            row += 3

    def _new_sheet(self, name: Words) -> Any:
        title = re.sub(r"[\[\]:*?/\\']", " ", say(name, self.lang))[:31]
        if title.lower() in (sheet.name.lower() for sheet in self.book.worksheets()):
            title = f"{title[:27]} {len(self.book.worksheets())}"
        sheet = self.book.add_worksheet(title)
        sheet.set_landscape()
        sheet.set_paper(9)
        return sheet

    def _number_style(self, decimals: int | None, **more: object) -> Any:
        code = "General" if decimals is None else f"{0:.{decimals}f}"
        return self.style(num_format=code, align="center", **more)

    def _prepared(self, cell: Cell, is_text: bool, *, wrap: bool = False) -> tuple[str | float, Any]:
        more: dict[str, object] = {"text_wrap": True, "bottom": 1, "bottom_color": RULE} if wrap else {}
        if isinstance(cell, Number):
            return cell.value, self._number_style(cell.decimals, **more)
        if isinstance(cell, Tag):
            more |= {"bg_color": cell.colour, "font_color": ink_on(cell.colour)}
        return text_of(cell, self.lang), self.style(align="left" if is_text else "center", **more)
