"""Wave height and mean level along the tank, from its gauges."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.measured_profiles import MeasuredHeights
from wavetank.analysis.reports.gauge_report import GaugeRow
from wavetank.analysis.reports.gauge_source import GaugeSource
from wavetank.arrays import Reals
from wavetank.pictures.labels import label_y
from wavetank.pictures.style import COLOURS, INK, plain

_JOINED_FROM, _MARKED_UP_TO = 10, 30  # gauges
_LEAST_LEVEL = 0.005  # of the height, so that rounding is not drawn as set-up
_MOSTLY_DRY = 0.5
_WRONG_UNIT = 8  # measured over computed height
_MEASURES = {
    "H": ("$H$", "H", 1.0),
    "Hm0": ("$H_{m0}$", "Hm0", 1.0),
    "Hrms": (r"$H_\mathrm{rms}$", "Hm0", math.sqrt(0.5)),
    "Hmax": (r"$H_\mathrm{max}$", "Hmax", 1.0),
    "crest": ("highest level", "crest", 1.0),
}
"""The label of each, and the gauge's figure and factor that give it."""


def draw_heights(
    heights: Axes,
    levels: Axes,
    source: GaugeSource,
    rows: Sequence[GaugeRow],
    measure: str,
    measured: Sequence[MeasuredHeights],
) -> None:
    """A gauge that is mostly dry reads mostly the bed, so it gives only a highest level."""
    name, figure, factor = _MEASURES[measure]
    rows = sorted(rows, key=lambda row: row.x)
    wet = np.array([1 if row.dry <= _MOSTLY_DRY else np.nan for row in rows])
    x = np.array([row.x for row in rows])
    height = factor * np.array([getattr(row.figures, figure) for row in rows])
    height *= 1 if measure == "crest" else wet
    level = wet * np.array([row.figures.mean for row in rows])
    style: dict[str, Any] = {"color": COLOURS[0], "linewidth": 1.3, "markersize": 4}
    style |= {"marker": "o" if x.size <= _MARKED_UP_TO else ""}
    style |= {"linestyle": "-" if x.size >= _JOINED_FROM else "none"}
    own = plain(source.path.name).lstrip("_") if source.is_measured else "computed"
    heights.plot(x, height, label=own, **style)
    levels.axhline(0, color="0.75", linewidth=0.6)
    levels.plot(x, level, **style)
    for table, marker in zip(measured, cycle("os^Dv")):
        style = {"color": INK, "marker": marker, "markersize": 4, "markerfacecolor": "none"}
        style |= {"linestyle": "none", "label": plain(table.name).lstrip("_")}
        for axes, ours, theirs in (heights, height, table.height), (levels, level, table.level):
            if theirs is not None:
                axes.plot(table.x, theirs, markeredgewidth=0.8, **style)
                if len(measured) == 1:
                    _score(axes, x, ours, table.x, theirs, relative=axes is heights)
        if table.height is not None and table.height.max() > _WRONG_UNIT * np.nanmax([0, *height]):
            source.warn(
                f"{table.name} has heights up to {table.height.max():.3g} m, far above the rest. "
                "If it is not in metres, put its unit in the heading: H (cm)."
            )
    heights.set_ylim(0, 1.04 * heights.get_ylim()[1])
    heights.set_ylabel(f"{name} (m)")
    (low, high), least = levels.get_ylim(), _LEAST_LEVEL * heights.get_ylim()[1]
    levels.set_ylim(min(low, -least), max(high, least))
    label_y(levels, r"$\bar\eta$", "m", may_shrink=True)
    levels.set_title("Mean level", pad=3)


def _score(
    axes: Axes, x: Reals, ours: Reals, places: Reals, theirs: Reals, *, relative: bool
) -> None:
    """At the measured places that lie between gauges."""
    errors = np.interp(places, x, ours, np.nan, np.nan) - theirs if x.size else places * np.nan
    if (shared := np.isfinite(errors)).any():
        error, size = (math.sqrt(np.mean(values[shared] ** 2)) for values in (errors, theirs))
        fraction = f", or {100 * error / size:.1f} %" if relative and size else ""
        axes.set_title(f"RMS difference {error:.2g} m{fraction}", loc="right", size=8, pad=3)
