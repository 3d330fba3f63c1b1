"""Little's law on a finite window."""

import math
from dataclasses import dataclass

from qlib._table import ShownAsTable, Table


@dataclass(frozen=True)
class Little(ShownAsTable):
    """The three averages over one window. They satisfy N = λT exactly.

    A job counts if it spends time in the window, and only that time counts. So where jobs are
    present at either end, `mean_delay` is below the mean of their whole delays.
    """

    start: float
    end: float
    jobs: int
    area: float
    """The area under N(t), which is also the sum of the jobs' times in the window."""
    clipped: int
    """How many of the jobs were already there at `start`, or still there after `end`."""

    @property
    def throughput(self) -> float:
        """λ: the jobs counted, per unit of time. A clipped job counts as a whole one."""
        return self.jobs / (self.end - self.start)

    @property
    def mean_in_system(self) -> float:
        """N: the time average of the number present."""
        return self.area / (self.end - self.start)

    @property
    def mean_delay(self) -> float:
        """T: the mean time in the window of a job. NaN if there was no job."""
        return self.area / self.jobs if self.jobs else math.nan

    def _table(self) -> Table:
        rows = [
            ("jobs seen ÷ window, λ" if self.clipped else "throughput λ", f"{self.throughput:.4g}"),
            ("mean in system N", f"{self.mean_in_system:.4g}"),
            ("mean delay T", f"{self.mean_delay:.4g}" if self.jobs else "no jobs"),
        ]
        note = f"Clipped to the window: {self.clipped} of {self.jobs}." if self.clipped else ""
        return Table(f"Little's law on [{self.start:.10g}, {self.end:.10g}]", (), rows, note)
