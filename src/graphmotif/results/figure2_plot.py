"""The plot of the timing comparison."""

from __future__ import annotations

import io
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from graphmotif.results.figure2 import PUBLISHED, PUBLISHED_SIZES, label, readable_time

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLORS = {"mld-decide": "#56B4E9", "mld-count": "#0072B2", "gramofone-pb": "#E69F00"}
COLORS |= {"torque-dp": "#D55E00", "auto": "#009E73", "auto-count": "#000000"}
MARKERS = "osD^PXv*"
BELOW: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.13)}  # hides no point
STYLE = {"text.parse_math": False, "svg.hashsalt": "graphmotif", "font.size": 9}


def timing_plot(cells: pd.DataFrame, synthetic: bool) -> dict[str, bytes]:
    """The plot as "png" and as "svg"."""
    with matplotlib.rc_context(STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(10, 4.9), layout="constrained")
        ours, theirs = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
        _draw_measured(ours, cells)
        _draw_published(theirs)
        ours.set_title("This run" + (" (synthetic data)" if synthetic else ""), loc="left")
        ours.set(yscale="log", ylabel="Mean time")
        ours.yaxis.set_major_formatter(lambda value, _: readable_time(value))
        ours.yaxis.set_minor_formatter(NullFormatter())
        theirs.set_title("Published: other data, another machine", loc="left")
        for axes in (ours, theirs):
            axes.set_xlabel("Proteins in the complex")
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
            axes.grid(axis="y", color="#e6e6e6")
            axes.spines[["top", "right"]].set_visible(False)
        images = {}
        for kind in ("png", "svg"):
            buffer = io.BytesIO()
            figure.savefig(buffer, format=kind, dpi=200, metadata={"Date": None})
            images[kind] = buffer.getvalue()
    return images


def _draw_measured(axes: Axes, cells: pd.DataFrame) -> None:
    series = cells[cells["mean_seconds"] > 0].groupby("solver", sort=False)
    lines = {
        label(str(solver)): axes.plot(
            points["size"].astype(int),
            points["mean_seconds"],
            color=COLORS.get(str(solver), "#CC79A7"),
            marker=MARKERS[number % len(MARKERS)],
            markersize=4.5,
        )[0]
        for number, (solver, points) in enumerate(series)
    }
    if lines:
        axes.legend(lines.values(), lines, frameon=False, ncols=3, columnspacing=1, **BELOW)


def _draw_published(axes: Axes) -> None:
    for number, (solver, (tool, figures)) in enumerate(PUBLISHED.items()):
        sizes = [size + (number - 1.5) * 0.1 for size in PUBLISHED_SIZES]  # so that none is hidden
        seconds = [float(text.lstrip("<")) for text in figures]
        color = COLORS[solver]
        faces = ["white" if text.startswith("<") else color for text in figures]
        axes.plot(sizes, seconds, color=color, label=tool)
        axes.scatter(sizes, seconds, 20, faces, marker=MARKERS[number], edgecolors=color, zorder=3)
    axes.legend(frameon=False, ncols=2, title="Open markers: under 0.1 s", **BELOW)
