"""A beach and a sloshing tank that break waves for a long time."""

import math
from pathlib import Path

import numpy as np

from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS
from scripts.validation.page import Findings, row, table
from wavetank.pictures.style import TIME_LABEL, new_figure
from wavetank.waves.theory import Water

_BEACH = """
geometry: {kind: polygon, length: 200, points: [[80, 7], [200, -5]]}
wavemaker:
  kind: piston
  absorption: true
  motion: {kind: irregular, peak_period: 10, significant_height: 1.2}
time: {duration: 1800}
output: {gauges: {x: [40, 60, 80]}, surface: false}
"""


def study(data: Path, work: Path) -> Findings:
    figure = new_figure(4.2)
    above, below = figure.subplots(2)
    beach = run_text(_BEACH, work)
    edge, level = beach["shoreline"]["y"][:, 0], beach["gauges"]["elevation"]
    above.plot(beach["shoreline"]["time"], edge, **OURS | {"linewidth": 0.5})
    above.set(xlabel=TIME_LABEL, ylabel="run-up (m)", xlim=(0, 1800), title="a sea on a beach")
    levels = 1e3 * np.array([part.mean() for part in np.array_split(level, 3)])
    rows = [
        row("beach: mean level offshore (mm)", levels, ".0f"),
        row("beach: mean level of the shoreline (m)", map(np.mean, np.array_split(edge, 3)), ".2f"),
    ]

    period = math.tau / float(Water(0.1).frequency(math.pi / 1.2))
    gauges = run_text(
        f"""
geometry:
  {{kind: flat, length: 1.2, depth: 0.1,
   motion: {{sway: {{kind: regular, period: {period}, amplitude: 0.03}}}}}}
time: {{duration: {51 * period}}}
output: {{gauges: {{x: [0.3]}}, surface: false}}
""",
        work,
    )["gauges"]
    sloshing = 1e3 * gauges["elevation"][:, 0]
    below.plot(gauges["time"], sloshing, **OURS | {"linewidth": 0.5})
    below.set(xlabel=TIME_LABEL, ylabel="elevation (mm)", title="a shallow tank at resonance")
    rows.append(
        row("sloshing: range of the level (mm)", map(np.ptp, np.array_split(sloshing, 3)), ".0f")
    )
    headline = f"both finish; the level off the beach stays within {np.ptp(levels):.0f} mm"
    return Findings(headline, table(["", "first third", "second", "last"], *rows), figure)
