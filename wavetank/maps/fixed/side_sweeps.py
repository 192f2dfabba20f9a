"""Integrates along every side of a polygon at a cost in proportion to their number.

A corner's term in log |F_Z| is log(1 − e^(−d)) = −Σ e^(−nd)/n, which a few dozen exponentials match
at any distance. Each of those is carried from side to side, so one sweep each way sums all corners.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Indices, Reals
from wavetank.compiled.jit import inline, kernel
from wavetank.compiled.lanes import LANES, Lanes, load_lanes, store_lanes
from wavetank.maps.fixed.quadrature import NODES, gauss_rules, graded_rules
from wavetank.maps.fixed.strip import WINDOW, Strip

BAND = 16  # gaps to either side of its own, against which a side's length is differentiated
_SUMMED = 16  # terms. The rest are an integral, taken over blocks of log n
_BLOCK, _BLOCK_NODES, _BLOCKS = math.log(16), 12, 90
_FADED = 26.0  # the exponent past which a term is dropped
assert NODES == LANES


class SideIntegrals(NamedTuple):
    log_lengths: Reals
    centroids: Reals  # of |F_Z|, as a fraction of the gap
    gradients: Reals
    """Roughly how each log length answers to the nearest log gaps, ℓ at its start being fixed."""


class SideSweeps:
    """For the first `count` sides of strips that all have these angles."""

    def __init__(self, strip: Strip, count: int) -> None:
        self._count = count
        sides = np.arange(count)
        self._before, self._after = (sides - 1) % strip.gaps.size, (sides + 1) % strip.gaps.size
        nodes, weights = gauss_rules(strip.exponents[np.append(sides, self._after[-1])])
        ends = np.column_stack([sides, sides + 1]).ravel()
        self._end_rules = nodes[ends], weights[ends]

    def measure(self, strip: Strip) -> SideIntegrals:
        count, gaps = self._count, strip.gaps[: self._count]
        clearances = np.column_stack([strip.gaps[self._before], strip.gaps[self._after]]).ravel()
        halves, places, weights = graded_rules(
            np.repeat(gaps / 2, 2), np.minimum(clearances, 2.0), self._end_rules
        )
        sides, is_tail = np.divmod(halves, 2)
        starts = np.searchsorted(sides, np.arange(count + 1))
        from_left = np.where(is_tail, gaps[sides] - places, places)
        from_right = np.where(is_tail, places, gaps[sides] - places)

        forward, backward = _passes(strip, count)
        onward = *forward, starts, from_left
        back = *backward, sides.size - starts[::-1], from_right[::-1].copy()
        log_stretch = _behind(*onward) + _behind(*back)[::-1]
        log_stretch -= strip.angles[sides] / np.pi * from_left
        peaks = np.maximum.reduceat(log_stretch, starts[:-1])
        arc_weights = weights * np.exp(log_stretch - peaks[sides])
        lengths = np.add.reduceat(arc_weights, starts[:-1])
        arc_weights /= lengths[sides]
        centroids = np.add.reduceat(arc_weights * from_left, starts[:-1])

        gradients = np.zeros((count, 2 * BAND + 1))
        gradients[:, BAND] = 1 - strip.angles[:count] / np.pi * centroids
        gradients[:, BAND::-1] += _pulls(*onward, arc_weights)
        gradients[::-1, BAND:] += _pulls(*back, arc_weights[::-1].copy())
        log_lengths = peaks + np.log(lengths) + strip.levels[:count]
        return SideIntegrals(log_lengths, centroids / gaps, gradients)


def _passes(strip: Strip, count: int) -> tuple[tuple[Reals, Reals], tuple[Reals, Reals]]:
    """Gaps, and β where each begins, met on going each way. A window's worth leads in."""
    total, exponents = strip.gaps.size, strip.exponents
    outward = np.arange(total * math.ceil(WINDOW / strip.gaps.sum()) + 2 * BAND + 1)

    def lead(sides: Indices) -> int:
        return max(int(np.searchsorted(np.cumsum(strip.gaps[sides % total]), WINDOW)) + 1, 2 * BAND)

    forward = np.arange(-lead(-1 - outward), count) % total
    backward = np.arange(count + lead(count + outward))[::-1] % total
    return (
        (strip.gaps[forward], exponents[forward]),
        (strip.gaps[backward], exponents[(backward + 1) % total]),
    )


