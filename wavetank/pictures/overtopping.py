"""The volume that has passed each section, and how it is shared among the waves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from wavetank.analysis.overtopping import WEIBULL_SHAPE, weibull_volumes
from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.gauge_source import Selection, spread
from wavetank.analysis.reports.overtopping_report import Section, reduce_overtopping
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.pictures.labels import legend_below
from wavetank.pictures.style import COLOURS, INK, TIME_LABEL, at_place
from wavetank.pictures.traces import curves, shade_start_up
from wavetank.results.description import Kind
from wavetank.wording import counted


def draw_overtopping(figure: FigureBase, saved: SavedRun, selection: Selection) -> None:
    """With the figures that `analyse` gives for the same times."""
    channels, rows = Channels(saved, "overtopping"), saved.rows("overtopping", *selection[1:])
    sections = reduce_overtopping(saved, *selection[1:], saved.tank.forcing.period)
    if len(shown := spread(len(sections), len(COLOURS))) < len(sections):
        saved.warn(f"this shows {len(shown)} of the {len(sections)} sections.")
    so_far, ranks = figure.subplots(1, 2, width_ratios=[3, 2])
    series = channels.series("volume", rows, shown)
    time, *volumes = curves(series)
    shade_start_up(so_far, series, sections[0].window.start)
    for index, volume, colour in zip(shown, volumes, COLOURS, strict=False):
        so_far.plot(time, volume, color=colour, label=_name(sections[index], saved))
    so_far.set(title="Volume that has passed landward", xlabel=TIME_LABEL, ylabel="$V$ (m³/m)")
    _draw_ranks(ranks, [sections[index] for index in shown], saved.tank.forcing.kind is Kind.random)
    legend_below(so_far, 2 - (len(shown) > 1))


def _name(section: Section, saved: SavedRun) -> str:
    """A mean discharge says nothing of a passing wave."""
    is_passing = saved.tank.forcing.kind is Kind.transient
    litres = float(f"{1000 * section.q_mean:.3g}")
    size = f"{section.volume:.3g} m³/m" if is_passing else f"{litres:g} l/s per m"
    if section.volumes is not None:
        size += f", from {counted(section.volumes.size, 'wave')}"
    return f"{at_place(float(f'{section.x:.4g}'))}: {size}".replace(" -", " −")


def _draw_ranks(axes: Axes, sections: list[Section], is_random: bool) -> None:
    axes.set_title("Volumes of single waves")
    counts = [0 if each.volumes is None else each.volumes.size for each in sections]
    if not max(counts):
        why = "the rows are too far apart" if sections[0].volumes is None else "no wave overtopped"
        axes.text(0.5, 0.5, why, ha="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
        return
    least = min(0.5 / (max(counts) + 1), 0.08)
    for section, count, colour in zip(sections, counts, COLOURS, strict=False):
        if section.volumes is None or not count:
            continue
        ranked, chances = np.sort(section.volumes)[::-1], np.arange(1, count + 1) / (count + 1)
        axes.plot(ranked, chances, "o", color=colour, markersize=3)
        if is_random:
            chances = np.geomspace(least, 1, 100)
            axes.plot(weibull_volumes(ranked.mean(), chances), chances, "--", color=colour)
    if is_random:
        axes.plot([], [], "--", color=INK, label=f"Weibull, of shape {WEIBULL_SHAPE}")
        legend_below(axes, 1)
    axes.set(
        yscale="log", ylim=(least, 1.1), xlabel="$V$ (m³/m)", ylabel="probability of exceedance"
    )
    axes.set_xlim(0, 1.05 * axes.dataLim.xmax)
    axes.grid(alpha=0.3, linewidth=0.5)
