"""Whole processes on default settings, against those of an earlier release's executable.

Errors are at the worst gauge, against this checkout with three times the modes and a tight
tolerance. Where waves break it has twice the modes, and the error in Hs is given too.
"""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import wavetank
from scripts.benchmarks.timing import GAUGES_ONLY, OURS, Row, command, side_by_side
from scripts.validation.cases import relative_rms
from wavetank.arrays import Reals
from wavetank.setup.plan import make_plan

_CONFIGS = Path(__file__).parents[2] / "configs"
_SPILLING_SLOPE = """
geometry: {kind: smooth, length: 24, points: [[6, 0.36], [17.3, 0.03]]}
wavemaker: {kind: piston, motion: {kind: regular, height: 0.043, period: 3.333}}
damping: {beach: {start: 18, end: 24}}
time: {duration: 17}
output: {gauges: {x: {start: 5, stop: 15, count: 51}}}
"""
_TWO_GAUGES = ("output.gauges.x=[5, 20]",)


class Race(NamedTuple):
    name: str
    case: str
    changes: tuple[str, ...]
    reach: float
    compared: float | None = None
    """The seconds over which errors are found, if not all."""
    breaks: bool = False
    rounds: int = 3
    gauges: tuple[str, ...] = ()
    """Added for finding the error, if the case has none."""


def _races() -> list[Race]:
    sea, bar, steady, piston = (
        (_CONFIGS / f"{name}.yaml").read_text()
        for name in ("flap_sea", "bar", "paper_steady", "piston")
    )
    steep = ("wavemaker.motion.significant_height=0.35",)
    return [
        Race("an hour of gentle flap sea", sea, ("time.duration=3600",), 3, 150, rounds=1),
        Race("ten minutes of breaking flap sea", sea, steep, 2.5, breaks=True, rounds=1),
        Race("bar.yaml for 200 s", bar, ("time.duration=200",), 2, 70),
        Race("the paper's steady wave", steady, (), 2, rounds=9, gauges=_TWO_GAUGES),
        Race("the same with two gauges", steady, _TWO_GAUGES, 1, rounds=9),
        Race("waves that spill on a slope", _SPILLING_SLOPE, (), 3, rounds=2),
        Race("piston.yaml", piston, (), 1, rounds=9),
    ]


def _converged(race: Race, case: Path) -> Reals:
    given = wavetank.load_case(case, race.changes)
    factor, tolerance = (2, 2e-5) if race.breaks else (3, 1e-6)
    modes = make_plan(given).grid.modes * factor
    duration = race.compared or given.settings.time.duration
    finer = (
        f"numerics.modes={modes}",
        f"numerics.tolerance={tolerance:.1e}",
        f"time.duration={duration}",
    )
    changed = wavetank.load_case(case, [*race.changes, *race.gauges, *GAUGES_ONLY, *finer])
    return wavetank.run(changed, case.with_suffix(".h5"), force=True)["gauges"]["elevation"]


def _errors(result: Path, converged: Reals) -> tuple[float, float]:
    """Wave by wave, and in Hs."""
    elevation = wavetank.open_result(result)["gauges"]["elevation"][: len(converged)]
    in_height = abs(elevation.std(axis=0) / converged.std(axis=0) - 1).max()
    return float(relative_rms(elevation, converged).max()), float(in_height)


def _race(race: Race, release: Path, folder: Path) -> Iterator[Row]:
    case, results = folder / "case.yaml", (folder / "theirs.h5", folder / "ours.h5")
    case.write_text(race.case)
    changes = [f"--set={change}" for change in race.changes]
    runs = [
        (*program, "run", str(case), "--quiet", "--force", "-o", str(result), *changes)
        for program, result in zip(([str(release)], OURS), results, strict=True)
    ]
    for run in runs:  # compiles, if need be
        command(*run, "--set=time.duration=0.5")
    jobs = (partial(command, *run) for run in runs)
    (theirs, _), (ours, memory) = side_by_side(*jobs, rounds=race.rounds)
    for run in runs if race.gauges else ():
        command(*run, *(f"--set={change}" for change in race.gauges))
    converged = _converged(race, case)
    their_errors, our_errors = (_errors(result, converged) for result in results)
    yield f"{race.name}: the release's time over ours", theirs / ours, f"at least {race.reach}"
    yield f"{race.name}: our CPU seconds", ours, ""
    for index, what in enumerate(("error", "error in Hs")[: 1 + race.breaks]):
        ratio = our_errors[index] / their_errors[index]
        yield f"{race.name}: our {what} (%)", 100 * our_errors[index], ""
        yield f"{race.name}: our {what} over the release's", ratio, "at most 1.5"
    yield f"{race.name}: our peak memory (MB)", memory, "at most 400"


def _first_run(program: Sequence[str], name: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        run = "run", _CONFIGS / f"{name}.yaml", "--quiet", "-o", Path(folder, "first.h5")
        return command(*program, *run, WAVETANK_CACHE_DIR=folder)


def _first_runs(release: Path) -> Iterator[Row]:
    for name in ("piston", "bar"):
        jobs = (partial(_first_run, program, name) for program in ([str(release)], OURS))
        (theirs, _), (ours, memory) = side_by_side(*jobs, rounds=1)
        yield f"first run of {name}.yaml: our time over the release's", ours / theirs, "at most 1"
        yield f"first run of {name}.yaml: our CPU seconds", ours, ""
        yield f"first run of {name}.yaml: our peak memory (MB)", memory, "at most 400"


def measure(release: Path) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        for race in _races():
            yield from _race(race, release, Path(name))
    yield from _first_runs(release)
