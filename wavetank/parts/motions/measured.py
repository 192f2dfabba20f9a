"""A motion that follows a record."""

import math
from typing import Any

import numpy as np

from wavetank.arrays import Reals
from wavetank.case import wavemaker as keys
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.motions.design import RAMP_PERIODS, Design, PaddleContext, peak_of
from wavetank.parts.motions.steepness import check_steepness
from wavetank.tables.units import factor
from wavetank.waves.paddles import FlapFace
from wavetank.waves.signal import AT_REST, PaddleRecord, integrated, rounding_step
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import solitary_width


def signal(context: PaddleContext, motion: keys.Signal) -> Design:
    record = PaddleRecord(context.table[:, 0], _positions(context, motion))
    frequency, power = record.velocity_spectrum()
    if motion.lowpass == "auto":
        lowpass = record.noise_cutoff(_rounding(context, motion, record))
    else:
        lowpass = motion.lowpass or None
    strokes = power / (math.tau * frequency) ** 2 * (frequency <= (lowpass or math.inf))
    variance = strokes * context.gain(frequency) ** 2
    if not variance.any():
        variance = np.eye(1, frequency.size)[0]
    peak = peak_of(frequency, variance)
    settling = min(0.5 / peak, 5 * context.depth_time)
    stroke = record.motion(lowpass, settling)
    times = np.linspace(record.start, record.end, record.positions.size)
    positions, speeds, _ = stroke.sample(times)
    top_speed = np.abs(speeds).max()
    at_rest = abs(stroke(max(context.start_time, record.start))[1]) <= AT_REST * top_speed
    # Results that hold no `quantity` were run before a start from rest was told apart.
    is_early = context.findings.case.is_stored and motion.quantity is None
    is_whole = context.start_time <= record.start
    if is_whole and not is_early and record.starts_at_rest(1 / peak, top_speed):
        is_prompt = context.start_time == record.start
        stroke, at_rest = record.motion(lowpass, settling, "mirror" if is_prompt else "hold"), True
        positions, speeds, _ = stroke.sample(times)

    moving = record.moving()
    removed, size = np.std((record.positions - positions)[moving]), np.std(record.positions[moving])
    if lowpass:
        how = "where it meets its noise" if motion.lowpass == "auto" else "as asked"
        message = f"low-passed at {lowpass:g} Hz, {how}, which took out {removed:.2g} m RMS."
        context.findings.notes.append(f"The {context.mover} signal was {message}")
        if removed > 0.1 * size > 1e-12 * context.water.depth:
            message = f"{lowpass:g} Hz takes out {removed / size:.0%} of the signal's RMS."
            context.findings.warn(
                f"{context.key}.lowpass", f"{message} Raise it if that is not all noise."
            )
    if not at_rest and motion.ramp is None:
        message = f"so it is faded in from zero over {RAMP_PERIODS / peak:.3g} s."
        context.findings.notes.append(
            f"The {context.mover} signal is already moving at the start, {message}"
        )

    height = 2 * np.abs(speeds).max() * float(context.gain(peak)) / (math.tau * peak)
    defaults: dict[str, Any] = {
        "ramp": 0.0 if at_rest else RAMP_PERIODS / peak,
        "lowpass": lowpass or False,
    }
    defaults["quantity"] = None if is_early else "position"
    waves = context.waves(frequency, variance, height, peak)
    if np.ptp(positions[[0, -1]]) > 0.8 * np.ptp(positions) > 0 and at_rest:  # one push
        height = np.abs(speeds).max() * context.depth_time
        waves = WaveSource(
            height, solitary_width(height, context.water.depth), context.water, 0, False
        )
    design = Design(stroke, waves, defaults, "file", (frequency, strokes))
    end_time = context.start_time + context.findings.case.settings.time.duration
    if (
        used := (times >= context.start_time) & (times <= end_time)
    ).sum() > 3 and context.is_paddle:
        check_steepness(context, design, times[used], speeds[used])
    return design


def _rounding(context: PaddleContext, motion: keys.Signal, record: PaddleRecord) -> float:
    """The step, in metres, to which the file's positions were rounded."""
    values = context.table[:, 1]
    if motion.quantity == "velocity" or not np.ptp(values):
        return 0.0
    return rounding_step(values) * float(np.ptp(record.positions) / np.ptp(values))


def _positions(context: PaddleContext, motion: keys.Signal) -> Reals:
    """The record in metres at still water level."""
    (times, values), unit, face = context.table.T, motion.unit, context.face
    if isinstance(face, FlapFace) and unit is None:
        raise RefusalError(
            f"{context.key}.unit",
            "a flap's signal needs a unit: deg or rad for its angle, or m, cm or mm for its "
            "position at still water level.",
        )
    unit, rate = motion.unit_of_values(unit or "m"), ""
    if motion.quantity == "velocity":
        values, rate = integrated(times, values), "/s"
    if metres := factor(unit, f"m{rate}"):
        return values * metres
    if not (radians := factor(unit, f"rad{rate}")):
        message = f"{unit} is the unit of a velocity. If the values are, add quantity: velocity."
        raise RefusalError(f"{context.key}.unit", message)
    if not isinstance(face, FlapFace):
        raise RefusalError(
            f"{context.key}.unit", f"a piston has no angle in {unit}. Use m, cm or mm."
        )
    angles = values * radians
    if (largest := np.abs(angles).max()) > math.pi / 3:
        raise RefusalError(
            f"{context.key}.unit",
            f"in {unit}, this signal turns the flap by {math.degrees(largest):.0f}°, and the "
            "limit is 30°. Check the unit and the columns.",
        )
    return face.hinge_depth * np.tan(angles)
