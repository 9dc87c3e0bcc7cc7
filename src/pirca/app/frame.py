"""The pieces that every page is made of."""

import contextlib
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nicegui import events, ui

from pirca.app.flags import without_flags
from pirca.app.guard import MOST_UPLOADED
from pirca.app.session import said, session
from pirca.app.workers import fault_of
from pirca.app.workspace import Kind, Work, free_path, safe_name, write_record
from pirca.core.messages import Words, _
from pirca.report.colours import ACCENT

_WATCHED_EVERY = 1.0  # s
_leavers: dict[Path, Callable[[], None]] = {}  # of the tab in which each work is open


def frame(title: str = "") -> ui.header:
    """The bar at the top, to which a page may add."""

    def change_language() -> None:
        session.lang = "en" if session.lang == "es" else "es"
        write_record(session.workspace.folder / "app.json", {"lang": session.lang})
        ui.navigate.reload()

    ui.colors(primary=ACCENT)
    stopped = _(
        "Pirca has stopped. What you did until now is saved. Start it again, and this page will return."
    )
    ui.add_head_html(f"<script>document.documentElement.lang = '{session.lang}'</script>")
    ui.add_css(f'#popup::before {{ content: "{said(stopped)}" }}')
    with ui.header() as bar:
        with ui.link(target="/").classes("home"):
            ui.icon("home")
            ui.label("Pirca")
        ui.label(title).classes("title")
        other = "English" if session.lang == "es" else "Español"
        ui.button(other, on_click=change_language, color=None).props("flat no-caps").classes("language")
    return bar


def frame_of(work: Work) -> ui.header:
    """A work is open in one tab at a time, so that no tab shows or edits what another has changed."""
    bar, client = frame(work.name), ui.context.client

    def claim() -> None:
        if bar.default_slot.children and (earlier := _leavers.get(work.folder)) is not leave:
            _leavers[work.folder] = leave
            if earlier:
                earlier()

    def leave() -> None:
        if not bar.is_deleted:
            bar.clear()
            with client.content.clear(), box("line"):
                ui.label(said(_("“{name}” is now open in another tab.", name=work.name)))
                button(_("Go on here"), ui.navigate.reload, is_main=True)

    client.on_connect(claim)
    return bar


class Notice(ui.label):
    """A message in place. It is hidden while it is empty."""

    def __init__(self, kind: str = "error") -> None:
        super().__init__()
        self.classes(f"notice {kind}").props("role=alert")

    def show(self, words: Words) -> None:
        self.text = without_flags(said(words), session.lang)

    @contextlib.contextmanager
    def catching(self) -> Iterator[None]:
        self.text = ""
        try:
            yield
        except Exception as error:
            self.show(fault_of(error))


def button(
    text: Words, on_click: Callable[..., Any] | None, icon: str | None = None, *, is_main: bool = False
) -> ui.button:
    return ui.button(said(text), on_click=on_click, icon=icon).props(
        f"no-caps no-wrap {'unelevated' if is_main else 'outline'}"
    )


def icon_button(text: Words, on_click: Callable[..., Any], icon: str) -> ui.button:
    made = ui.button(on_click=on_click, icon=icon).props("flat dense")
    made.props.update({"aria-label": said(text), "title": said(text)})
    return made


def choice(
    label: Words,
    options: Mapping[Any, Words],
    value: Any,
    on_change: Callable[[Any], Any] | None = None,
    **more: Any,
) -> ui.select:
    """A value that is no longer among the options gives way to the first."""
    if more.get("multiple"):
        value = [each for each in value if each in options]
    elif value not in options and not more.get("clearable"):
        value = next(iter(options), None)
    return ui.select(
        {key: said(text) for key, text in options.items()},
        label=said(label),
        value=value,
        on_change=on_change and (lambda event: on_change(event.value)),
        **more,
    ).props("dense outlined options-dense")


def hint(text: Words) -> ui.label:
    return ui.label(said(text)).classes("hint")


def box(classes: str) -> ui.element:
    return ui.element().classes(classes)


def report_html(content: str = "") -> ui.html:
    """For what the reports' templates have escaped."""
    return ui.html(content, sanitize=False).classes("report")


