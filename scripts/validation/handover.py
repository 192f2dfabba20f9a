"""What the handover to the shallows sends back of a small wave."""

import math
from pathlib import Path

import numpy as np

from scripts.validation.cases import run_text
from scripts.validation.page import Findings, row, table

_HEIGHT, _PERIODS, _ROWS = 1e-3, 14, 120  # the last three periods are measured


def incident_and_reflected(kh: float, work: Path) -> tuple[float, float]:
    """Over the height that was asked for. The run ends before any wave returns from the shore."""
    omega, length = math.sqrt(9.81 * kh * math.tanh(kh)), math.tau / kh
    along = np.linspace(0.7, 1.1, 5)
    text = f"""
geometry: {{kind: polygon, length: {9.1 * length},
           points: [[{1.5 * length}, 1], [{9 * length}, 0.999], [{9.1 * length}, -0.5]]}}
wavemaker:
  {{kind: piston, absorption: true,
   motion: {{kind: regular, period: {math.tau / omega}, height: {_HEIGHT}}}}}
damping: {{friction: {{drag: 0}}}}
numerics: {{handover_depth: 1, cell_size: 0.1}}
time: {{duration: {_PERIODS * math.tau / omega}}}
output: {{gauges: {{x: {(along * length).tolist()}}}, surface: false}}
"""
    gauges = run_text(text, work)["gauges"]
    waves = 4 / _ROWS * np.exp(1j * omega * gauges["time"][-_ROWS:]) @ gauges["elevation"][-_ROWS:]
    trains = np.exp(1j * math.tau * np.outer(along, [1, -1]))
    incident, reflected = np.abs(np.linalg.lstsq(trains, waves)[0]) / _HEIGHT
    return float(incident), float(reflected)


def study(data: Path, work: Path) -> Findings:
    depths = 0.15, 0.3, 0.6, 0.8, 1.0, 1.3
    incident, reflected = np.array([incident_and_reflected(kh, work) for kh in depths]).T
    ratios = reflected / incident
    details = table(row("kh at the handover", depths, "g"), row("reflection", ratios, ".2%"))
    return Findings(
        f"at most {ratios[:3].max():.1%} of a small wave comes back, up to kh = 0.6", details
    )
