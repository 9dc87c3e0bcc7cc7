"""Ground motion: its measures, the relation between PGA and intensity, and which site each building has."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pirca.core.errors import InputError
from pirca.core.messages import Message, Words, _
from pirca.core.spelling import fold
from pirca.risk.coefficients import Relation

Array: TypeAlias = NDArray[np.float64]
Positions: TypeAlias = NDArray[np.intp]

PGA, INTENSITY = "PGA", "intensity"  # other measures are named like SA(0.3)
MAX_PGA, RARE_PGA = 3.0, 1.5  # g
ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
NO_SITE = -1
_CM_S2 = 981  # in a g, as the relations take it


def intensity_of(pga: Array, relation: Relation) -> Array:
    """From PGA in g, within I to XII."""
    with np.errstate(divide="ignore"):
        if relation.slope:
            intensity = (np.log(pga) - relation.intercept) / relation.slope
        else:
            # The highest line, since at the published break the second one starts slightly lower.
            logarithm = np.log10(_CM_S2 * pga)
            intensity = np.maximum.reduce([a + b * logarithm for a, b in relation.lines])
    return np.asarray(np.clip(intensity, 1, 12))


def pga_of(intensity: Array, relation: Relation) -> Array:
    if relation.slope:
        return np.exp(relation.slope * intensity + relation.intercept)
    return np.asarray(10 ** np.minimum.reduce([(intensity - a) / b for a, b in relation.lines]) / _CM_S2)


def measure_named(text: str) -> str | None:
    """PGA, intensity, or SA(T) from "SA(0.3)", "gmv_SA(0.30)", "sa03_g" or ShakeMap's "PSA03"."""
    words = re.sub("^gmv | g$", "", fold(text))
    if words in ("pga", "mmi", "intensity", "intensidad"):
        return PGA if words == "pga" else INTENSITY
    if period := re.fullmatch(r"p?sa(\d)(\d)|sa (\d+)(?: (\d+))?(?: ?s)?", words):
        whole, decimals = period.group(1, 2) if period[1] else period.group(3, 4)
        return f"SA({float(f'{whole}.{decimals or 0}')})"
    return None


def read_intensity(text: str) -> float | None:
    """From "VIII", "8" or "7,5"; None if it is no intensity."""
    text = text.strip().upper().replace(",", ".")
    value = ROMAN.index(text) + 1 if text in ROMAN else float(text) if re.fullmatch(r"\d+\.?\d*", text) else 0
    return float(value) if 1 <= value <= 12 else None


def too_strong(value: float) -> Message:
    """Why this is no PGA in g."""
    return _(
        "An acceleration of {value:g} g is not plausible. If it is in cm/s², it is {gal:.3g} g; in %g, "
        "{percent:.3g} g; in m/s², {metres:.3g} g.",
        value=value,
        gal=value / _CM_S2,
        percent=value / 100,
        metres=100 * value / _CM_S2,
    )


@dataclass(frozen=True)
class Motion:
    """For each measure that was given, a row per site and a column per event. NaN is unknown."""

    given: Mapping[str, Array]
    relation: Relation
    _found: dict[str, Array] = field(default_factory=dict, init=False)

    @property
    def shape(self) -> tuple[int, ...]:
        return next(iter(self.given.values())).shape

    def at(self, sites: Positions | slice | NDArray[np.bool_]) -> "Motion":
        return replace(self, given={measure: values[sites] for measure, values in self.given.items()})

    def __getitem__(self, measure: str) -> Array:
        """As given. Only PGA and intensity stand in for each other."""
        if measure not in self._found:
            values = self.given.get(measure, np.full(self.shape, np.nan))
            other, convert = (INTENSITY, pga_of) if measure == PGA else (PGA, intensity_of)
            if measure in (PGA, INTENSITY) and other in self.given and np.isnan(values).any():
                values = np.where(np.isnan(values), convert(self.given[other], self.relation), values)
            self._found[measure] = values
        return self._found[measure]


@dataclass(frozen=True)
class Shaking:
    """One scenario's ground motion over the survey."""

    name: str  # in CSV and JSON
    label: Words
    given: Mapping[str, Array]
    sites: Positions | None = None  # of each building, in the survey's order; None if all share the first
    missing: Message | None = None  # why a building has no site
    notes: Sequence[Words] = ()

    @cached_property
    def lacks(self) -> str | None:
        """Which of PGA and intensity must come from the other, somewhere."""
        pga, intensity = (
            np.isnan(self.given[name]) if name in self.given else np.True_ for name in (PGA, INTENSITY)
        )
        return PGA if (pga & ~intensity).any() else INTENSITY if (intensity & ~pga).any() else None

    @property
    def events(self) -> int:
        return int(next(iter(self.given.values())).shape[1])


def uniform_pga(value: float) -> Shaking:
    if not value >= 0:
        raise InputError(
            _("A PGA cannot be {value:g}. Give a positive value in g, such as 0.25.", value=value)
        )
    if value > MAX_PGA:
        raise InputError(too_strong(value))
    return Shaking(f"pga_{value:g}", f"PGA {value:g} g", {PGA: np.array([[value]], float)})


def uniform_intensity(typed: float | str) -> Shaking:
    if (value := read_intensity(str(typed))) is None:
        raise InputError(_("“{value}” is not an intensity. Give one from 1 to 12, or I to XII.", value=typed))
    shown = ROMAN[int(value) - 1] if value == int(value) else f"{value:g}"
    label = _("Intensity {value}", value=shown)
    return Shaking(f"intensity_{value:g}", label, {INTENSITY: np.array([[value]], float)})
