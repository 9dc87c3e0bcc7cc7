"""Checks that can be made again with other strengths, which shows where a verdict would turn."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeAlias, TypeVar

from pirca.building.materials import Concrete, Masonry, Material
from pirca.core.checks import Check, Turning

_M = TypeVar("_M", bound=Material)
# Times the strength used, from the lowest tried to the highest.
_FACTORS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.4, 1.6, 1.8, 2.0, 2.5)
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
    """Forces stay as they are while a strength is varied."""
    found = []
    for materials, make in tasks:
        checks = list(make(Trial()))
        for material in dict.fromkeys(material for material in materials if material.basis != "tested"):
            for strength in (
                ("vm", "fm")
                if isinstance(material, Masonry)
                else ("fc",)
                if isinstance(material, Concrete)
                else ()
            ):
                checks = _with_turnings(checks, make, material, strength)
        found += checks
    return found


def _with_turnings(
    checks: list[Check], make: Callable[[Trial], Iterable[Check]], material: Material, strength: str
) -> list[Check]:
    @cache
    def ratios(step: int) -> dict[Any, float | None]:
        tried = checks if _FACTORS[step] == 1 else make(Trial(material.name, strength, _FACTORS[step]))
        return {
            (check.limit.name, check.where): check.ratio for check in tried if check.limit.kind == "strength"
        }

    def turned(check: Check) -> Check:
        key, fails = (check.limit.name, check.where), check.verdict == "fail"
        near, far = _FACTORS.index(1), len(_FACTORS) - 1 if fails else 0

        def has_turned(step: int) -> bool:
            return (ratio := ratios(step).get(key)) is not None and (ratio > 1) != fails

        # No strength can bring a check this far from its limit to it.
        if (
            check.limit.kind != "strength"
            or check.verdict == "not_checked"
            or (check.ratio or 0) < _FACTORS[0] / 2
            or not has_turned(far)
        ):
            return check
        while abs(far - near) > 1:
            middle = (near + far) // 2
            near, far = (near, middle) if has_turned(middle) else (middle, far)
        # Capacity over demand is nearly linear in a strength.
        before, after = (1 / max(ratios(step).get(key) or 0, 1e-3) for step in (near, far))
        factor = _FACTORS[near] + (_FACTORS[far] - _FACTORS[near]) * (1 - before) / (after - before)
        used = getattr(material, strength)
        return replace(
            check, turnings=(*check.turnings, Turning(material.name, _SYMBOLS[strength], used, used * factor))
        )

    return list(map(turned, checks))
