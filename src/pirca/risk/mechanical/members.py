"""The backbones of surveyed walls and columns, by the same rules as the pushover's."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import polars as pl

from pirca.codes import e070, hinge_tables
from pirca.codes import masonry_backbones as masonry
from pirca.codes.concrete import E060
from pirca.codes.overlays import MORTAR_MODULUS, OVERLAYS
from pirca.core.quantities import KGF_CM2
from pirca.risk.mechanical.storeys import FAR, Backbones
from pirca.risk.shaking import Array

Members: TypeAlias = Mapping[str, Array]
FY = 4200 * KGF_CM2
SLAB, BEAM = 0.2, 0.4  # m of a storey's height that its walls, and its columns, do not have
_TIE_DEPTH, _TIE_AREA = 0.25, 0.15 * 0.25
_WALL_STEEL = 0.0025  # of a concrete wall, each way
_JOINTS = 2  # a column's sway, over that with its ends fixed
_DUCTILITIES = np.column_stack(
    [
        masonry.CONFINED[cells, is_reinforced]
        for is_reinforced in (False, True)
        for cells in (None, "vertical", "horizontal")
    ]
)


def confined(walls: Members) -> Backbones:
    """With a mesh where `mesh`, its tension per metre, and `coat` are given; or with `joint_steel`, ρ fy."""
    length, thickness, fm, span, load = (
        walls[name] for name in ("length", "thickness", "fm", "span", "load")
    )
    height, modulus, tie = walls["height"] - SLAB, e070.MODULUS["clay"] * fm, walls["tie_steel"] * FY
    mesh, steel = walls.get("mesh", np.zeros(1)), walls.get("joint_steel", np.zeros(1))
    depth, area = np.minimum(_TIE_DEPTH, length / 2), length * thickness
    squash = fm * area + 2 * (tie + 0.85 * walls["fc"] * _TIE_AREA)
    at_moment = masonry.confined_moment(tie, length, depth, np.minimum(load, 0.99 * squash), squash) / span
    cracking = masonry.cracking_shear(walls["vm"], fm, length, thickness, load, span)
    gain, peak_drift, end_drift = _DUCTILITIES.take(
        walls["cells"].astype(np.intp) + 3 * (mesh + steel > 0), 1
    )
    rule = OVERLAYS["mesh"]
    peak = np.maximum(
        gain * cracking, cracking + np.minimum(rule.efficiency * mesh * length, rule.most * cracking)
    )
    if steel.any():
        peak = np.maximum(peak, masonry.with_joint_steel(cracking, steel, fm, area, height / length))
    web = thickness + walls.get("coat", 0) * MORTAR_MODULUS / modulus
    columns = E060.modulus(walls["fc"]) * _TIE_AREA * (length - depth) ** 2 / 2
    flexibility = masonry.drift_flexibility(
        height, span, modulus * web * length**3 / 12 + columns, 0.4 * modulus * web * length / 1.2
    )
    first, top = np.minimum(cracking, at_moment), np.minimum(peak, at_moment)
    delay = masonry.delayed(first * flexibility, peak_drift)
    at_peak, end = peak_drift + delay, end_drift + delay
    drifts = [first * flexibility, at_peak, end, masonry.VANISHING * end]
    return _each(
        walls,
        height,
        drifts,
        [first, top, masonry.AT_ULTIMATE * top, 0 * top],
        [at_peak, end, _bursting(walls, end)],
        at_moment < peak,
    )


def unconfined(walls: Members) -> Backbones:
    length, thickness, height = walls["length"], walls["thickness"], walls["height"] - SLAB
    span, modulus, area = (
        height / (1 + walls["is_held"]),
        e070.MODULUS["clay"] * walls["fm"],
        length * thickness,
    )
    shears = masonry.unconfined_shears(
        length, thickness, height, span, walls["load"], walls["fm"], walls["vm"] / 2, masonry.COHESION
    )
    shear = shears.min(axis=0).clip(1)
    damaged, end = masonry.unconfined_drifts(shears.argmin(axis=0) == 0, length, span, walls["cells"] == 2)
    first = np.minimum(
        2
        * shear
        * masonry.drift_flexibility(
            height, span, modulus * area * length**2 / 12, 0.4 * modulus * area / 1.2
        ),
        damaged,
    )
    return _each(
        walls,
        height,
        [first, damaged, end, masonry.VANISHING * end],
        [shear, shear, shear, 0 * shear],
        [damaged, end, _bursting(walls, end)],
    )


def infills(walls: Members) -> Backbones:
    """`rigidity` is the E I of the storey's mean column."""
    length, thickness, fm, height = walls["length"], walls["thickness"], walls["fm"], walls["height"] - BEAM
    width = masonry.strut_width(
        length, height, walls["height"], thickness, e070.MODULUS["clay"] * fm, walls["rigidity"]
    )
    strength = masonry.strut_shear(
        width * thickness, length / np.hypot(length, height), length * thickness, fm
    )
    drifts, shares = (np.outer(each, np.ones_like(length)) for each in zip(*masonry.INFILL, strict=True))
    return _each(
        walls,
        walls["height"],
        list(drifts),
        list(shares * strength),
        [drifts[2], FAR + 0 * length, FAR + 0 * length],
    )


