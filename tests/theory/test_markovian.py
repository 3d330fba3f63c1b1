"""M/M/1/K, M/M/m, M/M/m/K and M/M/∞, against 50-digit arithmetic and solved chains."""

import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

import qlib

mp.mp.dps = 50


def close(exact):
    return pytest.approx(float(exact), rel=1e-9, abs=1e-300)


def queue(lam, mu, m, K):
    rates = {"arrival_rate": lam, "service_rate": mu}
    if K is None:
        return qlib.MMm(**rates, servers=m)
    return qlib.MM1K(**rates, capacity=K) if m == 1 else qlib.MMmK(**rates, servers=m, capacity=K)


def textbook(lam, mu, m, K):
    """The closed forms, which overflow and cancel in floats but not in 120 digits."""
    with mp.workdps(120):
        a = mp.mpf(lam) / mp.mpf(mu)
        rho, last = a / m, a**m / mp.factorial(m)
        below = mp.exp(a) * mp.gammainc(m, a, regularized=True)  # Σ aⁿ/n! for n < m
        if K is None:
            busy, queued, full = 1 / (1 - rho), rho / (1 - rho) ** 2, 0
        elif rho == 1:
            busy, queued, full = K - m + 1, mp.mpf((K - m) * (K - m + 1)) / 2, 1
        else:
            r = K - m
            busy, full = (1 - rho ** (r + 1)) / (1 - rho), rho**r
            queued = rho * (1 - (r + 1) * rho**r + r * rho ** (r + 1)) / (1 - rho) ** 2 if r else 0
        total = below + last * busy
        admitted = 1 - last * full / total
        return {
            "blocking_probability": last * full / total,
            "throughput": lam * admitted,
            "utilization": rho * admitted,
            "mean_in_queue": last * queued / total,
            "mean_in_system": last * queued / total + a * admitted,
            "mean_wait": last * queued / total / (lam * admitted),
            "mean_delay": last * queued / total / (lam * admitted) + 1 / mp.mpf(mu),
            "wait_probability": last * (busy - full) / total / admitted,
        }, last / total


M = 10**6
HARD = [
    *[(rho, 1, 1, K) for rho in (1e-9, 0.5, 1, 2, 1e12) for K in (1, 5, 2000, M)],
    *[(1 + e, 1, 1, K) for e in (1e-15, 1e-9, -1e-9, 3e-6, -5e-4) for K in (10, M)],
    *[(190, 1, 200, None), (950, 1, 1000, None), (0.01, 3, 7, None), (0.3 - 1e-13, 0.1, 3, None)],
    *[(a, 1, M, K) for a in (1, 990_000, M - 1e-3) for K in (None, M, 2 * M)],
    *[(a, 1, m, K) for a in (12, 5000, 1e9) for m, K in [(10, 10), (10, 30), (M, M), (1000, M)]],
]


@pytest.mark.parametrize("case", HARD, ids=str)
def test_means_to_nine_digits(case):
    q, (means, all_just_busy) = queue(*case), textbook(*case)
    assert {name: getattr(q, name) for name in means} == {n: close(x) for n, x in means.items()}
    assert q.pmf(case[2]) == close(all_just_busy)


def test_the_courses_numbers():
    assert [queue(r, 1, 1, 5).throughput for r in (0.5, 1, 2)] == pytest.approx(
        [0.4921, 0.8333, 0.9841], abs=5e-5
    )
    assert queue(2, 1, 1, 2000).mean_in_system == close(1999)
    assert queue(1 + 1e-9, 1, 1, 10).mean_in_system == pytest.approx(5.00000001, abs=1e-12)
    shop = queue(3, 1, 5, None)
    found = shop.wait_probability, shop.mean_delay, 1 - shop.pmf(range(6)).sum()
    assert found == pytest.approx((0.236152, 1.118076, 0.141691), abs=5e-7)


def tagged_job(lam, mu, m, K, t):
    """P(wait > t) and P(delay > t), from the chain that follows one admitted job."""
    found = np.cumprod([1.0] + [lam / (mu * min(n, m)) for n in range(1, K)])
    start = np.append(found[:m].sum(), found[m:]) / found.sum()  # departures still needed
    rates = np.diag([-mu] + [-m * mu] * (K - m)) + np.diag([m * mu] * (K - m), -1)
    at = start @ expm(rates * t)
    return at[1:].sum(), at.sum()


@given(st.floats(0.1, 9), st.floats(0.5, 3), st.integers(1, 5), st.integers(0, 6), st.floats(0, 6))
def test_finite_distributions_against_a_tagged_job(lam, mu, m, room, t):
    q, (waiting, present) = queue(lam, mu, m, m + room), tagged_job(lam, mu, m, m + room, t)
    assert (q.wait_cdf(t), q.delay_cdf(t)) == pytest.approx((1 - waiting, 1 - present), abs=1e-11)


