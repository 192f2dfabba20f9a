"""A motion that follows a record."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.case import wavemaker as keys
from wavetank.setup.findings import RefusalError, WaveSource
from wavetank.setup.motions.design import KEY, RAMP_PERIODS, Design, PaddleContext, peak_of
from wavetank.tables.units import factor
from wavetank.waves.paddles import FlapFace
from wavetank.waves.signal import PaddleRecord, integrated
from wavetank.waves.theory import Water, solitary_width


def signal(context: PaddleContext, motion: keys.Signal) -> Design:
    record = PaddleRecord(context.table[:, 0], _positions(context, motion))
    frequency, power = record.velocity_spectrum()
    lowpass = record.noise_cutoff() if motion.lowpass == "auto" else motion.lowpass or None
    strokes = power / (math.tau * frequency) ** 2 * (frequency <= (lowpass or math.inf))
    variance = strokes * context.gain(frequency) ** 2
    if not variance.any():
        variance = np.eye(1, frequency.size)[0]
    peak = peak_of(frequency, variance)
    stroke = record.motion(lowpass, settling=min(0.5 / peak, 5 * _depth_time(context.water)))

    times = np.linspace(record.start, record.end, record.positions.size)
    positions, speeds, _ = stroke.sample(times)
    removed, size = np.std(record.positions - positions), np.std(record.positions)
    if lowpass:
        how = "where it meets its noise" if motion.lowpass == "auto" else "as asked"
        message = f"low-passed at {lowpass:g} Hz, {how}, which took out {removed:.2g} m RMS."
        context.findings.notes.append(f"The paddle signal was {message}")
        if removed > 0.1 * size > 1e-12 * context.water.depth:
            message = f"{lowpass:g} Hz takes out {removed / size:.0%} of the signal's RMS."
            context.findings.warn(f"{KEY}.lowpass", f"{message} Raise it if that is not all noise.")
    at_rest = abs(stroke(max(context.start_time, record.start))[1]) <= 0.05 * np.abs(speeds).max()
    if not at_rest and motion.ramp is None:
        message = f"so it is faded in from zero over {RAMP_PERIODS / peak:.3g} s."
        context.findings.notes.append(
            f"The paddle signal is already moving at the start, {message}"
        )

    height = 2 * np.abs(speeds).max() * float(context.gain(peak)) / (math.tau * peak)
    defaults = {"ramp": 0.0 if at_rest else RAMP_PERIODS / peak, "lowpass": lowpass or False}
    waves = context.waves(frequency, variance, height, peak)
    if np.ptp(positions[[0, -1]]) > 0.8 * np.ptp(positions) > 0 and at_rest:  # one push
        height = np.abs(speeds).max() * _depth_time(context.water)
        waves = WaveSource(
            height, solitary_width(height, context.water.depth), context.water, 0, False
        )
    return Design(stroke, waves, defaults, "file", (frequency, strokes))


def _positions(context: PaddleContext, motion: keys.Signal) -> Reals:
    """The record in metres at still water level."""
    (times, values), unit, face = context.table.T, motion.unit, context.face
    if isinstance(face, FlapFace) and unit is None:
        raise RefusalError(
            f"{KEY}.unit",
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
        raise RefusalError(f"{KEY}.unit", message)
    if not isinstance(face, FlapFace):
        raise RefusalError(f"{KEY}.unit", f"a piston has no angle in {unit}. Use m, cm or mm.")
    angles = values * radians
    if (largest := np.abs(angles).max()) > math.pi / 3:
        raise RefusalError(
            f"{KEY}.unit",
            f"in {unit}, this signal turns the flap by {math.degrees(largest):.0f}°, and the "
            "limit is 30°. Check the unit and the columns.",
        )
    return face.hinge_depth * np.tan(angles)


def _depth_time(water: Water) -> float:
    return math.sqrt(water.depth / water.gravity)
