"""The designs that are offered, and the stages of the recommended one."""

import pickle
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from threadpoolctl import threadpool_limits

from pirca.building.remarks import Remarks
from pirca.building.structure import Structure
from pirca.core.messages import _
from pirca.core.parallel import all_at_once
from pirca.core.progress import Progress
from pirca.retrofitting.appraising import Brief, Keys, Outcome
from pirca.retrofitting.moves import FAMILIES, Move, moves_in
from pirca.retrofitting.search import Design, Search, in_order

_STAGES = (0.25, 0.5, 0.75)  # of the cost
Found = tuple[Design, Outcome]


def designs_for(brief: Brief, existing: Structure, progress: Progress) -> dict[str, Found]:
    """By family, from the best. Those that fail are kept only if all do, and then only the best."""
    kinds = {move.kind for move in moves_in(existing.building, brief.file.retrofit)}
    families = [name for name, own in FAMILIES.items() if kinds.intersection(own)]
    searches = ["mix", *families] if len(families) != 1 else families
    results = all_at_once(partial(_search, pickle.dumps(brief)), searches, progress, _("Searching"))
    named: dict[str, Found] = {}
    for family, found in sorted(
        ((name, each) for name, each in zip(searches, results, strict=True) if each and each[1].entries),
        key=lambda pair: (pair[1][1].rank, pair[0] == "mix"),
    ):
        if all(found[0] != other[0] for other in named.values()):
            named.setdefault(_name(found[0], family), found)
    passing = {name: found for name, found in named.items() if not found[1].failures}
    return passing or dict(list(named.items())[:1])


def _search(packed: bytes, family: str) -> Found | None:
    brief: Brief = pickle.loads(packed)
    if not (existing := brief.structure([], Remarks())):
        return None
    with threadpool_limits(1):
        search = Search(brief, existing, family)
        design = search.best()
        return (design, outcome) if (outcome := brief.outcome(in_order(design), is_final=True)) else None


def _name(design: Design, searched: str) -> str:
    def used(moves: Sequence[Move]) -> list[str]:
        return [name for name, kinds in FAMILIES.items() if any(move.kind in kinds for move in moves)]

    found = used([move for move in design if not move.is_minor]) or used(list(design))
    return found[0] if len(found) == 1 else searched if searched in found else "mix"


def stages_of(brief: Brief, design: Design, whole: Outcome, progress: Progress) -> list[Outcome]:
    """Parts of a design, for an owner who cannot pay for all: first what would be missed most for its
    price.
    """

    def outcome(moves: Sequence[Move]) -> Outcome | None:
        return brief.outcome(in_order(moves))

    worths = {}
    for move in progress.over(sorted(design), _("Staging")):
        if without := outcome([each for each in design if each != move]):
            price = max(whole.cost - without.cost, 1e-3 * whole.cost)
            worths[move] = sum(0.1 + each.excess for each in without.failures) / price, price
    order, found = sorted(worths, key=lambda move: (-worths[move][0], move)), dict[int, Outcome]()
    total = sum(price for _worth, price in worths.values())
    for share in _STAGES:
        count = min(
            range(1, len(order)),
            key=lambda count: abs(sum(worths[move][1] for move in order[:count]) - share * total),
            default=0,
        )
        if count and count not in found and (part := outcome(order[:count])) and part.cost < whole.cost:
            # With the footings of the whole design, so that nothing is built twice.
            names = set(map(_place_of, part.entries))
            found[count] = replace(part, entries=[each for each in whole.entries if _place_of(each) in names])
    return sorted(found.values(), key=lambda each: each.cost)


def _place_of(entry: Keys) -> str:
    return repr([entry.get(key) for key in ("kind", "id", "member", "storeys")])
