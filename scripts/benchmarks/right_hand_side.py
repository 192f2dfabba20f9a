"""The cost of one right-hand side, against its FFTs, the oracle, and that of a simpler tank."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from scripts.benchmarks.timing import Row, best_times, plan_of
from scripts.benchmarks.twin import oracle_of
from wavetank.simulation.simulation import Simulation

_PACKET = (
    "wavemaker=null",
    "initial={kind: packet, height: 0.1, period: 1.5, position: 15, width: 4}",
)
_SURVEY = [
    [x, round(0.8 + 0.1 * math.sin(x) + 0.01 * math.sin(37 * x), 4)]
    for x in np.linspace(5, 35, 300).tolist()
]
FIXED_BEDS = {
    "step": "kind: step, position: 20, depths: [1, 0.4]",
    "polygon of 300 corners": f"kind: polygon, points: {_SURVEY}",
    "smooth bed": "kind: smooth, depth: 1 - 0.4*exp(-(x - 20)^2/4)",
}
_MOVING_BEDS = {
    "rising step": "kind: step, position: 20, depths: [1, 1], "
    "rise: {side: left, height: 0.3, duration: 3}",
    "slide": "kind: smooth, depth: '1 - 0.2*exp(-(x - 20 - 0.3*min(t, 3))^2)'",
}


def bed(text: str) -> str:
    return f"geometry={{length: 40, {text}}}"


def one_step(simulation: Simulation) -> None:
    simulation.adjust()
    simulation.step()


def _warm(modes: int, *overrides: str) -> Simulation:
    simulation = Simulation(plan_of(f"numerics.modes={modes}", *overrides))
    for _ in range(20):
        one_step(simulation)
    return simulation


def _call(simulation: Simulation, t: float | None = None) -> Callable[[], None]:
    """Each call is at a new time, as in a step."""
    state, rates = simulation.stepper.state.copy(), simulation.model.new_state()
    times = itertools.cycle((t or simulation.stepper.t) - 1e-6 * np.arange(1, 8))
    return lambda: simulation.now.equations(float(next(times)), state, rates)


def _piston(modes: int) -> Iterator[Row]:
    simulation = _warm(modes, "wavemaker.motion.ramp=0.2")
    oracle = oracle_of(simulation.plan)
    state = oracle.from_series(simulation.stepper.state.waves)
    ours, ffts, plain = best_times(
        _call(simulation), simulation.now.equations.transforms, lambda: oracle(1.0, state)
    )
    yield f"piston, {modes} modes: right-hand side over its FFTs", ours / ffts, "at most 2"
    if modes <= 16384:
        yield f"piston, {modes} modes: the oracle over ours", plain / ours, "at least 12"


def _growth() -> Row:
    sizes = np.array([1024, 4096, 16384, 65536])
    simulations = [partial(one_step, _warm(modes)) for modes in sizes.tolist()]
    costs = np.array(best_times(*simulations, rounds=4, spell=0.4))
    costs /= sizes * np.log(sizes)
    return (
        "cost of a step over N log N, 1024 to 65536 modes: most over least",
        costs.max() / costs.min(),
        "at most 2",
    )


def _maps(modes: int) -> Iterator[Row]:
    flat = _call(_warm(modes, *_PACKET))

    def ratio(call: Callable[[], None], baseline: Callable[[], None] = flat) -> float:
        cost, baseline_cost = best_times(call, baseline)
        return cost / baseline_cost

    for name, text in FIXED_BEDS.items():
        yield (
            f"{name} over flat, {modes} modes",
            ratio(_call(_warm(modes, *_PACKET, bed(text)))),
            "at most 2",
        )
    for name, text in _MOVING_BEDS.items():
        simulation = _warm(modes, *_PACKET, bed(text))
        yield (
            f"{name} over flat, {modes} modes, moving",
            ratio(_call(simulation, 1.1)),
            "at most 10",
        )
        yield (
            f"{name} over flat, {modes} modes, at rest",
            ratio(_call(simulation, 4.1)),
            "at most 2",
        )
    piston = _call(_warm(modes))
    for depth in (1, 4):
        flap = _warm(
            modes,
            "wavemaker.kind=flap",
            f"wavemaker.hinge_depth={depth}",
            f"geometry.depth={depth}",
        )
        what = f"flap over piston, {modes} modes, tank {40 // depth} depths long"
        yield what, ratio(_call(flap), piston), "at most 2"
    barred = _call(_warm(modes, bed(FIXED_BEDS["step"])))
    yield f"piston and step over piston, {modes} modes", ratio(barred, piston), "at most 2"


def _lidded(modes: int) -> Iterator[Row]:
    high = "initial={kind: solitary, height: 0.2, position: 10}"
    beach = bed("kind: polygon, points: [[20, 1], [40, -0.5]]")
    flat = _warm(modes, *_PACKET)
    for name, changes in {
        "step under a raised lid": (bed("kind: step, position: 20, depths: [1, 0.15]"), high),
        "beach with the wedge": (beach, "damping.beach=[]", "numerics.cutoff_depth=0.02"),
    }.items():
        simulation = _warm(modes, *_PACKET, *changes)
        assert simulation.stepper.state.extras["lid"][0] > 0
        cost, baseline = best_times(_call(simulation), _call(flat))
        yield f"{name} over flat, {modes} modes", cost / baseline, "at most 2"


def measure() -> list[Row]:
    rows = [row for modes in (1024, 4096, 16384, 65536) for row in _piston(modes)]
    rows += [row for modes in (1024, 8192) for row in _lidded(modes)]
    return [*rows, _growth(), *(row for modes in (256, 1024, 8192) for row in _maps(modes))]
