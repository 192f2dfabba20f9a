"""Krogstad's (2005) exponential Runge–Kutta scheme of order 4.

The rates are split as L·u + N. Small waves over a level bed, and modal damping, make up L and are
followed exactly, so only N has to change little in a step. The error is judged by how much the last
N differs at the new state, and by how much N's curvature differs from the last step's. Only the
second would notice a rough paddle signal.
"""

import math
from collections.abc import Mapping

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, squared, store
from wavetank.solver.state import State
from wavetank.solver.steppers.linear import (
    END_FLOW,
    END_SPEED,
    FREQUENCY,
    HALF_PHI_1,
    HALF_PHI_2,
    PHI_1,
    PHI_2,
    PHI_3,
    RATE,
    SPIN,
    TURNS,
    WEIGHT,
    LinearPart,
    entry_table,
    pack,
    set_step,
    unpack,
)
from wavetank.solver.steppers.method import Method, Rates
from wavetank.spectral.grid import aligned

# Pairs of rows: the entries and their rates at the start, how far they have moved from there, and
# how much N had changed at each later stage. Then N's curvature in this step and the one before.
_START, _FIRST, _MOVED, _SECOND, _THIRD, _FOURTH, _FIFTH, _TRIAL = range(0, 16, 2)
_BEND, _LAST_BEND, _ROWS = range(16, 22, 2)
_PER_BEND = 0.03  # more would shorten the steps for smooth forcing too
_BETWEEN_STEPS = 3e-4  # a record's error over (frequency × step)⁸


class Exponential(Method):
    """`weights` turn the squares of a state's entries into one squared size."""

    order, stages = 4, 4
    gains = 0.94, 0.19, 0.08

    def __init__(self, equations: Rates, state: State, weights: State, linear: LinearPart) -> None:
        self._equations, self.state = equations, state.copy()
        self.rates = state.over(np.zeros_like(state.vector))
        self._table, self._periodic = entry_table(linear, weights), np.iscomplexobj(state.waves)
        self.follows_waves = linear.follows_waves
        self._work, self._step = aligned((_ROWS, self._table.shape[1])), math.nan
        self._arrays = self._table, self._work, self.state.vector, self.rates.vector, self._periodic

    def refresh(self, t: float) -> None:
        self._equations(t, self.state, self.rates)

    def begin(self, allowed: float) -> float:
        self._size, eighth_derivative = _begin(*self._arrays)
        return (
            (allowed / (_BETWEEN_STEPS * eighth_derivative)) ** (1 / 8)
            if eighth_derivative
            else math.inf
        )

    def attempt(self, t: float, step: float, end: float) -> tuple[float, float]:
        if step != self._step:
            set_step(self._table, step)
            self._step = step
        arrays, middle = self._arrays, t + step / 2
        for stage, time in enumerate((middle, middle, end, end)):
            _advance(*arrays, stage)
            self._equations(time, self.state, self.rates)
        _advance(*arrays, 4)
        return _error(self._table, self._work, step), self._size

    def retreat(self) -> None:
        self.state.vector[:] = self.between(0.0, 0.0).vector

    def between(self, fraction: float, step: float) -> State:
        state, table = self.state.copy(), self._table.copy()
        set_step(table, fraction * step)
        _continue(table, self._work, fraction, self._periodic, state.vector)
        return state

    def save(self) -> dict[str, Reals]:
        return {"bend": self._work[_BEND : _BEND + 2].copy()}

    def restore(self, saved: Mapping[str, Reals]) -> None:
        self._work[_BEND : _BEND + 2] = saved.get("bend", 0.0)


@kernel
def _begin(
    table: Reals, work: Reals, state: Reals, rates: Reals, periodic: bool
) -> tuple[float, float]:
    """Gives the sizes of the state and of its eighth derivative."""
    for row, vector in ((_START, state), (_FIRST, rates)):
        pack(table, vector, periodic, 0, work, row)
    size = eighth_derivative = 0.0
    for j in range(table.shape[1]):
        entry, rate = load(work, _START, j), load(work, _FIRST, j)
        free = max(table[FREQUENCY, j] ** 2, table[SPIN, j] ** 2)
        frequency = min(squared(rate) / (squared(entry) + 1e-300), free)  # squared
        size += table[WEIGHT, j] * squared(entry)
        eighth_derivative += table[WEIGHT, j] * squared(entry) * frequency**8
        store(work, _FIRST, j, rate + scaled(complex(entry.imag, -entry.real), table[SPIN, j]))
        store(work, _LAST_BEND, j, load(work, _BEND, j))
    return math.sqrt(size), math.sqrt(eighth_derivative)


