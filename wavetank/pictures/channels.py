"""Probes, the paddle, loads and the shoreline against time."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.measured import Measurement
from wavetank.analysis.reports.channel_report import NEGLIGIBLE, reduce_channels
from wavetank.analysis.reports.channels import Channels, GroupMember
from wavetank.analysis.reports.gauge_source import Selection
from wavetank.analysis.reports.run_up import reduce_run_up
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.pictures.labels import label_y, legend_below
from wavetank.pictures.style import COLOURS, INK, SOLID, TIME_LABEL, at_place, line_styles, plain
from wavetank.pictures.traces import curves, lay_over, line_width, shade_start_up

_NAMES = {"u": "$u$", "v": "$v$", "force_x": "$F_x$", "force_y": "$F_y$"}
_TITLES = {
    "pressure": "Pressure, less that of still water",
    "u": "Horizontal velocity",
    "v": "Vertical velocity",
    "position": "Position at still water level",
    "velocity": "Velocity at still water level",
    "angle": "Angle of the flap",
    "force": "Horizontal force, less that of still water",
    "force_x": "Horizontal force, less that of still water",
    "force_y": "Upward force, less that of still water",
    "moment": "Moment, less that of still water",
}


def draw_quantity(
    axes: Axes, channels: Channels, quantity: str, rows: range, members: Sequence[int]
) -> None:
    time, *columns = curves(channels.series(quantity, rows, members))
    for member, values, style in zip(members, columns, line_styles(), strict=False):
        if quantity == "pressure":
            values = values - channels.still_pressure(member)
        name = _name(channels.members[member])
        axes.plot(time, values, linewidth=line_width(values), label=name, **style)
    axes.set_title(_TITLES.get(quantity, quantity), pad=3)
    label_y(axes, _NAMES.get(quantity, quantity), channels.units[quantity])


def draw_channels(
    panels: Sequence[Axes], channels: Channels, rows: range, members: Sequence[int]
) -> None:
    for axes, quantity in zip(panels, channels.units, strict=True):
        draw_quantity(axes, channels, quantity, rows, members)
    # The upward force on a wall is only rounding error, which must not be blown up to fill a panel.
    units = list(channels.units.values())
    spans = [np.ptp(axes.dataLim.intervaly) for axes in panels]
    for axes, unit, span in zip(panels, units, spans, strict=True):
        largest = max(other for other, its in zip(spans, units, strict=True) if its == unit)
        if 0 <= span < NEGLIGIBLE * largest:
            axes.set_ylim(-largest / 2, largest / 2)
            label_y(axes, axes.get_ylabel().rpartition(" (")[0], unit)
    panels[-1].set_xlabel(TIME_LABEL)
    if channels.members[0].keys:
        legend_below(panels[-1], 3)


def _name(member: GroupMember) -> str:
    if "probe" in member.keys:
        return f"{member.label}, {at_place(member.keys['x'])}, {at_place(member.keys['y'], 'y')}"
    return plain(member.label).lstrip("_")  # matplotlib hides a label that starts with one


def draw_run_up(
    panels: Sequence[Axes],
    saved: SavedRun,
    selection: Selection,
    measured: Sequence[Measurement] = (),
) -> None:
    """A panel for each shore, with the figures that `analyse` gives for the same times."""
    channels, rows = Channels(saved, "shoreline"), saved.rows("shoreline", *selection[1:])
    window, found = report = reduce_channels(saved, "shoreline", *selection[1:], period=None)
    run_ups = reduce_run_up(saved, report, saved.tank.forcing.period)
    for shore, (axes, row) in enumerate(zip(panels, found, strict=True)):
        member, figures = row.member, row.figures
        series = channels.series("y", rows, [shore])
        time, height = curves(series)
        shade_start_up(axes, series, window.start)
        axes.axhline(0, color="0.75", linewidth=0.6)
        axes.plot(time, height, color=COLOURS[0], linewidth=line_width(height))
        for name, t, level, marker in (
            ("highest run-up", figures.max_time, figures.max, "^"),
            ("lowest run-down", figures.min_time, figures.min, "v"),
        ):
            text = _valued(name, level, len(panels))
            axes.plot(t, level, marker, color=INK, markersize=5, clip_on=False, label=text)
        for name, level, dash in (
            ("$R_{2\\%}$", figures.peak2pct, ":"),
            ("$R_{u2\\%}$", run_ups[shore].Ru2pct, "-."),
            ("set-up", figures.mean, "--"),
        ):
            if math.isfinite(level) and figures.cycles > 1:
                axes.plot(
                    window, [level] * 2, dash, color=INK, label=_valued(name, level, len(panels))
                )
        if math.isfinite(crest := run_ups[shore].crest):
            axes.axhline(crest, color=SOLID, linewidth=2.5, zorder=1)
            axes.set_title(f"it ends at the crest, {crest:.3g} m", loc="right", size=8, pad=3)
        if measured:
            lay_over(axes, series, "the run-up", measured[shore], saved.warn)
        axes.set_title(f"Run-up on the {member.label}", pad=3)
        axes.set_ylabel("above still water (m)")
    panels[-1].set_xlabel(TIME_LABEL)
    legend_below(panels[-1], 4 if math.isfinite(run_ups[0].Ru2pct) else 5, *panels)


def _valued(name: str, level: float, shores: int) -> str:
    """Two shores share one legend, which then has no room for their values."""
    return name + f", {level:.3g} m".replace(" -", " −") * (shores == 1)
