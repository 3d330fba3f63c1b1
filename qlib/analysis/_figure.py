"""The figure of an `Analysis`."""

import io
import math

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from qlib.analysis.report import Analysis, _time
from qlib.display.style import _STYLE, GUIDE, SIMULATED, THEORY


class _Shown(Figure):
    """Shows once in a notebook, as a cell's value, whether or not pyplot has been loaded."""

    def _repr_png_(self) -> bytes:
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def draw(found: Analysis) -> Figure:
    panels = [
        _rate,
        _gaps,
        *[_burstiness] * bool(len(found.widths)),
        *[_waits] * bool(found._waits),
    ]
    with mpl.rc_context(_STYLE):
        layout = {2: "01", 3: "00;12", 4: "01;23"}[len(panels)]
        figure = _Shown(figsize=(8.5, 6 if len(panels) > 2 else 3.2))
        for i, ax in figure.subplot_mosaic(layout).items():
            panels[int(i)](ax, found)
        name = found.log.name if len(found.log.name) < 60 else f"{found.log.name[:58]}…"
        figure.suptitle(f"{name}: {found.verdict}", parse_math=False)
        figure.draw_without_rendering()  # makes the ticks while the style is in force
    return figure


def _rate(ax: Axes, found: Analysis) -> None:
    times = found.log.arrivals - found.log.arrivals[0]
    windows = min(100, max(2, len(times) // 10))
    width, tick = times[-1] / windows, found._finding.tick
    width = max(1, width // tick) * tick if tick else width  # or the clock draws a false pattern
    edges = width * np.arange(max(1, int(times[-1] / width + 1e-9)) + 1)
    counts = np.histogram(times + tick / 2, edges)[0]
    ax.stairs(
        counts / width, edges, baseline=None, color=SIMULATED, linewidth=1.2, label="measured"
    )
    ax.axhline(found.rate, color=GUIDE, linestyle="--", linewidth=1, label="mean")
    ax.set(title=f"Rate in windows of {_time(width)}", xlabel="seconds from the first arrival")
    ax.set(ylabel="arrivals a second", ylim=(0, 1.3 * max(counts.max() / width, found.rate)))
    ax.legend(loc="upper right", ncols=2)


def _gaps(ax: Axes, found: Analysis) -> None:
    gaps = np.sort(np.diff(found.log.arrivals)) * found.rate
    # Ranks that thin out away from the tail, so that a million gaps make a small drawing.
    longer = np.unique(np.geomspace(1, len(gaps), 2000).round().astype(int))[::-1]
    ax.step([0, *gaps[-longer]], [1, *longer / len(gaps)], color=SIMULATED, label="measured")
    x = np.linspace(0, math.log(2 * len(gaps)), 200)
    ax.plot(x, np.exp(-x), color=THEORY, linestyle="--", label="Poisson")
    ax.set(title="Gaps", xlabel="gap ÷ mean gap", ylabel="share at least this long", yscale="log")
    if gaps[-1] > 50:
        ax.set_xscale("symlog", linthresh=1, linscale=0.5)
    ax.set_xlim(left=0)
    ax.legend()


def _burstiness(ax: Axes, found: Analysis) -> None:
    floor, test = 0.01, found._finding  # a logarithmic axis has no place for 0
    low, values = np.maximum(test.low, floor), np.maximum(found.dispersions, floor)
    ax.vlines(found.widths, low, test.high, THEORY, alpha=0.3, linewidth=9, label="Poisson's range")
    ax.axhline(1, color=THEORY, linestyle="--")
    ax.loglog(found.widths, values, "o-", color=SIMULATED, label="measured")
    ax.set(title="Burstiness", xlabel="width of the window", ylabel="variance ÷ mean of the count")
    marked = found.widths[:: 1 + len(found.widths) // 6]
    ax.set_xticks(marked, list(map(_time, marked)))
    ax.set_xticks([], minor=True)
    ax.yaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_formatter=NullFormatter())
    if np.divide(*ax.get_ylim()) > 0.01:
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.legend()


def _waits(ax: Axes, found: Analysis) -> None:
    waits = found._waits
    lengths = [wait if wait < math.inf else 0 for wait in waits.values()]
    bars = ax.barh(list(waits), lengths, 0.6, color=[SIMULATED, THEORY, THEORY, THEORY])
    ax.bar_label(bars, list(map(_time, waits.values())), padding=3)
    ax.set(title=f"Mean wait at utilization {found.utilization:.3g}", xlabel="seconds")
    ax.set_xlim(0, 1.3 * max(lengths) or 1)
    ax.locator_params(axis="x", nbins=4)
    ax.invert_yaxis()
    ax.grid(False, axis="y")
