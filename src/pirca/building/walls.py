"""Cuts the file's walls into piers, lintels and panels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from pirca.building.catalogue import Catalogue
from pirca.building.materials import Concrete, Masonry
from pirca.building.model import Beam, Column, Panel, Pier
from pirca.building.plan import DOORWAY, NEAR, Segment, is_near, shown
from pirca.building.remarks import Key, Remarks
from pirca.building.schema import Opening, WallEntry
from pirca.building.sections import ConcreteSection, Footing
from pirca.core.messages import _

_SHORTEST_PIER = 0.3  # m; less is only weight
_BESIDE = 0.3  # m from a column, within which an opening is framed by it
_HELD = {"foot": (False, 0), "foot-and-top": (True, 0), "three-edges": (False, 2), "four-edges": (True, 2)}


@dataclass(frozen=True)
class Run:
    """A straight stretch of one wall, with its points and openings measured from its start."""

    line: Segment
    points: Sequence[float]
    openings: Sequence[Opening]


@dataclass
class Walls:
    catalogue: Catalogue
    remarks: Remarks
    piers: list[Pier] = field(default_factory=list)
    lintels: list[Beam] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)

    def add_bearing(
        self, name: str, key: Key, entry: WallEntry, storey: int, height: float, slab: float
    ) -> None:
        """`slab` is the thickness of the floor above."""
        find, is_confined = self.catalogue.find, entry.role == "confined"
        material = find(
            "materials", entry.material, (*key, "material"), Concrete if entry.role == "concrete" else Masonry
        )
        column = find("sections", entry.columns, (*key, "columns"), ConcreteSection)
        beam = find("sections", entry.beam, (*key, "beam"), ConcreteSection)
        footing = find("footings", entry.footing, (*key, "footing"), Footing)
        if is_confined and not (entry.columns and entry.beam):
            self.remarks.mistake(
                key, _("A confined wall needs “columns” and “beam”. Give their sections, even without bars.")
            )
        if entry.columns and not is_confined:
            self.remarks.mistake((*key, "columns"), _("Only a confined wall has “columns”. Check its role."))
        if entry.height:
            self.remarks.mistake(
                (*key, "height"),
                _("A bearing wall is as high as its storey. A lower one is a partition or an infill."),
            )
        clear = height - max(beam.depth if beam else 0, slab)
        if clear < 0.3:
            self.remarks.mistake(
                key,
                _("The beam or the slab leaves no height for the wall. Check their sizes."),
                leaves_out=True,
            )
        if not isinstance(material, Masonry | Concrete) or clear < 0.3:
            return
        whole = Pier(
            name,
            storey,
            key,
            Segment(*entry.along[:2]),
            "concrete" if entry.role == "concrete" else "unconfined",
            material,
            entry.thickness,
            entry.plaster,
            clear,
            0,
            0,
            (),
            column,
            beam,
            entry.joint_steel or entry.horizontal,
            entry.vertical,
            entry.ends,
            footing,
        )
        piers = [pier for run in self._runs(key, entry, height) for pier in self._piers(whole, run)]
        self.piers += [replace(pier, id=numbered(name, i, piers)) for i, pier in enumerate(piers)]

    def add_panels(
        self, name: str, key: Key, entry: WallEntry, storey: int, clear: float, columns: Sequence[Column]
    ) -> None:
        material = self.catalogue.find("materials", entry.material, (*key, "material"), Masonry)
        if material is None or entry.role not in ("infill", "partition", "parapet"):
            return
        if entry.role == "parapet":
            height = self.remarks.default(
                entry.height, _("Height of {name}", name=name), 1, "m", _("A usual value.")
            )
        else:
            height = min(entry.height or clear, clear)
        is_full = entry.role != "parapet" and height > clear - 2 * NEAR
        default = (
            "four-edges" if is_full and entry.role == "infill" else "foot-and-top" if is_full else "foot"
        )
        if entry.role == "infill" and not is_full:
            default = "three-edges"
        if not entry.held:
            self.remarks.note(
                _("Edges that hold {name}", name=name), _("Not stated, so taken as “{held}”.", held=default)
            )
        found = []
        for run in self._runs(key, entry, clear if entry.role != "parapet" else height):
            points = self._bays(key, run, storey, columns) if entry.role == "infill" else run.points
            for start, end in pairwise(points):
                area = sum(
                    max(min(end, o.at + o.width) - max(start, o.at), 0) * o.height for o in run.openings
                )
                share = min(area / ((end - start) * height), 1)
                beside = [
                    o.sill
                    for o in run.openings
                    if o.sill
                    and o.at < end
                    and o.at + o.width > start
                    and min(o.at - start, end - o.at - o.width) <= _BESIDE
                ]
                sizes = entry.thickness, entry.plaster, height, is_full, share
                found.append(
                    Panel(
                        name,
                        storey,
                        key,
                        run.line.part(start, end),
                        entry.role,
                        material,
                        *sizes,
                        *_HELD[entry.held or default],
                        min(beside, default=None),
                    )
                )
        self.panels += [replace(panel, id=numbered(name, i, found)) for i, panel in enumerate(found)]

    def with_column_weights(self) -> list[Pier]:
        """A column that walls share is weighed once."""

        def weight(pier: Pier) -> float:
            if not pier.column:
                return 0
            others = [
                o.line.at(at)
                for o in self.piers
                if o.storey == pier.storey and _may_touch(o, pier)
                for at in o.columns
            ]
            count = sum(1 / sum(is_near(pier.line.at(at), point) for point in others) for at in pier.columns)
            return count * pier.column.area * pier.clear_height * pier.column.material.weight

        return [replace(pier, weight=pier.weight + weight(pier)) for pier in self.piers]

    def _runs(self, key: Key, entry: WallEntry, height: float) -> Iterator[Run]:
        distances = [0, *accumulate(Segment(a, b).length for a, b in pairwise(entry.along))]
        corners = [0]
        for i in range(1, len(entry.along) - 1):
            before, after = entry.along[corners[-1]], entry.along[i + 1]
            if is_near(before, after) or not Segment(before, after).holds(entry.along[i]):
                corners.append(i)
        openings, placed = sorted(entry.openings, key=lambda opening: opening.at), 0
        for first, last in pairwise([*corners, len(entry.along) - 1]):
            start, line = distances[first], Segment(entry.along[first], entry.along[last])
            own = [
                o.model_copy(update={"at": o.at - start})
                for o in openings
                if start - 1e-6 <= o.at and o.at + o.width <= distances[last] + NEAR
            ]
            placed += len(own)
            yield Run(
                line, [min(distance - start, line.length) for distance in distances[first : last + 1]], own
            )
        overlap = any(a.at + a.width > b.at + 1e-6 for a, b in pairwise(openings))
        if placed < len(openings) or overlap or any(o.sill + o.height > height + NEAR for o in openings):
            self.remarks.mistake(
                (*key, "openings"),
                _(
                    "An opening runs past the wall's end, corner or top, or into another. Check its place "
                    "and size."
                ),
            )

    def _piers(self, whole: Pier, run: Run) -> list[Pier]:
        edges = [0, *(edge for o in run.openings for edge in (o.at, o.at + o.width)), run.line.length]
        found: list[Pier] = []
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            inside = (
                [min(max(at, start), end) for at in run.points if start - NEAR <= at <= end + NEAR]
                if whole.column
                else []
            )
            inside = sorted(
                {start if at - start <= _BESIDE else end if end - at <= _BESIDE else at for at in inside}
            )
            cuts = sorted({start, end, *inside[:1], *inside[-1:]}) if len(inside) > 1 else [start, end]
            for a, b in pairwise(cuts):
                if b - a >= _SHORTEST_PIER:
                    columns = [at - a for at in inside if a <= at <= b]
                    role = "confined" if len(columns) > 1 else whole.role
                    found.append(replace(whole, line=run.line.part(a, b), role=role, columns=columns))
        if not found:
            self.remarks.mistake(
                whole.key,
                _("No stretch of this wall is 30 cm long. Check its points and openings."),
                leaves_out=True,
            )
            return []
        if whole.column and any(pier.role != "confined" for pier in found):
            self.remarks.doubt(
                whole.key,
                _(
                    "A stretch beside an opening lacks a column at one end, and counts as unconfined. If it "
                    "has one, add that point to “along”."
                ),
            )
        if whole.beam:
            gaps = [
                Segment(a.line.end, b.line.start)
                for a, b in pairwise(found)
                if not is_near(a.line.end, b.line.start)
            ]
            self.lintels += [
                Beam(f"{whole.id}/L{i}", whole.storey, whole.key, gap, whole.beam, False)
                for i, gap in enumerate(gaps, 1)
            ]
        in_columns = len(run.points) * whole.column.depth if whole.column else 0
        face = max(run.line.length - in_columns, 0) * whole.clear_height - sum(
            o.width * o.height for o in run.openings
        )
        per_metre = (
            max(face, 0)
            * (whole.thickness + whole.plaster)
            * whole.material.weight
            / sum(pier.line.length for pier in found)
        )
        beam = whole.beam.area * whole.beam.material.weight if whole.beam else 0
        halves = [0 if whole.beam else math.dist(a.line.end, b.line.start) / 2 for a, b in pairwise(found)]
        ends = [math.dist(run.line.start, found[0].line.start), math.dist(run.line.end, found[-1].line.end)]
        if max([*ends, *(2 * half for half in halves)]) > DOORWAY + 1e-6:
            self.remarks.doubt(
                whole.key,
                _(
                    "An opening of over 1.5 m has no beam over it in the model. Its load goes to the wall "
                    "beside it, and its lintel is not checked."
                ),
            )
        bridged = pairwise(round(reach, 6) for reach in (ends[0], *halves, ends[1]))
        return [
            replace(
                pier, weight=per_metre * pier.line.length, beam_weight=beam * pier.line.length, bridged=reach
            )
            for pier, reach in zip(found, bridged, strict=True)
        ]

    def _bays(self, key: Key, run: Run, storey: int, columns: Sequence[Column]) -> list[float]:
        found = sorted(
            run.line.locate(c.at)[0] for c in columns if c.storey == storey and run.line.holds(c.at)
        )
        for end, point in ((0, run.line.start), (run.line.length, run.line.end)):
            if not any(abs(at - end) <= NEAR for at in found):
                self.remarks.mistake(
                    key,
                    _(
                        "An infill runs from column to column, and storey {storey} has none at {point}. Add "
                        "it, or make the wall a partition.",
                        storey=storey,
                        point=shown(point),
                    ),
                )
                return []
        return found


def numbered(name: str, position: int, parts: Sequence[object]) -> str:
    return name if len(parts) == 1 else f"{name}.{position + 1}"


def _may_touch(a: Pier, b: Pier) -> bool:
    return math.dist(a.line.middle, b.line.middle) <= (a.line.length + b.line.length) / 2 + 2 * NEAR
