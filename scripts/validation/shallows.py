"""Set-up against the waves' own momentum, and solitary waves at a wall against theory."""

import math
from pathlib import Path

import numpy as np
from scipy.integrate import cumulative_trapezoid

from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS, THEIRS
from scripts.validation.page import Findings, row, table
from wavetank.pictures.style import X_LABEL, new_figure
from wavetank.waves.theory import Water

_PERIOD, _HEIGHTS = 1.4, (0.3, 0.4, 0.5, 0.6, 0.7)
_SHELF = f"""
geometry: {{kind: polygon, length: 22, points: [[5, 0.4], [10.8, 0.11]]}}
wavemaker: {{kind: piston, motion: {{kind: regular, height: 0.11, period: {_PERIOD}}}}}
damping: {{beach: {{start: 17, end: 22}}}}
time: {{duration: 45}}
output: {{gauges: {{x: {{start: 4, stop: 16.5, count: 51}}, interval: {_PERIOD / 100}}}}}
"""


def _run_up(work: Path, height: float) -> float:
    text = f"""
geometry: {{kind: flat, length: 20, depth: 1}}
initial: {{kind: solitary, height: {height}, position: 10}}
time: {{duration: 3.2}}
output: {{gauges: {{x: [20], interval: 0.005}}}}
"""
    return float(run_text(text, work)["gauges"]["elevation"].max())


def study(data: Path, work: Path) -> Findings:
    gauges = run_text(_SHELF, work)["gauges"]
    x, waves = gauges["x"], gauges["elevation"][-1400:]
    level = waves.mean(axis=0)
    water = Water(np.interp(x, [5, 10.8], [0.4, 0.11]) + level)
    k = water.wavenumber(math.tau / _PERIOD)
    stress = waves.var(axis=0) * (2 * water.group_speed(k) / water.phase_speed(k) - 0.5)
    balance = -cumulative_trapezoid(1 / water.depth, stress, initial=0)
    level -= level[0]

    figure = new_figure(2.6)
    axes = figure.subplots()
    axes.plot(x, 1e3 * balance, label="from the waves' radiation stress", **THEIRS)
    axes.plot(x, 1e3 * level, label="wavetank", **OURS)
    axes.set(xlabel=X_LABEL, ylabel="mean level (mm)")
    axes.legend()
    heights = np.array(_HEIGHTS)
    found = np.array([_run_up(work, height) for height in _HEIGHTS])
    details = table(
        row("solitary wave at a wall: height over depth", heights, "g"),
        row("run-up over depth", found, ".2f"),
        row(
            "over third-order theory's",
            found / (2 * heights + heights**2 / 2 + 0.75 * heights**3),
            ".3f",
        ),
    )
    headline = (
        f"the level rises by {1e3 * level[-1]:.1f} mm across a surf zone, where the momentum "
        f"balance asks for {1e3 * balance[-1]:.1f} mm"
    )
    return Findings(headline, details, figure)
