"""What each intervention takes to build."""

from collections.abc import Iterable, Iterator

from pirca.assessment.works.connections import Connections
from pirca.building.bars import Spaced
from pirca.building.model import Beam, Brace, Building, Column, Panel, Part, Pier, Work
from pirca.building.sections import ConcreteSection, Footing, Overlay, SteelSection
from pirca.core.messages import Joined, Words, _
from pirca.retrofitting.items import Measure

STEEL_DENSITY = 7850
_LAPS, _MESH_LAPS = 1.2, 1.15
_PROP_SPACING, _DOWEL_SPACING, _TIES_PER_M2 = 0.5, 0.4, 9
_SLAB = 0.2


def measures_of(building: Building, work: Work, connections: Connections | None) -> list[Measure]:
    """Without its footing."""
    found: list[Measure] = []
    if work.entry.along:
        found += (
            Measure("demolish_masonry", _where(p), (p.line.length, p.height))
            for p in work.before
            if isinstance(p, Panel)
        )
        found += (measure for part in work.after for measure in _built(building, part))
        found += _connections(work, connections) if connections else ()
    else:
        found += (
            measure
            for pair in zip(work.before, work.after, strict=True)
            for measure in _altered(building, work.entry.kind, *pair)
        )
    return [measure for measure in found if measure.quantity > 0]


def footing_measures(footing: Footing, stem: float) -> list[Measure]:
    """`stem` is the section of the wall or pedestals between it and the floor."""
    plan, height, what = (footing.length or 0, footing.width), footing.height or 0, _("Footing")
    bars = 2 * footing.bars.area(1) / footing.bars.spacing * STEEL_DENSITY * _LAPS if footing.bars else 0
    return [
        Measure("floor_repair", what, plan),
        Measure("excavation", what, (*plan, footing.depth)),
        Measure("footing_concrete", what, (*plan, height)),
        Measure("footing_concrete", _("Stem or pedestals"), (stem, footing.depth - height)),
        Measure("rebar", what, (*plan, bars)),
        Measure("backfill", what, (*plan, footing.depth - height)),
    ]


def stem_of(parts: Iterable[Part]) -> float:
    grounded = [part for part in parts if part.storey == 1]
    return sum(
        p.line.length * p.thickness
        if isinstance(p, Pier)
        else max(p.section.area, 0.3)
        if isinstance(p, Column)
        else 0
        for p in grounded
    )


def _where(part: Part, what: Words | None = None) -> Words:
    place = _("{name}, storey {storey}", name=part.id, storey=part.storey)
    return Joined((place, what), ": ") if what else place


def _length(building: Building, part: Column | Beam | Brace) -> float:
    height = building.heights[part.storey - 1]
    return (
        height
        if isinstance(part, Column)
        else part.line.length
        if isinstance(part, Beam)
        else float((part.line.length**2 + height**2) ** 0.5)
    )


def _tie_count(ties: Spaced, length: float) -> float:
    near = [spacing for count, spacing in ties.near_ends for _each in range(count)]
    return (
        round(
            min(
                2 * len(near) + max(length - 2 * sum(near), 0) / ties.spacing,
                length / min([ties.spacing, *near]),
            )
        )
        + 1
    )


def _cast(
    what: Words, section: ConcreteSection, count: float, length: float, sides: float, old_area: float = 0
) -> Iterator[Measure]:
    """`sides` is the width of its forms."""
    yield Measure("concrete", what, (count, length, section.area - old_area))
    yield Measure("formwork", what, (count, length, sides))
    if section.all_bars:
        yield Measure("rebar", what, (count, length * _LAPS, section.all_bars.area * STEEL_DENSITY))
    if ties := section.ties:
        girth = 2 * (section.width + section.depth - 4 * section.cover) + 0.2
        yield Measure(
            "rebar",
            Joined((what, _("ties")), ", "),
            (count, _tie_count(ties, length), girth, ties.bar.area * STEEL_DENSITY),
        )


