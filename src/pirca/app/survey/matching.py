"""Says what a column holds, by giving it the header that Pirca knows."""

from collections.abc import Callable, Mapping, Sequence

from nicegui import ui

from pirca.app.frame import box, button, choice, hint
from pirca.app.session import said
from pirca.app.survey.review import Sheet
from pirca.core.fields import Field
from pirca.core.messages import Words, _
from pirca.core.units import UNITS
from pirca.files.tables.grid import column_letter
from pirca.files.tables.headers import Column

_SAMPLES = 4


def match_columns(sheet: Sheet, set_cells: Callable[[dict[tuple[int, int], str]], None]) -> None:
    def apply() -> None:
        cells = {
            (sheet.layout.header_row, column.index): select.value
            or said(_("Not used: {name}", name=column.header))
            for column, select in chosen
            if select.value != _header_of(column)
        }
        dialog.close()
        set_cells(cells)

    def add(columns: Sequence[Column]) -> None:
        for column in columns:
            samples = (
                sheet.cells.to_series(column.index)
                .slice(sheet.layout.first_row, 500)
                .drop_nulls()
                .unique(maintain_order=True)
            )
            with box("match"):
                with box(""):
                    ui.label(column.header or column_letter(column.index))
                    hint(", ".join(samples.head(_SAMPLES))[:80])
                chosen.append(
                    (
                        column,
                        choice(_("It holds"), headers, _header_of(column), with_input=True, clearable=True),
                    )
                )

    def show_all() -> None:
        more.visible = False
        with rows:
            add([each for each in sheet.layout.columns if each.header and each not in sheet.unmatched])

    chosen: list[tuple[Column, ui.select]] = []
    headers: Mapping[str, Words] = {name: name for field in sheet.fields for name in _headers(field)}
    with ui.context.client.content, ui.dialog(value=True) as dialog, ui.card().classes("stack sheet"):
        ui.label(said(_("Match columns"))).classes("heading")
        hint(
            _(
                "Type to find what each column holds, in its own unit. One that you leave blank is only "
                "copied to the results."
            )
        )
        with box("stack scroll") as rows:
            add(sheet.unmatched)
        with box("line"):
            button(_("Apply"), apply, is_main=True)
            button(_("Cancel"), dialog.close)
            more = button(_("Show those that were recognised"), show_all)


def _headers(field: Field) -> list[str]:
    """In its own unit first."""
    units = [
        unit
        for unit in UNITS.values()
        if field.unit and unit.dimension == field.unit.dimension and unit != field.unit
    ]
    return [said(field.heading), *(f"{said(field.label)} ({unit.symbol})" for unit in units)]


def _header_of(column: Column) -> str | None:
    if not column.field:
        return None
    return (
        f"{said(column.field.label)} ({column.unit.symbol})"
        if column.unit and column.field.unit
        else said(column.field.heading)
    )
