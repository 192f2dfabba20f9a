"""Against SSGW's steady waves: each is run at the default resolution, and should not change."""

from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

import wavetank
from scripts.validation.drawing import OURS, THEIRS
from scripts.validation.page import Findings, table
from wavetank.arrays import Reals
from wavetank.pictures.style import new_figure
from wavetank.results.reader import Result

_PERIODS = 10
_SOLITARY_LAP = 120.0  # depths
_PROFILE = "profile_kh0.5_kH2_0.15.csv"


def _run(work: Path, length: float, initial: str, duration: float) -> Result:
    """In a periodic tank with g = h = ρ = 1."""
    path = work / "case.yaml"
    path.write_text(f"""
physics: {{gravity: 1, density: 1}}
geometry: {{kind: flat, start: {-length / 2}, length: {length}, depth: 1, ends: periodic}}
initial: {initial}
time: {{duration: {duration}}}
output: {{field: false, surface: {{interval: {duration}}}}}
""")
    return wavetank.run(wavetank.load_case(path), work / "case.h5", force=True)


def _periodic(work: Path, wave: np.void) -> Result:
    length = 2 * np.pi / wave["kh"]
    initial = f"{{kind: steady, height: {wave['H_over_h']}, wavelength: {length}}}"
    return _run(work, length, initial, _PERIODS * length / wave["ce"])


def _solitary(work: Path, wave: np.void) -> Result:
    initial = f"{{kind: solitary, height: {wave['a_over_d']}, position: 0}}"
    return _run(work, _SOLITARY_LAP, initial, _SOLITARY_LAP / wave["froude"])


def _surface(result: Result, frame: int, length: float, x: Reals) -> Reals:
    nodes, y = (result["surface"].read(name, frame) for name in "xy")
    once = nodes < nodes[0] + length * (1 - 1e-9)
    closed = np.append(nodes[once], nodes[0] + length), np.append(y[once], y[0])
    return CubicSpline(*closed, bc_type="periodic")(x)


def _errors(result: Result, wave: np.void, length: float, per: float) -> list[float]:
    """In energy at the start and at the end, and in shape. SSGW's energies are `per` length."""
    x = np.linspace(0, length, 4096)
    first, last = (_surface(result, frame, length, x) for frame in (0, -1))
    energy = result["diagnostics"]["energy"][[0, -1]] / per
    exact = wave["potential_energy"] + wave["kinetic_energy"]
    return [*np.abs(energy / exact - 1), np.abs(last - first).max() / np.ptp(first)]


def study(data: Path, work: Path) -> Findings:
    """The runs last whole laps at SSGW's speed, so an error in speed shows as one in shape."""
    stokes, solitary, profile = (
        np.genfromtxt(data / "lab" / "steady_waves" / name, delimiter=",", names=True)
        for name in ("stokes.csv", "solitary.csv", _PROFILE)
    )
    figure = new_figure(2.6)
    shape, error = figure.subplots(1, 2)
    errors = {}
    for wave in stokes:
        result, length = _periodic(work, wave), 2 * np.pi / wave["kh"]
        name = f"kh = {wave['kh']:.3g}, kH/2 = {wave['kH_over_2']:g}"
        errors[name] = _errors(result, wave, length, per=length)
        if (wave["kh"], wave["kH_over_2"]) == (0.5, 0.15):
            x = (profile["x"] + length / 2) % length - length / 2
            order = x.argsort()
            x, exact = x[order], profile["y"][order]
            ours = _surface(result, -1, length, x - length / 2)  # its crest is at the tank's start
            shape.plot(x, exact, label="SSGW", **THEIRS)
            shape.plot(x, ours, label="wavetank", **OURS)
            shape.set_title(f"$kh$ = 0.5, $kH/2$ = 0.15, after {_PERIODS} periods")
            error.plot(x, 1e6 * (ours - exact) / wave["H_over_h"], **OURS)
    for wave in solitary:
        name = f"solitary, H/h = {wave['a_over_d']:g}"
        errors[name] = _errors(_solitary(work, wave), wave, _SOLITARY_LAP, per=1)
    shape.set(xlabel="$x/h$", ylabel=r"$\eta/h$")
    shape.legend()
    error.set(xlabel="$x/h$", ylabel="millionths of $H$", title="wavetank less SSGW")

    heading = "wave", "energy at the start", "energy at the end", "shape at the end"
    rows = ([name, *(f"{each:.0e}" for each in found)] for name, found in errors.items())
    _, energy, worst = np.max(list(errors.values()), axis=0)
    headline = f"shape within {worst:.1e} of the height, and energy within {energy:.1e}"
    return Findings(headline, table(heading, *rows), figure)