@kernel
def _advance(
    table: Reals, work: Reals, state: Reals, rates: Reals, periodic: bool, stage: int
) -> None:
    """Take in the last rates, and set the next stage's state if there is one."""
    count, newest = table.shape[1], _MOVED + 2 * stage
    if stage:
        pack(table, rates, periodic, (stage + 1) // 2, work, newest)
        for j in range(count):
            start = load(work, _START, j)
            first = load(work, _FIRST, j) - scaled(complex(start.imag, -start.real), table[SPIN, j])
            linear = load(table, RATE, j) * load(work, _MOVED, j)
            store(work, newest, j, load(work, newest, j) - first - linear)
    if stage == 4:
        return
    if stage == 0:
        for j in range(count):
            store(work, _MOVED, j, load(table, HALF_PHI_1, j) * load(work, _FIRST, j))
    elif stage == 1:
        for j in range(count):
            more = load(table, HALF_PHI_2, j) * load(work, _SECOND, j)
            store(work, _MOVED, j, load(work, _MOVED, j) + more)
    elif stage == 2:
        for j in range(count):
            more = scaled(load(table, PHI_2, j) * load(work, _THIRD, j), 2)
            store(work, _MOVED, j, load(table, PHI_1, j) * load(work, _FIRST, j) + more)
    else:
        for j in range(count):
            store(work, _MOVED, j, _movement(table, work, 1.0, j))
    for j in range(count):
        store(work, _TRIAL, j, load(work, _START, j) + load(work, _MOVED, j))
    unpack(table, work, _TRIAL, periodic, stage // 2 + 1, state)


@kernel
def _error(table: Reals, work: Reals, step: float) -> float:
    """An error in an end's speed changes W, which cancels much of the error in φ."""
    left = right = error = 0.0
    for j in range(table.shape[1]):
        bend = load(work, _FOURTH, j) - load(work, _SECOND, j) - load(work, _THIRD, j)
        roughness = scaled(bend - scaled(load(work, _LAST_BEND, j), step**2), _PER_BEND)
        store(work, _BEND, j, scaled(bend * load(table, TURNS + 4, j), step**-2))
        store(work, _TRIAL, j, load(work, _FIFTH, j) - load(work, _FOURTH, j) - roughness)
    for j in range(table.shape[1]):
        left += table[END_SPEED, j] * work[_TRIAL, j]
        right += table[END_SPEED + 1, j] * work[_TRIAL, j]
    for j in range(table.shape[1]):
        flow = complex(0, table[END_FLOW, j] * left + table[END_FLOW + 1, j] * right)
        factor = scaled(load(table, PHI_3, j), 4) - load(table, PHI_2, j)
        error += table[WEIGHT, j] * squared(factor) * squared(load(work, _TRIAL, j) + flow)
    return math.sqrt(error)


@inline
def _movement(table: Reals, work: Reals, fraction: float, j: int) -> complex:
    """Over a fraction of the step, with N as the parabola through its stages."""
    middle, last = load(work, _SECOND, j) + load(work, _THIRD, j), load(work, _FOURTH, j)
    slope, bend = scaled(middle + middle - last, fraction), scaled(last - middle, 4 * fraction**2)
    steady = load(table, PHI_1, j) * load(work, _FIRST, j)
    return steady + load(table, PHI_2, j) * slope + load(table, PHI_3, j) * bend


@kernel
def _continue(table: Reals, work: Reals, fraction: float, periodic: bool, state: Reals) -> None:
    for j in range(table.shape[1]):
        moved = _movement(table, work, fraction, j) if fraction else 0j
        store(work, _TRIAL, j, load(work, _START, j) + moved)
    unpack(table, work, _TRIAL, periodic, 2, state)