@pytest.mark.parametrize("lam", [1, 2 - 1e-10, 2, 2 + 1e-7, 2.5])  # at 2, mμ − λ = μ
@pytest.mark.parametrize("t", [1e-9, 0.3, 4])
def test_mmm_distributions_where_the_usual_formula_divides_by_zero(lam, t):
    q, c = queue(lam, 1, 3, None), textbook(lam, 1, 3, None)[0]["wait_probability"]
    spare = 3 - mp.mpf(lam)
    both = mp.quad(lambda w: spare * mp.exp(-spare * w) * -mp.expm1(w - t), [0, t])
    assert q.delay_cdf(t) == close((1 - c) * -mp.expm1(-t) + c * both)
    assert q.wait_cdf(t) == close(1 - c * mp.exp(-spare * t))


@pytest.mark.parametrize(("lam", "m"), [(0.9, 1), (190, 200), (M - 900, M)])
def test_a_huge_room_behaves_like_an_unlimited_one(lam, m):
    finite, unlimited, p = queue(lam, 1, m, m + M), queue(lam, 1, m, None), [1e-12, 0.8, 1 - 1e-12]
    for name in ("wait_quantile", "delay_quantile"):
        found, wanted = getattr(finite, name)(p), getattr(unlimited, name)(p)
        assert found == pytest.approx(wanted, rel=1e-9, abs=0)


def test_delays_in_a_swamped_buffer_of_a_million():
    """The last free place is found with chance 1/2, the one before with 1/4, and so on."""
    t = M - 3000
    exact = sum((1 - mp.gammainc(M - k, t, regularized=True)) / 2 ** (k + 1) for k in range(45))
    assert queue(2, 1, 1, M).delay_cdf(t) == close(exact)


@given(st.floats(0, 0.99), st.integers(1, 30), st.none() | st.integers(0, 40), st.floats(0, 0.9999))
def test_quantiles_invert_the_cdfs(rho, m, room, p):
    q = queue(rho * m * 2, 2, m, None if room is None else m + room)
    assert q.delay_cdf(q.delay_quantile(p)) == pytest.approx(p, abs=1e-11)
    assert q.wait_cdf(q.wait_quantile(p)) == pytest.approx(max(p, q.wait_cdf(0)), abs=1e-11)
    assert q.delay_cdf([-1, 0, 1e300, math.inf]) == pytest.approx([0, 0, 1, 1])


@pytest.mark.parametrize(("load", "n"), [(0.5, 0), (30, 90), (M, M - 9000), (M, 3)])
def test_infinitely_many_servers(load, n):
    q = qlib.MMInf(arrival_rate=load * 4, service_rate=4)
    assert q.pmf(n) == close(mp.exp(-load) * mp.mpf(load) ** n / mp.factorial(n))
    assert (q.mean_in_system, q.mean_delay, q.wait_cdf(0), q.wait_quantile(1)) == (load, 0.25, 1, 0)
    assert q.delay_quantile(0.5) == close(math.log(2) / 4)


@pytest.mark.parametrize(("m", "K"), [(1, 4), (3, None), (3, 3), (3, 5)])
def test_no_arrivals_is_valid(m, K):
    q = queue(0, 2, m, K)
    assert (q.pmf(0), q.mean_delay, q.blocking_probability, q.mean_in_system) == (1, 0.5, 0, 0)


@pytest.mark.parametrize(
    "q",
    [
        *(
            queue(*case)
            for case in [(2, 1, 3, None), (1.3, 1, 1, 6), (12, 1, 10, 14), (4, 1, 5, 5)]
        ),
        qlib.MMInf(arrival_rate=6, service_rate=2),
    ],
    ids=repr,
)
def test_against_simulation(q):
    run = qlib.simulate(q, jobs=200_000, seed=1)
    assert qlib.compare(q, run).agrees
    for name, at in {"pmf": [1, 3], "wait_cdf": [0, 0.5], "delay_cdf": [0.5, 2]}.items():
        assert qlib.agree(getattr(q, name)(at), getattr(run, name)(at)), name
    assert qlib.agree(q.delay_quantile(0.9), run.delay_quantile(0.9))
    assert not qlib.agree(q.wait_cdf(0.5), run.delay_cdf(0.5))


@pytest.mark.parametrize("case", [(12, 1, 10, None), (10, 1, 10, None), (0.3, 0.1, 3, None)])
def test_overload_is_refused_only_with_unlimited_room(case):
    with pytest.raises(qlib.UnstableQueueError, match=r"Use at least \d+ servers"):
        queue(*case)
    assert 0 < queue(*case[:3], 20).blocking_probability < 1


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ((1, 1, 2.5, None), "servers must be a whole number"),
        ((1, 1, 0, None), "at least 1"),
        ((1, 1, 3, 2), "counts the jobs in service"),
        ((1, 1, 1, 0), "capacity must be a whole number"),
        ((math.nan, 1, 1, 5), "arrival_rate is NaN"),
        ((1, 1, 10**12, None), "the limit is 2,000,000"),
        ((1, 1, 1, 10**12), "the limit is 2,000,000"),
    ],
)
def test_bad_input(case, message):
    with pytest.raises(ValueError, match=message):
        queue(*case)
