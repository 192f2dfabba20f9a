"""What ten times as much of something costs."""

import contextlib
import io
import tempfile
import time
from pathlib import Path

import wavetank
from scripts.benchmarks.timing import PISTON, Row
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


def measure() -> list[Row]:
    return [_gauges()]
