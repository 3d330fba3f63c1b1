import numpy as np
import pytest
from scipy import stats

import qlib


def test_few_samples_get_students_interval():
    samples = [3.1, 2.2, 5.0, 4.4, 1.9]
    found = qlib.estimate(samples)
    interval = stats.ttest_1samp(samples, 0).confidence_interval()
    assert (found.low, found.high) == pytest.approx(tuple(interval))


# In 400 runs the coverage of a true 95% interval has a standard deviation of 1.1 points. These
# bounds are 3.2 of them.
@pytest.mark.parametrize(("rho", "jobs"), [(0.5, 20_000), (0.9, 300_000)])
def test_intervals_cover_95_percent(rho, jobs):
    q = qlib.MM1(arrival_rate=rho, service_rate=1)
    runs = (qlib.simulate(q, jobs=jobs, seed=seed) for seed in range(400))
    assert 0.915 <= np.mean([run.mean_wait.covers(q.mean_wait) for run in runs]) <= 0.985


@pytest.mark.parametrize("name", ["utilization", "throughput", "mean_in_system", "mean_delay"])
def test_the_other_intervals_cover_too(name):
    q = qlib.MM1(arrival_rate=0.5, service_rate=1)
    runs = (qlib.simulate(q, jobs=10_000, seed=seed) for seed in range(400))
    assert 0.915 <= np.mean([getattr(run, name).covers(getattr(q, name)) for run in runs]) <= 0.985


def test_a_short_run_of_a_busy_queue_says_so():
    q = qlib.MM1(arrival_rate=0.98, service_rate=1)
    assert "too short" in repr(qlib.simulate(q, jobs=5000, seed=1).mean_wait)


def test_an_event_never_seen_is_not_called_impossible():
    found = qlib.estimate(np.zeros(1000, bool))
    assert (found.value, found.high, found.reliable) == (0, 0.003, False)


def test_units_and_digits():
    found = qlib.Estimate(0.01234, 0.012, 0.01268)
    assert f"{found * 1000}" == "12.34 ± 0.34" and f"{found / 0.001:.1f}" == "12.3 ± 0.3"


@pytest.mark.parametrize("samples", [[], [1], [1, np.nan], "12", [[1, 2], [3, 4]]])
def test_bad_samples(samples):
    with pytest.raises(ValueError, match="samples"):
        qlib.estimate(samples)


def test_replications_get_students_interval_on_independent_streams():
    seen = []
    found = qlib.replicate(lambda rng: seen.append(rng.random()) or seen[-1], times=50, seed=1)
    assert len(set(seen)) == 50
    assert (found.low, found.high) == pytest.approx(
        stats.ttest_1samp(seen, 0).confidence_interval()
    )
    assert qlib.replicate(lambda rng: rng.random(), times=50, seed=1) == found


def test_an_experiment_must_give_one_number():
    with pytest.raises(ValueError, match="result must be a single number, not None"):
        qlib.replicate(lambda rng: None, times=3)
