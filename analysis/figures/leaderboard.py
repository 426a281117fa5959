"""The leaderboard's figures: the performance profile, and cost against time."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullFormatter

from analysis.figures.style import INK, MUTED, canvas, palette, shortened
from models.arrays import Floats

Styles = Mapping[str, dict[str, Any]]  # each solver's keywords for a line
FIRST_SECONDS = 0.01  # where a logarithmic axis of time starts, at the earliest
_BOUND: dict[str, Any] = {"color": INK, "ls": "--", "lw": 0.9}
_BEST_KNOWN: dict[str, Any] = {"color": MUTED, "alpha": 0.35, "lw": 4}


class Progress(NamedTuple):
    """One run's progress. Its last cost is the referee's."""

    solver: str
    costs: pd.Series  # by seconds
    bounds: pd.Series


class InstanceRuns(NamedTuple):
    """All the runs on one instance."""

    title: str
    searches: Sequence[Progress]
    bound: float
    best_known: float


def line_styles(approach_of: Mapping[str, str]) -> Styles:
    """A color for each approach, and a marker and a width for each solver.

    Lines are thinner the later they are drawn, so that those which coincide can all be seen.
    """
    colors = palette([*dict.fromkeys(approach_of.values())])
    widths = np.linspace(1.3 + 0.6 * min(len(approach_of) - 1, 3), 1.3, len(approach_of))
    styles: dict[str, dict[str, Any]] = {}
    for n, (solver, approach) in enumerate(approach_of.items()):
        earlier = sum(approach_of[other] == approach for other in styles)
        styles[solver] = {
            "color": colors[approach],
            "ls": ["-", (0, (4, 1)), (0, (4, 1, 1, 1)), (0, (8, 2))][earlier % 4],
            "lw": widths[n],
            "marker": "osD^vP"[n % 6],
            "ms": 2.6 * widths[n] + 1,
        }
    return styles


def profile_figure(profiles: Mapping[str, pd.Series], styles: Styles) -> Figure:
    """For each solver, the share of instances that it solved to within each gap."""
    figure, axes = canvas(1, 1, 4.2)
    ax, reach = (
        axes[0, 0],
        2 * max(100 * max(profile.index.max() for profile in profiles.values()), 0.5),
    )
    for solver, shares in profiles.items():
        gaps, heights = [*100 * shares.index, reach], 100 * np.append(shares, shares.iloc[-1])
        ax.step(gaps, heights, where="post", markevery=[0], clip_on=False, **styles[solver])
    ax.set_xscale("symlog", linthresh=1, linscale=0.7)
    ax.xaxis.set_major_formatter("{x:,.10g}")
    ax.set(xlim=(0, reach), ylim=(-2, 102), ylabel="Instances solved within the gap (%)")
    ax.set_xlabel("Gap above the best cost (%), on a scale that is logarithmic above 1")
    _add_legend(figure, {solver: styles[solver] for solver in profiles})
    return figure


def mean_gap_figure(gaps: pd.DataFrame, styles: Styles) -> Figure:
    """A line for each solver's column of gaps, by the seconds in the index."""
    figure, axes = canvas(1, 1, 4)
    ax = axes[0, 0]
    for solver, column in gaps.items():
        ax.step(gaps.index, 100 * column, where="post", markevery=[-1], **styles[solver])
    ax.set_yscale("symlog", linthresh=1, linscale=0.7)
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set(ylim=(-0.1, 130), ylabel="Mean primal gap (%)", xlabel="Seconds of wall time")
    _log_time(ax, gaps.index[0], gaps.index[-1])
    _add_legend(figure, {solver: styles[solver] for solver in gaps})
    return figure


