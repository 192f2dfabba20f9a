"""Finds where straight segments cross a line of many sides, without trying every pair."""

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel


def first_crossed(
    line: Complexes, tails: Complexes, heads: Complexes, before: Indices | None = None
) -> Indices:
    """For each segment, the first side that it crosses, or −1. To end on a side is no crossing.

    `before` limits each segment to the sides with lower numbers than that.
    """
    if before is None:
        before = np.full(tails.size, line.size - 1)
    leaves = 1 << (line.size - 2).bit_length()
    bounds, found = np.full((2 * leaves, 4), np.inf), np.empty(tails.size, np.intp)
    line, tails, heads = (np.array(part, complex) for part in (line, tails, heads))
    _search(line, bounds, tails, heads, before, found)
    return found


def encloses(loop: Complexes, points: Complexes) -> NDArray[np.bool_]:
    """Whether each point has an odd number of the closed line's sides straight above it."""
    tails, heads, by_x = loop, np.roll(loop, -1), points.real.argsort()
    first, last = np.sort(np.searchsorted(points.real[by_x], [tails.real, heads.real]), axis=0)
    sides = np.repeat(np.arange(loop.size), last - first)
    under = by_x[np.arange(sides.size) + (last - np.cumsum(last - first))[sides]]
    along = (heads - tails)[sides]
    is_above = ((points[under] - tails[sides]) * along.conj()).imag * along.real < 0
    return np.bincount(under[is_above], minlength=points.size) % 2 == 1


def self_crossing(line: Complexes) -> tuple[int, int] | None:
    """The first side that crosses an earlier one, after that earlier one. None if there is none."""
    if (np.diff(line.real) > 0).all():
        return None
    earlier = first_crossed(line, line[:-1], line[1:], np.arange(line.size - 1) - 1)
    later = int(np.argmax(earlier >= 0))
    return (int(earlier[later]), later) if earlier[later] >= 0 else None


@inline
def _bounds(a: complex, b: complex) -> tuple[float, float, float, float]:
    """The least x, y, −x and −y, so that boxes are joined by taking minima."""
    return min(a.real, b.real), min(a.imag, b.imag), -max(a.real, b.real), -max(a.imag, b.imag)


@inline
def _leftness(point: complex, tail: complex, head: complex) -> float:
    return ((point - tail) * (head - tail).conjugate()).imag


@inline
def _crosses(tail: complex, head: complex, start: complex, end: complex) -> bool:
    """A vertex on the segment counts as being to its right, so that it is passed just once."""
    parted = (_leftness(start, tail, head) > 0) != (_leftness(end, tail, head) > 0)
    return parted and _leftness(tail, start, end) * _leftness(head, start, end) < 0


@kernel
def _search(
    line: Complexes,
    bounds: Reals,
    tails: Complexes,
    heads: Complexes,
    before: Indices,
    found: Indices,
) -> None:
    """Walks a tree of bounding boxes, in which node n holds 2n and 2n + 1, and sides are leaves."""
    leaves = bounds.shape[0] // 2
    for side in range(line.size - 1):
        box = _bounds(line[side], line[side + 1])
        for k in range(4):
            bounds[leaves + side, k] = box[k]
    for node in range(leaves - 1, 0, -1):
        for k in range(4):
            bounds[node, k] = min(bounds[2 * node, k], bounds[2 * node + 1, k])
    for j in range(tails.size):
        box, node, found[j] = _bounds(tails[j], heads[j]), 1, -1
        while node and node - leaves < before[j]:
            overlaps = True
            for k in range(4):
                overlaps &= bounds[node, k] <= -box[(k + 2) % 4]
            if overlaps and node < leaves:
                node *= 2
                continue
            side = node - leaves
            if overlaps and _crosses(tails[j], heads[j], line[side], line[side + 1]):
                found[j] = side
                break
            while node % 2:
                node //= 2
            node += node > 0
