"""Evaluates a moving map from Taylor series in space whose coefficients are series in time.

Cells grow with their height above the bed, as the map gets smoother. A cell's series in time are
summed when a point first visits it at a new time, so the cost follows the points and not the modes.
"""

import math

import numpy as np
from pyfftw import next_fast_len

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, load, store, unsigned
from wavetank.maps.base import F_T, W_T, W_Z, Z
from wavetank.maps.taylor import (
    BATCH,
    OFFSET,
    PARTS,
    SLOPE,
    TERMS,
    VALUE,
    get,
    new_batch,
    put,
    store_map,
    sum_batch,
)

_CELLS_PER_HEIGHT = 6
_TOP = 4  # depths above the bed

# A cell holds four series at the present time: F, W and then their rates.
_SHAPE, _FLOW, _SHAPE_RATE, _FLOW_RATE, _CELL = (PARTS * n for n in range(5))
# Heights come in thin, equal bands, and each band describes the row of cells that it lies in.
_LEVEL, _WIDTH, _DENSITY, _COLUMNS, _FIRST_CELL = range(5)


class GradedLattice:
    """F − Z − start and W, from `floor` above the bed upward.

    `amplitudes[n]` holds the a of Σ a·exp(ik(Z + iH)) for both, for the nth basis function in time.
    W also has a term i·flux[n]·(Z + iH).
    """

    def __init__(
        self,
        amplitudes: Complexes,
        flux: Reals,
        start: float,
        period: float,
        depth: float,
        floor: float,
    ) -> None:
        self._amplitudes, self._flux = amplitudes, flux
        self._start, self._period, self._depth = float(start), float(period), float(depth)
        self._band = floor / _CELLS_PER_HEIGHT
        edges = [_CELLS_PER_HEIGHT]
        while edges[-1] * self._band < _TOP * depth:
            edges.append(edges[-1] + edges[-1] // _CELLS_PER_HEIGHT)
        self._edges = np.array(edges)
        self._heights = (self._edges[1:] + self._edges[:-1]) * (self._band / 2)
        self._columns = [
            next_fast_len(math.ceil(_CELLS_PER_HEIGHT * period / height))
            for height in self._heights
        ]
        cells = 1 + sum(self._columns)
        self._bands = np.zeros((edges[-1], 5))  # no columns, until the row is filled
        self._history = np.empty((cells, len(flux), 2, TERMS), dtype=complex)
        self._present = np.empty(cells * _CELL)
        self._present[:_CELL] = np.nan  # the cell of any point that is missed
        self._stamps = np.full(cells, np.nan)
        self._tables = self._bands, self._history.view(float).ravel(), self._present, self._stamps
        self._batch = new_batch()[:2]

    def look_up(self, points: Reals, weights: Reals, stamp: float, potential: bool = False) -> int:
        """Fill in the points, and count those that are missed, which get NaN.

        `weights` are the basis functions and their rates, and `stamp` tells one set of them from
        another. With `potential`, Re W takes the place of Re W_t.
        """
        last = _FLOW if potential else _FLOW_RATE
        frame = self._start, self._depth, self._band
        return _look_up(points, weights, stamp, last, frame, *self._tables, *self._batch)

    def cover(self, levels: Reals) -> Indices:
        """Fill the rows that these levels need, and return the indices of those beyond the edge."""
        with np.errstate(over="ignore"):
            bands = (levels + self._depth) * (1 / self._band)
        rows = np.searchsorted(self._edges, bands, side="right") - 1
        inside = (rows >= 0) & (rows < self._heights.size)
        for row in np.flatnonzero(np.bincount(rows[inside])):
            if not self._bands[self._edges[row], _COLUMNS]:
                self._fill(int(row))
        return np.flatnonzero(~inside)

    def _fill(self, row: int) -> None:
        height, columns = self._heights[row], self._columns[row]
        first = 1 + sum(self._columns[:row])
        cells = self._history[first : first + columns]
        # Modes too short for the columns have died away at this height.
        k = np.arange(min(columns, self._amplitudes.shape[-1])) * (2 * np.pi / self._period)
        spectrum = self._amplitudes[..., : k.size] * np.exp(-k * height)
        for order in range(TERMS):
            cells[..., order] = np.moveaxis(np.fft.ifft(spectrum, columns, norm="forward"), -1, 0)
            spectrum *= 1j * k / (order + 1)
        cells[:, :, 1, 0] -= self._flux * height  # Im W is left out, since it is not periodic
        cells[:, :, 1, 1] += 1j * self._flux
        width = self._period / columns
        bands = slice(self._edges[row], self._edges[row + 1])
        self._bands[bands] = height - self._depth, width, 1 / width, columns, first


@kernel
def _look_up(
    points: Reals,
    weights: Reals,
    stamp: float,
    last: int,
    frame: tuple[float, float, float],
    bands: Reals,
    history: Reals,
    present: Reals,
    stamps: Reals,
    batch: Reals,
    starts: Indices,
) -> int:
    start, depth, band = frame
    missed = 0
    for first in range(0, points.shape[1], BATCH):
        count = min(BATCH, points.shape[1] - first)
        for j in range(count):
            cell, offset = _locate(load(points, Z, unsigned(first + j)), bands, depth, band)
            put(batch, OFFSET, j, offset)
            starts[j] = cell * _CELL
            if cell == 0:
                missed += 1
            elif stamps[unsigned(cell)] != stamp:
                stamps[unsigned(cell)] = stamp
                _bring_up_to_date(cell, weights, history, present)
        sum_batch(batch, count, present, starts, _SHAPE)
        store_map(batch, count, points, first, start, 1.0)
        if weights.shape[1] > 1:
            _store_motion(points, first, count, last, present, batch, starts)
    if weights.shape[1] == 1:
        for row in range(F_T, W_T + 1):
            for j in range(points.shape[1]):
                points[row, j] = 0.0
    return missed


@inline
def _locate(where: complex, bands: Reals, depth: float, band: float) -> tuple[int, complex]:
    """A point's cell, and its offset from the centre. Cell 0 is a miss."""
    height = (where.imag + depth) * (1 / band)
    row = unsigned(int(height if 0 <= height < bands.shape[0] else 0.0))
    columns, along = bands[row, _COLUMNS], np.rint(where.real * bands[row, _DENSITY])
    offset = where - complex(along * bands[row, _WIDTH], bands[row, _LEVEL])
    if not 0 <= along < columns:
        along -= columns * np.floor((along + 0.5) / columns)
        if not 0 <= along < columns:
            return 0, offset
    return int(bands[row, _FIRST_CELL] + along), offset


@inline
def _bring_up_to_date(cell: int, weights: Reals, history: Reals, present: Reals) -> None:
    now, pair = cell * _CELL, 2 * PARTS
    for part in range(_CELL):
        present[unsigned(now + part)] = 0.0
    for n in range(weights.shape[1]):
        source, weight, rate = (cell * weights.shape[1] + n) * pair, weights[0, n], weights[1, n]
        for part in range(pair):
            coefficient = history[unsigned(source + part)]
            present[unsigned(now + part)] += weight * coefficient
            present[unsigned(now + pair + part)] += rate * coefficient


@inline
def _store_motion(
    points: Reals, first: int, count: int, last: int, present: Reals, batch: Reals, starts: Indices
) -> None:
    for series, source, target in ((_SHAPE_RATE, VALUE, F_T), (_FLOW, SLOPE, W_Z)):
        sum_batch(batch, count, present, starts, series)
        for j in range(count):
            store(points, target, unsigned(first + j), get(batch, source, j))
    sum_batch(batch, count, present, starts, last)
    for j in range(count):
        points[W_T, unsigned(first + j)] = get(batch, VALUE, j).real
