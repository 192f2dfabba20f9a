"""The load on a reach's bed and walls."""

import numpy as np

from wavetank.arrays import Complexes
from wavetank.parts.shallows.columns import Columns
from wavetank.parts.shallows.reach import Reach
from wavetank.solver.snapshot import Snapshot

_PIECES = 2  # of the bed, in the width of the finest cell
_MARGIN = 1e-6  # of that width, so that a face at the very end of a stretch is in it
_WALL = 10.0  # of the waves' height: how far the far wall is taken to stand out of the water


class ReachLoad:
    def __init__(self, reach: Reach, span: tuple[float, float] | None, about: complex) -> None:
        """With no span of x, it is that on the wall at the tank's end."""
        cells, self._reach, self._way = reach.cells, reach, reach.cells.way
        finest, end = cells.widths.min(), cells.line[-1]
        top = end.imag if reach.end.is_outfall else max(end.imag, 0) + _WALL * reach.height
        line = np.append(cells.line[cells.line.real == end.real], complex(end.real, top))
        if span:
            low, high = np.sort(self._way * np.array(span)) + np.array([-1, 1]) * _MARGIN * finest
            low, high = np.clip([low, high], *cells.faces[[0, -1]])
            inside = cells.line[(cells.line.real >= low) & (cells.line.real <= high)]
            first, last = np.array([low, high]) + 1j * cells.heights(np.array([low, high]))
            line = np.concatenate([[first], inside, [last]])
        ends = _divided(line, finest / _PIECES)
        middles, sides = (ends[1:] + ends[:-1]) / 2, np.diff(ends)
        self._y, self._columns = middles.imag, Columns(reach, middles.real)
        self._pushes = -1j * sides
        arms = middles - complex(self._way * about.real, about.imag)
        self._turns = (arms.conj() * self._pushes).imag
        still = reach.at_rest()
        self._still = self._columns.pressures(still, self._columns.tops(still), self._y)

    def read(self, now: Snapshot) -> tuple[complex, float]:
        """Force and moment, over the density."""
        columns, carried = self._columns, now.state.carried
        excess = columns.pressures(carried, columns.tops(carried), self._y) - self._still
        force = excess @ self._pushes
        return complex(self._way * force.real, force.imag), self._way * float(excess @ self._turns)


def _divided(line: Complexes, longest: float) -> Complexes:
    counts = np.ceil(np.abs(np.diff(line)) / longest).astype(int)
    marks = np.append(0, np.cumsum(counts))
    return np.interp(np.arange(marks[-1] + 1), marks, line)
