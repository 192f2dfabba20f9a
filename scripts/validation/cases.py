"""Each data set as a case, and its records beside ours. `data` holds the folders lab and peers."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np

import wavetank
from wavetank.arrays import Reals
from wavetank.case.case import Case
from wavetank.interface.result import Result
from wavetank.spectral.interpolation import interpolate


class Peer(NamedTuple):
    length: float
    depth: float
    hinge_depth: float | None
    gauges: list[float]
    duration: float


PEERS = {
    "piston": Peer(40, 1, None, [5, 10, 20], 60),
    "flap": Peer(50, 5, 4.8, [10, 20, 30], 60),
    "irregular": Peer(50, 5, 4.8, [10, 20, 30], 300),
}


def relative_rms(values: Reals, reference: Reals) -> Reals:
    """The RMS difference over the reference's RMS, by gauge."""
    return np.linalg.norm(values - reference, axis=0) / np.linalg.norm(reference, axis=0)


class Comparison(NamedTuple):
    """Elevations by time and gauge."""

    result: Result
    time: Reals
    ours: Reals
    theirs: Reals
    x: Reals

    @property
    def relative_rms(self) -> Reals:
        return relative_rms(self.ours, self.theirs)

    @property
    def size_ratio(self) -> Reals:
        return self.ours.std(axis=0) / self.theirs.std(axis=0)

    @property
    def correlation(self) -> Reals:
        pairs = zip(self.ours.T, self.theirs.T, strict=True)
        return np.array([np.corrcoef(*pair)[0, 1] for pair in pairs])

    def harmonics(self, period: float, count: int) -> list[Reals]:
        """Our amplitudes and theirs, by harmonic and gauge."""
        phases = 2 * np.pi / period * np.outer(self.time, np.arange(1, count + 1))
        basis = np.column_stack([np.cos(phases), np.sin(phases), np.ones(self.time.size)])
        fits = (np.linalg.lstsq(basis, each, rcond=None)[0] for each in (self.ours, self.theirs))
        return [np.hypot(fit[:count], fit[count:-1]) for fit in fits]


def load_text(text: str, work: Path, *overrides: str) -> Case:
    (path := work / "case.yaml").write_text(text)
    return wavetank.load_case(path, ["output.field=false", *overrides])


def run_text(text: str, work: Path, *overrides: str) -> Result:
    return wavetank.run(load_text(text, work, *overrides), work / "case.h5", force=True)


def _compare(
    text: str, work: Path, overrides: tuple[str, ...], table: Reals, start: float = 0.0
) -> Comparison:
    result = run_text(text, work, *overrides)
    time, elevation = result["gauges"]["time"], result["gauges"]["elevation"]
    table = table[(table[:, 0] >= start) & (table[:, 0] <= time[-1])]
    ours = interpolate(time, elevation, table[:, 0])
    return Comparison(result, table[:, 0], ours, table[:, 1:], result["gauges"]["x"])


def quoted(path: Path) -> str:
    return json.dumps(str(path.resolve()))


def _csv(path: Path) -> Reals:
    return np.loadtxt(path, delimiter=",", skiprows=1)


def with_stroke(signal: Reals, factor: float, work: Path) -> str:
    """An override that drives the paddle by this record of time and position, scaled."""
    path = work / "scaled.csv"
    np.savetxt(path, signal * [1, factor], delimiter=",")
    return f"wavemaker.motion.file={quoted(path)}"


def peer_signal(data: Path, name: str) -> Reals:
    return _csv(data / "peers" / name / "wavemaker.csv")


def peer_probes(data: Path, name: str) -> Reals:
    return _csv(data / "peers" / name / "probes.csv")


def peer_case(data: Path, name: str) -> str:
    length, depth, hinge_depth, gauges, duration = PEERS[name]
    paddle = f"flap, hinge_depth: {hinge_depth}" if hinge_depth else "piston"
    signal = quoted(data / "peers" / name / "wavemaker.csv")
    return f"""
geometry: {{kind: flat, length: {length}, depth: {depth}}}
wavemaker: {{kind: {paddle}, motion: {{kind: signal, file: {signal}, unit: m}}}}
damping: {{beach: {{start: {0.8 * length}, end: {length}}}}}
time: {{duration: {duration}}}
output: {{gauges: {{x: {gauges}, interval: 0.05}}}}
"""


def peer(data: Path, work: Path, name: str, *overrides: str) -> Comparison:
    return _compare(peer_case(data, name), work, overrides, peer_probes(data, name))


