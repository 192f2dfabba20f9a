"""Run-up against EurOtop's (2018) formula, and overtopping against the CLASH database."""

import csv
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS
from scripts.validation.page import Findings, row, span, table
from wavetank.pictures.style import INK, new_figure
from wavetank.waves.theory import Water

_GRAVITY = 9.81
_PEAK_OVER_ENERGY_PERIOD, _PEAK_OVER_MEAN_PERIOD = 1.1, 1.2  # in a JONSWAP sea
_SETTLING = 15  # peak periods
_SEED, _LEAST_DISCHARGE, _LEVEL = 2018, 1e-4, 1000


def dike_case(
    bed: Sequence[tuple[float, float]], height: float, period: float, waves: int, outfall: bool
) -> str:
    """A sea from an absorbing piston, two wavelengths before the bed's first point."""
    wavelength = math.tau / float(Water(bed[0][1], _GRAVITY, 0.0).wavenumber(math.tau / period))
    block = waves * period / _PEAK_OVER_MEAN_PERIOD
    return f"""
geometry: {{kind: polygon, start: {-2 * wavelength}, length: {2 * wavelength + bed[-1][0]},
           points: {[list(point) for point in bed]}, outfall: {outfall}}}
wavemaker:
  kind: piston
  absorption: true
  motion: {{kind: irregular, significant_height: {height}, peak_period: {period}, seed: 1,
           block: {block}}}
time: {{duration: {block + _SETTLING * period}}}
output: {{surface: false}}
"""


def eurotop_run_up(cotangent: float, height: float, period: float) -> float:
    wavelength = _GRAVITY * (period / _PEAK_OVER_ENERGY_PERIOD) ** 2 / math.tau
    surf = 1 / cotangent / math.sqrt(height / wavelength)
    return height * min(1.65 * surf, 4 - 1.5 / math.sqrt(surf))


def dike_run_up(data: Path, work: Path) -> Findings:
    cotangents, height, depth, periods = np.array([6, 5, 4, 3, 2.5, 2]), 1.5, 6.0, (5.0, 7.0)
    figure, rows, ratios = new_figure(3.2), [], []
    axes = figure.subplots()
    for period, marker in zip(periods, "os", strict=True):
        ours = []
        for cotangent in cotangents.tolist():
            bed = (0.0, depth), (cotangent * (depth + 6 * height), -6 * height)
            result = run_text(dike_case(bed, height, period, 500, False), work)
            ours.append(result.analyse(start=_SETTLING * period)["shoreline"][0]["Ru2pct"])
        theirs = np.array([eurotop_run_up(each, height, period) for each in cotangents])
        axes.plot(theirs / height, np.divide(ours, height), marker, label=f"Tp = {period:g} s")
        ratios += [ours / theirs]
        rows.append(row(f"ours over EurOtop's, Tp = {period:g} s", ratios[-1], ".2f"))
    axes.plot([0, 4], [0, 4], color=INK, linewidth=0.8)
    axes.set(xlabel="EurOtop's Ru2% / Hs", ylabel="wavetank's", xlim=(1, 3.6), ylim=(1, 3.6))
    axes.legend()
    heading = ["slope", *(f"1:{each:g}" for each in cotangents)]
    headline = f"Ru2% is {span(np.array(ratios), '.2f')} times EurOtop's"
    return Findings(headline, table(heading, *rows), figure)


class Test(NamedTuple):
    name: str
    depth: float
    height: float
    period: float
    foreshore: float
    toe_depth: float
    toe_height: float
    cotangent: float
    freeboard: float
    discharge: float
    by_eurotop: float

    @property
    def scale(self) -> float:
        return math.sqrt(_GRAVITY * self.toe_height**3)

    @property
    def is_level(self) -> bool:
        return self.foreshore >= _LEVEL

    def run(self, work: Path, waves: int = 300) -> float:
        """Gives the mean discharge."""
        toe = 0.0 if self.is_level else self.foreshore * (self.depth - self.toe_depth)
        crest = toe + self.cotangent * (self.toe_depth + self.freeboard), -self.freeboard
        bed = [(0.0, self.depth)] * bool(toe) + [(toe, self.toe_depth), crest]
        height = self.toe_height if self.is_level else self.height
        record = run_text(dike_case(bed, height, self.period, waves, True), work)["overtopping"]
        time, volume = record["time"], record["volume"][:, -1]
        start = _SETTLING * self.period
        return float((volume[-1] - np.interp(start, time, volume)) / (time[-1] - start))


KINDS: dict[str, tuple[int, Callable[[Test], bool]]] = {
    "slopes on a level bed": (30, lambda test: test.is_level and test.cotangent >= 0.5),
    "slopes behind a foreshore": (15, lambda test: not test.is_level and test.cotangent >= 0.5),
    "walls": (15, lambda test: test.cotangent < 0.5),
}


def drawn(data: Path, kind: str, seed: int = _SEED) -> list[Test]:
    """A fixed draw from the tests whose waves are known, and whose discharge is not tiny."""
    columns = [
        "h_deep",
        "Hm0_deep",
        "Tp_deep",
        "cot_foreshore",
        "h_toe",
        "Hm0_toe",
        "cot_slope",
        "Rc",
        "q",
        "q_eurotop",
    ]
    with (data / "lab" / "clash_smooth" / "clash_smooth.csv").open() as file:
        lines = [line for line in csv.DictReader(file) if all(line[name] for name in columns)]
    tests = [Test(line["test"], *(float(line[name]) for name in columns)) for line in lines]
    count, belongs = KINDS[kind]
    tests = [
        test for test in tests if belongs(test) and test.discharge > _LEAST_DISCHARGE * test.scale
    ]
    return [tests[i] for i in np.random.default_rng(seed).choice(len(tests), count, replace=False)]


def clash(data: Path, work: Path) -> Findings:
    figure, rows, means = new_figure(3.0), [], []
    for axes, kind in zip(figure.subplots(1, 3, sharex=True, sharey=True), KINDS, strict=True):
        tests = drawn(data, kind)
        measured, formula, scales = np.array(
            [(t.discharge, t.by_eurotop, t.scale) for t in tests]
        ).T
        # No discharge at all counts as a thirtieth of the measured one.
        ours = np.maximum([test.run(work) for test in tests], measured / 30)
        cells = [f"{len(tests)} {kind}"]
        for ratios in ours / measured, formula / measured:
            within = np.count_nonzero(np.abs(np.log(ratios)) < math.log(3.5))
            cells += [f"{np.exp(np.log(ratios).mean()):.2f}", f"{within}"]
        rows.append(cells)
        means.append(f"{cells[1]} on {kind}")
        axes.loglog(measured / scales, formula / scales, "+", color="0.6", label="EurOtop")
        axes.loglog(measured / scales, ours / scales, ".", label="wavetank", **OURS)
        for factor, style in (1, "-"), (3.5, ":"), (1 / 3.5, ":"):
            axes.plot([1e-5, 0.1], [1e-5 * factor, 0.1 * factor], style, color=INK, linewidth=0.8)
        axes.set(title=kind, xlim=(5e-5, 0.1), ylim=(5e-6, 0.1))
    axes.legend()
    figure.supxlabel("measured q / √(gHs³)")
    figure.supylabel("computed")
    heading = ["tests", "ours over measured", "within 3.5", "EurOtop over measured", "within 3.5"]
    headline = f"discharge over measured has a geometric mean of {', '.join(means)}"
    return Findings(headline, table(heading, *rows), figure)
