import numpy as np
import pytest

import qlib

AIMD = {"service_rate": 100, "capacity": 20, "increase": 2, "round_time": 0.5, "rounds": 400}


@pytest.mark.parametrize("rate", [0.7, 1.5])
def test_goodput_without_retries_is_throughput_times_the_share_in_time(rate):
    link = {"arrival_rate": rate, "service_rate": 1, "capacity": 12}
    run, q = qlib.simulate_timeouts(**link, timeout=8, duration=60_000, seed=1), qlib.MM1K(**link)
    assert qlib.agree(q.throughput * q.delay_cdf(8), run.goodput)
    assert qlib.agree(q.blocking_probability, qlib.Run(run.trace).blocking_probability)


def test_each_failure_is_retried_one_timeout_later_and_no_more_than_allowed():
    link = {"arrival_rate": 1, "service_rate": 1e-9, "capacity": 1}  # nothing ever succeeds
    times = qlib.simulate_timeouts(
        **link, timeout=7, retries=2, duration=500, seed=1
    ).trace.arrivals
    _, attempts = np.unique(np.round(times % 7, 9), return_counts=True)
    assert attempts.max() == 3 and np.mean(attempts == 3) > 0.9


def test_aimd_follows_its_rule_and_evens_out_the_senders():
    run = qlib.simulate_aimd(rates=[5, 80], **AIMD, seed=1)
    hit = np.zeros(run.rates.shape, bool)
    hit[(run.trace.arrivals[run.trace.lost] // 0.5).astype(int), run.senders[run.trace.lost]] = True
    assert run.rates[1:] == pytest.approx(np.where(hit, run.rates / 2, run.rates + 2)[:-1])
    assert qlib.jain_index(run.rates[100:].mean(axis=0)) > 0.97


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"decrease": 2}, "from 0 to 1"),
        ({"increase": [1, 2, 3]}, "one for each"),
        ({"rates": 1e12}, "limit"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        qlib.simulate_aimd(**{"rates": [1, 2], **AIMD, **change})
