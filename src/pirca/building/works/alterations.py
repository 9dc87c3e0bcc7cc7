"""What each intervention does to an existing member, and where it does not fit."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from pirca.building.bars import Bars
from pirca.building.materials import Masonry
from pirca.building.model import Beam, Column, Panel, Part, Pier
from pirca.building.sections import ConcreteSection, Overlay, Posts, Sheets
from pirca.building.works import parts
from pirca.building.works.additions import column_places
from pirca.building.works.schema import Intervention
from pirca.codes import frp, overlays
from pirca.codes.e070 import SHORTEST_WALL
from pirca.core.messages import Words, _
from pirca.core.quantities import KGF_CM2

_GAP = 0.02  # m between a jacket's bars and the old face, for the concrete to pass
_STRONGER = 50 * KGF_CM2  # a jacket's concrete, than the old
_POST = 0.15


class MisfitError(Exception):
    def __init__(self, why: Words) -> None:
        self.why = why


def altered(part: Part, entry: Intervention, code: str) -> Part:
    return _ALTERATIONS[entry.kind](part, entry, code)


def _bearing(part: Part) -> Pier:
    if not isinstance(part, Pier) or not isinstance(part.material, Masonry):
        raise MisfitError(_("it is for a bearing wall of masonry"))
    return part


def _framed(part: Part) -> tuple[Beam | Column, ConcreteSection]:
    if not isinstance(part, Beam | Column) or not isinstance(part.section, ConcreteSection):
        raise MisfitError(_("it is for a column or a beam of concrete"))
    return part, part.section


def _fitting(section: ConcreteSection) -> ConcreteSection:
    if not section.bars_fit or (section.bars and len(section.bars.each) % 2):
        raise MisfitError(_("the bars do not fit, or are odd in number"))
    return section


def _confined(part: Part, entry: Intervention, code: str) -> Pier:
    pier = _bearing(part)
    if pier.line.length < max(SHORTEST_WALL / 2, 2.4 * entry.column_depth):
        raise MisfitError(_("it is too short for a column at each end"))
    column, ring = map(_fitting, parts.confinement(pier.id, entry, code, pier.thickness))
    places = column_places(pier.line.length)
    heavier = (
        (column.material.weight - pier.material.weight)
        * column.area
        * pier.clear_height
        * max(len(places) - len(pier.columns), 0)
    )
    beam_weight = ring.area * ring.material.weight * pier.line.length
    return replace(
        pier,
        role="confined",
        columns=places,
        column=column,
        beam=ring,
        weight=pier.weight + heavier,
        beam_weight=max(beam_weight, pier.beam_weight),
    )


def _rebuilt(part: Part, entry: Intervention, code: str) -> Pier:
    pier, masonry = _bearing(part), parts.new_masonry(entry, code)
    if entry.thickness < pier.thickness - 1e-9:
        raise MisfitError(_("the new wall would be thinner than the old"))
    gain = (
        masonry.weight
        * (entry.thickness + pier.plaster)
        / (pier.material.weight * (pier.thickness + pier.plaster))
    )
    thicker = replace(
        pier,
        material=masonry,
        thickness=entry.thickness,
        horizontal=entry.joint_steel,
        weight=gain * pier.weight,
        overlay=None,
    )
    return _confined(thicker, entry, code)


def _coated(part: Part, entry: Intervention, _code: str) -> Part:
    if not isinstance(part, Pier | Panel) or not isinstance(part.material, Masonry):
        raise MisfitError(_("it is for a wall of masonry"))
    if part.overlay:
        raise MisfitError(_("it already has an overlay"))
    if entry.kind == "mesh" and entry.mesh:
        if entry.mesh.bar.diameter < 0.004 or entry.mesh.spacing > 0.2:
            raise MisfitError(_("AIS 410 asks for wires of at least 4 mm, at most 20 cm apart"))
        if part.material.cells == "horizontal" and entry.faces == 1:
            raise MisfitError(_("nails do not hold in tubular brick, so it needs both faces, tied through"))
        steel = entry.mesh.bar.area / entry.mesh.spacing
        overlay = Overlay(
            "mesh",
            entry.faces,
            steel * overlays.MESH_YIELD,
            entry.faces * overlays.MESH_COAT,
            entry.faces * steel,
        )
    elif entry.plies:
        tension = entry.plies * overlays.FRCM_SECTION * overlays.FRCM_MODULUS * overlays.FRCM_STRAIN
        overlay = Overlay("frcm", 2, tension, 2 * (entry.plies + 1) * overlays.FRCM_COAT, plies=entry.plies)
    else:
        raise MisfitError(_("it adds nothing"))
    if isinstance(part, Panel):
        return replace(part, overlay=overlay)
    return replace(
        part, overlay=overlay, weight=part.weight + overlay.weight * part.line.length * part.clear_height
    )


def _posted(part: Part, entry: Intervention, code: str) -> Panel:
    if not isinstance(part, Panel) or (part.role == "infill") != (entry.kind == "isolate"):
        raise MisfitError(
            _("it is for an infill") if entry.kind == "isolate" else _("it is for a parapet or a partition")
        )
    section = _fitting(
        parts.cast(
            f"{part.id}/C",
            entry,
            code,
            _POST,
            max(part.thickness, _POST),
            parts.CONFINEMENT_COVER,
            entry.bars,
        )
    )
    posts = Posts(section, part.line.length / math.ceil(part.line.length / entry.spacing - 1e-9))
    # On a low wall a beam joins the posts. A whole infill is cut free at its top.
    return replace(
        part,
        posts=posts,
        role="partition" if part.role == "infill" else part.role,
        held_on_top=not part.is_full_height or (part.held_on_top and entry.kind != "isolate"),
        held_sides=2,
    )


def jacket_concrete(entry: Intervention, old: ConcreteSection) -> float:
    return entry.fc or max(old.material.fc + _STRONGER, parts.USUAL_CONCRETE)


def _jacketed(part: Part, entry: Intervention, code: str) -> Part:
    """One section with the new bars alone, in the weaker concrete (Eurocode 8-3)."""
    (member, old), thickness = _framed(part), entry.thickness
    is_column = isinstance(member, Column)
    width, depth = old.width + 2 * thickness, old.depth + (1 + is_column) * thickness
    new = parts.cast(
        f"{old.name}+{100 * thickness:g}",
        entry,
        code,
        width,
        depth,
        parts.COVER,
        entry.bars if is_column else None,
    )
    needed = (
        parts.COVER
        + _GAP
        + (new.ties.bar.diameter if new.ties else 0)
        + (new.all_bars.each[0].diameter if new.all_bars else 0)
    )
    if thickness < needed - 1e-9:
        raise MisfitError(
            _(
                "its cover, ties and bars, with 2 cm for the concrete to pass, need {needed:.1f} cm, and it "
                "has {given:g}",
                needed=100 * needed,
                given=round(100 * thickness, 2),
            )
        )
    if jacket_concrete(entry, old) < old.material.fc:
        raise MisfitError(_("its concrete is weaker than the old"))
    material = replace(old.material, fy=new.material.fy, fy_ties=new.material.fy)
    return replace(member, section=_fitting(replace(new, material=material, is_jacket=True)))


def _with_more_bars(part: Part, entry: Intervention, _code: str) -> Part:
    member, old = _framed(part)
    top, bottom = old.faces
    if not (isinstance(member, Beam) and top and bottom):
        raise MisfitError(_("it is for a beam whose bars are known"))
    if not (entry.top or entry.bottom):
        raise MisfitError(_("it adds nothing"))
    top, bottom = (
        Bars(tuple(sorted((*face.each, *(more.each if more else ())), key=lambda bar: -bar.diameter)))
        for face, more in ((top, entry.top), (bottom, entry.bottom))
    )
    return replace(member, section=_fitting(replace(old, bars=None, top=top, bottom=bottom, is_relaid=True)))


def _wrapped(part: Part, entry: Intervention, _code: str) -> Part:
    member, old = _framed(part)
    if old.material.fc < frp.WEAKEST_CONCRETE:
        raise MisfitError(_("ACI 440.2R asks for concrete of at least 17 MPa"))
    if isinstance(member, Column) and entry.soffit_plies:
        raise MisfitError(_("plies along a column cannot pass through its joints"))
    if old.sheets or not (entry.plies or entry.soffit_plies):
        raise MisfitError(_("it adds nothing"))
    fibre = frp.Fibre(entry.modulus, entry.ply, frp.ENVIRONMENT * entry.strain)
    return replace(member, section=replace(old, sheets=Sheets(fibre, entry.plies, entry.soffit_plies)))


_ALTERATIONS: Mapping[str, Callable[[Part, Intervention, str], Part]] = {
    "rebuild": _rebuilt,
    "confine": _confined,
    "mesh": _coated,
    "frcm": _coated,
    "brace-parapet": _posted,
    "isolate": _posted,
    "jacket": _jacketed,
    "beam-bars": _with_more_bars,
    "frp": _wrapped,
    "footing": lambda part, _entry, _code: part,
}
