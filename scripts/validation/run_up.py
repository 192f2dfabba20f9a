"""Solitary waves on Synolakis' 1:19.85 beach. Lengths are in depths, and times in √(depth/g)."""

import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS, THEIRS
from scripts.validation.page import Findings, row, span, table
from wavetank.arrays import Reals
from wavetank.pictures.style import INK, new_figure
from wavetank.results.reader import Result

RUN = 19.85
_CELL_SIZES = 0.16, 0.08, 0.04, 0.02, 0.01
_HEIGHTS = 0.01, 0.0185, 0.04, 0.1, 0.2, 0.3, 0.45, 0.6


def law(height: float) -> float:
    """Synolakis' (1987) run-up, for a wave that does not break."""
    return 2.831 * math.sqrt(RUN) * height**1.25


def solitary_on_a_beach(height: float, duration: float, work: Path, *overrides: str) -> Result:
    """x is measured offshore from the still shoreline."""
    half_length = math.acosh(math.sqrt(20)) / math.sqrt(0.75 * height)
    text = f"""
physics: {{gravity: 1}}
geometry: {{kind: polygon, start: -25, length: {25 + RUN + 4 * half_length},
           points: [[-25, {-25 / RUN}], [{RUN}, 1]]}}
initial: {{kind: solitary, height: {height}, position: {RUN + half_length}, direction: left}}
time: {{duration: {duration}}}
output: {{surface: {{interval: 5}}}}
"""
    return run_text(text, work, *overrides)


def run_up(result: Result) -> float:
    return float(result["shoreline"]["y"].max())


def _profile(axes: Axes, result: Result, t: float, reach: tuple[float, float]) -> None:
    x, y = (result["surface"].read(name, round(t / 5)) for name in "xy")
    axes.plot(x, y, label="wavetank", **OURS)
    axes.set(xlim=reach, title=f"t = {t:g}")
    axes.autoscale(False)
    axes.plot(reach, -np.array(reach) / RUN, color=INK, linewidth=0.8)


def theory(data: Path, work: Path) -> Findings:
    smooth = "damping.friction.drag=0"
    found = np.array(
        [
            run_up(solitary_on_a_beach(0.0185, 60, work, smooth, f"numerics.cell_size={size}"))
            for size in _CELL_SIZES
        ]
    )
    usual = run_up(solitary_on_a_beach(0.0185, 60, work, smooth))
    result = solitary_on_a_beach(0.019, 70, work, smooth)
    exact = np.loadtxt(data / "lab" / "runup_theory" / "canonical_profiles.txt", skiprows=5)
    figure = new_figure(4.4)
    panels = figure.subplots(2, 3, sharex=True, sharey=True).ravel()
    for axes, t in zip(panels, (35, 45, 50, 55, 60, 70), strict=True):
        axes.plot(exact[:, 0], exact[:, (t - 30) // 5], label="shallow-water theory", **THEIRS)
        axes.set_ylim(-0.04, 0.1)
        _profile(axes, result, t, (-2.5, 12))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    figure.supxlabel("distance offshore, in depths")
    figure.supylabel("elevation, in depths")
    details = table(
        [*row("finest cell, in depths", _CELL_SIZES, "g"), "default"],
        row("run-up over the law's", np.append(found, usual) / law(0.0185), ".3f"),
    )
    return Findings(f"run-up is {usual / law(0.0185):.3f} of Synolakis' law", details, figure)


def _trend(measured: Reals, heights: Reals) -> Reals:
    """A cubic through all the runs, on logarithmic axes."""
    cubic = np.polynomial.Polynomial.fit(np.log(measured[:, 0]), np.log(measured[:, 1]), 3)
    return np.exp(cubic(np.log(heights)))


def laboratory(data: Path, work: Path) -> Findings:
    folder = data / "lab" / "synolakis_runup"
    measured, heights = np.loadtxt(folder / "Lab_runup.txt"), np.array(_HEIGHTS)
    figure = new_figure(7.0)
    grid = figure.add_gridspec(2, 1, height_ratios=[2, 3])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    panels, found = below.subplots(4, 2).T, []
    for height in _HEIGHTS:
        result = solitary_on_a_beach(height, 75 if height < 0.1 else 60, work)
        found.append(run_up(result))
        times = {0.0185: (40, 50, 60, 70), 0.3: (15, 20, 25, 30)}.get(height, ())
        for axes, t in zip(panels[int(height > 0.1)], times, strict=False):
            name = f"Case{height:g}_t{t}".replace(".", "_") + ".txt"
            axes.plot(*np.loadtxt(folder / name).T, ".", markersize=2, color=INK)
            axes.set_ylim((-0.1, 0.55) if height > 0.1 else (-0.04, 0.1))
            _profile(axes, result, t, (-10, 20) if height > 0.1 else (-3, 15))
            axes.set_title(f"H = {height:g}, t = {t}")
    below.supxlabel("distance offshore, in depths")
    below.supylabel("elevation, in depths")
    axes = above.subplots()
    axes.loglog(
        *measured[:, :2].T, "o", color=INK, fillstyle="none", markersize=4, label="measured"
    )
    axes.loglog(heights, found, "x-", label="wavetank", **OURS)
    axes.set(xlabel="wave height, in depths", ylabel="run-up, in depths")
    axes.legend()
    ratios = np.array(found) / _trend(measured, heights)
    details = table(
        row("wave height", heights, "g"),
        row("run-up, trend of the measurements", _trend(measured, heights), ".3f"),
        row("ours over that", ratios, ".2f"),
    )
    return Findings(f"run-up is {span(ratios, '.2f')} times the measured trend", details, figure)
