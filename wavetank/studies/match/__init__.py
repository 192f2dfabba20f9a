"""Runs the tank again and again, until its paddle makes what the case asks for."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from wavetank.arrays import Reals
from wavetank.case.case import Case
from wavetank.errors import InputError, RunInterruptedError
from wavetank.simulation.stopping import Stopper
from wavetank.studies.match.bench import Bench, paddle_of
from wavetank.studies.match.goal import Goal
from wavetank.studies.match.group import GroupGoal
from wavetank.studies.match.record import RecordGoal
from wavetank.studies.match.sea import SeaGoal
from wavetank.studies.match.search import Search
from wavetank.studies.match.signal import Limits, write_signal
from wavetank.studies.match.train import TrainGoal
from wavetank.wording import either

MOST_RUNS = 1000
_GOALS: dict[str, Callable[[Bench, float], Goal]] = {
    "record": RecordGoal,
    "irregular": SeaGoal,
    "regular": TrainGoal,
    "steady": TrainGoal,
    "focused": GroupGoal,
}


def match(
    case: Case,
    path: Path,
    at: float | None = None,
    accuracy: float = 0.01,
    runs: int = 12,
    limits: Limits | None = None,
    announce: Callable[[str], None] = lambda line: None,
    stopper: Stopper | None = None,
) -> dict[str, Any]:
    """Writes each signal that is the best so far to `path`, and reports on the best."""
    if not 0 < accuracy < 1:
        raise InputError(f"--accuracy {accuracy:g} is not between 0 and 1. For 1 %, give 0.01.")
    if not 1 <= runs <= MOST_RUNS:
        raise InputError(f"--runs {runs} is not from 1 to {MOST_RUNS}.")
    case, x = _aimed(case, at)
    stopper, kept = stopper or Stopper(), "No run had ended, so no signal was written."
    with tempfile.TemporaryDirectory(prefix="wavetank-") as folder:
        bench = Bench(case, Path(folder), limits or Limits(), runs, stopper)
        search = Search(_GOALS[bench.motion.kind](bench, x), bench, announce)

        def keep(positions: Reals) -> None:
            nonlocal kept
            with stopper.shielded():
                write_signal(path, bench.times, positions)
                kept = f"{path} holds the best signal so far."

        def part() -> str:
            shutil.rmtree(folder, ignore_errors=True)
            return kept

        stopper.parting = part
        try:
            best = search.improve(accuracy, keep)
        except RunInterruptedError:
            raise RunInterruptedError(f"stopped by {stopper.reason}. {kept}") from None
    return {"signal": str(path), "kind": bench.motion.kind, "x": x} | search.report(best, accuracy)


def _aimed(case: Case, at: float | None) -> tuple[Case, float]:
    """The case with its target moved to `at`, and the target's place."""
    wavemaker, gauges = case.settings.wavemaker, case.settings.output.gauges
    if wavemaker is None or wavemaker.motion.kind not in _GOALS:
        has = f"a {wavemaker.motion.kind} motion" if wavemaker else "no wavemaker"
        raise InputError(
            f"{case.path} has {has}, so it asks for no waves to match. "
            f"Give wavemaker.motion the kind {either(_GOALS)}."
        )
    motion, key = wavemaker.motion, "--at"
    if motion.kind == "record":
        x, key = (motion.x, "wavemaker.motion.x") if at is None else (at, key)
        motion = motion.but(x=x)
    elif motion.kind == "focused":
        x, key = (motion.focus.x, "wavemaker.motion.focus.x") if at is None else (at, key)
        motion = motion.but(focus=motion.focus.but(x=x))
    elif at is not None:
        x = at
    elif gauges and len(gauges.places) == 1:
        x, key = gauges.places[0], "output.gauges.x"
    else:
        raise InputError("say where in the tank these waves are wanted, as in --at 10.")
    paddle = paddle_of(case)
    problem = paddle.context.out_of_reach(x)
    if not problem and x <= (front := case.settings.geometry.start + paddle.extremes.forward):
        problem = f"{x:g} m is within the paddle's stroke, which reaches {front:.3g} m. Move it."
    if problem:
        place = "" if key == "--at" else f"{case.locate(key)}: "
        raise InputError(f"{place}{key}: {problem}")
    if motion != wavemaker.motion:
        case = case.but(wavemaker=wavemaker.but(motion=motion))
    return case, x
