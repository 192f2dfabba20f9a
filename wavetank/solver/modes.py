"""The spectral half of the right-hand side: the kernels that make fields analytic in the strip."""

import math
from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.compiled.jit import inline, kernel, like, unsigned
from wavetank.solver.components import Term
from wavetank.spectral.grid import Grid, aligned
from wavetank.spectral.packing import gather, gather_pair, spread

# Rows of the table of modes. Each field has a row of plus weights, then one of minus weights.
TWIDDLE, K, DAMPING, TAPER, SMOOTHING, REFLECTION = 0, *range(2, 7)
SURFACE, NORMAL, VELOCITY, DRIFT, _ROWS = range(7, 17, 2)

_DEEP = 19.0  # beyond this kD, coth(kD) is 1 to rounding
_BLOCK, _SPARE = 32, 8


def mode_table(grid: Grid, terms: Sequence[Term]) -> Reals:
    """The table, with the weights that deep water would have."""
    k = grid.all_k
    table = aligned((_ROWS, k.size + _SPARE))
    columns = table[:, : k.size]
    columns[K], columns[TWIDDLE : TWIDDLE + 2] = k, grid.twiddle
    columns[TAPER] = columns[SMOOTHING] = 1
    for term in terms:
        term.set_weights(columns)
    columns[SURFACE], columns[NORMAL], columns[VELOCITY] = 1, k, -k
    columns[DRIFT], columns[DRIFT + 1] = columns[SMOOTHING] / 2 + np.array([[0.5], [-0.5]])
    columns[DRIFT, 0] = 1
    return table


@inline
def _set_depth(table: Reals, depth: float) -> int:
    """Bring the weights up to date, and say how many modes feel the bed.

    REFLECTION is e^(−2kD), by recurrence, and zero for the modes that do not feel the bed.
    """
    image, decay, count = table[REFLECTION], 2 * table[K, 1] * depth, table.shape[1] - _SPARE
    felt = int(2 * _DEEP / decay) + 2 if decay * (count - 2) > 2 * _DEEP else count
    ratio, reach = math.exp(-decay), felt
    while reach < count and image[reach]:  # these weights were left by shallower water
        reach += 1
    image[0] = power = 1.0
    for m in range(1, min(_BLOCK, felt)):
        image[m] = power = power * ratio
    power *= ratio
    for m in range(felt - _BLOCK):
        image[m + _BLOCK] = image[m] * power
    for m in range(felt, reach):
        image[m] = 0.0
    for m in range(1, reach):
        k, both = table[K, m], image[m] / (1 - image[m] * image[m])
        coth_excess, tanh_deficit = both * (1 + image[m]), both * (1 - image[m])  # half of each
        table[SURFACE, m], table[SURFACE + 1, m] = 1 + coth_excess, -coth_excess
        table[NORMAL, m], table[NORMAL + 1, m] = k * (1 + coth_excess), k * coth_excess
        table[VELOCITY, m], table[VELOCITY + 1, m] = k * (tanh_deficit - 1), k * tanh_deficit
    for m in range(1, reach):
        table[DRIFT, m] = table[SMOOTHING, m] / 2 + (table[SURFACE, m] - 0.5)
        table[DRIFT + 1, m] = table[SMOOTHING, m] / 2 - (table[SURFACE, m] - 0.5)
    return felt


@kernel
def add_still_water(waves: Coefficients, still_water: Coefficients, whole: Coefficients) -> None:
    for m in range(still_water.size):
        whole[0, m], whole[1, m] = waves[0, m] + still_water[m], waves[1, m]


@kernel
def spread_state(
    state: Coefficients, depth: float, current: float, table: Reals, spectra: Complexes
) -> None:
    """Fill the spectra of f − ξ, i·f_ζ and w_ζ: the first two from η, and the last from φ."""
    reach = min(_set_depth(table, depth + state[0, 0].real), state.shape[1])
    for field in range(spectra.shape[0]):
        plus, minus = table[SURFACE + 2 * field], table[SURFACE + 2 * field + 1, :reach]
        spread(state[field // 2], plus, minus, table[TWIDDLE:], spectra[field])
    spectra[1, 0], spectra[2, 0] = 1j, current


@kernel
def spread_drift(half: Complexes, mu: Coefficients, table: Reals, spectrum: Complexes) -> None:
    """Fill the spectrum of Re q. μ, weighted by SMOOTHING, rides in the imaginary part."""
    twiddle = table[TWIDDLE:]
    gather(half, twiddle, mu)
    spread(mu, table[DRIFT], table[DRIFT + 1, : mu.size], twiddle, spectrum)


@kernel
def gather_rates(
    spectrum: Complexes, state: Coefficients, table: Reals, rates: Coefficients
) -> None:
    """The rates of the kept modes, less modal damping, from the FFT of η_t + iφ_t."""
    twiddle = table[TWIDDLE:]
    rates[0, 0], rates[1, 0] = spectrum[0].real / spectrum.size, spectrum[0].imag / spectrum.size
    for m in range(1, state.shape[1]):
        eta_t, phi_t = gather_pair(spectrum, twiddle, unsigned(m))
        taper, damping = table[TAPER, m], table[DAMPING, m]
        rates[0, m] = taper * like(rates, eta_t) - damping * state[0, m]
        rates[1, m] = taper * like(rates, phi_t) - damping * state[1, m]
