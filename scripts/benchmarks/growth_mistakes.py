"""What ten times as many mistakes in a case cost to list."""

import tempfile
import time
from pathlib import Path

import wavetank
from scripts.benchmarks.timing import PISTON, Row


def _seconds(unknown_keys: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(PISTON.read_text() + "".join(f"key{n}: 1\n" for n in range(unknown_keys)))
        began = time.process_time()
        try:
            wavetank.load_case(path)
        except wavetank.InputError:
            return time.process_time() - began
    raise RuntimeError("the unknown keys were accepted")


def measure() -> list[Row]:
    many, few = (min(_seconds(count) for _ in range(3)) for count in (20_000, 2_000))
    return [("listing 20,000 unknown keys over 2,000", many / few, "at most 15")]
