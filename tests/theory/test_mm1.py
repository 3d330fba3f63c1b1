import math
from fractions import Fraction

import chains
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import qlib


def test_the_help_desk():
    desk = qlib.MM1(arrival_rate=100 / 60, service_rate=2)
    found = desk.utilization, desk.mean_delay, desk.mean_wait, desk.mean_in_system
    assert found == pytest.approx((5 / 6, 3, 2.5, 5))


def test_effective_bandwidths():
    assert qlib.MM1(arrival_rate=200 / 3, service_rate=100).mean_wait == pytest.approx(0.020)
    assert qlib.MM1(arrival_rate=50, service_rate=100).mean_delay == pytest.approx(0.020)


@pytest.mark.parametrize("lam", [0.4, 2, 3.4])
def test_against_the_solved_chain(lam):
    q, p = qlib.MM1(arrival_rate=lam, service_rate=4), chains.birth_death([lam] * 300, [4] * 300)
    n = np.arange(len(p))
    assert q.pmf(n) == pytest.approx(p, abs=1e-12)
    assert q.mean_in_system == pytest.approx(p @ n)
    assert q.mean_in_queue == pytest.approx(p[1:] @ n[:-1])
    assert q.wait_probability == pytest.approx(1 - p[0])
    for t in (0.1, 1, 3):  # an arrival that finds n jobs waits for n services
        assert q.delay_cdf(t) == pytest.approx(p @ stats.gamma.cdf(4 * t, n + 1))
        assert q.wait_cdf(t) == pytest.approx(p[0] + p[1:] @ stats.gamma.cdf(4 * t, n[1:]))


def test_digits_survive_next_to_saturation():
    lam = 3 - 1e-12
    exact = Fraction(lam) / (3 - Fraction(lam))
    assert qlib.MM1(arrival_rate=lam, service_rate=3).mean_in_system == pytest.approx(exact, 1e-12)


@given(st.floats(0, 0.999), st.floats(0, 0.9999))
def test_quantiles_invert_the_cdfs(rho, p):
    q = qlib.MM1(arrival_rate=rho * 7, service_rate=7)
    assert q.delay_cdf(q.delay_quantile(p)) == pytest.approx(p, abs=1e-12)
    assert q.wait_cdf(q.wait_quantile(p)) == pytest.approx(max(p, 1 - rho), abs=1e-12)


def test_no_arrivals_is_valid():
    q = qlib.MM1(arrival_rate=0, service_rate=4)
    assert (q.mean_wait, q.mean_delay, q.pmf(0), q.wait_quantile(1)) == (0, 0.25, 1, 0)


@pytest.mark.parametrize("lam", [100, 120])
def test_unstable(lam):
    with pytest.raises(qlib.UnstableQueueError, match=f"{lam} is not below service_rate 100"):
        qlib.MM1(arrival_rate=lam, service_rate=100)


@pytest.mark.parametrize("bad", [-1, math.nan, math.inf, "1", None, [1, 2], True, 1j])
@pytest.mark.parametrize("name", ["arrival_rate", "service_rate"])
def test_bad_rates_are_named(name, bad):
    with pytest.raises(ValueError, match=name):
        qlib.MM1(**{"arrival_rate": 0.5, "service_rate": 2, name: bad})


def test_bad_questions():
    q = qlib.MM1(arrival_rate=1, service_rate=2)
    with pytest.raises(ValueError, match=r"write 0\.99 for 99%"):
        q.delay_quantile(99)
    with pytest.raises(ValueError, match="must be whole"):
        q.pmf(1.5)
    with pytest.raises(AttributeError):
        q.arrival_rate = 3
    with pytest.raises(TypeError):
        qlib.MM1(1, 2)
