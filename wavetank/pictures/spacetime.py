"""Elevation over x and time, where a wave's speed is the slope of its crest."""

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.saved_run import SavedRun, rows_between
from wavetank.pictures.frames import Elevations
from wavetank.pictures.labels import label_x
from wavetank.pictures.style import DIVERGING, ETA_LABEL, INK, SOLID, TIME_LABEL
from wavetank.pictures.traces import curves


def draw_spacetime(axes: Axes, saved: SavedRun, elevations: Elevations) -> None:
    times, x, heights = elevations
    t, left, right = times[:], 1.5 * x[0] - 0.5 * x[1], 1.5 * x[-1] - 0.5 * x[-2]
    if saved.has("shoreline"):  # land is drawn over this, and a gap would show round it
        for row in heights:
            if (wet := np.flatnonzero(np.isfinite(row))).size:
                first = wet[0] if saved.tank.at_end("left").makes else 0
                row[first:] = np.interp(x[first:], x[wet], row[wet])
    reach = float(np.abs(np.nan_to_num(heights)).max()) or 1e-3
    image = axes.imshow(
        heights,
        cmap=DIVERGING,
        vmin=-reach,
        vmax=reach,
        origin="lower",
        aspect="auto",
        extent=(left, right, t[0] - times.interval / 2, t[-1] + times.interval / 2),
        interpolation="lanczos",
        interpolation_stage="data",
    )
    axes.figure.colorbar(image, cax=axes.inset_axes((1.015, 0, 0.016, 1)), label=ETA_LABEL)
    axes.set(ylabel=TIME_LABEL, title="Surface elevation", autoscale_on=False)
    label_x(axes)
    _mark_land(axes, saved)
    _mark_breaking(axes, saved)


def _mark_land(axes: Axes, saved: SavedRun) -> None:
    """From the shoreline's own record, which is finer than the picture's rows."""
    if not saved.has("shoreline"):
        return
    records, shores = saved.records("shoreline"), Channels(saved, "shoreline")
    if not (rows := rows_between(records, *axes.get_ylim())):
        return
    time, *edges = curves(shores.series("x", rows, range(len(shores.members))))
    time[[0, -1]] = axes.get_ylim()
    for member, edge in zip(shores.members, edges, strict=True):
        end = saved.tank.start if member.keys["shore"] == "left" else saved.tank.end
        axes.fill_betweenx(time, edge, end, color=SOLID, linewidth=0)
        axes.plot(edge, time, color=INK, linewidth=0.7)


def _mark_breaking(axes: Axes, saved: SavedRun) -> None:
    events = saved.result["breaking"]
    x, t = events["x"], events["time"]
    (left, right), (first, last) = axes.get_xlim(), axes.get_ylim()
    if (seen := (x >= left) & (x <= right) & (t >= first) & (t <= last)).any():
        axes.plot(
            *(x[seen], t[seen], "o"),
            color=INK,
            markerfacecolor="yellow",
            markersize=4,
            markeredgewidth=0.7,
            label="a wave starts to break",
        )
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, handletextpad=0.2)
