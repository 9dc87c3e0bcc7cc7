"""The report and the workbook that every assessment writes."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from pirca.core.messages import Language
from pirca.files.outputs import Writer

if TYPE_CHECKING:
    from pirca.report.document import Document
    from pirca.report.workbook import DataSheet, TablesSheet


def report_writers(
    report: Callable[[], "Document"],
    sheets: Callable[[], "Sequence[DataSheet | TablesSheet]"],
    lang: Language,
) -> dict[str, Writer]:
    # Nothing is laid out or imported until it is written: the libraries take longer than a CSV run in all.
    report = cache(report)

    def html(path: Path) -> None:
        from pirca.report.html import write_html

        write_html(report(), lang, path)

    def word(path: Path) -> None:
        from pirca.report.word import write_word

        write_word(report(), lang, path)

    def workbook(path: Path) -> None:
        from pirca.report.workbook import write_workbook

        write_workbook(sheets(), lang, path)

    return {"report.html": html, "report.docx": word, "results.xlsx": workbook}
