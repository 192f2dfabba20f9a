"""The gauges' spectra, against the one that was asked for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.gauges import GaugeRecords
from wavetank.analysis.reports.gauge_source import GaugeSource
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.tank_gauges import TankGauges
from wavetank.analysis.spectra import Segments
from wavetank.arrays import Reals
from wavetank.pictures.labels import label, legend_below, name_gauge
from wavetank.pictures.style import INK, line_styles
from wavetank.results.description import Kind

_DECADES = 7
_PAST_THE_PEAK, _HARMONICS = 2.5, 5.5  # times the peak's frequency


def draw_spectra(
    axes: Axes, source: GaugeSource, records: GaugeRecords, gauges: Sequence[int], columns: int = 3
) -> None:
    """A random sea is drawn on a linear scale, and other waves on one that shows harmonics."""
    sea = source.sea_state(records)
    segments = Segments.smoothing(records.series(gauges), sea.random_period)
    if sea.kind is Kind.regular:  # so that leakage does not hide the harmonics
        segments = replace(segments, taper=1.0, power=2)
    frequency, density = segments.frequency, segments.density()
    peak, is_linear = density.max(), sea.kind is Kind.random
    floor = peak * (2e-3 if is_linear else 10.0 ** (1 - _DECADES))
    shown = frequency <= _highest_shown(frequency, density, floor, sea.period)
    for gauge, values, style in zip(gauges, density.T, line_styles(), strict=False):
        name = name_gauge(source, gauge).lstrip("_")
        axes.plot(frequency[shown], values[shown], label=name, **style)
    if isinstance(source, TankGauges):
        _draw_target(axes, source.saved, frequency[shown][-1])
    if is_linear or not peak:
        axes.set_ylim(bottom=0)
    else:
        axes.set(yscale="log", ylim=(peak * 10.0**-_DECADES, 5 * peak))
    axes.set_ylabel("spectral density (m²/Hz)")
    label(axes.xaxis, "frequency", "Hz", frequency[shown][-1], may_shrink=True)
    axes.set_title("Spectra, from {:.5g} to {:.5g} s".format(*records.window))
    legend_below(axes, columns)


def _highest_shown(frequency: Reals, density: Reals, floor: float, period: float) -> float:
    """Well past every gauge's peak, and past nearly all the energy, but not far into noise."""
    visible = density[:, density.max(axis=0) >= floor]
    peak = np.nanmax([1 / period, frequency[visible.argmax(axis=0)].max()])
    energy = np.cumsum(visible.sum(axis=1))
    bulk = frequency[np.searchsorted(energy, 0.995 * energy[-1])]
    last = frequency[np.flatnonzero(visible.max(axis=1) >= floor)[-1]]
    top = max(_PAST_THE_PEAK * peak, min(1.15 * last, max(_HARMONICS * peak, 1.5 * bulk)))
    return float(top or frequency[-1])


def _draw_target(axes: Axes, saved: SavedRun, top: float) -> None:
    if target := saved.tank.forcing.spectrum:
        fine, (frequency, density) = np.linspace(0, top, 800), np.array(target).T
        wanted = np.interp(fine, frequency, density, left=0, right=0)
        axes.plot(fine, wanted, "--", color=INK, linewidth=1.3, label="target")
