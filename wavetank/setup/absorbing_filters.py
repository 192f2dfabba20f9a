"""The filters with which a paddle or a wall absorbs waves."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from wavetank.arrays import Reals
from wavetank.setup.findings import WaveSource
from wavetank.setup.plan import Plan
from wavetank.setup.wavemakers import Paddle
from wavetank.solver.ends.absorbing import AbsorbingPaddle, AbsorbingWall
from wavetank.waves.absorption import broad_oscillators, oscillators, rise_per_speed
from wavetank.waves.filtering import filtered
from wavetank.waves.paddles import PistonFace
from wavetank.waves.sensing import Sensor, sensor_for
from wavetank.waves.theory import Water

_SAMPLES = 240
_FLOOR = 2e-3  # of the importance, spread over all frequencies, for what the waves shed
_LINE_WIDTH = 0.05  # in log ω
_RETURNING, _RETURNING_IF_LONE = 0.02, 0.002  # of the peak frequency
_QUICKEST = 2.0  # over the longest step
_BEYOND_SENSED = 1.2  # of the last frequency that a paddle senses
_FOLLOWED = 6.0  # of the quickest rate: the last at which the paddle's own waves are foreseen
_FELT = 0.75  # of k_max; modal damping takes the rest
_SENSED = 0.4  # of k_max, which is short of modal damping
_SENSED_PER_PEAK, _SENSED_PER_SEA = 5.0, 12.0  # of the waves' own k; more would shorten the steps
_WIDTH, _LEAST_WIDTH = 2.0, 3.0  # over the waves' own k; over the last k that is sensed
_OPEN_WATER = 0.25  # how much the depth may vary under a sensor


def absorbing_paddle(plan: Plan, paddle: Paddle) -> AbsorbingPaddle:
    water = paddle.design.waves.water
    is_lone = paddle.is_a_push or not all(each.periodic for each in plan.sources)
    sensor, (peak, quickest) = _sensor(plan, paddle), _rates(plan)
    quickest = min(quickest, _BEYOND_SENSED * float(water.frequency(sensor.k_last)))
    omega, importance = _band(plan, peak, quickest)
    bank = broad_oscillators(peak, quickest, peak * (_RETURNING_IF_LONE if is_lone else _RETURNING))
    samples = np.linspace(omega[0] ** 0.5, (_FOLLOWED * quickest) ** 0.5, _SAMPLES // 2) ** 2
    rises = rise_per_speed(paddle.face, water, samples, _k_max(plan, water), sensor.felt)
    rise: Callable[[Reals], Any] = partial(np.interp, xp=samples, fp=rises)
    motion = paddle.design.motion
    yielding = bank.fitted(omega, 1 / rise(omega).conj(), importance)
    expected = filtered(motion, plan.start_time, rise, quickest, sensor.memory(water))
    return AbsorbingPaddle(
        paddle.face, motion, water.depth, paddle.travel, sensor, yielding, expected
    )


def _sensor(plan: Plan, paddle: Paddle) -> Sensor:
    """It keeps to waves that the grid carries faithfully, and to water as deep as the paddle's.

    On the face itself, a flap's tilt leaves an error in the elevation at the scale of the nodes.
    """
    water, (start, end) = paddle.design.waves.water, plan.bed.wet_span
    peaks, tails = zip(*(_wavenumbers(waves, water) for waves in plan.sources), strict=True)
    k_last = min(max(tails), _SENSED * _k_max(plan, water))
    width, least = min(_WIDTH / min(peaks), (end - start) / 4), _LEAST_WIDTH / k_last
    while width > least and (
        np.ptp(plan.bed.depths_within(start, start + 2 * width)) > _OPEN_WATER * water.depth
    ):
        width *= 0.9
    return sensor_for(paddle.face, water, k_last, max(width, least))


def _wavenumbers(waves: WaveSource, water: Water) -> tuple[float, float]:
    """The peak's and the last that matters, in this water. Long waves have the depth's scale."""
    k = float(water.wavenumber(math.tau / waves.period))
    peak, spread = max(k, 1 / water.depth), _SENSED_PER_SEA if waves.irregular else _SENSED_PER_PEAK
    return peak, max(spread * peak, _SENSED * waves.k_needed * k / waves.k)


def absorbing_wall(plan: Plan, side: str) -> AbsorbingWall:
    geometry, fluid = plan.case.settings.geometry, plan.fluid
    x = geometry.start if side == "left" else geometry.end
    water = Water(plan.bed.depth(x), fluid.gravity, fluid.tension)
    peak, quickest = _rates(plan)
    (omega, importance), bank = _band(plan, peak, quickest / 2), oscillators(peak, quickest)
    wanted = 1 / rise_per_speed(PistonFace(), water, omega, _FELT * _k_max(plan, water)).conj()
    # Under a beach, long waves feel a head of η + strength·η_t/g, and short ones never arrive.
    lead = omega * plan.beaches.strength(np.array([x])) / fluid.gravity
    wanted *= np.sqrt(1 + 1j * lead) * water.depth / plan.tank.depth
    return AbsorbingWall(side, water.depth, bank.fitted(omega, wanted, importance / (1 + lead**4)))


def _k_max(plan: Plan, water: Water) -> float:
    return plan.grid.k_max * plan.tank.depth / water.depth


def _rates(plan: Plan) -> tuple[float, float]:
    """The waves' peak frequency, and the quickest that a filter may be."""
    quickest = _QUICKEST / plan.longest_step
    peak = min((math.tau / waves.period for waves in plan.sources), default=math.inf)
    return min(peak, quickest / 3), quickest


def _band(plan: Plan, peak: float, last: float) -> tuple[Reals, Reals]:
    """Frequencies, and how much each matters."""
    omega = np.geomspace(peak / 50, last, _SAMPLES)
    importance = np.zeros(_SAMPLES)
    highest = max((waves.height for waves in plan.sources), default=0) or 1
    for waves in plan.sources:
        is_made = plan.paddle is not None and waves is plan.paddle.design.waves
        energy = _energy(omega, waves, plan.paddle if is_made else None)
        importance += (waves.height / highest) ** 2 * energy / (energy.sum() or 1)
    floor = _FLOOR * (importance.sum() or 1) / _SAMPLES / (1 + (omega / (3 * peak)) ** 4)
    return omega, importance + floor


def _energy(omega: Reals, waves: WaveSource, paddle: Paddle | None) -> Reals:
    """In even steps of log ω."""
    ratio = omega * waves.period / math.tau
    if not waves.periodic:
        return ratio / np.cosh(np.minimum(1.2 * ratio, 50)) ** 2
    if paddle and paddle.design.strokes and paddle.design.strokes[1].any():
        lines = math.tau * paddle.design.strokes[0]
        variance = paddle.design.strokes[1] * paddle.face.gain(lines, waves.water) ** 2
    elif paddle:
        harmonics = np.arange(1.0, 5.0)
        steepness = waves.ursell / (waves.ursell + 50)
        lines, variance = harmonics * math.tau / waves.period, steepness ** (2 * harmonics - 2)
    else:
        return np.exp(-1.25 / ratio**4) / ratio**4
    logs = np.log(omega)
    binned = np.bincount(logs.searchsorted(np.log(lines)), variance, logs.size + 1)[:-1]
    held = np.flatnonzero(binned)
    return np.exp(-(((logs[:, None] - logs[held]) / _LINE_WIDTH) ** 2) / 2) @ binned[held]
