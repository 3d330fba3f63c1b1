import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qlib

TABLE = {  # offered load at 2%, 1%, 0.5% and 0.1%
    1: [0.0204, 0.0101, 0.0050, 0.0010],
    5: [1.6571, 1.3608, 1.1320, 0.7621],
    10: [5.0840, 4.4612, 3.9607, 3.0920],
    20: [13.1815, 12.0306, 11.0916, 9.4115],
    40: [30.9973, 29.0074, 27.3818, 24.4442],
    100: [87.9720, 84.0642, 80.9099, 75.2420],
}


def b(servers, load):
    return qlib.erlang_b(servers=servers, load=load)


def test_the_table():
    loads = qlib.erlang_b_load(servers=np.c_[list(TABLE)], blocking=[0.02, 0.01, 0.005, 0.001])
    assert loads == pytest.approx(np.array(list(TABLE.values())), abs=5e-5)


def test_the_courses_numbers():
    assert qlib.erlang_b_servers(load=12, blocking=0.01) == 20
    found = b([20, 19, 40, 10], [12, 12, 31, 5000])
    assert found == pytest.approx([0.009796, 0.016488, 0.020017, 0.998000], abs=5e-7)
    assert b(100_000, 99_000) == pytest.approx(8.225776e-6, abs=5e-13)
    overloaded = b([10, 100], 1.1 * qlib.erlang_b_load(servers=[10, 100], blocking=0.01))
    assert overloaded == pytest.approx([0.0167, 0.0370], abs=5e-5)
    found = qlib.erlang_c(servers=[1000, 200, 5], load=[950, 190, 3])
    assert found == pytest.approx([0.0682534, 0.365264, 0.236152], abs=5e-7)


@pytest.mark.parametrize("m", [1, 7, 150, 200, 10**4, 10**6])
@pytest.mark.parametrize("ratio", [1e-6, 0.01, 0.5, 0.97, 0.999999, 1, 1.2, 1e3, 1e9])
def test_to_nine_digits(m, ratio):
    with mp.workdps(60):
        a = mp.mpf(m * ratio)
        exact = a**m * mp.exp(-a) / mp.gammainc(m + 1, a)
        waits = m * exact / (m - a + a * exact)
    assert b(m, m * ratio) == pytest.approx(float(exact), rel=1e-9, abs=1e-300)
    if ratio < 1:
        found = qlib.erlang_c(servers=m, load=m * ratio)
        assert found == pytest.approx(float(waits), rel=1e-9, abs=1e-300)


@given(st.integers(1, 10**6), st.floats(-200, -1e-6))
def test_the_inverses_of_b(m, exponent):
    target = 10**exponent
    load = qlib.erlang_b_load(servers=m, blocking=target)
    assert b(m, load) == pytest.approx(target, rel=1e-9, abs=0)
    if load < 1e6:
        assert qlib.erlang_b_servers(load=load * (1 - 1e-9), blocking=target) == m


@given(st.floats(0.01, 500), st.floats(0.01, 0.999), st.floats(0, 60))
def test_the_inverses_of_c(load, level, within):
    def served_in_time(m, a):
        return qlib.MMm(arrival_rate=a / 180, service_rate=1 / 180, servers=m).wait_cdf(within)

    promise = {"service_level": level, "within": within, "service_time": 180}
    m = qlib.erlang_c_servers(load=load, **promise)
    assert served_in_time(m, load) >= level - 1e-12
    assert m - 1 <= load or served_in_time(m - 1, load) < level
    assert served_in_time(m, qlib.erlang_c_load(servers=m, **promise)) == pytest.approx(level)


def test_edges():
    assert b([0, 0, 3], [0, 5, 0]).tolist() == [1, 1, 0] and b([], 3).shape == (0,)
    assert qlib.erlang_b_servers(load=1, blocking=0.2) == 2  # B(2, 1) is exactly 0.2
    assert type(qlib.erlang_b_servers(load=3, blocking=0.1)) is int and type(b(1, 1)) is float


@pytest.mark.parametrize("law", [qlib.Deterministic(2), qlib.Hyperexponential(mean=2, scv=5)])
def test_loss_is_insensitive_to_the_holding_time(law):
    trunks = qlib.MMmK(arrival_rate=2, service_rate=0.5, servers=5, capacity=5)
    run = qlib.simulate(trunks, service=law, jobs=200_000, seed=1)
    assert qlib.agree(b(5, 4), run.blocking_probability)
    assert qlib.agree(2, run.mean_delay)  # which no lost job lowers


def test_overload_raises_for_c():
    with pytest.raises(qlib.UnstableQueueError, match=r"load 12 is not below servers 10.*13"):
        qlib.erlang_c(servers=[20, 10], load=12)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b(2.5, 1), "must be whole"),
        (lambda: b(2, -1), "load cannot be below 0"),
        (lambda: b([1, 2], [1, 2, 3]), "do not fit"),
        (lambda: b(10**9, 1), "the limit is"),
        (lambda: qlib.erlang_b_servers(load=1e12, blocking=0.1), "the limit is"),
        (lambda: qlib.erlang_b_servers(load=1, blocking=0), "strictly between"),
        (lambda: qlib.erlang_b_load(servers=5, blocking=2), "write 0.99 for 99%"),
        (lambda: qlib.erlang_c_servers(load=1, service_level=0.8, service_time=0), "above zero"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
