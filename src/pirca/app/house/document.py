"""Edits to a building file, which keep its comments and whatever the app does not know."""

import tomllib
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import tomlkit
from tomlkit.items import AoT

from pirca.app.house.keys import tidy
from pirca.building.assembly import default_name
from pirca.core.errors import InputError
from pirca.core.messages import Language, _, say
from pirca.files.building_template import building_template
from pirca.files.method_template import inline

FILE = "building.toml"
POINTS = {
    "walls": "along",
    "beams": "along",
    "columns": "at",
    "braces": "between",
    "storeys": "outline",
    "floors": "outline",
}
Path: TypeAlias = Sequence[str | int]  # of a table: ("walls", 2), ("materials", "brick") or ("site",)
Points: TypeAlias = Sequence[Sequence[float]]
_OWN = (
    "id",
    "storeys",
    "openings",
    "height",
    "cantilever",
    "angle",
    *POINTS.values(),
)  # not for a new member to copy
_ONLY_FOR = {
    "columns": ["confined"],
    "beam": ["confined", "unconfined"],
    "joint_steel": ["confined"],
    **{key: ["concrete"] for key in ("vertical", "horizontal", "ends")},
    **{key: ["infill", "partition", "parapet"] for key in ("height", "held")},
}


class Document:
    def __init__(self, text: str, lang: Language) -> None:
        self._toml: Any = tomlkit.parse(text)
        self._lang: Language = lang

    @property
    def content(self) -> bytes:
        return tomlkit.dumps(self._toml).encode()

    def set(self, path: Path, key: str, value: Any) -> None:
        """None removes the key."""
        entry = self._entry(path)
        if value is None:
            entry.pop(key, None)
        else:
            entry[key] = inline(value)
        if path[:1] == ("walls",) and key == "role" and value:
            self._fit_to_role(entry)

    def place(self, table: str, index: int, points: Points) -> None:
        """Without points, the member goes."""
        if points:
            self.set((table, index), POINTS[table], [[tidy(x), tidy(y)] for x, y in points])
        else:
            self.remove((table, index))

    def remove(self, path: Path) -> None:
        if path[0] in ("walls", "columns", "beams"):
            self._keep_names(str(path[0]))
        del self._entry(path[:-1])[path[-1]]

    def add(self, table: str, points: Points, storeys: Sequence[int], role: str) -> int:
        """A member like the last of its kind, or else like the templates'. Returns its position."""
        members = self._toml.get(table, [])
        alike = [each for each in members if table != "walls" or each.get("role") == role]
        model = alike[-1].unwrap() if alike else self._borrowed(table)
        entry = {
            "id": self._free_id(table),
            POINTS[table]: [[tidy(x), tidy(y)] for x, y in points],
            "storeys": list(storeys),
        }
        entry |= {key: value for key, value in model.items() if key not in _OWN}
        if table == "walls":
            entry["role"] = role
            self._fit_to_role(entry)
        self._append(table, entry)
        return len(self._toml[table]) - 1

    def copy(self, table: str, name: str) -> str:
        copy = next(each for i in range(2, 1000) if (each := f"{name}-{i}") not in self._toml[table])
        self._toml[table][copy] = _table(self._toml[table][name].unwrap())
        return copy

    def add_storey(self) -> None:
        """Like the top one, with its members. Parapets move up."""
        top = len(self._toml["storeys"])
        self._append("storeys", self._toml["storeys"][-1].unwrap())
        for _table, _index, entry in self._members():
            if top in entry["storeys"]:
                kept = [each for each in entry["storeys"] if each != top or entry.get("role") != "parapet"]
                entry["storeys"] = [*kept, top + 1]

    def remove_storey(self) -> None:
        """The top one."""
        if (top := len(self._toml["storeys"])) == 1:
            raise InputError(_("A building needs one storey at least."))
        for table, index, entry in reversed(self._members()):
            if kept := [each for each in entry["storeys"] if each != top]:
                entry["storeys"] = kept
            else:
                self.remove((table, index))
        del self._toml["storeys"][top - 1]

    def _members(self) -> list[tuple[str, int, Any]]:
        tables = (table for table in POINTS if table != "storeys")
        return [
            (table, i, each)
            for table in tables
            for i, each in enumerate(self._toml.get(table, []))
            if "storeys" in each
        ]

    def _entry(self, path: Path) -> Any:
        entry = self._toml
        for step in path:
            entry = entry[step] if isinstance(step, int) else entry.setdefault(step, tomlkit.table())
        return entry

    def _append(self, table: str, values: Mapping[str, Any]) -> None:
        if isinstance(members := self._toml.get(table), AoT) or not members:
            # Through the text, since the file's own lists may be split among other tables.
            if not members:
                self._toml.pop(table, None)
            text = f"{tomlkit.dumps(self._toml).rstrip()}\n\n[[{table}]]\n{_table(values).as_string()}"
            self._toml = tomlkit.parse(text)
        else:
            members.append(inline(dict(values)))

    def _names(self, table: str) -> list[str]:
        return [name_of(table, i, each) for i, each in enumerate(self._toml.get(table, []))]

    def _keep_names(self, table: str) -> None:
        """Interventions name their members, and a name that came from a position would pass to another."""
        for name, entry in zip(self._names(table), self._toml[table], strict=True):
            entry.setdefault("id", name)

    def _free_id(self, table: str) -> str:
        taken = {name for each in ("walls", "columns", "beams") for name in self._names(each)}
        return next(
            name
            for i in range(len(self._toml.get(table, [])), 10**6)
            if (name := name_of(table, i, {})) not in taken
        )

    def _fit_to_role(self, wall: Any) -> None:
        for key, roles in _ONLY_FOR.items():
            if wall["role"] not in roles:
                wall.pop(key, None)
        kind = "concrete" if wall["role"] == "concrete" else "masonry"
        fitting = [name for name, each in self._toml.get("materials", {}).items() if each.get("kind") == kind]
        if wall.get("material") not in fitting:
            wall["material"] = (
                fitting[0]
                if fitting
                else self._borrow("materials", "concrete" if kind == "concrete" else "brick", "house")
            )
        if wall["role"] == "confined" and not {"columns", "beam"} <= set(wall):
            others = [each for each in self._toml.get("walls", []) if "columns" in each and "beam" in each]
            model = others[-1] if others else _template("house", self._lang)["walls"][0]
            for key in ("columns", "beam"):
                wall.setdefault(
                    key, str(model[key]) if others else self._borrow("sections", model[key], "house")
                )

    def _borrowed(self, table: str) -> dict[str, Any]:
        if table == "walls":
            return {"thickness": "13 cm"}
        return {
            "section": self._borrow("sections", _template("frame", self._lang)[table][0]["section"], "frame")
        }

    def _borrow(self, table: str, name: str, shape: str) -> str:
        """From a template, unless the file has one of that name."""
        if name not in self._toml.get(table, {}):
            values = _template(shape, self._lang)[table][name]
            if "material" in values:
                concretes = [
                    key
                    for key, each in self._toml.get("materials", {}).items()
                    if each.get("kind") == "concrete"
                ]
                values["material"] = (
                    concretes[0] if concretes else self._borrow("materials", values["material"], shape)
                )
            entry = _table(values)
            entry.comment(say(_("MEASURE: these values are invented"), self._lang))
            self._toml.setdefault(table, tomlkit.table(is_super_table=True))[name] = entry.add(tomlkit.nl())
        return name


def name_of(table: str, index: int, entry: Mapping[str, Any]) -> str:
    """As the reports call it."""
    return str(entry.get("id") or default_name(table, index))


def _template(shape: str, lang: Language) -> dict[str, Any]:
    return tomllib.loads(building_template(shape, 1, None, lang))


def _table(values: Mapping[str, Any]) -> Any:
    table = tomlkit.table()
    table.update({key: inline(value) for key, value in values.items()})
    return table
