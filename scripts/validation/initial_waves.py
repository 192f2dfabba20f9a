"""Waves that are in the tank from the start, against second- and third-order theory."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

import wavetank
from scripts.validation.drawing import OURS, THEIRS
from scripts.validation.page import Findings, table
from wavetank.arrays import Reals
from wavetank.pictures.style import new_figure
from wavetank.results.reader import Result
from wavetank.waves.theory import Water

_SEAS = ((8.0, 0.05), (8.0, 0.1), (1.2, 0.08), (0.8, 0.06))  # kh and kHs/2
_MEETINGS = ((0.1, 0.1), (0.2, 0.1), (0.4, 0.2), (0.4, 0.4))
_WAVELENGTHS, _PERIODS, _SEEDS = 64, 50, 3
_BANDS = np.array([0.7, 0.9, 1.1, 1.4, 1.8])  # of the peak frequency
_POINTS_PER_WAVE = 128


def _run(work: Path, case: str) -> Result:
    (path := work / "case.yaml").write_text(case)
    return wavetank.run(wavetank.load_case(path), work / "case.h5", force=True)


def third_order_run_up(a: float, b: float) -> float:
    """Su and Mirie (1980), in depths."""
    return a + b + a * b / 2 + 3 / 8 * a * b * (a + b)


def run_up(work: Path, a: float, b: float) -> float:
    gauges = "{x: " + str(np.linspace(44, 46, 81).tolist()) + ", interval: 0.005}"
    gap = 20 * math.sqrt((1 + a) / (1 + b))
    result = _run(
        work,
        f"""
geometry: {{kind: flat, length: 90, depth: 1}}
initial:
  - {{kind: solitary, height: {a}, position: {45 - gap}}}
  - {{kind: solitary, height: {b}, position: 65, direction: left}}
time: {{duration: 7}}
output: {{gauges: {gauges}, field: false}}
""",
    )
    return float(result["gauges"]["elevation"].max())


def second_order_skewness(k: Reals, variance: Reals, depth: float) -> float:
    """From the sum and difference kernels of Sharma and Dean (1981)."""
    r = k * np.tanh(k * depth)
    root, excess, same = np.sqrt(r), k**2 - r**2, np.eye(k.size)
    kernels = np.zeros_like(same)
    for sign, weight in ((1, 1 - same / 2), (-1, 1 - same)):
        omega, wavenumber = np.add.outer(root, sign * root), np.add.outer(k, sign * k)
        cross = np.outer(k, k) - sign * np.outer(r, r)
        forcing = omega * (np.outer(excess, root) + sign * np.outer(root, excess))
        detuning = omega**2 - wavenumber * np.tanh(wavenumber * depth) + (weight == 0)
        response = (forcing + 2 * omega**2 * cross) / detuning
        kernels += weight * ((response - cross) / np.outer(root, root) + np.add.outer(r, r))
    return float(1.5 * variance @ kernels @ variance / variance.sum() ** 1.5)


class Sea(NamedTuple):
    """JONSWAP, with a peak wavenumber of 1 and g = 1, in a periodic tank."""

    depth: float
    height: float
    wavelengths: int

    @property
    def period(self) -> float:
        return math.tau / math.sqrt(math.tanh(self.depth))

    @property
    def k(self) -> Reals:
        return np.arange(1, _POINTS_PER_WAVE * self.wavelengths // 2 + 1) / self.wavelengths

    @property
    def frequency(self) -> Reals:
        """Over that of the peak."""
        return Water(self.depth, 1).frequency(self.k) * self.period / math.tau

    def target(self) -> Reals:
        """The variance at each k."""
        f = self.frequency
        peaked = 3.3 ** np.exp(-(((f - 1) / np.where(f < 1, 0.07, 0.09)) ** 2) / 2)
        shape = f**-5 * np.exp(-1.25 / f**4) * peaked * np.gradient(f) * (abs(f - 1.75) <= 1.25)
        return shape / shape.sum() * (self.height / 4) ** 2

    def expected_skewness(self) -> float:
        made = self.target() > 0
        return second_order_skewness(self.k[made], self.target()[made], self.depth)

    def in_bands(self, variance: Reals) -> Reals:
        return np.histogram(self.frequency, _BANDS, weights=variance)[0]

    def surfaces(self, work: Path, periods: float, seed: int = 0) -> Reals:
        """Evenly spaced elevations, in a row for every eighth of a peak period."""
        length = math.tau * self.wavelengths
        sea = f"peak_period: {self.period}, significant_height: {self.height}, seed: {seed}"
        frames = _run(
            work,
            f"""
