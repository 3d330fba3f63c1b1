"""Time qlib beside SimPy on the same queue, in one run.

python benchmarks/speed.py
"""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from typing import Any

import simpy

import qlib

LINK = qlib.MM1(arrival_rate=0.8, service_rate=1)


def with_simpy(jobs: int) -> qlib.Estimate:
    env, rng, waits = simpy.Environment(), random.Random(1), []
    server = simpy.Resource(env)

    def job() -> Any:
        arrived = env.now
        with server.request() as turn:
            yield turn
            waits.append(env.now - arrived)
            yield env.timeout(rng.expovariate(LINK.service_rate))

    def source() -> Any:
        for _ in range(jobs):
            yield env.timeout(rng.expovariate(LINK.arrival_rate))
            env.process(job())

    env.process(source())
    env.run()
    return qlib.estimate(waits[jobs // 10 :])


def with_qlib(jobs: int) -> qlib.Estimate:
    return qlib.simulate(LINK, jobs=jobs, seed=1).mean_wait


def seconds(work: Callable[[int], qlib.Estimate], repeats: int) -> Iterator[float]:
    for _ in range(repeats):
        start = time.perf_counter()
        found = work(10**6)
        yield time.perf_counter() - start
        assert found.agrees_with(LINK.mean_wait), found


if __name__ == "__main__":
    ours, theirs = (statistics.median(seconds(*run)) for run in [(with_qlib, 15), (with_simpy, 1)])
    print(f"M/M/1, 10⁶ jobs: qlib {ours:.3f} s, SimPy {theirs:.1f} s: {theirs / ours:.0f}× SimPy")
