"""A CENEPRED tree as a workbook: the same content as its method file, in four sheets."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import xlsxwriter

from pirca.core.data_files import Fault, at_key
from pirca.core.errors import InputError
from pirca.core.fields import EXTRA, Field, Table
from pirca.core.messages import Language, Text, Words, _, in_both, say
from pirca.core.problems import ROW, first_message
from pirca.core.spelling import fold, key_words
from pirca.files.tables import Source, read_table
from pirca.screening.cenepred.method import ROOTS, left_out
from pirca.screening.cenepred.saaty import LARGEST

_Row = dict[str, Any]
_LISTS = "; "
_SETTINGS = (
    "format",
    "version",
    "kind",
    "name",
    "title",
    "source",
    "warning",
    "upper_limit_inclusive",
    "normalise",
    "fixed_limits",
)
_COMMON = "descriptors"  # the key under which the weights of all parameters' descriptors stand


def _text(name: str, en: str, es: str, *, required: bool = False) -> Field:
    return Field(name, "text", Text(en, es), required=required)


_WEIGHT = Field("weight", "number", Text("Weight", "Peso"), limits=(0, 1))
_LABEL = _text("label", "Name", "Nombre")
# Stored workbooks rely on these names.
_SHEETS = {
    "tree": (
        Text("Tree", "Árbol"),
        [
            _text("key", "Key", "Clave", required=True),
            _text("parent", "Part of", "Parte de"),
            _LABEL,
            _WEIGHT,
            _text("column", "Survey column", "Columna del levantamiento"),
            _text("unit", "Unit", "Unidad"),
            _text("limits", "Limits", "Límites"),
            _text("aliases", "Other names", "Otros nombres"),
            _text("combine", "Combine", "Combinación"),
            _text("fallback", "Fallback", "Respaldo"),
        ],
    ),
    "descriptors": (
        Text("Descriptors", "Descriptores"),
        [
            _text("key", "Parameter", "Parámetro", required=True),
            Field("rank", "integer", Text("Rank", "Rango"), limits=(1, 5), required=True),
            _LABEL,
            _WEIGHT,
            _text("when", "Condition", "Condición"),
            _text("aliases", "Other names", "Otros nombres"),
        ],
    ),
    "matrices": (
        Text("Matrices", "Matrices"),
        [
            _text("key", "Key", "Clave", required=True),
            _text("label", "Row", "Fila"),
            *(_text(f"c{i}", f"({i})", f"({i})") for i in range(1, LARGEST + 1)),
        ],
    ),
    "settings": (
        Text("Settings", "Ajustes"),
        [_text("key", "Key", "Clave", required=True), _text("value", "Value", "Valor")],
    ),
}


def write_tree_workbook(data: Mapping[str, Any], lang: Language, path: Path) -> None:
    def text(value: Any) -> Any:
        if isinstance(value, list):
            return _LISTS.join(str(text(item)) for item in value)
        return (
            value[lang]
            if isinstance(value, dict)
            else str(value).lower()
            if isinstance(value, bool)
            else value
        )

    with path.open("wb") as file, xlsxwriter.Workbook(file, {"strings_to_formulas": False}) as book:
        header = book.add_format({"bold": True, "bg_color": "#1F4E6B", "font_color": "#FFFFFF"})
        as_text = book.add_format({"num_format": "@"})  # or Excel turns 1/3 into a date
        centred = book.add_format({"align": "center"})
        for name, rows in _rows_of(data).items():
            title, fields = _SHEETS[name]
            sheet = book.add_worksheet(say(title, lang))
            sheet.write(0, 0, say(_help()[name], lang), book.add_format({"italic": True}))
            sheet.write_row(1, 0, [say(field.label, lang) for field in fields], header)
            for column, field in enumerate(fields):
                width = {"label": 52, "value": 100, "weight": 9, "rank": 8}.get(
                    field.name, 6 if field.name[1:].isdigit() else 28
                )
                sheet.set_column(column, column, width, as_text if field.kind == "text" else centred)
                for row, values in enumerate(rows, 2):
                    if (value := text(values.get(field.name))) is not None:
                        sheet.write(row, column, str(value) if field.kind == "text" else value)
            sheet.freeze_panes(2, 1)


def read_tree_workbook(source: Source) -> tuple[dict[str, Any], Fault]:
    """The method file that it stands for, and errors that name its sheets and rows."""
    tables = {name: _table(source, name) for name in _SHEETS}
    places: dict[str, Words] = {}

    def rows(name: str) -> Iterator[tuple[_Row, Words]]:
        for row in tables[name].frame.iter_rows(named=True):
            found = {
                key: value for key, value in row.items() if value is not None and not key.startswith(EXTRA)
            }
            found |= {name: found[name].lower() for name in ("key", "parent") if name in found}
            yield found, _("{place}, row {row}", place=tables[name].place.words, row=row[ROW])

    data: dict[str, Any] = {"groups": {}, "parameters": {}, _COMMON: {}}
    for row, places[row["key"]] in rows("settings"):
        _set(data, row["key"], row.get("value", ""))
    parents = {row["parent"] for row, _place in rows("tree") if "parent" in row}
    paths = {_COMMON: _COMMON}
    nodes: dict[str, _Row] = {_COMMON: data[_COMMON]}
    for row, place in rows("tree"):
        key, kind = row["key"], "groups" if row["key"] in parents else "parameters"
        paths[key] = f"{kind}.{key}"
        places.setdefault(paths[key], place)
        nodes[key] = data[kind].setdefault(key, {})
        nodes[key] |= {
            name: _value(name, row[name])
            for name in ("label", "column", "unit", "limits", "aliases", "combine", "fallback")
            if name in row
        }
    seen: Counter[tuple[str, str]] = Counter()
    for name in ("tree", _COMMON, "matrices"):
        for row, place in sorted(rows(name), key=lambda pair: pair[0].get("rank", 0)):
            owner = row.get("parent") if name == "tree" else row["key"]
            if owner is not None and owner not in nodes:
                raise InputError(
                    _(
                        "{where}: “{name}” is not a key of the tree. Add it there, or correct it here.",
                        where=place,
                        name=owner,
                    )
                )
            if owner is None and row["key"] not in ROOTS:
                raise at_key(place, row["key"], left_out(row["key"]))
            if owner is not None:
                seen[name, owner] += 1
                if misplaced := _misplaced(name, row, seen[name, owner], nodes):
                    raise at_key(place, owner, misplaced)
                _attach(name, row, nodes[owner])
                places.setdefault(
                    f"{paths[owner]}.matrix.{seen[name, owner]}"
                    if name == "matrices"
                    else f"{paths[owner]}.weights",
                    place,
                )
                places.setdefault(f"{paths[owner]}.{'matrix' if name == 'matrices' else _COMMON}", place)
    for node in nodes.values():
        _finish(node)

    def fault(key: str, words: Words) -> InputError:
        known = max((path for path in places if f"{key}.".startswith(f"{path}.")), key=len, default=None)
        where = source.path.name if known is None else places[known]
        return at_key(where, re.sub(r"^(groups|parameters)\.", "", key), words)

    return data, fault


def _rows_of(data: Mapping[str, Any]) -> dict[str, list[_Row]]:
    groups, parameters = data["groups"], data["parameters"]
    nodes: dict[str, Mapping[str, Any]] = {}
    tree: list[_Row] = []

    def visit(key: str, parent: str | None, weight: float | None) -> None:
        node = groups.get(key) or parameters[key]
        tree.append(
            {
                **(node if key not in nodes else {"label": node["label"]}),
                "key": key,
                "parent": parent,
                "weight": weight,
            }
        )
        if key not in nodes:
            nodes[key] = node
            for i, part in enumerate(node.get("parts", ())):
                visit(part, key, node["weights"][i] if "weights" in node else None)

    for root in ROOTS:
        if root in groups:
            visit(root, None, None)
    nodes = {_COMMON: data.get(_COMMON, {}), **nodes}
    descriptors = [
        {
            **descriptor,
            "key": key,
            "rank": rank,
            "weight": node["weights"][rank - 1] if "weights" in node else None,
        }
        for key, node in nodes.items()
        for rank, descriptor in enumerate(
            node.get(_COMMON, [{}] * 5 if key == _COMMON and "weights" in node else ()), 1
        )
    ]
    matrices = []
    for key, node in nodes.items():
        names = (
            [nodes[part]["label"] for part in node.get("parts", ())]
            or [d["label"] for d in node.get(_COMMON, ())]
            or range(1, 6)
        )
        for i, (name, cells) in enumerate(zip(names, node.get("matrix", ()), strict=False)):
            matrices.append(
                {"key": key, "label": name} | {f"c{j + 1}": cell for j, cell in enumerate(cells) if j >= i}
            )
    settings = [{"key": key, "value": data[key]} for key in _SETTINGS if key in data]
    settings += [{"key": "caveat", "value": caveat} for caveat in data.get("caveats", ())]
    return {"tree": tree, "descriptors": descriptors, "matrices": matrices, "settings": settings}


def _table(source: Source, name: str) -> Table:
    title, fields = _SHEETS[name]
    sheet = next(
        (sheet for sheet in source.sheets if key_words(sheet or "") in map(key_words, (title.en, title.es))),
        None,
    )
    if sheet is None:
        raise InputError(
            _(
                "{file} has no sheet “{sheet}”. Start from the workbook that “pirca template cenepred” "
                "writes.",
                file=source.path.name,
                sheet=title,
            )
        )
    table = read_table(source.sheets[sheet](), fields)
    if errors := [problem for problem in table.problems if problem.severity == "error"]:
        raise InputError(_("The tree cannot be read. {problem}", problem=first_message(errors)))
    return table


def _value(name: str, text: str) -> object:
    if name not in ("aliases", "limits", "fixed_limits"):
        return text
    items = [item.strip() for item in text.split(";") if item.strip()]
    is_number = re.compile(r"-?\d+([.,]\d+)?").fullmatch
    return (
        items
        if name == "aliases"
        else [float(item.replace(",", ".")) if is_number(item) else item for item in items]
    )


def _set(data: dict[str, Any], key: str, text: str) -> None:
    if key == "caveat":
        data.setdefault("caveats", []).append(text)
    elif key == "version":
        data[key] = int(text) if re.fullmatch("[0-9]{1,6}", text) else text
    elif key in ("upper_limit_inclusive", "normalise"):
        data[key] = {"si": True, "verdadero": True, "falso": False}.get(key_words(text), text)
    elif text and key not in data:
        data[key] = _value(key, text)


def _misplaced(sheet: str, row: _Row, position: int, nodes: Mapping[str, _Row]) -> Words | None:
    """Rows count by their position, so their rank or their name must agree with it."""
    if sheet == _COMMON and row["rank"] != position:
        return _("The ranks must be 1 to 5, each once. One is repeated or missing.")
    if sheet != "matrices" or "label" not in row:
        return None
    owner = nodes[row["key"]]
    items = [nodes[part] for part in owner.get("parts", ())] or owner.get(_COMMON, ())
    positions = [i for i, item in enumerate(items, 1) if fold(item.get("label", "")) == fold(row["label"])]
    if positions and position not in positions:
        return _(
            "“{name}” is row {position} of this matrix, but number {listed} of its group. Put both in the "
            "same order.",
            name=row["label"],
            position=position,
            listed=positions[0],
        )
    return None


def _attach(sheet: str, row: _Row, owner: _Row) -> None:
    if sheet == "matrices":
        owner.setdefault("matrix", []).append([row.get(f"c{i}", "") for i in range(1, LARGEST + 1)])
        return
    owner.setdefault("weights", []).extend([row["weight"]] if "weight" in row else [])
    if sheet == "tree":
        owner.setdefault("parts", []).append(row["key"])
    elif row["key"] != _COMMON:
        owner.setdefault(_COMMON, []).append(
            {name: _value(name, row[name]) for name in ("label", "when", "aliases") if name in row}
        )


def _finish(node: _Row) -> None:
    if not node.get("weights"):
        node.pop("weights", None)
    if matrix := node.get("matrix"):
        width = max(len(matrix), *(i + 1 for row in matrix for i, cell in enumerate(row) if cell), 0)
        node["matrix"] = [row[:width] for row in matrix]


def _help() -> dict[str, Text]:
    texts = {
        "tree": _(
            "One row per group or parameter. Give the parts of a group their weights here, or a matrix, or "
            "neither for equal weights."
        ),
        "descriptors": _(
            "Five per parameter, rank 1 the worst. A condition such as >= 40 ranks a measured value. "
            "Without weights, those of “descriptors” apply."
        ),
        "matrices": _(
            "How much more each row matters than each column, from 1/9 to 9, in the order of the tree. The "
            "upper half is enough."
        ),
        "settings": _("The name and title of your tree. Leave format, version and kind as they are."),
    }
    return {name: in_both(text) for name, text in texts.items()}
