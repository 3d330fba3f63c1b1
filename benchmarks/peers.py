"""The same queues in three other simulators. Each function gives an estimate of the mean wait."""

import random
from functools import cache
from typing import Any

import cimba
import ciw
import numpy as np
import simpy

import qlib

LOAD = 0.8
ROUTING = [[0.0, 1.0], [0.5, 0.0]]


def with_simpy(jobs: int, servers: int) -> qlib.Estimate:
    env, rng, waits = simpy.Environment(), random.Random(1), []
    pool = simpy.Resource(env, servers)

    def job() -> Any:
        arrived = env.now
        with pool.request() as turn:
            yield turn
            waits.append(env.now - arrived)
            yield env.timeout(rng.expovariate(1))

    def source() -> Any:
        for _ in range(jobs):
            yield env.timeout(rng.expovariate(LOAD * servers))
            env.process(job())

    env.process(source())
    env.run()
    return qlib.estimate(np.array(waits[jobs // 10 :]))


@cache
def _cimba_model(servers: int) -> Any:
    process: Any = cimba.process
    on_end: Any = cimba.on_end

    def serve(self: Any) -> None:
        while True:
            self.line.get(1)
            cimba.hold(self.services.next())

    def arrive(self: Any) -> None:
        while True:
            cimba.hold(self.gaps.next())
            self.line.put(1)

    def measure(self: Any) -> None:
        self.waiting = self.line.mean_level()

    fields = {"gaps": cimba.Input[float], "services": cimba.Input[float]}
    body = {
        "__annotations__": {**fields, "line": cimba.Container, "waiting": cimba.Output[float]},
        "gaps": cimba.inputs.dist.exponential(mean=1 / (LOAD * servers)),
        "services": cimba.inputs.dist.exponential(mean=1),
        "arrive": process(arrive),
        "serve": process(serve, copies=servers),
        "measure": on_end(measure),
    }
    return type(f"Pool{servers}", (cimba.Model,), body)()


def with_cimba(jobs: int, servers: int) -> qlib.Estimate:
    """Twenty replications on one thread, which share the jobs between them."""
    model, span = _cimba_model(servers), jobs / 20 / (LOAD * servers)
    window = cimba.Window(warmup=span / 10, duration=span * 9 / 10)
    results = cimba.Experiment(model, replications=20, window=window, seed=1).run(workers=1)
    return qlib.estimate(np.ravel(results[model].waiting.values) / (LOAD * servers))


def with_ciw(jobs: int, kind: str) -> qlib.Estimate:
    """For "priority", the wait of the lower class; for "jackson", that at the first node."""
    exponential, options = ciw.dists.Exponential, {}
    if kind == "priority":
        network = ciw.create_network(
            arrival_distributions={name: [exponential(LOAD / 2)] for name in ("high", "low")},
            service_distributions={name: [exponential(1)] for name in ("high", "low")},
            priority_classes={"high": 0, "low": 1},
            number_of_servers=[1],
        )
    elif kind == "ps":
        network = ciw.create_network(
            arrival_distributions=[exponential(LOAD)],
            service_distributions=[exponential(1)],
            number_of_servers=[float("inf")],
        )
        options["node_class"] = ciw.PSNode
    else:
        network = ciw.create_network(
            arrival_distributions=[exponential(1), None],
            service_distributions=[exponential(4), exponential(5)],
            number_of_servers=[1, 1],
            routing=ROUTING,
        )
    ciw.seed(1)
    simulation = ciw.Simulation(network, **options)
    simulation.simulate_until_max_customers(jobs, method="Arrive")
    records = [
        r for r in simulation.get_all_records() if r.node == 1 and r.customer_class != "high"
    ]
    records = sorted(records, key=lambda r: r.arrival_date)[len(records) // 10 :]
    if kind == "ps":
        return qlib.estimate(np.array([r.exit_date - r.arrival_date - 1 for r in records]))
    return qlib.estimate(np.array([r.waiting_time for r in records]))
