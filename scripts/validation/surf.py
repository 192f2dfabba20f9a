"""Against three laboratories' surf zones, at the default resolution."""

from pathlib import Path

import numpy as np
from scipy.stats import skew

from scripts.validation.cases import quoted, run_text
from scripts.validation.drawing import OURS
from scripts.validation.page import Findings, row, table
from wavetank.arrays import Reals
from wavetank.pictures.style import INK, new_figure

_WIDTH = 0.6  # of Ting and Kirby's flume; it is assumed for the others
_SETTLING, _PERIODS = 32.0, 10
_MASE_DEPTHS = 470, 350, 300, 250, 200, 175, 150, 125, 100, 75, 50, 25  # mm
_MASE_SPAN = 25.0, 230.0  # s


def _flume(
    depth: float, run: float, approach: float, motion: str, duration: float, x: Reals
) -> str:
    """x is measured from the toe."""
    end = 1.4 * depth * run
    return f"""
geometry: {{kind: polygon, start: {-approach}, length: {approach + end},
           points: [[0, {depth}], [{end}, {-0.4 * depth}]]}}
wavemaker: {{kind: piston, absorption: true, motion: {motion}}}
damping: {{friction: {{width: {_WIDTH}}}}}
time: {{duration: {duration}}}
output: {{gauges: {{x: {x.tolist()}, interval: 0.01}}}}
"""


def _regular(
    work: Path, flume: tuple[float, float, float, float], measured: Reals, *overrides: str
) -> Findings:
    """`measured` has columns of x from the toe, wave height and mean level."""
    (depth, run, height, period), (x, heights, levels) = flume, measured.T
    motion = f"{{kind: steady, period: {period}, height: {height}}}"
    text = _flume(depth, run, 5.0, motion, _SETTLING + _PERIODS * period, x)
    waves = run_text(text, work, *overrides)["gauges"]["elevation"][
        -_PERIODS * round(period / 0.01) :
    ]
    waves = waves.reshape(_PERIODS, -1, x.size)
    our_heights, our_levels = np.ptp(waves, axis=1).mean(axis=0), waves.mean(axis=(0, 1))

    figure = new_figure(4.0)
    panels = figure.subplots(2, sharex=True)
    for axes, ours, theirs in zip(
        panels, (our_heights, our_levels), (heights, levels), strict=True
    ):
        axes.plot(x, 1e3 * theirs, "o", color=INK, fillstyle="none", markersize=4, label="measured")
        axes.plot(x, 1e3 * ours, label="wavetank", **OURS)
    panels[0].set(ylabel="wave height (mm)", ylim=(0, None))
    panels[1].set(ylabel="mean level (mm)", xlabel="distance from the toe (m)")
    panels[0].legend()
    error = np.linalg.norm(our_heights - heights) / np.linalg.norm(heights)
    details = table(
        ["", "measured", "ours"],
        row("greatest wave height (mm)", (1e3 * heights.max(), 1e3 * our_heights.max()), ".0f"),
        row("its distance from the toe (m)", x[[heights.argmax(), our_heights.argmax()]], ".1f"),
        row("range of the mean level (mm)", 1e3 * np.ptp([levels, our_levels], axis=1), ".1f"),
    )
    headline = (
        f"wave height within {error:.1%} RMS; the mean level's range is "
        f"{np.ptp(our_levels) / np.ptp(levels):.2f} times that measured"
    )
    return Findings(headline, details, figure)


def ting_kirby(data: Path, work: Path, *overrides: str) -> Findings:
    x, level, crest, trough = np.loadtxt(data / "lab" / "ting_kirby" / "tk94_fig4_spilling.dat").T
    measured = np.column_stack([x + 0.7, (crest - trough) / 100, level / 100])
    return _regular(work, (0.4, 35, 0.125, 2.0), measured, *overrides)


def hansen_svendsen(data: Path, work: Path, *overrides: str) -> Findings:
    measured = np.loadtxt(data / "lab" / "hansen_svendsen" / "ht_setup_061071.txt")
    return _regular(work, (0.36, 34.26, 0.069, 1.67), measured, *overrides)


def mase_kirby_case(data: Path) -> str:
    toe = quoted(data / "lab" / "mase_kirby" / "r2d470.dat")
    motion = f"{{kind: record, file: {toe}, unit: cm, interval: 0.05, x: 0}}"
    return _flume(0.47, 20, 2.0, motion, _MASE_SPAN[1], 20 * (0.47 - np.array(_MASE_DEPTHS) / 1000))


def mase_kirby(data: Path, work: Path, *overrides: str) -> Findings:
    files = [data / "lab" / "mase_kirby" / f"r2d{depth:03}.dat" for depth in _MASE_DEPTHS]
    (first, last), depths = _MASE_SPAN, np.array(_MASE_DEPTHS) / 1000
    result = run_text(mase_kirby_case(data), work, *overrides)
    ours = result["gauges"]["elevation"][round(first / 0.01) :]
    theirs = np.column_stack([np.loadtxt(file) for file in files]) / 100
    theirs = theirs[round(first / 0.05) : round(last / 0.05)]
    heights = [4e3 * each.std(axis=0) for each in (ours, theirs)]
    skews = [skew(each) for each in (ours, theirs)]

    figure = new_figure(4.0)
    panels = figure.subplots(2, sharex=True)
    for axes, (computed, measured) in zip(panels, (heights, skews), strict=True):
        axes.plot(
            depths, measured, "o", color=INK, fillstyle="none", markersize=4, label="measured"
        )
        axes.plot(depths, computed, label="wavetank", **OURS)
    panels[0].set(ylabel="Hs (mm)", ylim=(0, None), xlim=(0.5, 0))
    panels[1].set(ylabel="skewness", xlabel="still depth (m)")
    panels[0].legend()
    ratios, excess, counted = heights[0] / heights[1], skews[0] - skews[1], depths >= 0.05
    details = table(
        row("still depth (mm)", _MASE_DEPTHS, "d"),
        row("Hs, ours over measured", ratios, ".2f"),
        row("skewness, measured", skews[1], ".2f"),
        row("skewness, ours", skews[0], ".2f"),
    )
    headline = (
        f"in 5 cm of water or more, Hs is within {np.abs(ratios[counted] - 1).max():.1%} and "
        f"skewness within {np.abs(excess[counted]).max():.2f}"
    )
    return Findings(headline, details, figure)
