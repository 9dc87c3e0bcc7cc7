"""The bill of quantities as a workbook whose formulas follow any change of a measure or a price."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import xlsxwriter

from pirca.assessment.works.checks import work_name
from pirca.core.messages import Joined, Language, Words, _
from pirca.report.colours import ACCENT, HIGHLIGHT, PANEL
from pirca.report.document import text_of
from pirca.report.retrofit.words import TECHNIQUES
from pirca.retrofitting.items import ITEMS, Prices
from pirca.retrofitting.proving import Proved

SOURCES = {"published": _("published"), "illustrative": _("illustrative"), "quoted": _("quoted")}


def quantities_of(option: Proved) -> dict[str, float]:
    """By item, in the order of the chapters."""
    found: dict[str, float] = defaultdict(float)
    for measure in (measure for measures in option.measures.values() for measure in measures):
        found[measure.item] += measure.quantity
    return {item: found[item] for item in ITEMS if item in found}


def write_budget(option: Proved, prices: Prices, owners: int, lang: Language, path: Path) -> None:
    with path.open("wb") as file, xlsxwriter.Workbook(file) as book:
        writer = _Writer(book, lang)
        budget, measured = (
            writer.sheet(_("Budget"), (20, 48, 7, 12, 14, 16, 14)),
            writer.sheet(_("Quantities"), (34, 20, 42, 36, 9, 9, 9, 9, 12, 7)),
        )
        writer.quantities(measured, option)
        writer.budget(budget, option, prices, owners, measured.name)


class _Writer:
    def __init__(self, book: Any, lang: Language) -> None:
        self._book = book
        self._lang: Language = lang
        self._number, self._bold = (
            book.add_format({"num_format": "#,##0.00"}),
            book.add_format({"num_format": "#,##0.00", "bold": True}),
        )
        self._editable = book.add_format({"num_format": "#,##0.00##", "bg_color": HIGHLIGHT})
        self._header, self._chapter = (
            book.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT}),
            book.add_format({"bold": True, "bg_color": PANEL}),
        )

    def sheet(self, name: Words, widths: tuple[float, ...]) -> Any:
        sheet = self._book.add_worksheet(text_of(name, self._lang))
        for i, width in enumerate(widths):
            sheet.set_column(i, i, width)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _texts(self, sheet: Any, row: int, texts: list[Words], style: Any = None, first: int = 0) -> None:
        for i, text in enumerate(texts, first):
            sheet.write_string(row, i, text_of(text, self._lang), style)

    def quantities(self, sheet: Any, option: Proved) -> None:
        self._texts(
            sheet,
            0,
            [
                _("Intervention"),
                _("Item code"),
                _("Work item"),
                _("Where"),
                "a",
                "b",
                "c",
                "d",
                "a·b·c·d",
                _("Unit"),
            ],
            self._header,
        )
        rows = [
            (number, work, measure)
            for number, (work, measures) in enumerate(option.measures.items(), 1)
            for measure in measures
        ]
        for row, (number, work, measure) in enumerate(rows, 1):
            name, item = (
                Joined((f"{number}.", TECHNIQUES[work.entry.kind].title, work_name(work)), " "),
                ITEMS[measure.item],
            )
            self._texts(sheet, row, [name, measure.item, item.title, measure.what])
            sheet.write_row(row, 4, list(map(float, measure.factors)), self._editable)
            sheet.write_formula(row, 8, f"=PRODUCT(E{row + 1}:H{row + 1})", self._number, measure.quantity)
            self._texts(sheet, row, [item.unit], first=9)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), 9)

    def budget(self, sheet: Any, option: Proved, prices: Prices, owners: int, measured: str) -> None:
        file, row, chapter = prices.file, 2, None
        self._texts(
            sheet,
            0,
            [
                _(
                    "{name}. Prices in {currency}, of {date}.",
                    name=option.building.name,
                    currency=file.currency,
                    date=file.date,
                )
            ],
            self._bold,
        )
        self._texts(
            sheet,
            2,
            [
                _("Item code"),
                _("Work item"),
                _("Unit"),
                _("Quantity"),
                _("Unit price"),
                _("Amount"),
                _("Price"),
            ],
            self._header,
        )
        for name, quantity in quantities_of(option).items():
            if (item := ITEMS[name]).chapter is not chapter:
                self._texts(sheet, row := row + 1, ["", chapter := item.chapter, *[""] * 5], self._chapter)
            self._texts(sheet, row := row + 1, [name, item.title, item.unit])
            sheet.write_formula(
                row, 3, f"=SUMIF('{measured}'!B:B,A{row + 1},'{measured}'!I:I)", self._number, quantity
            )
            sheet.write_number(row, 4, prices.of(name), self._editable)
            sheet.write_formula(row, 5, f"=D{row + 1}*E{row + 1}", self._number, quantity * prices.of(name))
            self._texts(sheet, row, [SOURCES[file.prices[name].source]], first=6)
        direct, at = option.cost / prices.markup, row + 3  # the direct cost's row, as the sheet numbers it
        overheads, total = direct * file.overheads_pct / 100, f"F{at + 3}"
        lines: list[tuple[Words, float | None, str, float]] = [
            (_("Direct cost"), None, f"SUM(F4:F{row + 1})", direct),
            (_("Overheads and profit (%)"), file.overheads_pct, f"F{at}*E{at + 1}/100", overheads),
            (
                _("Tax (%)"),
                file.tax_pct,
                f"(F{at}+F{at + 1})*E{at + 2}/100",
                option.cost - direct - overheads,
            ),
            (_("Total"), None, f"SUM(F{at}:F{at + 2})", option.cost),
            (_("For each m² of floor"), option.area, f"{total}/E{at + 4}", option.cost / option.area),
            (_("For each owner"), owners, f"{total}/E{at + 5}", option.cost / owners),
        ]
        if rebuild := file.rebuild_per_m2:
            lines.append(
                (
                    _("Per cent of rebuilding, at this direct cost a m²"),
                    rebuild,
                    f"100*F{at}/(E{at + 4}*E{at + 6})",
                    100 * direct / (option.area * rebuild),
                )
            )
        for row, (label, given, formula, value) in enumerate(lines, at - 1):
            self._texts(sheet, row, [label], self._bold, 1)
            if given is not None:
                sheet.write_number(row, 4, given, self._editable)
            sheet.write_formula(row, 5, f"={formula}", self._bold, value)
