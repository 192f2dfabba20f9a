"""Elevation over x and time, where a wave's speed is the slope of its crest."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from numpy.typing import NDArray

from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.saved_run import SavedRun, rows_between
from wavetank.arrays import Reals
from wavetank.pictures.frames import Elevations
from wavetank.pictures.labels import label_x
from wavetank.pictures.style import DIVERGING, ETA_LABEL, INK, SOLID, TIME_LABEL
from wavetank.pictures.tank_marks import mark_handovers
from wavetank.pictures.traces import curves


def draw_spacetime(axes: Axes, saved: SavedRun, elevations: Elevations) -> None:
    times, x, heights = elevations
    t, left, right = times[:], 1.5 * x[0] - 0.5 * x[1], 1.5 * x[-1] - 0.5 * x[-2]
    is_dry = np.isnan(heights)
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
    _mark_land(axes, saved, image.get_extent(), x, is_dry)
    mark_handovers(axes, saved.tank, left, right)
    _mark_breaking(axes, saved)


def _mark_land(
    axes: Axes,
    saved: SavedRun,
    extent: tuple[float, float, float, float],
    x: Reals,
    is_dry: NDArray[np.bool_],
) -> None:
    """From the shoreline's own record, which is finer than the picture's rows. That ends at the
    crest, so what lies behind is told from the rows."""
    if not saved.has("shoreline"):
        return
    records, shores = saved.records("shoreline"), Channels(saved, "shoreline")
    if not (rows := rows_between(records, *axes.get_ylim())):
        return
    time, *edges = curves(shores.series("x", rows, range(len(shores.members))))
    time[[0, -1]] = axes.get_ylim()
    for member, edge in zip(shores.members, edges, strict=True):
        tank, way = saved.tank, member.way
        end = tank.end if way > 0 else tank.start
        if tank.handovers and (crest := way * tank.bed.barrier(way).real) != end:
            land = np.full((*is_dry.shape, 4), to_rgba(SOLID), np.float32)
            land[..., 3] = is_dry & (way * (x - crest) > -abs(x[1] - x[0]))
            axes.imshow(
                land, origin="lower", aspect="auto", extent=extent, interpolation="bilinear"
            )
            end, edge = crest, way * np.minimum(way * edge, way * crest)
        axes.fill_betweenx(time, edge, end, color=SOLID, linewidth=0)
        axes.plot(np.where(edge == end, np.nan, edge), time, color=INK, linewidth=0.7)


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
