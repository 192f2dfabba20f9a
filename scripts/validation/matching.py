"""`wavetank match` on its default settings. Each signal is judged by a run of its own."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from scipy.signal import welch

from scripts.validation.cases import load_text, quoted, relative_rms, run_text
from scripts.validation.drawing import ELEVATION, OURS, THEIRS
from scripts.validation.page import Findings, table
from wavetank.arrays import Reals
from wavetank.pictures.style import COLOURS, TIME_LABEL, new_figure
from wavetank.spectral.interpolation import interpolate
from wavetank.studies.match import match
from wavetank.waves.spectra import Spectrum, jonswap

_FOCUSED = """
geometry: {kind: flat, length: 90, depth: 1}
wavemaker: {kind: piston}
damping: {beach: {start: 70, end: 90}}
time: {duration: 120}
output: {gauges: {x: [50], interval: 0.02}}
"""
_FLAP = """
geometry: {kind: flat, length: 65, depth: 3.6}
wavemaker: {kind: flap, hinge_depth: 1.75}
damping: {beach: {start: 40, end: 65}}
time: {duration: 178}
output: {gauges: {x: [26.25], interval: 0.02}}
"""
_BAR = """
geometry:
  kind: polygon
  length: 55
  points: [[11.01, 0.8], [23.04, 0.2], [27.04, 0.2], [33.07, 0.8]]
