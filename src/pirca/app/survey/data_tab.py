"""The tables, with each problem at its cell, to be mended there."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl
from nicegui import ui

from pirca.app.flags import without_flags
from pirca.app.frame import (
    Changes,
    Notice,
    box,
    button,
    choice,
    drop_zone,
    file_link,
    grid,
    hint,
    icon_button,
    undo_buttons,
)
from pirca.app.latest import Latest
from pirca.app.session import said, session
from pirca.app.survey.controls import Controls
from pirca.app.survey.importing import add_files, lots_of
from pirca.app.survey.matching import match_columns
from pirca.app.survey.review import Review, Sheet, reviewed
from pirca.app.survey.roles import ROLES, asked_how, with_role
from pirca.app.survey.sheets import TABLES, edited, table_files
from pirca.app.workspace import Work
from pirca.core.messages import _, ngettext
from pirca.core.problems import ROW
from pirca.files.tables.grid import column_letter

_PAGE, _LISTED = 200, 500  # rows of the table; problems
_SEVERITIES = {"error": _("Error"), "warning": _("Warning"), "note": _("Note")}


class DataTab:
    def __init__(self, work: Work) -> None:
        self._work, self._changes = work, Changes(work)
        self._review: Review | None = None
        self._file, self._start, self._found = "", 0, 0
        self._grid: ui.aggrid | None = None
        self._drawn: object = None
        controls = Controls(work, lambda: latest.request())
        with box("controls"):
            controls.methods()
            self._outcome = ui.label().classes("outcome")
        self._fault, self._errors = Notice(), Notice()
        with box("panes data") as area:
            with box("stack"):
                with box("line"):
                    self._bar = box("line")
                    self._search = (
                        ui.input(said(_("Search")), on_change=lambda: self._go_to(0))
                        .props("dense outlined clearable debounce=300")
                        .classes("slim")
                    )
                    self._only_faulty = ui.checkbox(
                        said(_("Only with problems")), on_change=lambda: self._go_to(0)
                    ).props("dense")
                    undo_buttons(work, self._changes, self._errors)
                self._unused, self._table = Notice("warning"), box("stack fill")
                with box("line"):
                    icon_button(_("Previous rows"), lambda: self._go_to(self._start - _PAGE), "chevron_left")
                    self._position = hint("")
                    icon_button(_("Next rows"), lambda: self._go_to(self._start + _PAGE), "chevron_right")
                    hint(_("Double-click a cell to change it. The file that you dropped is kept as it was."))
            with box("stack"):
                self._problems = box("stack fill")
                drop_zone(
                    _("Add lots, photographs, more tables or a method file"), self._add, self._errors
                ).classes("small")
                with box("line"):
                    controls.text("crs", _("Coordinate system"), "18S")
                    controls.text("lot_id", _("Lots' id column"))
                    self._lots = box("line")
        latest = Latest(
            area,
            lambda: partial(reviewed, work.folder, controls.chosen("screen")),
            self._show,
            self._fault.show,
        )
        self._changes.listeners.append(latest.request)
        latest.request()

    @property
    def _sheet(self) -> Sheet:
        assert self._review
        return self._review.sheets[self._file]

    @property
    def _path(self) -> Path:
        return self._work.folder / TABLES / self._file

    async def _add(self, files: list[Path]) -> None:
        before = table_files(self._work.folder)
        await session.quick.run(partial(add_files, files, self._work.folder))
        self._file = next(
            (each.name for each in table_files(self._work.folder) if each not in before), self._file
        )
        ui.notify(said(_("Added: {files}", files=[file.name for file in files[:5]])))
        self._changes.look()

    def _change(self, change: Callable[[], object]) -> None:
        self._changes.make(change, self._errors)

    def _set_cells(self, cells: dict[tuple[int, int], str]) -> None:
        self._change(lambda: self._work.change({self._path: edited(self._path, cells)}))

    def _show(self, review: Review) -> None:
        self._review = review
        self._outcome.text = said(review.outcome) if review.is_usable else ""
        self._fault.show("" if review.is_usable else review.outcome)
        with self._lots.clear():
            if lots := lots_of(self._work.folder):
                icon_button(
                    _("Remove the lots"),
                    lambda: self._change(lambda: self._work.change({lots: None})),
                    "layers_clear",
                )
        self._list_problems(review.problems, review.is_usable)
        if review.sheets:
            self._open(self._file if self._file in review.sheets else next(iter(review.sheets)))

    def _list_problems(self, problems: pl.DataFrame, is_usable: bool) -> None:
        count = problems.filter(pl.col("severity") != "note").height
        rows = [
            {
                **row,
                "text": f"{said(_SEVERITIES[row['severity']])}. "
                + without_flags(row["message"], session.lang),
            }
            for row in problems.head(_LISTED)
            .select("severity", "file", "row", "column", "message")
            .to_dicts()
        ]
        title = (
            ngettext(
                "{n} problem. Click it to go to its cell.",
                "{n} problems. Click one to go to its cell.",
                count,
            )
            if count
            else _("No problems.")
            if is_usable
            else ""
        )
        column = {
            "field": "text",
            "headerName": said(title),
            "flex": 1,
            "wrapText": True,
            "autoHeight": True,
            "sortable": False,
            ":cellClass": "cell => 'problem ' + cell.data.severity",
        }
        with self._problems.clear():
            grid([column], rows).classes("problems").on(
                "cellClicked", lambda event: self._point_at(event.args["data"])
            )

    def _open(self, file: str) -> None:
        assert self._review
        self._start, self._file = self._start if file == self._file else 0, file
        stem, left = Path(file).stem, len(self._sheet.unmatched)
        unused = _(
            "This table is not used. To add its rows to another, or to replace one, say what it holds."
        )
        self._unused.show("" if stem in ROLES else unused)
        with self._bar.clear():
            choice(
                _("Table"),
                {name: ROLES.get(Path(name).stem, name) for name in self._review.sheets},
                file,
                self._open,
            ).classes("slim")
            choice(_("It holds"), {"": _("Not used"), **ROLES}, stem, self._give_role).classes("slim")
            text = _("Match columns ({count})", count=left) if left else _("Match columns")
            button(text, lambda: match_columns(self._sheet, self._set_cells), is_main=bool(left))
            file_link(self._path, "CSV")
        self._go_to(self._start)

    async def _give_role(self, role: str) -> None:
        assert self._review
        with self._table:
            how = await asked_how(role) if f"{role}.csv" in self._review.sheets else "replace"
        path, sheets = self._path, self._review.sheets
        self._change(lambda: self._work.change(with_role(path, role, how, sheets) if how else {}))
        self._file = f"{role}.csv" if how else self._file

    def _go_to(self, start: int) -> None:
        if not self._review or self._file not in self._review.sheets:
            return
        problems = self._review.problems.filter(pl.col("severity") != "note", file=self._file)
        rows = self._sheet.cells.with_row_index(ROW, 1).slice(self._sheet.layout.first_row)
        if self._only_faulty.value:
            rows = rows.filter(pl.col(ROW).is_in(problems["row"].drop_nulls().cast(pl.UInt32).implode()))
        if wanted := (self._search.value or "").strip().lower():
            rows = rows.filter(
                pl.any_horizontal(pl.exclude(ROW).str.to_lowercase().str.contains(wanted, literal=True))
            )
        self._start = min(max(start, 0), max(rows.height - 1, 0) // _PAGE * _PAGE)
        shown: dict[int, dict[str, Any]] = {
            row[ROW]: row | {"faults": {}} for row in rows.slice(self._start, _PAGE).to_dicts()
        }
        for problem in problems.filter(pl.col("row").is_in(list(shown))).reverse().to_dicts():
            shown[problem["row"]]["faults"][self._field_of(problem["column"])] = [
                problem["severity"],
                problem["detail"],
            ]
        self._position.text = said(
            _(
                "{first}–{last} of {total}",
                first=self._start + bool(shown),
                last=self._start + len(shown),
                total=rows.height,
            )
        )
        columns = list(self._columns())
        if self._grid and self._drawn == (self._file, columns):
            # The grid stays, and with it the cell that the user is at.
            self._grid.run_grid_method("setGridOption", "rowData", list(shown.values()))
            self._grid.run_grid_method("refreshCells", {"force": True})
            return
        self._drawn = self._file, columns
        with self._table.clear():
            self._grid = grid(
                columns, list(shown.values()), self._edit, **{":getRowId": f"row => String(row.data.{ROW})"}
            ).classes("cells")

    def _field_of(self, header: str | None) -> str:
        return next(
            (str(each.index) for each in self._sheet.layout.columns if header and each.header == header), ROW
        )

    def _columns(self) -> Iterator[dict[str, Any]]:
        rules = ", ".join(
            f"{name}: c => c.data.faults[c.colDef.field]?.[0] === '{name}'" for name in _SEVERITIES
        )
        marked = {
            "sortable": False,
            ":cellClassRules": f"({{{rules}}})",
            ":tooltipValueGetter": "cell => cell.data?.faults[cell.colDef.field]?.[1]",
        }
        yield marked | {"field": ROW, "headerName": said(_("Row")), "width": 60, "pinned": "left"}
        for column in self._sheet.layout.columns:
            field = column.field
            yield marked | {
                "field": str(column.index),
                "headerName": column.header or column_letter(column.index),
                "headerClass": "unmatched" if column in self._sheet.unmatched else "",
                "headerTooltip": said(
                    _("{symbol}: {meaning}", symbol=field.heading, meaning=field.expected)
                    if field
                    else _("The chosen methods do not use it.")
                ),
                "pinned": "left" if field and field.name == "id" else None,
                "width": min(max(6 * len(column.header), 80), 140),
                "editable": True,
            }

    def _edit(self, row: dict[str, Any], column: str, typed: str) -> None:
        self._set_cells({(row[ROW] - 1, int(column)): typed})

    async def _point_at(self, problem: dict[str, Any]) -> None:
        if not self._review or problem["file"] not in self._review.sheets:
            return
        self._search.value, self._only_faulty.value = "", False
        self._open(problem["file"])
        position = max((problem["row"] or 0) - 1 - self._sheet.layout.first_row, 0)
        self._go_to(position // _PAGE * _PAGE)
        assert self._grid
        field = self._field_of(problem["column"])
        with self._table:
            await ui.run_javascript(f"pointAt({self._grid.id}, {position % _PAGE}, '{field}')", timeout=10)
