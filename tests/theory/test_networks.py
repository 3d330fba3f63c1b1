import itertools
import math

import chains
import numpy as np
import pytest

import qlib

LOOP = {"external_rates": [1, 0], "service_rates": [4, 5], "routing": [[0, 1], [0.5, 0]]}
FLOWS = {"flow_rates": [1, 2, 0.5], "service_rates": [5, 6, 0], "routes": [[0, 1], [1], [1, 0]]}


def jackson(**changes):
    return qlib.JacksonNetwork(**{**LOOP, **changes})


def solved(states, moves):
    index = {state: i for i, state in enumerate(states)}
    rates = np.zeros((len(states), len(states)))
    for state in states:
        for change, rate in moves(*state):
            if (target := tuple(np.add(state, change))) in index:
                rates[index[state], index[target]] += rate
    return chains.stationary(rates)


def test_the_feedback_loop():
    net = jackson()
    assert net.arrival_rates == pytest.approx([2, 2]) and net.bottleneck == 0
    assert [node.mean_in_system for node in net.nodes] == pytest.approx([1, 2 / 3])
    assert net.mean_delay == pytest.approx(5 / 3)


def test_the_product_form_against_the_solved_chain():
    def moves(a, b):
        second = 2.5 * min(b, 2)
        return [((1, 0), 1), ((-1, 1), 4), ((1, -1), second / 2), ((0, -1), second / 2)]

    states = list(itertools.product(range(32), repeat=2))
    net = jackson(service_rates=[4, 2.5], servers=[1, 2])
    assert net.pmf(states) == pytest.approx(solved(states, moves), abs=1e-8)


def test_mean_value_analysis_against_the_solved_chain():
    def moves(a, b):  # the rest think for 2; after node 1, half go on to node 2 and come back
        return [((1, 0), (5 - a - b) / 2), ((-1, 1), 2.5), ((-1, 0), 2.5), ((1, -1), 1 / 0.7)]

    states = [(a, b) for a in range(6) for b in range(6 - a)]
    present = solved(states, moves) @ np.array(states)
    net = qlib.ClosedNetwork(population=5, service_times=[0.2, 0.7], visits=[2, 1], think_time=2)
    assert net.node_populations == pytest.approx(present)
    assert net.throughput == pytest.approx((5 - present.sum()) / 2) and net.bottleneck == 1


@pytest.mark.parametrize(
    ("net", "options"),
    [
        (jackson(), {}),
        (jackson(service_rates=[0.9, 1], servers=[3, math.inf]), {}),
        (jackson(external_rates=[1, 0.5], routing=[[0.3, 0.4], [0.2, 0.1]]), {}),
        (qlib.KleinrockNetwork(**FLOWS, propagation=[0.3, 0.1, 0]), {"lengths": "redrawn"}),
        (qlib.ClosedNetwork(population=4, service_times=[1, 2, 3], visits=[1.5, 0.4, 0]), {}),
        (qlib.ClosedNetwork(population=9, service_times=[1, 0.5], think_time=6), {}),
    ],
)
def test_against_simulation(net, options):
    run = qlib.simulate(net, jobs=60_000, seed=1, **options)
    assert qlib.compare(net, run).agrees
    for name in ("flow_delays", "arrival_rates", "node_utilizations", "node_populations"):
        assert not hasattr(net, name) or qlib.agree(getattr(net, name), getattr(run, name)), name
    if hasattr(net, "pmf"):
        assert qlib.agree(net.pmf([[0, 0], [2, 1]]), run.pmf([[0, 0], [2, 1]]))


@pytest.mark.parametrize(("rho", "delay", "margin"), [(0.2, 1.38, 0.02), (0.8, 3.5, 0.1)])
def test_packets_that_keep_their_lengths(rho, delay, margin):
    net = qlib.KleinrockNetwork(flow_rates=[rho], service_rates=[1, 1], routes=[[0, 1]])
    second = qlib.simulate(net, jobs=400_000, seed=1).nodes[1].mean_delay
    assert second.value == pytest.approx(delay, abs=margin)
    assert not second.agrees_with(net.nodes[1].mean_delay)


def test_nodes_that_get_no_traffic_are_valid():
    net = jackson(service_rates=[4, 0], routing=[[0, 0], [0, 1]])
    run = qlib.simulate(net, jobs=20_000, seed=1)
    assert net.mean_delay == pytest.approx(1 / 3) and net.nodes[1].mean_in_system == 0
    assert qlib.compare(net, run).agrees and run.nodes[1].mean_in_system.value == 0
    assert "mean number" not in str(jackson(external_rates=[0, 0]))
    assert qlib.ClosedNetwork(population=0, service_times=[1]).throughput == 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: jackson(routing=[[0, 1], [0.6, 0.5]]), r"row of node 2 .* adds up to 1\.1"),
        (lambda: jackson(routing=[[0, 1], [1, 0]]), "node 1 .* can never leave"),
        (lambda: jackson(service_rates=[4, 2]), r"Node 2 \(index 1\) is overloaded"),
        (lambda: jackson(routing=[0, 1]), "a row and a column"),
        (lambda: jackson(servers=[1, 1.5]), "must be whole"),
        (lambda: jackson().pmf([1]), "each of the 2 nodes"),
        (lambda: jackson(external_rates=[0, 0]).mean_delay, "No job enters"),
        (lambda: qlib.KleinrockNetwork(**{**FLOWS, "routes": [[0], [3], [1]]}), "flow 2 .* link 3"),
        (lambda: qlib.KleinrockNetwork(**{**FLOWS, "routes": [[0], [2], [1]]}), "Link 3 .* overl"),
        (lambda: qlib.ClosedNetwork(population=2, service_times=[0]), "takes no time"),
        (lambda: qlib.ClosedNetwork(population=2, service_times=[], think_time=1), "one node"),
        (
            lambda: qlib.compare(jackson().nodes[0], qlib.simulate(jackson(), jobs=999)),
            "of that model",
        ),
        (lambda: qlib.simulate(jackson(), lengths="kept"), "not lengths"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
