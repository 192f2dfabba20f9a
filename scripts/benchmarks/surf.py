"""Surf zones as whole processes, against an earlier release's executable."""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from scripts.benchmarks.timing import OURS, Row, alongside, whole_run
from scripts.validation.surf import mase_kirby_case


def _race(case: Path, reach: float, release: Path, folder: Path) -> Iterator[Row]:
    theirs = partial(whole_run, [str(release)], case, folder / "theirs.h5")
    ours = partial(whole_run, OURS, case, folder / "ours.h5")
    for run in theirs, ours:
        run("time.duration=30")
    slow, quick = alongside(theirs, ours)
    yield f"{case.stem}: the release's time over ours", slow[0] / quick[0], f"at least {reach}"
    yield f"{case.stem}: our CPU seconds", quick[0], ""
    yield f"{case.stem}: our peak memory (MB)", quick[1], "at most 400"


def measure(release: Path, data: Path | None, cases: Sequence[Path]) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for case in cases:
            yield from _race(case, 20, release, folder)
        if data:
            (case := folder / "mase_kirby.yaml").write_text(mase_kirby_case(data))
            yield from _race(case, 15, release, folder)
