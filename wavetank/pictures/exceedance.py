"""How often a wave's height or crest exceeds each value, against Rayleigh's distribution."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.gauges import GaugeRecords
from wavetank.analysis.reports.gauge_source import GaugeSource
from wavetank.analysis.statistics import levels, zero_crossings
from wavetank.errors import InputError
from wavetank.pictures.labels import name_gauge
from wavetank.pictures.style import COLOURS, INK

_MARKED = 12  # the highest waves, which are too few to make a curve


def draw_exceedance(
    heights: Axes, crests: Axes, source: GaugeSource, records: GaugeRecords, gauges: Sequence[int]
) -> None:
    series = records.series(gauges).held()
    found = levels(series)
    tallies = zero_crossings(series, found)
    start, end = records.window
    if not (most := max(tally.count for tally in tallies)):
        raise InputError(
            f"{source.path} has no whole wave from {start:.6g} to {end:.6g} s to rank."
        )
    styles = zip(cycle(COLOURS), cycle("osD^v"))
    for gauge, waves, deviation, (colour, marker) in zip(
        gauges, tallies, found.deviation, styles, strict=False
    ):
        for axes, ranking in (heights, waves.heights), (crests, waves.crests):
            values, chances = ranking.exceedance()
            axes.plot(
                *(values / (4 * deviation or 1.0), chances),
                color=colour,
                marker=marker,
                markersize=3,
                markevery=slice(_MARKED),
                label=f"{name_gauge(source, gauge)} ({waves.count:,} waves)",
            )
    least = min(0.5 / (most + 1), 0.08)
    chances = np.geomspace(least, 1, 200)
    for axes, name, exponent in (heights, "$H$", 2), (crests, r"$\eta_c$", 8):
        rayleigh = np.sqrt(np.abs(np.log(chances)) / exponent)
        axes.plot(rayleigh, chances, "--", color=INK, label="Rayleigh")
        axes.set(yscale="log", ylim=(least, 1.1), xlabel=f"{name} / $H_{{m0}}$", xmargin=0.04)
        axes.set_xlim(left=0)
        axes.grid(alpha=0.3, linewidth=0.5)
    heights.set(ylabel="probability of exceedance")
    heights.set_title(f"Wave heights, from {start:.5g} to {end:.5g} s")
    crests.set_title("Crests above the mean level")
