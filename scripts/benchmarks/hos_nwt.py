"""Whole processes against HOS-NWT's, on its piston and flap cases, and error against CPU time.

The executable has 513 nodes and order 3. Builds beside it, named as it is with a suffix such as
-257, add points to the picture.
"""

import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import wavetank
from scripts.benchmarks import hos_nwt_case
from scripts.benchmarks.timing import GAUGES_ONLY, Row, alongside, best_times, process
from scripts.validation.cases import PEERS, peer_case, peer_probes, relative_rms
from scripts.validation.drawing import IMAGES, look, save
from wavetank.arrays import Reals
from wavetank.pictures.style import COLOURS, new_figure

_ALLOWED = 0.005
_CONVERGED_MODES, _CONVERGED_TOLERANCE = 2048, 1e-7
_MODES = (128, 160, 192, 224, 256, 288, 320, 384, 448, 512, 640, 768)
_TOLERANCES = (1e-2, 5e-3, 3e-3, 2e-3, 1.5e-3, 1e-3, 5e-4, 1e-4)
_PADDINGS = 1.0, 1.5
_DRAWN = ((128, 1e-3), (256, 1e-4), (512, 1e-5), (1024, 1e-6))
_OTHER_RECORDS = "wavemaker", "diagnostics"
_TARGET = "at least 150"


Settings = tuple[str, ...]


class Point(NamedTuple):
    label: str
    seconds: float
    error: float


def _numerics(modes: int, tolerance: float) -> Settings:
    return f"numerics.modes={modes}", f"numerics.tolerance={tolerance:.1e}"


class Tank:
    """One case in wavetank, and its converged answer."""

    def __init__(self, data: Path, folder: Path, name: str) -> None:
        self._case, self._result = folder / f"{name}.yaml", folder / f"{name}.h5"
        self._case.write_text(peer_case(data, name))
        seldom = (f"output.{group}.interval={PEERS[name].duration}" for group in _OTHER_RECORDS)
        self._quiet = *GAUGES_ONLY, *seldom
        self.converged = self.gauges(*_numerics(_CONVERGED_MODES, _CONVERGED_TOLERANCE))

    def gauges(self, *overrides: str) -> Reals:
        case = wavetank.load_case(self._case, [*self._quiet, *overrides])
        return wavetank.run(case, self._result, force=True)["gauges"]["elevation"]

    def error(self, elevation: Reals) -> float:
        """At the worst gauge."""
        return float(relative_rms(elevation, self.converged).max())

    def seconds(self, *settings: Settings) -> Reals:
        """Of a whole process with each."""
        command = "-m", "wavetank", "run", self._case, "--quiet", "--force", f"-o{self._result}"
        changes = ([f"--set={each}" for each in (*self._quiet, *one)] for one in settings)
        return np.array([process(*command, *each)[0] for each in changes])

    def timed(self, label: str, *overrides: str, runs: int = 3) -> Point:
        """The median leaves out a first run that had to compile."""
        seconds = float(np.median(self.seconds(*[overrides] * runs)))
        elevation = wavetank.open_result(self._result)["gauges"]["elevation"]
        return Point(label, seconds, self.error(elevation))

    def cheapest(self) -> Settings:
        """Those that soonest give an answer within the error allowed."""
        found = []
        for tolerance, padding in product(_TOLERANCES, _PADDINGS):
            for modes in _MODES:
                settings = *_numerics(modes, tolerance), f"numerics.padding={padding}"
                with suppress(wavetank.RunError):  # the loosest tolerances can be unstable
                    if self.error(self.gauges(*settings)) <= _ALLOWED:
                        found.append(settings)
                        break
        times = best_times(*(partial(self.gauges, *each) for each in found), rounds=5)
        return found[int(np.argmin(times))]


