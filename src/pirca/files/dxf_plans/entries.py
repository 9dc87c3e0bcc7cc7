"""The members as the tables of a building file, with usual values for what no plan shows."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from pirca.building.plan import Point
from pirca.core.messages import Words, _
from pirca.files.building_template import INVENTED_SITE, Entry, to_measure
from pirca.files.dxf_plans.members import Members, Wall

_BEAM_DEPTH = 0.2  # m: no deeper than the slab, as a plan does not show more
_BARS = {"bars": "4 x 3/8 in", "ties": "1/4 in @ 25 cm", "cover": "2 cm"}
_BEAM_BARS = "4 x 1/2 in"


class Entries:
    """`tables` and `comments` are as `building_text` takes them."""

    def __init__(self, members: Members, origin: Point, storeys: int, is_outline_drawn: bool) -> None:
        self._origin, self._storeys = origin, list(range(1, storeys + 1))
        self._sections: dict[str, dict[str, Any]] = {}
        self._marks: dict[str, Words] = {
            "[site]": _("the site: these values are invented"),
            "[materials.brick]": _("test the masonry, and check whether its units are hollow"),
            "[materials.concrete]": _("test the concrete"),
            "[[storeys]]": _(
                "each storey's height, kind of floor and loads; then add the slabs and footings"
            ),
            "outline": _("add the floor's holes, such as stairs and light wells")
            if is_outline_drawn
            else _("no outline was drawn, so this one only goes round the walls and columns"),
            "thickness": _("of every wall, without its plaster, which plans often include"),
            "beam": _("that a ring beam tops each confined wall, which is assumed"),
            'role = "confined"': _("that the columns were cast against the walls; if not, these are infills"),
            'role = "concrete"': _("the bars of the concrete walls"),
            'role = "partition"': _("each partition's height; one built tight between columns is an infill"),
            "cantilever": _("that each beam marked so really ends free"),
        }
        parts = [*self._walls(members), *self._columns(members), *self._beams(members)]
        self.tables: list[Entry] = [
            ("[site]", dict(INVENTED_SITE)),
            *self._materials(members),
            *self._sections.items(),
            *self._floors(members.outline),
            *parts,
        ]
        self.comments = {key: to_measure(words) for key, words in self._marks.items()}

    def _materials(self, members: Members) -> Iterator[Entry]:
        if any(wall.role != "concrete" for wall in members.walls):
            strengths = {"fm": "35 kgf/cm2", "vm": "5.1 kgf/cm2"}  # E.070's for handmade clay bricks
            yield (
                "[materials.brick]",
                {"kind": "masonry", "unit": "clay-handmade", **strengths, "basis": "assumed"},
            )
        yield "[materials.concrete]", {"kind": "concrete", "fc": "175 kgf/cm2", "basis": "assumed"}

    def _floors(self, shape: Any) -> Iterator[Entry]:
        holes = [self._points(ring.coords[:-1]) for ring in shape.interiors]
        plan = {"outline": self._points(shape.exterior.coords[:-1]), **({"holes": holes} if holes else {})}
        for storey in self._storeys:
            live = 100 if storey == self._storeys[-1] else 200
            loads = {"dead": "400 kgf/m2", "live": f"{live} kgf/m2"}
            yield "[[storeys]]", {"height": "2.7 m", **plan, "floor": "rigid", **loads}

    def _walls(self, members: Members) -> Iterator[Entry]:
        counts = Counter[str]()
        for wall in members.walls:
            counts[axis := "XY"[wall.strip.line.axis]] += 1
            name = f"{axis}{counts[axis]}"
            if wall.strip.is_assumed:
                self._marks[f'id = "{name}"'] = _("its thickness, as it was drawn with one line")
            yield (
                "[[walls]]",
                {
                    "id": name,
                    "along": self._points(wall.points),
                    "storeys": self._storeys,
                    "role": wall.role,
                    "material": "concrete" if wall.role == "concrete" else "brick",
                    "thickness": f"{_cm(wall.strip.width):g} cm",
                    **(self._confinement(wall) if wall.role == "confined" else {}),
                },
            )

    def _confinement(self, wall: Wall) -> dict[str, str]:
        """A wall takes one section for all its columns, so the smallest stands for them."""
        sizes = [column.sides(wall.strip.line) for column in wall.columns]
        smallest = min(sizes, key=lambda size: (_cm(size[0]) * _cm(size[1]), size[1]))
        return {
            "columns": self._section(
                "tie", *smallest, _("the bars and ties; the size is that of the wall's smallest column")
            ),
            "beam": self._section(
                "ring", max(wall.strip.width, 0.1), _BEAM_DEPTH, _("the beams' sizes, bars and ties")
            ),
        }

    def _columns(self, members: Members) -> Iterator[Entry]:
        alike = defaultdict(list)
        for column, at in members.columns.items():
            section = self._section("column", column.width, column.depth, _("the columns' bars and ties"))
            alike[section, round(column.angle, 1)].append(at)
        for (section, angle), points in alike.items():
            keys = {"at": self._points(points), "storeys": self._storeys, "section": section}
            yield "[[columns]]", keys | ({"angle": angle} if angle else {})

    def _beams(self, members: Members) -> Iterator[Entry]:
        for beam in members.beams:
            width = max(beam.strip.width, 0.1)
            section = self._section("beam", width, _BEAM_DEPTH, _("the beams' sizes, bars and ties"))
            self._sections[f"[sections.{section}]"]["bars"] = _BEAM_BARS
            keys = {"along": self._points(beam.points), "storeys": self._storeys, "section": section}
            yield "[[beams]]", keys | ({"cantilever": True} if beam.is_cantilever else {})

    def _section(self, use: str, width: float, depth: float, unknown: Words) -> str:
        name = f"{use}-{_cm(width):g}x{_cm(depth):g}".replace(".", "_")
        sizes = {"width": f"{_cm(width):g} cm", "depth": f"{_cm(depth):g} cm"}
        self._sections[f"[sections.{name}]"] = {"material": "concrete", **sizes, **_BARS}
        self._marks[f"[sections.{name}]"] = unknown
        return name

    def _points(self, points: Iterable[Point]) -> list[list[float]]:
        return [[_mm(value - zero) for value, zero in zip(at, self._origin, strict=True)] for at in points]


def _cm(metres: float) -> float:
    """To the half centimetre."""
    return round(200 * metres) / 2


def _mm(metres: float) -> float:
    """Still in metres, and whole numbers without their point."""
    rounded = round(float(metres), 3)
    return int(rounded) if rounded.is_integer() else rounded
