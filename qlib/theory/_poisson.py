"""The terms aⁿ / n!, on which every many-server formula rests, without overflow."""

import math

import numpy as np

from qlib._checks import Floats

LARGEST = 2_000_000  # servers, places or erlangs


def within_limit(name: str, value: float) -> None:
    if value > LARGEST:
        raise ValueError(
            f"{name} is {value:,.0f}, and the limit is {LARGEST:,}. Check the units; or, for "
            "unlimited room or servers, use MM1, MMm or MMInf."
        )


def terms(load: float, top: float = math.inf) -> tuple[int, Floats]:
    """aⁿ / n! for n up to `top`, as shares of the largest, and the n of the first one returned.

    Multiplying outward from the largest term cannot overflow. It stops where the terms no longer
    fit in a float, so the work grows only with √a.
    """
    peak = int(min(top, load))
    reach = int(40 * math.sqrt(peak)) + 300
    first, last = max(0, peak - reach), int(min(top, peak + reach))
    below = np.cumprod(np.arange(peak, first, -1) / load)
    above = np.cumprod(load / np.arange(peak + 1, last + 1))
    weights = np.concatenate([below[::-1], [1.0], above])
    weights[weights < np.finfo(float).tiny] = 0  # smaller floats have lost their digits
    return first, weights


def at(first: int, weights: Floats, n: Floats | int) -> Floats:
    """The term for each n, which is 0 outside those that `terms` returned."""
    index = np.clip(np.subtract(n, first), -1, len(weights)).astype(np.int64)
    return np.append(weights, 0.0)[index]
