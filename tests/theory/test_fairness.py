import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

import qlib

FIVE = {"capacities": [1, 1, 1, 1], "routes": [[0, 2], [1], [1], [3], [1, 2]]}


@st.composite
def networks(draw):
    links, flows = draw(st.integers(1, 5)), draw(st.integers(1, 7))

    def several(values, count):
        return draw(st.lists(values, min_size=count, max_size=count))

    return {
        "capacities": several(st.integers(0, 12), links),
        "routes": several(st.lists(st.integers(0, links - 1), min_size=1, unique=True), flows),
        "weights": several(st.integers(1, 3), flows),
        "demands": several(st.just(math.inf) | st.integers(0, 6), flows),
    }


def in_fractions(capacities, routes, weights, demands):
    rates, rising = [Fraction(0)] * len(routes), set(range(len(routes)))

    def room(flow):
        shares = [(demands[flow] - rates[flow]) / weights[flow]]
        for link in routes[flow]:
            users = [f for f, route in enumerate(routes) if link in route]
            spare = capacities[link] - sum(rates[f] for f in users)
            shares.append(spare / sum(weights[f] for f in users if f in rising))
        return min(shares)

    while rising:
        step = min(map(room, rising))
        rates = [x + step * weights[f] * (f in rising) for f, x in enumerate(rates)]
        rising = {flow for flow in rising if room(flow) > 0}
    return [float(x) for x in rates]


def usage(net):
    return np.array(
        [[k in route for route in net["routes"]] for k in range(len(net["capacities"]))]
    )


def test_the_five_flows():
    fair = qlib.max_min_fair(**FIVE)
    assert fair.rates == pytest.approx([2 / 3, 1 / 3, 1 / 3, 1, 1 / 3])
    assert [(r.links, r.flows) for r in fair.rounds] == [
        ((1,), (1, 2, 4)),
        ((2,), (0,)),
        ((3,), (3,)),
    ]
    assert fair.bottlenecks == (2, 1, 1, 3, 1) and qlib.jain_index(fair.rates) == pytest.approx(0.8)


@given(networks())
def test_max_min_against_exact_fractions(net):
    fair = qlib.max_min_fair(**net)
    assert fair.rates == pytest.approx(in_fractions(**net), abs=1e-12)
    assert (usage(net) @ fair.rates <= np.add(net["capacities"], 1e-12)).all()
    levels = fair.rates / net["weights"]
    for flow, link in enumerate(fair.bottlenecks):
        if link is None:
            assert fair.rates[flow] == net["demands"][flow]
        else:
            assert fair.link_loads[link] == pytest.approx(net["capacities"][link])
            assert levels[flow] == pytest.approx(levels[usage(net)[link]].max())


@given(networks(), st.sampled_from([1e-9, 0.1, 1e9]), st.randoms(use_true_random=False))
def test_order_and_units_do_not_matter(net, unit, rng):
    order = rng.sample(range(len(net["routes"])), len(net["routes"]))
    moved = {name: [net[name][f] for f in order] for name in ("routes", "weights", "demands")}
    moved["demands"] = np.multiply(moved["demands"], unit)
    found = qlib.max_min_fair(capacities=np.multiply(net["capacities"], unit), **moved)
    fair = qlib.max_min_fair(**net)
    assert found.rates / unit == pytest.approx(fair.rates[order], abs=1e-12)
    assert len(found.rounds) == len(fair.rounds)


@given(networks(), st.integers(0, 6), st.sampled_from([-0.01, 0.01]))
def test_only_the_fair_rates_pass_the_test(net, flow, change):
    rates = qlib.max_min_fair(**net).rates
    assert qlib.is_max_min_fair(rates, **net)
    rates[flow % len(rates)] = abs(rates[flow % len(rates)] + change)
    assert not qlib.is_max_min_fair(rates, **net)


def test_full_links_alone_are_not_fair():
    assert not qlib.is_max_min_fair([0.7, 0.3], capacities=[1], routes=[[0], [0]])


@pytest.mark.parametrize("n", [1, 3, 10])
@pytest.mark.parametrize("alpha", [0.05, 0.5, 1, 2, 100, math.inf])
def test_one_long_flow(n, alpha):
    line = {"capacities": [1e9] * n, "routes": [range(n), *([k] for k in range(n))]}
    long = 1e9 / (1 + n ** (1 / alpha))
    assert qlib.alpha_fair(**line, alpha=alpha) == pytest.approx([long] + [1e9 - long] * n, 1e-7)


@given(networks(), st.sampled_from([0, 0.3, 1, 2, 8]))
def test_no_feasible_direction_raises_the_utility(net, alpha):
    x = qlib.alpha_fair(**net, alpha=alpha)
    slopes = np.array(
        [(w / r) ** alpha if r else alpha == 0 for w, r in zip(net["weights"], x, strict=True)],
        float,
    )
    slopes /= slopes.max() or 1
    best = linprog(-slopes, usage(net), net["capacities"], bounds=[(0, d) for d in net["demands"]])
    assert (usage(net) @ x <= np.add(net["capacities"], 1e-9)).all()
    assert slopes @ x == pytest.approx(-best.fun, rel=1e-6, abs=1e-6)


@given(st.integers(1, 9), st.integers(0, 9), st.sampled_from([1e-200, 3, 1e200]))
def test_jains_index(k, zeros, rate):
    assert qlib.jain_index([rate] * k + [0] * zeros) == pytest.approx(k / (k + zeros))


def test_empty_and_unlimited_cases_are_valid():
    assert len(qlib.max_min_fair(capacities=[1], routes=[]).rates) == 0
    fair = qlib.max_min_fair(capacities=[5], routes=[[], [0]], demands=[2, None])
    assert fair.rates.tolist() == [2, 5]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: qlib.jain_index([]), "is empty"),
        (lambda: qlib.jain_index([0, 0]), "all zero"),
        (lambda: qlib.jain_index([1, -1]), "cannot be below 0"),
        (lambda: qlib.max_min_fair(capacities=[1], routes=[[1]]), "no such link"),
        (lambda: qlib.max_min_fair(capacities=[1], routes=[[-1]]), "no such link"),
        (lambda: qlib.max_min_fair(capacities=[1], routes=[[0, 0]]), "a link twice"),
        (lambda: qlib.max_min_fair(capacities=[1], routes=[0]), "list of link indices"),
        (lambda: qlib.max_min_fair(capacities=[1], routes=[[]]), "Nothing limits flow 1"),
        (lambda: qlib.max_min_fair(**FIVE, weights=[1, 2]), "a list of 5"),
        (lambda: qlib.max_min_fair(**FIVE, weights=0), "above zero"),
        (lambda: qlib.alpha_fair(**FIVE, alpha=1e6), "math.inf"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
