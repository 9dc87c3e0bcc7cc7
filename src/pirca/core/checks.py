"""A demand against a capacity, with its clause and its working."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from pirca.core.messages import Words
from pirca.core.working import Working

Verdict: TypeAlias = Literal["pass", "fail", "not_checked"]
# Nearly every existing house misses some detailing rule, so the two are judged apart.
Kind: TypeAlias = Literal["strength", "detailing"]
NO_CAPACITY = 999.0  # the ratio where there is demand and no capacity


@dataclass(frozen=True)
class Limit:
    name: str
    title: Words
    clause: str
    demand: str = ""  # symbols of a working
    capacity: str = ""
    kind: Kind = "strength"
    confirmed: bool = True  # whether the rule was seen in the standard or a source that quotes it


@dataclass(frozen=True)
class Where:
    element: str = ""
    storey: int | None = None
    direction: str | None = None


@dataclass(frozen=True)
class Turning:
    """The strength at which a verdict would turn."""

    material: str
    symbol: str
    used: float
    value: float


@dataclass(frozen=True)
class Check:
    limit: Limit
    where: Where
    working: Working | None = None
    reason: Words | None = None  # why it cannot be checked, beyond what its working lacks
    # Whether the building cannot pass while this is unchecked: true of what resists the earthquake.
    essential: bool = False
    # The demand may be higher, or the capacity lower, than what was used: it can fail but not pass.
    optimistic: bool = False
    find_turnings: Callable[["Check"], Iterable[Turning]] | None = None

    @cached_property
    def turnings(self) -> tuple[Turning, ...]:
        """Found on demand, since they take several times as long as the check."""
        return tuple(self.find_turnings(self)) if self.find_turnings else ()

    @property
    def demand(self) -> float | None:
        return self.working.get(self.limit.demand) if self.working else None

    @property
    def capacity(self) -> float | None:
        return self.working.get(self.limit.capacity) if self.working else None

    @cached_property
    def ratio(self) -> float | None:
        demand, capacity = self.demand, self.capacity
        if demand is not None and demand <= 0:
            return 0.0
        if demand is None or capacity is None:
            return None
        return min(round(demand / capacity, 9), NO_CAPACITY) if capacity > 0 else NO_CAPACITY

    @cached_property
    def verdict(self) -> Verdict:
        if self.ratio is not None and self.ratio > 1:
            return "fail"
        return "not_checked" if self.ratio is None or self.optimistic else "pass"

    @property
    def missing(self) -> list[str]:
        """The symbols of the inputs that are not known."""
        inputs = self.working.inputs(self.limit.demand, self.limit.capacity) if self.working else {}
        return [name for name, value in inputs.items() if value is None]


def verdict_of(checks: Iterable[Check], kind: Kind) -> Verdict:
    chosen = [check for check in checks if check.limit.kind == kind]
    if any(check.verdict == "fail" for check in chosen):
        return "fail"
    is_open = any(
        check.verdict == "not_checked" and (check.essential or kind == "detailing") for check in chosen
    )
    return "not_checked" if is_open or not chosen else "pass"


def worst(checks: Iterable[Check]) -> Check:
    """A failure before what is unchecked, and that before a pass."""
    return max(
        checks, key=lambda check: (("pass", "not_checked", "fail").index(check.verdict), check.ratio or 0)
    )
