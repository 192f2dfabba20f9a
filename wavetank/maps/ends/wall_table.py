"""A fixed bed's map along one of its walls, from a table. The map itself is slow near the bed."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, store
from wavetank.maps.base import F_Z, BedMap, F, Z

_ROWS = 1024
_TOP = 1.8  # of the lid's height above the bed


class WallTable(BedMap):
    """Valid only on the line X = `along`. Its rows are even in the root of the height."""

    def __init__(self, bed: BedMap, along: float) -> None:
        super().__init__(bed.start, bed.length, bed.depth, bed.periodic)
        self._bed, self._span = bed, _TOP * (bed.depth + bed.top)
        heights = self._span * np.maximum(np.linspace(0, 1, _ROWS), 1e-6) ** 2
        values = bed.at(0.0, along + 1j * (heights - bed.depth))
        self._table = np.array([values.place, values.slope])

    def evaluate(self, t: float, points: Reals) -> None:
        _look_up(self._table, self.depth, self._span, points)

    def outline(self, t: float) -> Complexes:
        return self._bed.outline(t)


@kernel
def _look_up(table: Complexes, depth: float, span: float, points: Reals) -> None:
    for j in range(points.shape[1]):
        square = max(points[Z + 1, j] + depth, 0.0) / span * (_ROWS - 1) ** 2
        row = int(square**0.5) if square < (_ROWS - 2) ** 2 else _ROWS - 2
        fraction = (square - row * row) / (2 * row + 1)
        store(points, F, j, table[0, row] + fraction * (table[0, row + 1] - table[0, row]))
        store(points, F_Z, j, table[1, row] + fraction * (table[1, row + 1] - table[1, row]))
