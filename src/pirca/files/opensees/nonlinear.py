"""Writes the nonlinear model and its pushes as a script for OpenSeesPy.

OpenSees has no rigid-plastic hinge with interaction, so each facet becomes a spring of its own, as strong
as its member's axial force and other moment made it in Pirca's push, when it last yielded without softening.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from pirca.assessment.pushover.pushes import Push, Pushes
from pirca.building.nonlinear.places import BRITTLE, Placed
from pirca.files.opensees.scripts import frame_tables, loaded, table, write_script
from pirca.mechanics.frame import Array
from pirca.mechanics.nonlinear.push import Path as PushPath

_GIVE = 0.2  # a spring's flexibility before it yields, over its member's, unless a steep drop needs less


def write_pushover(pushes: Pushes, done: Sequence[Push], path: Path) -> None:
    nonlinear, model = pushes.nonlinear, pushes.nonlinear.model

    def on_nodes(values: Array) -> dict[int, list[float]]:
        spread = np.zeros(model.frame.fixed.size)
        spread[model.frame.free] = values
        return loaded(spread.reshape(-1, 6))

    cases = {
        f"{push.direction} {push.pattern}": dict(
            zip(("forces", "roof"), map(on_nodes, pushes.loads(push.direction, push.pattern)), strict=True)
        )
        | {"to": float(push.path.roof[-1]), "springs": _springs(pushes, push)}
        for push in done
    }
    data = [
        *frame_tables(nonlinear.structure, model.frame, nonlinear.loads.masses),
        f"P_DELTA = {(np.flatnonzero(nonlinear.leaning) + 1).tolist()}",
        table("WEIGHTS", {"nodes": loaded(model.at_nodes), "members": loaded(model.on_members)}),
        "# Springs are by member: place along it, force, flexibility, then each sign's forces and plastic "
        "deformations.\n" + table("PUSHES", cases),
    ]
    write_script("nonlinear", data, path)


def _springs(pushes: Pushes, push: Push) -> dict[int, list[Any]]:
    model, found = pushes.nonlinear.model, defaultdict[tuple[int, float, str], dict[int, Any]](dict)
    flexibilities = {}
    for number, placed in enumerate(pushes.nonlinear.placed):
        hinge = placed.hinge
        if (
            hinge.backbone is BRITTLE or placed.action == "infill_shear"
        ):  # they only end the push, or judge it
            continue
        own = push.path.forces[_moment_of(push.path, number), hinge.member]
        for facet, strength in _strengths(placed, own):
            backbone, normal = (
                push.path.backbones.get(number) or hinge.backbone_for(facet, own[0]),
                hinge.normals[facet],
            )
            along, force, unit = _kind(placed, normal, model.frame.lengths[hinge.member])
            points = zip(backbone.shares, backbone.deformations, strict=True)
            key = hinge.member + 1, along, force
            found[key][int(np.sign(unit))] = [
                (_short(strength * share / abs(unit)), _short(at * abs(unit))) for share, at in points
            ]
            flexibilities[key] = (
                _GIVE * unit**2 / (normal @ model.members[hinge.member].stiffness[:, :6] @ normal)
            )
    springs = defaultdict(list)
    for key, signs in found.items():
        drops = [
            (b[1] - a[1]) / (a[0] - b[0]) for side in signs.values() for a, b in pairwise(side) if b[0] < a[0]
        ]
        flexibility = _short(min([flexibilities[key], *(drop / 2 for drop in drops)]))
        springs[key[0]].append((*key[1:], flexibility, signs.get(1), signs.get(-1)))
    return dict(springs)


def _moment_of(path: PushPath, hinge: int) -> int:
    """The last row at which it yields without softening; or else the curve's peak."""
    if backbone := path.backbones.get(hinge):
        plastic, shares = path.plastic[:, hinge], np.array(backbone.shares)
        top = backbone.deformations[np.flatnonzero(shares == shares.max())[-1]]
        if (rows := np.flatnonzero((np.diff(plastic) > 0) & (plastic[1:] <= top + 1e-9))).size:
            return int(rows[-1]) + 1
    return int(path.shear.argmax())


def _strengths(placed: Placed, forces: Array) -> Iterator[tuple[int, float]]:
    """Of the facets on one axis. The one that is loaded most gives up what the other axis takes."""
    normals, strengths = placed.hinge.normals, placed.hinge.strengths_at(forces[0])
    is_slanted = normals[:, 1:3].any(axis=1) & normals[:, 3:5].any(axis=1)
    usages = normals @ forces / strengths.clip(1)
    for facet in np.flatnonzero(~is_slanted).tolist():
        strength = strengths[facet]
        if is_slanted.any() and facet == usages[~is_slanted].argmax():
            slanted = np.flatnonzero(is_slanted)[usages[is_slanted].argmax()]
            other = normals[slanted] @ (forces * (normals[facet] == 0))
            strength = min(strength, (strengths[slanted] - other) / (normals[slanted] @ normals[facet]))
        yield facet, float(strength)


def _kind(placed: Placed, normal: Array, length: float) -> tuple[float, str, float]:
    """Where along the member, which of OpenSees's section forces, and the facet's force for a unit of
    that.
    """
    if normal[0]:
        return 0.5, "P", -normal[0]
    is_about_z = bool(normal[1:3].any())
    start, end = normal[1:3] if is_about_z else normal[3:5]
    if start == end:
        return (
            float(round(placed.along)) if placed.along != 0.5 else 0.5,
            "Vy" if is_about_z else "Vz",
            start * length,
        )
    return float(placed.along), "Mz" if is_about_z else "My", end - start


def _short(value: float) -> float:
    return float(f"{value:.6g}")
