import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qlib

JOBS = st.lists(st.tuples(st.integers(0, 3), st.integers(1, 5)), max_size=14)


def by_the_clock(arrivals, services, servers, capacity, discipline):
    """The documented rules, followed one whole second at a time. None marks a lost job."""
    rank = {"fcfs": lambda j: j, "lifo": lambda j: -j, "sjf": lambda j: (services[j], j)}
    starts, waiting, busy = [None] * len(arrivals), [], []
    for now in range(max(arrivals, default=0) + sum(services) + 1):
        busy = [end for end in busy if end > now]
        for job, arrival in enumerate(arrivals):
            if arrival == now and (capacity is None or len(waiting) + len(busy) < capacity):
                waiting.append(job)
        waiting.sort(key=rank[discipline])
        while waiting and len(busy) < servers:
            job = waiting.pop(0)
            starts[job] = now
            busy.append(now + services[job])
    return starts


@pytest.mark.parametrize("discipline", ["fcfs", "lifo", "sjf"])
@given(JOBS, st.integers(1, 3), st.none() | st.integers(0, 3))
def test_against_a_clock(discipline, jobs, servers, room):
    arrivals, services = np.cumsum([g for g, _ in jobs], dtype=int).tolist(), [x for _, x in jobs]
    queue = {"servers": servers, "capacity": None if room is None else servers + room}
    trace = qlib.serve(arrivals=arrivals, services=services, discipline=discipline, **queue)
    found = [None if lost else start for start, lost in zip(trace.starts, trace.lost, strict=True)]
    assert found == by_the_clock(arrivals, services, discipline=discipline, **queue)


def test_the_vectorised_recursion_against_the_plain_one():
    rng = np.random.default_rng(1)
    gaps, services = rng.exponential(1, 20_000), rng.exponential(0.9, 20_000)
    waits = [0.0]
    for gap, service in zip(gaps[1:], services, strict=False):
        waits.append(max(0.0, waits[-1] + service - gap))
    found = qlib.serve(arrivals=np.cumsum(gaps), services=services).waits
    assert found == pytest.approx(waits, abs=1e-8)
    assert np.array_equal(found == 0, np.equal(waits, 0))


def test_an_arrival_takes_the_place_of_a_job_that_leaves_as_it_comes():
    assert not qlib.serve(arrivals=[0, 1, 2], services=1, capacity=1).lost.any()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"arrivals": [2, 1]}, "in time order"),
        ({"services": [1, -1]}, r"services\[1\] cannot be below 0"),
        ({"services": [1, 1, 1]}, "services has 3"),
        ({"services": [[1], [1]]}, "flat list"),
        ({"servers": 1.5}, "servers must be a whole number"),
        ({"servers": 3, "capacity": 2}, "counts the jobs in service"),
        ({"discipline": "best"}, "discipline must be one of"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        qlib.serve(**{"arrivals": [1, 2], "services": 1, **change})