physics: {{gravity: 1}}
geometry: {{kind: flat, length: {length}, depth: {self.depth}, ends: periodic}}
initial: {{kind: irregular, {sea}}}
time: {{duration: {periods * self.period}}}
output: {{field: false, surface: {{interval: {self.period / 8}}}}}
""",
        )["surface"]
        places, rows = np.linspace(0, length, 2 * self.k.size, endpoint=False), []
        for x, y in zip(frames["x"], frames["y"], strict=True):
            once = x < x[0] + length * (1 - 1e-9)
            closed = np.append(x[once], x[0] + length), np.append(y[once], y[0])
            rows.append(CubicSpline(*closed, bc_type="periodic")(places))
        return np.array(rows)


def skewness(surfaces: Reals) -> float:
    return float((surfaces**3).mean() / surfaces.var() ** 1.5)


def variances(surfaces: Reals) -> Reals:
    """At each k, averaged over the rows."""
    return 2 * (np.abs(np.fft.rfft(surfaces, norm="forward")[:, 1:]) ** 2).mean(axis=0)


def study(_: Path, work: Path) -> Findings:
    figure, seas, meetings, ratios = new_figure(2.6), [], [], []
    panels = dict(zip(_SEAS[1:3], figure.subplots(1, 2, sharey=True), strict=True))
    for kh, steepness in _SEAS:
        sea = Sea(kh, 2 * steepness, _WAVELENGTHS)
        runs = [sea.surfaces(work, _PERIODS, seed) for seed in range(_SEEDS)]
        last = variances(np.vstack([run[-80:] for run in runs]))
        found, expected = skewness(np.vstack(runs)), sea.expected_skewness()
        ratios.append(found / expected)
        bands = ", ".join(f"{each:.2f}" for each in sea.in_bands(last) / sea.in_bands(sea.target()))
        cells = f"{4 * math.sqrt(last.sum()) / sea.height:.3f}", bands, f"{found:.3f}"
        seas.append([f"{kh:g}", f"{steepness:g}", *cells, f"{expected:.3f}"])
        if axes := panels.get((kh, steepness)):
            scale = _WAVELENGTHS / sea.target().sum()
            axes.plot(sea.k, scale * sea.target(), label="asked for", **THEIRS)
            axes.plot(sea.k, scale * last, label=f"after {_PERIODS} periods", **OURS)
            axes.set(xlim=(0, 6), ylim=(1e-3, 3), yscale="log", xlabel="$k/k_p$")
            axes.set_title(f"$k_p h$ = {kh:g}, $k_p H_s/2$ = {steepness:g}")
    figure.axes[0].set_ylabel("$k_p S(k)/m_0$")
    figure.axes[0].legend()
    for a, b in _MEETINGS:
        cells = f"{run_up(work, a, b):.4f}", f"{third_order_run_up(a, b):.4f}", f"{a + b:g}"
        meetings.append([f"{a:g} and {b:g}", *cells])
    heading = "kh", "kHs/2", "Hm0 over Hs", "variance by band", "skewness", "second order"
    tables = table(heading, *seas), table(("H/h", "run-up", "third order", "sum"), *meetings)
    headline = f"skewness is {min(ratios):.2f} to {max(ratios):.2f} times second-order theory's"
    return Findings(headline, "\n\n".join(tables), figure)
