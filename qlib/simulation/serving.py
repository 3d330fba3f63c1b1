"""Serving given jobs. There is no randomness here."""

import math
from collections.abc import Callable
from heapq import heappop, heappush, heapreplace

import numpy as np
from numpy.typing import ArrayLike

from qlib import _checks as check
from qlib._checks import Floats
from qlib.traces.trace import Trace

# Each order of service ranks the jobs, given their service times. The lowest rank goes first.
_RANKS: dict[str, Callable[[Floats], ArrayLike]] = {
    "fcfs": lambda services: np.arange(len(services)),
    "lifo": lambda services: -np.arange(len(services)),
    "sjf": lambda services: services,
}


def serve(
    *,
    arrivals: ArrayLike,
    services: ArrayLike,
    servers: int = 1,
    capacity: int | None = None,
    discipline: str = "fcfs",
) -> Trace:
    """Run jobs through a queue that starts empty, and record what happens. Overload is allowed.

    `arrivals` are times in order, and `services` one service time for each job, or one for all.
    `capacity` counts the jobs in service; an arrival that finds it reached is lost. `discipline`
    is "fcfs" (first come, first served), "lifo" (last in, first out) or "sjf" (shortest job
    first). None of them interrupts a service.

    At one instant, departures come first, then arrivals in the order listed, and then free
    servers choose. So an arrival may take the place of a job that leaves as it comes.
    """
    times = check.times_in_order("arrivals", arrivals)
    work = check.numbers("services", services, least=0)
    work = np.full(len(times), work) if work.ndim == 0 else check.vector("services", work)
    check.same_length(arrivals=times, services=work)
    servers = check.whole("servers", servers, least=1)
    if capacity is not None:
        capacity = check.capacity(capacity, servers)
    if not isinstance(discipline, str) or discipline not in _RANKS:
        raise ValueError(f"discipline must be one of {list(_RANKS)}, not {discipline!r}.")
    return _serve(times, work, servers, capacity, discipline)


def _serve(
    arrivals: Floats, services: Floats, servers: int, capacity: int | None, discipline: str
) -> Trace:
    lost = np.zeros(len(arrivals), bool)
    if discipline == "fcfs" and capacity is None:
        starts = (
            _lindley(arrivals, services) if servers == 1 else _fcfs(arrivals, services, servers)
        )
    else:
        starts = _ranked(arrivals, services, servers, capacity or math.inf, discipline)
        lost = np.isnan(starts)
        starts[lost], services = arrivals[lost], np.where(lost, 0, services)
    return Trace._trusted(arrivals, starts + services, starts, lost, servers)


def _lindley(arrivals: Floats, services: Floats) -> Floats:
    """Starts at one FCFS server: Lindley's recursion, unrolled.

    Call a job's arrival time, less all the work that came before it, its slack. The server has
    idled for as long as the largest slack so far, and a job waits by how far its own falls short.
    """
    slack = np.zeros(len(arrivals))
    np.cumsum(services[:-1], out=slack[1:])
    np.subtract(arrivals, slack, out=slack)
    starts = np.maximum.accumulate(slack)
    starts -= slack  # the waits: exactly 0 for a job that finds the server idle
    starts += arrivals
    return starts


def _fcfs(arrivals: Floats, services: Floats, servers: int) -> Floats:
    """Starts at several FCFS servers: each job takes the one that is free soonest."""
    free = [-math.inf] * min(servers, len(arrivals))
    starts = []
    for arrival, service in zip(arrivals.tolist(), services.tolist(), strict=True):
        start = arrival if arrival > free[0] else free[0]
        heapreplace(free, start + service)
        starts.append(start)
    return np.array(starts, dtype=np.float64)


def _ranked(
    arrivals: Floats, services: Floats, servers: int, capacity: float, discipline: str
) -> Floats:
    """Starts under any order of service and any capacity; NaN for a job that is lost."""
    ranks, work = np.asarray(_RANKS[discipline](services)).tolist(), services.tolist()
    starts = [math.nan] * len(work)
    free = [-math.inf] * min(servers, len(work))
    waiting: list[tuple[float, int]] = []
    leaving: list[float] = []
    now = -math.inf
    for job, arrival in enumerate([*arrivals.tolist(), math.inf]):
        while waiting and (start := max(free[0], now)) < arrival:
            _, chosen = heappop(waiting)
            starts[chosen] = start
            heapreplace(free, start + work[chosen])
            heappush(leaving, start + work[chosen])
        now = arrival
        while leaving and leaving[0] <= now:
            heappop(leaving)
        if job < len(work) and len(waiting) + len(leaving) < capacity:
            heappush(waiting, (ranks[job], job))
    return np.array(starts, dtype=np.float64)
