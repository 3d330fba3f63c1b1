import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qlib

SIX = qlib.Trace(arrivals=[0.5, 1.5, 6, 7, 8.5, 12], departures=[4.5, 3, 11, 14, 10, 13])
STAYS = st.lists(st.tuples(st.integers(0, 20), st.integers(0, 8) | st.just(math.inf)), max_size=12)


def test_the_six_jobs():
    law = SIX.little(0, 15)
    assert (law.throughput, law.mean_in_system) == pytest.approx((0.4, 4 / 3))
    assert law.mean_delay == pytest.approx(10 / 3)


def test_a_window_that_cuts_through_jobs():
    law = SIX.little(0, 10)
    assert (law.mean_in_system, law.mean_delay, law.jobs, law.clipped) == (1.4, 2.8, 5, 2)


@given(STAYS, st.integers(-2, 25), st.integers(1, 15))
def test_littles_law_against_a_head_count(stays, start, length):
    trace = qlib.Trace(arrivals=[a for a, _ in stays], departures=[a + d for a, d in stays])
    ticks = np.arange(start, start + length)
    heads = [sum(a <= t < a + d for a, d in stays) for t in ticks]
    law = trace.little(start, start + length)
    assert trace.number_at(ticks).tolist() == heads
    assert law.mean_in_system == pytest.approx(np.mean(heads))
    if law.jobs:
        assert 0 <= law.mean_delay <= length
        assert law.throughput * law.mean_delay == pytest.approx(np.mean(heads))
    times, counts = trace.steps()
    assert counts.tolist() == [sum(a <= t < a + d for a, d in stays) for t in times]


def test_what_arrivals_find():
    assert SIX.found_on_arrival.tolist() == [0, 1, 0, 1, 2, 1]
    assert qlib.serve(arrivals=[0, 0, 0, 2], services=1).found_on_arrival.tolist() == [0, 1, 2, 1]


def test_unfinished_jobs_keep_utilization_within_one():
    trace = qlib.Trace(arrivals=[0, 1, 2], starts=[0, 3, math.inf], departures=[3, *[math.inf] * 2])
    assert trace.utilization(0, 5) == 1
    assert trace.in_queue().little(0, 5).mean_in_system == 1
    assert qlib.serve(arrivals=[0, 1], services=100).utilization(0, 10) == 1


def test_lost_jobs_enter_no_average():
    trace = qlib.serve(arrivals=[0, 1, 5], services=2, capacity=1)
    assert trace.lost.tolist() == [False, True, False]
    assert trace.delays.tolist() == [2, 2] and trace.little(0, 8).throughput == 0.25


def test_a_trace_keeps_its_own_copy():
    arrivals = np.array([1.0])
    trace = qlib.Trace(arrivals=arrivals, departures=[2])
    arrivals[0] = 5
    assert trace.delays.tolist() == [1]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: qlib.Trace(arrivals=[1, 5], departures=[2, 4]), "Job 2 .* departs at 4, before"),
        (lambda: qlib.Trace(arrivals=[1, 5], departures=[2]), "arrivals has 2 and departures"),
        (lambda: qlib.Trace(arrivals=[1], departures=[math.nan]), r"math\.inf"),
        (lambda: qlib.Trace(arrivals=[1], departures=[3], starts=[4]), "before it starts"),
        (lambda: qlib.Trace(arrivals=[1], departures=[3], lost=[True]), "Job 1 .* is lost"),
        (lambda: SIX.little(5, 5), "must be after its start"),
        (lambda: SIX.waits, "when service began"),
        (lambda: qlib.Trace(arrivals=[], departures=[]).little(), "no jobs"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
