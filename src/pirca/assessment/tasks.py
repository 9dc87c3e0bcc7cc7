"""Checks that can be made again with other strengths, which shows where a verdict would turn."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeVar

from pirca.building.materials import Material
from pirca.core.checks import Check, Turning, Where

_M = TypeVar("_M", bound=Material)
# Strengths are tried in steps, so that members share their interaction surfaces.
_LOWEST, _STEPS, _HIGHEST = 10, 25, 63  # the strength used is the middle one
_SYMBOLS = {"fm": "f_m", "vm": "v_m", "fc": "f_c"}


@dataclass(frozen=True)
class Trial:
    """One strength of one material, multiplied."""

    material: str = ""
    strength: str = ""
    factor: float = 1

    def __call__(self, material: _M) -> _M:
        if material.name != self.material:
            return material
        changes: dict[str, Any] = {self.strength: getattr(material, self.strength) * self.factor}
        return replace(material, **changes)


# The materials that it depends on, and the checks under a trial.
Task: TypeAlias = tuple[Sequence[Material], Callable[[Trial], Iterable[Check]]]


def fixed(checks: Iterable[Check]) -> Task:
    """Checks that no strength bears on."""
    return (), lambda _trial: checks


def run_tasks(tasks: Iterable[Task]) -> list[Check]:
    found: list[Check] = []
    for materials, make in tasks:
        turnings = _Trials(materials, make).turnings
        found += (
            Check(c.limit, c.where, c.working, c.reason, c.essential, c.optimistic, turnings)
            for c in make(Trial())
        )
    return found


class _Trials:
    """Forces stay as they are while a strength is varied."""

    def __init__(self, materials: Sequence[Material], make: Callable[[Trial], Iterable[Check]]) -> None:
        self._materials, self._make = materials, make
        self._ratios: dict[Trial, dict[tuple[str, Where], float | None]] = {}

    def turnings(self, check: Check) -> Iterator[Turning]:
        # No strength can bring a check this far from its limit to it.
        if (
            check.limit.kind != "strength"
            or check.verdict == "not_checked"
            or (check.ratio or 0) < _LOWEST / _STEPS / 2
        ):
            return
        for material in dict.fromkeys(each for each in self._materials if each.basis != "tested"):
            for strength in (name for name in _SYMBOLS if hasattr(material, name)):
                if factor := self._turning_factor(check, material.name, strength):
                    used = getattr(material, strength)
                    yield Turning(material.name, _SYMBOLS[strength], used, used * factor)

    def _turning_factor(self, check: Check, material: str, strength: str) -> float | None:
        def reserve(step: int) -> float:
            """Capacity over demand, which is nearly linear in a strength."""
            trial = Trial(material, strength, step / _STEPS)
            if step != _STEPS and trial not in self._ratios:
                made = (each for each in self._make(trial) if each.limit.kind == "strength")
                self._ratios[trial] = {(each.limit.name, each.where): each.ratio for each in made}
            ratio = None if step == _STEPS else self._ratios[trial].get((check.limit.name, check.where))
            return 1 / max((check.ratio or 0) if ratio is None else ratio, 1e-3)

        def between(low: int, high: int) -> float:
            return low + (high - low) * (1 - reserve(low)) / (reserve(high) - reserve(low))

        low, high = (_STEPS, _HIGHEST) if check.verdict == "fail" else (_LOWEST, _STEPS)
        if not reserve(low) < 1 <= reserve(high):
            return None
        while high - low > 1:
            middle = min(max(round(between(low, high)), low + 1), high - 1)
            low, high = (middle, high) if reserve(middle) < 1 else (low, middle)
        return between(low, high) / _STEPS
