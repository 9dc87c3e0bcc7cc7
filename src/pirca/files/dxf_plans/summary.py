"""The file's first lines: what was read, what was assumed and what was left out."""

import math
from collections.abc import Iterator, Mapping

from pirca.building.plan import Point
from pirca.core.messages import Words, _
from pirca.files.dxf_plans.drawing import Drawing
from pirca.files.dxf_plans.kinds import LAYER_KINDS, guessed_kind
from pirca.files.dxf_plans.members import Members
from pirca.files.dxf_plans.notes import first_few
from pirca.files.dxf_plans.units import UNITS


def what_was_read(members: Members, columns: int) -> Iterator[Words]:
    west, south, east, north = members.outline.bounds
    yield _(
        "Floor: {x:.2f} by {y:.2f} m, {area:.1f} m².",
        x=east - west,
        y=north - south,
        area=members.outline.area,
    )
    for axis, name in enumerate("XY"):
        walls = [wall for wall in members.walls if wall.strip.line.axis == axis and wall.role != "partition"]
        yield _(
            "Bearing walls in {axis}: {length:.2f} m, of which {confined:.2f} m are confined.",
            axis=name,
            length=sum(wall.strip.line.length for wall in walls),
            confined=sum(wall.strip.line.length for wall in walls if wall.role == "confined"),
        )
    yield _(
        "Columns: {tied} in walls, and {free} as frame columns. Beams: {beams}. Partitions: {length:.2f} m.",
        tied=columns - len(members.columns),
        free=len(members.columns),
        beams=len(members.beams),
        length=sum(wall.strip.line.length for wall in members.walls if wall.role == "partition"),
    )


def where_it_lies(origin: Point, turn: float, unit: str) -> Iterator[Words]:
    if turn or any(origin):
        cosine, sine = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        yield _(
            "Here [0, 0] is the drawing's point ({x:.3f}, {y:.3f}), and X is turned {turn:.3f}° from the "
            "drawing's.",
            x=(cosine * origin[0] - sine * origin[1]) / UNITS[unit],
            y=(sine * origin[0] + cosine * origin[1]) / UNITS[unit],
            turn=turn,
        )


def layers_used(drawing: Drawing, kinds: Mapping[str, str]) -> Iterator[Words]:
    hidden = [
        name for name in kinds if name in drawing.hidden and kinds[name] == "ignore" != guessed_kind(name)
    ]
    for kind, label in LAYER_KINDS.items():
        if names := [name for name in kinds if kinds[name] == kind and name not in hidden]:
            yield _("{kind}: layers {names}.", kind=label, names=first_few(names))
    if hidden:
        yield _("LEFT OUT: layers that are frozen or off: {names}.", names=first_few(hidden))


def what_was_unread(drawing: Drawing, kinds: Mapping[str, str]) -> Iterator[Words]:
    used = [name for name, kind in kinds.items() if kind != "ignore"]
    if unread := sorted({mark.unread for name in used for mark in drawing.layers[name] if mark.unread}):
        yield _("LEFT OUT: objects of type {names}. Explode them into lines.", names=first_few(unread))
    if drawing.references:
        yield _("LEFT OUT: the external references {names}. Bind them.", names=first_few(drawing.references))
    if drawing.is_damaged:
        yield _(
            "The drawing is damaged, and parts may be missing or misplaced. Run AUDIT, and save it again."
        )
