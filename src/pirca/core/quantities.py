"""A quantity as an engineer writes it: "13 cm", "2,8 m", "210 kg/cm2"."""

import re
from dataclasses import dataclass

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.spelling import fold
from pirca.core.units import GRAVITY, UNITS, Unit, find_unit

INCH = 0.0254
KGF_CM2 = 1e4 * GRAVITY
# Surveys do not take these.
_MORE = {
    fold(spelling): unit
    for unit in [
        Unit("in", "length", INCH, ("pulg", "pulgadas", "inches")),
        Unit("psi", "stress", 6894.757),
        Unit("ksi", "stress", 6894757),
        Unit("GPa", "stress", 1e9),
        Unit("N", "force", 1),
        Unit("m/s", "speed", 1),
    ]
    for spelling in (unit.name, *unit.spellings)
}
_WRITTEN = re.compile(r"\s*([+-]?\d*[.,]?\d+)\s*(.*?)\s*")


@dataclass(frozen=True)
class Quantity:
    """What a value must be: of this unit's kind, and plausible within these limits in that unit."""

    unit: str
    low: float
    high: float

    def __call__(self, typed: object) -> float:
        """In SI."""
        usual = UNITS.get(self.unit) or _MORE[fold(self.unit)]
        found = _WRITTEN.fullmatch(str(typed))
        if not found or not found[2]:
            number = found[1] if found else f"{self.high:g}"
            raise InputError(
                _(
                    'Write a number with its unit, in quotes, such as "{example}".',
                    example=f"{number} {self.unit}",
                )
            )
        unit = find_unit(found[2]) or _MORE.get(fold(found[2].replace('"', "in")))
        if unit is None or unit.dimension != usual.dimension:
            raise InputError(
                _(
                    "“{unit}” is not a unit of the kind needed here, such as {usual}.",
                    unit=found[2],
                    usual=self.unit,
                )
            )
        readings = [float(found[1].replace(",", "."))]
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", found[1]):
            readings.append(1000 * readings[0])
        plausible = [
            value * unit.in_si
            for value in readings
            if self.low <= round(value * unit.in_si / usual.in_si, 9) <= self.high
        ]
        if len(plausible) > 1:
            raise InputError(
                _(
                    "“{value}” may have decimals or thousands. Write it without a thousands separator.",
                    value=typed,
                )
            )
        if not plausible:
            raise InputError(
                _(
                    "“{value}” is not plausible; expected {low:g} to {high:g} {unit}. Check the value and "
                    "its unit.",
                    value=typed,
                    low=self.low,
                    high=self.high,
                    unit=self.unit,
                )
            )
        return plausible[0]


def read_amount(typed: str) -> float | None:
    """Of money. None for 1,500 too, which could be one and a half or fifteen hundred."""
    text = re.sub(r"^(S/\.?|\$)", "", re.sub(r"\s", "", typed), flags=re.IGNORECASE)
    if grouped := re.fullmatch(r"\d{1,3}([.,])\d{3}(\1\d{3})+", text):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    is_plain = re.fullmatch(r"-?\d+(\.\d*)?([eE]\d\d?)?", text) and not re.search(r"\.\d{3}$", text)
    return float(text) if is_plain else None
