"""The Laplace transform E[exp(−sX)] of any distribution, from its CDF."""

import numpy as np

from qlib._checks import Floats
from qlib.distributions import Deterministic, Discrete, Distribution

# Lobatto's rule on [0, 1]. It uses both ends, so no jump of the CDF can hide between its nodes.
_NODES = (1 + np.array([-1, -((3 / 7) ** 0.5), 0, (3 / 7) ** 0.5, 1])) / 2
_WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180


class Transform:
    """E[exp(−sX)] = ∫ s exp(−st) F(t) dt. F is tabulated once, since a root needs many s."""

    def __init__(self, law: Distribution) -> None:
        if isinstance(law, Deterministic):
            law = Discrete(values=[law.mean], probabilities=[1])
        self.cdf: Floats | None = None
        if isinstance(law, Discrete):
            self.t, self.weights = np.array(law.values), np.array(law.probabilities)
        else:
            starts, widths = _pieces(law)
            self.t = (starts[:, None] + np.outer(widths, _NODES)).ravel()
            self.weights, self.cdf = np.outer(widths, _WEIGHTS).ravel(), _cdf(law, self.t)

    def value(self, s: float) -> float:
        return float(
            self.weights @ (np.exp(-s * self.t) * (1 if self.cdf is None else s * self.cdf))
        )

    def complement(self, s: float) -> float:
        """1 − value(s), without the loss of digits at small s."""
        if self.cdf is None:
            return float(self.weights @ -np.expm1(-s * self.t))
        return float(self.weights @ (s * np.exp(-s * self.t) * (1 - self.cdf)))


def _pieces(law: Distribution) -> tuple[Floats, Floats]:
    """The starts and widths of stretches of time, split until the rule is exact on each."""

    def area(starts: Floats, widths: Floats) -> Floats:
        return _cdf(law, starts[:, None] + np.outer(widths, _NODES)) @ _WEIGHTS * widths

    edges = np.append(0, law.mean * np.geomspace(1e-12, 1e12, 1000))
    starts, widths, done = edges[:-1], np.diff(edges), []
    while 0 < len(starts) < 50_000:  # among more jumps than that, the errors cancel
        left = 0.4 * widths  # off centre, or evenly spaced jumps would pass for a straight line
        error = area(starts, left) + area(starts + left, widths - left) - area(starts, widths)
        height = np.maximum(_cdf(law, starts + widths), 1e-9)
        rough = abs(error) > 1e-14 * height * (starts + law.mean)
        done.append((starts[~rough], widths[~rough]))
        starts = np.append(starts[rough], (starts + left)[rough])
        widths = np.append(left[rough], (widths - left)[rough])
    starts, widths = np.concatenate([*done, (starts, widths)], axis=1)
    return starts, widths


def _cdf(law: Distribution, t: Floats) -> Floats:
    with np.errstate(all="ignore"):  # far in the tail, some of scipy's formulas overflow
        return np.nan_to_num(law.cdf(t), nan=1.0)
