"""The table of walls, columns or beams beside the plan."""

from typing import Any

from nicegui import events, ui

from pirca.app.frame import box, button, grid, hint
from pirca.app.house.document import POINTS, name_of
from pirca.app.house.editor import Editor
from pirca.app.house.keys import KEYS, text_of
from pirca.app.house.outline import entries_of
from pirca.app.session import said
from pirca.core.errors import InputError
from pirca.core.messages import _

_TABLES = {"walls": _("Walls"), "columns": _("Columns"), "beams": _("Beams")}
_WIDTHS = {"id": 65, "along": 165, "at": 220, "storeys": 60, "thickness": 75}


class MembersTab:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._drawn = editor, list[Any]()
        with box("line"):
            self._table = ui.toggle(
                {name: said(title) for name, title in _TABLES.items()}, value="walls", on_change=self._show
            )
            self._table.props("no-caps unelevated dense padding='6px 12px'")
            self._remove = button(_("Delete"), self._delete, "delete")
            hint(_("Double-click a cell to change it."))
        self._grid: ui.aggrid
        self._area = box("stack fill")
        editor.on_select = self._follow
        editor.changes.listeners.append(self._show)
        self._show()

    def _follow(self) -> None:
        if self._editor.selected and self._editor.selected[0] in _TABLES:
            self._table.value = self._editor.selected[0]
        self._show()
        if self._editor.selected and self._editor.selected[0] in _TABLES:
            self._grid.run_grid_method("ensureIndexVisible", self._editor.selected[1])

    def _show(self) -> None:
        table, data, selected = self._table.value, self._editor.data, self._editor.selected
        columns, labels = [], {}
        for name, key in KEYS[table].items():
            column = {
                "field": name,
                "headerName": said(key.label),
                "headerTooltip": said(key.help),
                "editable": True,
                "sortable": False,
                "width": _WIDTHS.get(name, 100),
            }
            if (options := key.choices(data)) is not None:
                labels[name] = {str(value): said(label) for value, label in options.items()}
                column |= {
                    "cellEditor": "agSelectCellEditor",
                    "cellEditorParams": {"values": ["", *labels[name].values()]},
                }
            columns.append(column)
        rows = []
        for index, entry in entries_of(data, table).items():
            texts = {name: text_of(entry.get(name)) for name in KEYS[table]} | {
                "id": name_of(table, int(index), entry)
            }
            row: dict[str, Any] = {name: labels.get(name, {}).get(text, text) for name, text in texts.items()}
            rows.append(row | {"index": index, "name": row["id"], "chosen": selected == (table, index)})
        self._remove.enabled = any(row["chosen"] for row in rows)
        if self._drawn == columns:
            self._grid.run_grid_method("setGridOption", "rowData", rows)
            return
        self._drawn = columns
        with self._area.clear():
            options = {
                ":getRowId": "row => `${row.data.index} ${row.data.name}`",
                ":rowClassRules": "({chosen: row => row.data.chosen})",
            }
            self._grid = grid(columns, rows, self._edit, **options).on("cellClicked", self._choose)

    def _choose(self, event: events.GenericEventArguments) -> None:
        if self._editor.selected != (member := (self._table.value, event.args["data"]["index"])):
            self._editor.select(member)
            self._show()

    def _edit(self, row: dict[str, Any], name: str, typed: str) -> None:
        table, index = self._table.value, row["index"]
        key = KEYS[table][name]

        def value() -> Any:
            if name_of(table, index, entries_of(self._editor.data, table).get(index, {})) != row["name"]:
                raise InputError(_("The file changed while you were typing. Type it again."))
            options = key.choices(self._editor.data)
            if options is None:
                return key.read(typed) if name == POINTS[table] else key.value_of(typed)
            return next((each for each, label in options.items() if said(label) == typed), None)

        self._editor.edit(lambda document: document.set((table, index), name, value()))

    def _delete(self) -> None:
        """One row may hold many columns, of which only the one clicked on the plan goes."""
        if member := self._editor.selected:
            corner, kept = self._editor.corner, []
            if member[0] == "columns" and corner is not None:
                kept = [
                    at for i, at in enumerate(self._editor.data["columns"][member[1]]["at"]) if i != corner
                ]
            self._editor.select(None)
            self._editor.edit(lambda document: document.place(*member, kept))
