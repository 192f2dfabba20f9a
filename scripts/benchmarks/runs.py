"""Whole runs: what is added to the right-hand sides, memory, long seas and start-up."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from scipy.integrate import solve_ivp

import wavetank
from scripts.benchmarks.right_hand_side import FIXED_BEDS, bed, one_step
from scripts.benchmarks.timing import (
    GAUGES_ONLY,
    PISTON,
    Row,
    best_times,
    plan_of,
    process,
    side_by_side,
)
from scripts.benchmarks.twin import oracle_of
from wavetank.simulation.simulation import Simulation
from wavetank.solver import faces
from wavetank.solver.equations import Equations

_SEA = (
    "geometry={kind: flat, length: 50, depth: 2}",
    "wavemaker.motion={kind: irregular, significant_height: 0.2, peak_period: 2}",
    "damping.beach={start: 37, end: 50}",
    "numerics.modes=512",
)
# Leaves the process, as the command itself does, when the first step is about to be taken.
_UP_TO_THE_FIRST_STEP = """
import os, sys
from wavetank import cli
def on_import(event, arguments):
    simulation = sys.modules.get("wavetank.simulation.simulation")
    if hasattr(simulation, "Simulation"):
        simulation.Simulation.step = lambda self: os._exit(0)
sys.addaudithook(lambda event, arguments: event == "import" and on_import(event, arguments))
cli.main()
"""


def _run(folder: Path, *overrides: str, clock: Callable[[], float] = time.perf_counter) -> float:
    case, began = wavetank.load_case(PISTON, overrides), clock()
    wavetank.run(case, folder / f"{os.getpid()}.h5", force=True)
    return clock() - began


def _command(folder: Path, *overrides: str) -> list[str | Path]:
    changes = (f"--set={override}" for override in overrides)
    return ["run", PISTON, "--quiet", "--force", "-o", folder / "run.h5", *changes]


def _overhead(folder: Path, modes: int, duration: float) -> Row:
    """Gauges, paddle loads and the budget at their usual intervals, with a surface each period."""
    inside, call = [0.0], Equations.__call__

    def timed(*arguments: object) -> None:
        began = time.perf_counter()
        call(*arguments)  # type: ignore[arg-type]
        inside[0] += time.perf_counter() - began

    intervals = (
        "output.surface.interval=1.5",
        "output.diagnostics.interval=1.5",
        "output.field=false",
    )
    with patch.object(Equations, "__call__", timed):
        total = _run(folder, f"numerics.modes={modes}", f"time.duration={duration}", *intervals)
    return (
        f"all else over the right-hand sides, {modes} modes",
        total / inside[0] - 1,
        "at most 0.4",
    )


def _added(folder: Path, change: str, *usual: str) -> float:
    """By a change to piston.yaml, not counting the process's start."""
    plain = partial(
        _run, folder, "time.duration=150", *GAUGES_ONLY, *usual, clock=time.process_time
    )
    plain(change)  # loads its loops
    before, after = side_by_side(plain, partial(plain, change), rounds=20)
    return float(after / before - 1)


def _extras(folder: Path) -> Iterator[Row]:
    absorbing = "wavemaker.absorption=true"
    for name, target, *changes in (
        ("friction", 0.25, "damping.friction={width: 1, drag: 0.003}"),
        ("the load on a wall", 0.15, "output.loads.parts=[{name: end, wall: right}]"),
        ("an absorbing paddle", 0.15, absorbing),
        # The default tolerance follows the waves, which absorption changes.
        (
            "an absorbing paddle at a tolerance of 2e-5",
            0.15,
            absorbing,
            "numerics.tolerance=2.0e-5",
        ),
    ):
        yield (
            f"what {name} adds to a run of piston.yaml",
            _added(folder, *changes),
            f"at most {target}",
        )
    plain = partial(process, "-m", "wavetank", *_command(folder))
    changed = partial(plain, f"--set={absorbing}", "-o", folder / "absorbing.h5")
    (before, _), (after, _) = side_by_side(plain, changed, rounds=9)
    yield "what an absorbing paddle adds to its whole process", after / before - 1, "at most 0.15"


def _watching() -> Row:
    simulation = Simulation(plan_of(*_SEA))
    fields, nodes = simulation.now.equations.fields, simulation.now.equations.nodes
    watch, step = best_times(
        lambda: faces.least_cosine(fields, nodes), partial(one_step, simulation)
    )
    return "watching for breaking, over a step, 512 modes", watch / step, "at most 0.15"


def _against_scipy(folder: Path, tolerance: float) -> Row:
    duration = 300
    changes = "numerics.modes=512", f"numerics.tolerance={tolerance}", f"time.duration={duration}"
    oracle = oracle_of(plan_of(*changes), papers_beach=True)
    ours = min(_run(folder, *changes, *GAUGES_ONLY) for _ in range(3))

    def rates(t: float, flat: np.ndarray) -> np.ndarray:
        return oracle(t, flat.reshape(2, -1)).ravel()

    # The same tolerance as ours: a share of the waves' RMS, spread over the FFT's entries.
    allowed = tolerance * 0.025 * np.sqrt(oracle.size)
    start, began = np.zeros(2 * oracle.size, dtype=complex), time.perf_counter()
    solved = solve_ivp(rates, (0, duration), start, t_eval=[duration], rtol=tolerance, atol=allowed)
    assert solved.success
    what = f"the oracle under SciPy's RK45 over our run, 512 modes, tolerance {tolerance:g}"
    return what, (time.perf_counter() - began) / ours, "at least 30"


def _long_runs(folder: Path) -> Iterator[Row]:
    runs = [process("-m", "wavetank", *_command(folder, f"time.duration={t}")) for t in (60, 600)]
    yield "peak memory of the piston example (MB)", runs[0][1], "at most 400"
    yield "peak memory when ten times longer, over that", runs[1][1] / runs[0][1], "at most 1.05"
    process("-m", "wavetank", *_command(folder, *_SEA, "time.duration=1"))  # compiles, if need be
    short, long = (
        process("-m", "wavetank", *_command(folder, *_SEA, f"time.duration={t}"))
        for t in (600, 10800)
    )
    yield (
        "three-hour sea over ten-minute: time per simulated second",
        long[0] / 18 / short[0],
        "at most 1",
    )
    yield "three-hour sea over ten-minute: peak memory", long[1] / short[1], "at most 1.05"
    yield "three-hour sea: speed over real time", 10800 / long[0], "at least 60"


def _starting(folder: Path) -> Iterator[Row]:
    start = partial(process, "-c", _UP_TO_THE_FIRST_STEP, *_command(folder))
    imports = partial(
        process,
        "-c",
        "import numpy, llvmlite.binding, pyfftw, h5py, pydantic.main, typer, yaml, os; os._exit(0)",
    )
    ours, bare = np.min([(start()[0], imports()[0]) for _ in range(12)], axis=0)
    yield "warm start to the first step, over the bare imports", ours / bare, "at most 1.3"
    for name in ("step", "smooth bed"):
        set_up = partial(lambda text: Simulation(plan_of(text)), bed(FIXED_BEDS[name]))
        setting_up = best_times(set_up, rounds=3)
        yield (
            f"setting up a piston and {name}, over a warm start",
            setting_up[0] / ours,
            "at most 1",
        )


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _run(folder, "time.duration=1")
        rows = [_overhead(folder, *size) for size in ((1024, 300), (4096, 40), (16384, 8))]
        rows += [_against_scipy(folder, tolerance) for tolerance in (1e-6, 1e-4)]
        return [*rows, *_extras(folder), _watching(), *_long_runs(folder), *_starting(folder)]
