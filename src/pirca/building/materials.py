"""Materials, with what the file leaves out taken from tests or from the code's tables."""

from dataclasses import dataclass
from typing import TypeAlias

from pirca.building.concrete_tests import strength_from_tests
from pirca.building.remarks import Remarks
from pirca.building.schema import ConcreteEntry, MasonryEntry, SteelEntry
from pirca.building.typed import Basis
from pirca.codes import e070, nsr10_masonry
from pirca.codes.concrete import concrete_code
from pirca.codes.masonry_backbones import Ductility
from pirca.core.messages import _
from pirca.core.units import GRAVITY


@dataclass(frozen=True)
class Masonry:
    name: str
    basis: Basis
    modulus: float
    weight: float
    fm: float
    vm: float
    unit: str
    hollow: bool
    cells: str | None = None  # the way they run, in a hollow unit
    ft: float | None = None
    cohesion: float | None = None
    ductility: Ductility | None = None  # of its confined walls, as tested


@dataclass(frozen=True)
class Concrete:
    name: str
    basis: Basis
    modulus: float
    weight: float
    fc: float
    fy: float
    fy_ties: float


@dataclass(frozen=True)
class Steel:
    name: str
    basis: Basis
    fy: float
    modulus: float = 200e9
    weight: float = 7850 * GRAVITY


Material: TypeAlias = Masonry | Concrete | Steel


def shear_modulus(material: Material) -> float:
    return material.modulus * (1 / 2.6 if isinstance(material, Steel) else 0.4)


def material_of(
    name: str, entry: MasonryEntry | ConcreteEntry | SteelEntry, code: str, remarks: Remarks
) -> Material:
    if isinstance(entry, MasonryEntry):
        return masonry_of(name, entry, code, remarks)
    if isinstance(entry, ConcreteEntry):
        return concrete_of(name, entry, code, remarks)
    fy = remarks.default(entry.fy, f"{name}: fy", 250, "MPa", "ASTM A36")
    return Steel(name, entry.basis if entry.fy else "assumed", fy)


def masonry_of(name: str, entry: MasonryEntry, code: str, remarks: Remarks) -> Masonry:
    fm, key = entry.fm, ("materials", name)
    parts = (entry.unit_strength, entry.mortar_strength, entry.unit_height)
    if entry.unit_strength and entry.mortar_strength and entry.unit_height and not fm:
        fm = nsr10_masonry.masonry_strength(
            entry.unit_strength, entry.mortar_strength, entry.unit_height, entry.unit.startswith("clay")
        )
        remarks.default(
            None, f"{name}: f′m", fm / 1e6, "MPa", _("From the unit and the mortar, by NSR-10 D.3.7.5.")
        )
    elif any(parts):
        remarks.mistake(
            key, _("Give either “fm”, or all of “unit_strength”, “mortar_strength” and “unit_height”.")
        )
    hollow, tested = entry.hollow or entry.cells is not None, entry.backbone
    if tested and tested.ultimate_drift <= tested.peak_drift:
        remarks.mistake((*key, "backbone"), _("The ultimate drift must be above the drift at the peak."))
    if hollow and not (fm and (entry.vm or code == "nsr-10")):
        remarks.mistake(key, _("The code has no strengths for hollow units. Give “fm” and “vm”."))
    table, why = e070.STRENGTHS[entry.unit], _("E.070's table 9, for the weakest unit of this kind.")
    basis = entry.basis if fm and (entry.vm or code == "nsr-10") else "assumed"
    fm = remarks.default(fm, f"{name}: f′m", table[0], "kgf/cm2", why)
    # NSR-10 works from f'm alone.
    vm = (
        entry.vm or (fm * 1e6) ** 0.5 / 6
        if code == "nsr-10"
        else remarks.default(entry.vm, f"{name}: v′m", table[1], "kgf/cm2", why)
    )
    factor = nsr10_masonry.MODULUS if code == "nsr-10" else e070.MODULUS[entry.unit.partition("-")[0]]
    modulus = remarks.default(entry.modulus, f"{name}: Em", factor * fm / 1e6, "MPa", f"{factor} f′m")
    weight = remarks.default(entry.weight, f"{name}: γ", 1800, "kgf/m3", _("Solid masonry."))
    cells = entry.cells or ("horizontal" if hollow else None)
    ductility = Ductility(tested.peak_ratio, tested.peak_drift, tested.ultimate_drift) if tested else None
    return Masonry(
        name, basis, modulus, weight, fm, vm, entry.unit, hollow, cells, entry.ft, entry.cohesion, ductility
    )


def concrete_of(name: str, entry: ConcreteEntry, code: str, remarks: Remarks) -> Concrete:
    fc, basis = strength_from_tests(name, entry, remarks) or (
        entry.fc,
        entry.basis if entry.fc else "assumed",
    )
    fc = remarks.default(
        fc,
        f"{name}: f′c",
        175,
        "kgf/cm2",
        _("The least that E.070 allows. Self-built concrete is often weaker."),
    )
    fy = remarks.default(entry.fy, f"{name}: fy", 4200, "kgf/cm2", _("Grade 60 bars."))
    modulus = remarks.default(
        entry.modulus,
        f"{name}: Ec",
        concrete_code(code).modulus(fc) / 1e6,
        "MPa",
        _("From f′c, by the code."),
    )
    weight = remarks.default(entry.weight, f"{name}: γ", 2400, "kgf/m3", _("Reinforced concrete"))
    return Concrete(name, basis, modulus, weight, fc, fy, entry.fy_ties or fy)
