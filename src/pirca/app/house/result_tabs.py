"""Check, pushover and retrofit: a run, its report, and its results on the plan."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from pirca.app import starts
from pirca.app.frame import Notice, address_of, box, button, choice, hint
from pirca.app.home import open_new
from pirca.app.house import jobs
from pirca.app.house.editor import Editor
from pirca.app.runs import Record, RunPanel
from pirca.app.session import said
from pirca.building.works.schema import Retrofit
from pirca.core.messages import Words, _
from pirca.report.retrofit.words import TECHNIQUES, objective_words

_OBJECTIVES: dict[str, Words] = {
    "": _("the file's, or else the code's checks"),
    **{
        goal: objective_words(Retrofit.model_validate({"objective": goal}))
        for goal in ("life_safety", "pushover", "code-and-detailing")
    },
}
_SIDES = {"before": _("Before"), "works": _("Works"), "after": _("After"), "curves": _("Curves")}


def check_tab(editor: Editor) -> None:
    about = _(
        "Analyses the house and checks every member. The plan then shows each one's demand over capacity."
    )
    _run(
        editor,
        "check",
        _("Check the house"),
        about,
        jobs.checked,
        dict,
        lambda record: editor.show_results(record["plans"] if record else ()),
    )


def pushover_tab(editor: Editor) -> None:
    about = _("Pushes the house each way until it fails, and says how it would fare in each earthquake.")
    _run(
        editor,
        "pushover",
        _("Push the house"),
        about,
        jobs.pushed,
        dict,
        lambda record: editor.show_results(record["curves"] if record else ()),
    )


def retrofit_tab(editor: Editor) -> None:
    def options() -> dict[str, Any]:
        return {"objective": objective.value or None, "techniques": techniques.value}

    def remember(_value: object) -> None:
        editor.work.choose(objective=objective.value, techniques=techniques.value)
        editor.changes.tell()

    def show(record: Record | None) -> None:
        def draw() -> None:
            assert record
            editor.show_results(
                record["before"] if side.value == "before" else record["designs"][design.value][side.value]
            )

        async def open_design() -> None:
            with errors.catching():
                file = editor.work.results / "retrofit" / f"{design.value}.toml"
                fill = partial(starts.with_prices, editor.work.prices, partial(starts.house_from, file))
                await open_new("houses", f"{editor.work.name}-{design.value}", fill, designs)

        editor.show_results(())
        with designs.clear():
            if record and record["designs"]:
                design = choice(
                    _("Option"),
                    {name: each["title"] for name, each in record["designs"].items()},
                    None,
                    lambda _name: draw(),
                )
                side = ui.toggle(
                    {name: said(title) for name, title in _SIDES.items()}, value="works", on_change=draw
                )
                side.props("no-caps unelevated dense padding='6px 9px'")
                button(_("Edit a copy"), open_design)
                draw()

    kept = editor.work.choices
    with box("line"):
        objective = choice(_("Objective"), _OBJECTIVES, kept.get("objective"), remember).classes("half")
        titles = {name: each.title for name, each in TECHNIQUES.items()}
        techniques = choice(
            _("Techniques (all, if blank)"), titles, kept.get("techniques", []), remember, multiple=True
        ).classes("half")
    designs, errors = box("line"), Notice()
    about = _(
        "Searches for the cheapest retrofits, and analyses each again. It takes a minute or more, and goes "
        "on if you leave this page."
    )
    _run(editor, "retrofit", _("Find the retrofit"), about, jobs.retrofitted, options, show)


def _run(
    editor: Editor,
    name: str,
    text: Words,
    about: Words,
    job: Callable[[Path, Path, Mapping[str, Any]], Record],
    options: Callable[[], Mapping[str, Any]],
    on_result: Callable[[Record | None], None],
) -> None:
    def show(record: Record | None) -> None:
        on_result(record)
        with report.clear():
            if record:
                page = ui.element("iframe").classes("fill")
                page.props.update(src=address_of(panel.out / "report.html") + "#s1", title=said(_("Report")))
            else:
                hint(about)

    panel = RunPanel(editor.work, name, text, job, options, editor.changes, show)
    report = box("stack fill")
    panel.refresh()