def _own_rows(name: str, tank: Tank, choices: dict[str, Settings]) -> Iterator[Row]:
    coarser = tank.gauges(*_numerics(_CONVERGED_MODES // 2, 10 * _CONVERGED_TOLERANCE))
    yield f"{name}: our converged answer against half its modes (%)", 100 * tank.error(coarser), ""
    for label, settings in choices.items():
        ours = tank.timed(label, *settings)
        yield f"{name}: CPU seconds alone, with {label}", ours.seconds, ""
        yield f"{name}: error with {label} (%)", 100 * ours.error, f"at most {100 * _ALLOWED}"


def _peer_rows(name: str, tank: Tank, theirs: hos_nwt_case.Run, record: Reals) -> Iterator[Row]:
    peer = f"{name}: HOS-NWT"
    yield f"{peer}'s CPU seconds, {theirs.nodes} nodes, order {theirs.order}", theirs.seconds, ""
    yield f"{peer} against our converged answer (%)", 100 * tank.error(theirs.elevation), ""
    moved = float(relative_rms(theirs.elevation, record).max())
    yield f"{peer} against its own record at order 5 (%)", 100 * moved, ""


def _curves(tank: Tank, theirs: list[hos_nwt_case.Run]) -> dict[str, list[Point]]:
    hybrid = "numerics.model=hos", "numerics.order=3"
    return {
        "wavetank, conformal": [tank.timed(str(each[0]), *_numerics(*each)) for each in _DRAWN],
        "wavetank, hybrid of order 3 (plain NumPy)": [
            tank.timed(str(each[0]), *hybrid, *_numerics(*each), runs=1) for each in _DRAWN[:3]
        ],
        "HOS-NWT 1.2, order 3": [
            Point(str(run.nodes), run.seconds, tank.error(run.elevation))
            for run in sorted(theirs, key=lambda run: run.nodes)
        ],
    }


def _draw(curves: dict[str, list[Point]]) -> None:
    with look():
        figure = new_figure(4.3, width=6.5)
        axes = figure.subplots()
        for (name, points), colour, marker in zip(curves.items(), COLOURS, "os^", strict=False):
            places = [(point.seconds, 100 * point.error) for point in points]
            axes.loglog(*zip(*places, strict=True), marker=marker, color=colour, label=name)
            for point, place in zip(points, places, strict=True):
                axes.annotate(point.label, place, (5, 4), textcoords="offset points", color=colour)
        axes.axhline(100 * _ALLOWED, color="grey", linestyle=":")
        axes.margins(0.1)
        axes.set(xlabel="CPU time of the whole process (s)", ylabel="RMS error, worst gauge (%)")
        axes.set_title("The piston case, against wavetank's converged answer, by modes or nodes")
        axes.legend(loc="lower right")
        figure.supxlabel(
            "The hybrid is plain NumPy, and slow: it is there for comparison.\n"
            "HOS-NWT's beach and wavemaker model differ from ours, so its error has a floor."
        )
        save(figure, IMAGES / "error_against_time.png")


def measure(executable: Path | None, data: Path) -> list[Row]:
    """Without an executable, our rows alone, and the picture is left as it was."""
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        for name in hos_nwt_case.WAVES:
            tank = Tank(data, Path(folder), name)
            cheapest = tank.cheapest()
            choices = {" ".join(cheapest).replace("numerics.", ""): cheapest, "defaults": ()}
            rows += _own_rows(name, tank, choices)
            if not executable:
                continue
            theirs, ours = alongside(
                partial(hos_nwt_case.run, executable, name),
                partial(tank.seconds, *choices.values()),
            )
            rows += _peer_rows(
                name, tank, theirs, peer_probes(data, name)[: len(tank.converged), 1:]
            )
            for label, seconds, target in zip(choices, ours, (_TARGET, ""), strict=True):
                what = f"{name}: HOS-NWT's time over ours with {label}, sharing a core"
                rows.append((what, theirs.seconds / seconds, target))
            if name == "piston":
                others = executable.parent.glob(f"{executable.name}-*[0-9]")
                _draw(_curves(tank, [theirs, *(hos_nwt_case.run(each, name) for each in others)]))
    return rows
