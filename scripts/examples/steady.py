"""The steep shallow wave, by the conformal model and by the hybrid."""

import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from scripts.examples.drawing import surface
from scripts.examples.runs import run, stopped, timed_run
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.pictures.style import COLOURS, DIVERGING, INK, new_figure
from wavetank.waves.steady import SteadyWave
from wavetank.waves.theory import Water

K, PERIODS = 0.5, 5
WAVELENGTH = math.tau / K
ORDERS = {0.05: (2, 3, 5), 0.10: (3, 5, 10), 0.15: (3, 5, 10, 15)}
"""For each kH/2."""


def steady(folder: Path) -> Figure:
    study, wave = timed_run(folder, "steady"), _exact(0.15)
    print(f"shape and phase after five periods: out by {_error(study, wave):.1e} H")
    printed = run(folder, "steady", "damping.modal.strength=0.1", may_stop=True)
    print(f"with r = 0.1 as printed: {_outcome(printed, wave)}")

    figure = new_figure(3.0)
    history, profile = figure.subplots(1, 2)
    t, x, y = (study.records("surface")[name] for name in ("time", "x", "y"))
    length = PERIODS * WAVELENGTH
    even = np.linspace(0, length, 600)
    rows = [np.interp(even, *frame, period=length) for frame in zip(x, y, strict=True)]
    colours = history.pcolormesh(even, t, rows, cmap=DIVERGING, vmin=-y.max(), vmax=y.max())
    figure.colorbar(colours, label="$η/h$")
    history.plot(wave.speed * t, t, "--", color=INK)
    history.set(xlabel="$x/h$", ylabel=r"$t\sqrt{g/h}$", title="dashed: the exact phase speed")
    profile.plot(even, rows[-1], color=COLOURS[0], linewidth=1.6, label="after five periods")
    profile.plot(even, wave.surface(even - wave.speed * t[-1])[0], "--", color=INK, label="exact")
    profile.set(xlabel="$x/h$", ylabel="$η/h$", ylim=(-0.15, 0.62))
    profile.legend(ncols=2, loc="upper center")
    return figure


def hybrid(folder: Path) -> Figure:
    figure = new_figure(4.2)
    palette = dict(zip(sorted(set().union(*ORDERS.values())), COLOURS, strict=False))
    panels = figure.subplots(2, 3, sharex=True)
    for (axes, below), (steepness, orders) in zip(panels.T, ORDERS.items(), strict=True):
        wave = _exact(steepness)
        duration = PERIODS * WAVELENGTH / wave.speed
        case = [f"initial.height={wave.height}", f"time.duration={duration}"]
        case.append(f"output.surface.interval={duration / PERIODS}")
        x = np.linspace(-WAVELENGTH / 2, WAVELENGTH / 2, 400)
        for order in orders:
            study = run(folder, "hybrid", *case, f"numerics.order={order}", may_stop=True)
            print(f"kH/2 = {steepness:.2f}, order {order}: {_outcome(study, wave)}", flush=True)
            if not stopped(study):
                z = surface(study)
                y = np.interp(x, z.real, z.imag, period=WAVELENGTH)
                axes.plot(x, y, color=palette[order], label=f"order {order}")
                error = (z.imag - wave.surface(z.real)[0]) / wave.height
                below.plot(x, np.interp(x, z.real, error, period=WAVELENGTH), color=palette[order])
        axes.plot(x, wave.surface(x)[0], "--", color=INK, linewidth=0.8, label="exact")
        axes.set_title(f"$kH/2$ = {steepness:.2f}")
        below.set_xlabel("$x/h$")
        axes.legend(loc="upper left", handlelength=1.2)
    panels[0, 0].set_ylabel("$η/h$")
    panels[1, 0].set_ylabel("error$/H$")
    return figure


def _exact(steepness: float) -> SteadyWave:
    return SteadyWave(2 * steepness / K, WAVELENGTH, Water(depth=1.0, gravity=1.0))


def _error(study: SavedRun, wave: SteadyWave) -> float:
    """The last frame's greatest distance from the exact wave, over the wave height."""
    z, t = surface(study), study.records("surface")["time"][-1]
    return float(np.abs(z.imag - wave.surface(z.real - wave.speed * t)[0]).max() / wave.height)


def _outcome(study: SavedRun, wave: SteadyWave) -> str:
    if stopped(study):
        return f"stopped after {study.report['time'] * wave.speed / WAVELENGTH:.1f} periods"
    return f"out by {_error(study, wave):.1e} H"
