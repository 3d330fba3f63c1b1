"""The library of the course "Queueing theory for computer networks".

The public interface is the names listed here and in `qlib.display`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from qlib.distributions import (
    Deterministic,
    Discrete,
    Distribution,
    Erlang,
    Exponential,
    Hyperexponential,
    Uniform,
)
from qlib.errors import UnstableQueueError
from qlib.simulation.arrivals import (
    merge,
    periodic_arrivals,
    poisson_arrivals,
    renewal_arrivals,
    round_robin,
    split,
    window_counts,
)
from qlib.simulation.comparison import Comparison, agree, compare
from qlib.simulation.estimates import Estimate, estimate
from qlib.simulation.run import Run, simulate
from qlib.simulation.serving import serve
from qlib.theory.birth_death import BirthDeath
from qlib.theory.mm1 import MM1
from qlib.traces.little import Little
from qlib.traces.trace import Trace

if TYPE_CHECKING:
    from qlib.display.explorer import explore
    from qlib.practice.worksheet import Worksheet

__all__ = [
    "MM1",
    "BirthDeath",
    "Comparison",
    "Deterministic",
    "Discrete",
    "Distribution",
    "Erlang",
    "Estimate",
    "Exponential",
    "Hyperexponential",
    "Little",
    "Run",
    "Trace",
    "Uniform",
    "UnstableQueueError",
    "Worksheet",
    "agree",
    "compare",
    "estimate",
    "explore",
    "merge",
    "periodic_arrivals",
    "poisson_arrivals",
    "renewal_arrivals",
    "round_robin",
    "serve",
    "simulate",
    "split",
    "window_counts",
]

# Loaded on first use, so that `import qlib` stays quick and needs no plotting library.
_LAZY = {"explore": "qlib.display.explorer", "Worksheet": "qlib.practice.worksheet"}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    if name == "display":
        return import_module("qlib.display")
    raise AttributeError(f"module 'qlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "display"]
