"""The house being edited: its file, what is selected, and the plan."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import events, ui

from pirca.app.frame import Changes, Notice, box, button, choice, hint, report_html, undo_buttons
from pirca.app.house.document import FILE, Document
from pirca.app.house.jobs import mistakes_in
from pirca.app.house.keys import ROLES
from pirca.app.house.outline import entries_of, members_in
from pirca.app.latest import Latest
from pirca.app.session import said, session
from pirca.app.workspace import Work
from pirca.core.data_files import parse_toml
from pirca.core.errors import InputError
from pirca.core.messages import Words, _
from pirca.files.building_marks import unmeasured, without_marks
from pirca.files.reading import read_text

_TOOLS: dict[str, tuple[Words, Words]] = {
    "select": (
        _("Select"),
        _("Drag a member or its points. Double-click adds a point, and Delete removes. Scroll to zoom."),
    ),
    "walls": (_("Wall"), _("Click where the wall starts, and then where it ends.")),
    "columns": (
        _("Column"),
        _("Click where the column stands. A confined wall has its own tie columns already."),
    ),
    "beams": (_("Beam"), _("Click where the beam starts, and then where it ends.")),
}
_SNAPS: dict[float, Words] = {step / 100: f"{step} cm" for step in (1, 5, 10, 25, 50)}


class Plan(ui.element, component=Path(__file__).parent.parent / "static" / "plan.js"):
    pass


class Editor:
    def __init__(self, work: Work) -> None:
        self.work, self.changes, self.file = work, Changes(work), work.folder / FILE
        self.data: dict[str, Any] = {}
        self.selected: tuple[str, int] | None = None
        self.corner: int | None = None  # of the selected member, if one was clicked
        self.on_select: Callable[[], object] = lambda: None
        self._storey, self._faulty, self._results = 1, set[str](), list[dict[str, Any]]()
        bar, self.errors = box("line"), Notice()
        with bar:
            self._storeys = box("line")
            with box("line") as self._editing:
                self._tool = ui.toggle(
                    {name: said(each[0]) for name, each in _TOOLS.items()},
                    value="select",
                    on_change=self._draw,
                ).props("no-caps unelevated dense padding='6px 9px'")
                self._role = (
                    choice(_("Kind"), ROLES, "confined")
                    .classes("slim")
                    .bind_visibility_from(self._tool, "value", value="walls")
                )
                undo_buttons(work, self.changes, self.errors)
        self._plan, self._charts = Plan().classes("plan fill"), report_html().classes("fill scroll")
        for name, handler in {"add": self._add, "place": self._place, "select": self._select}.items():
            self._plan.on(name, handler)
        for name, step in {"undo": work.undo, "redo": work.redo}.items():
            self._plan.on(name, partial(self.changes.make, step, self.errors), args=[])
        with box("line foot") as self._foot:
            self._hint = hint("")
            self._everywhere = ui.checkbox(said(_("In every storey")), value=True).props("dense")
            self._everywhere.bind_visibility_from(self._tool, "value", lambda tool: tool != "select")
            self._snap = choice(_("Grid"), _SNAPS, 0.05, lambda _step: self._draw()).classes("tiny")
        self._unmeasured = box("mistakes scroll")
        self._mistakes = box("stack scroll mistakes")
        self._validation = Latest(
            self._mistakes,
            lambda: partial(mistakes_in, work.folder, session.lang),
            self._show_mistakes,
            self.errors.show,
        )
        self.changes.listeners.append(self._read)
        self._read()

    def edit(self, change: Callable[[Document], object]) -> None:
        def make() -> None:
            text = read_text(self.file)[0]
            parse_toml(FILE, text)
            change(document := Document(text, session.lang))
            self.work.change({self.file: document.content})

        self.changes.make(make, self.errors)

    def select(self, member: tuple[str, int] | None, corner: int | None = None) -> None:
        self.selected, self.corner = member, corner
        self._draw()

    def show_results(self, results: Sequence[dict[str, Any]] | str) -> None:
        """In place of the members: a plan for each storey, or charts in HTML. Or nothing, to edit."""
        self._results, self._charts.content = (
            ([], results) if isinstance(results, str) else (list(results), "")
        )
        self._draw()

    def _read(self) -> None:
        try:
            self._show_unmeasured(text := read_text(self.file)[0])
            self.data = parse_toml(FILE, text)
        except InputError:
            self.data = {}  # the list of mistakes says why
        count = max(len(entries_of(self.data, "storeys")), 1)
        self._storey = min(self._storey, count)
        with self._storeys.clear():
            choice(_("Storey"), {i: str(i) for i in range(1, count + 1)}, self._storey, self._go_to).classes(
                "tiny"
            )
        self._draw()
        self._validation.request()

    def _show_unmeasured(self, text: str) -> None:
        """A file made from a survey or a plan says in its comments what is invented."""

        def accept() -> None:
            self.changes.make(
                lambda: self.work.change({self.file: without_marks(read_text(self.file)[0]).encode()}),
                self.errors,
            )

        with self._unmeasured.clear():
            if notes := unmeasured(text):
                title = said(_("Parts of this house are invented. Measure them before trusting a result."))
                with ui.expansion(title, icon="warning").props("dense").classes("unmeasured"):
                    for note in notes:
                        ui.label(note)
                    button(_("I have corrected all of this"), accept)

    def _go_to(self, storey: int) -> None:
        self._storey = storey
        self._draw()

    def _draw(self) -> None:
        results = self._results[self._storey - 1 : self._storey]
        self._charts.visible = has_charts = bool(self._charts.content)
        self._plan.visible = self._storeys.visible = not has_charts
        self._editing.visible = self._foot.visible = not (results or has_charts)
        self._hint.text = said(_TOOLS[self._tool.value][1])
        self._plan.props.update(
            members=list(members_in(self.data, self._storey, self._faulty)),
            results=results[0] if results else None,
            selected=self.selected,
            tool=self._tool.value,
            step=self._snap.value,
            home=said(_("Show everything")),
        )

    def _show_mistakes(self, problems: Sequence[dict[str, Any]]) -> None:
        self._faulty = {
            ".".join((each["column"] or "").split(".")[:2])
            for each in problems
            if each["severity"] == "error"
        }
        with self._mistakes.clear():
            for problem in problems:
                Notice(problem["severity"]).show(problem["message"].removeprefix(f"{FILE}, "))
        self._draw()

    def _add(self, event: events.GenericEventArguments) -> None:
        def add(document: Document) -> None:
            storeys = range(1, len(self.data["storeys"]) + 1) if self._everywhere.value else [self._storey]
            self.selected = (
                self._tool.value,
                document.add(self._tool.value, event.args["points"], storeys, self._role.value),
            )

        self.corner = None
        self.edit(add)
        self.on_select()

    def _place(self, event: events.GenericEventArguments) -> None:
        self.selected = self.selected if event.args["points"] else None
        self.corner = event.args.get("corner")
        self.edit(
            lambda document: document.place(event.args["table"], event.args["index"], event.args["points"])
        )

    def _select(self, event: events.GenericEventArguments) -> None:
        self.select(
            (event.args["table"], event.args["index"]) if event.args["table"] else None, event.args["corner"]
        )
        self.on_select()
