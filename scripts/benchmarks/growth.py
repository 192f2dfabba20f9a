"""What ten times as much of something costs."""

import contextlib
import io
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import wavetank
from scripts.benchmarks.timing import PISTON, Row, process
from wavetank.cli import exit_code


def _analyse_seconds(gauges: int) -> float:
    line = f"{{x: {{start: 1, stop: 29, count: {gauges}}}}}"
    output = f"output={{gauges: {line}, surface: false, field: false}}"
    case = wavetank.load_case(PISTON, [output, "time.duration=36"])
    with tempfile.TemporaryDirectory() as folder, io.StringIO() as unread:
        path = wavetank.run(case, Path(folder, "gauges.h5")).path
        seconds = []
        with contextlib.redirect_stdout(unread), contextlib.redirect_stderr(unread):
            for _ in range(3):
                began = time.process_time()
                if exit_code(["analyse", str(path)]):
                    raise RuntimeError(unread.getvalue())
                seconds.append(time.process_time() - began)
    return min(seconds)


def _gauges() -> Row:
    ratio = _analyse_seconds(5000) / _analyse_seconds(500)
    return "`analyse` of 5,000 gauges over 500", ratio, "at most 15"


def _listing_seconds(unknown_keys: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(PISTON.read_text() + "".join(f"key{n}: 1\n" for n in range(unknown_keys)))
        began = time.process_time()
        try:
            wavetank.load_case(path)
        except wavetank.InputError:
            return time.process_time() - began
    raise RuntimeError("the unknown keys were accepted")


def _mistakes() -> Row:
    many, few = (min(_listing_seconds(count) for _ in range(3)) for count in (20_000, 2_000))
    return "listing 20,000 unknown keys over 2,000", many / few, "at most 15"


def _bed_run(kind: str, points: int, noise: float) -> tuple[float, float]:
    """CPU seconds and megabytes of a whole command, over a bar surveyed with this noise (m)."""
    x = np.linspace(4, 14, points)
    errors = noise * np.random.default_rng(0).standard_normal(points)
    depth = 1 - np.sin(np.pi * (x - 4) / 10) ** 2 * (0.4 + errors)
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(bed := Path(folder, "bed.txt"), np.column_stack([x, depth]))
        geometry = f"--set=geometry={{kind: {kind}, length: 40, file: '{bed}'}}"
        command = "run", PISTON, geometry, "--quiet", "--force", "-o", Path(folder, "bed.h5")
        return min(process("-m", "wavetank", *command) for _ in range(2))


def _beds() -> Iterator[Row]:
    for name, noise in (("", 0.0), (" with 0.2 mm of noise", 2e-4)):
        few, many, smooth = (
            _bed_run(kind, points, noise)
            for kind, points in (("polygon", 500), ("polygon", 5000), ("smooth", 5000))
        )
        yield f"a polygon of 5,000 points{name} over 500", many[0] / few[0], "at most 15"
        yield "the same over `smooth`", many[0] / smooth[0], "at most 3"
        yield "its peak memory (MB)", many[1], ""


def measure() -> list[Row]:
    return [_gauges(), _mistakes(), *_beds()]
