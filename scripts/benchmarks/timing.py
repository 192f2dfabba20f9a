"""Timing that is fair on a machine whose speed wanders."""

import math
import multiprocessing
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np

import wavetank
from wavetank.arrays import Reals
from wavetank.parts.base.plan import Plan
from wavetank.setup.plan import make_plan

Outcome = TypeVar("Outcome")
Row = tuple[str, float, str]
PISTON = Path(__file__).parents[2] / "configs" / "piston.yaml"
# A child's peak memory starts at its parent's, so a small go-between has to start it.
_LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""
OURS = sys.executable, "-m", "wavetank"
GAUGES_ONLY = "output.surface=false", "output.field=false"


def plan_of(*overrides: str) -> Plan:
    return make_plan(wavetank.load_case(PISTON, overrides))


def best_times(
    *functions: Callable[[], object], rounds: int = 15, spell: float = 0.02
) -> list[float]:
    """The least seconds that a call of each takes, timed in turn so that all meet one load."""
    best = [math.inf] * len(functions)
    for _ in range(rounds):
        for index, function in enumerate(functions):
            calls, began = 0, time.perf_counter()
            while (elapsed := time.perf_counter() - began) < spell or not calls:
                function()
                calls += 1
            best[index] = min(best[index], elapsed / calls)
    return best


def side_by_side(*jobs: Callable[[], float | tuple[float, ...]], rounds: int) -> list[Reals]:
    """The mean of what each job gives, which should be CPU time, over at least so many rounds.

    They share one core, and each is repeated until all are done, so that all meet one speed.
    """
    forking = multiprocessing.get_context("fork")
    done, means = forking.Array("i", len(jobs)), forking.SimpleQueue()

    def repeat(index: int) -> None:
        _keep_to_one_core()
        results = []
        try:
            while min(done[:]) < rounds:
                result = jobs[index]()
                if min(done[:]) < rounds:  # or else it had the core to itself toward its end
                    results.append(result)
                done[index] += 1
        finally:
            done[index] = rounds  # or a failure would keep the others going
        means.put((index, np.array(results).mean(axis=0)))

    workers = [forking.Process(target=repeat, args=(index,)) for index in range(len(jobs))]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    if any(worker.exitcode for worker in workers):
        raise RuntimeError("a timed job failed")
    return [mean for _, mean in sorted(means.get() for _ in jobs)]


def alongside(long: Callable[[], Outcome], short: Callable[[], Reals]) -> tuple[Outcome, Reals]:
    """What the long job gives, and the mean of the short one, repeated meanwhile on its core."""
    with multiprocessing.get_context("fork").Pool(2, _keep_to_one_core) as pool:
        outcome, results = pool.apply_async(long), []
        while not outcome.ready():
            results.append(pool.apply(short))
        return outcome.get(), np.mean(results[:-1], axis=0)


def _keep_to_one_core() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def command(*words: str | Path, **variables: str) -> tuple[float, float]:
    """CPU seconds and peak megabytes of a process, with Python's bytecode kept as usual."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *words]
    done = subprocess.run(
        launch, env=environment | variables, capture_output=True, text=True, check=True
    )
    seconds, kilobytes = map(float, done.stdout.split()[-2:])
    return seconds, kilobytes / 1024


def process(*arguments: str | Path) -> tuple[float, float]:
    """The same, of this Python."""
    return command(sys.executable, *arguments)


def whole_run(program: Sequence[str], case: Path, result: Path, *changes: str) -> Reals:
    """The same, of a wavetank's executable as it runs a case."""
    words: list[str | Path] = ["run", case.resolve(), "--quiet", "--force", "-o", result]
    return np.array(command(*program, *words, *(f"--set={change}" for change in changes)))
