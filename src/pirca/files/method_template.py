"""A method file written out in full, for a user to edit."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import Table

from pirca.core.messages import Language, _, say

_FIRST = ("format", "version", "kind", "name", "title", "source")


def write_method_template(data: Mapping[str, Any], lang: Language, path: Path) -> None:
    document = tomlkit.document()
    for line in (
        _(
            "Your own scale. Change its name, scores, weights, bands or rules, and delete what you do not "
            "need."
        ),
        _("Use it with: pirca screen SURVEY --method {file}", file=f"{data['name']}.toml"),
        _(
            "Classes run from A, the best, and descriptors from the worst. The first whose “when” holds "
            "applies."
        ),
    ):
        document.add(tomlkit.comment(say(line, lang)))
    nested = [
        key
        for key, value in data.items()
        if isinstance(value, dict) and all(isinstance(v, dict) for v in value.values())
    ]
    for key in dict.fromkeys([*_FIRST, *(key for key in data if key not in nested)]):
        document[key] = inline(data[key], in_lines=True)
    for key in sorted(nested, key=lambda key: key == "quantities"):
        group = tomlkit.table(is_super_table=True)
        for name, entry in data[key].items():
            group[name] = _table(entry)
        document[key] = group
    path.write_text(tomlkit.dumps(document), encoding="utf-8")


def _table(entry: Mapping[str, Any]) -> Table:
    table = tomlkit.table()
    for key in sorted(entry, key=lambda key: key not in ("name", "scores", "weight")):
        table[key] = inline(entry[key], in_lines=True)
    return table


def inline(value: Any, *, in_lines: bool = False) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: inline(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(inline, value))
        return array.multiline(in_lines and any(isinstance(item, dict | list) for item in value))
    return value
