"""A motion that follows a formula in time."""

import math
from collections.abc import Callable

import numpy as np

from wavetank.arrays import Reals
from wavetank.case import wavemaker as keys
from wavetank.case.formula import parse_formula
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.motions.design import RAMP_PERIODS, Design, PaddleContext, peak_of
from wavetank.parts.motions.steepness import check_steepness
from wavetank.waves.motion import SplineMotion, smooth_step, spline_through
from wavetank.waves.signal import AT_REST
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import solitary_width

_KNOTS = 32  # to the time √(h/g): enough for waves a fortieth of the depth long
_MOST_KNOTS = 2e8
_STRETCH = 2**16
_SURVEYED = 2**19  # knots, from the start, that the defaults are chosen from
_MOST_RETURN = 1.25  # the way that a push travels, over its length
_JUMP, _KINK = 1e-3, 0.1  # of the stroke, and of the speed


def formula(context: PaddleContext, motion: keys.FormulaStroke) -> Design:
    settings, water, start = context.findings.case.settings, context.water, context.start_time
    spacing = math.sqrt(min(water.depth, settings.geometry.length / 16) / water.gravity) / _KNOTS
    count = max(math.ceil(settings.time.duration / spacing), 16)
    if count > _MOST_KNOTS:
        message = f"a formula can be followed for {_MOST_KNOTS * spacing:.2g} s in this tank."
        raise RefusalError("time.duration", f"{message} Shorten the run.")
    parsed = parse_formula(motion.position, "t")

    def position(t: Reals) -> Reals:
        return parsed(t=t)

    largest = _check_smooth(context, position, spacing, count)
    # Rounded up, so that a longer run mostly has the same map.
    reach = 2 ** math.ceil(math.log2(largest)) if largest else 0.0
    stroke = spline_through(position, start, spacing, reach)
    return _with_defaults(context, motion, stroke, min(count, _SURVEYED))


def _check_smooth(
    context: PaddleContext, position: Callable[[Reals], Reals], spacing: float, count: int
) -> float:
    """Gives the largest position in the run."""
    peaks, times = np.zeros(4), np.zeros(4)
    for first in range(0, count, _STRETCH):
        t = context.start_time + spacing * np.arange(first, min(first + _STRETCH, count) + 8)
        x = position(t)
        if not (sound := np.abs(x) < 1e100).all():
            when = t[sound.argmin()]
            message = f"the formula has no finite value at t = {when:.4g} s."
            raise RefusalError(
                f"{context.key}.position", f"{message} Correct it, or change the run's times."
            )
        # A jump of 1 in the position gives a sixth difference of 10, and one in the speed less.
        sizes = x, np.diff(x) / spacing, np.diff(x, 6) / 10, np.diff(x, 4) / spacing
        for i, size in enumerate(map(np.abs, sizes)):
            if size.max() > peaks[i]:
                peaks[i], times[i] = size.max(), t[size.argmax() + 3 * (i > 1)]
    largest, fastest, jump, kink = peaks
    if jump > _JUMP * largest and jump > 0.7 * fastest * spacing:
        raise RefusalError(
            f"{context.key}.position",
            f"the {context.mover} would jump by {jump:.2g} m near t = {times[2]:.3g} s. Make "
            "the formula continuous, as with tanh for step, and check that t is in seconds.",
        )
    if kink > _KINK * fastest > 1e-9 * largest / spacing:
        _warn_of_kink(context, times[3])
    return float(largest)


def _with_defaults(
    context: PaddleContext, motion: keys.FormulaStroke, stroke: SplineMotion, count: int
) -> Design:
    times = context.start_time + stroke.time_step * np.arange(count)
    positions, speeds, _ = stroke.sample(times)
    fastest = float(np.abs(speeds).max())
    at_rest = abs(speeds[0]) <= AT_REST * fastest
    frequency, strokes = _stroke_spectrum(speeds, stroke.time_step, at_rest)
    variance = strokes * context.gain(frequency) ** 2 + np.finfo(float).tiny
    period = motion.period or float(f"{1 / peak_of(frequency, variance):.4g}")
    height = 2 * fastest * float(context.gain(1 / period)) * period / math.tau
    waves, ramp = context.waves(frequency, variance, height, 1 / period), 0.0

    if np.abs(np.diff(positions)).sum() <= _MOST_RETURN * np.ptp(positions):
        water, needed = context.water, waves.k_needed if fastest else 0.0
        height = max(fastest * context.depth_time, 1e-6 * water.depth)
        waves = WaveSource(height, solitary_width(height, water.depth), water, needed, False)
        if not (at_rest or motion.ramp):  # fading a push in would only make it faster
            _warn_of_kink(context, context.start_time)
    elif not at_rest:
        ramp = RAMP_PERIODS * period
        if motion.ramp is None:
            message = f"so it is faded in from zero over {ramp:.3g} s."
            context.findings.notes.append(f"The formula is already moving at the start, {message}")
    defaults = {"ramp": ramp, "period": period}
    design = Design(stroke, waves, defaults, "position", (frequency, strokes))
    if fastest and context.is_paddle:
        check_steepness(context, design, times, speeds)
    return design


def _stroke_spectrum(speeds: Reals, spacing: float, at_rest: bool) -> tuple[Reals, Reals]:
    """Frequencies (Hz), and the position's variance at each."""
    count = speeds.size
    rising = smooth_step(10 * (np.arange(count) + 0.5) / count)
    tapered = speeds * rising[::-1] * (1 if at_rest else rising)
    frequency = np.arange(1.0, count + 1) / (2 * count * spacing)
    amplitudes = np.abs(np.fft.rfft(tapered, 2 * count)[1:]) / (math.tau * frequency * count)
    return frequency, amplitudes**2


def _warn_of_kink(context: PaddleContext, time: float) -> None:
    context.findings.warn(
        f"{context.key}.position",
        f"the {context.mover}'s speed changes abruptly near t = {time:.3g} s, which makes waves "
        "too short to resolve. Round that corner, or check the result with wavetank converge.",
    )
