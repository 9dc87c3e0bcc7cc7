"""Gravity and the earthquake, from load cases known only by their names."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pirca.core.spelling import fold

_QUAKE = r"(?:s|e|eq|sd|se|sismo|sis|spec|rs|q)?(?:din\w*?|est\w*?|moderado|severo|mod|sev)?"
# Dead, live and roof live load, and the earthquake along each axis.
_LOADS = {
    "D": r"d|dl|dead|cm|(carga)?muerta|pp|pesopropio|sdl|superdead|acabados?|tabiqueria",
    "L": r"l|ll|live|cv|(carga)?viva|sc|sobrecarga",
    "R": r"lr|cvt|liveup|rooflive|(carga)?vivatecho",
    "X": rf"{_QUAKE}xx?(din\w*|est\w*|moderado|severo)?",
    "Y": rf"{_QUAKE}yy?(din\w*|est\w*|moderado|severo)?",
}
_TERM = re.compile(r"([+-]?)(\d*\.?\d+)?\*?([^\W\d][\w]*)")
PG, PM = (1, 0.25, 0.25), (1, 1, 1)


@dataclass(frozen=True)
class Case:
    gravity: tuple[float, ...]  # factors on dead, live and roof live load
    quake: float = 0
    axis: str = ""

    @property
    def is_single(self) -> bool:
        return sorted((*self.gravity, self.quake)) == [0, 0, 0, 1]


def case_of(name: str) -> Case | None:
    """From "Dead", "Sismo X", "Pg" or "1.25(D+L)-SX". None if the name does not tell."""
    text = re.sub(r"(?i)\s*\b(max|min)$", "", name.strip()).replace(",", ".").replace("±", "+")
    text = re.sub(r"(?i)\s|(?<=x)-(?=x\b)|(?<=y)-(?=y\b)", "", text)
    if fold(text) in ("pg", "pm"):
        return Case(PG if fold(text) == "pg" else PM)
    text = re.sub(
        r"(\d*\.?\d+)\*?\(([^()\d-]+)\)",
        lambda found: "+".join(found[1] + part for part in found[2].split("+")),
        text,
    )
    terms, factors = list(_TERM.finditer(text)), defaultdict[str, float](float)
    for term in terms:
        load = next(
            (load for load, names in _LOADS.items() if re.fullmatch(names, fold(term[3]).replace(" ", ""))),
            None,
        )
        if load is None or load in factors:
            return None
        factors[load] = float(term[1] + (term[2] or "1"))
    axes = [axis for axis in "XY" if factors.get(axis)]
    if not terms or "".join(term[0] for term in terms) != text or len(axes) > 1:
        return None
    return Case(tuple(factors[load] for load in "DLR"), *((factors[axes[0]], axes[0]) if axes else ()))


Results = Sequence[tuple[Case, str, float]]  # a case, its name and its value


class Separated:
    """One force of one pier, at one end."""

    def __init__(self, results: Results) -> None:
        self._results = results
        still = {name: (case, value) for case, name, value in results if not case.quake}
        singles: dict[tuple[float, ...], float] = defaultdict(float)
        for case, value in still.values():
            if case.is_single:
                singles[case.gravity] += value
        combined = [(case.gravity, value) for case, value in still.values() if not case.is_single]
        # A combination has every load in it, where a list of single cases may lack one.
        self._sources = [combined, [*combined, *self._middles()], list(singles.items())]

    def gravity(self, factors: Sequence[float]) -> float | None:
        for known in filter(None, self._sources):
            matrix = np.array([each for each, _value in known]).T
            # Loads that no case names are not in the model, except the dead and the live.
            used = np.array([True, True, matrix[2].any()])
            weights = np.linalg.lstsq(matrix[used], np.array(factors)[used], rcond=None)[0]
            if np.allclose(matrix[used] @ weights, np.array(factors)[used]):
                return float(weights @ [value for _each, value in known])
        return None

    def earthquake(self, axis: str) -> float | None:
        shaken = [(case, value) for case, _name, value in self._results if case.axis == axis]
        alone = [abs(value / case.quake) for case, value in shaken if not any(case.gravity)]
        rests: Mapping[Case, float | None] = (
            {} if alone else {case: self.gravity(case.gravity) for case, _value in shaken}
        )
        mixed = [
            abs((value - rest) / case.quake)
            for case, value in shaken
            if (rest := rests.get(case)) is not None
        ]
        return max(alone or mixed, default=None)

    def _middles(self) -> list[tuple[tuple[float, ...], float]]:
        """Gravity lies half-way between the two senses of an earthquake."""
        groups = defaultdict(list)
        for case, _name, value in self._results:
            if case.quake and any(case.gravity):
                groups[case.gravity, case.axis, abs(case.quake)].append((case.quake, value))
        return [
            (key[0], (max(value for _quake, value in rows) + min(value for _quake, value in rows)) / 2)
            for key, rows in groups.items()
            if len({quake for quake, _value in rows}) == 2
        ]
