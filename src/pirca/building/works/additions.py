"""New walls and frames, as further entries of the file."""

import math
from collections import defaultdict
from typing import Any

from pirca.building.catalogue import Catalogue
from pirca.building.plan import NEAR, Segment
from pirca.building.remarks import Key, Remarks
from pirca.building.schema import BeamEntry, BraceEntry, BuildingFile, ColumnEntry, WallEntry
from pirca.building.sections import ConcreteSection, Section
from pirca.building.works import parts
from pirca.building.works.schema import DEFAULTS, NEW, Intervention
from pirca.codes.e070 import SHORTEST_WALL
from pirca.core.messages import _
from pirca.core.spelling import suggestion

LONGEST_PANEL = 3.7  # m, which both codes allow in a usual storey
FRAME_WIDTH = 0.3


def name_of(entry: Intervention, position: int) -> str:
    return entry.id or entry.member or f"N{position + 1}"


def column_places(length: float) -> list[float]:
    count = math.ceil(length / LONGEST_PANEL)
    return [length * i / count for i in range(count + 1)]


class Additions:
    def __init__(self, file: BuildingFile, catalogue: Catalogue, remarks: Remarks) -> None:
        self._file, self._catalogue, self._remarks = file, catalogue, remarks
        self.entries: dict[str, list[tuple[Key, Any]]] = defaultdict(list)
        for position, entry in enumerate(file.interventions):
            key: Key = "interventions", position
            if self._is_complete(key, entry) and entry.along:
                self._add(key, entry, name_of(entry, position), Segment(*entry.along))

    def _is_complete(self, key: Key, entry: Intervention) -> bool:
        place = ("along", "id") if entry.kind in NEW else ("member",)
        allowed, before = (
            ["kind", *place, "storeys", "footing", *DEFAULTS[entry.kind]],
            len(self._remarks.mistakes),
        )
        for name in (name for name in entry.typed if name not in allowed):
            self._remarks.mistake(
                (*key, name),
                _("“{kind}” does not take this key, only: {allowed}.", kind=entry.kind, allowed=allowed[1:]),
                leaves_out=True,
            )
        for name in (place[0], *(["footing"] * (entry.kind == "footing"))):
            if name not in entry.typed:
                self._remarks.mistake((*key, name), _("This key is missing. Add it."), leaves_out=True)
        if entry.along and math.dist(*entry.along) < SHORTEST_WALL - 1e-9:
            self._remarks.mistake(
                (*key, "along"), _("A new wall or bay must be at least 1.2 m long."), leaves_out=True
            )
        if entry.along and entry.storeys and sorted(entry.storeys) != list(range(1, len(entry.storeys) + 1)):
            self._remarks.mistake(
                (*key, "storeys"), _("It must rise from storey 1 without a gap."), leaves_out=True
            )
        return len(self._remarks.mistakes) == before

    def _named(self, table: str, name: str, thing: Any) -> str:
        """Under a name that no file can have."""
        self._catalogue.tables[table] = {**self._catalogue.tables[table], f"\0{name}": thing}
        return f"\0{name}"

    def _section(self, key: Key, section: Section) -> str:
        if isinstance(section, ConcreteSection) and not (
            section.bars_fit and not (section.bars and len(section.bars.each) % 2)
        ):
            self._remarks.mistake(
                key,
                _(
                    "The bars do not fit in {name}, or are odd in number. Use a larger section or other "
                    "bars.",
                    name=section.name,
                ),
            )
        return self._named("sections", section.name, section)

    def _add(self, key: Key, entry: Intervention, name: str, line: Segment) -> None:
        code = self._file.site.code
        common: dict[str, Any] = {
            "id": name,
            "storeys": entry.storeys or list(range(1, len(self._file.storeys) + 1)),
        }
        ends, wall = [line.start, line.end], common | {"thickness": entry.thickness}
        if entry.kind == "wall":
            column, beam = (
                self._section(key, each) for each in parts.confinement(name, entry, code, entry.thickness)
            )
            masonry = parts.new_masonry(entry, code)
            wall |= {
                "role": "confined",
                "along": list(map(line.at, column_places(line.length))),
                "columns": column,
                "beam": beam,
            }
            self.entries["walls"].append(
                (
                    key,
                    WallEntry.model_construct(
                        None,
                        **wall,
                        material=self._named("materials", repr(masonry), masonry),
                        joint_steel=entry.joint_steel,
                    ),
                )
            )
        elif entry.kind == "concrete-wall":
            concrete = parts.new_concrete(entry.fc, code)
            wall |= {
                "role": "concrete",
                "along": ends,
                "vertical": entry.mesh,
                "horizontal": entry.mesh,
                "ends": entry.bars,
            }
            self.entries["walls"].append(
                (
                    key,
                    WallEntry.model_construct(
                        None, **wall, material=self._named("materials", concrete.name, concrete)
                    ),
                )
            )
        elif sections := self._frame(key, entry, name):
            # A section's depth lies across its angle, and so in the frame's plane.
            angle = math.degrees(math.atan2(*line.direction[::-1])) + 90
            self.entries["columns"].append(
                (
                    key,
                    ColumnEntry.model_construct(
                        None, **common | {"id": f"{name}/C"}, at=ends, section=sections[0], angle=angle
                    ),
                )
            )
            self.entries["beams"].append(
                (
                    key,
                    BeamEntry.model_construct(
                        None, **common | {"id": f"{name}/B"}, along=ends, section=sections[1]
                    ),
                )
            )
            for section in sections[2:]:
                self.entries["braces"].append(
                    (
                        key,
                        BraceEntry.model_construct(
                            None,
                            **common | {"id": f"{name}/D"},
                            between=(line.start, line.end),
                            section=section,
                        ),
                    )
                )

    def _frame(self, key: Key, entry: Intervention, name: str) -> list[str]:
        """The sections of its columns, its beams and any braces."""
        code, known = self._file.site.code, parts.rolled_sections()
        if entry.kind == "concrete-frame":
            return [
                self._section(
                    key,
                    parts.cast(
                        f"{name}/C", entry, code, FRAME_WIDTH, entry.column_depth, parts.COVER, entry.bars
                    ),
                ),
                self._section(
                    key, parts.cast(f"{name}/B", entry, code, FRAME_WIDTH, entry.beam_depth, parts.COVER)
                ),
            ]
        found = []
        for role in DEFAULTS[entry.kind]:
            allowed = [each for each, section in known.items() if role == "brace" or not section.is_tube]
            if (typed := getattr(entry, role)) not in allowed:
                hint = suggestion(typed, allowed) or _(" It should be one of: {allowed}.", allowed=allowed)
                self._remarks.mistake(
                    (*key, role),
                    _("The catalogue has no such section for this.{hint}", hint=hint),
                    leaves_out=True,
                )
                return []
            found.append(self._section(key, known[typed]))
        if known[entry.beam].width > known[entry.column].width + NEAR / 10:
            self._remarks.mistake(key, _("The beam is wider than the column, so its end plate does not fit."))
        return found
