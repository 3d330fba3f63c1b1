"""Measuring a simulated network, or a server with classes, under the theory's own names."""

from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from qlib import _checks as check
from qlib._table import ShownAsTable, Table
from qlib.simulation.estimates import Estimate
from qlib.simulation.run import Run
from qlib.traces.trace import Trace


class NetworkRun(Run):
    """The whole network as one system, from entry to exit. `nodes` has a `Run` for each node."""

    nodes: tuple[Run, ...]
    _flows: Any

    @classmethod
    def _of(
        cls, whole: Trace, window: tuple[float, float], nodes: list[Trace], flows: Any = None
    ) -> Self:
        run = cls._during(whole, window)
        check.store(run, nodes=tuple(Run._during(trace, window) for trace in nodes), _flows=flows)
        return run

    @property
    def arrival_rates(self) -> list[Estimate]:
        return [node.throughput for node in self.nodes]

    @property
    def node_populations(self) -> list[Estimate]:
        return [node.mean_in_system for node in self.nodes]

    @property
    def node_utilizations(self) -> list[Estimate]:
        return [node.utilization for node in self.nodes]

    @cached_property
    def flows(self) -> tuple[Run, ...]:
        """A `Run` of the packets of each flow."""
        if self._flows is None:
            raise ValueError("Only the run of a KleinrockNetwork has flows.")
        flow_of, count = self._flows
        return tuple(self.select(flow_of == flow) for flow in range(count))

    @property
    def flow_delays(self) -> list[Estimate]:
        return [flow.mean_delay for flow in self.flows]

    def pmf(self, n: ArrayLike) -> Any:
        """The share of time with `n[i]` jobs at each node i. Several states give a list."""
        times = np.unique(np.concatenate([node._steps.times for node in self.nodes]))
        counts = [node.trace.number_at(times) for node in self.nodes]

        def share(state: Any) -> Any:
            if state.ndim > 1:
                return [share(one) for one in state]
            matches = [count == k for count, k in zip(counts, state, strict=True)]
            return self._share_of_time(times, np.all(matches, axis=0))

        return share(check.states(n, len(self.nodes)))


class PriorityRun(ShownAsTable):
    """Each mean is a list with one `Estimate` a class, and `classes` has each class's own `Run`."""

    def __init__(self, overall: Run, class_of: Any, count: int) -> None:
        self.overall, self.trace = overall, overall.trace
        self.classes = tuple(overall.select(class_of == k) for k in range(count))

    def _each(self, name: str) -> list[Estimate]:
        """A class that sent no job has no delay to measure, which should not hide the others."""
        nothing = Estimate(np.nan, np.nan, np.nan, False)
        timed = name in ("mean_wait", "mean_delay")
        return [getattr(r, name) if len(r.trace) or not timed else nothing for r in self.classes]

    mean_wait = property(lambda self: self._each("mean_wait"))
    mean_delay = property(lambda self: self._each("mean_delay"))
    mean_in_queue = property(lambda self: self._each("mean_in_queue"))
    mean_in_system = property(lambda self: self._each("mean_in_system"))
    throughput = property(lambda self: self._each("throughput"))
    utilization = property(lambda self: self._each("utilization"))

    def __repr__(self) -> str:
        return repr(self.overall)

    def _table(self) -> Table:
        pairs = enumerate(zip(self.mean_wait, self.mean_delay, strict=True), 1)
        rows = [(str(k), repr(wait), repr(delay)) for k, (wait, delay) in pairs]
        return Table(repr(self), ("class", "mean wait W", "mean delay T"), rows)
