"""The waves that a moving bed makes, by linear theory for the depth at which it moves."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.bed_line import BedLine
from wavetank.parts.base.findings import Findings
from wavetank.parts.moving_bed.survey import BedSurvey, uneven_times
from wavetank.waves.beaches import BeachProfile, BeachRamp
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import Water

_POINTS_PER_DEPTH, _POINTS = 8, (2**8, 2**11)
_STEPS_PER_TIME_SCALE, _STEPS = 3, (2**6, 2**11)
_SPONGE = 8.0  # e-foldings of a long wave that crosses the whole of a beach at full strength


def bed_waves(findings: Findings, bed: BedLine, motion: BedSurvey) -> WaveSource:
    """The water filters out what is much shorter than its depth, which is so taken as the width."""
    height = _height(findings, motion, findings.water(motion.typical_depth))
    return WaveSource(height, 1 / bed.shallowest, findings.water(bed.shallowest), periodic=False)


def _height(findings: Findings, motion: BedSurvey, water: Water) -> float:
    """The most that the surface ever spans, from its lowest point to its highest.

    Each mode is the real part of an A that obeys A_t + U·A_x = iωA + (ζ_t + U·ζ_x) / cosh kh, where
    ζ is the bed's rise. That is solved exactly for a bed that moves steadily within each step.
    """
    geometry, current = findings.case.settings.geometry, findings.fluid.current
    count = 2 ** round(
        math.log2(np.clip(_POINTS_PER_DEPTH * geometry.length / water.depth, *_POINTS))
    )
    x = geometry.start + (np.arange(count) + 0.5) * geometry.length / count

    def mirrored(values: Reals) -> Reals:
        return values if geometry.periodic else np.append(values, values[::-1])

    k = math.tau * np.fft.fftfreq(mirrored(x).size, x[1] - x[0])
    omega = water.frequency(np.abs(k)) - k * current
    felt = 1 / np.cosh(np.minimum(np.abs(k) * water.depth, 100))
    damping = mirrored(_sponge(findings, water, x))

    times = _times(motion, water)
    first = motion.depth_at(x, times[0])
    waves, bed, height = np.zeros(k.size, complex), np.zeros(k.size, complex), 0.0
    for t, step in zip(times[1:], np.diff(times), strict=True):
        rise = np.nan_to_num(first - motion.depth_at(x, t), posinf=0, neginf=0)
        before, bed = bed, np.fft.fft(mirrored(rise))
        push = bed - before + 0.5j * k * current * step * (bed + before)
        turn = np.exp(0.5j * omega * step)
        spectrum = np.fft.fft(waves) * turn + felt * push * np.sinc(omega * step / math.tau)
        waves = np.fft.ifft(spectrum * turn) * np.exp(-damping * step)
        height = max(height, float(np.ptp(waves.real)))
    return height


def _times(motion: BedSurvey, water: Water) -> Reals:
    """From when the bed first moves. A very long run is followed only for its first part."""
    start, end = motion.still_until, motion.times[-1]
    step = math.sqrt(water.depth / water.gravity) / _STEPS_PER_TIME_SCALE
    count = int(np.clip((end - start) / step, *_STEPS))
    return uneven_times(start, min(end, start + 2 * count * step), count)


def _sponge(findings: Findings, water: Water, x: Reals) -> Reals:
    """A rate of decay that stands in for the beaches (1/s)."""
    speed = math.sqrt(water.gravity * water.depth)
    ramps = [
        BeachRamp(beach.start, beach.end, _SPONGE * speed / abs(beach.end - beach.start))
        for beach in findings.case.settings.damping.beaches
        if beach.strength != 0
    ]
    return BeachProfile(ramps).strength(x)
