"""The first page: start or reopen a survey or a house, and get the field form."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from nicegui import ui

from pirca.app import starts
from pirca.app.frame import Notice, box, button, choice, drop_zone, file_link, frame, hint, page_of
from pirca.app.session import said, session
from pirca.app.survey.methods import built_in_titles
from pirca.app.workspace import Kind
from pirca.core.messages import Words, _
from pirca.workflows.options import DEFAULT_METHOD

_EXAMPLES = {
    "surveys": (_("invented-neighbourhood"), starts.example_survey),
    "houses": (_("invented-house"), starts.example_house),
}
_SHAPES = {"house": _("Masonry house"), "frame": _("Concrete frame"), "row": _("Row block")}


def home_page() -> None:
    frame(said(_("Seismic vulnerability of houses, from field survey to report.")))
    with box("start"):
        for number, (title, card) in enumerate(
            [
                (_("Before the fieldwork"), _forms),
                (_("A survey of many houses"), _surveys),
                (_("One house in full"), _houses),
            ],
            1,
        ):
            with box("card stack") as area:
                ui.label(f"{number}. {said(title)}").classes("heading")
                card(area)
    hint(
        _(
            "Everything is saved as you go, in {path}. Nothing leaves this computer.",
            path=session.workspace.folder,
        )
    )


async def open_new(kind: Kind, name: str, fill: Callable[[Path], object], area: ui.element) -> None:
    """`fill` writes the new work's files into a folder."""
    area.classes(add="busy")
    try:
        with session.workspace.draft() as folder:
            await session.quick.run(partial(fill, folder))
            ui.navigate.to(page_of(kind, session.workspace.keep(folder, kind, name)))
    finally:
        area.classes(remove="busy")


async def _example(kind: Kind, area: ui.element, errors: Notice) -> None:
    name, fill = said(_EXAMPLES[kind][0]), _EXAMPLES[kind][1]
    with errors.catching():
        if name in session.workspace.names(kind):
            ui.navigate.to(page_of(kind, name))
        else:
            await open_new(kind, name, fill, area)


def _forms(area: ui.element) -> None:
    async def write() -> None:
        area.classes(add="busy")
        with errors.catching():
            job = partial(starts.blank_forms, session.workspace.folder / "forms", methods.value, session.lang)
            written = await session.quick.run(job)
            with files.clear():
                for file, title in written:
                    file_link(file, title)
        area.classes(remove="busy")

    ui.label(
        said(_("A form for KoboToolbox or ODK Collect, the same on paper, and a workbook to type into."))
    )
    methods = choice(
        _("Methods"), built_in_titles(), [DEFAULT_METHOD], lambda _value: files.clear(), multiple=True
    )
    button(_("Make the forms"), write, "assignment")
    errors, files = Notice(), box("stack")


def _surveys(area: ui.element) -> None:
    async def take(files: list[Path]) -> None:
        await open_new("surveys", files[0].stem, partial(starts.survey_from, files), area)

    ui.label(said(_("Vulnerability, earthquake damage, maps, and where a budget does most good.")))
    errors = Notice()
    drop_zone(
        _("Drop an Excel or CSV file, or an export of Kobo or ODK, or click to choose it"), take, errors
    )
    button(_("Open the example"), partial(_example, "surveys", area, errors), "map", is_main=True)
    _saved("surveys")


def _houses(area: ui.element) -> None:
    async def take(files: list[Path]) -> None:
        file = files[0]
        if files[1:]:
            errors.show(_("Drop one file at a time."))
        elif file.suffix.lower() in (".dxf", ".dwg"):
            await _from_plan(file)
        else:
            await open_new("houses", file.stem, partial(starts.house_from, file), area)

    async def start(shape: str) -> None:
        with errors.catching():
            await open_new(
                "houses", said(_SHAPES[shape]), partial(starts.house_like, shape, session.lang), area
            )

    ui.label(said(_("Code checks, pushover, and a retrofit with its cost and drawings.")))
    errors = Notice()
    drop_zone(_("Drop a plan in DXF or a building file (.toml), or click to choose it"), take, errors)
    button(_("Open the example"), partial(_example, "houses", area, errors), "foundation", is_main=True)
    hint(_("Or start from an invented one, and edit it:"))
    with box("line"):
        for shape, title in _SHAPES.items():
            button(title, partial(start, shape))
    _saved("houses")


async def _from_plan(file: Path) -> None:
    from pirca.files.dxf_plans import LAYER_KINDS, plan_layers

    async def read() -> None:
        with errors.catching():
            layers = {name: each.value for name, each in kinds.items()}
            fill = partial(
                starts.house_from_plan, file, session.lang, layers, unit.value or None, storeys.value
            )
            await open_new("houses", file.stem, fill, card)
            dialog.submit(None)

    guessed = await session.quick.run(partial(plan_layers, file))
    with ui.dialog() as dialog, ui.card().classes("stack sheet") as card:
        ui.label(said(_("What does each layer hold?"))).classes("heading")
        with box("stack scroll"):
            kinds = {
                name: choice(name, LAYER_KINDS, kind)
                for name, kind in sorted(guessed.items(), key=lambda each: each[1] == "ignore")
            }
        with box("line"):
            units: dict[str, Words] = {"": _("Find it out"), "m": "m", "cm": "cm", "mm": "mm"}
            unit = choice(_("Unit"), units, "")
            storeys = choice(_("Storeys"), {count: str(count) for count in range(1, 9)}, 1)
        errors = Notice()
        with box("line"):
            button(_("Read the plan"), read, is_main=True)
            button(_("Cancel"), dialog.close)
    await dialog


def _saved(kind: Kind) -> None:
    if names := session.workspace.names(kind):
        hint(_("Go on with:"))
    with box("stack scroll saved"):
        for name in names:
            ui.link(name, page_of(kind, name))
