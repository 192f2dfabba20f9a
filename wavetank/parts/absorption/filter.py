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


def settle(bank: Reals, signal: float, peak: float, extras: Reals) -> None:
    """Start those that are quicker than the waves' `peak` as if the signal had long been there.

    From rest they would ring with it. The slow ones do start from rest, so that the end still
    yields to a raised level.
    """
    for j, (stiffness, damping) in enumerate(bank[:WEIGHT].T):
        if stiffness > peak**2:
            extras[2 * j] = signal / stiffness
        elif damping > peak:
            extras[2 * j + 1] = signal / damping


@inline
def linearised(elevation: float, depth: float) -> float:
    """The elevation with which a long wave's speed is in proportion, however high the wave is."""
    return 2 * elevation / (1 + math.sqrt(max(1 + elevation / depth, 0.0)))
