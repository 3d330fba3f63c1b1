import math
from importlib.util import find_spec

import numpy as np
import pytest
from course_files import need
from hypothesis import given
from hypothesis import strategies as st

import qlib
from qlib.simulation import _driver

WHOLE = ["fcfs", "lifo", "random", "sjf", "priority", "drr"]
ALL = [*WHOLE, "preemptive", "ps", "srpt"]
TIME = st.integers(0, 6) | st.floats(0, 6)
JOBS = st.lists(st.tuples(TIME, TIME, st.integers(0, 2)), min_size=1, max_size=12)


def serve(jobs, discipline, **options):
    gaps, services, classes = zip(*jobs, strict=True)
    if discipline == "drr":
        options["quantum"] = 1.5
    return qlib.serve(
        arrivals=np.cumsum(gaps),
        services=services,
        classes=classes,
        discipline=discipline,
        **options,
    )


@pytest.mark.parametrize(
    ("discipline", "departures"),
    [
        ("fcfs", [4, 6, 7, 9]),
        ("lifo", [4, 9, 7, 6]),
        ("sjf", [4, 7, 5, 9]),  # jobs 2 and 4 tie
        ("priority", [4, 9, 5, 7]),
        ("preemptive", [7, 9, 3, 5]),  # job 3 ends at the instant that job 4 comes
        ("srpt", [9, 3, 4, 6]),  # at time 2, jobs 2 and 3 tie
        ("ps", [9, 43 / 6, 17 / 3, 53 / 6]),  # at 3, they have 13/6, 7/6, 2/3 and 2 to go
        ("drr", [4, 9, 5, 7]),
    ],
)
def test_a_schedule_worked_by_hand(discipline, departures):
    jobs = {"arrivals": [0, 1, 2, 3], "services": [4, 2, 1, 2], "classes": [1, 1, 0, 0]}
    assert qlib.serve(**jobs, discipline=discipline).departures == pytest.approx(departures)


@pytest.mark.parametrize("discipline", ["preemptive", "srpt", "ps"])
def test_a_job_is_not_interrupted_at_the_instant_it_ends(discipline):
    jobs = {"arrivals": [0.1, 0.3], "services": [0.2, 5], "classes": [1, 0]}  # 0.1 + 0.2 > 0.3
    assert qlib.serve(**jobs, discipline=discipline).departures == pytest.approx([0.3, 5.3])


def test_rounding_loses_no_packet_of_a_perfect_fit():
    ticks = qlib.periodic_arrivals(period=0.1, duration=100)
    for discipline in ("fcfs", "lifo", "ps"):
        assert not qlib.serve(
            arrivals=ticks, services=0.1, capacity=1, discipline=discipline
        ).lost.any()


def test_deficit_round_robin_by_hand():
    """With a quantum of 2, the flow of 3s must save for two turns, and then has 1 left over."""
    jobs = {"arrivals": [0] * 7, "services": [3, 3, 1, 1, 1, 1, 1], "classes": [0, 0, *[1] * 5]}
    trace = qlib.serve(**jobs, discipline="drr", quantum=2)
    assert trace.starts.tolist() == [2, 7, 0, 1, 5, 6, 10]


def test_deficit_round_robin_gives_weighted_max_min_rates():
    rng, offered, sizes = np.random.default_rng(1), np.array([0.1, 0.9, 2]), np.array([1, 0.3, 2])
    flows = rng.choice(3, 60_000, p=offered / sizes / sum(offered / sizes))
    arrivals = np.cumsum(rng.exponential(1 / sum(offered / sizes), len(flows)))
    jobs = {"arrivals": arrivals, "services": sizes[flows], "classes": flows}
    trace = qlib.serve(**jobs, discipline="drr", quantum=[1, 1, 2])
    found = [trace.select(flows == k).utilization(0, arrivals[-1]) for k in range(3)]
    assert found == pytest.approx([0.1, 0.3, 0.6], abs=0.01)


def test_random_order_picks_evenly_however_long_a_job_has_waited():
    """Job 2 or 3 is left over, and then competes with job 4 on equal terms."""
    jobs = {"arrivals": [0, 0.1, 0.2, 1.5], "services": 1, "discipline": "random"}
    fourth_wins = [qlib.serve(**jobs, seed=seed).starts[3] == 2 for seed in range(2000)]
    assert qlib.agree(0.5, qlib.estimate(fourth_wins))


@given(JOBS)
def test_unfinished_work_is_the_same_under_every_discipline(jobs):
    arrivals, services = np.cumsum([job[0] for job in jobs]), np.array([job[1] for job in jobs])
    t = np.linspace(0.013, arrivals[-1] + services.sum() + 1, 40)
    # Reich's formula: the most by which the work since some arrival exceeds the time since it.
    since = [
        [services[(arrivals >= a) & (arrivals <= x)].sum() - (x - a) for a in arrivals if a <= x]
        for x in t
    ]
    for discipline in ALL:
        found = serve(jobs, discipline).unfinished_work(t)
        assert found == pytest.approx([max([0, *row]) for row in since], abs=1e-9), discipline


@given(JOBS)
def test_work_weighted_waits_are_conserved_without_preemption(jobs):
    sums = [np.dot([job[1] for job in jobs], serve(jobs, name).waits) for name in WHOLE]
    assert sums == pytest.approx([sums[0]] * len(WHOLE), abs=1e-9)


