"""Reinforcement as engineers write it: 4 Ø 1/2", 2 #4 + 1 #3, 8 mm @ 20 cm, 3/8 in: 1@5, 4@10, rest@25 cm."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.quantities import INCH

# In cm², by eighths of an inch.
_AREAS = {2: 0.32, 3: 0.71, 4: 1.29, 5: 1.99, 6: 2.84, 7: 3.87, 8: 5.10, 9: 6.45, 10: 8.19, 11: 10.06}
_SIZE = r"(?:#\s*(?P<number>\d+)|(?P<mm>\d+(?:\.\d+)?)\s*mm|(?P<inches>(?:1[ -])?\d/\d|1)\s*(?:in|\")?)"
_GROUP = re.compile(rf"(?:(?P<count>\d+)\s*(?:x\s*|\s|(?=#)))?(?:x\s*)?{_SIZE}")
_SPACING = re.compile(r"(?:(?P<count>\d+)|rest\w*|rto|r)?\.?\s*@\s*(?P<value>\d*\.?\d+)\s*(?P<unit>mm|cm|m)?")


@dataclass(frozen=True)
class Bar:
    diameter: float
    area: float


@dataclass(frozen=True)
class Bars:
    each: tuple[Bar, ...]  # the thickest first

    @property
    def area(self) -> float:
        return sum(bar.area for bar in self.each)


@dataclass(frozen=True)
class Spaced:
    """Ties along a member, or the bars of a slab or a wall."""

    bar: Bar
    legs: int | None
    near_ends: tuple[tuple[int, float], ...]  # counts and spacings, from each end
    spacing: float  # of the rest

    def spacing_within(self, distance: float) -> float:
        """The widest, up to this distance from an end."""
        reached, widest = 0.0, 0.0
        for count, spacing in self.near_ends:
            reached, widest = reached + count * spacing, max(widest, spacing)
            if reached >= distance - 1e-9:
                return widest
        return max(widest, self.spacing)

    def area(self, legs: int = 2) -> float:
        return (self.legs or legs) * self.bar.area


def read_bars(typed: object) -> Bars:
    groups = [_GROUP.fullmatch(part.strip()) for part in _tidy(typed).split("+")]
    if not all(group and group["count"] and 0 < int(group["count"]) <= 60 for group in groups):
        raise InputError(_('Write the bars as "4 x 1/2 in", "4 #4" or "2 x 12 mm + 1 x 3/8 in".'))
    each = [_bar(group) for group in groups if group for _each in range(int(group["count"]))]
    return Bars(tuple(sorted(each, key=lambda bar: -bar.diameter)))


def read_spaced(typed: object) -> Spaced:
    text = re.sub(r"\b(?:c/|cada\b)", "@", _tidy(typed))
    size = _GROUP.match(text)
    parts = re.split(r"[,;+]", text[size.end() :].lstrip(" :,")) if size else [""]
    groups = [_SPACING.fullmatch(part.strip()) for part in parts]
    found = [group for group in groups if group]
    if (
        size
        and len(found) == len(groups)
        and [bool(group["count"]) for group in found] == [True] * (len(found) - 1) + [False]
    ):
        spacings = [_spacing(group, found[-1]["unit"]) for group in found]
        if all(0.02 <= spacing <= 1.5 for spacing in spacings):
            near = tuple(
                (int(group["count"]), spacing) for group, spacing in zip(found[:-1], spacings, strict=False)
            )
            return Spaced(_bar(size), int(size["count"] or 0) or None, near, spacings[-1])
    raise InputError(_('Write the bar and its spacing as "3/8 in @ 20 cm" or "6 mm: 1@5, 4@10, rest@25 cm".'))


def _tidy(typed: object) -> str:
    text = re.sub(r"[øφϕ∅⌀×]|\bde\b", " x ", str(typed).lower())
    text = re.sub(r"''|[”″“]|pulg\w*\.?", '"', re.sub(r"\bn[o°º]\.?\s*(?=\d)", "#", text))
    text = re.sub(r"(?<=\d),(?=\d+(?![\d\s]*@))", ".", text)
    for sign, fraction in {"¼": "1/4", "⅜": "3/8", "½": "1/2", "⅝": "5/8", "¾": "3/4"}.items():
        text = text.replace(sign, fraction)
    return " ".join(text.split())


def _bar(found: re.Match[str]) -> Bar:
    if found["mm"] and 3 <= (millimetres := float(found["mm"])) <= 40:
        return Bar(millimetres / 1e3, math.pi * millimetres**2 / 4e6)
    parts = re.split("[ -]", found["inches"] or "0")
    eighths = int(found["number"] or 0) or (0 if "/0" in found[0] else float(8 * sum(map(Fraction, parts))))
    if eighths not in _AREAS:
        raise InputError(_("“{bar}” is not a size of bar. Check it.", bar=found[0]))
    return Bar(eighths * INCH / 8, _AREAS[int(eighths)] / 1e4)


def _spacing(found: re.Match[str], last_unit: str | None) -> float:
    """Drawings leave the unit out: 0.10 is in metres, and 10 in centimetres."""
    value = float(found["value"])
    return (
        value * {"mm": 1e-3, "cm": 1e-2, "m": 1}[found["unit"] or last_unit or ("m" if value < 1 else "cm")]
    )
