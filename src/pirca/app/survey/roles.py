"""Says which of a survey's tables a sheet holds, joining it to the one there or replacing that."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import polars as pl
from nicegui import ui

from pirca.app.frame import box, button
from pirca.app.session import said
from pirca.app.survey.review import Sheet
from pirca.app.survey.sheets import as_csv, grid_of
from pirca.app.workspace import Contents, free_path
from pirca.core.errors import InputError
from pirca.core.messages import Words, _
from pirca.core.spelling import fold
from pirca.survey.vocabulary import TABLE_NAMES

ROLES: dict[str, Words] = {name: each.label for name, each in TABLE_NAMES.items() if name != "help"}


async def asked_how(role: str) -> str | None:
    """Returns "join" or "replace", or None if the user gives up."""
    with ui.context.client.content, ui.dialog() as dialog, ui.card():
        ui.label(said(_("There is a table “{name}” already.", name=ROLES[role])))
        with box("line"):
            button(_("Add these rows to it"), lambda: dialog.submit("join"), is_main=True)
            button(_("Use these instead"), lambda: dialog.submit("replace"))
            button(_("Cancel"), dialog.close)
    how: str | None = await dialog
    return how


def with_role(file: Path, role: str, how: str, sheets: Mapping[str, Sheet]) -> Contents:
    """Without a role the table is set aside, as is one that it replaces."""
    aside = free_path(file.parent, said(_("unused")), ".csv")
    target = file.with_stem(role) if role else aside
    if how == "join":
        cells = _joined(sheets[target.name], sheets[file.name])
        return {file: None, target: as_csv(replace(grid_of(target), cells=cells, widths=()))}
    return {file: None, target: file.read_bytes()} | ({aside: target.read_bytes()} if target.exists() else {})


def _joined(first: Sheet, second: Sheet) -> pl.DataFrame:
    """Column by header, so that one in another unit stays apart, and is then reported."""
    ours, theirs = _by_header(first), _by_header(second)
    added = [
        pl.Series(name, [None] * first.cells.height, pl.String).scatter(first.layout.header_row, header)
        for name, (header, _cells) in theirs.items()
        if name not in ours
    ]
    top = pl.DataFrame([*(cells for _header, cells in ours.values()), *added])
    rows = pl.DataFrame([cells for _header, cells in theirs.values()]).slice(second.layout.first_row)
    return pl.concat([top, rows], how="diagonal")


def _by_header(sheet: Sheet) -> dict[str, tuple[str, pl.Series]]:
    headers = {each.index: each.header for each in sheet.layout.columns}
    found: dict[str, tuple[str, pl.Series]] = {}
    for index, cells in enumerate(sheet.cells):
        name = fold(header := headers.get(index, ""))
        if name and name not in found:
            found[name] = header, cells.alias(name)
        elif cells.slice(sheet.layout.first_row).replace("", None).count():
            raise InputError(_("To join two tables, every column of both needs a header of its own."))
    return found
