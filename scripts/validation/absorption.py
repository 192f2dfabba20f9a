"""What absorbing paddles, walls and beaches send back."""

import math
from pathlib import Path

import numpy as np

from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS
from scripts.validation.page import Findings, row, table
from wavetank.arrays import Reals
from wavetank.pictures.style import TIME_LABEL, new_figure
from wavetank.waves.theory import Water

_WATER = Water(1.0)
_PADDLES = {"piston": "piston", "flap": "flap, hinge_depth: 1"}
_KH, _PEAK_KH = (0.3, 1.0, 2.0, 3.0), (0.5, 1.0, 2.0, 3.0)


def _fraction_sent_back(work: Path, paddle: str, motion: str, length: float, span: Reals) -> float:
    """Before a bare wall, the waves that leave are those asked for, plus those sent back.

    In a tank of twice the length with a beach, nothing returns, so its gauges have the first.
    """
    # Evenly spaced gauges could not tell the directions apart at twice their spacing.
    x = np.geomspace(3.0, length - 0.1, 16)
    text = f"""
geometry: {{kind: flat, length: {length}, depth: 1}}
wavemaker: {{kind: {paddle}, absorption: true, motion: {motion}}}
time: {{duration: {span[1]}}}
output: {{gauges: {{x: {x.tolist()}, interval: {(span[1] - span[0]) / 4096}}}, surface: false}}
"""
    open_end = (
        f"damping.beach={{start: {length}, end: {3 * length}}}",
        f"geometry.length={3 * length}",
    )
    # Regular waves fill the window a whole number of times, and a taper would only blur them.
    leaving, window = [], np.hanning(4096)[:, None] if "irregular" in motion else 1.0
    for changes in ((), (*open_end, "wavemaker.absorption=false")):
        gauges = run_text(text, work, *changes)["gauges"]
        spectra = np.fft.rfft(gauges["elevation"][-4096:] * window, axis=0)
        k = _WATER.wavenumber(math.tau * np.arange(1, 2049) / (span[1] - span[0]))
        trains = np.exp(1j * k[:, None, None] * np.outer(x, [-1, 1]))
        leaving.append((np.linalg.pinv(trains, 0.05) @ spectra[1:, :, None])[:, 0, 0])
    return float(np.linalg.norm(leaving[0] - leaving[1]) / np.linalg.norm(leaving[1]))


def _paddle(work: Path, paddle: str, kh: float, is_sea: bool) -> float:
    period, length = math.tau / float(_WATER.frequency(kh)), 3 + 2.1 * math.tau / kh
    motion = f"{{kind: regular, period: {period}, height: 1e-3}}"
    if is_sea:
        motion = f"{{kind: irregular, peak_period: {period}, significant_height: 1e-3}}"
    settled = 4 * length / float(_WATER.group_speed(kh))
    span = settled + period * np.array([3, 83 if is_sea else 13])
    return _fraction_sent_back(work, paddle, motion, length, span)


def _solitary(work: Path, height: float, damping: str) -> float:
    text = f"""
geometry: {{kind: flat, length: 70, depth: 1}}
wavemaker: {{kind: piston, motion: {{kind: solitary, height: {height}}}}}
damping: {damping}
time: {{duration: 60}}
output: {{gauges: {{x: [20]}}, surface: false}}
"""
    gauges = run_text(text, work)["gauges"]
    time, level = gauges["time"], gauges["elevation"][:, 0]
    return float(np.abs(level[time > time[level.argmax()] + 14]).max() / height)


def study(data: Path, work: Path) -> Findings:
    regular, seas = (
        {name: [_paddle(work, keys, kh, is_sea) for kh in each] for name, keys in _PADDLES.items()}
        for each, is_sea in ((_KH, False), (_PEAK_KH, True))
    )
    heights = 0.02, 0.1, 0.3
    ends = {
        "an absorbing wall": "{absorbing_walls: right}",
        "a default beach, 20 depths long": "{beach: {start: 50, end: 70}}",
        "a default beach, 8 depths long": "{beach: {start: 62, end: 70}}",
    }
    lone = {name: [_solitary(work, each, keys) for each in heights] for name, keys in ends.items()}
    details = "\n\n".join(
        table(row(title, columns, "g"), *(row(name, each, ".1%") for name, each in found.items()))
        for title, columns, found in (
            ("regular waves, kh", _KH, regular),
            ("a JONSWAP sea, kh at its peak", _PEAK_KH, seas),
            ("a solitary wave, height over depth", heights, lone),
        )
    )

    hour = run_text(
        """
geometry: {kind: flat, length: 200, depth: 15}
wavemaker:
  kind: piston
  absorption: true
  motion: {kind: irregular, peak_period: 8, significant_height: 3}
time: {duration: 3600}
output: {gauges: {x: {start: 50, stop: 150, count: 11}}, surface: false}
""",
        work,
    )
    level, paddle = hour["gauges"]["elevation"], hour["wavemaker"]
    thirds = [4 * part.std() for part in np.array_split(level, 3)]
    details += "\n\n" + table(
        ["an hour before a wall", "first third", "second", "last"],
        row("Hs of the standing sea (m)", thirds, ".2f"),
        row(
            "the paddle's mean position (m)",
            map(np.mean, np.array_split(paddle["position"], 3)),
            ".2f",
        ),
    )
    figure = new_figure(2.4)
    axes = figure.subplots()
    axes.plot(paddle["time"], paddle["position"], color=OURS["color"], linewidth=0.4)
    axes.set(xlabel=TIME_LABEL, ylabel="paddle position (m)", xlim=(0, 3600))
    worst = [np.max(list(found.values())) for found in (regular, seas, lone)]
    headline = "at most {:.1%} of a regular wave, {:.1%} of a sea and {:.1%} of a solitary wave"
    return Findings(f"{headline.format(*worst)} comes back", details, figure)