def grid(
    columns: Sequence[Mapping[str, Any]],
    rows: Sequence[Mapping[str, Any]],
    on_edit: Callable[[dict[str, Any], str, str], object] | None = None,
    **options: Any,
) -> ui.aggrid:
    """`on_edit` gets the row, the column's field and what was typed."""
    usual = {"cellDataType": False, "suppressMovable": True, "wrapHeaderText": True, "autoHeaderHeight": True}
    made = ui.aggrid(
        {
            "columnDefs": [usual | dict(column) for column in columns],
            "defaultColDef": {":valueSetter": "cell => reportEdit(cell)"},
            "rowData": tuple(rows),  # NiceGUI would copy and watch every row of a list
            "stopEditingWhenCellsLoseFocus": True,
            "tooltipShowDelay": 200,
            "localeText": {"noRowsToShow": said(_("Nothing to show."))},
            **options,
        },
        theme="balham",
        auto_size_columns=False,
    ).classes("grid")
    made.options["context"] = {"id": made.id}
    return made.on("edit", lambda event: on_edit(*event.args)) if on_edit else made


def drop_zone(text: Words, take: Callable[[list[Path]], Awaitable[None]], errors: Notice) -> ui.upload:
    """`take` gets the files under safe names, in a folder that is then deleted."""

    async def receive(event: events.MultiUploadEventArguments) -> None:
        zone.classes(add="busy")
        with errors.catching(), session.workspace.draft() as folder:
            for file in event.files:
                stem, _dot, suffix = file.name.replace("\\", "/").rpartition("/")[2].rpartition(".")
                await file.save(free_path(folder, safe_name(stem or suffix), f".{safe_name(suffix)}"))
            await take(sorted(folder.iterdir()))
        zone.classes(remove="busy")
        zone.reset()

    too_large = _(
        "The app takes files of up to {limit} MB. Split it, or use the command line.",
        limit=MOST_UPLOADED // 1024**2,
    )
    zone = ui.upload(
        label=said(text),
        multiple=True,
        auto_upload=True,
        max_total_size=MOST_UPLOADED,
        on_multi_upload=receive,
        on_rejected=lambda: errors.show(too_large),
    )
    return zone.props("flat").classes("drop")


def address_of(file: Path) -> str:
    return "/files/" + quote(file.relative_to(session.workspace.folder).as_posix())


def page_of(kind: Kind, name: str) -> str:
    return f"/{kind}/{quote(name)}"


def file_link(file: Path, text: Words | None = None) -> None:
    is_page = file.suffix == ".html"
    with ui.link(target=address_of(file), new_tab=is_page).classes("file") as link:
        ui.icon("open_in_new" if is_page else "download")
        ui.label(said(text or file.name))
    # Without it, the browser would begin to leave the page.
    link.props.update({} if is_page else {"download": file.name})


class Changes:
    """Tells a page when its work's files change, whoever changed them."""

    def __init__(self, work: Work) -> None:
        self._work, self._stamp = work, work.stamp
        self.listeners: list[Callable[[], object]] = []
        self._lasting: int | None = None
        ui.timer(_WATCHED_EVERY, self.look)

    def look(self) -> None:
        if (stamp := self._work.stamp) != self._stamp:
            self._stamp = stamp
            self.tell()

    def tell(self) -> None:
        for listener in self.listeners:
            listener()

    def anew(self) -> "Changes":
        """Forgets the listeners that came after the first call: those of a tab that has been closed."""
        self._lasting = len(self.listeners) if self._lasting is None else self._lasting
        del self.listeners[self._lasting :]
        return self

    def make(self, change: Callable[[], object], errors: Notice) -> None:
        """A change that is refused is told too, so that what was typed gives way to what is saved."""
        with errors.catching():
            change()
        self._stamp = self._work.stamp
        self.tell()


def undo_buttons(work: Work, changes: Changes, errors: Notice) -> None:
    def refresh() -> None:
        undo.enabled, redo.enabled = work.can_undo, work.can_redo

    undo = icon_button(_("Undo"), lambda: changes.make(work.undo, errors), "undo")
    redo = icon_button(_("Redo"), lambda: changes.make(work.redo, errors), "redo")
    changes.listeners.append(refresh)
    refresh()


class Tabs(ui.tabs):
    """Each is built in `area` when it is chosen, so none shows what has since changed."""

    def __init__(
        self,
        work: Work,
        area: ui.element,
        tabs: Mapping[str, tuple[Words, Callable[[], object]]],
        on_leave: Callable[[], object] = lambda: None,
    ) -> None:
        def show(name: Any) -> None:
            on_leave()
            with area.clear():
                errors = Notice()
                with errors.catching():
                    work.choose(tab=name)
                    tabs[name][1]()

        first: Any = kept if (kept := str(work.choices.get("tab"))) in tabs else next(iter(tabs))
        super().__init__(value=first, on_change=lambda event: show(event.value))
        with self.props("no-caps dense align=left"):
            for name, (title, _build) in tabs.items():
                ui.tab(name, said(title))
        show(first)
