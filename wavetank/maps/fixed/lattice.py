"""Evaluates a costly map from Taylor series about the centres of a square lattice."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from pyfftw import next_fast_len

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import kernel, load, unsigned
from wavetank.maps.base import Z
from wavetank.maps.taylor import (
    BATCH,
    OFFSET,
    PARTS,
    TERMS,
    new_batch,
    put,
    store_map,
    sum_batch,
)

_CELLS_PER_DEPTH = 16
_OVERSAMPLING = 2

LevelSpectrum = Callable[[float, int], Complexes]
"""Given a level Y and a count n: the Fourier coefficients of F − Z − start along that level, over
one period, in the order of an n-point FFT."""


class Lattice:
    """Taylor coefficients of a fixed map, within `reach` of Y = 0.

    A row of cells is filled when a point first falls in it, since waves visit only a few. With a
    singularity one depth away F_Z is right to 1e-10, and to 1e-6 at a fifth of that.
    """

    def __init__(
        self, spectrum: LevelSpectrum, start: float, period: float, depth: float, reach: float
    ) -> None:
        self._spectrum, self._start, self._period = spectrum, float(start), float(period)
        columns = next_fast_len(math.ceil(_CELLS_PER_DEPTH * period / depth))
        self._cell = period / columns
        rows = 2 * math.floor(reach / self._cell) + 1
        self._table = np.empty(PARTS * (1 + rows * columns))
        self._table[:PARTS] = np.nan  # the series of any point that is missed
        self._series = self._table[PARTS:].view(complex).reshape(rows, columns, TERMS)
        self._filled = np.zeros(rows, dtype=np.bool_)
        self._batch = new_batch()

    def look_up(self, points: Reals) -> int:
        """Set F and F_Z, and count the points that are missed. Those get NaN."""
        return _look_up(points, self._table, self._filled, self._cell, self._start, *self._batch)

    def cover(self, levels: Reals) -> Indices:
        """Fill the rows that these levels need, and return the indices of those beyond the edge."""
        middle = self._filled.size // 2
        with np.errstate(over="ignore"):
            rows = np.rint(levels * (1 / self._cell)) + middle
        inside = (rows >= 0) & (rows < self._filled.size)
        wanted = np.bincount(rows[inside].astype(int), minlength=self._filled.size) > 0
        for row in np.flatnonzero(wanted & ~self._filled):
            self._fill(int(row), (row - middle) * self._cell)
        return np.flatnonzero(~inside)

    def _fill(self, row: int, level: float) -> None:
        columns = self._series.shape[1]
        count = _OVERSAMPLING * columns
        derivative = 2j * np.pi * np.fft.fftfreq(count, self._period / count)
        spectrum = self._spectrum(level, count)
        for order in range(TERMS):
            folded = spectrum.reshape(_OVERSAMPLING, columns).sum(axis=0)
            self._series[row, :, order] = np.fft.ifft(folded, norm="forward")
            spectrum = spectrum * (derivative / (order + 1))
        self._filled[row] = True


@kernel
def _look_up(
    points: Reals,
    table: Reals,
    filled: NDArray[np.bool_],
    cell: float,
    start: float,
    batch: Reals,
    starts: Indices,
    rows: Indices,
) -> int:
    columns, middle = (table.size - PARTS) // (PARTS * filled.size), filled.size // 2
    missed = 0
    for first in range(0, points.shape[1], BATCH):
        count = min(BATCH, points.shape[1] - first)
        for j in range(count):
            where = load(points, Z, unsigned(first + j))
            level, along = np.rint(where.imag * (1 / cell)), np.rint(where.real * (1 / cell))
            put(batch, OFFSET, j, where - complex(along * cell, level * cell))
            along -= columns * np.floor((along + 0.5) * (1 / columns))
            inside = (abs(level) <= middle) & (along >= 0) & (along < columns)
            place = 1 + (level + middle) * columns + along
            starts[j] = PARTS * int(place if inside else 0.0)
            rows[j] = int(level + middle if inside else 0.0)
        for j in range(count):
            if not (starts[j] and filled[unsigned(rows[j])]):
                starts[j] = 0
                missed += 1
        sum_batch(batch, count, table, starts, 0)
        store_map(batch, count, points, first, start)
    return missed
