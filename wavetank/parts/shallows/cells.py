"""Divides a reach's bed into cells."""

import math
from itertools import pairwise

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.parts.shallows.constants import CELLS, SCHEME
from wavetank.parts.shallows.sizing import Shore, top_of, widths

_SAMPLES = 4097
_AROUND = 10.0  # finest cells: the distance each way over which a slope is averaged


class Cells:
    """Distances grow landward from the handover, and are x times `way`."""

    def __init__(self, shore: Shore, depth: float, cell_size: float) -> None:
        self.way, self._size, line = shore.way, cell_size, shore.line
        first = shore.handover(depth)
        self.line: Complexes = np.append(
            complex(first, np.interp(first, line.real, line.imag)), line[line.real > first]
        )
        """The bed itself."""
        self.depth = float(-self.line[0].imag)
        self.barrier, self.summit = shore.barrier, top_of(self.line)
        """The landward ends of the tops of the first dry land, and of the highest."""
        self._stations = np.union1d(
            np.linspace(first, line[-1].real, _SAMPLES),
            np.linspace(first, shore.shoreline, _SAMPLES),
        )
        heights = self.heights(self._stations)
        self._counted = self._count(sizes := widths(cell_size, -heights))
        if self._counted[-1] > CELLS.many:
            inland = (self._stations - shore.shoreline) / CELLS.fine_on_land
            self._counted = self._count(np.maximum(sizes, inland * (heights > 0)))
        self.count = max(math.ceil(self._counted[-1]), 4)
        """About as many as `divide` makes."""

    def _count(self, sizes: Reals) -> Reals:
        """How many cells of these widths lie before each station."""
        gains = (1 / sizes[1:] + 1 / sizes[:-1]) / 2 * np.diff(self._stations)
        return np.append(0, np.cumsum(gains))

    def heights(self, places: Reals) -> Reals:
        return np.interp(places, self.line.real, self.line.imag)

    @property
    def crest(self) -> complex | None:
        """The highest dry top that has lower ground behind it."""
        lowest_behind = np.minimum.accumulate(self.line.imag[::-1])[::-1]
        # A smaller dip is a survey's noise.
        tops = self.line[(self.line.imag >= 0) & (self.line.imag > lowest_behind + self._size / 2)]
        return top_of(tops) if tops.size else None

    def divide(self) -> "Cells":
        """Set the faces, the cells' floors and their rises, and the sills between them."""
        self.faces = self._faces()
        self.widths, self.middles = np.diff(self.faces), (self.faces[1:] + self.faces[:-1]) / 2
        before, after = (self.heights(self.middles + way * self.widths / 4) for way in (-1, 1))
        self.floors, steepest = (before + after) / 2, SCHEME.steepest_floor * self.widths
        self.rises = np.clip(2 * (after - before), -steepest, steepest)
        seaward, landward = self.floors - self.rises / 2, self.floors + self.rises / 2
        self.sills = np.maximum(np.append(seaward, landward[-1]), np.append(seaward[0], landward))
        # No crest is lost, however thin it is.
        y = np.pad(self.line.imag, 1, constant_values=(math.inf, -math.inf))
        peaks = self.line[(y[1:-1] >= y[:-2]) & (y[1:-1] >= y[2:])]
        np.maximum.at(self.sills, np.searchsorted(self.middles, peaks.real), peaks.imag)
        self.sills[0] = seaward[0]
        return self

    def face_at(self, place: float) -> int:
        """The nearest."""
        return int(np.searchsorted(self.middles, place))

    def slopes(self) -> Reals:
        """At each cell, without a survey's roughness."""
        reach = np.maximum(_AROUND * self._size, -self.floors)
        ends = (self.middles + np.multiply.outer([-1, 1], reach)).clip(*self.faces[[0, -1]])
        return np.abs(np.diff(self.heights(ends), axis=0) / np.diff(ends, axis=0))[0]

    def _faces(self) -> Reals:
        """Every wall and the chief crests get a face, unless another has one very near."""
        sides = np.diff(self.line)
        steep = np.flatnonzero(np.abs(sides.imag) > SCHEME.steepest_floor * sides.real)
        tops = [top.real for top in (self.barrier, self.summit, self.crest) if top is not None]
        wanted = np.concatenate([tops, self.line.real[steep], self.line.real[steep + 1]])
        counted = self._counted * (self.count / self._counted[-1])
        kept = [0.0, float(counted[-1])]
        for mark in np.interp(wanted, self._stations, counted).tolist():
            if min(abs(mark - other) for other in kept) > CELLS.least_fraction:
                kept.append(mark)
        marks = [
            np.linspace(low, high, max(round(high - low), 1), endpoint=False)
            for low, high in pairwise(sorted(kept))
        ]
        return np.interp(np.concatenate([*marks, counted[-1:]]), counted, self._stations)
