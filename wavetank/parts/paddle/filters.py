"""The sensor and the filter with which a paddle absorbs waves."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.absorption.band import SAMPLES, filter_rates, local_k_max, weighted_band
from wavetank.parts.absorption.constants import PADDLE
from wavetank.parts.base.plan import Plan
from wavetank.parts.paddle.absorbing import AbsorbingPaddle
from wavetank.parts.paddle.design import PaddleDesign
from wavetank.waves.absorption import broad_oscillators, rise_per_speed
from wavetank.waves.filtering import filtered
from wavetank.waves.sensing import Sensor, sensor_for
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import Water


def absorbing_paddle(plan: Plan, paddle: PaddleDesign) -> AbsorbingPaddle:
    water = paddle.drive.waves.water
    is_lone = any(each.carries_volume or not each.periodic for each in plan.sources)
    sensor, (peak, quickest) = _sensor(plan, paddle), filter_rates(plan)
    quickest = min(quickest, PADDLE.beyond_sensed * float(water.frequency(sensor.k_last)))
    omega, importance = weighted_band(plan, peak, quickest)
    returning = PADDLE.returning_if_lone if is_lone else PADDLE.returning
    bank = broad_oscillators(peak, quickest, peak * returning)
    samples = np.linspace(omega[0] ** 0.5, (PADDLE.followed * quickest) ** 0.5, SAMPLES // 2) ** 2
    rises = rise_per_speed(paddle.face, water, samples, local_k_max(plan, water), sensor.felt)
    rise: Callable[[Reals], Any] = partial(np.interp, xp=samples, fp=rises)
    motion = paddle.drive.motion
    yielding = bank.fitted(omega, 1 / rise(omega).conj(), importance)
    expected = filtered(motion, plan.start_time, rise, quickest, sensor.memory(water))
    start = plan.tank.start
    return AbsorbingPaddle(
        paddle.face, motion, water.depth, paddle.travel, sensor, yielding, expected, start, peak
    )


def _sensor(plan: Plan, paddle: PaddleDesign) -> Sensor:
    """It keeps to waves that the grid carries faithfully, and to water as deep as the paddle's.

    On the face itself, a flap's tilt leaves an error in the elevation at the scale of the nodes.
    """
    water, (start, end) = paddle.drive.waves.water, plan.description.bed.wet_span
    peaks, tails = zip(*(_wavenumbers(waves, water) for waves in plan.sources), strict=True)
    k_last = min(max(tails), PADDLE.sensed * local_k_max(plan, water))
    width, least = min(PADDLE.width / min(peaks), (end - start) / 4), PADDLE.least_width / k_last
    while width > least and (
        np.ptp(plan.bed.depths_within(start, start + 2 * width))
        > PADDLE.depth_variation * water.depth
    ):
        width *= 0.9
    return sensor_for(paddle.face, water, k_last, max(width, least))


def _wavenumbers(waves: WaveSource, water: Water) -> tuple[float, float]:
    """The peak's and the last that matters, in this water. Long waves have the depth's scale."""
    k = float(water.wavenumber(math.tau / waves.period))
    peak = max(k, 1 / water.depth)
    spread = PADDLE.sensed_per_sea if waves.irregular else PADDLE.sensed_per_peak
    return peak, max(spread * peak, PADDLE.sensed * waves.k_needed * k / waves.k)
