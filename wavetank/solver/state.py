"""What is marched through time."""

from collections.abc import Mapping

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.spectral.grid import Grid


class State:
    """Views of one flat vector: the coefficients of η and φ, and then each component's extras.

    Beside it are the arrays that components march by their own steps.
    """

    def __init__(self, grid: Grid, sizes: Mapping[str, int], vector: Reals | None = None) -> None:
        self._grid, self._sizes = grid, sizes
        count = 2 * grid.modes * (2 if grid.periodic else 1)
        self.vector = np.zeros(count + sum(sizes.values())) if vector is None else vector
        self.waves: Coefficients = self.vector[:count].view(grid.dtype).reshape(2, -1)
        self.extras: dict[str, Reals] = {}
        self.carried: dict[str, Reals] = {}
        for name, size in sizes.items():
            self.extras[name], count = self.vector[count : count + size], count + size

    def over(self, vector: Reals) -> "State":
        """A state of the same shape, held in this vector."""
        return State(self._grid, self._sizes, vector)

    def copy(self) -> "State":
        state = self.over(self.vector.copy())
        state.carried = copied(self.carried)
        return state

    def with_waves(self, waves: Coefficients) -> "State":
        state = self.copy()
        state.waves[:] = waves
        return state

    def named(self) -> dict[str, Reals]:
        """Real views. Those of `eta` and `phi` have a cosine part, and if periodic a sine part."""
        eta, phi = self.waves.view(float).reshape(2, self._grid.modes, -1)
        return {"eta": eta, "phi": phi} | self.extras | self.carried


def copied(arrays: Mapping[str, Reals]) -> dict[str, Reals]:
    return {name: values.copy() for name, values in arrays.items()}
