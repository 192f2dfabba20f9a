"""What a long storm on a dike costs, as a whole process."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from scripts.benchmarks.timing import OURS, Row, whole_run

_DIKE = Path(__file__).parents[2] / "configs" / "dike.yaml"
_THOUSAND_WAVES = 5000  # s


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "dike.h5")
        _, short, long = (  # the first compiles, if need be
            whole_run(OURS, _DIKE, result, f"time.duration={duration}")
            for duration in (1, _THOUSAND_WAVES, 10 * _THOUSAND_WAVES)
        )
    yield "a thousand waves on `dike.yaml`: CPU seconds", short[0], "at most 60"
    yield "the same: peak memory (MB)", short[1], "at most 400"
    yield "ten thousand waves over a thousand: time", long[0] / short[0], "at most 10"
    yield "the same: peak memory", long[1] / short[1], "at most 1.1"
