"""The sensor and the filter with which a paddle absorbs waves."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.absorption.band import SAMPLES, filter_rates, local_k_max, weighted_band
from wavetank.parts.base.plan import Plan
from wavetank.parts.paddle.absorbing import AbsorbingPaddle
from wavetank.parts.paddle.design import PaddleDesign
from wavetank.waves.absorption import broad_oscillators, rise_per_speed
from wavetank.waves.filtering import filtered
from wavetank.waves.sensing import Sensor, sensor_for
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import Water

_RETURNING, _RETURNING_IF_LONE = 0.02, 0.002  # of the peak frequency
_BEYOND_SENSED = 1.2  # of the last frequency that a paddle senses
_FOLLOWED = 6.0  # of the quickest rate: the last at which the paddle's own waves are foreseen
_SENSED = 0.4  # of k_max, which is short of modal damping
_SENSED_PER_PEAK, _SENSED_PER_SEA = 5.0, 12.0  # of the waves' own k; more would shorten the steps
_WIDTH, _LEAST_WIDTH = 2.0, 3.0  # over the waves' own k; over the last k that is sensed
_OPEN_WATER = 0.25  # how much the depth may vary under a sensor


def absorbing_paddle(plan: Plan, paddle: PaddleDesign) -> AbsorbingPaddle:
    water = paddle.drive.waves.water
    is_lone = any(each.carries_volume or not each.periodic for each in plan.sources)
    sensor, (peak, quickest) = _sensor(plan, paddle), filter_rates(plan)
    quickest = min(quickest, _BEYOND_SENSED * float(water.frequency(sensor.k_last)))
    omega, importance = weighted_band(plan, peak, quickest)
    bank = broad_oscillators(peak, quickest, peak * (_RETURNING_IF_LONE if is_lone else _RETURNING))
    samples = np.linspace(omega[0] ** 0.5, (_FOLLOWED * quickest) ** 0.5, SAMPLES // 2) ** 2
    rises = rise_per_speed(paddle.face, water, samples, local_k_max(plan, water), sensor.felt)
    rise: Callable[[Reals], Any] = partial(np.interp, xp=samples, fp=rises)
    motion = paddle.drive.motion
    yielding = bank.fitted(omega, 1 / rise(omega).conj(), importance)
    expected = filtered(motion, plan.start_time, rise, quickest, sensor.memory(water))
    return AbsorbingPaddle(
        paddle.face, motion, water.depth, paddle.travel, sensor, yielding, expected
    )


def _sensor(plan: Plan, paddle: PaddleDesign) -> Sensor:
    """It keeps to waves that the grid carries faithfully, and to water as deep as the paddle's.

    On the face itself, a flap's tilt leaves an error in the elevation at the scale of the nodes.
    """
    water, (start, end) = paddle.drive.waves.water, plan.bed.wet_span
    peaks, tails = zip(*(_wavenumbers(waves, water) for waves in plan.sources), strict=True)
    k_last = min(max(tails), _SENSED * local_k_max(plan, water))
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
