"""Ciw as an outside witness: job by job where it can be given the same jobs, else in the mean."""

import ciw
import numpy as np
import pytest

import qlib

JOBS = 400


def ciw_records(network, until, **options):
    ciw.seed(1)
    simulation = ciw.Simulation(network, **options)
    simulation.simulate_until_max_time(until)
    return simulation.get_all_records()


class Given(ciw.dists.Distribution):
    """Each job's own service time, whatever the order in which Ciw asks."""

    def __init__(self, services):
        self.services = services

    def sample(self, t=None, ind=None):
        return self.services[ind.id_number - 1]


def stream(times):
    return ciw.dists.Sequential([*np.diff(times, prepend=0).tolist(), float("inf")])


@pytest.mark.parametrize(
    ("discipline", "servers", "capacity"),
    [
        *[("fcfs", 1, None), ("fcfs", 3, None), ("fcfs", 2, 4), ("lifo", 2, 5), ("sjf", 1, None)],
        *[("priority", 2, None), ("preemptive", 1, None), ("ps", 1, None)],
    ],
)
def test_job_by_job(discipline, servers, capacity):
    rng = np.random.default_rng(1)
    arrivals, classes = np.cumsum(rng.exponential(1, JOBS)), rng.integers(0, 2, JOBS)
    services = rng.exponential(0.9 * servers, JOBS).tolist()
    options = {"number_of_servers": [float("inf") if discipline == "ps" else servers]}
    if capacity:
        options["queue_capacities"] = [capacity - servers]
    if discipline == "lifo":
        options["service_disciplines"] = [ciw.disciplines.LIFO]
    if discipline == "sjf":
        shortest = [lambda waiting, t: min(waiting, key=lambda job: services[job.id_number - 1])]
        options["service_disciplines"] = shortest
    if discipline in ("priority", "preemptive"):
        interrupts = "resume" if discipline == "preemptive" else False
        options["priority_classes"] = ({"0": 0, "1": 1}, [interrupts])
    network = ciw.create_network(
        arrival_distributions={str(k): [stream(arrivals[classes == k])] for k in (0, 1)},
        service_distributions={str(k): [Given(services)] for k in (0, 1)},
        **options,
    )
    records = ciw_records(network, 1e5, node_class=ciw.PSNode if discipline == "ps" else ciw.Node)
    theirs = {r.id_number - 1: r.exit_date for r in records if r.record_type == "service"}
    queue = {"servers": servers, "capacity": capacity, "discipline": discipline}
    trace = qlib.serve(arrivals=arrivals, services=services, classes=classes, **queue)
    assert sorted(theirs) == np.flatnonzero(~trace.lost).tolist()
    assert [theirs[job] for job in sorted(theirs)] == pytest.approx(trace.departures[~trace.lost])


def test_random_order_in_its_spread():
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(0.7)],
        service_distributions=[ciw.dists.Exponential(1)],
        number_of_servers=[1],
        service_disciplines=[ciw.disciplines.SIRO],
    )
    waits = np.array([r.waiting_time for r in ciw_records(network, 40_000)])
    q = qlib.MM1(arrival_rate=0.7, service_rate=1)
    ours = qlib.simulate(q, discipline="random", jobs=400_000, seed=1).wait_cdf([1, 3])
    assert qlib.agree([x.value for x in ours], [qlib.estimate(waits <= t) for t in (1, 3)])


def test_a_network_with_feedback():
    routing = [[0.1, 0.8], [0.4, 0.0]]
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(1), None],
        service_distributions=[ciw.dists.Exponential(3), ciw.dists.Exponential(1.2)],
        number_of_servers=[1, 2],
        routing=routing,
    )
    records = sorted(ciw_records(network, 10_000), key=lambda r: r.arrival_date)
    theirs = [qlib.estimate([r.waiting_time for r in records if r.node == n]) for n in (1, 2)]
    net = qlib.JacksonNetwork(
        external_rates=[1, 0], service_rates=[3, 1.2], routing=routing, servers=[1, 2]
    )
    run = qlib.simulate(net, jobs=150_000, seed=1)
    assert qlib.agree([node.mean_wait for node in net.nodes], theirs)
    assert qlib.agree([node.mean_wait.value for node in run.nodes], theirs)


def test_packets_that_keep_their_lengths_job_by_job():
    net = qlib.KleinrockNetwork(flow_rates=[0.7], service_rates=[1, 1], routes=[[0, 1]])
    run = qlib.simulate(net, jobs=JOBS, seed=1)
    network = ciw.create_network(
        arrival_distributions=[stream(run.trace.arrivals), None],
        service_distributions=[Given(run.nodes[0].trace.services.tolist())] * 2,
        number_of_servers=[1, 1],
        routing=[[0.0, 1.0], [0.0, 0.0]],
    )
    exits = sorted(r.exit_date for r in ciw_records(network, 1e5) if r.node == 2)
    assert exits == pytest.approx(run.trace.departures)


def test_a_closed_network():
    network = ciw.create_network(
        arrival_distributions=[stream([0.1, 0.2, 0.3, 0.4]), None, None],
        service_distributions=[ciw.dists.Exponential(rate) for rate in (0.5, 1, 2)],
        number_of_servers=[float("inf"), 1, 1],
        routing=[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]],
    )
    cycles = sorted(r.exit_date for r in ciw_records(network, 10_000) if r.node == 3)
    net = qlib.ClosedNetwork(population=4, service_times=[1, 0.5], think_time=2)
    ours = [net.throughput, qlib.simulate(net, jobs=200_000, seed=1).throughput.value]
    assert qlib.agree(np.reciprocal(ours), [qlib.estimate(np.diff(cycles))] * 2)
