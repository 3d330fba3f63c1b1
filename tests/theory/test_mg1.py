import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import qlib

TWO = {"arrival_rates": [0.3, 0.2], "services": [qlib.Exponential(mean=1), qlib.Deterministic(2)]}


def test_go_back_n():
    law = qlib.GoBackN(error_probability=0.1, window=4)
    found = law.mean, law.second_moment, qlib.MG1(arrival_rate=0.5, service=law).mean_wait
    assert found == pytest.approx((1.444444, 4.061728, 3.655556), abs=5e-7)


def test_fdm_slotted_fdm_tdm_and_sharing():
    frame = qlib.Deterministic(10)
    fdm = qlib.MG1(arrival_rate=0.05, service=frame)
    slotted = qlib.MG1(arrival_rate=0.05, service=frame, vacation=frame)
    shared = qlib.MG1(arrival_rate=0.5, service=qlib.Deterministic(1))
    found = fdm.mean_wait, fdm.mean_delay, slotted.mean_wait, slotted.mean_delay, shared.mean_delay
    assert found == pytest.approx((5, 15, 10, 20, 1.5))
    arrivals = qlib.poisson_arrivals(rate=0.05, duration=2e6, seed=1)
    assert qlib.agree(11, qlib.Run(qlib.serve_tdm(arrivals=arrivals, slot=1, slots=10)).mean_delay)


@pytest.mark.parametrize("vacation", [None, qlib.Deterministic(3), stats.expon(scale=0.5)])
@pytest.mark.parametrize(
    "service", [qlib.Deterministic(1), qlib.Hyperexponential(mean=1, scv=4), stats.uniform(0, 2)]
)
def test_against_simulation(service, vacation):
    q = qlib.MG1(arrival_rate=0.6, service=service, vacation=vacation)
    assert qlib.compare(q, qlib.simulate(q, jobs=300_000, seed=1)).agrees


def test_busy_and_idle_periods_against_simulation():
    q = qlib.MG1(arrival_rate=0.3, service=qlib.Uniform(low=1, high=3))
    trace = qlib.simulate(q, jobs=200_000, seed=1).trace
    (first,) = np.nonzero(trace.waits == 0)
    begins, ends = trace.arrivals[first], trace.departures[first[1:] - 1]
    found = [qlib.estimate(x) for x in (ends - begins[:-1], begins[1:] - ends, np.diff(first))]
    assert qlib.agree([q.mean_busy_period, q.mean_idle_period, q.jobs_per_busy_period], found)


@pytest.mark.parametrize("law", [stats.pareto(1.5), stats.lomax(2), qlib.Pareto(mean=1, shape=2)])
def test_infinite_variance_gives_an_infinite_wait(law):
    q = qlib.MG1(arrival_rate=0.1, service=law)
    assert q.mean_wait == q.mean_in_system == math.inf and q.mean_busy_period < math.inf
    assert qlib.MG1(arrival_rate=0, service=law).mean_wait == 0
    classes = {"arrival_rates": [0.1, 0, 0.1], "services": [qlib.Deterministic(1), law, law]}
    assert qlib.PriorityMG1(**classes).mean_in_system.tolist() == [math.inf, 0, math.inf]
    assert qlib.PriorityMG1(**classes, preemptive=True).mean_wait[0] == pytest.approx(0.05 / 0.9)


def test_the_two_classes():
    q = qlib.PriorityMG1(**TWO)
    assert (q.mean_residual, q.fcfs_wait, *q.mean_wait) == pytest.approx((0.7, 7 / 3, 1, 10 / 3))
    assert q.conserved_sum == pytest.approx(1.633333, abs=5e-7)
    delays = qlib.PriorityMG1(**TWO, preemptive=True).mean_delay
    assert delays == pytest.approx([1.428571, 6.190476], abs=5e-7)


@given(st.lists(st.tuples(st.floats(0, 0.19), st.floats(0.1, 9)), min_size=1, max_size=5))
def test_the_conservation_law(classes):
    services = [qlib.Erlang(mean=mean, stages=2) for _, mean in classes]
    q = qlib.PriorityMG1(arrival_rates=[rho / mean for rho, mean in classes], services=services)
    assert q.utilization @ q.mean_wait == pytest.approx(q.conserved_sum)


@pytest.mark.parametrize("preemptive", [False, True])
def test_classes_against_simulation(preemptive):
    laws = [*TWO["services"], stats.uniform(0, 1), qlib.Deterministic(1)]
    q = qlib.PriorityMG1(arrival_rates=[0.3, 0.1, 0.4, 0], services=laws, preemptive=preemptive)
    run = qlib.simulate(q, jobs=300_000, seed=1)
    assert qlib.compare(q, run).agrees
    for name in ("throughput", "utilization", "mean_in_queue", "mean_in_system"):
        assert qlib.agree(getattr(q, name), getattr(run, name)), name


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: qlib.MG1(arrival_rate=1, service=qlib.Deterministic(1.2)), "below 0.8333"),
        (lambda: qlib.MG1(arrival_rate=49, service=qlib.Deterministic(1 / 49)), "no steady state"),
        (lambda: qlib.PriorityMG1(**{**TWO, "arrival_rates": [0.3, 0.4]}), "From class 2"),
    ],
)
def test_unstable(make, message):
    with pytest.raises(qlib.UnstableQueueError, match=message):
        make()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: qlib.MG1(arrival_rate=1, service=0.5), "service must be a distribution"),
        (lambda: qlib.PriorityMG1(**{**TWO, "arrival_rates": [0.1]}), "services has 2"),
        (lambda: qlib.PriorityMG1(**TWO, preemptive="no"), "True or False"),
        (lambda: qlib.GoBackN(error_probability=1, window=3), "must be below 1"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
