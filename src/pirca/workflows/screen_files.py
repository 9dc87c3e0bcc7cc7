"""The files that `pirca screen` writes."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import Language, _
from pirca.core.problems import problem_table
from pirca.core.spelling import suggestion
from pirca.core.units import UnitSystem
from pirca.files.csv_output import write_csv
from pirca.files.outputs import Writer
from pirca.screening.screening import Screening
from pirca.workflows.maps import Exported, map_writers
from pirca.workflows.options import listed
from pirca.workflows.report_files import report_writers

if TYPE_CHECKING:
    from pirca.report.document import Document
    from pirca.report.workbook import DataSheet, TablesSheet

MAX_HOUSE_PAGES = 2000
# Written only where there is something to put in them.
OCCASIONAL = ("problems.csv", "houses.csv", "by_storey.csv", "checklist.csv", "trees.csv", "evar.docx")


def pages(screening: Screening, wanted: bool | str | Iterable[str]) -> list[str]:
    if wanted is False:
        return []
    assessed = pl.concat(result.table["id"] for result in screening.results).unique(maintain_order=True)
    ids = assessed.to_list() if wanted is True else listed(wanted)
    if len(ids) > MAX_HOUSE_PAGES:
        raise InputError(
            _(
                "A report holds pages for up to {limit} buildings. Name the ones that you need.",
                limit=MAX_HOUSE_PAGES,
            )
        )
    block_of = dict(screening.house_table.select("id", "row_block").rows())
    ids = [name if name in assessed else block_of.get(name, name) for name in ids]
    for name in ids:
        if name not in assessed:
            hint = suggestion(name, assessed.head(5000))
            raise InputError(
                _("No building “{name}” was assessed, so it cannot have a page.{hint}", name=name, hint=hint)
            )
    return ids


def writers(
    screening: Screening,
    errors: pl.DataFrame,
    lang: Language,
    units: UnitSystem,
    title: str,
    pages_for: Sequence[str],
) -> dict[str, Writer]:
    problems = cache(lambda: problem_table(screening.problems, lang))

    def report() -> "Document":
        from pirca.report.screening.report import screening_report

        return screening_report(screening, problems(), title, pages_for, units)

    def sheets() -> "Sequence[DataSheet | TablesSheet]":
        from pirca.report.screening.sheets import screening_sheets

        return screening_sheets(screening, problems(), units)

    def exported() -> Iterator[Exported]:
        from pirca.report.screening.labels import band_tags

        for result in screening.results:
            colours = {key: tag.colour for key, tag in band_tags(result.method).items() if key}
            yield result.method.name, screening.described(result), "band", colours

    def draft(path: Path) -> None:
        from pirca.report.screening.cenepred import CenepredPresenter
        from pirca.report.screening.evar import evar
        from pirca.report.word import write_word

        presenter = CenepredPresenter(screening, screening.summaries[with_risk[0]], units)
        write_word(evar(presenter, problems(), title, pages_for), lang, path)

    found = report_writers(report, sheets, lang) | map_writers(screening.places, exported, title)
    with_risk = [
        i
        for i, result in enumerate(screening.results)
        if result.method.spec.kind == "cenepred" and "risk" in result.table.columns
    ]
    if with_risk:
        found["report.docx" if len(screening.results) == 1 else "evar.docx"] = draft
    found["results.csv"] = lambda path: write_csv(screening.table, path)
    tables = {"houses": screening.house_table, **screening.details, "problems": errors}
    return found | {
        f"{name}.csv": partial(write_csv, table) for name, table in tables.items() if table.height
    }
