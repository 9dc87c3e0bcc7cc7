"""From a valid building file to its members, noting every mistake on the way."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, pairwise
from typing import Any

import shapely

from pirca.building.catalogue import Catalogue
from pirca.building.model import Beam, Brace, Building, Column, Floor, Pier
from pirca.building.plan import AXES, NEAR, Point, Segment, is_near, shown
from pirca.building.remarks import Key, Remarks
from pirca.building.schema import BuildingFile, FloorEntry, StoreyEntry
from pirca.building.sections import ConcreteSection, Footing, Section, Slab, SteelSection
from pirca.building.site import spectrum_of
from pirca.building.walls import Walls, numbered
from pirca.building.works.additions import Additions
from pirca.building.works.applying import with_works
from pirca.core.messages import _

_PREFIXES = {"walls": "W", "columns": "C", "beams": "B", "braces": "D", "floors": "F"}
_LARGEST_PLAN = 300  # m
_LEAST_LIVE = 290  # Pa
_USUAL_SLAB = 0.2  # m


def default_name(table: str, index: int) -> str:
    """Of an entry that has no id."""
    return _PREFIXES.get(table, "") + str(index + 1)


def assemble(file: BuildingFile, name: str, remarks: Remarks) -> Building | None:
    """None if its site is unusable. Other mistakes leave out only their own members."""
    building = _Assembly(file, remarks).building(file.name or name)
    return (
        with_works(building, file, remarks)
        if building and file.interventions and remarks.is_whole
        else building
    )


class _Assembly:
    def __init__(self, file: BuildingFile, remarks: Remarks) -> None:
        self.file, self.remarks = file, remarks
        self.catalogue = Catalogue(file, remarks)
        self.additions = Additions(file, self.catalogue, remarks)
        self.heights = [storey.height for storey in file.storeys]
        self.floors = list(self._floors())
        self.columns = list(self._columns())

    def building(self, name: str) -> Building | None:
        spectrum, walls = spectrum_of(self.file.site, self.remarks), Walls(self.catalogue, self.remarks)
        lines = list(self._beam_lines())
        for wall, key, entry, storey in self._entries("walls"):
            height, line = self.heights[storey - 1], Segment(*entry.along[:2])
            slab = self._slab_above(storey, line.middle)
            if entry.role in ("confined", "unconfined", "concrete"):
                walls.add_bearing(wall, key, entry, storey, height, slab)
            else:
                above = [
                    beam.section.depth for beam in lines if beam.storey == storey and line.overlap(beam.line)
                ]
                walls.add_panels(
                    wall, key, entry, storey, max(height - max([slab, *above]), 0.1), self.columns
                )
        piers = walls.with_column_weights()
        beams, braces = self._cut([*lines, *walls.lintels], piers), list(self._braces())
        self._refuse_doubles(piers, beams)
        materials = list(self.catalogue.tables["materials"].values())
        if spectrum is None:
            return None
        members = self.floors, piers, walls.panels, self.columns, beams, braces
        return Building(
            name,
            spectrum,
            self.file.site.bearing,
            self.file.analysis,
            materials,
            self.heights,
            *members,
            self.file.neighbours,
            self.file.site.ground,
        )

    def _entries(self, table: str) -> Iterator[tuple[str, Key, Any, int]]:
        """Each entry's name, key, and each of its storeys."""
        entries, used = getattr(self.file, table), Counter[tuple[str, int]]()
        for key, entry in [
            *(((table, i), entry) for i, entry in enumerate(entries)),
            *self.additions.entries[table],
        ]:
            name = getattr(entry, "id", None) or default_name(table, int(key[1]))
            points = getattr(entry, "along", None) or getattr(entry, "between", ())
            if any(not NEAR < math.dist(a, b) < _LARGEST_PLAN for a, b in pairwise(points)):
                self.remarks.mistake(
                    key,
                    _(
                        "Two of its points coincide, or lie over 300 m apart. Give plan coordinates in "
                        "metres."
                    ),
                    leaves_out=True,
                )
                continue
            for storey in dict.fromkeys(entry.storeys):
                used[name, storey] += 1
                if not 1 <= storey <= len(self.heights):
                    self.remarks.mistake(
                        (*key, "storeys"),
                        _(
                            "There is no storey {storey}; the file has {count}.",
                            storey=storey,
                            count=len(self.heights),
                        ),
                        leaves_out=True,
                    )
                elif used[name, storey] > 1:
                    self.remarks.mistake(
                        (*key, "id"),
                        _("The id “{name}” is used twice in a storey. Give each its own.", name=name),
                        leaves_out=True,
                    )
                else:
                    yield name, key, entry, storey

    def _floors(self) -> Iterator[Floor]:
        main: list[tuple[str, Key, StoreyEntry | FloorEntry, int]] = [
            ("F", ("storeys", i), entry, i + 1) for i, entry in enumerate(self.file.storeys)
        ]
        found: list[Floor] = []
        for name, key, entry, storey in [*main, *self._entries("floors")]:
            shape, slab = (
                shapely.Polygon(entry.outline, entry.holes),
                self.catalogue.find("slabs", entry.slab, (*key, "slab"), Slab),
            )
            west, south, east, north = shape.bounds
            if not shape.is_valid or shape.area < 0.25 or max(east - west, north - south) > _LARGEST_PLAN:
                self.remarks.mistake(
                    (*key, "outline"),
                    _("List the corners in order, in metres, without crossing, and with the holes inside."),
                    leaves_out=True,
                )
                continue
            if slab and slab.is_joist and not entry.span:
                self.remarks.mistake(key, _('Say which way the joists run, with span = "x" or "y".'))
            if slab and entry.dead < 0.9 * slab.material.weight * (
                slab.topping + (slab.thickness - slab.topping) * slab.web / slab.strip
            ):
                self.remarks.mistake(
                    (*key, "dead"),
                    _("This is less than the slab's own weight. Give the slab and its finishes together."),
                )
            if 0 < entry.live < _LEAST_LIVE:
                self.remarks.doubt(
                    (*key, "live"),
                    _("This live load is below even a light roof's 30 kgf/m2. Check its unit."),
                )
            if not entry.dead:
                self.remarks.mistake((*key, "dead"), _("A floor or a roof cannot weigh nothing."))
            if any(other.storey == storey and other.shape.intersection(shape).area > 0.25 for other in found):
                self.remarks.mistake(
                    (*key, "outline"),
                    _("This floor overlaps another of the same storey. Let them only touch."),
                )
            span = entry.span and AXES.index(entry.span)
            found.append(
                Floor(name, storey, key, shape, entry.floor == "rigid", entry.dead, entry.live, slab, span)
            )
        yield from found

    def _slab_above(self, storey: int, point: Point) -> float:
        floors = [floor for floor in self.floors if floor.storey == storey]
        floor = min(floors, key=lambda floor: floor.shape.distance(shapely.Point(point)), default=None)
        if floor and floor.is_rigid and not floor.slab:
            self.remarks.note(_("Slab"), _("Where none is described, a rigid floor is taken as 20 cm thick."))
        return floor.slab.thickness if floor and floor.slab else _USUAL_SLAB * bool(floor and floor.is_rigid)

    def _section(self, key: Key, name: str) -> Section | None:
        kinds: tuple[type[Section], ...] = ConcreteSection, SteelSection
        return self.catalogue.find("sections", name, (*key, "section"), *kinds)

    def _columns(self) -> Iterator[Column]:
        for name, key, entry, storey in self._entries("columns"):
            footing = self.catalogue.find("footings", entry.footing, (*key, "footing"), Footing)
            across = math.cos(math.radians(entry.angle)), math.sin(math.radians(entry.angle))
            if section := self._section(key, entry.section):
                yield from (
                    Column(numbered(name, i, entry.at), storey, key, at, section, across, footing)
                    for i, at in enumerate(entry.at)
                )

    def _beam_lines(self) -> Iterator[Beam]:
        for name, key, entry, storey in self._entries("beams"):
            if section := self._section(key, entry.section):
                yield from (
                    Beam(name, storey, key, Segment(a, b), section, entry.cantilever)
                    for a, b in pairwise(entry.along)
                )

    def _braces(self) -> Iterator[Brace]:
        for name, key, entry, storey in self._entries("braces"):
            lines = [Segment(*entry.between), Segment(*entry.between[::-1])][
                : 2 if entry.pattern == "x" else 1
            ]
            if section := self._section(key, entry.section):
                yield from (
                    Brace(numbered(name, i, lines), storey, key, line, section)
                    for i, line in enumerate(lines)
                )

    def _cut(self, lines: Sequence[Beam], piers: Sequence[Pier]) -> list[Beam]:
        """At every joint. A stretch that lies on a bearing wall is left to the wall."""
        pieces: dict[tuple[str, int], list[Beam]] = {}
        for storey in range(1, len(self.heights) + 1):
            beams, below = (
                [beam for beam in lines if beam.storey == storey],
                [pier.line for pier in piers if pier.storey == storey],
            )
            walls = [pier.line for pier in piers if pier.storey in (storey, storey + 1)]
            points = [column.at for column in self.columns if column.storey in (storey, storey + 1)]
            points += [end for wall in walls for end in (wall.start, wall.end)]
            others, stops = (*below, *(beam.line for beam in beams)), tuple(dict.fromkeys(points))
            for beam, cuts in zip(beams, _cuts(len(below), others, stops), strict=True):
                line = beam.line
                for piece in (line.part(a, b) for a, b in pairwise([*cuts, line.length])):
                    if any(
                        wall.holds(piece.start, 2 * NEAR) and wall.holds(piece.end, 2 * NEAR)
                        for wall in below
                    ):
                        self.remarks.note(
                            beam.id,
                            _(
                                "Where it lies on a bearing wall, the wall carries the floor and the beam "
                                "is left out."
                            ),
                        )
                    else:
                        pieces.setdefault((beam.id, storey), []).append(replace(beam, line=piece))
        return [
            replace(beam, id=numbered(beam.id, i, parts))
            for parts in pieces.values()
            for i, beam in enumerate(parts)
        ]

    def _refuse_doubles(self, piers: Sequence[Pier], beams: Sequence[Beam]) -> None:
        for storey in range(1, len(self.heights) + 1):
            pairs: list[tuple[Any, Any, Point]] = [
                (a, b, a.at)
                for a, b in combinations((c for c in self.columns if c.storey == storey), 2)
                if is_near(a.at, b.at)
            ]
            for group in (piers, beams):
                here = [part for part in group if part.storey == storey]
                pairs += [(a, b, b.line.start) for a, b in combinations(here, 2) if a.line.overlap(b.line)]
            for first, second, point in pairs:
                message = _(
                    "{second} and {first} are in the same place, at {point}. Remove one, or move it.",
                    first=first.id,
                    second=second.id,
                    point=shown(point),
                )
                self.remarks.mistake(second.key, message)


@lru_cache(maxsize=1)  # storeys often repeat
def _cuts(walls: int, lines: tuple[Segment, ...], points: tuple[Point, ...]) -> list[list[float]]:
    """Where each beam meets a line or a point. The lines are so many walls, then the beams."""
    found = []
    for line in lines[walls:]:
        cuts, met = [0.0], [line.crossing(other) for other in lines]
        met += [line.locate(point)[0] for point in points if line.holds(point)]
        for at in sorted(at for at in met if at is not None):
            if cuts[-1] + 2 * NEAR < at < line.length - 2 * NEAR:
                cuts.append(at)
        found.append(cuts)
    return found
