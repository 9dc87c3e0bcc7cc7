"""The choices made for a survey, and the controls that set them."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from nicegui import ui

from pirca.app.frame import Notice, box, choice
from pirca.app.prices import amount_of
from pirca.app.session import said, session
from pirca.app.survey.methods import titles_for
from pirca.app.survey.trees import tree_in_use
from pirca.app.workspace import Work
from pirca.codes.sites import CODES
from pirca.core.messages import Words, _
from pirca.workflows.options import DEFAULT_METHOD

_DEFAULTS: dict[str, Any] = {
    "methods": [DEFAULT_METHOD],
    "crs": "",
    "lot_id": "",
    "code": "",
    "pga": 0.35,
    "cost_m2": 0,
    "model": "",
    "budget": 500_000,
    "benefit": "lives",
    "house_pages": False,
    "personal_data": False,
}
_COMMON, _DAMAGE = ("methods", "crs", "lot_id"), ("code", "pga", "cost_m2")
_NEEDED = {
    "screen": _COMMON,
    "scenario": (*_COMMON, *_DAMAGE, "model"),
    "plan": (*_COMMON, *_DAMAGE, "budget", "benefit"),
}
_SHAKINGS: dict[str, Words] = {
    "": _("The PGA chosen here"),
    **{code: _("{code}, on each house's site", code=CODES[code]) for code in ("e030-2018", "nsr-10")},
}


class Controls:
    def __init__(self, work: Work, on_change: Callable[[], object]) -> None:
        self._work, self._on_change = work, on_change

    def __getitem__(self, name: str) -> Any:
        value, usual = self._work.choices.get(name), _DEFAULTS[name]
        if name == "methods" and isinstance(value, list):
            value = [tree_in_use(self._work.folder, each) for each in value]
        return (
            value if isinstance(value, int | float if type(usual) in (int, float) else type(usual)) else usual
        )

    def chosen(self, workflow: str) -> dict[str, Any]:
        return {name: self[name] for name in _NEEDED[workflow]} | {"lang": session.lang}

    def set(self, name: str, value: object) -> None:
        if value != self[name]:
            self._work.choose(**{name: value})
            self._on_change()

    def among(self, name: str, label: Words, options: Mapping[Any, Words], **more: Any) -> ui.select:
        return choice(label, options, self[name], partial(self.set, name), **more)

    def methods(self) -> None:
        self.among("methods", _("Methods"), titles_for(self._work.folder), multiple=True).classes("wide")

    def text(self, name: str, label: Words, example: str = "") -> None:
        typed = ui.input(
            said(label),
            value=self[name],
            placeholder=example,
            on_change=lambda event: self.set(name, event.value.strip()),
        )
        typed.props("dense outlined debounce=800").classes("half")

    def tick(self, name: str, label: Words) -> None:
        ui.checkbox(said(label), value=self[name], on_change=lambda event: self.set(name, event.value)).props(
            "dense"
        )

    def amount(self, name: str, label: Words, errors: Notice) -> ui.input:
        def read() -> None:
            with errors.catching():
                self.set(name, amount_of(typed.value or "0"))

        typed = ui.input(said(label), value=f"{self[name]:.15g}" if self[name] else "", on_change=read)
        return typed.props("dense outlined debounce=600").classes("slim")

    def shaking(self) -> None:
        def move(value: float | None) -> None:
            label.text = f"PGA {value:.2f} g"
            self.set("pga", round(value or 0, 2))

        source = self.among("code", _("Earthquake"), _SHAKINGS)
        with box("slider").bind_visibility_from(source, "value", value=""):
            label = ui.label(f"PGA {self['pga']:.2f} g")
            ui.slider(
                min=0.05, max=0.8, step=0.01, value=self["pga"], on_change=lambda event: move(event.value)
            ).props("dense aria-label=PGA")
