"""Sums Taylor series at a batch of points, each of which has a series of its own.

The coefficients are first copied side by side, so that the sums use vector instructions. For the
same reason a batch is one flat, real array of rows, and indices into it are unsigned.
"""

import numpy as np

from wavetank.arrays import Indices, Reals
from wavetank.compiled.jit import inline, load, scaled, store, unsigned
from wavetank.maps.base import F_Z, F, Z

TERMS = 8
PARTS = 2 * TERMS  # real numbers to a series
BATCH = 96
OFFSET, VALUE, SLOPE = TERMS, TERMS + 1, TERMS + 2  # complex rows, after those of the coefficients


def new_batch() -> tuple[Reals, Indices, Indices]:
    """Room for a batch, for where each point's series starts, and for each point's lattice row."""
    return np.zeros(2 * (SLOPE + 1) * BATCH), np.zeros(BATCH, np.intp), np.zeros(BATCH, np.intp)


@inline
def get(batch: Reals, row: int, j: int) -> complex:
    place = unsigned(2 * row * BATCH + j)
    return complex(batch[place], batch[place + unsigned(BATCH)])


@inline
def put(batch: Reals, row: int, j: int, value: complex) -> None:
    place = unsigned(2 * row * BATCH + j)
    batch[place], batch[place + unsigned(BATCH)] = value.real, value.imag


@inline
def sum_batch(batch: Reals, count: int, table: Reals, starts: Indices, skip: int) -> None:
    """Set VALUE and SLOPE at OFFSET, for series that lie `skip` beyond `starts` in the table."""
    for j in range(count):
        first = starts[j] + skip
        for part in range(PARTS):
            batch[unsigned(part * BATCH + j)] = table[unsigned(first + part)]
    for j in range(count):
        offset, value, slope = get(batch, OFFSET, j), get(batch, TERMS - 1, j), 0j
        for done in range(1, TERMS):
            slope = slope * offset + value
            value = value * offset + get(batch, TERMS - 1 - done, j)
        put(batch, VALUE, j, value)
        put(batch, SLOPE, j, slope)


@inline
def store_map(
    batch: Reals, count: int, points: Reals, first: int, start: complex, zoom: float
) -> None:
    """Set F and F_Z in the columns from `first` on, from a batch of F − zoom·Z − start."""
    for j in range(count):
        store(points, F_Z, unsigned(first + j), scaled(1 + get(batch, SLOPE, j), zoom))
    for j in range(count):
        where = scaled(load(points, Z, unsigned(first + j)), zoom)
        store(points, F, unsigned(first + j), where + start + get(batch, VALUE, j))
