"""Chebyshev interpolation over a span of time."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel

DEGREE = 14

_ANGLES = np.linspace(np.pi, 0, DEGREE + 1)
_BASIS = np.cos(np.outer(_ANGLES, np.arange(DEGREE + 1)))
TO_SERIES = np.linalg.inv(_BASIS)
"""Takes values at the nodes to the coefficients of the series."""


def nodes(start: float, end: float) -> Reals:
    """The times at which to sample, from `start` to `end` inclusive."""
    times = start + (end - start) * (1 + np.cos(_ANGLES)) / 2
    times[-1] = end
    return times


def rates_at_nodes(duration: float) -> Reals:
    """The matrix that takes the coefficients of a series to its rate at the nodes."""
    orders, inner = np.arange(DEGREE + 1), _ANGLES[1:-1, None]
    inside = orders * np.sin(orders * inner) / np.sin(inner)
    return np.vstack([-(orders**2) * (-1) ** orders, inside, orders**2]) * (2 / duration)


@kernel
def fill_weights(weights: Reals, t: float, start: float, end: float) -> None:
    """Set the two rows of `weights` to the polynomials at time t, and to their rates."""
    pace = 2 / (end - start)
    x = (t - start) * pace - 1
    weights[0, 0], weights[0, 1], weights[1, 0], weights[1, 1] = 1.0, x, 0.0, pace
    for n in range(2, weights.shape[1]):
        weights[0, n] = 2 * x * weights[0, n - 1] - weights[0, n - 2]
        weights[1, n] = 2 * (x * weights[1, n - 1] + pace * weights[0, n - 1]) - weights[1, n - 2]
