"""Whole processes on default settings, against those of an earlier release's executable.

Errors are at the worst gauge, against this checkout with three times the modes and a tight
tolerance. Where waves break they are errors in Hs, since records then part company.
"""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import wavetank
from scripts.benchmarks.timing import GAUGES_ONLY, Row, command
from scripts.validation.cases import relative_rms
from wavetank.arrays import Reals
from wavetank.setup.plan import make_plan

_CONFIGS = Path(__file__).parents[2] / "configs"
_SPILLING_SLOPE = """
geometry: {kind: smooth, length: 24, points: [[6, 0.36], [17.3, 0.03]]}
wavemaker: {kind: piston, motion: {kind: regular, height: 0.043, period: 3.333}}
damping: {beach: {start: 18, end: 24}}
time: {duration: 17}
output: {gauges: {x: {start: 5, stop: 15, count: 11}}}
"""
_OURS = [sys.executable, "-m", "wavetank"]


class Race(NamedTuple):
    name: str
    case: str
    changes: tuple[str, ...]
    reach: float
    compared: float | None = None
    """The seconds over which errors are found, if not all."""
    breaks: bool = False
    rounds: int = 3


def _races() -> list[Race]:
    sea, bar, steady, piston = (
        (_CONFIGS / f"{name}.yaml").read_text()
        for name in ("flap_sea", "bar", "paper_steady", "piston")
    )
    steep = ("wavemaker.motion.significant_height=0.35",)
    return [
        Race("an hour of gentle flap sea", sea, ("time.duration=3600",), 3, 150, rounds=1),
        Race("ten minutes of breaking flap sea", sea, steep, 2.5, 150, breaks=True, rounds=1),
        Race("bar.yaml for 200 s", bar, ("time.duration=200",), 2, 70),
        Race("the paper's steady wave", steady, ("output.gauges.x=[5, 20]",), 2),
        Race("waves that spill on a slope", _SPILLING_SLOPE, (), 3, rounds=2),
        Race("piston.yaml", piston, (), 1, rounds=9),
    ]


def _converged(race: Race, case: Path) -> Reals:
    given = wavetank.load_case(case, race.changes)
    modes = make_plan(given).grid.modes * (2 if race.breaks else 3)
    duration = race.compared or given.settings.time.duration
    finer = f"numerics.modes={modes}", "numerics.tolerance=1.0e-6", f"time.duration={duration}"
    changed = wavetank.load_case(case, [*race.changes, *GAUGES_ONLY, *finer])
    return wavetank.run(changed, case.with_suffix(".h5"), force=True)["gauges"]["elevation"]


def _error(race: Race, result: Path, converged: Reals) -> float:
    elevation = wavetank.open_result(result)["gauges"]["elevation"][: len(converged)]
    if race.breaks:
        return float(abs(elevation.std(axis=0) / converged.std(axis=0) - 1).max())
    return float(relative_rms(elevation, converged).max())


def _race(race: Race, release: Path, folder: Path) -> Iterator[Row]:
    case, results = folder / "case.yaml", (folder / "theirs.h5", folder / "ours.h5")
    case.write_text(race.case)
    changes = [f"--set={change}" for change in race.changes]
    runs = [
        (*program, "run", str(case), "--quiet", "--force", "-o", str(result), *changes)
        for program, result in zip(([str(release)], _OURS), results, strict=True)
    ]
    for run in runs:  # compiles, if need be
        command(*run, "--set=time.duration=0.5")
    rounds = [[command(*run) for run in runs] for _ in range(race.rounds)]
    (theirs, _), (ours, memory) = (min(each) for each in zip(*rounds, strict=True))
    converged = _converged(race, case)
    their_error, our_error = (_error(race, result, converged) for result in results)
    yield f"{race.name}: the release's time over ours", theirs / ours, f"at least {race.reach}"
    yield f"{race.name}: our CPU seconds", ours, ""
    yield f"{race.name}: our error (%)", 100 * our_error, ""
    yield f"{race.name}: our error over the release's", our_error / their_error, "at most 1.5"
    yield f"{race.name}: our peak memory (MB)", memory, "at most 400"


def _first_runs(release: Path, folder: Path) -> Iterator[Row]:
    cache = folder / "cache"
    for name in ("piston", "bar"):
        costs = []
        for program in ([str(release)], _OURS):
            shutil.rmtree(cache, ignore_errors=True)
            run = "run", _CONFIGS / f"{name}.yaml", "--quiet", "--force", "-o", folder / "first.h5"
            costs.append(command(*program, *run, WAVETANK_CACHE_DIR=os.fspath(cache)))
        (theirs, _), (ours, memory) = costs
        yield f"first run of {name}.yaml: our time over the release's", ours / theirs, "at most 1"
        yield f"first run of {name}.yaml: our CPU seconds", ours, ""
        yield f"first run of {name}.yaml: our peak memory (MB)", memory, "at most 400"


def measure(release: Path) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        for race in _races():
            yield from _race(race, release, Path(name))
        yield from _first_runs(release, Path(name))
