"""Whether a beak on the edge of a step lowers its reflection."""

import csv
import math
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from scripts.examples.drawing import draw_grid
from scripts.examples.mode_matching import step_reflection
from scripts.examples.runs import case_file, command, run, timed_run
from wavetank.analysis.reports.packet import PacketReflection, packet_reflection
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.arrays import Reals
from wavetank.pictures.style import (
    COLOURS,
    DIVERGING,
    INK,
    TIME_LABEL,
    X_LABEL,
    new_figure,
)
from wavetank.studies.replay import Replay
from wavetank.waves.theory import Water

SHELF, DEPTHS = 2.6, (12.0, 7.0)
BEAK = 4.0
"""Its length (m): the most, in whole metres, that clears the floor at every angle."""
ANGLES = 10, 20, 30, 40, 50, 60, 90
PERIODS = 2.5, 3, 3.5, 4, 5, 6
STEEPNESS = 0.05  # kH/2
_WIDTH = 1.5  # the envelope's standard deviation, in wavelengths


class Member(NamedTuple):
    depth: float
    angle: float
    period: float
    beak: float = BEAK

    def settings(self) -> dict[str, str]:
        """The tank and the run grow with the packet, so that every member costs about the same."""
        water = Water(self.depth)
        k = float(water.wavenumber(math.tau / self.period))
        width = _WIDTH * math.tau / k
        slope = math.radians(self.angle)
        reach, tip = self.beak * math.cos(slope), SHELF + self.beak * math.sin(slope)
        beak = [[0, tip], [-reach, tip]] if self.angle < 90 else []
        values = {
            "geometry.points": [[0, self.depth], *beak, [0, SHELF]],
            "geometry.start": -8 * width,
            "geometry.length": 32 / 3 * width,
            "initial.period": self.period,
            "initial.height": 2 * STEEPNESS / k,
            "initial.position": -4 * width,
            "initial.width": width,
            "damping.beach.start": 4 / 3 * width,
            "damping.beach.end": 8 / 3 * width,
            "time.duration": 10 * width / float(water.group_speed(k)),
        }
        return {key: str(value) for key, value in values.items()}

    def reflection(self, folder: Path, *changes: str) -> float:
        """From a run of its own, outside any sweep."""
        overrides = [f"{key}={value}" for key, value in self.settings().items()]
        return _reflection(run(folder, "reflection", *overrides, *changes)).coefficient

    def theory(self) -> float:
        """Mode matching at a plain step, averaged over the packet's energy spectrum."""
        water = Water(self.depth)
        spread, weights = np.polynomial.hermite.hermgauss(7)
        k = water.wavenumber(math.tau / self.period) * (1 + spread / (math.tau * _WIDTH))
        each = [step_reflection(math.tau / f, self.depth, SHELF, 100) for f in water.frequency(k)]
        return math.sqrt(np.average(np.square(each), weights=weights))


def packet(folder: Path) -> Figure:
    """One run, which shows how the coefficient is found."""
    study = timed_run(folder, "reflection")
    found = _reflection(study)
    print(f"C_r = {found.coefficient:.4f}")
    for change in ("numerics.modes=1024", "initial.height=0.006"):
        print(f"with {change}: {_reflection(run(folder, 'reflection', change)).coefficient:.4f}")
    hybrid = run(folder, "reflection", "numerics.model=hos", "numerics.order=3")
    print(f"by the hybrid at order 3: {_reflection(hybrid).coefficient:.4f}")

    figure = new_figure(4.0)
    panels = figure.subplot_mosaic("ab;ac", width_ratios=(1.5, 1))
    t, x, y = (study.records("surface")[name] for name in ("time", "x", "y"))
    even = np.linspace(-400, 150, 900)
    rows = [np.interp(even, *frame) for frame in zip(x, y, strict=True)]
    colours = panels["a"].pcolormesh(even, t, rows, cmap=DIVERGING, vmin=-0.3, vmax=0.3)
    figure.colorbar(colours, label="$η$ (m)", location="top", shrink=0.6, extend="both")
    panels["a"].set(xlabel=X_LABEL, ylabel=TIME_LABEL)
    draw_grid(panels["b"], Replay(study).plan.tank.bed, (-20, 8))
    panels["b"].set(xlabel=X_LABEL, ylabel="$y$ (m)")
    panels["c"].plot(found.times, found.history, color=COLOURS[0])
    panels["c"].plot(found.time, found.coefficient, "o", color=INK, markersize=4)
    panels["c"].set(xlabel=TIME_LABEL, ylabel="$C_r(t)$", ylim=(0, None))
    return figure


