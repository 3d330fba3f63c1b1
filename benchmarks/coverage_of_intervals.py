"""How often the 95% interval of an M/M/1 run holds the true mean wait.

python benchmarks/coverage_of_intervals.py
"""

import qlib

RUNS = 2000

if __name__ == "__main__":
    for rho, jobs in [(0.5, 10_000), (0.9, 10_000), (0.9, 100_000), (0.9, 1_000_000)]:
        link = qlib.MM1(arrival_rate=rho, service_rate=1)
        found = [qlib.simulate(link, jobs=jobs, seed=seed).mean_wait for seed in range(RUNS)]
        covered = sum(one.covers(link.mean_wait) for one in found) / RUNS
        warned = sum(not one.reliable for one in found) / RUNS
        print(f"ρ = {rho}, {jobs:,} jobs: {covered:.1%} cover; {warned:.0%} say they are too short")
