"""The hinges of bearing walls, in their plane."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pirca.building.bars import Bars, Spaced
from pirca.building.materials import Concrete, Masonry
from pirca.building.model import Pier
from pirca.building.nonlinear.concrete_sections import compressions_of, hardening, unconfined
from pirca.building.nonlinear.places import BOTH_WAYS, NEVER, Action, Place, Placed, axial_limits, stepped
from pirca.building.profiles import stiff_thickness
from pirca.building.sections import ConcreteSection
from pirca.codes import hinge_tables
from pirca.codes import masonry_backbones as masonry
from pirca.codes.overlays import OVERLAYS
from pirca.core.messages import _
from pirca.mechanics.frame import Profile
from pirca.mechanics.nonlinear.hinges import MZ_END, MZ_START, Backbone, Hinge

_SHEAR = BOTH_WAYS * (MZ_START + MZ_END)
_STIFF = 100  # times the inertia, for a pier that deforms only in shear
_WALL_STRETCH = 0.01


def confined_wall(
    pier: Pier, material: Masonry, column: ConcreteSection, bars: Bars, profile: Profile, place: Place
) -> Iterator[Placed]:
    length, height, area = pier.line.length, pier.clear_height, pier.line.length * pier.thickness
    load, span, tie = max(place.load, 0), place.spans[0], bars.area * column.material.fy
    squash = material.fm * area + len(pier.columns) * (tie + 0.85 * column.material.fc * column.area)
    if _is_crushed(pier, place, squash):
        return
    moment = float(masonry.confined_moment(tie, length, min(column.depth, length / 2), load, squash))
    factor = 0.35 if material.unit == "sand-lime" else 0.5
    cracking = float(
        masonry.cracking_shear(material.vm, material.fm, length, pier.thickness, load, span, factor)
    )
    has_mesh = bool(pier.overlay and pier.overlay.kind == "mesh")
    usual = masonry.CONFINED[
        material.cells, has_mesh or (bool(pier.horizontal) and material.cells != "horizontal")
    ]
    gain, peak_drift, end_drift = material.ductility or usual
    peak = max(gain * cracking, cracking + _added(pier, cracking))
    if pier.horizontal and material.cells != "horizontal":
        steel = pier.horizontal.area(1) / (pier.horizontal.spacing * pier.thickness) * column.material.fy
        peak = max(peak, float(masonry.with_joint_steel(cracking, steel, material.fm, area, height / length)))
    flexibility = masonry.drift_flexibility(height, span, profile.e * profile.iz, profile.g * profile.shear_y)

    def backbone(first: float, top: float, scale: float, spent: float = 0) -> Backbone:
        """From the shears at yield and at the peak. `spent` is plastic drift that another hinge has taken."""
        delay = float(masonry.delayed(first * flexibility, peak_drift))
        ends = (
            (peak_drift + delay, top),
            (end_drift + delay, masonry.AT_ULTIMATE * top),
            (masonry.VANISHING * (end_drift + delay), 0),
        )
        spent = min(spent, (peak_drift + delay - top * flexibility) / 2)
        points = [(scale * (drift - shear * flexibility - spent), shear / first) for drift, shear in ends]
        limits = points[0][0] / 2, points[0][0], points[1][0]
        # Tubular brick bursts, and drops the floor.
        return Backbone.through(
            *(points[:2] if material.cells == "horizontal" else [*points, (NEVER, 0)]), limits=limits
        )

    in_shear, at_moment = backbone(cracking, peak, height / place.length), moment / span
    yield Placed(Hinge(place.member, _SHEAR, np.full(2, cracking * place.length), in_shear), pier, "shear")
    cracked = float(np.interp(at_moment, (cracking, peak + 1), (0, in_shear.deformations[1])))
    in_flexure = backbone(min(at_moment, peak), min(at_moment, peak), 1, cracked)
    for along, normal in enumerate((MZ_START, MZ_END)):
        yield Placed(
            Hinge(place.member, BOTH_WAYS * normal, np.full(2, moment), in_flexure), pier, "flexure", along
        )


def unconfined_span(pier: Pier, is_held: bool) -> float:
    """The height to zero moment. A slab holds its top from turning."""
    return pier.clear_height / 2 if is_held else pier.clear_height


def unconfined_profile(pier: Pier, profile: Profile, span: float, length: float) -> Profile:
    """Half as stiff as the plain pier, all of it in shear, so that the slab's restraint needs no member."""
    area = pier.line.length * stiff_thickness(pier)
    bending = profile.e * area * pier.line.length**2 / 12
    sway = (
        2
        * pier.clear_height
        * masonry.drift_flexibility(pier.clear_height, span, bending, profile.g * area / 1.2)
    )
    return replace(profile, iz=_STIFF * profile.iz, shear_y=length / (sway * profile.g))


