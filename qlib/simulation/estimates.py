"""Estimates with 95% confidence intervals, by the method of batch means.

Successive waits in a queue are strongly correlated, so the textbook interval s/√n is far too
narrow. The means of long batches are nearly independent, and Student's t applies to those.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qlib import _checks as check
from qlib._checks import Floats, Seed

_BATCHES = 20
# A run is first cut into slices, four to a batch. If neighbouring slices are still correlated
# beyond this (3.6 standard errors, were they independent), the batches are too short to trust.
_SLICES = 4 * _BATCHES
_TOO_CORRELATED = 0.4
# 2.5 times a 95% margin on 20 batches is 5.2 standard errors: chance alone, once in 20,000.
_AGREEMENT = 2.5


@dataclass(frozen=True, repr=False)
class Estimate:
    """A measured `value`, with a 95% confidence interval from `low` to `high`.

    `reliable` is False where the data themselves show that the run was too short for the
    interval to be trusted.
    """

    value: float
    low: float
    high: float
    reliable: bool = True

    @property
    def margin(self) -> float:
        """The larger distance from the value to an end of the interval."""
        return max(self.high - self.value, self.value - self.low)

    def covers(self, truth: float) -> bool:
        """Whether the interval holds `truth`. One honest interval in 20 does not."""
        return bool(self.low - self._rounding <= truth <= self.high + self._rounding)

    def agrees_with(self, truth: float) -> bool:
        """Whether chance can explain the distance to `truth`: it is within 2.5 margins."""
        return bool(abs(truth - self.value) <= _AGREEMENT * self.margin + self._rounding)

    @property
    def _rounding(self) -> float:
        return 1e-9 * abs(self.value)

    def __float__(self) -> float:
        return self.value

    def __mul__(self, factor: float) -> "Estimate":
        """The same estimate in other units, as in `run.mean_delay * 1000`."""
        low, high = sorted([self.low * factor, self.high * factor])
        return Estimate(self.value * factor, low, high, self.reliable)

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Estimate":
        return self * (1 / divisor)

    def __format__(self, spec: str) -> str:
        """Value ± margin: in the given format, or else to two digits of the margin."""
        if not spec and not self._rounding < self.margin < math.inf:
            return f"{self.value:.6g} ± {self.margin if self.margin > self._rounding else 0}"
        spec = spec or f".{max(0, 1 - math.floor(math.log10(self.margin)))}f"
        return f"{self.value:{spec}} ± {self.margin:{spec}}"

    def __repr__(self) -> str:
        return f"{self}" + ("" if self.reliable else " (run too short to trust)")


def estimate(samples: ArrayLike) -> Estimate:
    """The mean of `samples`, which are in time order and may be correlated.

    True and False count as 1 and 0, so `estimate(waits > 5)` is a probability.
    """
    events = check.are_booleans(samples)
    values = check.vector("samples", np.asarray(samples, dtype=float) if events else samples)
    if len(values) < 2:
        raise ValueError(f"An interval needs at least 2 samples, and there are {len(values)}.")
    return _share(*_sliced(values)) if events else _ratio(*_sliced(values))


def replicate(
    experiment: Callable[[np.random.Generator], float], *, times: int, seed: Seed = None
) -> Estimate:
    """The mean of `experiment(rng)` over independent random streams, with Student's interval.

    The same `seed` gives every experiment the same streams, for common random numbers.
    """
    if not callable(experiment):
        raise ValueError(
            "experiment must be a function that takes a generator, and gives a number."
        )
    streams = check.generator(seed).spawn(check.whole("times", times, least=2))
    results = [experiment(rng) for rng in streams]
    plain = [float(x) if isinstance(x, Estimate | bool | np.bool_) else x for x in results]
    values = np.array([check.finite("The experiment's result", x) for x in plain])
    mean, margin = float(values.mean()), _margin(values - values.mean())
    return Estimate(mean, mean - margin, mean + margin)


def _cuts(length: int, pieces: int) -> NDArray[np.int64]:
    """Where each of `pieces` nearly equal pieces begins."""
    pieces = min(length, pieces)
    return np.arange(pieces) * length // pieces


def _sliced(values: NDArray[Any]) -> tuple[Floats, Floats]:
    """The sum and the size of each slice of the values."""
    cuts = _cuts(len(values), _SLICES)
    sizes = np.diff(cuts, append=len(values)).astype(np.float64)
    return np.add.reduceat(values, cuts, dtype=np.float64), sizes


def _ratio(
    totals: Floats, sizes: Floats, *, least: float = -math.inf, most: float = math.inf
) -> Estimate:
    """Σ totals / Σ sizes, from the slices of a run, for a quantity within [least, most]."""
    value = float(totals.sum() / sizes.sum())
    residuals = totals - value * sizes
    batches = np.add.reduceat(residuals, _cuts(len(residuals), _BATCHES))
    margin = _margin(batches * len(batches) / sizes.sum())
    correlated = residuals[1:] @ residuals[:-1] > _TOO_CORRELATED * (residuals @ residuals)
    reliable = not (correlated and len(residuals) == _SLICES and margin > 1e-9 * abs(value))
    value, low, high = np.clip([value, value - margin, value + margin], least, most).tolist()
    return Estimate(value, low, high, reliable)


def _share(totals: Floats, sizes: Floats) -> Estimate:
    """A proportion. Where the event never or always happened, the batches have no spread to
    measure; the interval is then the "rule of three", 3 / n, which assumes independence."""
    share = _ratio(totals, sizes, least=0, most=1)
    if 0 < share.value < 1:
        return share
    unseen = min(1.0, 3 / float(sizes.sum()))
    return Estimate(share.value, max(0, share.value - unseen), min(1, share.value + unseen), False)


def _quantile(values: Floats, p: float, *, reliable: bool) -> Estimate:
    """The quantile of the whole run, with an interval from its spread over the batches."""
    value = float(np.quantile(values, p))
    batches = np.split(values, _cuts(len(values), _BATCHES)[1:])
    margin = _margin(np.array([np.quantile(batch, p) for batch in batches]) - value)
    enough = len(batches[0]) * min(p, 1 - p) >= 10  # each batch sees the tail
    return Estimate(value, max(0, value - margin), value + margin, reliable and enough)


def _margin(deviations: Floats) -> float:
    """Half of Student's 95% interval, from each batch's distance to the overall value."""
    from scipy.special import stdtrit

    n = len(deviations)
    return float(stdtrit(n - 1, 0.975) * math.sqrt(deviations @ deviations / (n * (n - 1))))
