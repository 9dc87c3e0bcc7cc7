"""Forms for the site, the storeys, the materials and the sections; and the file's own text."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from nicegui import ui

from pirca.app.frame import Notice, box, button, choice, file_link, hint
from pirca.app.house.document import Document, Path
from pirca.app.house.editor import Editor
from pirca.app.house.keys import KEYS, Key, text_of
from pirca.app.house.outline import entries_of
from pirca.app.session import said
from pirca.core.messages import Joined, Words, _
from pirca.files.reading import read_text

_TITLES = {
    "storeys": _("Storey"),
    "materials": _("Material"),
    "sections": _("Section"),
    "slabs": _("Slab"),
    "footings": _("Footing"),
    "neighbours": _("Neighbour"),
}


class PropertiesTab:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._drawn = editor, list[Any]()
        self._fields: dict[tuple[Path, str], Any] = {}
        hint(
            _(
                "A number without its unit takes the one shown. Values that you have not measured are only "
                "Pirca's guesses."
            )
        )
        self._area = box("stack scroll")
        editor.changes.listeners.append(self._show)
        self._show()

    def _parts(self) -> Iterator[tuple[Path, Words, Mapping[str, Any], Mapping[str, Key]]]:
        data = self._editor.data
        yield (), _("Building"), data, {"name": Key(_("Name"))}
        yield ("site",), _("Site"), data["site"] if isinstance(data.get("site"), dict) else {}, KEYS["site"]
        for table, title in _TITLES.items():
            for name, entry in entries_of(data, table).items():
                keys = KEYS.get(str(entry.get("kind")) if table == "materials" else table, {})
                yield (
                    (table, name),
                    Joined((title, str(name + 1 if isinstance(name, int) else name)), " "),
                    entry,
                    keys,
                )

    def _show(self) -> None:
        parts = list(self._parts()) if self._editor.data else []
        if (layout := [(path, list(keys)) for path, _title, _entry, keys in parts]) != self._drawn:
            self._drawn, self._fields = layout, {}
            with self._area.clear():
                for path, title, _entry, keys in parts:
                    self._form(path, title, keys)
        for path, _title, entry, keys in parts:
            for name, key in keys.items():
                field, value = self._fields[path, name], entry.get(name)
                if (options := key.choices(self._editor.data)) is None:
                    field.value = text_of(value)
                else:
                    # A value spelt in another way is shown as it is.
                    shown = {text_of(each): said(label) for each, label in options.items()}
                    field.set_options(
                        ({text_of(value): text_of(value)} if value is not None else {}) | shown,
                        value=text_of(value) or None,
                    )

    def _form(self, path: Path, title: Words, keys: Mapping[str, Key]) -> None:
        edit = self._editor.edit
        with box("line"):
            ui.label(said(title)).classes("heading")
            if path == ("storeys", len(entries_of(self._editor.data, "storeys")) - 1):
                button(_("Add a storey"), partial(edit, Document.add_storey)).props("flat dense")
                button(_("Remove this storey"), partial(edit, Document.remove_storey)).props("flat dense")
            elif path[1:] and isinstance(name := path[1], str):
                button(
                    _("Make a copy"), lambda: edit(lambda document: document.copy(str(path[0]), name))
                ).props("flat dense")
        with box("form"):
            for each, key in keys.items():
                save = partial(self._save, path, each, key)
                if key.choices(self._editor.data) is None:
                    label = said(key.label) + f" ({key.unit})" * bool(key.unit)
                    field: Any = (
                        ui.input(label, placeholder=said(key.help))
                        .props("dense outlined")
                        .on("change", save, args=[])
                    )
                else:
                    field = choice(key.label, {}, None, clearable=True).on(
                        "update:model-value", save, args=[]
                    )
                self._fields[path, each] = field

    def _save(self, path: Path, name: str, key: Key) -> None:
        typed = self._fields[path, name].value or ""
        options = {text_of(each): each for each in key.choices(self._editor.data) or ()}
        self._editor.edit(
            lambda document: document.set(
                path, name, options[typed] if typed in options else key.value_of(typed)
            )
        )


def text_tab(editor: Editor) -> None:
    def saved() -> str:
        return read_text(editor.file)[0]

    shown = saved()

    def save() -> None:
        nonlocal shown
        if text.value != shown and text.value.strip():
            shown = text.value
            editor.changes.make(lambda: editor.work.change({editor.file: shown.encode()}), errors)

    def show() -> None:
        nonlocal shown
        if saved() != shown:
            text.value = shown = saved()

    with box("line"):
        hint(_("The building file itself, for what the forms do not have. It is saved as you type."))
        file_link(editor.file)
    errors = Notice()
    text = ui.codemirror(shown, language="TOML", on_change=save).classes("fill source")
    editor.changes.listeners.append(show)