def study(folder: Path) -> Figure:
    figure = new_figure(3.3)
    panels = figure.subplots(1, 3, sharey=True)
    for axes, depth, line in zip(panels, DEPTHS, ("o-", "s--"), strict=False):
        plain = [Member(depth, 90, period) for period in PERIODS]
        beaked = [Member(depth, *pair) for pair in product(ANGLES[:-1], PERIODS)]
        at_step, seconds = _sweep(folder / f"step-{depth:g}", plain)
        with_beak = _sweep(folder / f"beak-{depth:g}", beaked)[0]
        curves = np.append(with_beak, at_step).reshape(len(ANGLES), -1)
        print(f"{depth:g} m; one curve of {len(PERIODS)} periods took {seconds:.1f} CPU s")
        _report(curves, plain)

        for angle, curve, colour in zip(ANGLES, curves, (*COLOURS, "0.45"), strict=True):
            axes.plot(PERIODS, curve, "o-", color=colour, markersize=2.5, label=f"{angle}°")
        periods = np.linspace(PERIODS[0], PERIODS[-1], 30)
        theory = [step_reflection(period, depth, SHELF, 100) for period in periods]
        axes.plot(periods, theory, ":", color=INK, linewidth=1.4, label="mode matching")
        axes.set(xlabel="period (s)", title=f"{depth:g} m to {SHELF} m", xmargin=0.03)
        means = curves.mean(axis=1)
        panels[2].plot(ANGLES, means, line, color=INK, markersize=3, label=f"{depth:g} m")
    panels[0].set(ylabel="$C_r$", ylim=(0, None))
    panels[1].legend(ncols=2, loc="upper left", handlelength=1.4, columnspacing=1)
    panels[2].set(xlabel="beak angle (degrees)", title="mean over the periods", xmargin=0.03)
    panels[2].legend()
    _report_sensitivity(folder)
    return figure


def _reflection(study: SavedRun) -> PacketReflection:
    found = packet_reflection(study)
    assert found is not None
    return found


def _sweep(folder: Path, members: Sequence[Member]) -> tuple[Reals, float]:
    """Each member's coefficient, and the CPU seconds that they all took."""
    rows, table = [member.settings() for member in members], folder.with_suffix(".csv")
    with table.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    seconds = command("sweep", case_file("reflection"), "--table", table, "-o", folder, "--jobs=1")
    with (folder / "summary.csv").open(newline="") as file:
        summary = list(csv.DictReader(file))
    pairs = zip(members, summary, strict=True)
    if doubted := {member.period for member, row in pairs if float(row["analysis_warnings"])}:
        print(f"{folder.name}: members warn at periods of {sorted(doubted)} s")
    return np.array([float(row["packet_reflection"]) for row in summary]), seconds


def _report(curves: Reals, plain: Sequence[Member]) -> None:
    rows = {f"{angle}°": curve for angle, curve in zip(ANGLES, curves, strict=True)}
    rows["theory, packet"] = np.array([member.theory() for member in plain])
    rows["theory, carrier"] = np.array([step_reflection(m.period, m.depth, SHELF) for m in plain])
    print(f"{'period (s)':>16}", *(f"{period:6g}" for period in PERIODS), "  mean")
    for name, row in rows.items():
        print(f"{name:>16}", *(f"{value:6.4f}" for value in (*row, row.mean())))
    print(
        f"{'best angle':>16}", *(f"{_best_angle(ANGLES, each):6.0f}" for each in curves.T), end=" "
    )
    print(f"{_best_angle(ANGLES, curves.mean(axis=1)):6.0f}", flush=True)


def _report_sensitivity(folder: Path) -> None:
    for member, change in (
        (Member(12, 90, 4), "time.duration=150"),
        (Member(12, 90, 6), "numerics.modes=1024"),
        (Member(7, 90, 5), "initial.height=0.005"),
    ):
        print(f"{member} with {change}: {member.reflection(folder, change):.4f}")
    angles = 15, 20, 25, 30
    longer = np.array([Member(12, angle, 5, 2 * BEAK).reflection(folder) for angle in angles])
    print(f"best angle of a beak twice as long, 12 m and 5 s: {_best_angle(angles, longer):.0f}")


def _best_angle(angles: Sequence[float], reflections: Reals) -> float:
    """By a parabola through the lowest reflection and its neighbours."""
    first = min(max(int(reflections.argmin()) - 1, 0), len(angles) - 3)
    bend, tilt, _ = np.polyfit(angles[first : first + 3], reflections[first : first + 3], 2)
    return float(-tilt / (2 * bend))
