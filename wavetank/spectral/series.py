"""Power series with real coefficients, summed six at a time at a batch of complex points."""

import math

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, unsigned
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
    """The real and imaginary parts of Σ table[m, s]·(x + iy)^m over m < terms, for each s."""
    return three_sums(table, 0, terms, x, y) + three_sums(table, 3, terms, x, y)


@inline
def three_sums(
    table: Reals, s: int, terms: int, x: Lanes, y: Lanes
) -> tuple[tuple[Lanes, Lanes], ...]:
    """The same for three series from s on, which is as many as the registers hold.

    Goertzel's recurrence takes two real multiplications a term, where Horner's takes four.
    """
    p, minus_q = x + x, 0.0 - (x * x + y * y)
    a = b = c = a2 = b2 = c2 = x * 0.0
    for m in range(terms - 1, -1, -1):
        row = table[unsigned(m)]
        a, a2 = row[unsigned(s)] + minus_q * a2 + p * a, a
        b, b2 = row[unsigned(s + 1)] + minus_q * b2 + p * b, b
        c, c2 = row[unsigned(s + 2)] + minus_q * c2 + p * c, c
    return (a - x * a2, y * a2), (b - x * b2, y * b2), (c - x * c2, y * c2)


@inline
def real_sums(table: Reals, terms: int, x: Lanes) -> tuple[Lanes, ...]:
    """Σ table[m, s]·x^m over m < terms, for each s."""
    a = b = c = d = e = f = x * 0.0
    for m in range(terms - 1, -1, -1):
        row = table[unsigned(m)]
        a, b, c = row[0] + x * a, row[1] + x * b, row[2] + x * c
        d, e, f = row[3] + x * d, row[4] + x * e, row[5] + x * f
    return a, b, c, d, e, f


@inline
def store_batch(rows: Reals, row: int, first: int, real: Lanes, imaginary: Lanes) -> None:
    store_lanes(rows[row], first, real)
    store_lanes(rows[row + 1], first, imaginary)


@inline
def load_batch(rows: Reals, row: int, first: int) -> tuple[Lanes, Lanes]:
    return load_lanes(rows[row], first), load_lanes(rows[row + 1], first)
