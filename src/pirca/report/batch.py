"""The summary of a folder of buildings."""

from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any
from urllib.parse import quote

import polars as pl

from pirca.core.messages import Words, _
from pirca.report.checks.values import VERDICTS
from pirca.report.common import byline, filled
from pirca.report.document import Block, Bullets, Cell, Column, Document, Heading, Link, Number, Table
from pirca.report.retrofit.words import OPTIONS
from pirca.report.workbook import DataColumn, DataSheet

_SHOWN_ERRORS = 10
_STATUSES = {"done": _("Done"), "error": _("Rejected"), "pending": _("Not run yet")}
# Header, decimals, and how keys are shown.
_COLUMNS: Mapping[str, tuple[Words, int | None, Mapping[Any, Any]]] = {
    "file": (_("File"), None, {}),
    "status": (_("Outcome"), None, _STATUSES),
    "verdict": (_("Verdict"), None, VERDICTS),
    "detailing_verdict": (_("Detailing"), None, VERDICTS),
    "failed_checks": (_("Failed"), 0, {}),
    "worst_ratio": (_("Worst ratio"), 2, {}),
    "design": (_("Design"), None, OPTIONS),
    "cost": (_("Cost"), 0, {}),
    "currency": (_("Currency"), None, {}),
    "life_safety_pga_g": (_("Safe for life up to (g)"), 2, {}),
    "life_safety_pga_after_g": (_("After"), 2, {}),
    "warnings": (_("Warnings"), 0, {}),
}


def batch_lines(rows: pl.DataFrame, skipped: int) -> Iterator[Words]:
    counts = {name: rows.filter(status=name).height for name in _STATUSES}
    yield _(
        "Files: {count}. Done: {done}, of which {skipped} unchanged since the last run. Rejected: {error}. "
        "Not run yet: {pending}.",
        count=rows.height,
        skipped=skipped,
        **counts,
    )
    if "verdict" in rows.columns:
        yield _(
            "Pass: {pass}. Fail: {fail}. Without a verdict: {not_checked}.",
            **{name: rows.filter(verdict=name).height for name in VERDICTS},
        )
    yield from (
        f"{name}: {message}" if name not in message else message
        for name, message in rows.filter(status="error").select("file", "message").head(_SHOWN_ERRORS).rows()
    )


def batch_report(rows: pl.DataFrame, skipped: int, command: str, folder: str) -> Document:
    def cell(name: str, value: Any) -> Cell:
        _header, decimals, shown = _COLUMNS[name]
        found: Cell = (
            shown.get(value, value) if decimals is None or value is None else Number(value, decimals)
        )
        return found

    names = [name for name in _COLUMNS if name in rows.columns]
    columns = [Column(_COLUMNS[name][0], 1 + (name == "file"), name == "file") for name in names]
    blocks: list[Block] = [
        Bullets(list(batch_lines(rows, skipped))),
        Table(_("Summary"), columns, [[cell(name, row[name]) for name in names] for row in rows.to_dicts()]),
        Heading(_("Each building's results"), numbered=False),
        *(
            Link(name, f"{quote(PurePath(name).stem)}/report.html")
            for name in rows.filter(status="done")["file"]
        ),
    ]
    return Document(folder, f"pirca {command}", byline(), filled(blocks))


def batch_sheets(rows: pl.DataFrame) -> list[DataSheet]:
    columns = [
        DataColumn(header, rows[name], 18, decimals, shown)
        for name, (header, decimals, shown) in _COLUMNS.items()
        if name in rows.columns
    ]
    return [DataSheet(_("Summary"), [*columns, DataColumn(_("What was found"), rows["message"], 100)])]
