"""New walls and bays are pushed on a fixed base. This finds where their footings would tip instead."""

from collections.abc import Iterator

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.pushover.damage import Damage
from pirca.assessment.pushover.performance import first_passing
from pirca.assessment.works.footings import base_under
from pirca.building.model import Beam, Brace, Work
from pirca.mechanics.frame import Array


def overturning(damage: Damage, work: Work) -> Array:
    """Along the push: the moment of its members at the ground, and their shear."""
    nonlinear, path = damage.pushes.nonlinear, damage.path
    heights, found = nonlinear.building.heights, np.zeros((len(path.roof), 2))
    for part, members in nonlinear.structure.members.items():
        if part.key == work.key and not isinstance(part, Beam):
            for member in members if isinstance(part, Brace) else members[:1]:
                axial, *moments, _torque = (path.forces[:, member] - path.forces[0, member]).T
                if isinstance(part, Brace):
                    shear = np.abs(axial) * np.hypot(*nonlinear.frame.axes[member, 0, :2])
                else:
                    shear = (
                        np.hypot(moments[0] + moments[1], moments[2] + moments[3])
                        / nonlinear.frame.lengths[member]
                    )
                found += np.outer(shear, (heights[part.storey - 1], part.storey == 1))
    return found


def tipping(house: Analysed, damage: Damage) -> Iterator[tuple[Work, float]]:
    """Each new member whose footing tips, with the roof's displacement."""
    for work in house.building.works:
        if work.entry.along and (footing := work.footing) and (base := base_under(house, work)):
            moments = overturning(damage, work) @ (1, footing.depth)
            limit = base.tipping_moment(footing.length or 0, footing.width, footing.depth)
            if moments.max() > limit:
                yield work, float(first_passing(damage.path.roof, moments[:, None], np.array([limit]))[0])
