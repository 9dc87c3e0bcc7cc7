"""The search for the cheapest design. It counts analyses, not seconds, so it always gives the same answer.

It adds what does most good for its price, mends each member that still fails, and then takes out or lightens
whatever it can. With the analyses left it tries doing without each intervention in turn, and, if there are
few enough of them, every cheaper design.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import TypeAlias

from pirca.building.model import Part, Work
from pirca.building.plan import AXES
from pirca.building.remarks import Remarks
from pirca.building.structure import Structure
from pirca.building.works.alterations import MisfitError, altered
from pirca.building.works.schema import Intervention
from pirca.retrofitting.appraising import Brief, Failure, Outcome
from pirca.retrofitting.moves import FAMILIES, Move, moves_in
from pirca.retrofitting.quantities import measures_of

Design: TypeAlias = frozenset[Move]
_ROUNDS, _MOST_STEPS, _MOST_MENDINGS = 3, 12, 8
_EFFORT = 6_000  # analyses, times the members and a dozen more
_PUSHOVER_EFFORT = 4  # times that of a check
_BEYOND_REACH = ("slab_", "floor_support", "wall_support", "rigid_floor")  # of any intervention
_URGENCY = 12  # a failure that no member's mending cures weighs so many usual interventions


def in_order(moves: Iterable[Move]) -> list[Intervention]:
    """New members go last, since they take down the partitions in their way."""
    return [move.entry for move in sorted(moves, key=lambda move: (bool(move.entry.along), move))]


class Search:
    def __init__(self, brief: Brief, existing: Structure, family: str) -> None:
        """`family` is one of FAMILIES, or "mix". Its own techniques lead, and any may mend what is left."""
        self._brief, self._building = brief, existing.building
        self._leading = FAMILIES.get(family) or [kind for kinds in FAMILIES.values() for kind in kinds]
        self._ceiling = float("inf")  # the least that a design which passes has cost
        self._beyond = (*_BEYOND_REACH, *["separation"] * (existing.building.code == "nsr-10"))
        self._new_prices: dict[tuple[str, float], float] = {}
        self._is_mix = family not in FAMILIES
        self._outcomes: dict[Design, Outcome | None] = {}
        self._prices: dict[Move, float] = {}
        self._slots: dict[tuple[str, int], list[Move]] = defaultdict(list)
        self.effort = (
            _EFFORT // (len(existing.frame.members) + 12) // (1 if brief.is_by_code else _PUSHOVER_EFFORT)
        )
        for move in moves_in(self._building, brief.file.retrofit):
            if (move.entry.member or move.kind in self._leading) and (price := self._price(move)):
                self._prices[move] = price
                self._slots[move.slot].append(move)
        for moves in self._slots.values():
            moves.sort(key=self._prices.__getitem__)

    @property
    def moves(self) -> list[Move]:
        return list(self._prices)

    def outcome(self, design: Design) -> Outcome | None:
        if design not in self._outcomes:
            whole = self._brief.outcome(in_order(design))
            self._outcomes[design] = whole and replace(
                whole, failures=[each for each in whole.failures if not each.check.startswith(self._beyond)]
            )
            if (found := self._outcomes[design]) and not found.failures and self.is_own(design):
                self._ceiling = min(self._ceiling, found.cost)
        return self._outcomes[design]

    def best(self) -> Design:
        self._mended(frozenset())
        self._completed(frozenset(), (), float("inf"))
        best, limit = self._harvested(), len(self._outcomes) + self.effort
        banned: set[tuple[tuple[str, int], str]] = set()
        while len(self._outcomes) < limit and (
            left := [move for move in self._dearest(best) if (move.slot, move.kind) not in banned]
        ):
            banned.add(ban := (left[0].slot, left[0].kind))
            self._completed(best - {left[0]}, [ban], limit)
            best = self._leader()
        return self._pruned(self._enumerated(self._harvested()))

    def _leader(self) -> Design:
        return min(filter(self.is_own, self._outcomes), key=self.rank, default=frozenset())

    def _harvested(self) -> Design:
        """The leader, once the most promising of the designs met on the way have been mended too."""
        promising = sorted(
            (self._prospect(design), sorted(design))
            for design in self._outcomes
            if self.is_own(design) and self.rank(design)[0]
        )
        for prospect, moves in promising[: 1 + self.effort // 25]:
            if prospect < 1.5 * self._ceiling:
                self._mended(frozenset(moves))
        self._lightened(self._leader())
        return self._leader()

    def _prospect(self, design: Design) -> float:
        return self.rank(design)[2] + self._trouble(design)

    def is_own(self, design: Design) -> bool:
        return self._is_mix or any(move.kind in self._leading for move in design)

    def rank(self, design: Design) -> tuple[float, float, float]:
        return outcome.rank if (outcome := self.outcome(design)) else (float("inf"), 0, 0)

    def _price(self, move: Move) -> float | None:
        """Without footing and connections, so never more than it will cost. None if it does not fit."""
        entry, building = move.entry, self._building
        if entry.along:
            key = move.variant, round(math.dist(*entry.along), 2)
            if key not in self._new_prices and (structure := self._brief.structure([entry], Remarks())):
                self._new_prices[key] = self._brief.prices.cost(
                    measures_of(building, replace(structure.building.works[-1], before=()), None)
                )
            return self._new_prices.get(key)
        before = [part for part in self._members[entry.member or ""] if part.storey in (entry.storeys or ())]
        try:
            return self._brief.prices.cost(
                measures_of(
                    building,
                    Work((), entry, before, [altered(part, entry, building.code) for part in before]),
                    None,
                )
            )
        except MisfitError:
            return None

    @cached_property
    def _members(self) -> dict[str, list[Part]]:
        found: dict[str, list[Part]] = defaultdict(list)
        for part in self._building.parts:
            found[part.id].append(part)
        return found

    def _dearest(self, design: Design) -> list[Move]:
        return sorted(design, key=lambda move: (-self._prices[move], move))

    def _with(self, design: Design, moves: Collection[Move]) -> Design:
        slots = {move.slot for move in moves}
        return frozenset((*(move for move in design if move.slot not in slots), *moves))

    def _completed(self, design: Design, banned: Collection[object], limit: float) -> None:
        found = [design]
        for _round in range(_ROUNDS):
            found.append(self._mended(self._strengthened(found[-1], banned, limit), banned))
            if not self.rank(found[-1])[0] or found[-1] == found[-2]:
                break
        if self.rank(best := min(found, key=self.rank))[2] < 1.3 * self._ceiling:
            self._lightened(best)

    def _slot_of(self, failure: Failure) -> tuple[str, int] | None:
        name = failure.where.element.partition("/")[0]
        return next(
            (slot for slot in ((name, failure.where.storey or 0), (name, 0)) if slot in self._slots), None
        )

    def _mending(
        self,
        design: Design,
        slot: tuple[str, int],
        failures: Sequence[Failure],
        banned: Collection[object] = (),
    ) -> Move | None:
        """The next dearer in its slot that may cure these."""
        now = next((move for move in design if move.slot == slot), None)
        top = max([*(each.where.storey or 1 for each in failures), now.top if now else 1])
        for move in self._slots[slot]:
            is_alike = not move.entry.along or (
                now and (move.kind, move.entry.along) == (now.kind, now.entry.along)
            )
            is_next = not now or self._prices[move] > self._prices[now]
            if (
                is_alike
                and is_next
                and move.top >= top
                and (slot, move.kind) not in banned
                and all(each.check.startswith(tuple(move.mends)) for each in failures)
            ):
                return move
        return None

    def _by_slot(self, failures: Iterable[Failure]) -> dict[tuple[str, int] | None, list[Failure]]:
        found = defaultdict(list)
        for failure in failures:
            found[None if failure.check.startswith(("soil", "footing")) else self._slot_of(failure)].append(
                failure
            )
        return found

    def _mended(self, design: Design, banned: Collection[object] = ()) -> Design:
        needs: dict[tuple[str, int], list[Failure]] = defaultdict(list)
        found = [design]
        for _step in range(_MOST_MENDINGS):
            outcome, moves = self.outcome(design), list[Move]()
            for slot, failures in self._by_slot(outcome.failures if outcome else ()).items():
                if slot:
                    needs[slot] += failures
                    moves += filter(None, [self._mending(design, slot, needs[slot], banned)])
            if not self.outcome(self._with(design, moves)):  # one of them does not fit beside the others
                moves = [
                    move
                    for move in moves
                    if self._brief.structure(in_order(self._with(design, [move])), Remarks())
                ]
            if not moves:
                break
            found.append(design := self._with(design, moves))
        return min(found, key=self.rank)

    def _trouble(self, design: Design) -> float:
        """A guess at what is still to be spent."""
        if not (outcome := self.outcome(design)):
            return float("inf")
        total = 0.0
        for slot, failures in self._by_slot(outcome.failures).items():
            if (
                slot
                and (move := self._mending(design, slot, failures))
                and (move.kind in self._leading or move.is_minor)
            ):
                paid = sum(self._prices[each] for each in design if each.slot == slot)
                total += (self._prices[move] - paid) * (1 + min(max(each.excess for each in failures), 1))
            else:
                total += (
                    _URGENCY
                    * self._usual
                    * sum(0.1 + each.excess for each in failures)
                    / len(failures) ** 0.5
                )
        return total

    @cached_property
    def _usual(self) -> float:
        prices = sorted(self._prices[move] for step in self._steps for move in step) or [0]
        return prices[len(prices) // 4]

    @cached_property
    def _steps(self) -> list[Sequence[Move]]:
        """Changes to the whole: a wall or a new member; or the same for a pair of places, or for all of
        a kind.
        """
        groups = defaultdict(list)
        steps: list[Sequence[Move]] = []
        for move in self._prices:
            if move.kind not in (*self._leading, "isolate") or move.kind in ("beam-bars", "frp"):
                continue
            if move.axis is not None and not move.slot[1] and self._is_lightest(move):
                steps.append([move])
            if move.entry.along:
                groups[move.variant, move.axis, True].append(move)
            elif move.axis is not None or not move.slot[1]:
                groups[
                    move.variant if not move.slot[1] else move.variant.partition('"storeys"')[0],
                    move.axis,
                    False,
                ].append(move)
        for (_variant, axis, is_new), moves in groups.items():
            across = sorted(moves, key=lambda move: (move.entry.along or ((0, 0),))[0][1 - (axis or 0)])
            if is_new:  # the longest at each of the outermost places
                moves = list(
                    {
                        end.slot: max((m for m in moves if m.slot == end.slot), key=self._prices.__getitem__)
                        for end in (across[0], across[-1])
                    }.values()
                )
            if len(moves) > 1:
                steps.append(moves)
        # Where analyses are dear: those of several moves first, and an even sample of the rest.
        room, single = 2 * self.effort + 16, [step for step in steps if len(step) == 1]
        several = [
            step for step in steps if len(step) > 1 and (len(steps) <= room or self._is_lightest(step[0]))
        ]
        return [*several, *single[:: -(-len(single) // max(room - len(several), 12)) or 1]]

    def _is_lightest(self, move: Move) -> bool:
        """Mending makes it heavier if need be."""

        def sort(each: Move) -> tuple[object, ...]:
            return each.kind, each.top, each.entry.along, each.kind == "wall" and each.entry.thickness

        return move is next(each for each in self._slots[move.slot] if sort(each) == sort(move))

    def _is_wanted(self, step: Sequence[Move], failures: Sequence[Failure]) -> bool:
        """Along an axis that fails, and as high as the failures reach or as it can."""
        move = step[0]
        along = [
            each for each in failures if move.axis is None or each.where.direction in (None, AXES[move.axis])
        ]
        if not along or move.slot[1]:
            return bool(along)
        whole = max(each.top for each in self._slots[move.slot])
        return (
            not move.entry.along
            or move.top == whole
            or move.top >= max(each.where.storey or 1 for each in along)
        )

    def _strengthened(self, design: Design, banned: Collection[object], limit: float) -> Design:
        """Greedy. A step's worth is worked out again only when it reaches the front."""
        queue = [
            (-float("inf"), i, -1)
            for i, step in enumerate(self._steps)
            if not any((move.slot, move.kind) in banned for move in step)
        ]
        for turn in range(_MOST_STEPS):
            outcome, trouble = self.outcome(design), self._trouble(design)
            if not outcome or not outcome.failures:
                break
            while queue and queue[0][2] != turn and len(self._outcomes) < limit:
                step = self._steps[i := heapq.heappop(queue)[1]]
                is_wanted = (
                    self._is_wanted(step, outcome.failures)
                    and sum(map(self._prices.__getitem__, self._with(design, step))) < self._ceiling
                )
                after = self.outcome(trial := self._with(design, step)) if is_wanted else None
                worth = (
                    (trouble - self._trouble(trial)) / max(after.cost - outcome.cost, 0.02 * self._usual)
                    if after
                    else 0
                )
                heapq.heappush(queue, (-worth, i, turn))
            if not queue or queue[0][2] != turn or -queue[0][0] <= 1:
                break
            design = self._with(design, self._steps[heapq.heappop(queue)[1]])
        return design

    def _pruned(self, design: Design) -> Design:
        """Until nothing can be taken out."""
        while True:
            before = design
            for move in self._dearest(design):
                design = min(design, design - {move}, key=self.rank)
            if design == before:
                return design

    def _lightened(self, design: Design) -> Design:
        for move in self._dearest(design):
            if self.rank(design - {move}) < self.rank(design):
                design -= {move}
                continue
            cheaper = [
                each for each in self._slots.get(move.slot, ()) if self._prices[each] < self._prices[move]
            ]
            # Those of its own kind first, and the nearest in price.
            cheaper.sort(key=lambda each: (each.kind != move.kind, -self._prices[each]))
            for each in cheaper[: self.effort // (3 * len(design))]:
                design = min(design, self._with(design, [each]), key=self.rank)
        return design

    def _enumerated(self, best: Design) -> Design:
        designs = list(islice(self._cheaper(list(self._slots.values()), self._ceiling), self.effort + 1))
        return (
            best
            if len(designs) > self.effort
            else min((best, *filter(self.is_own, map(frozenset, designs))), key=self.rank)
        )

    def _cheaper(self, slots: Sequence[Sequence[Move]], ceiling: float) -> Iterator[tuple[Move, ...]]:
        yield ()
        for i, moves in enumerate(slots):
            for move in (move for move in moves if self._prices[move] < ceiling):
                yield from (
                    (move, *rest) for rest in self._cheaper(slots[i + 1 :], ceiling - self._prices[move])
                )
