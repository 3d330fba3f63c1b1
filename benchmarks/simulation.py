"""The simulator beside its peers, and how it and the theory grow. Draws and estimates count."""

import math
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
from peers import LOAD, ROUTING, with_cimba, with_ciw, with_simpy
from timing import seconds

import qlib
from qlib.simulation import _driver

JOBS, FEWER = 10**6, 10**5
LINK = qlib.MM1(arrival_rate=LOAD, service_rate=1)
POOL = qlib.MMm(arrival_rate=10 * LOAD, service_rate=1, servers=10)


def compiled(always: bool) -> Any:
    return patch.object(_driver, "_WORTH_COMPILING", 0 if always else math.inf)


def wait(model: Any, jobs: int, **changes: Any) -> Any:
    return qlib.simulate(model, jobs=jobs, seed=1, **changes).mean_wait


def timed(work: Callable[[], qlib.Estimate], truth: float, repeats: int = 1) -> float:
    """Every simulator must find the same answer, the theory's."""

    def checked() -> None:
        assert (found := work()).agrees_with(truth), (work, found, truth)

    return seconds(checked, repeats)


def against_simpy_and_cimba() -> Iterator[str]:
    for model in (LINK, POOL):
        m, truth = int(model.servers), model.mean_wait
        with_cimba(1000, m)  # compiles the model
        simpy = timed(partial(with_simpy, JOBS, m), truth)
        cimba = timed(partial(with_cimba, JOBS, m), truth, 5)
        for fast in [False] if m == 1 else [False, True]:
            with compiled(fast):
                ours = timed(partial(wait, model, JOBS), truth, 9)
            name = f"M/M/{m}, 10⁶ jobs{', fast' if fast else ''}"
            yield f"{name}: {ours:.3f} s, {simpy / ours:.0f}× SimPy, {cimba / ours:.1f}× Cimba"
    draws = seconds(lambda: np.random.default_rng(1).exponential(1, (2, JOBS)), 9)
    yield f"M/M/1 takes {seconds(lambda: wait(LINK, JOBS), 9) / draws:.1f}× its random draws"


def against_ciw() -> Iterator[str]:
    two = qlib.PriorityMG1(arrival_rates=[LOAD / 2] * 2, services=[LINK.service] * 2)
    net = qlib.JacksonNetwork(external_rates=[1, 0], service_rates=[4, 5], routing=ROUTING)
    cases: dict[str, tuple[float, Callable[[], qlib.Estimate]]] = {
        "priority": (two.mean_wait[1], lambda: wait(two, FEWER)[1]),
        "ps": (LINK.mean_wait, lambda: wait(LINK, FEWER, discipline="ps")),
        "jackson": (0.25, lambda: qlib.simulate(net, jobs=FEWER, seed=1).nodes[0].mean_wait),
    }
    for kind, (truth, work) in cases.items():
        with compiled(False):
            ours = timed(work, truth, 3)
        ratio = timed(partial(with_ciw, FEWER, kind), truth) / ours
        yield f"{kind}, 10⁵ jobs: {ours:.2f} s, {ratio:.0f}× Ciw"


def growth() -> Iterator[str]:
    for name, work in {
        "M/M/1": partial(wait, LINK),
        "M/M/10": partial(wait, POOL),
        "M/M/1, ps": partial(wait, LINK, discipline="ps"),
    }.items():
        with compiled(False):
            ratio = seconds(partial(work, 10 * JOBS), 3) / seconds(partial(work, JOBS), 5)
            tracemalloc.start()
            work(FEWER)
            peak = tracemalloc.get_traced_memory()[1] / FEWER
            tracemalloc.stop()
        yield f"{name}: 10⁷ jobs take {ratio:.1f}× as long as 10⁶; {peak:.0f} bytes a job"


def theory() -> Iterator[str]:
    rng = np.random.default_rng(1)
    routes = [rng.choice(1000, rng.integers(1, 9), replace=False).tolist() for _ in range(10_000)]
    capacities, routing = rng.uniform(1, 10, 1000), rng.dirichlet(np.ones(1000), 1000) * 0.9
    net = partial(qlib.JacksonNetwork, service_rates=20, routing=routing)
    fill = seconds(lambda: qlib.max_min_fair(capacities=capacities, routes=routes), 3)
    solve = seconds(lambda: net(external_rates=np.ones(1000)).mean_delay, 3)
    yield f"max-min fair rates of 10,000 flows on 1,000 links: {fill:.2f} s"
    yield f"a Jackson network of 1,000 nodes: {solve:.2f} s"

    def finite(places: int) -> float:
        return qlib.MM1K(arrival_rate=1, service_rate=1, capacity=places).mean_delay

    large, small = (seconds(partial(finite, places), 9) for places in (JOBS, FEWER))
    yield f"M/M/1/K with K = 10⁶: {large:.3f} s, {large / small:.1f}× that of K = 10⁵"


def importing() -> Iterator[str]:
    def run(module: str) -> None:
        subprocess.run([sys.executable, "-c", f"import {module}"], check=True)

    ours, numpy = (seconds(partial(run, module), 9) for module in ("qlib", "numpy"))
    yield f"import qlib: {ours:.2f} s, {ours / numpy:.1f}× import numpy"


def measure() -> Iterator[str]:
    for part in (against_simpy_and_cimba, against_ciw, growth, theory, importing):
        yield from part()