def _confinement(pier: Pier) -> Iterator[Measure]:
    if pier.column and pier.beam:
        yield from _cast(
            _where(pier, _("tie columns")),
            pier.column,
            len(pier.columns),
            pier.clear_height,
            2 * pier.column.depth + pier.column.width,
        )
        yield from _cast(_where(pier, _("ring beam")), pier.beam, 1, pier.line.length, 2 * pier.beam.depth)
        yield Measure(
            "dowel",
            _where(pier),
            (len(pier.columns), 2 * len(pier.column.all_bars.each if pier.column.all_bars else ())),
        )


def _wall(pier: Pier) -> Iterator[Measure]:
    what, length, height = _where(pier), pier.line.length, pier.clear_height
    if pier.role == "concrete":
        yield Measure("concrete", what, (length, height, pier.thickness))
        yield Measure("formwork", what, (2, length, height))
        yield Measure(
            "rebar", what, (height * _LAPS, sum(area for _at, area in pier.vertical_bars) * STEEL_DENSITY)
        )
        yield Measure("dowel", what, (round(2 * (length + height) / _DOWEL_SPACING),))
    else:
        yield Measure(
            "brickwork",
            what,
            (length - len(pier.columns) * (pier.column.depth if pier.column else 0), height, pier.thickness),
        )
        yield from _confinement(pier)
    if bars := pier.horizontal:
        yield Measure(
            "rebar",
            _where(pier, _("horizontal bars")),
            (round(height / bars.spacing), length + 0.4, bars.area(1) * STEEL_DENSITY),
        )
    yield Measure("finish", what, (2, length, height))


def _built(building: Building, part: Part) -> Iterator[Measure]:
    if isinstance(part, Pier):
        yield from _wall(part)
    elif isinstance(part, Column | Beam | Brace):
        what, length, section = _where(part), _length(building, part), part.section
        if isinstance(section, SteelSection):
            yield Measure("steel_section", what, (length, section.area * STEEL_DENSITY))
        else:
            girth = 2 * section.depth + section.width * (1 + isinstance(part, Column))
            yield from _cast(what, section, 1, length, girth)
            yield Measure("finish", what, (length, girth))
        if isinstance(part, Beam):
            yield Measure("dowel", _where(part, _("to the floor")), (round(length / _DOWEL_SPACING),))
        if isinstance(part, Column):
            yield Measure(
                "demolish_concrete",
                _where(part, _("through the floor")),
                (section.width + 0.2, section.depth + 0.2, _SLAB),
            )
        if isinstance(part, Brace):
            yield Measure("steel_plate", _where(part, _("gussets")), (2, 0.4 * 0.4, 0.0127 * STEEL_DENSITY))


def _connections(work: Work, connections: Connections) -> Iterator[Measure]:
    end, base, joints = connections.end, connections.base, 2 * len({part.storey for part in work.after})
    what = _("End plates")
    yield Measure(
        "steel_plate",
        what,
        (joints, end["b_p"], end["h_b"] + 2 * (end["p_f"] + end["d_e"]), end["t_p"] * STEEL_DENSITY),
    )
    yield Measure(
        "steel_plate",
        _("Continuity plates"),
        (2 * joints, end["b_c"], end["h_c"], end["t_s"] * STEEL_DENSITY),
    )
    yield Measure(
        "steel_plate", _("Doubler plates"), (joints, end["h_b"], end["h_c"], end["t_d"] * STEEL_DENSITY)
    )
    yield Measure("bolt", what, (joints, 8))
    yield Measure("steel_plate", _("Base plates"), (2, base["L"], base["B"], base["t_p"] * STEEL_DENSITY))
    yield Measure("anchor", _("Base plates"), (2, 4))


def _overlay(wall: Pier | Panel, overlay: Overlay) -> Iterator[Measure]:
    what, height = (
        _where(wall),
        wall.clear_height if isinstance(wall, Pier) else wall.height * (1 - wall.open_share),
    )
    face = overlay.faces, wall.line.length, height
    yield Measure("strip_plaster", what, face)
    if overlay.kind == "mesh":
        yield Measure("mesh", what, (*face, 2 * overlay.steel / overlay.faces * STEEL_DENSITY * _MESH_LAPS))
        yield Measure("mesh_tie", what, (round(wall.line.length * height * _TIES_PER_M2),))
        yield Measure("mesh_mortar", what, face)
    else:
        yield Measure("frcm", what, (*face, overlay.plies))
    yield Measure("dowel", what, (overlay.faces, round(2 * wall.line.length / _DOWEL_SPACING)))
    yield Measure("finish", what, face)


