"""A building with its interventions carried out, in the order in which the file lists them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from pirca.building.model import Beam, Brace, Building, Column, Panel, Part, Pier, Work
from pirca.building.plan import Segment
from pirca.building.remarks import Key, Remarks
from pirca.building.schema import BuildingFile
from pirca.building.works.additions import name_of
from pirca.building.works.alterations import MisfitError, altered
from pirca.building.works.parts import new_footing
from pirca.building.works.schema import DEFAULTS, Intervention
from pirca.core.messages import _
from pirca.core.spelling import suggestion

_UNDER = 0.2  # m from a new member's line, within which an old one is in its way or on its footing
_THIN_JACKET = 0.1


def is_called(part: Part, name: str) -> bool:
    """X1 is also X1.1 and X1.2."""
    return part.id == name or part.id.startswith(f"{name}.")


def base_of(part: Pier | Column) -> Segment:
    """The line on which its footing is centred: for a column, along its width."""
    if isinstance(part, Pier):
        return part.line
    (x, y), (c, s), half = part.at, part.across, part.section.width / 2
    return Segment((x - half * c, y - half * s), (x + half * c, y + half * s))


def stands_on(part: Part, line: Segment) -> bool:
    if isinstance(part, Column):
        return part.storey == 1 and line.holds(part.at, _UNDER)
    return isinstance(part, Pier) and part.storey == 1 and bool(line.overlap(part.line))


def with_works(building: Building, file: BuildingFile, remarks: Remarks) -> Building:
    return _Site(building, file, remarks).finished()


class _Site:
    def __init__(self, building: Building, file: BuildingFile, remarks: Remarks) -> None:
        self._building, self._file, self._remarks = building, file, remarks
        self._parts: list[Any] = building.parts

    def finished(self) -> Building:
        works = [
            self._carried_out(("interventions", i), entry) for i, entry in enumerate(self._file.interventions)
        ]
        # Later works and footings have replaced the members that earlier ones made.
        latest = {(type(part), part.id, part.storey): part for part in self._parts}
        works = [
            replace(
                work,
                after=[
                    latest[key]
                    for part in work.after
                    if (key := (type(part), part.id, part.storey)) in latest
                ],
            )
            for work in works
        ]
        kinds = {"piers": Pier, "panels": Panel, "columns": Column, "beams": Beam, "braces": Brace}
        members: dict[str, Any] = {
            name: [part for part in self._parts if isinstance(part, kind)] for name, kind in kinds.items()
        }
        materials = dict.fromkeys([*self._building.materials, *(part.material for part in members["piers"])])
        return replace(self._building, **members, materials=list(materials), works=works)

    def _carried_out(self, key: Key, entry: Intervention) -> Work:
        before, after = self._built(key, entry) if entry.along else self._altered(key, entry)
        name, footing = name_of(entry, int(key[1])), None
        grounded = [part for part in after if isinstance(part, Pier | Column) and part.storey == 1]
        if entry.footing and (not grounded or (len(grounded) > 1 and not entry.along)) and after:
            self._remarks.mistake(
                (*key, "footing"), _("A footing is for one wall or column of storey 1. Name that one alone.")
            )
        elif entry.footing and grounded:
            line = Segment(*entry.along) if entry.along else base_of(grounded[0])
            footing = new_footing(name, entry.footing, self._building.code, line)
            if entry.footing.height > entry.footing.depth:
                self._remarks.mistake(
                    (*key, "footing"),
                    _("Its “depth” is to its underside, so it cannot be less than its “height”."),
                )
            if entry.footing.length < line.length - 1e-6:
                self._remarks.mistake((*key, "footing"), _("The footing is shorter than what stands on it."))
            served = [part for part in self._parts if stands_on(part, line)] if entry.along else grounded
            self._parts = [replace(part, footing=footing) if part in served else part for part in self._parts]
        if left := {
            name: value for name, value in DEFAULTS[entry.kind].items() if name not in entry.typed and value
        }:
            self._remarks.note(
                entry.kind,
                _(
                    "Where not stated: {values}.",
                    values=[f"{name} = {value}" for name, value in left.items()],
                ),
            )
        return Work(key, entry, before, after, footing)

    def _built(self, key: Key, entry: Intervention) -> tuple[Sequence[Part], Sequence[Part]]:
        """Partitions and infills in its way are taken down."""
        line = Segment(*(entry.along or ((0, 0), (1, 0))))
        storeys = {part.storey for part in self._parts if part.key == key}
        gone = [
            p
            for p in self._parts
            if isinstance(p, Panel)
            and p.role != "parapet"
            and p.storey in storeys
            and line.overlap(p.line, _UNDER)
        ]
        for panel in (panel for panel in gone if panel.overlay or panel.posts):
            self._remarks.mistake(
                key, _("It takes the place of {name}, which another intervention strengthens.", name=panel.id)
            )
        beams = {
            storey
            for each in self._file.beams
            for storey in each.storeys
            if any(line.overlap(Segment(*ends), _UNDER) for ends in pairwise(each.along))
        }
        for panel in (
            panel
            for panel in gone
            if (span := line.overlap(panel.line, _UNDER)) and span[1] - span[0] < panel.line.length - 1
        ):
            self._remarks.mistake(
                key,
                _("It takes only part of the place of {name}. Make it as long, or move it.", name=panel.id),
            )
        self._parts = [
            replace(part, replaces_beam=part.storey in beams)
            if part.key == key and isinstance(part, Pier)
            else part
            for part in self._parts
            if part not in gone
        ]
        return gone, [part for part in self._parts if part.key == key]

    def _altered(self, key: Key, entry: Intervention) -> tuple[Sequence[Part], Sequence[Part]]:
        name, storeys = entry.member or "", entry.storeys or ([1] if entry.kind == "footing" else None)
        named = [part for part in self._parts if is_called(part, name)]
        before, changed = [part for part in named if not storeys or part.storey in storeys], {}
        if not named:
            self._remarks.mistake(
                (*key, "member"),
                _(
                    "No member is called “{name}”.{hint}",
                    name=name,
                    hint=suggestion(name, {p.id for p in self._parts}),
                ),
            )
        elif missing := set(storeys or ()) - {part.storey for part in named}:
            self._remarks.mistake(
                (*key, "storeys"), _("{name} is not in storey {storey}.", name=name, storey=min(missing))
            )
        try:
            changed = {part: altered(part, entry, self._building.code) for part in before}
        except MisfitError as error:
            self._remarks.mistake(
                key, _("“{kind}” does not fit {name}: {why}.", kind=entry.kind, name=name, why=error.why)
            )
        self._parts = [changed.get(part, part) for part in self._parts]
        for part in (
            part for part in changed.values() if part.storey > 1 and not self._is_held_below(part, entry)
        ):
            self._remarks.mistake(
                (*key, "storeys"),
                _(
                    "In storey {storey} {name} would be stronger than what it stands on. Do the storey "
                    "below first.",
                    name=part.id,
                    storey=part.storey,
                ),
            )
        if entry.kind == "jacket" and changed and entry.thickness < _THIN_JACKET - 1e-9:
            self._remarks.doubt(
                key, _("A jacket under 10 cm is hard to cast. It needs shotcrete or a fluid mix.")
            )
        return list(changed), list(changed.values())

    def _is_held_below(self, part: Part, entry: Intervention) -> bool:
        below = [other for other in self._parts if other.storey == part.storey - 1]
        if entry.kind == "jacket" and isinstance(part, Column):
            return all(
                o.section.area >= part.section.area - 1e-9
                for o in below
                if isinstance(o, Column) and base_of(o).holds(part.at)
            )
        if entry.kind in ("rebuild", "confine") and isinstance(part, Pier):
            return all(
                o.role != "unconfined" and o.thickness >= part.thickness - 1e-9
                for o in below
                if isinstance(o, Pier) and o.line.overlap(part.line)
            )
        return True
