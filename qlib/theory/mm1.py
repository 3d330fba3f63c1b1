"""The M/M/1 queue (Bertsekas and Gallager, Data Networks, section 3.3)."""

from dataclasses import dataclass
from typing import Any

from qlib._checks import Floats
from qlib.errors import UnstableQueueError
from qlib.theory.markovian import Markovian, _exponential


@dataclass(frozen=True, kw_only=True)
class MM1(Markovian):
    """Poisson arrivals at rate λ, exponential service at rate μ, one server, unlimited room."""

    arrival_rate: float
    service_rate: float

    def __post_init__(self) -> None:
        self._describe(servers=1, capacity=None)
        lam, mu = self.arrival_rate, self.service_rate
        if lam >= mu:
            raise UnstableQueueError(
                f"arrival_rate {lam:.10g} is not below service_rate {mu:.10g}, so the queue has no "
                "steady state. Lower the one or raise the other, or use MM1K for a finite buffer."
            )

    @property
    def utilization(self) -> float:
        """ρ = λ / μ."""
        return self.load

    @property
    def mean_wait(self) -> float:
        """W = ρ / (μ − λ)."""
        return self.utilization / self._spare

    def _pmf(self, n: Floats) -> Any:
        """(1 − ρ) ρⁿ."""
        return self._spare / self.service_rate * self.utilization**n

    def _delay(self, t: float) -> tuple[float, float]:
        """P(delay > t) = exp(−(μ − λ) t)."""
        return _exponential(self._spare * t)

    def _wait(self, t: float) -> tuple[float, float]:
        """P(wait > t) = ρ exp(−(μ − λ) t)."""
        below, above = self._delay(t)
        return self._spare / self.service_rate + self.utilization * below, self.utilization * above
