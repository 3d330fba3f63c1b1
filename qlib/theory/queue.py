"""What every single-station model has in common."""

from abc import abstractmethod

from qlib._table import ShownAsTable, Table
from qlib.distributions import Distribution

# The long-run measures, under the names that theory and simulation share.
_MEASURES = {
    "utilization": "utilization ρ",
    "throughput": "throughput",
    "mean_in_system": "mean in system N",
    "mean_in_queue": "mean in queue N_Q",
    "mean_delay": "mean delay T",
    "mean_wait": "mean wait W",
}


class Queue(ShownAsTable):
    """Poisson arrivals at identical servers, in steady state.

    A model supplies its mean wait, and Little's law gives the other means. All are of admitted
    jobs, in the time unit of the rates.
    """

    arrival_rate: float
    service: Distribution
    servers: int
    capacity: int | None

    @property
    @abstractmethod
    def mean_wait(self) -> float:
        """Mean time in the queue, W."""

    @property
    def throughput(self) -> float:
        """Jobs admitted, and so completed, per unit of time."""
        return self.arrival_rate

    @property
    def utilization(self) -> float:
        """The share of the time that a server is busy."""
        return self.throughput * self.service.mean / self.servers

    @property
    def mean_delay(self) -> float:
        """Mean time in the system, T = W + E[X]."""
        return self.mean_wait + self.service.mean

    @property
    def mean_in_system(self) -> float:
        """Mean number waiting or in service, N = λT."""
        return self.throughput * self.mean_delay

    @property
    def mean_in_queue(self) -> float:
        """Mean number waiting, N_Q = λW."""
        return self.throughput * self.mean_wait

    def _measures(self) -> dict[str, str]:
        """The attributes that this model's tables show, with their labels."""
        return _MEASURES

    def _table(self) -> Table:
        rows = [(label, f"{getattr(self, name):.4g}") for name, label in self._measures().items()]
        return Table(repr(self), (), rows)
