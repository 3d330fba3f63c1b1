import numpy as np
import pytest
from scipy import stats

import qlib


def is_poisson(times, rate):
    return stats.kstest(np.diff(times) * rate, "expon").pvalue > 1e-4


def test_poisson_counts_and_gaps():
    times = qlib.poisson_arrivals(rate=4, duration=20_000, seed=1)
    counts = qlib.window_counts(times, width=0.5, duration=20_000)
    assert is_poisson(times, 4) and times[0] >= 0 and times[-1] < 20_000
    shares = [qlib.estimate(counts == k) for k in range(7)]
    assert qlib.agree(stats.poisson.pmf(range(7), 2), shares)


def test_merging_and_random_splitting_stay_poisson_and_round_robin_does_not():
    streams = [qlib.poisson_arrivals(rate=rate, duration=5000, seed=rate) for rate in (1, 3)]
    merged = qlib.merge(*streams)
    left, right = qlib.split(merged, probabilities=[0.25, 0.75], seed=5)
    assert is_poisson(merged, 4) and is_poisson(left, 1) and is_poisson(right, 3)
    assert np.array_equal(qlib.merge(left, right), merged)
    assert not is_poisson(qlib.round_robin(merged, ways=2)[0], 2)


def test_regular_streams():
    assert qlib.renewal_arrivals(gaps=qlib.Deterministic(2), duration=8).tolist() == [2, 4, 6]
    assert qlib.periodic_arrivals(period=2, phase=1, duration=7).tolist() == [1, 3, 5]


def test_an_arrival_on_an_edge_belongs_to_the_later_window():
    ticks = qlib.periodic_arrivals(period=0.1, duration=100)
    assert set(qlib.window_counts(ticks, width=0.3, duration=99.9)) == {3}


def test_empty_streams():
    assert len(qlib.poisson_arrivals(rate=0, duration=5)) == len(qlib.merge()) == 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: qlib.poisson_arrivals(rate=-1, duration=1), "rate cannot be negative"),
        (lambda: qlib.poisson_arrivals(rate=1e9, duration=1e3), "same unit of time"),
        (lambda: qlib.renewal_arrivals(gaps=qlib.Deterministic(0), duration=1), "above zero"),
        (lambda: qlib.merge([3, 1, 2]), r"np\.cumsum"),
        (lambda: qlib.split([1], probabilities=[0.5]), "add up to 1"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
