import numpy as np
import pytest

import qlib

LINK = qlib.MM1(arrival_rate=70, service_rate=100)


@pytest.fixture(scope="module")
def run():
    return qlib.simulate(LINK, jobs=300_000, seed=1)


def test_every_measure_agrees_with_theory(run):
    assert qlib.compare(LINK, run).agrees
    assert qlib.agree(LINK.wait_probability, run.wait_probability)
    questions = {"pmf": [0, 1, 5], "wait_cdf": [0, 0.05], "delay_cdf": [0.01, 0.1]}
    for name, at in {**questions, "wait_quantile": [0.5, 0.9], "delay_quantile": [0.99]}.items():
        assert qlib.agree(getattr(LINK, name)(at), getattr(run, name)(at)), name


def test_a_wrong_theory_is_caught(run):
    assert not qlib.agree(LINK.mean_wait, run.mean_delay)
    with pytest.raises(AssertionError, match="DISAGREES"):
        qlib.compare(qlib.MM1(arrival_rate=74, service_rate=100), run).check()


def test_the_simulator_consults_no_formula(monkeypatch):
    for name in ("mean_wait", "mean_delay", "utilization", "throughput", "pmf"):
        monkeypatch.setattr(qlib.MM1, name, property(lambda self: 1 / 0))
    assert "mean wait" in str(qlib.simulate(LINK, jobs=1000, seed=1))


def test_a_seed_repeats_a_run():
    first, again, other = (qlib.simulate(LINK, jobs=500, seed=seed) for seed in (1, 1, 2))
    assert first.mean_wait == again.mean_wait != other.mean_wait


def test_the_warm_up_is_left_out():
    trace = qlib.serve(arrivals=np.arange(1000) * 10, services=[5] * 100 + [1] * 900)
    assert qlib.Run(trace).mean_delay.value == 1
    assert qlib.Run(trace, warmup=0).mean_delay.value == 1.4


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: qlib.simulate("MM1"), "needs a model"),
        (lambda: qlib.simulate(LINK, jobs=50), "too few"),
        (lambda: qlib.simulate(LINK, jobs=10**12), "the limit is"),
        (lambda: qlib.simulate(qlib.MM1(arrival_rate=0, service_rate=1)), "no job ever comes"),
        (lambda: qlib.compare(LINK), r"compare\(model, run\)"),
        (lambda: qlib.agree(1, [1.0]), "needs estimates"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()
