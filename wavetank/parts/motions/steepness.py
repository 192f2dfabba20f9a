"""Whether a motion that is given as positions makes waves that can exist."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.motions.design import HIGHEST_SOLITARY_STROKE, KEY, Design, PaddleContext
from wavetank.spectral.grid import fast_size

_HOPELESS = 1.5  # times the highest wave
_WORDING = {
    "file": ("signal", "the unit and the columns"),
    "position": ("formula", "that it is in metres and seconds"),
}


def check_steepness(context: PaddleContext, design: Design, times: Reals, speeds: Reals) -> None:
    """A motion may be meant to break waves at the paddle, so only a hopeless one is refused."""
    depth = context.water.depth
    if design.waves.periodic:
        height, period, time = _steepest_wave(context, times, speeds)
        limit, wave = context.water.highest_wave_of_period(period), f"a {period:.2g} s wave"
    else:  # a piston under a solitary wave moves at c η / (h + η), with c² = g (h + η)
        froude = np.abs(speeds).max() * context.depth_time / depth
        froude *= np.mean([context.face.shape(y) for y in np.linspace(-depth, 0, 33)])
        height = depth * froude * (froude + math.sqrt(froude**2 + 4)) / 2
        limit, wave = HIGHEST_SOLITARY_STROKE * depth, "a solitary wave"
        time = times[np.abs(speeds).argmax()]
    if height > limit:
        findings = context.findings
        name, suspects = _WORDING[design.size_key]
        is_hopeless = height > _HOPELESS * limit and not findings.case.is_stored
        (findings.refuse if is_hopeless else findings.warn)(
            f"{KEY}.{design.size_key}",
            f"at {time:.4g} s the {name} makes {wave} {height:.2g} m high, which is too steep: in "
            f"{depth:g} m of water it breaks at about {limit:.2g} m. Check {suspects}, or scale "
            f"the {name} down.",
        )


def _steepest_wave(context: PaddleContext, times: Reals, speeds: Reals) -> tuple[float, ...]:
    """Height, period and time of the wave, by linear theory, that is nearest to breaking."""
    spacing, size = times[1] - times[0], fast_size(2 * times.size)
    frequency = np.fft.rfftfreq(size, spacing)
    frequency[0] = frequency[1] / 2
    transfer = context.gain(frequency) / (math.tau * frequency)
    elevation = np.fft.irfft(np.fft.rfft(speeds, size) * transfer, size)[: times.size]
    rises = np.flatnonzero((elevation[:-1] <= 0) & (elevation[1:] > 0))
    edges = rises if rises.size > 1 else np.array([0, times.size - 1])
    heights = (np.maximum.reduceat(elevation, edges) - np.minimum.reduceat(elevation, edges))[:-1]
    periods = np.diff(times[edges])
    # Ripples that ride on the crossings of larger waves are left to the low-pass filter.
    large = np.flatnonzero(heights >= 0.5 * heights.max())
    limits = {
        period: context.water.highest_wave_of_period(period) for period in set(periods[large])
    }
    worst = max(large, key=lambda index: heights[index] / limits[periods[index]])
    return heights[worst], periods[worst], times[edges[worst]]
