"""Evaluates a costly map from Taylor series about the centres of a lattice.

The cells are squares around the lid. Toward the bed, where the map has its singularities, they
come in tiers, each half as high and with cells half as large as the one above. A map with
only so many Fourier terms has none, so its last tier goes on down to the bed.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyfftw import next_fast_len

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, unsigned
from wavetank.maps.base import Z
from wavetank.maps.taylor import BATCH, OFFSET, PARTS, TERMS, new_batch, put, store_map, sum_batch
from wavetank.spectral.grid import aligned, plan

_CELLS_PER_DEPTH = 16
_REACH = 0.8  # of the depth, to either side of the lid
_ROWS_PER_TIER, _MOST_TIERS = 4, 6
_OVERSAMPLING = 2
_MOST_ON_THE_BED, _MOST_IN_SHALLOWS = 2**16, 2**18  # columns, for the sake of memory
_LEVEL, _COLUMNS, _FIRST_COLUMN, _KEPT, _FIRST_CELL = range(5)  # of each row

LevelSpectrum = Callable[[float, int], Complexes]
"""Given a level Y and a count n: the Fourier coefficients of F − Z − start along that level, over
one period, in the order of an n-point FFT."""
Span = tuple[float, float]


class Shallows(NamedTuple):
    """Where the surface may come close to the bed, and how close, as a fraction of the depth."""

    span: Span
    thinnest: float


class Lattice:
    """Taylor coefficients of a fixed map, over a `span` of X.

    It reaches the bed if the map has no more than `terms`. Otherwise only `shallows` have tiers.
    A row of cells is filled when a point first falls in it, since waves visit only a few. With a
    singularity one depth away F_Z is right to 1e-10, and to 1e-6 at a fifth of that or in a tier.
    """

    def __init__(
        self,
        spectrum: LevelSpectrum,
        start: float,
        period: float,
        depth: float,
        span: Span,
        shallows: Shallows | None = None,
        terms: int | None = None,
    ) -> None:
        self._spectrum, self._period = spectrum, float(period)
        columns = next_fast_len(math.ceil(_CELLS_PER_DEPTH * period / depth))
        cell = period / columns
        middle = math.floor(_REACH * depth / cell)
        rows = [self._row(level * cell, columns, span) for level in range(-middle, middle + 1)]
        floor = depth - (middle + 0.5) * cell
        finest = max(math.ceil(math.log2(terms / columns)), 1) if terms else _MOST_TIERS
        if to_the_bed := terms is not None and columns << finest <= _MOST_ON_THE_BED:
            tiers = finest
        elif shallows:
            needed = math.ceil(math.log2(floor / (shallows.thinnest * depth)))
            tiers = min(needed, _MOST_TIERS, max(int(math.log2(_MOST_IN_SHALLOWS / columns)), 1))
            span = shallows.span
        else:
            tiers = 0
        levels = (np.arange(_ROWS_PER_TIER) + 0.5) / _ROWS_PER_TIER
        for tier in range(1, tiers + 1):
            heights = np.append(1 + levels, levels if to_the_bed and tier == tiers else [])
            rows += [self._row(floor / 2**tier * y - depth, columns << tier, span) for y in heights]
        kept = np.array(rows)[:, _KEPT]
        self._rows = np.vstack([np.transpose(rows), 1 + np.cumsum(kept) - kept]).copy()
        self._table = np.empty(PARTS * (1 + int(kept.sum())))
        self._table[:PARTS] = np.nan  # the series of any point that is missed
        self._filled, self._wanted = np.zeros((2, kept.size), dtype=np.bool_)
        self._frame = complex(start), 0j, 1.0, cell, float(depth), floor, middle, tiers
        self._batch = new_batch()

    def _row(self, level: float, columns: int, span: Span) -> tuple[float, int, int, int]:
        first, last = (round(along / self._period * columns) for along in span)
        return level, columns, first, min(last - first + 1, columns)

    def move(self, shift: complex, origin: complex, zoom: float = 1.0) -> None:
        """Become that of shift + F(zoom·(Z − origin))."""
        start = self._frame[0] + shift - zoom * origin
        self._frame = start, complex(origin), float(zoom), *self._frame[3:]

    def look_up(self, points: Reals) -> int:
        """Set F and F_Z, and count the points that are beyond the lattice. Those get NaN."""
        tables = self._table, self._rows, self._filled, self._wanted
        missed = _look_up(points, self._frame, *tables, *self._batch)
        if missed and (empty := np.flatnonzero(self._wanted & ~self._filled)).size:
            for row in empty:
                self._fill(int(row))
            return self.look_up(points)
        return missed

    def _fill(self, row: int) -> None:
        columns, first_column, kept, first = (int(number) for number in self._rows[_COLUMNS:, row])
        cells = self._table.view(complex).reshape(-1, TERMS)[first : first + kept]
        chosen = -(first_column + np.arange(kept)) % columns  # since the FFT is a forward one
        count = _OVERSAMPLING * columns
        spectrum = self._spectrum(self._rows[_LEVEL, row], count).reshape(_OVERSAMPLING, columns)
        derivative = 2j * np.pi * np.fft.fftfreq(count, self._period / count).reshape(-1, columns)
        folded, values = aligned((2, columns), complex)
        transform = plan(folded, values)
        for order in range(TERMS):
            np.sum(spectrum, axis=0, out=folded)
            transform()
            cells[:, order] = values[chosen] * (1 / math.factorial(order))
            spectrum = spectrum * derivative
        self._filled[row] = True


@inline
def _column(x: float, width: float, columns: float, first: float) -> tuple[float, float]:
    """The nearest column, counted from the first, and the offset from its centre."""
    nearest = np.rint(x * (1 / width))
    along = nearest - first
    return along - columns * np.floor((along + 0.5) * (1 / columns)), x - nearest * width


@kernel
def _look_up(
    points: Reals,
    frame: tuple[complex, complex, float, float, float, float, int, int],
    table: Reals,
    layout: Reals,
    filled: NDArray[np.bool_],
    wanted: NDArray[np.bool_],
    batch: Reals,
    starts: Indices,
    rows: Indices,
) -> int:
    start, origin, zoom, cell, depth, floor, middle, tiers = frame
    columns, leftmost, kept = layout[_COLUMNS, 0], layout[_FIRST_COLUMN, 0], layout[_KEPT, 0]
    missed = 0
    for first in range(0, points.shape[1], BATCH):
        count = min(BATCH, points.shape[1] - first)
        for j in range(count):
            where = scaled(load(points, Z, unsigned(first + j)) - origin, zoom)
            level = np.rint(where.imag * (1 / cell))
            along, aside = _column(where.real, cell, columns, leftmost)
            put(batch, OFFSET, j, complex(aside, where.imag - level * cell))
            inside = (abs(level) <= middle) & (along >= 0) & (along < kept)
            starts[j] = PARTS * int(1 + (level + middle) * kept + along if inside else 0.0)
            rows[j] = int(level + middle if inside else 0.0)
        for j in range(count):
            if starts[j] and filled[unsigned(rows[j])]:
                continue
            where = scaled(load(points, Z, first + j) - origin, zoom)
            height = (where.imag + depth) / floor
            if not starts[j] and 0 < height < 1:
                row = 2 * middle + 1
                for _ in range(1, tiers):
                    if height < 0.5:
                        height, row = 2 * height, row + _ROWS_PER_TIER
                row += int(((height + 0.5) % 1) * 2 * _ROWS_PER_TIER)  # the upper half comes first
                if row < filled.size:
                    fine, origin_column = layout[_COLUMNS, row], layout[_FIRST_COLUMN, row]
                    along, aside = _column(where.real, cell * columns / fine, fine, origin_column)
                    put(batch, OFFSET, j, complex(aside, where.imag - layout[_LEVEL, row]))
                    if 0 <= along < layout[_KEPT, row]:
                        starts[j], rows[j] = PARTS * int(layout[_FIRST_CELL, row] + along), row
            if starts[j]:
                wanted[rows[j]] = True
            if not (starts[j] and filled[rows[j]]):
                starts[j] = 0
                missed += 1
        sum_batch(batch, count, table, starts, 0)
        store_map(batch, count, points, first, start, zoom)
    return missed
