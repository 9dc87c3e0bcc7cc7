"""A workflow's map, findings, charts and table together, and a house's page when it is clicked."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from pirca.app import starts
from pirca.app.frame import Changes, Notice, box, button, grid, hint, icon_button, report_html
from pirca.app.home import open_new
from pirca.app.latest import Latest
from pirca.app.runs import RunPanel
from pirca.app.session import said, session
from pirca.app.survey import views
from pirca.app.survey.controls import Controls
from pirca.app.survey.jobs import write_reports
from pirca.app.survey.sheets import TABLES
from pirca.app.workspace import Work
from pirca.core.messages import Words, _, ngettext

_VIEWS = {"screen": views.screen_view, "scenario": views.scenario_view, "plan": views.plan_view}
_MODELS: dict[str, Words] = {
    "": _("Three general curves"),
    "mechanical": _("Each house's own walls"),
    **{name: name for name in ("macroseismic", "yepez", "guagenti-petrini")},
}
_STEPS = 200  # of the budget's slider


class ResultsMap(ui.element, component=Path(__file__).parent.parent / "static" / "results_map.js"):
    """The reports' own map."""


class ResultTab:
    def __init__(self, work: Work, name: str, show_data: Callable[[], object]) -> None:
        self._work, self._name, self._has_map = work, name, False
        self._controls, changes = Controls(work, lambda: changes.tell()), Changes(work)
        self._house = ""
        bar, errors, self._fault = box("controls"), Notice("error blocking"), Notice()
        with bar:
            self._add_controls(errors)
            self._problems = button("", show_data).classes("q-ml-auto").props("flat color=negative")
            self._download = button(_("Reports and maps"), self._show_reports, "download", is_main=True)
            self._download.bind_visibility_from(errors, "text", value="")
        with box("panes results") as area:
            with box("stack"):
                self._map = (
                    ResultsMap()
                    .classes("report fill")
                    .on("choose", lambda event: self._open_house(event.args))
                )
                self._note = hint("")
            self._findings = report_html().classes("scroll")
            self._table = box("stack")
            with box("stack house") as self._side:
                with box("line"):
                    button(_("Analyse this house in full"), self._start_building, "architecture")
                    ui.space()
                    icon_button(_("Close"), lambda: self._side.set_visibility(False), "close")
                self._house_fault, self._page = Notice(), report_html().classes("scroll")
        self._area, self._side.visible = area, False
        latest = Latest(
            area,
            lambda: partial(_VIEWS[name], work.folder, self._controls.chosen(name)),
            self._show,
            self._fail,
        )
        self._latest_house = Latest(
            self._side,
            lambda: partial(views.house_view, work.folder, self._controls.chosen("screen"), self._house),
            self._page.set_content,
            self._house_fault.show,
        )
        changes.listeners += [
            latest.request,
            lambda: self._open_house(self._house) if self._side.visible else None,
        ]
        latest.request()

    def _add_controls(self, errors: Notice) -> None:
        controls = self._controls
        if self._name == "screen":
            controls.methods()
            return
        controls.shaking()
        if self._name == "scenario":
            controls.among("model", _("Damage model"), _MODELS)
            controls.amount("cost_m2", _("Cost per m²"), errors)
            return
        controls.among("benefit", _("What to save"), {"lives": _("Lives"), "money": _("Money")})
        typed = controls.amount("budget", _("Budget"), errors)
        with box("slider"):
            self._budget = ui.slider(min=0, max=max(controls["budget"], 1), value=controls["budget"]).props(
                "dense"
            )
            self._budget.props["aria-label"] = said(_("Move the budget"))
        self._budget.on(
            "update:model-value", lambda event: typed.set_value(f"{event.args:.0f}"), throttle=0.1
        )

    def _show(self, view: views.View) -> None:
        self._fault.text, self._area.visible, self._has_map = "", True, view.map is not None
        self._download.enable()
        self._map.props["data"], self._note.text, self._findings.content = (
            view.map,
            view.map_note,
            view.findings,
        )
        self._problems.text = said(
            ngettext("{n} error", "{n} errors", view.errors)
            if view.errors
            else ngettext("{n} warning", "{n} warnings", view.warnings)
        )
        self._problems.props.update(
            icon="warning" if view.errors + view.warnings else "check",
            color="negative" if view.errors else "primary",
        )
        with self._table.clear():
            grid(view.columns, view.rows).classes("clickable").on(
                "cellClicked", lambda event: self._open_house(event.args["data"]["id"])
            )
        if view.most_budget:
            step = float(f"{view.most_budget / _STEPS:.1g}")
            self._budget.props.update(max=step * (view.most_budget // step + 1), step=step)
            self._budget.value = self._controls["budget"]

    def _fail(self, why: Words) -> None:
        self._area.visible, self._problems.text = False, said(_("See the data"))
        self._download.disable()
        self._fault.show(why)

    def _open_house(self, house: str) -> None:
        self._house, self._side.visible, self._page.content, self._house_fault.text = house, True, "", ""
        self._map.props["chosen"] = house
        self._latest_house.request()

    async def _start_building(self) -> None:
        with self._house_fault.catching():
            fill = partial(starts.house_from_survey, self._work.folder / TABLES, self._house, session.lang)
            await open_new(
                "houses", self._house, partial(starts.with_prices, self._work.prices, fill), self._side
            )

    def _show_reports(self) -> None:
        def options() -> dict[str, Any]:
            return (
                ticks.chosen(self._name)
                | {name: ticks[name] for name in ("house_pages", "personal_data")}
                | {"has_map": self._has_map}
            )

        with ui.context.client.content, ui.dialog(value=True) as dialog, ui.card().classes("stack sheet"):
            ui.label(said(_("Reports and maps"))).classes("heading")
            changes = Changes(self._work)
            ticks = Controls(self._work, changes.tell)
            if self._name == "screen":
                ticks.tick("house_pages", _("A page for every house"))
            ticks.tick("personal_data", _("Include owners' names, phones and addresses"))
            RunPanel(
                self._work, self._name, _("Write them"), partial(write_reports, self._name), options, changes
            ).refresh()
            button(_("Close"), dialog.close)
        dialog.on("hide", dialog.delete)
