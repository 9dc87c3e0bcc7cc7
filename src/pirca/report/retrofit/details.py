"""Dimensioned details of the interventions. Each is drawn once, however many works share it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.works.checks import work_name
from pirca.assessment.works.connections import connections_of
from pirca.assessment.works.footings import Base
from pirca.building.bars import Bar
from pirca.building.model import Beam, Column, Panel, Pier, Work
from pirca.building.sections import ConcreteSection, Footing, Overlay
from pirca.building.works.alterations import jacket_concrete
from pirca.codes.foundations import COVER
from pirca.core.messages import Joined, Words, _, say
from pirca.core.quantities import KGF_CM2
from pirca.core.working import Working
from pirca.report.colours import INK
from pirca.report.document import Dimension, Drawing, Shape
from pirca.report.retrofit.plans import OLD
from pirca.report.retrofit.words import bars_text, size_text, spaced_text

_FRESH, _STEEL, _PLATE, _BRICK = "#FBE3B8", "#5B7F99", "#DCE6EE", "#E3B7A0"
Detail = tuple[Words, Drawing]


def details_of(house: Analysed) -> list[tuple[Words, list[int], Drawing]]:
    """Each with the numbers of its works."""
    found: dict[object, tuple[Words, list[int], Drawing]] = {}
    for number, work in enumerate(house.building.works, 1):
        for title, drawing in _details(house, work):
            key = say(Joined((title, *drawing.notes)), "en"), tuple(each.text for each in drawing.dimensions)
            found.setdefault(key, (title, [], drawing))[1].append(number)
    return list(found.values())


def _details(house: Analysed, work: Work) -> Iterator[Detail]:
    kind, firsts = work.entry.kind, {type(part): part for part in reversed(work.after)}
    old = getattr(work.before[0], "section", None) if work.before and not work.entry.along else None
    for part in firsts.values() if kind != "footing" else ():
        if isinstance(part, Pier | Panel) and part.overlay and kind in ("mesh", "frcm"):
            yield _("Section through the wall and its overlay"), _overlay(part.thickness, part.overlay, work)
        elif isinstance(part, Pier) and part.column and part.beam:
            yield from (
                (_("Confining column"), _section(part.column, None)),
                (_("Ring beam"), _section(part.beam, None)),
            )
        elif isinstance(part, Pier):
            yield _("End of the concrete wall"), _concrete_wall(part)
        elif isinstance(part, Panel) and part.posts:
            yield _("Post"), _section(part.posts.section, None)
        elif isinstance(part, Column | Beam) and isinstance(part.section, ConcreteSection):
            fc = jacket_concrete(work.entry, old) if old and kind == "jacket" else None
            yield (
                _("Column") if isinstance(part, Column) else _("Beam"),
                _section(part.section, old, isinstance(part, Beam), fc),
            )
    if work.entry.along and (connections := connections_of(house, work, work_name(work))):
        yield from (
            (_("End plate"), _end_plate(connections.end)),
            (_("Base plate"), _base_plate(connections.base)),
        )
    served = [
        part
        for part in house.structure.uprights
        if work.footing and part.footing is work.footing and part.storey == 1
    ]
    if work.footing and work.footing.line and served:
        yield (
            _("Section across the footing"),
            _footing(work.footing, Base(house, served, work.footing.line).footprint[1]),
        )


def _rectangle(
    width: float, height: float, colour: str | None, layer: str, x: float = 0, y: float = 0
) -> Shape:
    return Shape(
        [(x + a * width / 2, y + b * height / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))],
        colour,
        layer=layer,
    )


def _round(x: float, y: float, diameter: float, layer: str = "REBAR") -> Shape:
    turns = np.linspace(0, 2 * math.pi, 16, endpoint=False)
    return Shape(
        [(x + diameter / 2 * math.cos(turn), y + diameter / 2 * math.sin(turn)) for turn in turns],
        INK,
        layer=layer,
    )


def _overall(width: float, height: float, gap: float) -> list[Dimension]:
    return [
        Dimension((-width / 2, -height / 2), (width / 2, -height / 2), -gap),
        Dimension((-width / 2, -height / 2), (-width / 2, height / 2), -gap),
    ]


def _chain(stops: Sequence[float], at: float, offset: float, *, is_level: bool) -> list[Dimension]:
    return [
        Dimension((a, at), (b, at), offset) if is_level else Dimension((at, a), (at, b), offset)
        for a, b in pairwise(stops)
        if b - a > 1e-6
    ]


def _face(section: ConcreteSection, bars: Sequence[Bar], sign: int) -> Iterator[Shape]:
    """What does not fit in one layer goes in a second."""
    reach, fitting = (
        [side / 2 - section.inset(bars[0]) for side in (section.width, section.depth)],
        max(section.fitting(section.width, bars[0]), 1),
    )
    for layer, start in enumerate(range(0, len(bars), fitting)):
        row = bars[start : start + fitting]
        places = (
            sorted(np.linspace(-reach[0], reach[0], len(row)).tolist(), key=lambda x: -abs(x))
            if len(row) > 1
            else [0.0]
        )
        yield from (
            _round(x, sign * (reach[1] - layer * (0.025 + bars[0].diameter)), bar.diameter)
            for x, bar in zip(places, row, strict=True)
        )


def _section(
    section: ConcreteSection, old: ConcreteSection | None, is_beam: bool = False, fc: float | None = None
) -> Drawing:
    width, depth, tie, gap = (
        section.width,
        section.depth,
        section.ties.bar.diameter if section.ties else 0.006,
        0.14 * max(section.width, section.depth),
    )
    colour, dimensions = OLD if old and not section.is_jacket else _FRESH, _overall(width, depth, gap)
    core = width - 2 * section.cover, depth - 2 * section.cover
    shapes = [_rectangle(width + 0.012, depth + 0.012, INK, "STRENGTHENED")] if section.sheets else []
    shapes += [
        _rectangle(width, depth, colour, "EXISTING" if colour == OLD else "NEW"),
        _rectangle(*core, _STEEL, "REBAR"),
        _rectangle(core[0] - 2 * tie, core[1] - 2 * tie, colour, "REBAR"),
    ]
    notes: list[Words] = []
    if old and section.is_jacket:
        rise = (depth - old.depth) / 2 * is_beam
        shapes.append(_rectangle(old.width, old.depth, OLD, "EXISTING", y=rise))
        dimensions += _chain(
            [-width / 2, -old.width / 2, old.width / 2, width / 2], depth / 2, gap, is_level=True
        )
        dimensions += _chain(
            [-depth / 2, rise - old.depth / 2, rise + old.depth / 2, depth / 2],
            width / 2,
            gap,
            is_level=False,
        )
    if section.top and section.bottom:
        shapes += [*_face(section, section.top.each, 1), *_face(section, section.bottom.each, -1)]
        notes += [
            _("Top: {bars}", bars=bars_text(section.top)),
            _("Bottom: {bars}", bars=bars_text(section.bottom)),
        ]
    elif section.bars:
        shapes += (_round(*at, bar.diameter) for at, bar in section.layout)
        notes.append(_("Bars: {bars}", bars=bars_text(section.bars)))
    if section.ties:
        notes.append(_("Ties: {bars}", bars=spaced_text(section.ties)))
    if sheets := section.sheets:
        notes.append(
            _(
                "Plies of FRP: {wrapped} wrapped, {along} along the soffit",
                wrapped=sheets.wrapped,
                along=sheets.along,
            )
        )
    else:
        notes.append(
            _(
                "Cover {cover:g} mm; f′c {fc:.0f} kgf/cm²",
                cover=1000 * section.cover,
                fc=(fc or section.material.fc) / KGF_CM2,
            )
        )
    return Drawing(shapes, [], [], dimensions=dimensions, notes=notes)


def _overlay(thickness: float, overlay: Overlay, work: Work) -> Drawing:
    length, coat, mesh = 0.9, overlay.thickness / overlay.faces, work.entry.mesh
    shapes, stops = [_rectangle(length, thickness, _BRICK, "EXISTING")], [-thickness / 2, thickness / 2]
    for y in [sign * (thickness + coat) / 2 for sign in (1, -1)[: overlay.faces]]:
        shapes += [_rectangle(length, coat, _FRESH, "NEW", y=y), _rectangle(length, 0.002, INK, "REBAR", y=y)]
        shapes += (
            (_round(x, y, 1.5 * mesh.bar.diameter) for x in np.arange(-0.375, 0.45, mesh.spacing).tolist())
            if mesh
            else ()
        )
        stops.append(y + math.copysign(coat / 2, y))
    dimensions = _chain([min(stops), max(stops)], -length / 2, -0.05, is_level=False) + _chain(
        stops[:2], length / 2, 0.05, is_level=False
    )
    if not mesh:
        return Drawing(
            shapes,
            [],
            [],
            dimensions=dimensions,
            notes=[_("Plies of FRCM on each face: {plies}", plies=overlay.plies)],
        )
    shapes += (
        _rectangle(
            0.004,
            thickness + coat if overlay.faces == 2 else 0.07,
            INK,
            "REBAR",
            x,
            (thickness + coat - 0.07) / 2 * (overlay.faces == 1),
        )
        for x in (-0.225, 0.225)
    )
    dimensions += [
        Dimension((-0.225, min(stops)), (0.225, min(stops)), -0.05),
        Dimension((-0.375, max(stops)), (-0.375 + mesh.spacing, max(stops)), 0.05),
    ]
    notes = [
        _("Mesh: {bars}, both ways", bars=spaced_text(mesh)),
        _("Faces: {faces}, each in 30 mm of 1:4 mortar", faces=overlay.faces),
        _("Ties or pins at 450 mm at most"),
    ]
    return Drawing(shapes, [], [], dimensions=dimensions, notes=notes)


def _concrete_wall(pier: Pier) -> Drawing:
    length, thickness, notes = 1.0, pier.thickness, list[Words]()
    shapes, reach = [_rectangle(length, thickness, _FRESH, "NEW")], thickness / 2 - 0.035
    if mesh := pier.vertical:
        layers = (reach, -reach) if (mesh.legs or 1) > 1 else (0,)
        shapes += (
            _round(x, y, mesh.bar.diameter)
            for y in layers
            for x in np.arange(-0.1, 0.5, mesh.spacing).tolist()
        )
        shapes += (
            _rectangle(length - 0.025, 0.004, INK, "REBAR", 0.0125, y + math.copysign(0.009, y))
            for y in layers
        )
        notes.append(_("Layers: {count} of {bars}, both ways", count=len(layers), bars=spaced_text(mesh)))
    if ends := pier.end_bars:
        shapes += (
            _round(-0.46 + 0.08 * (i // 2), reach * (-1) ** i, bar.diameter)
            for i, bar in enumerate(ends.each)
        )
        notes.append(_("At each end: {bars}", bars=bars_text(ends)))
    return Drawing(shapes, [], [], dimensions=_overall(length, thickness, 0.05)[1:], notes=notes)


def _eye(depth: float, width: float, flange: float, web: float) -> list[Shape]:
    return [
        _rectangle(web, depth, _STEEL, "STEEL"),
        *(_rectangle(width, flange, _STEEL, "STEEL", y=sign * (depth - flange) / 2) for sign in (1, -1)),
    ]


def _plate_notes(working: Working) -> list[Words]:
    return [_("Plate: {size:.1f} mm, Fy 350 MPa", size=1000 * working["t_p"])]


def _end_plate(end: Working) -> Drawing:
    depth, width, gauge, pitch = end["h_b"], end["b_p"], end["g_b"], end["p_f"]
    height, rows = depth + 2 * (pitch + end["d_e"]), (depth / 2 - end["t_b"] - pitch, depth / 2 + pitch)
    shapes = [_rectangle(width, height, _PLATE, "NEW"), *_eye(depth, end["b_b"], end["t_b"], 0.007)]
    shapes += (
        _round(a * gauge / 2, b * y, end["d_a"], "STEEL") for a in (1, -1) for b in (1, -1) for y in rows
    )
    stops = [-height / 2, -rows[1], -rows[0], rows[0], rows[1], height / 2]
    dimensions = [
        *_overall(width, height, 0.05),
        *_chain(stops, width / 2, 0.05, is_level=False),
        Dimension((-gauge / 2, height / 2), (gauge / 2, height / 2), 0.04),
    ]
    notes = [
        *_plate_notes(end),
        _("8 bolts of {size}, A490", size=size_text(end["d_a"])),
        _("Flanges: full penetration. Web: 8 mm fillets"),
    ]
    notes += [_("Continuity plates: {size:.1f} mm", size=1000 * end["t_s"])] * (end["t_s"] > 0) + [
        _("Doubler plate: {size:.1f} mm", size=1000 * end["t_d"])
    ] * (end["t_d"] > 0)
    return Drawing(shapes, [], [], dimensions=dimensions, notes=notes)


def _base_plate(base: Working) -> Drawing:
    length, width, edge = base["L"], base["B"], base["d_e"]
    shapes = [
        _rectangle(base["c_2"], base["c_1"], _FRESH, "FOOTING"),
        _rectangle(width, length, _PLATE, "NEW"),
        *_eye(base["h_c"], base["b_c"], 0.014, 0.009),
    ]
    shapes += (
        _round(a * (width / 2 - edge), b * (length / 2 - edge), base["d_a"], "STEEL")
        for a in (1, -1)
        for b in (1, -1)
    )
    clear = (base["c_1"] - length) / 2 + 0.06
    dimensions = [
        *_overall(base["c_2"], base["c_1"], 0.06),
        Dimension((width / 2, -length / 2), (width / 2, length / 2), clear),
    ]
    dimensions += _chain(
        [-width / 2, edge - width / 2, width / 2 - edge, width / 2], length / 2, clear, is_level=True
    )
    notes = [
        *_plate_notes(base),
        _(
            "4 anchors of {size}, A449, set {depth:.0f} mm deep",
            size=size_text(base["d_a"]),
            depth=1000 * max(base["h_a"], 0.3),
        ),
        _("Fillets of {size} mm, all round", size=max(math.ceil(1000 * base["w_r"]), 5)),
    ]
    return Drawing(shapes, [], [], dimensions=dimensions, notes=notes)


def _footing(footing: Footing, stem: float) -> Drawing:
    width, height, depth, notes = (
        footing.width,
        footing.height or 0,
        footing.depth,
        [_("Length: {length:g} m", length=footing.length)],
    )
    shapes = [
        _rectangle(stem, depth - height + 0.2, OLD, "EXISTING", y=(depth + 0.2) / 2),
        _rectangle(width, height, _FRESH, "FOOTING"),
    ]
    shapes.append(_rectangle(width + 0.4, 0.004, INK, "FLOOR", y=depth - height / 2))
    if bars := footing.bars:
        count = int((width - 2 * COVER) / bars.spacing) + 2
        shapes.append(_rectangle(width - 2 * COVER, bars.bar.diameter, INK, "REBAR", y=COVER - height / 2))
        shapes += (
            _round(x, COVER + 0.025 - height / 2, 0.03)
            for x in np.linspace(COVER - width / 2, width / 2 - COVER, count).tolist()
        )
        notes.append(_("Mesh: {bars}, both ways", bars=spaced_text(bars)))
    dimensions = [
        *_overall(width, height, 0.15),
        Dimension((width / 2, -height / 2), (width / 2, depth - height / 2), 0.3),
    ]
    return Drawing(shapes, [], [], dimensions=dimensions, notes=notes)
