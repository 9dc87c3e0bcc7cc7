"""Commented building files to start from: a masonry house, a concrete frame, or a row block."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from pirca.building.schema import FORMAT
from pirca.core.messages import Joined, Language, Words, _, say

SHAPES = ("house", "frame", "row")
INVENTED_SITE: Mapping[str, Any] = {"code": "E.030-2018", "zone": 4, "soil": "S2"}
_FRONT, _BAYS = 6, (0, 4, 8, 12)  # m
Entry = tuple[str, dict[str, Any]]
_COMMENTS: dict[str, Words] = {
    "code": "E.030-2026, E.030-2018, NSR-10",
    "zone": _('or: province = "Lima" and district = "Comas"'),
    "microzone": _('of Bogotá; or city = "Cali" and soil = "D"'),
    "soil": _('or: vs30 = "400 m/s"'),
    "bearing": _("allowable pressure on the soil"),
    "basis": "tested, reported, assumed",
    "unit": "clay-handmade, clay-factory, clay-grid, sand-lime, concrete",
    "fc": _('or from tests: cylinders = ["180 kgf/cm2", "165 kgf/cm2", "172 kgf/cm2"]'),
    "width": _("along X, or across a wall or a beam"),
    "bars": "4 Ø 1/2 in, 4 #4, 2 x 12 mm + 2 x 3/8 in",
    "cover": _("clear, to the ties"),
    "[[storeys]]": _("from the ground up; each describes the floor or roof above it"),
    "floor": "rigid, flexible",
    "dead": _("slab and finishes; walls, columns and beams weigh themselves"),
    "span": _("direction of the joists; without it, the floor spans both ways"),
    "along": _("a confined wall has a column at each point, and a beam has a joint"),
    "role": "confined, unconfined, concrete, infill, partition, parapet",
    "openings": _("“at” is the distance from the wall's first point"),
    "[[neighbours]]": _("one for each building alongside"),
    "ductility": "DMI, DMO, DES",
    "quality": "good, fair, poor",
}


def building_template(shape: str, houses: int, storeys: int | None, lang: Language) -> str:
    """Without `storeys`, a row block's last house is a storey lower than the others."""
    heights = [storeys] * houses if storeys else [3] * (houses - 1) + [2]
    entries = [
        *_site(shape, houses),
        *_catalogue(shape),
        *_floors(heights),
        *(_house(heights[0]) if shape == "house" else _frames(heights, shape == "row")),
    ]
    names = {"house": _("Confined masonry house"), "frame": _("Concrete frame"), "row": _("Row block")}
    about = (
        _("An invented building: replace every value with yours. Then run: pirca check FILE"),
        _("Plan coordinates are in metres. Every other quantity carries its unit."),
    )
    return building_text(about, say(names[shape], lang), entries, _COMMENTS, lang)


def building_text(
    about: Sequence[Words], name: str, entries: Iterable[Entry], comments: Mapping[str, Words], lang: Language
) -> str:
    """A comment goes beside the first use of its key, its header, or its whole line."""
    lines = [
        *(_comment(line, lang) for line in about),
        f"format = {FORMAT}",
        f"name = {_toml(_printable(name))}",
    ]
    left = dict(comments)
    for header, values in entries:
        lines.append("")
        for key, line in [
            (header, header),
            *((key, f"{key} = {_toml(value)}") for key, value in values.items()),
        ]:
            words = left.pop(key, None) or left.pop(line, None)
            lines.append(f"{line:<30}  {_comment(words, lang)}" if words else line)
    return "\n".join(lines) + "\n"


def to_measure(words: Words) -> Words:
    return Joined((_("MEASURE"), words), ": ")


def _comment(words: Words, lang: Language) -> str:
    return f"# {_printable(say(words, lang))}"


def _printable(text: str) -> str:
    """A line break in a user's text would end its comment, and TOML refuses control characters."""
    return "".join(character if character.isprintable() else " " for character in text)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    return (
        "[" + ", ".join(map(_toml, value)) + "]"
        if isinstance(value, list)
        else json.dumps(value, ensure_ascii=False)
    )


def _site(shape: str, houses: int) -> Iterator[Entry]:
    if shape == "row":
        yield (
            "[site]",
            {"code": "NSR-10", "microzone": "Piedemonte B", "category": "I", "bearing": "1.5 kgf/cm2"},
        )
        yield "[retrofit]", {"owners": houses}
        yield "[analysis]", {"ductility": "DMI", "quality": "fair", "condition": "fair"}
    else:
        yield (
            "[site]",
            {"code": "E.030-2026", "zone": 3, "soil": "S2", "category": "C", "bearing": "1.5 kgf/cm2"},
        )
    yield "[[neighbours]]", {"direction": "x", "gap": "6 cm" if shape == "row" else "5 cm", "height": "5.4 m"}


