"""Rounds the edges of an initial surface that are too sharp to be mapped."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Reals
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.surfaces import SurfaceShape
from wavetank.waves.theory import Water

_SAMPLES = 2**17
_TOO_STEEP, _ROUNDED = 3.0, 1.0  # slopes; the map gives out between 3 and 10
_LEAST_JUMP = 1e-3  # of the range
_REACH = 5  # standard deviations of the smoothing, on either side of an edge
_WIDTH = 2.56  # standard deviations from a tenth to nine tenths of a rounded step


class Rounding(NamedTuple):
    shape: SurfaceShape
    x: float
    """Where the sharpest edge was."""
    is_potential: bool
    """Whether that edge was the potential's."""
    width: float


def round_edges(
    shape: SurfaceShape, start: float, length: float, periodic: bool, water: Water
) -> Rounding | None:
    """Smooths the surface near its edges and nowhere else. None if it has none."""
    x, spacing = np.linspace(start, start + length, _SAMPLES + 1, retstep=True)
    fields = np.array(shape(x))
    # A jump in the potential is a jet, which is weighed against the speed of long waves.
    units = np.array([[1], [math.sqrt(water.gravity * water.depth)]])
    slopes = np.abs(np.diff(fields)) / spacing / units
    edges = _jumps(fields) | (slopes > _TOO_STEEP)
    if not edges.any():
        return None

    near = np.append(edges.any(axis=0), edges[:, 0].any()).astype(float)
    deviation = max(min(water.depth / 8, length / 400), 4 * spacing)
    while True:
        smooth = _smoothed(fields, deviation / spacing, periodic)
        zone = _smoothed(near, deviation / spacing, periodic)
        zone = zone > math.exp(-(_REACH**2) / 2) * zone.max()
        steepest = (np.abs(np.diff(smooth)) / units)[:, zone[:-1]].max() / spacing
        if steepest <= 1.01 * _ROUNDED or deviation > length:
            break
        deviation *= steepest / _ROUNDED
    blend = _smoothed(zone.astype(float), deviation / spacing / 2, periodic)
    table = (fields + blend * (smooth - fields)).T

    def rounded(where: Reals) -> tuple[Reals, Reals]:
        elevation, potential = interpolate(x, table, where, 4).T
        return elevation, potential

    row, column = np.unravel_index((slopes * edges).argmax(), slopes.shape)
    return Rounding(rounded, float(x[column] + spacing / 2), bool(row), _WIDTH * deviation)


def _jumps(fields: Reals) -> NDArray[np.bool_]:
    """Steps far larger than both their neighbours, however low they are."""
    steps = np.abs(np.diff(fields))
    padded = np.pad(steps, [(0, 0), (2, 2)])
    beside = np.maximum(padded[:, :-4], padded[:, 4:])  # sign() takes two steps, through its 0
    return (steps > 4 * beside) & (steps > _LEAST_JUMP * np.ptp(fields, axis=1, keepdims=True))


def _smoothed(values: Reals, deviation: float, periodic: bool) -> Reals:
    """With a Gaussian of so many samples. Walls are mirrors, and a periodic rise is kept."""
    ramp = periodic * (values[..., -1:] - values[..., :1]) * np.linspace(0, 1, _SAMPLES + 1)
    level = values - ramp
    whole = level[..., :-1] if periodic else np.concatenate([level, level[..., -2:0:-1]], axis=-1)
    gain = np.exp(-((math.tau * deviation * np.fft.rfftfreq(whole.shape[-1])) ** 2) / 2)
    smooth = np.fft.irfft(gain * np.fft.rfft(whole))
    return smooth.take(np.arange(_SAMPLES + 1), axis=-1, mode="wrap") + ramp
