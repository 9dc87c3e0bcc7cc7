"""Units. Everything inside is SI (m, N, Pa), except percentages, degrees and g, which stay as they are."""

from dataclasses import dataclass
from functools import cache
from typing import Literal, TypeAlias

from pirca.core.spelling import fold

GRAVITY = 9.80665
UnitSystem: TypeAlias = Literal["tf", "kN"]


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: str
    in_si: float
    spellings: tuple[str, ...] = ()

    @property
    def suffix(self) -> str:
        """As it ends a column's name: kgf_cm2."""
        return fold(self.name).replace(" ", "_")

    @property
    def symbol(self) -> str:
        return "°" if self.name == "deg" else self.name.replace("2", "²").replace("3", "³")


def _force_units(dimension: str, per: str) -> list[Unit]:
    tonnes = tuple(f"{name}{per}" for name in ("t", "tn", "ton", "tonf", "tnf"))
    return [
        Unit(f"kgf{per}", dimension, GRAVITY, (f"kg{per}",)),
        Unit(f"tf{per}", dimension, 1e3 * GRAVITY, tonnes),
        Unit(f"kN{per}", dimension, 1e3),
    ]


UNITS = {
    unit.name: unit
    for unit in [
        Unit("m", "length", 1.0, ("metros", "metres", "meters", "mts", "ml")),
        Unit("cm", "length", 1e-2, ("centimetros", "cms")),
        Unit("mm", "length", 1e-3, ("milimetros",)),
        Unit("m2", "area", 1.0, ("metros cuadrados", "mts2")),
        Unit("cm2", "area", 1e-4),
        Unit("m3", "volume", 1.0),
        *_force_units("force", ""),
        *_force_units("stress", "/m2"),
        Unit("kgf/cm2", "stress", 1e4 * GRAVITY, ("kg/cm2",)),
        Unit("MPa", "stress", 1e6, ("N/mm2",)),
        Unit("kPa", "stress", 1e3),
        *_force_units("unit_weight", "/m3"),
        Unit("kgf·m", "moment", GRAVITY, ("kg m",)),
        Unit("tf·m", "moment", 1e3 * GRAVITY, ("t m", "tn m", "ton m", "tonf m")),
        Unit("kN·m", "moment", 1e3, ("kNm",)),
        Unit("%", "percent", 1.0, ("porcentaje", "percent", "por ciento")),
        Unit("deg", "angle", 1.0, ("grados", "degrees")),
        Unit("g", "acceleration", 1.0),
        Unit("%g", "acceleration", 0.01, ("pctg",)),
        Unit("m/s2", "acceleration", 1 / GRAVITY),
        Unit("cm/s2", "acceleration", 0.01 / GRAVITY, ("gal", "gals", "cm/s/s", "cms2")),
    ]
}

_IN_KN = {"tf·m": "kN·m", "tf": "kN", "kgf/cm2": "MPa", "tf/m2": "kN/m2", "kgf/m2": "kN/m2", "tf/m3": "kN/m3"}
_COHERENT = {"length": "m", "area": "m2", "force": "tf", "stress": "tf/m2", "unit_weight": "tf/m3"}


@cache
def unit_spellings() -> dict[str, Unit]:
    """Every accepted way of writing a unit, folded."""
    return {fold(text): unit for unit in UNITS.values() for text in (unit.name, *unit.spellings)}


def find_unit(text: str) -> Unit | None:
    return UNITS["deg"] if text.strip() in ("°", "º") else unit_spellings().get(fold(text))


def shown_unit(unit: Unit, system: UnitSystem) -> Unit:
    """The unit in which a reader of that system expects the value."""
    return UNITS[_IN_KN.get(unit.name, unit.name)] if system == "kN" else unit


def coherent_unit(unit: Unit, system: UnitSystem) -> Unit:
    """The unit in metres and tf (or kN), so that values put into a formula give its result."""
    return shown_unit(UNITS[_COHERENT.get(unit.dimension, unit.name)], system)
