"""The M/M/1 queue (Bertsekas and Gallager, Data Networks, section 3.3)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _checks as check
from qlib.distributions import Exponential
from qlib.errors import UnstableQueueError
from qlib.theory.queue import Queue


@dataclass(frozen=True, kw_only=True)
class MM1(Queue):
    """Poisson arrivals at rate λ, exponential service at rate μ, one server, unlimited room.

    The distributions of wait and delay are for first come, first served. The methods take one
    number or an array.
    """

    arrival_rate: float
    service_rate: float

    def __post_init__(self) -> None:
        lam = check.non_negative("arrival_rate", self.arrival_rate)
        mu = check.positive("service_rate", self.service_rate)
        if lam >= mu:
            raise UnstableQueueError(
                f"arrival_rate {lam:.10g} is not below service_rate {mu:.10g}, so the queue has no "
                f"steady state. Bring arrival_rate below {mu:.10g}, or raise service_rate above "
                f"{lam:.10g}."
            )
        check.store(self, arrival_rate=lam, service_rate=mu)
        check.store(self, service=Exponential(mean=1 / mu), servers=1, capacity=None)

    @property
    def _spare(self) -> float:
        """μ − λ. Near ρ = 1 it keeps digits that 1 − ρ would lose."""
        return self.service_rate - self.arrival_rate

    @property
    def utilization(self) -> float:
        """ρ = λ / μ."""
        return self.arrival_rate / self.service_rate

    @property
    def mean_wait(self) -> float:
        """W = ρ / (μ − λ)."""
        return self.utilization / self._spare

    @property
    def wait_probability(self) -> float:
        """The chance that an arrival finds the server busy, ρ (by PASTA)."""
        return self.utilization

    @property
    def blocking_probability(self) -> float:
        """The chance that an arrival is turned away: never, with unlimited room."""
        return 0.0

    def pmf(self, n: ArrayLike) -> Any:
        """The share of time with n jobs in the system, (1 − ρ) ρⁿ."""
        idle = self._spare / self.service_rate
        return check.plain(idle * self.utilization ** check.counts("n", n))

    def delay_cdf(self, t: ArrayLike) -> Any:
        """P(delay ≤ t) = 1 − exp(−(μ − λ) t)."""
        return Exponential(mean=1 / self._spare).cdf(t)

    def wait_cdf(self, t: ArrayLike) -> Any:
        """P(wait ≤ t) = 1 − ρ exp(−(μ − λ) t), with a jump of 1 − ρ at zero."""
        t = check.numbers("t", t, inf=True)
        cdf = self.pmf(0) + self.utilization * self.delay_cdf(t)
        return check.plain(np.where(t < 0, 0.0, np.minimum(cdf, 1)))

    def delay_quantile(self, p: ArrayLike) -> Any:
        """The delay that a share p of jobs stay within, −ln(1 − p) / (μ − λ)."""
        with np.errstate(divide="ignore"):
            return check.plain(-np.log1p(-check.shares("p", p)) / self._spare)

    def wait_quantile(self, p: ArrayLike) -> Any:
        """The wait that a share p of jobs stay within: 0 up to p = 1 − ρ."""
        later = 1 - check.shares("p", p)
        with np.errstate(divide="ignore", invalid="ignore"):
            wait = np.log(self.utilization / later) / self._spare
        return check.plain(np.where(later >= self.utilization, 0.0, wait))