def marin_focused(data: Path, work: Path, *overrides: str) -> Comparison:
    folder = data / "lab" / "marin_focused"
    text = f"""
geometry: {{kind: flat, length: 90, depth: 1}}
wavemaker: {{kind: piston, motion: {{kind: signal, file: {quoted(folder / "PistonMotion.dat")}}}}}
damping: {{beach: {{start: 70, end: 90}}}}
time: {{duration: 120}}
output: {{gauges: {{x: [10, 20, 40, 49.5, 50, 54], interval: 0.02}}}}
"""
    records = [np.loadtxt(folder / f"WAVE_{number}.dat") for number in range(1, 7)]
    time = records[0][:, 0]
    table = np.column_stack([time, *(np.interp(time, *record.T) for record in records)])
    return _compare(text, work, overrides, table)


def marin_flap(data: Path, work: Path, *overrides: str) -> Comparison:
    folder = data / "lab" / "marin_flap"
    text = f"""
geometry: {{kind: flat, length: 65, depth: 3.6}}
wavemaker:
  kind: flap
  hinge_depth: 1.75
  motion: {{kind: signal, file: {quoted(folder / "gain050_flap.csv")}, unit: deg}}
damping: {{beach: {{start: 40, end: 65}}}}
time: {{duration: 178}}
output: {{gauges: {{x: [26.25, 30], interval: 0.02}}}}
"""
    return _compare(text, work, overrides, _csv(folder / "gain050_gauges.csv"), start=40)


NANTES_PERIOD = 64 / 35


def nantes_flap(data: Path, work: Path, *overrides: str) -> Comparison:
    """From when the free second harmonic has passed the gauges, until the first echo."""
    text = f"""
geometry: {{kind: flat, length: 46.4, depth: 5}}
wavemaker:
  kind: flap
  hinge_depth: 2.853
  motion: {{kind: regular, period: {NANTES_PERIOD}, height: 0.2, ramp: 3}}
damping: {{beach: {{start: 32, end: 46.4}}}}
time: {{duration: 51}}
output: {{gauges: {{x: [16.847, 17.443, 18.016, 18.397, 18.734, 18.979, 19.953], interval: 0.02}}}}
"""
    table = np.loadtxt(data / "lab" / "nantes_flap" / "free_n35_a100_avec_cal.dat")
    return _compare(text, work, overrides, table[:, [0, 3, 4, 5, 2, 1, 6, 7]], start=40)


def dingemans(data: Path, work: Path, *overrides: str) -> Comparison:
    text = """
geometry:
  kind: polygon
  length: 65
  points: [[11.01, 0.8], [23.04, 0.2], [27.04, 0.2], [33.07, 0.8]]
wavemaker: {kind: piston, motion: {kind: regular, period: 2.857, height: 0.04}}
damping: {beach: {start: 45, end: 65}}
time: {duration: 70}
output: {gauges: {x: [3.04, 9.44, 20.04, 26.04, 30.44, 37.04], interval: 0.025}}
"""
    table = _csv(data / "lab" / "dingemans_bar" / "Dingemans.csv")
    table[:, 1:] -= 0.8
    return _compare(text, work, overrides, table, start=55)


def composite_paddle(data: Path) -> Reals:
    """Time, and the paddle's position (cm) in case A."""
    return np.loadtxt(data / "lab" / "composite_beach" / "fdbk3abc.txt", skiprows=7, usecols=(0, 1))


def composite_run_up(data: Path) -> float:
    """On the wall in case A (m)."""
    path = data / "lab" / "composite_beach" / "run3abc.txt"
    return float(np.loadtxt(path, skiprows=10, usecols=3)[0]) / 100


def composite_beach(data: Path, work: Path, *overrides: str) -> Comparison:
    folder = data / "lab" / "composite_beach"
    text = f"""
geometry:
  kind: polygon
  length: 23.23
  points: [[15.04, 0.218], [19.40, 0.1357], [22.33, 0.1162], [23.23, 0.047]]
wavemaker:
  kind: piston
  motion: {{kind: signal, file: {quoted(folder / "fdbk3abc.txt")}, unit: cm}}
time: {{duration: 37}}
output: {{gauges: {{x: [12.64, 15.04, 17.22, 19.40, 20.86, 22.33, 22.80], interval: 0.05}}}}
"""
    return _compare(text, work, overrides, np.loadtxt(folder / "ts3a.txt", skiprows=7))


def ciemito_wall(data: Path, work: Path, *overrides: str) -> Comparison:
    path = data / "lab" / "ciemito_wall" / "EXP_CaseWavemaker2D_CIEMito.txt"
    text = f"""
geometry: {{kind: polygon, length: 5.015, points: [[2.97, 0.31], [2.97, 0.29], [5.015, 0.075]]}}
wavemaker: {{kind: piston, motion: {{kind: signal, file: {quoted(path)}, columns: [1, 2]}}}}
damping: {{friction: {{width: 0.37}}}}
time: {{duration: 10}}
output: {{gauges: {{x: [0.35, 1.8, 3.09], interval: 0.0125}}}}
"""
    return _compare(text, work, overrides, np.loadtxt(path, skiprows=1, usecols=(0, 2, 3, 4)))
