"""Steel columns, beams and braces, each unbraced between its joints with K = 1."""

from collections.abc import Iterator

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.beams import envelope
from pirca.assessment.columns import demands_on
from pirca.building.model import Beam, Brace, Column
from pirca.building.sections import SteelSection
from pirca.building.steel_strength import steel_strength
from pirca.codes import aisc360
from pirca.core.checks import Check, Where, worst
from pirca.core.messages import _
from pirca.mechanics.frame import Array


def steel_checks(house: Analysed) -> Iterator[Check]:
    building = house.building
    parts: list[Column | Beam | Brace] = [*building.columns, *building.beams, *building.braces]
    for part in parts:
        where, section = Where(part.id, part.storey), part.section
        if isinstance(section, SteelSection):
            yield from _member(house, part, section, where)
            if isinstance(part, Brace) or not part.is_new:
                yield Check(aisc360.CONNECTIONS, where, reason=_("The file does not describe connections."))
        elif isinstance(part, Brace):
            yield Check(
                house.concrete.limit("column_axial"),
                where,
                reason=_("Pirca does not check concrete braces."),
                essential=True,
            )


def _member(
    house: Analysed, part: Column | Beam | Brace, section: SteelSection, where: Where
) -> Iterator[Check]:
    steel, profile, demands = section.material, section.profile(), demands_on(house, part)
    length = float(house.loads.frame.lengths[house.structure.members[part]].sum())
    if isinstance(part, Beam):
        forces = envelope(house, part)
        demands[:, 1], length = max(forces.sagging, forces.hogging), length * (2 if part.may_overhang else 1)
    is_compact = _is_compact(section, is_beam=isinstance(part, Beam))
    working = steel_strength(section, length, house.standing(part))
    reason = (
        None
        if is_compact
        else _("Its plates are too thin to be compact, and Pirca does not check local buckling.")
    )

    def interaction(load: float, about_y: float, about_z: float) -> Check:
        # A compressed member bows, with Cm = 1.
        bowing = (
            max(1 - max(load, 0) * length**2 / (np.pi**2 * steel.modulus * inertia), 0.01)
            for inertia in (profile.iy, profile.iz)
        )
        moments = {
            name: moment / left
            for name, moment, left in zip(("M_uy", "M_uz"), (about_y, about_z), bowing, strict=True)
        }
        found = working.extended(aisc360.IN_TENSION if load < 0 else None, P_u=abs(load), **moments)
        found = found.extended(aisc360.LIGHTLY_LOADED) if abs(load) < 0.2 * found["P_r"] else found
        return Check(aisc360.INTERACTION, where, found, reason, essential=True, optimistic=not is_compact)

    yield worst(interaction(*row) for row in _undominated(demands[:, :3]).tolist())
    if not isinstance(part, Brace):
        shears = demands[:, 3].max(), forces.shears.max() if isinstance(part, Beam) else demands[:, 4].max()
        yield worst(
            Check(
                aisc360.SHEAR,
                where,
                working.extended(V_u=float(shear), A_w=area),
                reason,
                essential=True,
                optimistic=not is_compact,
            )
            for shear, area in zip(shears, (profile.shear_y, profile.shear_z), strict=True)
        )


def _undominated(rows: Array) -> Array:
    """Those that no other of the same sign exceeds in every force."""
    rows = np.unique(rows, axis=0)
    is_covered = (np.abs(rows)[:, None] <= np.abs(rows)).all(axis=2) & (
        np.sign(rows[:, :1]) == np.sign(rows[:, 0])
    )
    return np.asarray(rows[is_covered.sum(axis=1) == 1])


def _is_compact(section: SteelSection, *, is_beam: bool) -> bool:
    web = (section.depth - 2 * section.flange) / section.web
    if section.is_tube:
        plates = [("tube", web), ("tube", (section.width - 2 * section.web) / section.flange)]
    else:
        plates = [
            ("web_in_flexure" if is_beam else "web", web),
            ("flange", section.width / (2 * section.flange)),
        ]
    root = (section.material.modulus / section.material.fy) ** 0.5
    return all(slenderness <= aisc360.COMPACT[name] * root for name, slenderness in plates)
