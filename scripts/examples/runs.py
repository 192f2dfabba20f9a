"""Runs the paper's cases, with variations, and times them."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import wavetank
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.studies.opening import saved_run

CONFIGS = Path(__file__).resolve().parents[2] / "configs"


def case_file(name: str) -> Path:
    return CONFIGS / f"paper_{name}.yaml"


def run(folder: Path, name: str, *overrides: str, may_stop: bool = False) -> SavedRun:
    """With `may_stop`, a run that ends early is a finding, and gives what it had recorded."""
    path = folder / f"{name}-{len(list(folder.glob('*.h5')))}.h5"
    with suppress(*[wavetank.RunError] * may_stop):
        wavetank.run(wavetank.load_case(case_file(name), overrides), path)
    return saved_run(wavetank.open_result(path))


def stopped(study: SavedRun) -> bool:
    return study.report["status"] != "finished"


def cpu_seconds() -> float:
    """Of this process, and of its children that have ended."""
    return sum(os.times()[:4])


def command(*arguments: str | Path) -> float:
    """Runs a wavetank command as a user would, and gives its CPU seconds, start-up included."""
    began = cpu_seconds()
    done = subprocess.run(
        [sys.executable, "-m", "wavetank", *arguments], capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(done.stdout + done.stderr)
    return cpu_seconds() - began


def timed_run(folder: Path, name: str) -> SavedRun:
    """Runs a case in a process of its own, and prints what that cost."""
    path = folder / f"{name}.h5"
    command("run", case_file(name), "-o", path, "--set", "time.duration=1")  # compiles the loops
    seconds = command("run", case_file(name), "-o", path, "--force")
    print(f"one run, as a whole process: {seconds:.1f} CPU s")
    return saved_run(wavetank.open_result(path))
