"""A building file to start from, read from a plan in DXF."""

from collections.abc import Mapping
from pathlib import Path

from pirca.building.plan import Point
from pirca.building.remarks import Remarks
from pirca.core.errors import InputError
from pirca.core.messages import Joined, Language, Words, _, say
from pirca.files.building_files import BuildingError, building_from
from pirca.files.building_template import building_text, to_measure
from pirca.files.dxf_plans import summary
from pirca.files.dxf_plans.drawing import Drawing, read_drawing
from pirca.files.dxf_plans.entries import Entries
from pirca.files.dxf_plans.extent import one_plan
from pirca.files.dxf_plans.kinds import LAYER_KINDS, chosen_kinds, guessed_kind, names_walls
from pirca.files.dxf_plans.members import Members, members_of
from pirca.files.dxf_plans.notes import first_few
from pirca.files.dxf_plans.sketch import marks_of
from pirca.files.dxf_plans.units import UNITS, no_building, unit_and_sketch
from pirca.files.reading import input_file

__all__ = ["LAYER_KINDS", "building_from_plan", "first_few", "plan_layers"]

_MOST_STOREYS = 8
_SMALLEST_FLOOR, _LONGEST_FLOOR = 4, 150  # m², m
_DENSEST = 2.5  # m of wall per m² of floor; more is a layer of something else
_FAR = 100  # m from the origin, beyond which a plan is brought to it


def plan_layers(path: Path) -> dict[str, str]:
    """Each layer with something drawn on it, and the kind that its name suggests."""
    return _guesses(read_drawing(path))


def building_from_plan(
    path: Path, lang: Language, *, layers: Mapping[str, str], unit: str | None, storeys: int | None
) -> str:
    """The text of a building file. `layers` gives kinds in place of those guessed."""
    if storeys is not None and not 1 <= storeys <= _MOST_STOREYS:
        raise InputError(_("--storeys should be from 1 to 8."))
    if unit is not None and unit not in UNITS:
        raise InputError(_("--unit should be m, cm or mm."))
    drawing = read_drawing(path)
    kinds = _guesses(drawing) | chosen_kinds(path.name, drawing.layers, layers)
    _refuse_empty(drawing, kinds)
    _refuse_without_walls(drawing, kinds, layers)
    used, sketch = unit_and_sketch(drawing, kinds, unit)
    if not sketch.shapes or any(wall.line.length > _LONGEST_FLOOR for wall in sketch.walls):
        raise no_building(path.name, used)
    sketch = one_plan(path.name, sketch)
    members = members_of(sketch)
    if not _is_likely(members):
        raise no_building(path.name, used)
    origin = _origin(members, sketch.turn)
    about: list[Words] = [
        _("Read from {file}, in {unit}.", file=path.name, unit=used)
        if unit
        else _("Read from {file}, in {unit}, to judge by its sizes.", file=path.name, unit=used),
        *summary.what_was_read(members, len(sketch.columns)),
        *summary.where_it_lies(origin, sketch.turn, used),
        *summary.layers_used(drawing, kinds),
        *summary.what_was_unread(drawing, kinds),
        *sketch.notes.lines(origin),
        _("LEFT OUT: parapets, and the masonry over and under openings. Add their weight to “dead”."),
        *([to_measure(_("the number of storeys, here taken as one."))] if storeys is None else []),
        *(
            [to_measure(_("the upper storeys, here taken to be like this one."))]
            if (storeys or 1) > 1
            else []
        ),
        _("Correct each line marked MEASURE, and then the name, before trusting any result."),
    ]
    entries = Entries(members, origin, storeys or 1, bool(sketch.outlines))
    name = say(_("{name} (from a plan, with assumed values)", name=path.stem), lang)
    text = building_text(about, name, entries.tables, entries.comments, lang)
    return building_text([*about, *_mistakes(path, text)], name, entries.tables, entries.comments, lang)


def _guesses(drawing: Drawing) -> dict[str, str]:
    return {name: "ignore" if name in drawing.hidden else guessed_kind(name) for name in drawing.layers}


def _refuse_empty(drawing: Drawing, kinds: Mapping[str, str]) -> None:
    if marks_of(drawing, kinds, "walls", "concrete-walls", "columns"):
        return
    reasons = [*summary.layers_used(drawing, kinds), *summary.what_was_unread(drawing, kinds)]
    raise InputError(
        _(
            "{file} shows no walls or columns in its model space. Say which layers hold them, as in "
            "--layer MUROS=walls.\n{layers}",
            file=drawing.file,
            layers=Joined(tuple(reasons), "\n"),
        )
    )


def _refuse_without_walls(drawing: Drawing, kinds: Mapping[str, str], chosen: Mapping[str, str]) -> None:
    """Its tie columns would pass for a frame."""
    settled = {name.casefold() for name in chosen}
    if marks_of(drawing, kinds, "walls", "concrete-walls"):
        return
    for name, kind in kinds.items():
        if kind == "ignore" and names_walls(name) and name.casefold() not in settled:
            raise InputError(
                _(
                    "No walls were read from {file}, and its layer “{name}” may hold them. Say so with "
                    '--layer "{name}=walls", or leave it out with =ignore.',
                    file=drawing.file,
                    name=name,
                )
            )


def _is_likely(members: Members) -> bool:
    (west, south, east, north), area = members.outline.bounds, members.outline.area
    return bool(
        area >= _SMALLEST_FLOOR
        and max(east - west, north - south) <= _LONGEST_FLOOR
        and sum(wall.strip.line.length for wall in members.walls) <= _DENSEST * area
    )


def _origin(members: Members, turn: float) -> Point:
    """The drawing's own where possible, so that Pirca's drawings can be laid over it."""
    west, south = members.outline.bounds[:2]
    return (west, south) if turn or max(abs(west), abs(south)) > _FAR else (0, 0)


def _mistakes(path: Path, text: str) -> list[Words]:
    """A plan may be read rightly and still not stand, as with walls in one direction only."""
    remarks = Remarks()
    try:
        building_from(text, input_file(path, b"")).structure(remarks)
    except BuildingError:
        faults = {say(words, "en"): words for _key, words in remarks.mistakes}
        return [_("TO MEND before it can be checked: {fault}", fault=words) for words in faults.values()]
    return []