def plot_searches(panel: InstanceRuns, styles: Styles, ax: Axes) -> None:
    """Each run's cost and bound against time. The first costs may be far above the top."""
    ax.axhline(panel.best_known, **_BEST_KNOWN)
    for solver, costs, bounds in panel.searches:
        times = np.maximum(costs.index, FIRST_SECONDS)
        ax.step(times, costs, where="post", markevery=[-1], **styles[solver])
        ends = np.maximum([*bounds.index, times[-1]], FIRST_SECONDS)
        if len(bounds):
            ax.step(ends, [*bounds, bounds.iloc[-1]], ":", where="post", c=styles[solver]["color"])
    ax.axhline(panel.bound, **_BOUND)
    finals = [search.costs.iloc[-1] for search in panel.searches]
    _scale_costs(ax, np.array([*finals, panel.best_known, panel.bound]), min(finals))
    ax.yaxis.set_major_formatter("{x:,.10g}")
    ax.set_title(shortened(panel.title))


def searches_figure(panels: Sequence[InstanceRuns], styles: Styles) -> Figure:
    """A panel of `plot_searches` for each instance, on one axis of time."""
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    rows = -(-len(panels) // columns)
    figure, axes = canvas(rows, columns, 1.6 + 2.2 * rows)
    searches = [search for panel in panels for search in panel.searches]
    times = np.concatenate([search.costs.index for search in searches])
    for ax, panel in zip(axes.flat, panels, strict=False):
        plot_searches(panel, styles, ax)
        _log_time(ax, times.min(), times.max())
    for ax in axes.flat[len(panels) :]:
        ax.set_visible(False)
    figure.get_layout_engine().set(h_pad=0.08, w_pad=0.08)  # type: ignore[union-attr, call-arg]
    figure.supxlabel("Seconds of wall time", fontsize="medium")
    figure.supylabel("Cost", fontsize="medium")
    keys = {
        name: style
        for name, style in styles.items()
        if any(search.solver == name for search in searches)
    }
    if any(len(search.bounds) for search in searches):
        keys["A solver's bound"] = {"color": MUTED, "ls": ":"}
    if any(np.isfinite(panel.bound) for panel in panels):
        keys["Best bound"] = _BOUND
    if any(np.isfinite(panel.best_known) for panel in panels):
        keys["Best known"] = _BEST_KNOWN
    _add_legend(figure, keys)
    return figure


def _scale_costs(ax: Axes, marks: Floats, best: float) -> None:
    """Fit the axis to some costs, of which the last is a bound. Any of them may be NaN.

    If one is so far off that those near the best would run together, the scale is linear only
    near the best, and logarithmic in the distance beyond.
    """
    low, high, distances = np.nanmin(marks), np.nanmax(marks), np.abs(marks - best)
    rivals = distances[:-1][distances[:-1] > 1e-4 * abs(best)]
    nearest = min(rivals.min(initial=np.inf), 0.05 * abs(best) or np.inf)
    if high - low <= 20 * nearest:
        span = max(high - low, min(4 * nearest, 0.1 * abs(high))) or 1
        ax.set_ylim(low - 0.15 * span, high + span)
        ax.yaxis.set_major_locator(MaxNLocator(5))
        return
    unit = 10 ** np.floor(np.log10(max(nearest, (high - low) / 1e4)))
    scale = (lambda y: np.arcsinh((y - best) / unit), lambda z: best + unit * np.sinh(z))
    ax.set_yscale("function", functions=scale)
    steps = unit * 10.0 ** np.arange(7)
    ax.set_yticks(
        np.round([*(best - steps), best, *(best + steps)], 2 - min(int(np.log10(unit)), 0))
    )
    ax.set_ylim(best - 1.5 * (best - low) - unit / 2, best + 3 * (high - best) + unit)


def _log_time(ax: Axes, first: float, last: float) -> None:
    last = max(last, FIRST_SECONDS)
    ax.set_xscale("log")
    ax.set_xlim(min(max(first, FIRST_SECONDS), last / 10) / 1.4, 1.4 * last)
    ax.xaxis.set_major_formatter("{x:,.10g}")
    ax.xaxis.set_minor_formatter(NullFormatter())


def _add_legend(figure: Figure, styles: Styles) -> None:
    labels = [shortened(name) for name in styles]
    rows = -(-len(labels) // (140 // (max(map(len, labels)) + 8)))
    columns = -(-len(labels) // rows)
    handles = [Line2D([], [], **style) for style in styles.values()]
    figure.legend(handles, labels, loc="outside upper center", ncols=columns, handlelength=3)
