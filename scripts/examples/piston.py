"""The piston: its wall condition, its spurious harmonics and its two maps. Here g = h = 1."""

import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from scripts.examples.drawing import surface
from scripts.examples.runs import run
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.pictures.style import COLOURS, INK, new_figure
from wavetank.waves.paddles import PistonFace
from wavetank.waves.theory import Water

_OMEGA = math.tau / 7.93
_STROKES = 0.05, 0.1
_WATER = Water(depth=1.0, gravity=1.0)


def piston(folder: Path) -> Figure:
    strokes = [f"wavemaker.motion.paddle_amplitude={stroke}" for stroke in _STROKES]
    single, double = (run(folder, "piston", stroke) for stroke in strokes)
    translated = run(folder, "piston", strokes[1], "wavemaker.map=translating")
    for name, study in (("contracting", double), ("translating", translated)):
        field, paddle = study.records("field"), study.records("wavemaker")
        slip = np.abs(field["u"][:, :, 0] - paddle["velocity"][:, None]).max()
        print(f"{name}: u on the wall is out by {slip / paddle['velocity'].max():.1e} of X_t")
    ours, theirs = (study.records("gauges")["elevation"] for study in (double, translated))
    print(f"the maps' gauges differ by {np.std(ours - theirs) / np.std(ours):.1e} RMS")
    for stroke, study in zip(_STROKES, (single, double), strict=True):
        print(f"stroke {stroke}: {_harmonics(study, stroke)}")

    figure = new_figure(6.0)
    wall, near, whole = figure.subplots(3)
    field, paddle = double.records("field"), double.records("wavemaker")
    t, middle = field["time"], (slice(None), 2, 0)
    wall.plot(t, field["u"][middle], color=COLOURS[0], linewidth=1.6, label="$u$")
    wall.plot(t, field["v"][middle], color=COLOURS[1], label="$v$")
    wall.plot(t, paddle["velocity"], "--", color=INK, label="paddle")
    wall.set(xlabel=r"$t\sqrt{g/h}$", ylabel=r"velocity$/\sqrt{gh}$")
    wall.set_title("on the paddle, at half depth")
    for stroke, study, colour in zip(_STROKES, (single, double), COLOURS, strict=False):
        z = surface(study)
        near.plot(z.real, z.imag, color=colour, label=f"amplitude {stroke} $h$")
    near.set(xlim=(0, 80), xlabel="$x/h$", ylabel="$η/h$", title="after twelve periods")
    z, moved = surface(double), surface(translated)
    whole.plot(z.real, z.imag, color=COLOURS[1], linewidth=1.6, label="contracting")
    whole.plot(moved.real, moved.imag, "--", color=INK, linewidth=0.8, label="translating")
    whole.set(xlabel="$x/h$", ylabel="$η/h$", title="the whole tank, by both maps")
    for axes in (wall, near, whole):
        axes.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 0.97), borderaxespad=0)
    return figure


def _harmonics(study: SavedRun, stroke: float) -> str:
    """Splits the second harmonic of the last two periods into a bound wave and a free one."""
    gauges = study.records("gauges")
    t, x = gauges["time"], gauges["x"]
    late = slice(-1 - round(2 * math.tau / _OMEGA / (t[1] - t[0])), -1)
    phases = np.exp(1j * _OMEGA * np.outer([1, 2], t[late]))
    first, second = 2 * phases @ gauges["elevation"][late] / t[late].size
    k = np.polyfit(x, np.unwrap(np.angle(first)), 1)[0]
    waves = np.exp(1j * np.outer(x, [2 * k, _WATER.wavenumber(2 * _OMEGA)]))
    bound, free = np.abs(np.linalg.lstsq(waves, second)[0])
    a = np.abs(first).mean()
    stokes = k * a**2 / 4 * np.cosh(k) * (2 + np.cosh(2 * k)) / np.sinh(k) ** 3
    biesel = stroke * PistonFace().gain(_OMEGA, _WATER)
    return (
        f"first harmonic {a:.4f} (Biésel {biesel:.4f}), bound second {bound:.4f} "
        f"(Stokes {stokes:.4f}), free second {free:.4f}"
    )