wavemaker: {kind: piston}
damping: {beach: {start: 40, end: 55}}
time: {duration: 60}
output: {gauges: {x: [36], interval: 0.02}}
"""
_SEA = """
geometry: {kind: flat, length: 50, depth: 2}
wavemaker: {kind: piston}
damping: {beach: {start: 35, end: 50}}
time: {duration: 300}
output: {gauges: {x: [30], interval: 0.04}}
"""
_HS = 0.35
_ELEVATION_HEADING = "linear theory", "matched", "runs"


class Played(NamedTuple):
    time: Reals
    elevation: Reals
    position: Reals


def _play(tank: str, work: Path, motion: str) -> Played:
    result = run_text(tank, work, f"wavemaker.motion={{{motion}}}")
    gauges = result["gauges"]
    return Played(gauges["time"], gauges["elevation"][:, 0], result["wavemaker"]["position"])


def _matched(tank: str, work: Path, motion: str) -> tuple[Played, dict[str, Any]]:
    report = match(load_text(tank, work, f"wavemaker.motion={{{motion}}}"), work / "signal.csv")
    return _play(tank, work, "kind: signal, file: signal.csv"), report


def _error(times: Reals, values: Reals, wanted: Reals, window: tuple[float, float]) -> float:
    wanted = wanted[(wanted[:, 0] >= window[0]) & (wanted[:, 0] <= window[1])]
    return float(relative_rms(interpolate(times, values, wanted[:, 0]), wanted[:, 1]))


def _remake(
    tank: str, work: Path, wanted: Reals, x: float, window: tuple[float, float], keys: str = ""
) -> tuple[Played, list[str]]:
    """The matched run, and a row of the errors before and after, and the runs that it took."""
    np.savetxt(work / "wanted.csv", wanted, delimiter=",")
    motion = f"kind: record, file: {quoted(work / 'wanted.csv')}, x: {x}{keys}"
    linear, (matched, report) = _play(tank, work, motion), _matched(tank, work, motion)
    errors = (_error(run.time, run.elevation, wanted, window) for run in (linear, matched))
    return matched, [*(f"{error:.1%}" for error in errors), str(report["runs"])]


def _draw(
    axes: Axes, theirs: Reals, times: Reals, ours: Reals, window: tuple[float, float]
) -> None:
    for (t, values), style in ((theirs.T, THEIRS), ((times, ours), OURS)):
        shown = (t >= window[0]) & (t <= window[1])
        axes.plot(t[shown], 1e3 * values[shown], **style)
    axes.set(xlabel=TIME_LABEL, ylabel=ELEVATION)


def _paddle_row(played: Played, measured: Reals, window: tuple[float, float]) -> list[str]:
    inside = measured[(measured[:, 0] >= window[0]) & (measured[:, 0] <= window[1])]
    ours, theirs = interpolate(played.time, played.position, inside[:, 0]), inside[:, 1]
    return [
        f"{relative_rms(ours - ours.mean(), theirs - theirs.mean()):.0%}",
        f"{np.corrcoef(ours, theirs)[0, 1]:.3f}",
        f"{ours.std() / theirs.std():.2f}",
    ]


def marin(data: Path, work: Path) -> Findings:
    group, sea = data / "lab" / "marin_focused", data / "lab" / "marin_flap"
    gauge, flap = (
        np.loadtxt(sea / f"gain050_{name}.csv", delimiter=",", skiprows=1, usecols=(0, 1))
        for name in ("gauges", "flap")
    )
    flap[:, 1] = 1.75 * np.tan(np.radians(flap[:, 1]))
    crest, piston = np.loadtxt(group / "WAVE_5.dat"), np.loadtxt(group / "PistonMotion.dat")
    targets = (  # the times judged at the gauge and at the paddle, and those drawn
        (
            "focused group",
            _FOCUSED,
            50,
            crest,
            piston,
            [(100, 120), (0, 100), (105, 114), (20, 100)],
        ),
        ("flap sea", _FLAP, 26.25, gauge, flap, [(40, 178), (20, 150), (100, 140), (85, 125)]),
    )
    figure, rows = new_figure(4.6), []
    for (left, right), target in zip(figure.subplots(2, 2), targets, strict=True):
        name, tank, x, wanted, paddle, windows = target
        played, row = _remake(tank, work, wanted, x, windows[0])
        rows.append([name, *row, *_paddle_row(played, paddle, windows[1])])
        _draw(left, wanted, played.time, played.elevation, windows[2])
        _draw(right, paddle, played.time, played.position, windows[3])
        left.set_title(f"{name}, at {x:g} m")
        right.set(title="its paddle", ylabel="position (mm)")
    figure.legend(left.lines, ["measured", "matched"], loc="outside upper right", ncols=2)
    paddles = "paddle: RMS difference", "correlation", "RMS, ours over measured"
    headline = f"the focused group is remade within {rows[0][2]}, and the sea within {rows[1][2]}"
    return Findings(headline, table(["record", *_ELEVATION_HEADING, *paddles], *rows), figure)


def bar(data: Path, work: Path) -> Findings:
    """A record that the tank has made, and one that is only a wish."""
    sea = _play(_BAR, work, "kind: irregular, peak_period: 2.5, significant_height: 0.03")
    t = sea.time
    wish = 0.02 * np.exp(-(((t - 48) / 3) ** 2)) * np.cos(2.5 * (t - 48))
    figure, rows = new_figure(2.8), []
    targets = (
        ("a sea that the tank made", sea.elevation, ""),
        ("a packet", wish, ""),
        ("the packet, from 0.03 to 1.7 Hz", wish, ", band: [0.03, 1.7]"),
    )
    for axes, (name, elevation, keys) in zip(figure.subplots(1, 3), targets, strict=True):
        wanted = np.column_stack([t, elevation])
        played, row = _remake(_BAR, work, wanted, 36, (0, 60), keys)
        rows.append([name, *row])
        _draw(axes, wanted, played.time, played.elevation, (40, 58))
        axes.set_title(name)
    figure.legend(axes.lines, ["wanted", "matched"], loc="outside upper right", ncols=2)
    headline = (
        f"a sea is remade within {rows[0][2]}, and a packet within {rows[1][2]}, "
        f"or {rows[2][2]} with a wider band"
    )
    return Findings(headline, table(["record", *_ELEVATION_HEADING], *rows), figure)


def breaking_sea(data: Path, work: Path) -> Findings:
    figure, rows, errors = new_figure(2.8), [], []
    axes, wanted = figure.subplots(), Spectrum(jonswap(0.5, 3.3), (0.25, 1.5), _HS)
    frequency = np.linspace(0.2, 1.3, 400)
    axes.plot(frequency, wanted.density(frequency), label="asked for", **THEIRS)
    for seed in (1, 2):
        motion = f"kind: irregular, peak_period: 2, significant_height: {_HS}, seed: {seed}"
        linear, (matched, report) = _play(_SEA, work, motion), _matched(_SEA, work, motion)
        before, after = (
            run.elevation[run.time >= report["window"][0]] for run in (linear, matched)
        )
        errors.append(abs(4 * after.std() / _HS - 1))
        heights = (f"{4 * each.std():.3f}" for each in (before, after))
        shapes = (f"{each['spectrum_error']:.0%}" for each in (report["iterations"][0], report))
        rows.append([str(seed), *heights, *shapes, str(report["runs"])])
    for label, each, colour in (
        ("linear theory", before, COLOURS[0]),
        ("matched", after, COLOURS[1]),
    ):
        axes.plot(*welch(each, 25, nperseg=1024), label=label, color=colour, linewidth=1)
    axes.set(xlim=(0.2, 1.3), xlabel="frequency (Hz)", ylabel="density (m²/Hz)")
    axes.legend()
    heading = "seed", "Hs by linear theory (m)", "matched", "error in shape by linear theory"
    headline = f"Hs is within {max(errors):.1%}"
    return Findings(headline, table([*heading, "matched", "runs"], *rows), figure)