def _catalogue(shape: str) -> Iterator[Entry]:
    def section(width: int, depth: int, **bars: str) -> dict[str, str]:
        ties = "3/8 in: 1@5, 8@5, rest@25 cm" if shape == "house" else "3/8 in: 1@5, 12@10, rest@20 cm"
        return {
            "material": "concrete",
            "width": f"{width} cm",
            "depth": f"{depth} cm",
            **bars,
            "ties": ties,
            "cover": "2.5 cm",
        }

    if shape != "frame":
        yield (
            "[materials.brick]",
            {
                "kind": "masonry",
                "unit": "clay-factory",
                "fm": "65 kgf/cm2",
                "vm": "8 kgf/cm2",
                "basis": "assumed",
            },
        )
    yield (
        "[materials.concrete]",
        {"kind": "concrete", "fc": "210 kgf/cm2", "fy": "4200 kgf/cm2", "basis": "assumed"},
    )
    if shape == "house":
        yield "[sections.column]", section(15, 30, bars="4 x 1/2 in")
        yield "[sections.beam]", section(20, 20, bars="4 x 1/2 in") | {"ties": "3/8 in @ 7 cm"}
        yield (
            "[footings.footing]",
            {"kind": "strip", "material": "concrete", "width": "1.1 m", "height": "0.8 m", "depth": "1.2 m"},
        )
    else:
        yield "[sections.column]", section(35, 35, bars="8 x 5/8 in")
        yield "[sections.beam]", section(25, 55, top="4 x 5/8 in", bottom="3 x 5/8 in")
        yield "[footings.footing]", {"kind": "pad", "width": "1.8 m", "length": "1.8 m", "depth": "1.5 m"}
    yield (
        "[slabs.joists]",
        {
            "kind": "joist",
            "material": "concrete",
            "thickness": "25 cm" if shape == "row" else "20 cm",
            "top": "1 x 1/2 in + 1 x 3/8 in",
            "bottom": "1 x 1/2 in",
        },
    )


def _floors(heights: Sequence[int]) -> Iterator[Entry]:
    for storey in range(1, heights[0] + 1):
        east, north = _FRONT * sum(height >= storey for height in heights), _BAYS[-1]
        loads = {"dead": "400 kgf/m2", "live": f"{100 if storey == heights[0] else 200} kgf/m2"}
        outline = [[0, 0], [east, 0], [east, north], [0, north]]
        yield (
            "[[storeys]]",
            {"height": "2.7 m", "outline": outline, "floor": "rigid", **loads, "slab": "joists", "span": "y"},
        )


def _house(count: int) -> Iterator[Entry]:
    wall = {
        "storeys": _up_to(count),
        "role": "confined",
        "material": "brick",
        "thickness": "13 cm",
        "columns": "column",
        "beam": "beam",
        "footing": "footing",
    }
    for i, x in enumerate((0, _FRONT), 1):
        yield "[[walls]]", {"id": f"Y{i}", "along": [[x, y] for y in _BAYS], **wall}
    door = {"at": "2.5 m", "width": "1 m", "height": "2.1 m"}
    for i, y in enumerate(_BAYS, 1):
        yield (
            "[[walls]]",
            {"id": f"X{i}", "along": [[x, y] for x in (0, 2.5, 3.5, _FRONT)], **wall, "openings": [door]},
        )
    parapet = {
        "storeys": [count],
        "role": "parapet",
        "material": "brick",
        "thickness": "13 cm",
        "height": "0.7 m",
    }
    yield "[[walls]]", {"id": "P1", "along": [[0, 0], [_FRONT, 0]], **parapet}


def _frames(heights: Sequence[int], has_infills: bool) -> Iterator[Entry]:
    """Neighbours share the frame between them."""
    infill = {"role": "infill", "material": "brick", "thickness": "12 cm"}
    for i, height in enumerate([heights[0], *heights]):
        line, storeys = [[_FRONT * i, y] for y in _BAYS], _up_to(height)
        yield "[[columns]]", {"at": line, "storeys": storeys, "section": "column", "footing": "footing"}
        yield "[[beams]]", {"along": line, "storeys": storeys, "section": "beam"}
        if has_infills:
            yield "[[walls]]", {"id": f"Y{i + 1}", "along": line, "storeys": storeys, **infill}
    for i, height in enumerate(heights):
        lines, storeys = [[[_FRONT * i, y], [_FRONT * (i + 1), y]] for y in _BAYS], _up_to(height)
        yield from (("[[beams]]", {"along": line, "storeys": storeys, "section": "beam"}) for line in lines)
        if has_infills:
            yield (
                "[[walls]]",
                {"id": f"F{i + 1}", "along": lines[0], "storeys": storeys, **infill, "height": "1 m"},
            )
            yield "[[walls]]", {"id": f"R{i + 1}", "along": lines[-1], "storeys": storeys, **infill}


def _up_to(count: int) -> list[int]:
    return list(range(1, count + 1))
