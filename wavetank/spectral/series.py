"""Power series with real coefficients, summed six at a time at a batch of complex points."""

import math

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline
from wavetank.compiled.lanes import LANES, Lanes, load_lanes, store_lanes

SERIES = 6


def padded(count: int) -> int:
    """Columns enough for whole batches."""
    return (count // LANES + 1) * LANES


@inline
def terms_needed(decay: float, digits: float, available: int) -> int:
    """How many terms matter, when each is e^(−decay) of the one before."""
    reach = digits * math.log(10)
    return available if not decay * available > reach else int(reach / decay) + 1


@inline
def power_sums(table: Reals, terms: int, x: Lanes, y: Lanes) -> tuple[tuple[Lanes, Lanes], ...]:
    """The real and imaginary parts of Σ table[m, s]·(x + iy)^m over m < terms, for each s.

    Goertzel's recurrence takes two real multiplications a term, where Horner's takes four.
    """
    p, q = x + x, x * x + y * y
    a = b = c = d = e = f = a2 = b2 = c2 = d2 = e2 = f2 = x * 0.0
    for m in range(terms - 1, -1, -1):
        a, a2 = table[m, 0] - q * a2 + p * a, a
        b, b2 = table[m, 1] - q * b2 + p * b, b
        c, c2 = table[m, 2] - q * c2 + p * c, c
        d, d2 = table[m, 3] - q * d2 + p * d, d
        e, e2 = table[m, 4] - q * e2 + p * e, e
        f, f2 = table[m, 5] - q * f2 + p * f, f
    return (
        (a - x * a2, y * a2),
        (b - x * b2, y * b2),
        (c - x * c2, y * c2),
        (d - x * d2, y * d2),
        (e - x * e2, y * e2),
        (f - x * f2, y * f2),
    )


@inline
def store_batch(rows: Reals, row: int, first: int, real: Lanes, imaginary: Lanes) -> None:
    store_lanes(rows[row], first, real)
    store_lanes(rows[row + 1], first, imaginary)


@inline
def load_batch(rows: Reals, row: int, first: int) -> tuple[Lanes, Lanes]:
    return load_lanes(rows[row], first), load_lanes(rows[row + 1], first)
