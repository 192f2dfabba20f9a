"""Waves that break: held back by modal damping, or left to overturn. Here g = k = 1."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from scripts.examples.drawing import surface
from scripts.examples.runs import run, stopped
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.arrays import Complexes, Reals
from wavetank.pictures.style import COLOURS, INK, new_figure
from wavetank.studies.replay import Replay
from wavetank.waves.theory import Water

_PERIOD = math.tau / Water(depth=math.pi / 4, gravity=1.0).frequency(1.0)
_MODES = 32, 64, 128
_LONG_RUN = 20  # periods
_OVERHANGING = 2.7  # a time at which the crest has folded, and is still smooth


class Damped(NamedTuple):
    ka: float
    cutoff: float
    r: float

    def __str__(self) -> str:
        return f"ka = {self.ka:.2f}, cutoff {self.cutoff:g}, r = {self.r:g}"

    def run(self, folder: Path, modes: int, gain: float, periods: float) -> SavedRun:
        """With the paper's rate multiplied by `gain`."""
        overrides = (
            f"initial.height={2 * self.ka}",
            f"damping.modal.cutoff={self.cutoff}",
            f"damping.modal.strength={self.r * gain}",
            f"numerics.modes={modes}",
            f"time.duration={periods * _PERIOD}",
            f"output.surface.interval={_PERIOD / 40}",
        )
        return run(folder, "damping", *overrides, may_stop=True)


UNDAMPED, SLIGHT = Damped(0.15, 0.5, 0.0), Damped(0.15, 0.5, 0.025)
HELD_BACK = Damped(0.20, 0.25, 0.1), Damped(0.25, 0.1, 0.1), Damped(0.25, 0.25, 0.5)


def damping(folder: Path) -> Figure:
    print(f"on {_MODES} modes: periods until the run stops, or the energy left at the end")
    shown = {}
    for case in (UNDAMPED, SLIGHT, *HELD_BACK):
        periods = _LONG_RUN if case.ka == SLIGHT.ka else 5
        printed = [case.run(folder, modes, 1, periods) for modes in _MODES]
        print(f"{case}, {periods} periods\n  as printed:", *map(_outcome, printed), sep="  ")
        shown[case] = printed[-1]
        if case.r:
            stronger = [case.run(folder, modes, 2 * modes, periods) for modes in _MODES]
            print("  times N:   ", *map(_outcome, stronger), sep="  ", flush=True)
            shown[case] = stronger[-1]

    figure = new_figure(4.4)
    panels = figure.subplots(2, 2, sharex=True, sharey=True).flat
    for axes, case in zip(panels, (UNDAMPED, *HELD_BACK), strict=True):
        times = shown[case].records("surface")["time"] / _PERIOD
        moments = (0, times[-1]) if case is UNDAMPED else (0, 0.5, 0.75, 1, 2)
        for moment, colour in zip(moments, ("0.6", *COLOURS), strict=False):
            z = _centred(surface(shown[case], int(np.abs(times - moment).argmin())))
            axes.plot(z.real, z.imag, color=colour, label=f"{moment:.3g} $T$")
        axes.set(xlim=(-math.pi, math.pi), title=str(case))
        axes.legend(loc="upper right", handlelength=1.2, labelspacing=0.2)
    figure.supxlabel("$kx$, from the crest")
    figure.supylabel("$kη$")
    return figure


def overturning(folder: Path) -> Figure:
    study = run(folder, "overturning", may_stop=True)
    printed = run(folder, "overturning", "damping.modal.strength=0.25", may_stop=True)
    for name, each in (("r N", study), ("r as printed", printed)):
        t, reach = each.records("surface")["time"], overhang(each.records("surface")["x"])
        energy = each.records("diagnostics")["energy"]
        print(
            f"{name}: vertical at t = {t[reach > 0].min(initial=math.inf):.2f}, stopped at "
            f"{each.report['time']:.2f}, overhang {reach.max():.3f}, "
            f"energy lost {1 - energy[-1] / energy[0]:.2%}"
        )

    replay = Replay(study)
    flow = replay.at(_OVERHANGING).flow
    heights = 1 - np.linspace(1, 0, 120) ** 3
    values = flow.on_mesh(heights, 4097)
    # Copies on both sides keep the crest whole, wherever the mesh's seam has drifted to.
    z = np.hstack([values.z[:, :-1] + lap * math.tau for lap in (-1, 0, 1)])
    deviation = np.tile((values.pressure + (heights[:, None] - 1) * flow.depth)[:, :-1], 3)
    z -= values.z[-1, values.z[-1].imag.argmax()].real
    field = study.records("field")
    for t, pressure in zip(field["time"][20::2], field["pressure"][20::2, -1], strict=True):
        print(f"t = {t:.1f}: surface pressure at most {np.abs(pressure).max():.0e} ρg/k")

    figure = new_figure(2.9)
    whole, crest = figure.subplots(1, 2, width_ratios=(2.6, 1))
    levels = np.arange(0, deviation.max() + 0.01, 0.01)
    for axes in (whole, crest):
        bands = axes.contourf(z.real, z.imag, deviation, levels, cmap="viridis", extend="min")
        axes.plot(z[-1].real, z[-1].imag, color=INK)
        axes.set(xlabel="$kx$, from the crest", aspect="equal")
    top = z.imag.max()
    whole.set(xlim=(-math.pi, math.pi), ylim=(top - 2.3, top + 0.12), ylabel="$ky$")
    whole.set_title(rf"$t\sqrt{{gk}}$ = {_OVERHANGING}")
    crest.set(xlim=(-0.3, 0.4), ylim=(top - 0.62, top + 0.08))
    figure.colorbar(bands, label="$(p + ρgσ)\\,k/ρg$", shrink=0.8)
    return figure


def overhang(x: Reals) -> Reals:
    """How far the surface doubles back on itself, in each frame."""
    return (np.maximum.accumulate(x, axis=-1) - x).max(axis=-1)


def _centred(z: Complexes) -> Complexes:
    """Three laps of a periodic surface, with the middle crest on x = 0."""
    return np.concatenate([z + lap * math.tau for lap in (-1, 0, 1)]) - z[z.imag.argmax()].real


def _outcome(study: SavedRun) -> str:
    if stopped(study):
        return f"stops at {study.report['time'] / _PERIOD:.1f}"
    energy = study.records("diagnostics")["energy"]
    return f"keeps {energy[-1] / energy[0]:.2%}"
