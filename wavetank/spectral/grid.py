"""The nodes along ξ, and Fourier transforms to and from them.

Between walls the nodes sit at cell centres, and fields are even about both walls. An FFT over twice
the tank's length then visits the even nodes from left to right, and the mirror images of the odd
ones on its way back. Arrays over nodes keep that order; `order` sorts them.
"""

import math
from collections.abc import Callable

import numpy as np
import pyfftw

from wavetank.arrays import Coefficients, Complexes, Reals


def fast_size(least: float) -> int:
    """The first multiple of eight from `least` up that is quick to transform.

    FFTW's estimated plans for multiples of three measure up to twice as slow as these.
    """
    sizes = (odd << max(3, math.ceil(math.log2(least / odd))) for odd in (1, 5, 7, 25))
    return min(sizes)


def aligned(shape: int | tuple[int, ...], dtype: type = float) -> np.ndarray:
    return pyfftw.zeros_aligned(shape, dtype=dtype, n=64)


def plan(source: np.ndarray, target: Complexes) -> Callable[[], None]:
    """A forward FFT along the last axis. Estimated plans take no time and never vary."""
    return pyfftw.FFTW(source, target, flags=("FFTW_ESTIMATE",), threads=1).execute


def inverse_plan(source: Complexes, target: Reals) -> Callable[[], None]:
    """The way back from a real FFT, not normalised. It spoils its source."""
    return pyfftw.FFTW(source, target, direction="FFTW_BACKWARD", flags=("FFTW_ESTIMATE",)).execute


class Grid:
    """Modes 0 to modes − 1 of a tank, on at least `padding` times the nodes that they need."""

    def __init__(self, length: float, modes: int, periodic: bool, padding: float = 1.0) -> None:
        self.length, self.modes, self.periodic = length, modes, periodic
        self.dtype = complex if periodic else float
        self.period = length if periodic else 2 * length
        least = math.ceil(padding * modes * (2 if periodic else 1) - 1e-9)
        self.size = least + least % 2 if padding == 1 else fast_size(least)
        self.spacing = length / self.size

        resolved = self.size // 2 if periodic else self.size
        self.all_k: Reals = np.arange(resolved, dtype=float) * (2 * np.pi / self.period)
        self.k = self.all_k[:modes]
        self.k_max = 2 * np.pi / self.period * modes

        offset = 0.0 if periodic else self.spacing / 2
        unfolded = offset + self.period / self.size * np.arange(self.size)
        self.side = np.where(unfolded < length, 1.0, -1.0)
        self.xi = np.where(unfolded < length, unfolded, self.period - unfolded)
        self.order = np.argsort(self.xi)
        self._turn = np.exp(-1j * self.all_k * offset)
        self.twiddle = np.array([self._turn.real, self._turn.imag])

        self._source, self._target = aligned(self.size, complex), aligned(self.size, complex)
        self._transform = plan(self._source, self._target)

    def coefficients(self, values: Reals) -> Coefficients:
        """The kept modes of a real field on the nodes."""
        self._source[:] = values
        self._transform()
        terms = self._target[: self.modes] * self._turn[: self.modes] * (2 / self.size)
        terms[0] /= 2
        return terms.conj() if self.periodic else terms.real.copy()

    def analytic(
        self, coefficients: Coefficients, plus: Reals | float, minus: Reals | float
    ) -> Complexes:
        """i·Σ (plus·c·e^(−ikξ) + minus·c*·e^(ikξ)) on the nodes, with no minus term for k = 0."""
        count = coefficients.size
        terms = coefficients * self._turn[:count]
        self._source[:count] = terms * plus
        self._source[count:] = 0
        self._source[: self.size - count : -1] += (terms * minus)[1:].conj()
        self._transform()
        field = 1j * self._target
        field.real *= self.side
        return field

    def values(self, coefficients: Coefficients) -> Reals:
        """A real field on the nodes."""
        return self.analytic(coefficients, 1.0, 0.0).imag
