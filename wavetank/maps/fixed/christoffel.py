"""Evaluates and integrates the Schwarz–Christoffel product in a strip of depth π.

A point is given by its x and its height above the bed, which keeps its distance from a corner
exact however small it is. The columns of `corners` hold every corner within reach, in order.
"""

import cmath
import math

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel, scaled
from wavetank.maps.fixed.prevertices import WINDOW

POSITION, EXPONENT, LEVEL, ANGLE = range(4)  # the last two belong to the side that starts here
_NEAR = 5.0  # beyond this, five terms of a series stand in for a logarithm


@inline
def _side_under(corners: Reals, x: float) -> int:
    low, high = 0, corners.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if corners[POSITION, middle] <= x else (low, middle)
    return low


@inline
def _log_factor(distance: float, phase: complex, versine: float) -> complex:
    """log(1 − e^(−distance)·phase), given versine = 1 − Re phase."""
    decay = math.exp(-distance)
    if distance > _NEAR:
        q = scaled(phase, decay)
        return -q * (1 + q * (1 / 2 + q * (1 / 3 + q * (1 / 4 + scaled(q, 1 / 5)))))
    real, imag = decay * versine - math.expm1(-distance), -decay * phase.imag
    return complex(math.log(real * real + imag * imag) / 2, math.atan2(imag, real))


@inline
def _slope(corners: Reals, side: int, x: float, height: float) -> complex:
    sine, cosine = math.sin(height / 2), math.cos(height / 2)
    versine = 2 * sine * sine
    phase = complex(1 - versine, 2 * sine * cosine)
    offset = complex(x - corners[POSITION, side], height - np.pi)
    total = corners[LEVEL, side] - scaled(offset, corners[ANGLE, side] / np.pi)
    j = side
    while j >= 0 and x - corners[POSITION, j] < WINDOW:
        factor = _log_factor(x - corners[POSITION, j], phase.conjugate(), versine)
        total += scaled(factor, corners[EXPONENT, j])
        j -= 1
    j = side + 1
    while j < corners.shape[1] and corners[POSITION, j] - x < WINDOW:
        total += scaled(_log_factor(corners[POSITION, j] - x, phase, versine), corners[EXPONENT, j])
        j += 1
    return cmath.exp(total)


@kernel
def fill_slopes(corners: Reals, x: Reals, heights: Reals, slopes: Complexes) -> None:
    """The product, F_Z, at each point."""
    for j in range(x.size):
        slopes[j] = _slope(corners, _side_under(corners, x[j]), x[j], heights[j])


@kernel
def fill_descents(
    corners: Reals, nodes: Reals, weights: Reals, x: Reals, heights: Reals, descents: Complexes
) -> None:
    """The integral of the product straight down from the surface to each point."""
    for j in range(x.size):
        side = _side_under(corners, x[j])
        aside = min(x[j] - corners[POSITION, side], corners[POSITION, side + 1] - x[j], 4 * np.pi)
        shortest = 0.0 if heights[j] > 0 else 1e-9  # lets a path past the bed get by a corner
        top, total = np.pi, 0j
        while top > heights[j]:
            clearance = math.hypot(aside, top - 2 * np.pi * np.rint(top / (2 * np.pi)))
            bottom = max(top - max(clearance / 2, shortest), heights[j])
            for n in range(nodes.size):
                slope = _slope(corners, side, x[j], bottom + (top - bottom) * nodes[n])
                total += scaled(slope, (top - bottom) * weights[n])
            top = bottom
        descents[j] = -1j * total
