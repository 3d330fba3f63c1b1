import numpy as np
import pytest
from scipy import stats

import qlib


@pytest.mark.parametrize(
    "on",
    [
        qlib.Deterministic(1),
        qlib.Uniform(low=0.9, high=1.1),
        qlib.Hyperexponential(mean=1, scv=20),
        qlib.Pareto(mean=1, shape=1.05),
        stats.lomax(1.5, scale=0.5),
    ],
)
def test_the_rate_is_steady_from_the_start(on):
    sources = 100_000
    times = qlib.on_off_arrivals(
        on=on, off=qlib.Deterministic(3), peak_rate=2, sources=sources, duration=8, seed=1
    )
    counts = qlib.window_counts(times, width=0.5, duration=8)
    # A source's count has mean 1/4, and variance at most 1/4 + 1/4 × 3/4.
    assert abs(counts - sources / 4).max() < 4 * np.sqrt(sources * 7 / 16)
    assert counts.sum() == len(times)


def test_counts_vary_as_an_interrupted_poisson_process():
    on, off, peak, width = 1, 3, 10, 2
    laws = {"on": qlib.Exponential(mean=on), "off": qlib.Exponential(mean=off)}
    times = qlib.on_off_arrivals(**laws, peak_rate=peak, sources=2, duration=100_000, seed=1)
    counts, k = qlib.window_counts(times, width=width, duration=100_000), 1 / on + 1 / off
    exact = 1 + 2 * peak * off / (on + off) / k * (1 + np.expm1(-k * width) / (k * width))
    assert qlib.estimate((counts - 10.0) ** 2 / 10).agrees_with(exact)


def test_edges():
    always = {"on": qlib.Deterministic(1), "off": qlib.Deterministic(0), "seed": 1}
    times = qlib.on_off_arrivals(**always, peak_rate=5, duration=1000)
    assert stats.kstest(np.diff(times), stats.expon(scale=0.2).cdf).pvalue > 0.01
    assert np.array_equal(times, qlib.on_off_arrivals(**always, peak_rate=5, duration=1000))
    assert len(qlib.on_off_arrivals(**always, peak_rate=0, duration=9)) == 0
    assert len(qlib.on_off_arrivals(**always, peak_rate=9, duration=0)) == 0
    with pytest.raises(ValueError, match="the limit"):
        qlib.on_off_arrivals(**always, peak_rate=1e9, duration=1000)
