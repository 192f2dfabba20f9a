"""Moves Fourier coefficients into and out of FFT buffers, inside compiled loops.

An analytic field is i·Σ (plus·c·e^(−ikξ) + minus·c*·e^(ikξ)), which one complex FFT sums. Its
imaginary part is the real field of c weighted by plus + minus, and its real part is the Hilbert
transform of that field, weighted by plus − minus.
"""

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.compiled.jit import inline, like, load, scaled, turned, unsigned


@inline
def spread(
    coefficients: Coefficients, plus: Reals, minus: Reals, twiddle: Reals, spectrum: Complexes
) -> None:
    """Fill a buffer whose FFT is the analytic field. `minus` may stop short, where it vanishes."""
    for m in range(coefficients.size):
        term = scaled(turned(coefficients[m], load(twiddle, 0, m)), plus[m])
        spectrum[m] = complex(-term.imag, term.real)
    for m in range(coefficients.size, spectrum.size):
        spectrum[unsigned(m)] = 0
    for m in range(1, minus.size):
        term = scaled(turned(coefficients[m], load(twiddle, 0, m)), minus[m])
        spectrum[unsigned(spectrum.size - m)] += complex(term.imag, term.real)


@inline
def at_node(field: Complexes, side: Reals, j: int) -> complex:
    """An analytic field at node j, from an FFT that may have given its mirror image."""
    return complex(field[j].real * side[j], field[j].imag)


@inline
def gather(half: Complexes, twiddle: Reals, coefficients: Coefficients) -> None:
    """All the coefficients of a real field, from its real FFT."""
    middle = half.size - 1
    weight = 1 / middle
    coefficients[0] = half[0].real * weight / 2
    for m in range(1, middle):
        term = scaled(half[m] * load(twiddle, 0, m), weight)
        coefficients[m] = like(coefficients, term.conjugate())
    if coefficients.size > middle:  # symmetry about the walls doubles what the nodes can tell
        coefficients[middle] = half[middle].real * twiddle[0, middle] * weight
        for m in range(1, middle):
            term = half[m] * load(twiddle, 0, m)
            coefficients[unsigned(2 * middle - m)] = -term.imag * weight


@inline
def gather_pair(spectrum: Complexes, twiddle: Reals, m: int) -> tuple[complex, complex]:
    """Coefficient m > 0 of two real fields a and b, from the FFT of a + ib."""
    ahead, behind = spectrum[m], spectrum[unsigned(spectrum.size - m)].conjugate()
    turn = scaled(load(twiddle, 0, m), 1 / spectrum.size)
    first, second = turn * (ahead + behind), turn * (ahead - behind)
    return first.conjugate(), complex(second.imag, second.real)
