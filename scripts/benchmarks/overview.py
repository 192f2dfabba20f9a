"""What it costs to look at a long run, beside the cost of the run."""

import tempfile
from pathlib import Path

from scripts.benchmarks.timing import PISTON, Row, process

_SEA = PISTON.with_name("flap_sea.yaml")


def _seconds(*arguments: str | Path) -> float:
    return process("-m", "wavetank", *arguments)[0]


def _overview(folder: Path, duration: float) -> tuple[float, float]:
    """The CPU seconds of the run and of its overview, each as a whole process."""
    result = folder / f"{duration}.h5"
    run = _seconds("run", _SEA, "--quiet", "-o", result, f"--set=time.duration={duration}")
    return run, _seconds("plot", result, "-o", folder / "overview.png")


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        _overview(Path(name), 20)  # compiles, if need be
        run, overview = _overview(Path(name), 1800)
    return [("an overview of half an hour of sea, over its run", overview / run, "at most 0.2")]
