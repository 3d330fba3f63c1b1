"""The stationary distribution of a birth–death chain."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _checks as check
from qlib._checks import Floats
from qlib._table import ShownAsTable, Table
from qlib.errors import UnstableQueueError


@dataclass(frozen=True, init=False, eq=False)
class BirthDeath(ShownAsTable):
    """A chain on 0, 1, 2, … that moves one step at a time, solved from pₙ λₙ = pₙ₊₁ μₙ₊₁.

    Entry n of both lists belongs to the cut between states n and n + 1: `birth_rates[n]` is the
    rate up across it and `death_rates[n]` the rate down. So K entries make states 0 to K. With
    `repeat_last=True` the last pair of rates goes on for ever, and the chain has no top.
    """

    birth_rates: Floats
    death_rates: Floats
    repeat_last: bool

    def __init__(
        self, *, birth_rates: ArrayLike, death_rates: ArrayLike, repeat_last: bool = False
    ) -> None:
        up = check.vector("birth_rates", birth_rates, least=0)
        down = check.vector("death_rates", death_rates, least=0)
        check.same_length(birth_rates=up, death_rates=down)
        if (stuck := np.flatnonzero(down == 0)).size:
            n = stuck[0]
            raise ValueError(
                f"death_rates[{n}] is 0, so the chain could never come down from state {n + 1}. "
                "death_rates starts with the rate from state 1 to state 0."
            )
        if repeat_last and not up.size:
            raise ValueError("repeat_last needs at least one birth rate and one death rate.")
        self._ratio: float  # pₙ₊₁ / pₙ beyond the listed states
        self._further: float  # ratio / (1 − ratio): their total probability over the last listed
        self._listed: Floats
        ratio = further = 0.0
        if repeat_last and up.all():
            if up[-1] >= down[-1]:
                raise UnstableQueueError(
                    f"The last birth rate {up[-1]:g} is not below the last death rate "
                    f"{down[-1]:g}, so the chain has no steady state. Lower that birth rate, or "
                    "leave out repeat_last to give the chain a top."
                )
            ratio, further = up[-1] / down[-1], up[-1] / (down[-1] - up[-1])
        weights = _weights(up, down)
        listed = weights / (weights.sum() + weights[-1] * further)
        check.store(self, birth_rates=up, death_rates=down, repeat_last=repeat_last)
        check.store(self, _ratio=ratio, _further=further, _listed=listed)

    def pmf(self, n: ArrayLike) -> Any:
        """The long-run share of time in state n, for one state or an array of them."""
        n = check.counts("n", n)
        listed = np.minimum(n, len(self._listed) - 1)
        return check.plain(self._listed[listed.astype(int)] * self._ratio ** (n - listed))

    @property
    def mean(self) -> float:
        """The mean state, Σ n pₙ."""
        top = len(self._listed) - 1
        beyond = self._listed[-1] * self._further * (top + 1 + self._further)
        return float(np.arange(top + 1) @ self._listed + beyond)

    def _table(self) -> Table:
        shown = 8 if self.repeat_last else min(8, len(self._listed))
        rows = [(str(n), f"{self.pmf(n):.4g}") for n in range(shown)]
        if self.repeat_last or shown < len(self._listed):
            rows.append(("…", "…"))
        return Table(f"Birth–death chain, mean state {self.mean:.4g}", ("n", "pₙ"), rows)


def _weights(up: Floats, down: Floats) -> Floats:
    """pₙ over the largest p. Summing logarithms outward from that peak cannot overflow, and
    leaves the rounding error in the states that matter least."""
    with np.errstate(divide="ignore"):
        steps = np.log(up / down)
    peak = int(np.argmax(np.concatenate([[0], np.cumsum(steps)])))
    below = -np.cumsum(steps[:peak][::-1])[::-1]
    weights: Floats = np.exp(np.concatenate([below, [0], np.cumsum(steps[peak:])]))
    return weights