@given(JOBS)
def test_nothing_beats_srpt(jobs):
    assert serve(jobs, "srpt").delays.sum() <= min(serve(jobs, d).delays.sum() for d in ALL) + 1e-9


@pytest.mark.parametrize("discipline", ALL)
@given(JOBS, st.none() | st.integers(1, 3))
def test_littles_law_and_the_capacity_hold_on_every_trace(discipline, jobs, capacity):
    trace = serve(jobs, discipline, capacity=capacity)
    times, counts = trace.steps()
    assert np.diff(times) @ counts[:-1] == pytest.approx(trace.delays.sum(), abs=1e-9)
    assert counts[:-1][np.diff(times) > 1e-9].max(initial=0) <= (capacity or math.inf)
    assert (trace.waits >= 0).all() and 0 <= trace.utilization(0, 200) <= 1


@pytest.mark.parametrize("discipline", ["lifo", "random", "sjf", "ps", "srpt"])
def test_against_theory(discipline):
    """Jobs of length 1 (4 in 5) or 4, at a rate of 0.4: ρ = 0.64, and R = 0.8."""
    law = qlib.Discrete(values=[1, 4], probabilities=[0.8, 0.2])
    waits = {
        "sjf": 0.8 * 0.8 / 0.68 + 0.2 * 0.8 / (0.68 * 0.36),
        "ps": 1.6 / 0.36 - 1.6,
        # Schrage and Miller, for lengths with atoms: time to the first service, and from then on.
        "srpt": 0.8 * 0.2 / 0.68 + 0.2 * (0.8 / (0.68 * 0.36) + 3 / 0.68 + 1 - 4),
    }
    q = qlib.MG1(arrival_rate=0.4, service=law)
    run = qlib.simulate(q, discipline=discipline, jobs=200_000, seed=1)
    wait = waits.get(discipline, 0.8 / 0.36)
    assert qlib.agree([wait, 0.4 * wait, 0.64], [run.mean_wait, run.mean_in_queue, run.utilization])


def test_vacations_by_hand():
    jobs = {"arrivals": [1, 2, 6, 12], "services": 1}
    assert qlib.serve(**jobs, vacations=3).starts.tolist() == [3, 4, 8, 12]
    assert qlib.serve(**jobs, vacations=[0.5, 1, 2, 9]).starts.tolist() == [1.5, 2.5, 14.5, 15.5]


def test_tdm_by_hand():
    trace = qlib.serve_tdm(arrivals=[0, 0.5, 0.7, 9, 13.1], slot=1, slots=4, position=1)
    assert trace.starts.tolist() == [1, 5, 9, 13, 17]
    on_the_dot = qlib.periodic_arrivals(period=0.02, phase=0.006, duration=50)
    assert qlib.serve_tdm(arrivals=on_the_dot, slot=0.002, slots=10, position=3).waits.max() < 1e-12


def test_numba_gives_identical_results(monkeypatch):
    need(find_spec("numba"), "the extra [fast]")
    rng = np.random.default_rng(1)
    jobs = list(zip(*rng.exponential(1, (2, 3000)), rng.integers(0, 3, 3000), strict=True))
    net = qlib.JacksonNetwork(external_rates=[1], service_rates=[2], routing=[[0.5]], servers=2)

    def everything():
        traces = [serve(jobs, name, capacity=9) for name in ALL]
        traces += [serve(jobs, "fcfs", servers=2), qlib.simulate(net, jobs=900, seed=1).trace]
        even = {"arrivals": np.arange(3000), "services": [job[1] for job in jobs], "servers": 2}
        traces += [qlib.dispatch(**even, policy="shortest_queue")]
        return np.concatenate([trace.departures for trace in traces])

    monkeypatch.setattr(_driver, "_WORTH_COMPILING", math.inf)
    plain = everything()
    monkeypatch.setattr(_driver, "_WORTH_COMPILING", 0)
    assert np.array_equal(everything(), plain) and _driver._compiled.cache_info().currsize == 8


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"discipline": "priority"}, "needs classes"),
        ({"discipline": "priority", "classes": [0, 0.5]}, "must be whole"),
        ({"discipline": "srpt", "servers": 2}, "for one server"),
        ({"discipline": "drr", "classes": [0, 1], "quantum": 1e-9}, "thousandth"),
        ({"discipline": "drr", "classes": [0, 2], "quantum": [1, 1]}, "each class 0 to 2"),
        ({"quantum": 1}, '"drr" only'),
        ({"vacations": 1, "capacity": 3}, "unlimited room"),
        ({"vacations": [0.1]}, "Give more of them"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        qlib.serve(arrivals=[1, 2], services=1, **options)


def test_a_long_run_reports_progress_and_stops_when_interrupted(monkeypatch):
    done = []

    def update(bar, steps):
        bar.n += steps
        done.append(bar.n)
        if len(done) == 3:
            raise KeyboardInterrupt

    monkeypatch.setattr("tqdm.tqdm.update", update)
    with pytest.raises(KeyboardInterrupt):
        qlib.simulate(qlib.MMm(arrival_rate=1, service_rate=1, servers=2), jobs=3_000_000, seed=1)
    assert done == [0, 65_536, 131_072]
