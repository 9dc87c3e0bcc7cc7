"""What the plan draws of a building file, however unfinished it is."""

import contextlib
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from pirca.app.house.document import POINTS, name_of
from pirca.building.typed import Point
from pirca.core.errors import InputError
from pirca.core.quantities import Quantity

_POINTS, _SIZE, _USUAL = TypeAdapter(list[Point]), Quantity("m", 0, 200), 0.2


def entries_of(data: Mapping[str, Any], table: str) -> dict[Any, dict[str, Any]]:
    """By position or by name, without what is no table."""
    found = data.get(table)
    pairs = found.items() if isinstance(found, dict) else enumerate(found if isinstance(found, list) else ())
    return {key: entry for key, entry in pairs if isinstance(entry, dict)}


def members_in(data: Mapping[str, Any], storey: int, faulty: Collection[str]) -> Iterator[dict[str, Any]]:
    """In the order in which they are drawn. `faulty` are keys as problems give them, such as walls.X1."""
    sections = entries_of(data, "sections")
    for table in ("storeys", "floors", "beams", "braces", "walls", "columns"):
        for index, entry in entries_of(data, table).items():
            is_here = (
                index == storey - 1
                if table == "storeys"
                else isinstance(entry.get("storeys"), list) and storey in entry["storeys"]
            )
            if not is_here or not isinstance(index, int):
                continue
            section = sections.get(str(entry.get("section", entry.get("columns"))), {})
            with contextlib.suppress(ValidationError):
                yield {
                    "table": table,
                    "index": index,
                    "name": name_of(table, index, entry),
                    "points": _POINTS.validate_python(entry.get(POINTS[table])),
                    "role": str(entry.get("role", "")),
                    "width": _size(entry.get("thickness", section.get("width"))),
                    "depth": _size(section.get("depth")),
                    "angle": entry["angle"] if isinstance(entry.get("angle"), int | float) else 0,
                    "openings": [
                        [_size(each.get(key), 0) for key in ("at", "width")]
                        for each in entries_of(entry, "openings").values()
                    ],
                    "faulty": f"{table}.{entry.get('id', index + 1)}" in faulty,
                }


def _size(typed: object, usual: float = _USUAL) -> float:
    try:
        return _SIZE(typed)
    except InputError:
        return usual
