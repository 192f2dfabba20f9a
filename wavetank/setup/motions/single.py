"""One regular wave train, or one solitary wave."""

import math

from wavetank.case import wavemaker as keys
from wavetank.setup.findings import RefusalError, WaveSource
from wavetank.setup.motions.design import KEY, RAMP_PERIODS, Design, PaddleContext
from wavetank.waves.motion import Sinusoid
from wavetank.waves.paddles import FlapFace
from wavetank.waves.solitary_stroke import solitary_stroke
from wavetank.waves.theory import solitary_width

_HIGHEST_SOLITARY_STROKE = 0.7  # of the depth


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
    return Design(Sinusoid(height / 2 / gain, omega), waves, defaults, key)


def solitary(context: PaddleContext, motion: keys.SolitaryStroke) -> Design:
    if isinstance(context.face, FlapFace):
        raise RefusalError(
            f"{KEY}.kind",
            "a flap cannot make a solitary wave, which moves the whole depth. "
            "Use kind: piston, or start with one: initial.kind: solitary.",
        )
    depth = context.water.depth
    if motion.height > _HIGHEST_SOLITARY_STROKE * depth:
        raise RefusalError(
            f"{KEY}.height",
            f"{motion.height:g} m would break at the paddle in {depth:g} m of water. "
            f"Keep it under {_HIGHEST_SOLITARY_STROKE * depth:.3g} m.",
        )
    stroke, duration = solitary_stroke(motion.height, context.water, context.start_time)
    context.findings.notes.append(f"The piston's push takes {duration:.3g} s.")
    waves = WaveSource(motion.height, solitary_width(motion.height, depth), context.water, 0, False)
    return Design(stroke, waves, {"ramp": 0.0}, "height")
