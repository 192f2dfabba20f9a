"""The piston stroke that makes one clean solitary wave."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.motion import SplineMotion
from wavetank.waves.signal import PaddleRecord
from wavetank.waves.steady import solitary_wave
from wavetank.waves.theory import Water

_CUT = 1e-4  # of the height: where the wave's endless tails are left off
_SAMPLES = 512


def solitary_stroke(height: float, water: Water, start: float) -> tuple[SplineMotion, float]:
    """A stroke forward from zero that begins at `start`, and the time that it takes.

    As in Goring (1978), the piston displaces just the water that the passing wave carries, here the
    exact wave's: with the crest at x = s, h·X = ∫η dx from X − s onward.
    """
    wave = solitary_wave(height, water, detail=1e-7)
    x = np.linspace(0, wave.wavelength / 2, _SAMPLES)
    half = x[np.count_nonzero(wave.surface(x)[0] > _CUT * height)]
    ahead, spacing = np.linspace(half, -half, 8 * _SAMPLES, retstep=True)
    elevation = wave.surface(ahead)[0]
    elevation -= elevation[0]
    positions: Reals = -spacing * (np.cumsum(elevation) - elevation / 2) / water.depth
    times = (positions + half - ahead) / wave.speed
    even = np.linspace(0, times[-1], _SAMPLES)
    record = PaddleRecord(start + even, interpolate(times, positions, even))
    return record.motion(None, math.sqrt(water.depth / water.gravity)), float(times[-1])
