"""What a long storm on a dike costs, as a whole process."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from scripts.benchmarks.timing import OURS, Row, alongside, whole_run
from wavetank.arrays import Reals

_DIKE = Path(__file__).parents[2] / "configs" / "dike.yaml"
_THOUSAND_WAVES = 5000  # s


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:

        def dike(duration: float) -> partial[Reals]:
            result = Path(folder, f"{duration}.h5")
            return partial(whole_run, OURS, _DIKE, result, f"time.duration={duration}")

        dike(1)()  # compiles, if need be
        long, short = alongside(dike(10 * _THOUSAND_WAVES), dike(_THOUSAND_WAVES))
    yield "a thousand waves on `dike.yaml`: CPU seconds", short[0], "at most 60"
    yield "the same: peak memory (MB)", short[1], "at most 400"
    yield "ten thousand waves over a thousand: time", long[0] / short[0], "at most 10"
    yield "the same: peak memory", long[1] / short[1], "at most 1.1"
