"""Sums Fourier series that decay away from the bed, at any points."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel
from wavetank.compiled.lanes import LANES
from wavetank.spectral.series import (
    SERIES,
    load_batch,
    padded,
    power_sums,
    store_batch,
    terms_needed,
)

_DIGITS = 10
_AT_ONCE = SERIES // 2  # a complex series is two real ones


def sum_modes(amplitudes: Complexes, period: float, above_bed: Complexes) -> Complexes:
    """Σ a·exp(ik·above_bed) over k = 0, 2π/period, …, with a row for each row of amplitudes.

    A point under the bed, where the series would diverge, counts as being on it.
    """
    count, (series, modes) = above_bed.size, amplitudes.shape
    decay = np.full(padded(count), np.inf)
    decay[:count] = 2 * np.pi / period * above_bed.imag.clip(0, 1e3 * period)
    bases = np.zeros((2, decay.size))
    base = np.exp(2j * np.pi / period * (above_bed.real % period) - decay[:count])
    bases[0, :count], bases[1, :count] = base.real, base.imag
    sums = np.empty((series + _AT_ONCE, 2, decay.size))
    for first in range(0, series, _AT_ONCE):
        table = np.zeros((modes, _AT_ONCE), dtype=complex)
        table[:, : series - first] = amplitudes[first : first + _AT_ONCE].T
        _sum_modes(table.view(float), decay, bases, sums[first:].reshape(-1, decay.size))
    return sums[:series, 0, :count] + 1j * sums[:series, 1, :count]


@kernel
def _sum_modes(table: Reals, decay: Reals, bases: Reals, sums: Reals) -> None:
    for first in range(0, decay.size, LANES):
        terms = 0
        for j in range(first, first + LANES):
            terms = max(terms, terms_needed(decay[j], _DIGITS, table.shape[0] - 1) + 1)
        x, y = load_batch(bases, 0, first)
        parts = power_sums(table, terms, x, y)
        for s in range(0, SERIES, 2):
            real, imaginary = parts[s], parts[s + 1]
            store_batch(sums, s, first, real[0] - imaginary[1], real[1] + imaginary[0])
