import os
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy.special import ndtr

from pirca.planning.hazard import Hazard
from pirca.planning.selection import select, taken


def problem(seed, houses, packages=3, scale=1):
    dice = np.random.default_rng(seed)
    costs = scale * dice.integers(1, 60, (houses, packages)) * (dice.random((houses, packages)) > 0.2) + 0.0
    return costs, costs * dice.uniform(0.5, 1.5, costs.shape) * 1e-6


def outcome(costs, benefits, budget):
    found = select(costs, benefits, budget)
    return taken(costs, found.choices).sum(), taken(benefits, found.choices).sum(), found.bound


@pytest.fixture(params=["milp", "exchanges"])
def either_way(request, monkeypatch):
    monkeypatch.setattr("pirca.planning.selection._MOST_VARIABLES", 600 if request.param == "milp" else -1)


@pytest.mark.usefixtures("either_way")
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.differing_executors])
@given(st.integers(0, 10_000), st.integers(1, 6), st.integers(0, 200), st.sampled_from([1, 1_000_003]))
def test_it_equals_brute_force(seed, houses, budget, scale):
    costs, benefits = problem(seed, houses, scale=scale)
    every = np.array(list(product(range(-1, 3), repeat=houses)))
    spent, gained = (
        np.where(every < 0, 0, each[np.arange(houses), every]).sum(axis=1) for each in (costs, benefits)
    )
    cost, benefit, bound = outcome(costs, benefits, budget * scale)
    assert cost <= budget * scale
    assert benefit == pytest.approx(gained[spent <= budget * scale].max(), rel=1e-9, abs=0)
    assert bound >= benefit * (1 - 1e-12)


@pytest.mark.usefixtures("either_way")
def test_it_equals_dynamic_programming_and_more_money_never_does_less():
    costs, benefits = problem(1, 300)
    best = np.zeros(3001)
    for prices, gains in zip(costs.astype(int), benefits, strict=True):
        shifted = (
            np.append(np.zeros(price), best[:-price] + gain)
            for price, gain in zip(prices, gains, strict=True)
            if price
        )
        best = np.max([best, *shifted], axis=0)
    found = [outcome(costs, benefits, budget)[1] for budget in range(0, 3001, 250)]
    assert found == pytest.approx(best[::250], rel=1e-9)
    assert found == sorted(found)


def test_in_a_city_it_is_next_to_its_bound_and_within_the_budget():
    costs, benefits = problem(2, 100_000)
    cost, benefit, bound = outcome(costs, benefits, 1_000_000)
    assert cost <= 1_000_000
    assert benefit <= bound <= benefit * (1 + 1.1e-5)


def test_in_a_city_more_money_never_does_less():
    dice = np.random.default_rng(3)
    costs = dice.integers(5000, 90_000, (40_000, 3)) + 0.0
    benefits = costs * dice.uniform(0.5, 1.5, costs.shape) * 1e-6
    _costs, found, bounds = zip(*(outcome(costs, benefits, 2e8 + 40 * i) for i in range(8)), strict=True)
    assert list(found) == sorted(found)
    assert found == bounds


def test_a_search_that_is_cut_short_states_its_bound(monkeypatch):
    costs, benefits = problem(1, 300)
    best = outcome(costs, benefits, 1000)[1]
    monkeypatch.setattr("pirca.planning.selection._MOST_VARIABLES", -1)
    monkeypatch.setattr("pirca.planning.exchanges._MOST_STATES", 0)
    cost, benefit, bound = outcome(costs, benefits, 1000)
    assert cost <= 1000
    assert benefit <= best < bound


def test_among_many_alike_houses_it_is_within_one_house_of_its_bound():
    costs, benefits = np.tile([7.0, 11], (5000, 1)), np.tile([7.0, 11], (5000, 1))
    cost, benefit, bound = outcome(costs, benefits, 20_001)
    assert (cost <= 20_001, bound - benefit < 7) == (True, True)


def test_what_the_solver_prints_stays_out_of_a_pipe():
    # This case makes the HiGHS of scipy 1.17 print.
    script = """
import numpy as np
from pirca.planning import selection
selection._MOST_VARIABLES = 600
print("before")
dice = np.random.default_rng(11)
costs = dice.integers(5000, 90000, (60, 3)) + 0.0
selection.select(costs, costs * dice.uniform(0.97, 1.03, costs.shape) * 1e-6, 900_000)
print("after")
"""
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    found = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, env=buffered, check=True
    )
    assert found.stdout.split() == ["before", "after"]


def test_the_yearly_rate_under_a_power_law_has_a_closed_form():
    """λ(a) = k0 a^-k with a lognormal fragility gives λ(median) exp(k² β² / 2) (Cornell 1996)."""
    pgas = np.array([1e-3, 100])
    assert Hazard(pgas, 1e-4 * pgas**-2.5).yearly(np.log(0.5)) == pytest.approx(
        1e-4 * 0.5**-2.5 * np.exp(2.5**2 * 0.5**2 / 2), rel=2e-3
    )


def test_shaking_beyond_the_curve_counts_as_its_last_point():
    assert Hazard(np.array([0.4, 0.40001]), np.array([0.002, 0.00199])).yearly(np.log(0.3)) == pytest.approx(
        0.002 * ndtr(np.log(0.4 / 0.3) / 0.5), rel=1e-3
    )
