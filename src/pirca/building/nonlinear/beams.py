"""The hinges of beams: at both ends, where the span sags most, and in shear."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pirca.building.bars import Spaced
from pirca.building.model import Beam
from pirca.building.nonlinear.concrete_sections import STEEL_MODULUS, beam_layers, hardening, wrap_force
from pirca.building.nonlinear.places import Place, Placed, stepped
from pirca.building.sections import ConcreteSection
from pirca.codes import frp, hinge_tables
from pirca.codes.concrete import E060
from pirca.mechanics.frame import LOAD_POINTS, STATIONS
from pirca.mechanics.nonlinear.hinges import MY_END, MY_START, Backbone, Hinge

_ARMS = np.minimum(STATIONS[:, None], LOAD_POINTS) * (1 - np.maximum(STATIONS[:, None], LOAD_POINTS))


def in_flexure(
    beam: Beam, place: Place, moments: Sequence[float], backbone: Callable[[int, int, float], Backbone]
) -> Iterator[Placed]:
    """`moments`, and the first argument of `backbone`, are for sagging and then hogging.

    A third moment is for sagging in the span, where that differs.
    """
    sags = place.length * _ARMS @ place.weights
    station = int(sags[1:-1].argmax()) + 1
    for along, side, sag in (
        (0, 0, 0),
        (0, 1, 0),
        (1, 0, 0),
        (1, 1, 0),
        (STATIONS[station], 0, sags[station]),
    ):
        normal = (1 - 2 * side) * ((1 - along) * MY_START - along * MY_END)
        hinge = Hinge(
            place.member,
            normal[None],
            np.array([moments[2 if 0 < along < 1 and moments[2:] else side]]),
            partial(backbone, side),
            from_span=sag,
        )
        yield Placed(hinge, beam, "flexure", along)


def concrete_beam(beam: Beam, section: ConcreteSection, ties: Spaced, place: Place) -> Iterator[Placed]:
    layers, concrete, length = beam_layers(section, place.options.concrete), section.material, place.length
    moments = [float(each.nominal(np.zeros(()))) for each in layers]
    depth, spacing = min(max(each.bars)[0] for each in layers), ties.spacing_within(section.depth)
    unit = section.width * depth * (concrete.fc * 1e6) ** 0.5
    hoops, below_slab = (
        hinge_tables.hoop_shear(ties.area(), concrete.fy_ties, depth, ties.spacing_within(2 * section.depth)),
        max(depth - frp.SLAB, 1e-3),
    )
    hoops = min(hoops + wrap_force(section, below_slab, is_closed=False) * below_slab, 0.66 * unit)
    if bonded := section.bonded_flexure(concrete):
        moments.append(max(bonded.moment, moments[0]))  # it has no anchorage at the supports
    supports = float(place.weights @ (1 - LOAD_POINTS)), float(place.weights @ LOAD_POINTS)
    shear, in_shear = (
        (moments[1] + max(moments[::2])) / length + max(supports),
        hinge_tables.beam_in_shear(spacing <= depth / 2),
    )
    balanced = (
        0.85
        * E060.beta(concrete.fc)
        * concrete.fc
        / concrete.fy
        * 0.003
        / (0.003 + concrete.fy / STEEL_MODULUS)
    )

    def backbone(side: int, _facet: int, _compression: float) -> Backbone:
        excess = sum(area * np.sign(round(below - section.depth / 2, 6)) for below, area in layers[side].bars)
        conforms = spacing <= depth / 3 and hoops >= 0.75 * shear
        rotations = hinge_tables.beam_in_flexure(
            place.options.hinges, excess / (section.width * depth * balanced), shear / unit, conforms
        )
        if bonded and not side:  # it debonds soon after yield
            rotations = rotations._replace(a=min(rotations.a, in_shear.a))
        if section.splices == "short":
            rotations = hinge_tables.Rotations(*map(min, rotations, in_shear._replace(c=0)))
        return stepped(rotations, hardening(layers[side], 0, rotations.a), is_vital=False)

    # A wall's ring beam over an opening couples the piers, but the floor does not hang from it alone.
    is_lintel, found = beam.key[0] == "walls", list(in_flexure(beam, place, moments, backbone))
    for along, support in enumerate(supports):
        normal, strength = (
            (2 * along - 1) * (MY_START + MY_END),
            (0.17 * unit + hoops) * length * (0.9 if section.is_jacket else 1),
        )
        hinge = Hinge(
            place.member,
            normal[None],
            np.array([strength]),
            stepped(in_shear, is_vital=not is_lintel),
            from_span=support * length,
        )
        found.append(Placed(hinge, beam, "shear", 0.15 + 0.7 * along))
    yield from (replace(each, worst=2) if is_lintel else each for each in found)
