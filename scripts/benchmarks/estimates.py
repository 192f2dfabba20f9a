"""How the time that `check` states compares with that which each example then takes."""

import tempfile
import time
from pathlib import Path

import wavetank
from scripts.benchmarks.timing import PISTON, Row
from wavetank.setup.assembly import assemble
from wavetank.setup.file_layout import lay_out_file
from wavetank.setup.instruments import instruments_of
from wavetank.setup.plan import make_plan
from wavetank.simulation.cost import estimate


def stated_seconds(path: Path) -> tuple[float, float]:
    plan = make_plan(wavetank.load_case(path))
    instruments = list(instruments_of(plan, model := assemble(plan)))
    cost = estimate(plan, model, instruments, lay_out_file(plan, model, instruments).bytes)
    assert cost is not None
    return cost.seconds[0], cost.seconds[1]


def measure() -> list[Row]:
    over_least, over_most = [], []
    with tempfile.TemporaryDirectory() as folder:
        for path in sorted(PISTON.parent.glob("*.yaml")):
            (least, most), began = stated_seconds(path), time.process_time()
            try:
                wavetank.run(wavetank.load_case(path), Path(folder, "run.h5"), force=True)
            except wavetank.RunError:  # one example is meant to overturn
                continue
            taken = time.process_time() - began
            over_least.append(taken / least)
            over_most.append(taken / most)
    return [
        ("an example's time over the least that `check` states", min(over_least), "at least 1"),
        ("the same over the most", max(over_most), "at most 1"),
    ]
