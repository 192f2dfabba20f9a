"""Elevation over x and time, where a wave's speed is the slope of its crest."""

import numpy as np
from matplotlib.axes import Axes

from wavetank.pictures.style import DIVERGING, TIME_LABEL, X_LABEL
from wavetank.pictures.tank import Stretch, visible
from wavetank.results.layout import Schedule
from wavetank.studies.replay import Replay
from wavetank.studies.sampling import elevation

_COLUMNS = 1200


def draw_spacetime(axes: Axes, replay: Replay, times: Schedule, stretch: Stretch | None) -> None:
    left, right = visible(replay.plan, stretch)
    x = left + (np.arange(_COLUMNS) + 0.5) * (right - left) / _COLUMNS
    t, heights = times[:], np.empty((len(times), _COLUMNS), dtype=np.float32)
    for row, time in enumerate(t):
        heights[row] = elevation(replay.at(time), x)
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
    axes.figure.colorbar(image, cax=axes.inset_axes((1.015, 0, 0.016, 1)), label=r"$\eta$ (m)")
    axes.set(xlabel=X_LABEL, ylabel=TIME_LABEL, title="Surface elevation")