@cache
def _exponentials() -> tuple[Reals, Reals]:
    """Rates and weights with Σ weight·e^(−rate·d) = −log(1 − e^(−d)), to 1e-10 for d > 1e-100."""
    n = np.arange(1.0, _SUMMED + 4)
    arc_weights = np.where(n < _SUMMED, 1.0, 0.0)
    # The midpoint form of Euler and Maclaurin's correction, in central differences.
    for half, factor in enumerate([1 / 24, -17 / 5760, 367 / 967680, -27859 / 464486400], 1):
        difference = np.diff(np.eye(2 * half), 2 * half - 1, axis=0)[0]
        arc_weights[_SUMMED - 1 - half : _SUMMED - 1 + half] += factor * difference
    nodes, weights = np.polynomial.legendre.leggauss(_BLOCK_NODES)
    logs = _BLOCK * (np.arange(_BLOCKS)[:, None] + (1 + nodes) / 2)
    rates = np.append(n, (_SUMMED - 0.5) * np.exp(logs))
    order = rates.argsort()
    return rates[order], np.append(arc_weights / n, np.tile(_BLOCK / 2 * weights, _BLOCKS))[order]


def _behind(gaps: Reals, exponents: Reals, starts: Indices, places: Reals) -> Reals:
    rates, weights = _exponentials()
    sums = np.empty(places.size)
    _sum_behind(gaps, exponents, starts, places, rates, weights, np.empty(rates.size), sums)
    return sums


@inline
def _fading(x: Lanes) -> Lanes:
    """e^(−x), to 2e-12 for x up to 100. The library's takes only one number at a time."""
    y = x * (-1 / 64)
    y = 1.0 + y * (1.0 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * (1 / 120 + y * (1 / 720))))))
    for _ in range(6):
        y = y * y
    return y


@kernel
def _sum_behind(
    gaps: Reals,
    exponents: Reals,
    starts: Indices,
    places: Reals,
    rates: Reals,
    weights: Reals,
    carried: Reals,
    sums: Reals,
) -> None:
    """Σ β log(1 − e^(−d)) over the corners behind each node."""
    lead, alive = gaps.size - (starts.size - 1), 0
    for i in range(gaps.size):
        if i >= lead:
            for first in range(starts[i - lead], starts[i - lead + 1], LANES):  # a panel at a time
                for node in range(first, first + LANES):
                    sums[node] = exponents[i] * math.log(-math.expm1(-places[node]))
                nearest = gaps[i - 1] + min(places[first], places[first + LANES - 1])
                along, total = load_lanes(places, first), load_lanes(sums, first)
                for m in range(alive):
                    if rates[m] * nearest > _FADED:
                        break
                    total = total - carried[m] * _fading(rates[m] * along)
                store_lanes(sums, first, total)
        m = 0
        while m < rates.size and rates[m] * gaps[i] < _FADED:
            earlier = carried[m] if m < alive else 0.0
            carried[m] = (earlier + exponents[i] * weights[m]) * math.exp(-rates[m] * gaps[i])
            m += 1
        alive = m


def _pulls(
    gaps: Reals, exponents: Reals, starts: Indices, places: Reals, arc_weights: Reals
) -> Reals:
    pulls = np.zeros((starts.size - 1, BAND + 1))
    growths, moved = np.expm1(gaps.clip(max=WINDOW)), np.expm1(places.clip(max=WINDOW))
    _sum_pulls(
        gaps, growths, exponents, starts, places, moved, arc_weights, np.empty(2 * BAND), pulls
    )
    return pulls


@kernel
def _sum_pulls(
    gaps: Reals,
    gap_growths: Reals,
    exponents: Reals,
    starts: Indices,
    places: Reals,
    place_growths: Reals,
    arc_weights: Reals,
    beyond: Reals,
    pulls: Reals,
) -> None:
    """The mean gradient of that sum on each side, by its own log gap and those behind it.

    A growth is e^d − 1. Corners past the band are faded out, as if the bed went straight on.
    """
    lead = gaps.size - (starts.size - 1)
    for side in range(starts.size - 1):
        i, beyond[0] = side + lead, 0.0
        for j in range(1, 2 * BAND):
            beyond[j] = min(beyond[j - 1] + gap_growths[i - j] * (1 + beyond[j - 1]), 1e100)
        pull = 0.0
        for j in range(2 * BAND - 1, -1, -1):  # widening a gap moves every corner beyond it
            mean = own = 0.0
            for node in range(starts[side], starts[side + 1]):
                term = arc_weights[node] / (beyond[j] + place_growths[node] * (1 + beyond[j]))
                mean, own = mean + term, own + term * places[node]
            strength = exponents[i - j] * min(1.0, 2 - j / BAND)
            pull += strength * mean
            pulls[side, 0] += strength * own
            if 0 < j <= BAND:
                pulls[side, j] = pull * gaps[i - j]
