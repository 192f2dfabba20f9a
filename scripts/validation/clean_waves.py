"""Steady and second-order paddle motions. A free wave beats with the bound one along x."""

import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

import wavetank
from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS, THEIRS
from scripts.validation.page import Findings, table
from wavetank.arrays import Complexes, Reals
from wavetank.case.case import Case
from wavetank.pictures.style import X_LABEL, new_figure
from wavetank.results.reader import Result
from wavetank.setup.plan import make_plan
from wavetank.waves.theory import Water


class Train(NamedTuple):
    """In water 1 m deep."""

    wavelength: float
    """By linear theory."""
    height: float
    hinge_depth: float | None = None

    @property
    def ursell(self) -> float:
        return self.height * self.wavelength**2


_TRAINS = (
    *(Train(4, 0.0625), Train(5, 0.2), Train(10, 0.25), Train(14, 0.255), Train(20, 0.25)),
    *(Train(50, 0.08), Train(28, 0.255), Train(22, 0.413)),
    *(Train(1.5, 0.05, 0.6), Train(1.5, 0.1, 0.6), Train(1, 0.08, 0.3)),
)
_DRAWN = Train(14, 0.255), Train(1.5, 0.1, 0.6)
_PAIRS = (
    ("piston", 1.0, (0.4, 0.6)),
    ("piston", 0.5, (0.3, 0.5)),
    ("flap, hinge_depth: 1.5", 2.0, (0.5, 0.7)),
)
_BEAT = 10.0  # s: every frequency of a pair is a harmonic of it


def _harmonics(result: Result, period: float, repeats: int, count: int) -> Complexes:
    """By harmonic from 1 and gauge, over the last periods: the a of Re a·exp(−inωt)."""
    gauges = result["gauges"]
    rows = round(repeats * period / (gauges["time"][1] - gauges["time"][0]))
    phases = np.outer(np.arange(1, count + 1), gauges["time"][-rows:]) * math.tau / period
    return 2 / rows * np.exp(1j * phases) @ gauges["elevation"][-rows:]


def _train(work: Path, train: Train, kind: str) -> tuple[Reals, Reals, Reals]:
    """Places in wavelengths, and the height and the second harmonic's amplitude there."""
    length, water = train.wavelength, Water(1.0)
    period = math.tau / float(water.frequency(math.tau / length))
    slowest = water.group_speed(water.wavenumber(2 * math.tau / period))
    paddle = f"flap, hinge_depth: {train.hinge_depth}" if train.hinge_depth else "piston"
    result = run_text(
        f"""
geometry: {{kind: flat, length: {16 * length}, depth: 1}}
wavemaker: {{kind: {paddle}, motion: {{kind: {kind}, period: {period}, height: {train.height}}}}}
damping: {{beach: {{start: {10 * length}, end: {16 * length}}}, absorbing_walls: right}}
time: {{duration: {period * math.ceil(6 * length / slowest / period + 14)}}}
output:
  gauges: {{x: {{start: {length}, stop: {6 * length}, count: 81}}, interval: {period / 200}}}
""",
        work,
    )
    heights = np.ptp(result["gauges"]["elevation"][-600:].reshape(3, 200, -1), axis=1).mean(axis=0)
    return result["gauges"]["x"] / length, heights, np.abs(_harmonics(result, period, 3, 2)[1])


def steady(data: Path, work: Path) -> Findings:
    figure, rows, worst = new_figure(2.8), [], np.zeros((2, 2))
    panels = iter(figure.subplots(1, 2))
    for train in _TRAINS:
        x, heights, second = _train(work, train, "steady")
        errors = np.abs([heights / train.height - 1, second / second.mean() - 1]).max(axis=1)
        kind = int(train.hinge_depth is not None)
        worst[kind] = np.maximum(worst[kind], errors)
        paddle = f"flap, hinged {train.hinge_depth:g} m down" if train.hinge_depth else "piston"
        sizes = f"{train.wavelength:g}", f"{train.height:.3g}", f"{float(f'{train.ursell:.2g}'):g}"
        rows.append([paddle, *sizes, *(f"{error:.1%}" for error in errors)])
        if train in _DRAWN:
            axes = next(panels)
            axes.plot(x, 1e3 * _train(work, train, "regular")[2], label="regular", **THEIRS)
            axes.plot(x, 1e3 * second, label="steady", **OURS)
            axes.set(title=f"{paddle}; Ursell number {sizes[2]}", ylim=(0, None))
            axes.set(xlabel="$x$ (wavelengths)", ylabel="second harmonic (mm)")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    heading = "paddle", "linear wavelength (m)", "height (m)", "Ursell number"
    return Findings(
        "the height is within {:.1%} from a piston and {:.1%} from a flap; the second harmonic is "
        "even within {:.1%} and {:.1%}".format(*worst.T.ravel()),
        table([*heading, "error in height", "unevenness of the second harmonic"], *rows),
        figure,
    )


