import chains
import numpy as np
import pytest

import qlib


def delay(policy, servers, rho):
    rng = np.random.default_rng(1)
    arrivals = np.cumsum(rng.exponential(1 / (rho * servers), 200_000))
    jobs = {"arrivals": arrivals, "services": rng.exponential(1, 200_000), "servers": servers}
    return qlib.Run(qlib.dispatch(**jobs, policy=policy)).mean_delay


def test_by_hand():
    jobs = {"arrivals": [0, 1, 2, 3], "services": [9, 1, 1, 1], "servers": 2}
    assert qlib.dispatch(**jobs, policy="round_robin").starts.tolist() == [0, 1, 9, 3]
    for policy in ("two_choices", "shortest_queue"):  # with two servers they are the same
        assert qlib.dispatch(**jobs, policy=policy).starts.tolist() == [0, 1, 2, 3]


def test_random_gives_mm1_and_round_robin_erlang_gaps():
    assert qlib.agree(1 / 0.3, delay("random", 5, 0.7))
    in_turn = qlib.GM1(gaps=qlib.Erlang(mean=1 / 0.7, stages=5), service_rate=1)
    assert qlib.agree(in_turn.mean_delay, delay("round_robin", 5, 0.7))


def test_two_choices_among_many_servers_against_mitzenmachers_limit():
    assert qlib.agree(sum(0.7 ** (2**k - 2) for k in range(1, 9)), delay("two_choices", 300, 0.7))


def test_the_shortest_of_two_queues_against_the_solved_chain():
    states = [(a, b) for a in range(25) for b in range(25)]
    rates = np.zeros((625, 625))
    for i, (a, b) in enumerate(states):
        moves = [((a + 1, b) if a <= b else (a, b + 1), 1.4), ((a - 1, b), 1), ((a, b - 1), 1)]
        for (c, d), rate in moves:
            if 0 <= c < 25 and 0 <= d < 25:
                rates[i, 25 * c + d] += rate
    present = chains.stationary(rates) @ np.sum(states, axis=1)
    assert qlib.agree(present / 1.4, delay("shortest_queue", 2, 0.7))


def test_an_unknown_policy():
    with pytest.raises(ValueError, match="policy must be one of"):
        qlib.dispatch(arrivals=[0], services=1, servers=2, policy="best")
