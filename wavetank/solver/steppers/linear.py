"""The linear part of the rates, and the variables in which it acts on each entry alone.

Between walls each mode has one entry, b = η + i·scale·φ. In a periodic tank it has two, with
either sign, for the waves that run each way. Extras follow, with no linear part.
"""

import math
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, store
from wavetank.solver.state import State
from wavetank.spectral.grid import aligned

# Rows of the table of entries, in pairs where they are complex. The entries are marched in a frame
# that moves with the waves, where they turn more slowly by SPIN.
RATE, SPIN, SCALE, WEIGHT, FREQUENCY = 0, *range(2, 6)
END_SPEED, END_FLOW, PHI_1, PHI_2, PHI_3, HALF_PHI_1, HALF_PHI_2, TURNS = range(6, 22, 2)
ROWS = TURNS + 6
"""TURNS has three pairs of rows: the frame's turn at the start, middle and end of a step."""

_NEGLIGIBLE = 2.0**-100  # the scale of the mean potential, which moves no water
_TERMS, _DOUBLINGS = 7, 4  # good to 1e-9 while |L|·step is under 8
_RECIPROCALS = np.array([1 / math.factorial(n + 3) for n in range(_TERMS)])


class LinearPart(NamedTuple):
    """η_t = rise·φ + (i·carrying − damping)·η and φ_t = −restoring·η + (likewise)·φ, by mode."""

    rise: Reals
    restoring: Reals
    damping: Reals
    carrying: Reals
    spin: Reals
    """k times the speed of the frame."""
    fraction: float
    """Of the rise and the restoring, that is followed exactly."""
    end_speeds: Reals
    """For each end, how its speed depends on each extra."""
    end_flows: Reals
    """For each end, the modes of the potential that its unit speed gives the surface."""
    follows_waves: bool = False
    """Whether the waves start out standing still in the frame."""


def entry_table(linear: LinearPart, weights: State) -> Reals:
    ways = weights.named()["eta"].shape[1]
    rise, restoring, damping, carrying, spin = np.repeat(linear[:5], ways, axis=1)
    table = aligned((ROWS, weights.vector.size - rise.size))
    table[SCALE] = table[TURNS::2] = 1
    waves, sign = table[:, : rise.size], np.resize([1, -1][:ways], rise.size)
    turning = sign * np.sqrt(rise * restoring)
    waves[RATE], waves[RATE + 1] = -damping, carrying - linear.fraction * turning
    waves[FREQUENCY] = carrying - turning
    waves[SPIN], waves[WEIGHT] = spin, weights.vector[: rise.size] / ways
    waves[SCALE, :ways] = _NEGLIGIBLE
    waves[SCALE, ways:] = np.sqrt(rise / restoring)[ways:]
    table[END_SPEED : END_SPEED + 2, rise.size :] = linear.end_speeds
    waves[END_FLOW : END_FLOW + 2] = np.repeat(linear.end_flows, ways, axis=1) * waves[SCALE]
    return table


@inline
def pack(table: Reals, vector: Reals, periodic: bool, turn: int, rows: Reals, row: int) -> None:
    count = vector.size - table.shape[1]
    eta, phi, extras = vector, vector[count:], vector[2 * count :]
    if periodic:
        for j in range(0, count, 2):
            back = load(table, TURNS + 2 * turn, j).conjugate()
            height = complex(eta[j], eta[j + 1]) * back
            flow = scaled(complex(-phi[j + 1], phi[j]) * back, table[SCALE, j])
            store(rows, row, j, height + flow)
            store(rows, row, j + 1, height - flow)
    else:
        for j in range(count):
            store(rows, row, j, complex(eta[j], phi[j] * table[SCALE, j]))
    for j in range(extras.size):
        store(rows, row, count + j, complex(extras[j]))


@inline
def unpack(table: Reals, rows: Reals, row: int, periodic: bool, turn: int, vector: Reals) -> None:
    count = vector.size - table.shape[1]
    eta, phi, extras = vector, vector[count:], vector[2 * count :]
    if periodic:
        for j in range(0, count, 2):
            on = scaled(load(table, TURNS + 2 * turn, j), 0.5)
            one, other = load(rows, row, j), load(rows, row, j + 1)
            height, flow = (one + other) * on, scaled((one - other) * on, 1 / table[SCALE, j])
            eta[j], eta[j + 1], phi[j], phi[j + 1] = height.real, height.imag, flow.imag, -flow.real
    else:
        for j in range(count):
            eta[j], phi[j] = rows[row, j], rows[row + 1, j] / table[SCALE, j]
    for j in range(extras.size):
        extras[j] = rows[row, count + j]


@kernel
def set_step(table: Reals, step: float) -> None:
    """With z = L·step, set step·φₙ(z), and step/2·φ₁(z/2) and step·φ₂(z/2)."""
    for j in range(table.shape[1]):
        z = scaled(complex(table[RATE, j], table[RATE + 1, j] - table[SPIN, j]), step)
        z, third = scaled(z, 0.5**_DOUBLINGS), complex(_RECIPROCALS[_TERMS - 1])
        for n in range(_TERMS - 2, -1, -1):
            third = third * z + _RECIPROCALS[n]
        second = third * z + 0.5
        first = second * z + 1
        phi = first * z + 1, first, second, third
        for _ in range(_DOUBLINGS - 1):
            phi = _doubled(*phi)
        store(table, HALF_PHI_1, j, scaled(phi[1], step / 2))
        store(table, HALF_PHI_2, j, scaled(phi[2], step))
        phi = _doubled(*phi)
        store(table, PHI_1, j, scaled(phi[1], step))
        store(table, PHI_2, j, scaled(phi[2], step))
        store(table, PHI_3, j, scaled(phi[3], step))
    if table[SPIN, 2]:
        half, power = (
            complex(math.cos(table[SPIN, 2] * step / 2), math.sin(table[SPIN, 2] * step / 2)),
            1 + 0j,
        )
        for j in range(table.shape[1]):
            if table[SPIN, j]:
                power *= 1 if j % 2 else half
                store(table, TURNS + 2, j, power)
                store(table, TURNS + 4, j, power * power)


@inline
def _doubled(
    power: complex, first: complex, second: complex, third: complex
) -> tuple[complex, complex, complex, complex]:
    """e^z and the first three φ functions, from their values at z/2."""
    both = power + 1
    return (
        power * power,
        scaled(both * first, 1 / 2),
        scaled(both * second + first, 1 / 4),
        scaled(both * third + second + scaled(first, 1 / 2), 1 / 8),
    )