def _pair(work: Path, paddle: str, depth: float, pair: tuple[float, float], order: int) -> Result:
    amplitude = 0.008 * depth**1.5
    (work / "pair.csv").write_text(f"{pair[0]},{amplitude},0\n{pair[1]},{0.8 * amplitude},40\n")
    return run_text(
        f"""
geometry: {{kind: flat, length: {150 * depth**0.5}, depth: {depth}}}
wavemaker: {{kind: {paddle}, motion: {{kind: components, file: pair.csv, order: {order}}}}}
damping: {{beach: {{start: 25, end: {150 * depth**0.5}}}}}
time: {{duration: 80}}
output: {{gauges: {{x: {{start: {3 * depth}, stop: 18, count: 121}}, interval: 0.05}}}}
""",
        work,
    )


def _free_waves(result: Result, depth: float, pair: tuple[float, float]) -> Reals:
    """The amplitudes at the difference frequency, twice the first, the sum and twice the second."""
    water, x, lines = Water(depth), result["gauges"]["x"], _harmonics(result, _BEAT, 2, 20)
    k, free = water.wavenumber(math.tau * np.array(pair)), []
    for mix in np.array([(-1, 1), (2, 0), (1, 1), (0, 2)]):
        own = water.wavenumber(math.tau * (frequency := mix @ pair))
        basis = np.exp(1j * np.outer(x, [own, -own, mix @ k]))
        free.append(np.linalg.lstsq(basis, lines[round(frequency * _BEAT) - 1])[0][0])
    return np.abs(free)


def _costs(work: Path) -> str:
    def seconds(act: Callable[[Case], object], *overrides: str) -> float:
        began = time.process_time()
        act(wavetank.load_case(work / "sea.yaml", overrides))
        return time.process_time() - began

    def play(case: Case) -> None:
        wavetank.run(case, work / "sea.h5", force=True)

    (work / "sea.yaml").write_text("""
geometry: {kind: flat, length: 40, depth: 1}
wavemaker:
  kind: piston
  motion: {kind: irregular, peak_period: 2, significant_height: 0.08, order: 2}
damping: {beach: {start: 25, end: 40}}
time: {duration: 600}
output: {surface: false, field: false}
""")
    seconds(play, "time.duration=10")  # loads the compiled code
    set_up, run = seconds(make_plan, "time.duration=10800"), seconds(play)
    first, many = (seconds(play, f"wavemaker.motion.{key}") for key in ("order=1", "block=16384"))
    return (
        f"Setting up three hours of a second-order sea takes {set_up / (18 * run):.1%} of the CPU "
        f"time of running it, which is taken as 18 times that of ten minutes. The run takes "
        f"{run / first:.2f} times as long as at first order, and {many / run:.2f} times as long "
        "again with 64 times as many components."
    )


def second_order(data: Path, work: Path) -> Findings:
    figure, rows, least = new_figure(2.8), [], math.inf
    panels = figure.subplots(1, 2)
    for number, (paddle, depth, pair) in enumerate(_PAIRS):
        free = []
        for order, style in (1, THEIRS), (2, OURS):
            result = _pair(work, paddle, depth, pair, order)
            free.append(_free_waves(result, depth, pair))
            for axes, frequency in zip(panels, (pair[1] - pair[0], sum(pair)), strict=True):
                if number == 0:
                    line = np.abs(_harmonics(result, _BEAT, 2, round(frequency * _BEAT))[-1])
                    axes.plot(result["gauges"]["x"], 1e3 * line, label=f"order: {order}", **style)
                    axes.set(xlabel=X_LABEL, ylabel="amplitude (mm)", title=f"{frequency:.1f} Hz")
        cuts = free[0] / free[1]
        least = min(least, cuts.min())
        waves = f"{paddle.partition(',')[0]}, {depth:g} m deep, {pair[0]} and {pair[1]} Hz"
        rows.append([waves, *(f"{cut:.0f}" for cut in cuts)])
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    heading = "pair", "long wave", "twice the first", "sum", "twice the second"
    headline = f"every free wave of second order is at least {least:.0f} times lower"
    return Findings(headline, f"{table(heading, *rows)}\n\n{_costs(work)}", figure)
