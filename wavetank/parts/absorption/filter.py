"""A bank of damped oscillators, driven by the elevation that an absorbing end senses."""

import math

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline

_STIFFNESS, _DAMPING, WEIGHT = range(3)


@inline
def drive(bank: Reals, extras: Reals, signal: float, rates: Reals) -> float:
    """Set the rates of a bank whose x and x′ alternate, and give Σ weight·x″."""
    total = 0.0
    for j in range(bank.shape[1]):
        position, speed = extras[2 * j], extras[2 * j + 1]
        acceleration = signal - bank[_DAMPING, j] * speed - bank[_STIFFNESS, j] * position
        rates[2 * j], rates[2 * j + 1] = speed, acceleration
        total += bank[WEIGHT, j] * acceleration
    return total


@inline
def linearised(elevation: float, depth: float) -> float:
    """The elevation with which a long wave's speed is in proportion, however high the wave is."""
    return 2 * elevation / (1 + math.sqrt(max(1 + elevation / depth, 0.0)))
