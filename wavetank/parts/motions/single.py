"""One train of equal waves, or one solitary wave."""

import math

import numpy as np

from wavetank.case import wavemaker as keys
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.motions import orders
from wavetank.parts.motions.design import (
    HIGHEST_SOLITARY_STROKE,
    KEY,
    RAMP_PERIODS,
    Design,
    PaddleContext,
)
from wavetank.waves.motion import Sinusoid
from wavetank.waves.paddles import FlapFace
from wavetank.waves.seas import sum_of_sinusoids
from wavetank.waves.solitary_stroke import solitary_stroke
from wavetank.waves.source import WaveSource
from wavetank.waves.steady import NoSuchWaveError, SteadyWave, flume_wave
from wavetank.waves.steady_stroke import steady_stroke
from wavetank.waves.theory import Water, solitary_width

_STEEPEST_CLEAN = 0.7  # of the highest wave
_MOST_MISFIT = 0.14  # ka·(gain − 1), at which the height falls short by 2 %
_BEST_GAIN, _MOST_SHORTFALL = (
    1.4,
    0.065,
)  # ka·(1.4 − gain), at which it is 2 % too high in deep water


def regular(context: PaddleContext, motion: keys.Regular) -> Design:
    omega, gain = math.tau / motion.period, float(context.gain(1 / motion.period))
    key = "height" if motion.height else "paddle_amplitude"
    height = motion.height or 2 * gain * (motion.paddle_amplitude or 0)
    if height > (limit := context.water.highest_wave_of_period(motion.period)):
        given = f"{height:g} m is"
        if not motion.height:
            given = f"{motion.paddle_amplitude:g} m makes a wave {height:.2g} m high, which is"
        context.findings.refuse(
            f"{KEY}.{key}",
            f"{given} too steep for a {motion.period:g} s wave in {context.water.depth:g} m of "
            f"water, which breaks at about {limit:.2g} m. Lower it or lengthen the period.",
        )
    waves = WaveSource(height, float(context.water.wavenumber(omega)), context.water)
    defaults = {"ramp": RAMP_PERIODS * motion.period}
    design = Design(Sinusoid(height / 2 / gain, omega), waves, defaults, key)
    return orders.for_sinusoid(context, design, motion.period) if motion.order == 2 else design


def steady(context: PaddleContext, motion: keys.SteadyTrain) -> Design:
    water, period = Water(context.water.depth, context.water.gravity), motion.period
    try:
        wave = flume_wave(motion.height, period, water)
        strokes = steady_stroke(wave, context.face)
    except NoSuchWaveError:
        limit = water.highest_wave_of_period(period)
        problem = (
            "more than this paddle can follow; it is near"
            if motion.height < 0.9 * limit
            else "at or past"
        )
        raise RefusalError(
            f"{KEY}.height",
            f"{motion.height:g} m is {problem} the highest steady wave of {period:g} s in "
            f"{water.depth:g} m of water, about {limit:.2g} m. Lower it or lengthen the period.",
        ) from None
    _check_steady(context, wave, float(context.gain(1 / period)))
    stroke = sum_of_sinusoids(np.arange(1, strokes.size + 1) / period, strokes)
    k = float(context.water.wavenumber(math.tau / period))
    waves = WaveSource(motion.height, k, context.water)
    return Design(stroke, waves, {"ramp": RAMP_PERIODS * period}, "height")


def _check_steady(context: PaddleContext, wave: SteadyWave, gain: float) -> None:
    findings, k = context.findings, wave.k[1]
    findings.notes.append(
        f"The steady wave is {wave.wavelength:.4g} m long, with its crests "
        f"{wave.trough + wave.height:.3g} m above the mean level."
    )
    steepness = wave.height / wave.water.highest_wave(wave.wavelength)
    # A gain above 1 means that the face moves at depths where the wave's water hardly does.
    if k * wave.height / 2 * (gain - 1) > _MOST_MISFIT:
        findings.warn(
            f"{KEY}.height",
            "this paddle moves far deeper than so steep a wave does, and the wave may come out "
            "several per cent too low. Use a flap with a shallower hinge, or wavetank match.",
        )
    elif k * wave.water.depth > 2 and k * wave.height / 2 * (_BEST_GAIN - gain) > _MOST_SHORTFALL:
        findings.warn(
            f"{KEY}.height",
            "this flap is shallow for so steep a wave, which may come out a few per cent too high "
            f"and less clean. Hinge it about {wave.wavelength / 2:.2g} m down.",
        )
    elif steepness > _STEEPEST_CLEAN:
        findings.warn(
            f"{KEY}.height",
            f"the wave is {steepness:.0%} of the highest. Past {_STEEPEST_CLEAN:.0%} it is less "
            "clean, and the front of the train may break. Check it with a row of gauges.",
        )
    if context.feels_tension(2 * k):
        message = "the stroke is for a wave with no surface tension, so free harmonics will remain."
        findings.warn(f"{KEY}.kind", message)


def solitary(context: PaddleContext, motion: keys.SolitaryStroke) -> Design:
    if isinstance(context.face, FlapFace):
        raise RefusalError(
            f"{KEY}.kind",
            "a flap cannot make a solitary wave, which moves the whole depth. "
            "Use kind: piston, or start with one: initial.kind: solitary.",
        )
    depth = context.water.depth
    if motion.height > HIGHEST_SOLITARY_STROKE * depth:
        raise RefusalError(
            f"{KEY}.height",
            f"{motion.height:g} m would break at the paddle in {depth:g} m of water. "
            f"Keep it under {HIGHEST_SOLITARY_STROKE * depth:.3g} m.",
        )
    stroke, duration = solitary_stroke(motion.height, context.water, context.start_time)
    context.findings.notes.append(f"The piston's push takes {duration:.3g} s.")
    waves = WaveSource(motion.height, solitary_width(motion.height, depth), context.water, 0, False)
    return Design(stroke, waves, {"ramp": 0.0}, "height")
