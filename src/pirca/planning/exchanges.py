"""The best exchanges of packages round the relaxed knapsack's answer, by dynamic programming.

Money has the relaxed problem's price. A choice then falls short of that problem's benefit by its packages'
regrets plus the price of what it leaves unspent, so few houses can change, and the search soon ends.
"""

import numpy as np

from pirca.risk.shaking import Array, Positions

_MOST_STATES = 20_000_000  # over the whole search


def exchanged(
    extras: Array, regrets: Array, left: float, price: float, gap: float
) -> tuple[Positions | None, bool]:
    """Each house's option, or None if no choice falls short by less than `gap`; and whether that is proved.

    `extras` and `regrets` are by house and option, over the relaxed answer's, which leaves `left` unspent.
    """
    options = np.argmin(np.where(extras == 0, np.abs(regrets), np.inf), axis=1)
    least = np.where(np.arange(extras.shape[1]) == options[:, None], np.inf, regrets).min(axis=1)
    spent, regret, states = np.zeros(1), np.zeros(1), 0
    steps: list[tuple[int, Positions]] = []  # a house, and each state's earlier state and option
    best: tuple[int, int] | None = None  # how many steps, and the state
    alive = np.zeros(1, np.intp)
    for house in np.argsort(least, kind="stable"):
        alive = np.flatnonzero(regret + least[house] < gap)
        if not len(alive) or states > _MOST_STATES:
            break
        option, earlier = np.nonzero(regrets[house, :, None] + regret[alive] < gap)
        earlier = alive[earlier]
        spent, regret = spent[earlier] + extras[house, option], regret[earlier] + regrets[house, option]
        kept = _undominated(spent, price * spent - regret)
        spent, regret, states = spent[kept], regret[kept], states + len(kept)
        steps.append((house, (earlier * extras.shape[1] + option)[kept]))
        shortfalls = np.where(spent <= left, regret + price * (left - spent), np.inf)
        if shortfalls.min() < gap:
            gap, best = shortfalls.min(), (len(steps), int(shortfalls.argmin()))
    is_proved = states <= _MOST_STATES or not len(alive)
    if best is None:
        return None, is_proved
    count, state = best
    for house, origins in reversed(steps[:count]):
        state, options[house] = divmod(int(origins[state]), extras.shape[1])
    return options, is_proved


def _undominated(costs: Array, benefits: Array) -> Positions:
    """By rising cost, those that do more good than any before them."""
    order = np.argsort(costs, kind="stable")
    records = np.maximum.accumulate(benefits[order])
    return order[np.diff(records, prepend=-np.inf) > 0]