def concrete_walls(walls: Members) -> Backbones:
    """With the least steel."""
    length, span, fc, height = walls["length"], walls["span"], walls["fc"], walls["height"] - SLAB
    area, modulus = length * walls["thickness"], E060.modulus(fc)
    pressed = (_WALL_STEEL * area * FY + walls["load"]).clip(max=0.4 * fc * area)
    in_flexure = pressed * length / 2 * (1 - pressed / (0.7 * fc * area)) / span
    in_shear = hinge_tables.wall_shear(span / length, area, fc, _WALL_STEEL * area * FY)
    shear = np.minimum(in_flexure, in_shear)
    rotations = np.where(
        (in_flexure < in_shear)[:, None],
        hinge_tables.wall_in_flexure(0.1, 0.33),
        hinge_tables.wall_in_shear(0.1),
    )
    flexibility = masonry.drift_flexibility(
        height, span, 0.5 * modulus * area * length**2 / 12, 0.4 * modulus * area / 1.2
    )
    return _stepped(walls, height, shear, shear * flexibility, rotations.T, in_flexure < in_shear)


def columns(members: Members) -> Backbones:
    """`depth` runs along the push. `top`, and `both_ends` if given, are the most moment that the beams
    allow.
    """
    width, depth, fc, height = members["width"], members["depth"], members["fc"], members["clear_height"]
    area, reach, load = width * depth, 0.8 * depth, members["load"]
    moment = column_moment(members)
    in_flexure = (
        np.minimum(moment + np.minimum(moment, members["top"]), members.get("both_ends", np.inf)) / height
    )
    in_shear = hinge_tables.hoop_shear(
        members["hoops"], FY, reach, members["spacing"]
    ) + hinge_tables.column_concrete_shear(fc, area, height / (2 * reach), load)
    shear = np.minimum(in_flexure, in_shear)
    rigidity = E060.modulus(fc) * hinge_tables.column_stiffness(load / (area * fc)) * area * depth**2 / 12
    # The tables are looked up once for each state, rounded.
    states = np.column_stack(
        [
            (load / (area * fc)).clip(0.1, 0.75).round(2),
            (members["hoops"] / (members["spacing"] * width)).round(4),
            (shear / (width * reach * np.sqrt(fc * 1e6))).clip(0.25, 0.5).round(2),
            np.select([in_flexure > in_shear, in_flexure > 0.6 * in_shear], [1.1, 1], 0.6),
            np.where(members["spacing"] > reach / 2, 1, 0.5),
            members["has_hooks"],
        ]
    )
    # np.unique is slow on whole rows.
    ranks = pl.DataFrame(states, orient="row").select(pl.struct(pl.all()).rank("dense")).to_series()
    _ranks, firsts, alike = np.unique(ranks.to_numpy(), return_index=True, return_inverse=True)
    tabled = [
        hinge_tables.column(
            "asce41-13",
            hinge_tables.ColumnState(axial, hoops, stress, usage, spacing, bool(hooks), False, 0, 0),
        )
        for axial, hoops, stress, usage, spacing, hooks in states[firsts].tolist()
    ]
    rotations = np.array(tabled).reshape(-1, 6)[alike].T
    fails_in_shear = in_flexure > in_shear
    rotations[4] *= ~fails_in_shear  # it is then not safe for life; and if it is short, it breaks at once
    rotations *= ~(fails_in_shear & (height < members["height"] - BEAM - 0.3))
    return _stepped(members, height, shear, _JOINTS * shear * height**2 / (12 * rigidity), rotations)


def column_moment(members: Members) -> Array:
    """The JBDPA's formula, with half of the bars on each face and the concrete at 0.85 f′c."""
    depth, load, squash = (
        members["depth"],
        members["load"],
        0.85 * members["width"] * members["depth"] * members["fc"],
    )
    bars = members["steel"] * FY
    light = 0.4 * bars * depth + 0.5 * load * depth * (1 - load / squash)
    heavy = (0.4 * bars + 0.12 * squash) * depth * (squash + bars - load) / (0.6 * squash + bars)
    return np.where(load <= 0.4 * squash, light, heavy).clip(1)


def _bursting(walls: Members, end: Array) -> Array:
    return np.where(walls["cells"] == 2, end, np.inf)


def _stepped(
    members: Members, height: Array, shear: Array, first: Array, rotations: Array, turns: Any = False
) -> Backbones:
    a, b, left, _io, safe, standing = rotations
    drifts = [first, first + a, first + a + (b - a) / np.where(a > 0, 4, 1), first + b]
    return _each(
        members,
        height,
        drifts,
        [shear, shear, left * shear, left * shear],
        [first + safe, first + standing, first + b],
        turns,
    )


def _each(
    members: Members,
    height: Array,
    drifts: list[Array],
    shears: list[Array],
    limits: list[Array],
    turns: Any = False,
) -> Backbones:
    """From one member over its own height, to all that are alike over the storey's."""
    share = height / members["height"]
    return Backbones(
        np.array(drifts) * share,
        np.array(shears) * members["count"],
        (np.array(limits) * share).clip(max=FAR),
        shears[1] * members["count"] * turns,
    )
