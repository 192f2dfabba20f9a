"""What a run will cost, from a few trial steps and a trial reading of each instrument."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from statistics import median
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import Frame, FrameInstrument, Instrument, TraceInstrument
from wavetank.maps.base import MapError
from wavetank.parts.base.plan import Plan
from wavetank.simulation.simulation import STEPS_BETWEEN_JUMPS, Simulation
from wavetank.simulation.verdict import PHYSICAL_FAILURES
from wavetank.solver.model import Model
from wavetank.solver.snapshot import Snapshot
from wavetank.waves.source import shoaled

_TRIAL_STEPS, _TRIAL_SECONDS = (4, 24), 0.5
_STEPS_PER_PERIOD = 20  # about what gentle waves ask for
_STEPS_PER_RADIAN = 0.8  # by which the waves' own flow carries the last mode
_FITTED_TOLERANCE = 1e-6  # at which the steps per radian were measured
_AUTO_STEP_RATIO = 0.7  # the steps that an automatic tolerance takes, over those
_SURF = 1.5  # waves that would shoal to this many times the highest become bores
_MOVING = 20  # what steps and frames cost while a bed moves, over what they cost when it is still
_BYTES_PER_SECOND = 3e8


class Cost(NamedTuple):
    """Each as the least and the most to expect. Only the run itself tells how steep waves get."""

    steps: Reals
    seconds: Reals


# The ends of each range: factors on an estimate, and seconds to start and finish.
_STEPS, _STEPS_IN_SURF = (0.6, 2.3), (0.5, 5.0)
_WORK, _START = np.array([[0.7, 1.6], [0.0, 1.5]])


def estimate(plan: Plan, model: Model, instruments: Sequence[Instrument], size: int) -> Cost | None:
    """`size` is the result's, in bytes. None if the run would stop within its first few steps."""
    simulation = Simulation(plan, model)
    try:
        step, frames = median(_try_steps(simulation, instruments)), _frames(simulation, instruments)
    except PHYSICAL_FAILURES:
        return None
    steps, weight, mapping = _steps(plan), 1.0, 0.0
    if moving := sum(part.time_moving_bed(plan) for part in plan.parts):
        weight += (_MOVING - 1) * moving / plan.case.settings.time.duration
        weight /= _MOVING if plan.tank.bed.bed_moves(simulation.stepper.t) else 1
        mapping, spans = moving * np.array(_mapping(simulation))
        steps += STEPS_BETWEEN_JUMPS * spans
    work = weight * (steps * step + frames) + mapping + size / _BYTES_PER_SECOND
    return Cost(steps, _START + _WORK * work)


def _steps(plan: Plan) -> Reals:
    """Those that stability and the waves' period ask for, and more as the waves get steep."""
    settings, depth = plan.case.settings, plan.bed.shallowest
    tolerance, cap = settings.numerics.tolerance, plan.exponential_step or plan.longest_step
    longest = min([cap, *(each.period / _STEPS_PER_PERIOD for each in plan.sources)])
    speed = steepness = 0.0
    for height, k, water in (shoaled(waves, depth) for waves in plan.sources):
        highest = water.highest_wave(math.tau / k)
        speed += min(height, highest) / 2 * water.frequency(k) / math.tanh(k * depth)
        steepness += height / highest
    step_ratio = (
        _AUTO_STEP_RATIO if tolerance == "auto" else (_FITTED_TOLERANCE / tolerance) ** (1 / 5)
    )
    carried = _STEPS_PER_RADIAN * step_ratio * speed * plan.grid.k_max * plan.tank.depth / depth
    usual = _STEPS_IN_SURF if steepness > _SURF else _STEPS
    factors = next((part.step_factors for part in plan.parts if part.step_factors), usual)
    rates = (1 / longest + carried) * np.array(factors)
    return settings.time.duration * np.maximum(rates, 1 / cap)


def _seconds(work: Callable[[], object]) -> float:
    """Of the processor, so that a busy machine does not sway it."""
    began = time.process_time()
    work()
    return time.process_time() - began


def _try_steps(simulation: Simulation, instruments: Sequence[Instrument]) -> list[float]:
    traced = [
        (each, np.zeros(each.channels)) for each in instruments if isinstance(each, TraceInstrument)
    ]

    def step() -> None:
        simulation.adjust()
        simulation.step()
        for instrument, channels in traced:
            instrument.sample(simulation.now, channels)

    times, (fewest, most) = list[float](), _TRIAL_STEPS
    while len(times) < fewest or (len(times) < most and sum(times[2:]) < _TRIAL_SECONDS):
        times.append(_seconds(step))
    return times


def _frames(simulation: Simulation, instruments: Sequence[Instrument]) -> float:
    """The seconds that all frames take. The first reading of each may compile, and is left out."""
    stepper, snapshot = simulation.stepper, Snapshot(simulation.model)
    frame = Frame(snapshot, simulation.budget, stepper.size)
    framed = [each for each in instruments if isinstance(each, FrameInstrument)]
    rows = [0 if each.group.times is None else len(each.group.times) for each in framed]

    def readings(t: float) -> list[float]:
        setting = _seconds(lambda: snapshot.set_state(t, simulation.state_at(t)))
        return [setting, *(_seconds(partial(each.read, frame)) for each in framed)]

    times = np.linspace(stepper.previous_t, stepper.t, 4)[1:]
    return float(np.min([readings(t) for t in times], axis=0) @ [max(rows), *rows])


def _mapping(simulation: Simulation) -> tuple[float, float]:
    """For a moving bed, the seconds and the spans that its map takes for each second of motion."""
    bed, spent, moved, spans = simulation.plan.tank.bed, 0.0, 0.0, 0
    t = bed.next_kink(simulation.stepper.t)
    with suppress(MapError):
        while t < simulation.plan.end_time and spent < _TRIAL_SECONDS:
            spent += _seconds(partial(bed.next_kink, t))
            before, t = t, bed.next_kink(t)
            if t < math.inf and bed.bed_moves(t):
                moved, spans = moved + t - before, spans + 1
    return (spent / moved, spans / moved) if moved else (0.0, 0.0)
