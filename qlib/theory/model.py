"""What lets any model be shown as a table, and set beside its simulation."""

from abc import abstractmethod
from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeAlias

from qlib._table import ShownAsTable, Table

# For each label, how to read that measure. A model and its run answer to the same names, so one
# function reads both.
Measures: TypeAlias = dict[str, Callable[[Any], Any]]

_LABELS = {
    "utilization": "utilization",
    "throughput": "throughput",
    "mean_in_system": "mean in system N",
    "mean_in_queue": "mean in queue N_Q",
    "mean_delay": "mean delay T",
    "mean_wait": "mean wait W",
    "wait_probability": "share that wait",
    "blocking_probability": "share lost",
}


def _named(*names: str) -> Measures:
    return {_LABELS[name]: attrgetter(name) for name in names}


class Model(ShownAsTable):
    @abstractmethod
    def _measures(self) -> Measures: ...

    def _title(self) -> str:
        return repr(self)

    def _table(self) -> Table:
        rows = [(label, f"{read(self):.4g}") for label, read in self._measures().items()]
        return Table(self._title(), (), rows)
