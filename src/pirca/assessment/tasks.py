"""Checks that can be made again with other strengths, which shows where a verdict would turn."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeVar

from pirca.building.materials import Material
from pirca.core.checks import Check, Turning, Where

_M = TypeVar("_M", bound=Material)
_LOWEST, _HIGHEST = 0.4, 2.5  # times the strength used
_CLOSE, _MOST_STEPS = 0.001, 20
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
        found += (replace(check, find_turnings=turnings) for check in make(Trial()))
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
            or (check.ratio or 0) < _LOWEST / 2
        ):
            return
        for material in dict.fromkeys(each for each in self._materials if each.basis != "tested"):
            for strength in (name for name in _SYMBOLS if hasattr(material, name)):
                if factor := self._turning_factor(check, material.name, strength):
                    used = getattr(material, strength)
                    yield Turning(material.name, _SYMBOLS[strength], used, used * factor)

    def _turning_factor(self, check: Check, material: str, strength: str) -> float | None:
        def ratio(factor: float) -> float | None:
            trial = Trial(material, strength, factor)
            if factor == 1:
                return check.ratio
            if trial not in self._ratios:
                made = (each for each in self._make(trial) if each.limit.kind == "strength")
                self._ratios[trial] = {(each.limit.name, each.where): each.ratio for each in made}
            return self._ratios[trial].get((check.limit.name, check.where))

        def has_turned(factor: float) -> bool:
            return (found := ratio(factor)) is not None and (found > 1) != fails

        fails = check.verdict == "fail"
        near, far = 1.0, _HIGHEST if fails else _LOWEST
        if not has_turned(far):
            return None
        for step in range(_MOST_STEPS):
            # Capacity over demand is nearly linear in a strength, but a cap puts a kink in it.
            before, after = (1 / max(ratio(factor) or 0, 1e-3) for factor in (near, far))
            share = 0.5 if step % 2 else (1 - before) / (after - before)
            middle = near + (far - near) * share
            if abs((ratio(middle) or 0) - 1) < _CLOSE:
                return middle
            near, far = (near, middle) if has_turned(middle) else (middle, far)
        return far