def unconfined_wall(
    pier: Pier, material: Masonry, span: float, profile: Profile, place: Place
) -> Iterator[Placed]:
    length, height, is_tubular = pier.line.length, pier.clear_height, material.cells == "horizontal"
    if _is_crushed(pier, place, 0.85 * material.fm * length * pier.thickness):
        return
    tensile, cohesion = material.ft or material.vm / 2, material.cohesion or masonry.COHESION
    shears = masonry.unconfined_shears(
        length, pier.thickness, height, span, place.load, material.fm, tensile, cohesion
    )
    shears[1] += _added(pier, shears[1])
    actions: tuple[Action, ...] = "flexure", "shear", "sliding"
    shear, action = max(float(shears.min()), 1), actions[shears.argmin()]
    drifts = masonry.unconfined_drifts(action == "flexure", length, span, is_tubular)
    damaged, end = (
        max(float(drift) * height / place.length - shear / (profile.g * profile.shear_y), 0)
        for drift in drifts
    )
    lost = (
        [] if is_tubular else [(masonry.VANISHING * float(drifts[1]) * height / place.length, 0), (NEVER, 0)]
    )
    backbone = Backbone.through((end, 1), *lost, limits=(0, damaged, end))
    yield Placed(Hinge(place.member, _SHEAR, np.full(2, shear * place.length), backbone), pier, action)


def concrete_wall(pier: Pier, concrete: Concrete, horizontal: Spaced, place: Place) -> Iterator[Placed]:
    length, area, span = pier.line.length, pier.line.length * pier.thickness, place.spans[0]
    layers = unconfined(
        pier.thickness, length, tuple((length / 2 - at, bars) for at, bars in pier.vertical_bars), concrete
    )
    compressions, unit = compressions_of(layers), area * (concrete.fc * 1e6) ** 0.5
    moments = layers.nominal(compressions)
    steel = horizontal.area(1) / horizontal.spacing * length * concrete.fy
    shear = float(hinge_tables.wall_shear(span / length, area, concrete.fc, steel))

    def in_flexure(_facet: int, compression: float) -> Backbone:
        stress = min(float(np.interp(compression, compressions, moments)) / span, shear) / unit
        rotations = hinge_tables.wall_in_flexure(compression / (area * concrete.fc), stress)
        return stepped(rotations, hardening(layers, compression, rotations.a), is_vital=True)

    def in_shear(_facet: int, compression: float) -> Backbone:
        return stepped(hinge_tables.wall_in_shear(compression / (area * concrete.fc)), is_vital=True)

    for along, normal in enumerate((MZ_START, MZ_END)):
        hinge = Hinge(place.member, BOTH_WAYS * normal, np.array([moments] * 2), in_flexure, compressions)
        yield Placed(hinge, pier, "flexure", along)
    yield Placed(Hinge(place.member, _SHEAR, np.full(2, shear * place.length), in_shear), pier, "shear")
    yield from axial_limits(place, pier, -compressions[0], compressions[-1], _WALL_STRETCH)


def _added(pier: Pier, bare: float) -> float:
    """By an overlay, to the strength in diagonal cracking."""
    return (
        min(pier.overlay.shear(pier.line.length), OVERLAYS[pier.overlay.kind].most * bare)
        if pier.overlay
        else 0
    )


def _is_crushed(pier: Pier, place: Place, strength: float) -> bool:
    if place.load >= strength:
        message = _(
            "{name} is crushed by the weight on it in storey {storey}. Check its size, its strength and the "
            "loads.",
            name=pier.id,
            storey=pier.storey,
        )
        place.remarks.mistake(pier.key, message)
    return place.load >= strength