def _altered(building: Building, kind: str, old: Part, new: Part) -> Iterator[Measure]:
    what = _where(new)
    if isinstance(new, Pier | Panel) and new.overlay and kind in ("mesh", "frcm"):
        yield from _overlay(new, new.overlay)
    elif isinstance(old, Pier) and isinstance(new, Pier) and kind != "footing":
        length, height, cut = (
            new.line.length,
            new.clear_height,
            len(new.columns) * (new.column.depth + 0.2 if new.column else 0),
        )
        yield Measure("prop", what, (2, -(-length // _PROP_SPACING) + 1))
        yield Measure("demolish_masonry", what, (length if kind == "rebuild" else cut, height))
        yield Measure(
            "demolish_concrete", what, (len(old.columns), height, old.column.area if old.column else 0)
        )
        yield from (
            _wall(new)
            if kind == "rebuild"
            else (*_confinement(new), Measure("finish", what, (2, cut, height)))
        )
    elif isinstance(new, Panel) and (posts := new.posts):
        count, section = round(new.line.length / posts.spacing) + 1, posts.section
        yield Measure("demolish_masonry", what, (count, section.width + 0.1, new.height))
        yield from _cast(_where(new, _("posts")), section, count, new.height, 2 * section.width)
        yield from _cast(
            _where(new, _("ring beam")), section, not new.is_full_height, new.line.length, 2 * section.width
        )
        yield Measure("dowel", what, (count, 4 * (1 + new.is_full_height)))
        yield Measure(
            "gap", what, ((2 * new.height + new.line.length * new.is_full_height) * (kind == "isolate"),)
        )
        yield Measure("finish", what, (2 * count, 0.4, new.height))
    elif (
        isinstance(old, Column | Beam)
        and isinstance(new, Column | Beam)
        and isinstance(old.section, ConcreteSection)
        and isinstance(new.section, ConcreteSection)
    ):
        yield from _member(
            what, kind, old.section, new.section, _length(building, new), isinstance(new, Column)
        )


def _member(
    what: Words, kind: str, old: ConcreteSection, new: ConcreteSection, length: float, is_column: bool
) -> Iterator[Measure]:
    def girth(section: ConcreteSection) -> float:
        return (
            2 * (section.width + section.depth)
            if is_column
            else section.width + 2 * max(section.depth - _SLAB, 0)
        )

    if kind in ("jacket", "beam-bars"):
        yield Measure("prop", what, (4 if is_column else 2 * (-(-length // _PROP_SPACING) + 1),))
    if kind == "jacket":
        yield Measure("roughen", what, (length, girth(old)))
        yield Measure(
            "demolish_concrete", what, (new.area - old.area, _SLAB) if is_column else (length, 0.1, _SLAB)
        )
        yield from _cast(what, new, 1, length, girth(new), old.area)
        yield Measure("dowel", what, (round(length / _DOWEL_SPACING), 4 if is_column else 2))
    elif kind == "beam-bars":
        added = [
            after.area - before.area
            for before, after in zip(old.faces, new.faces, strict=True)
            if before and after and after.area > before.area
        ]
        chipped = len(added), length, old.width, 0.1
        yield from (
            Measure("demolish_concrete", what, chipped),
            Measure("concrete", what, chipped),
            Measure("roughen", what, chipped[:3]),
        )
        yield from (
            Measure("rebar", what, (length * _LAPS, sum(added) * STEEL_DENSITY)),
            Measure("dowel", what, (len(added), 4)),
        )
    elif kind == "frp" and (sheets := new.sheets):
        yield Measure("strip_plaster", what, (length, girth(old)))
        yield from (
            Measure("frp", what, (sheets.wrapped, length, girth(old) + 0.15 * is_column)),
            Measure("frp", what, (sheets.along, length, old.width)),
        )
    if kind != "footing":
        yield Measure("finish", what, (length, girth(new)))
