"""A surveyed house as a building file to start from, with what must still be measured marked."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pirca.codes.sites import CODES, Site
from pirca.core.errors import InputError
from pirca.core.messages import Language, Words, _, say
from pirca.core.problems import ROW
from pirca.core.quantities import KGF_CM2
from pirca.core.spelling import suggestion
from pirca.core.units import GRAVITY
from pirca.files.building_template import INVENTED_SITE, Entry, building_text, to_measure
from pirca.planning import layouts
from pirca.planning.layouts import Row
from pirca.risk.mechanical.facts import DEFAULTS, LIGHT_ROOF, MOST_STOREYS, PANEL, SLAB_WEIGHT, Facts
from pirca.survey.model import Survey

_USUAL_AREA, _FRAME_BAY, _INSET = 80, 3.5, 0.8
_BARS = {
    "4 x 3/8 in": 2.84,
    "4 x 1/2 in": 5.16,
    "6 x 1/2 in": 7.74,
    "8 x 1/2 in": 10.3,
    "8 x 5/8 in": 15.9,
    "8 x 3/4 in": 22.7,
}  # cm²
_TO_MEASURE: Mapping[str, Words] = {
    "[materials.brick]": _("test the masonry, and check whether its units are hollow"),
    "[materials.concrete]": _("test the concrete"),
    "[sections.tie]": _("the sizes, bars and ties of the confinement"),
    "[sections.column]": _("the columns' bars and ties"),
    "[sections.beam]": _("the beams' sizes, bars and ties"),
    "[[storeys]]": _("each floor's outline and loads; then add the slabs and footings"),
    "[[walls]]": _("where each wall really is, its openings and its columns"),
    "[[columns]]": _("where each column really is"),
}


def file_name(house: str) -> str:
    """One that Windows takes, and that no other id shares."""
    return "house-" + re.sub(r"[^\w.-]|_", lambda found: f"_{ord(found[0]):x}_", house)[:100] + ".toml"


def site_keys(site: Site) -> dict[str, Any]:
    keys: dict[str, Any] = {"zone": site.zone, "microzone": site.microzone, "soil": site.soil}
    if site.code == "nsr-10" and not site.microzone:
        keys |= {"aa": site.rock_pga, "av": site.rock_pga}
    return {"code": CODES[site.code]} | {name: value for name, value in keys.items() if value}


def starting_file(
    facts: Facts, survey: Survey, house: str, lang: Language, site: Mapping[str, Any] | None = None
) -> str:
    """A house of a row block gives its whole block."""
    if survey.members.height and house in survey.members["id"]:
        house = survey.members.filter(id=house)["row_block"][0]
    if (found := facts.buildings.filter(id=house)).is_empty():
        raise InputError(
            _(
                "The survey has no accepted building “{name}”.{hint}",
                name=house,
                hint=suggestion(house, facts.buildings["id"].head(5000)),
            )
        )
    row = found.row(0, named=True)
    if row["lacks"] == "system":
        raise InputError(
            _(
                "“{name}” is not of masonry or concrete with up to {most} storeys, so it has no starting "
                "file.",
                name=house,
                most=MOST_STOREYS,
            )
        )
    storeys, walls, columns = (
        each.join(found.select(ROW), ROW).sort("storey").to_dicts()
        for each in (facts.storeys, facts.walls, facts.columns)
    )
    about: list[Words] = [
        _(
            "From the survey. THE PLAN IS INVENTED: the survey gives the walls and columns, but not their "
            "places."
        ),
        _("Correct each line marked MEASURE, and then the name, before trusting any result."),
    ]
    if row["lacks"]:
        storeys, usual, columns = _usual(row)
        walls = facts.unused_walls.join(found.select(ROW), ROW).to_dicts()
        walls += [wall for wall in usual if wall["direction"] not in {each["direction"] for each in walls}]
        about.append(_("The survey says too little of this house, so what it lacks is invented too."))
    members = list(_members(row, storeys, walls, columns))
    about += _departures(walls, columns, members)
    surveyed = site or _site(row)
    comments = {**_TO_MEASURE, **({} if surveyed else {"[site]": _("the site: these values are invented")})}
    entries = [
        ("[site]", dict(surveyed or INVENTED_SITE)),
        *_materials(row, walls),
        *members,
    ]
    marked = {key: to_measure(words) for key, words in comments.items()}
    return building_text(about, say(_("{name} (plan not measured)", name=house), lang), entries, marked, lang)


def _departures(walls: Sequence[Row], columns: Sequence[Row], members: Sequence[Entry]) -> Iterator[Words]:
    """Where the invented plan could not hold what was surveyed."""
    amounts = defaultdict[tuple[int, str], list[float]](lambda: [0, 0])  # surveyed, and drawn
    for wall in walls:
        amounts[wall["storey"], wall["direction"].upper()][0] += wall["length"] * wall["count"]
    for column in columns:
        amounts[column["storey"], ""][0] += column["count"]
    for header, keys in members:
        for storey in keys["storeys"] if header in ("[[walls]]", "[[columns]]") else ():
            if line := keys.get("along"):
                amounts[storey, "XY"[line[0][0] == line[-1][0]]][1] += math.dist(line[0], line[-1])
            else:
                amounts[storey, ""][1] += len(keys["at"])
    for (storey, axis), (surveyed, drawn) in sorted(amounts.items()):
        if not math.isclose(surveyed, drawn, rel_tol=0.05):
            what = _("metres of wall in {axis}", axis=axis) if axis else _("columns")
            yield _(
                "NOT AS SURVEYED: storey {storey} has {drawn:.3g} {what} here, and {surveyed:.3g} in the "
                "survey.",
                storey=storey,
                drawn=drawn,
                what=what,
                surveyed=surveyed,
            )
    sizes = Counter(
        storey for storey, *_size in {(each["storey"], each["size_x"], each["size_y"]) for each in columns}
    )
    for storey in sorted(storey for storey, count in sizes.items() if count > 1):
        yield _("NOT AS SURVEYED: every column of storey {storey} has its commonest size.", storey=storey)


def _site(row: Row) -> dict[str, Any] | None:
    if row.get("microzone"):
        return {"code": CODES["nsr-10"], "microzone": row["microzone"]}
    if row.get("seismic_zone") and row.get("soil") not in (None, "S4"):
        return {"code": CODES["e030-2018"], "zone": int(row["seismic_zone"]), "soil": row["soil"]}
    return None


def _usual(row: Row) -> tuple[list[Any], list[Any], list[Any]]:
    area, numbers = row["area"] or _USUAL_AREA, range(1, (row["storeys"] or 1) + 1)
    storeys: list[Row] = [
        {"storey": i, "area": area, "height": row.get("height") or DEFAULTS["height"]} for i in numbers
    ]
    if row["wall_kind"] == "infill":
        return (
            storeys,
            [],
            [
                {"storey": i, "size_x": 0.25, "size_y": 0.25, "count": (area**0.5 / _FRAME_BAY + 1) ** 2}
                for i in numbers
            ],
        )
    wall = {
        "length": min(PANEL, 0.8 * area**0.5),
        "thickness": 0.13,
        "kind": row["wall_kind"],
        "count": max(area / 20, 2),
    }
    return storeys, [wall | {"storey": i, "direction": axis} for i in numbers for axis in "xy"], []


def _materials(row: Row, walls: Sequence[Row]) -> Iterator[Entry]:
    if masonry := [wall for wall in walls if wall["kind"] != "concrete"]:
        keys: dict[str, Any] = {"kind": "masonry"}
        if "vm" in (weakest := min(masonry, key=lambda wall: wall.get("vm", 0))):
            vm = weakest["vm"] / KGF_CM2
            keys |= {"fm": f"{max(weakest['fm'] / KGF_CM2, vm**2):.0f} kgf/cm2", "vm": f"{vm:.3g} kgf/cm2"}
            keys |= {"cells": ("vertical", "horizontal")[weakest["cells"] - 1]} if weakest["cells"] else {}
        yield (
            "[materials.brick]",
            keys | {"basis": "reported" if weakest.get("is_assumed") is False else "assumed"},
        )
    fc = (row.get("fc") or DEFAULTS["fc"]) / KGF_CM2
    yield (
        "[materials.concrete]",
        {"kind": "concrete", "fc": f"{fc:.0f} kgf/cm2", "basis": "reported" if row.get("fc") else "assumed"},
    )


def _section(width: float, depth: float, **bars: str) -> dict[str, str]:
    return {
        "material": "concrete",
        "width": f"{100 * width:g} cm",
        "depth": f"{100 * depth:g} cm",
        **bars,
        "ties": "1/4 in @ 20 cm",
        "cover": "2 cm",
    }


def _bars(area: float) -> str:
    return min(_BARS, key=lambda bars: abs(_BARS[bars] - 1e4 * area))


def _members(
    row: Row, storeys: Sequence[Row], walls: Sequence[Row], columns: Sequence[Row]
) -> Iterator[Entry]:
    bearing, lowest = (
        [wall for wall in walls if wall["kind"] != "infill"],
        min((each["storey"] for each in columns), default=1),
    )
    ground = [each for each in columns if each["storey"] == lowest]
    framed = list(range(1, max((each["storey"] for each in columns), default=0) + 1))
    sections = defaultdict[tuple[float, float], list[int]](list)
    for number in framed:
        usual = max(
            [each for each in columns if each["storey"] == number] or ground, key=lambda each: each["count"]
        )
        sections[usual["size_x"], usual["size_y"]].append(number)
    names = [f"column-{i + 1}" if i else "column" for i in range(len(sections))]
    (east, north), count = (
        layouts.sides_of(storeys[0]["area"], bearing, row.get("plan_length"), row.get("plan_width")),
        round(sum(each["count"] for each in ground)),
    )
    if any(wall["kind"] == "confined" for wall in walls):
        yield (
            "[sections.tie]",
            _section(0.15, 0.25, bars=_bars(row.get("tie_steel") or DEFAULTS["tie_steel"])),
        )
        yield "[sections.ring]", _section(0.15, 0.2, bars=_bars(0))
    if ground:
        ratio = (row.get("column_steel") or DEFAULTS["column_steel"]) / 100
        for name, (x, y) in zip(names, sections, strict=True):
            yield f"[sections.{name}]", _section(x, y, bars=_bars(ratio * x * y))
        yield (
            "[sections.beam]",
            _section(0.25, 0.2 if row["flat_beams"] else 0.4, top="3 x 5/8 in", bottom="3 x 1/2 in")
            | {"ties": "3/8 in @ 15 cm"},
        )
    for storey in storeys:
        is_top = storey is storeys[-1]
        dead = LIGHT_ROOF if is_top and row["light"] else row.get("floor_weight") or SLAB_WEIGHT
        yield (
            "[[storeys]]",
            {
                "height": f"{storey['height']:g} m",
                "outline": [[0, 0], [east, 0], [east, north], [0, north]],
                "floor": "flexible" if row["flexible"] or (is_top and row["light"]) else "rigid",
                "dead": f"{dead / GRAVITY:.0f} kgf/m2",
                "live": f"{200 if not is_top else 30 if row['light'] else 100} kgf/m2",
            },
        )
    placed = layouts.bearing_walls(bearing, (east, north), _INSET * bool(ground))
    if ground:
        grid = layouts.grid_of((east, north), count)
        for name, numbers in zip(names, sections.values(), strict=True):
            yield (
                "[[columns]]",
                {"at": [[x, y] for x in grid[0] for y in grid[1]], "storeys": numbers, "section": name},
            )
        yield from (
            ("[[beams]]", {"along": line, "storeys": framed, "section": "beam"})
            for axis in (0, 1)
            for line in layouts.grid_lines(grid, axis)
        )
        placed |= layouts.infills(
            [wall for wall in walls if wall["kind"] == "infill" and wall["storey"] in framed], grid
        )
    more: dict[str, dict[str, str]] = {
        "confined": {"columns": "tie", "beam": "ring"},
        "concrete": {"material": "concrete", "vertical": "3/8 in @ 20 cm", "horizontal": "3/8 in @ 20 cm"},
    }
    for (_points, wall), (line, numbers) in placed.items():
        yield (
            "[[walls]]",
            {
                "along": line,
                "storeys": numbers,
                "role": wall.kind,
                "material": "brick",
                "thickness": f"{100 * wall.thickness:g} cm",
                **more.get(wall.kind, {}),
            },
        )
