"""The gauges' spectra, against the one that was asked for."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.spectra import Segments
from wavetank.case.wavemaker import Irregular, Periodic
from wavetank.pictures.style import COLOURS, INK, at_place
from wavetank.setup.sea_states import target_spectrum
from wavetank.studies.saved_run import SavedRun, gauge_series, time_at
from wavetank.studies.wave_report import sea_period

_DECADES = 7


def draw_spectra(axes: Axes, saved: SavedRun, gauges: Sequence[int], rows: range) -> None:
    """A random sea is drawn on a linear scale, and other waves on one that shows harmonics."""
    records, period = saved.records("gauges"), sea_period(saved)
    series, x = gauge_series(records, rows, gauges), records["x"]
    segments = Segments.smoothing(series, period)
    if saved.settings.wavemaker and isinstance(saved.settings.wavemaker.motion, Periodic):
        segments = replace(segments, taper=1.0)  # so that leakage does not hide the harmonics
    frequency, density = segments.frequency, segments.density()
    peak = density.max()
    floor = peak * (2e-3 if period else 10.0 ** (1 - _DECADES))
    last = np.flatnonzero(density.max(axis=1) >= floor)[-1]
    top = min(1.15 * frequency[last], 5.5 * frequency[density.max(axis=1).argmax()])
    shown = frequency <= (top or frequency[-1])
    styles = ((colour, dash) for dash in ("-", "--") for colour in COLOURS)
    for gauge, values, (colour, dash) in zip(gauges, density.T, cycle(styles)):
        axes.plot(frequency[shown], values[shown], dash, color=colour, label=at_place(x[gauge]))
    paddle = saved.checked.paddle
    if paddle and isinstance(motion := paddle.settings.motion, Irregular):
        table = saved.case.inputs["wavemaker"].values if motion.file else None
        target = target_spectrum(motion, table, paddle.design.waves.water)[0]
        fine = np.linspace(0, frequency[shown][-1], 800)
        axes.plot(fine, target.density(fine), "--", color=INK, linewidth=1.3, label="target")
    if period or not peak:
        axes.set_ylim(bottom=0)
    else:
        axes.set(yscale="log", ylim=(peak * 10.0**-_DECADES, 5 * peak))
    start, end = time_at(records, rows[0]), time_at(records, rows[-1])
    axes.set(xlabel="frequency (Hz)", ylabel="spectral density (m²/Hz)")
    axes.set_title(f"Spectra, from {start:.5g} to {end:.5g} s")
    axes.legend(loc="upper right")
