"""Evaluates and integrates the Schwarz–Christoffel product in a strip of depth π.

A point is given by its x and its height above the bed, which keeps its distance from a corner
exact however small it is. The columns of `corners` hold every corner within reach, in order.
Within a box, the near corners are summed one by one, and the rest by a Taylor series.
"""

import cmath
import math

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, scaled, squared

POSITION, EXPONENT, LEVEL, ANGLE = range(4)  # the last two belong to the side that starts here
_NEAR = 5.0  # beyond this, five terms of a series stand in for a logarithm

TERMS, MOMENTS = 32, 64
_SLOWEST = 0.68  # the ratio of a series that this many moments can sum
RADIUS = math.sqrt(0.5)  # of the circle through a box's corners, over its width
BOX = np.dtype(
    [
        ("x", float),  # of the middle
        ("top", float),
        ("width", float),
        ("first", np.intp),  # the near corners run from this one to just before the last
        ("last", np.intp),
        ("series", complex, TERMS),  # about the centre, in units of the circle's radius
    ]
)
Box = np.void
Boxes = np.ndarray


@inline
def _side_under(corners: Reals, box: Box, x: float) -> int:
    """The side that starts at the last near corner left of x, or else just before them all."""
    low, high = box["first"] - 1, box["last"]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if corners[POSITION, middle] <= x else (low, middle)
    return low


@inline
def _log_factor(distance: float, phase: complex, versine: float) -> complex:
    """log(1 − e^(−distance)·phase), given versine = 1 − Re phase."""
    decay = math.exp(-distance)
    if distance > _NEAR:
        q = scaled(phase, decay)
        return -q * (1 + q * (1 / 2 + q * (1 / 3 + q * (1 / 4 + scaled(q, 1 / 5)))))
    real, imag = decay * versine - math.expm1(-distance), -decay * phase.imag
    return complex(math.log(real * real + imag * imag) / 2, math.atan2(imag, real))


@inline
def _sum_corners(
    corners: Reals, runs: tuple[int, int, int, int], x: float, height: float
) -> complex:
    """The terms of log F_Z from a run of corners to the left, and one to the right."""
    if runs[0] == runs[1] and runs[2] == runs[3]:
        return 0j
    sine, cosine = math.sin(height / 2), math.cos(height / 2)
    versine = 2 * sine * sine
    phase, total = complex(1 - versine, 2 * sine * cosine), 0j
    for j in range(runs[0], runs[1]):
        factor = _log_factor(x - corners[POSITION, j], phase.conjugate(), versine)
        total += scaled(factor, corners[EXPONENT, j])
    for j in range(runs[2], runs[3]):
        total += scaled(_log_factor(corners[POSITION, j] - x, phase, versine), corners[EXPONENT, j])
    return total


@inline
def _sum_series(box: Box, x: float, height: float) -> complex:
    offset = complex(x - box["x"], height - box["top"] + box["width"] / 2)
    offset, series = scaled(offset, 1 / (RADIUS * box["width"])), box["series"]
    square, even, odd = offset * offset, 0j, 0j
    for n in range(TERMS - 2, -1, -2):
        even, odd = even * square + series[n], odd * square + series[n + 1]
    return even + odd * offset


@inline
def _slope(corners: Reals, box: Box, x: float, height: float) -> complex:
    side = _side_under(corners, box, x)
    offset = complex(x - corners[POSITION, side], height - np.pi)
    total = corners[LEVEL, side] - scaled(offset, corners[ANGLE, side] / np.pi)
    total += _sum_corners(corners, (box["first"], side + 1, side + 1, box["last"]), x, height)
    return cmath.exp(total + _sum_series(box, x, height))


@inline
def _add_run(
    corners: Reals,
    run: tuple[int, int, int],
    box: Box,
    circle: Complexes,
    moments: Complexes,
    values: Complexes,
) -> None:
    """Add, on a box's circle, the terms of corners to its left (way 1) or its right (−1).

    With q = e^(−distance) at the centre and q·(1 + v) on the circle, a term is
    log(1 − q) + log(1 − v·q/(1 − q)). Where it can be, that is summed in powers of v.
    """
    (first, last, way), width = run, box["width"]
    height, most_v, terms = box["top"] - width / 2, math.expm1(RADIUS * width), 0
    phase, versine = cmath.exp(-1j * way * height), 2 * math.sin(height / 2) ** 2
    for n in range(moments.size):
        moments[n] = 0j
    for j in range(first, last):
        distance, exponent = way * (box["x"] - corners[POSITION, j]), corners[EXPONENT, j]
        factor = _log_factor(distance, phase, versine)
        ratio = cmath.exp(-distance - factor) * phase
        if abs(ratio) * most_v > _SLOWEST:
            for n in range(circle.size):
                x, runs = box["x"] + width * circle[n].real, (j, j + (way > 0), j, j + (way < 0))
                values[n] += _sum_corners(corners, runs, x, height + width * circle[n].imag)
            continue
        moments[0] += scaled(factor, exponent)
        ratio, power, n = scaled(ratio, most_v), complex(exponent, 0.0), 1
        while n < moments.size and squared(power) > 1e-30:
            power *= ratio
            moments[n] -= power
            n += 1
        terms = max(terms, n)
    for k in range(circle.size if terms else 0):
        v, total = scaled(cmath.exp(-way * width * circle[k]) - 1, 1 / most_v), 0j
        for n in range(terms - 1, 0, -1):
            total = (total + scaled(moments[n], 1 / n)) * v
        values[k] += moments[0] + total


@kernel
def fill_far_fields(
    corners: Reals,
    boxes: Boxes,
    parents: Boxes,
    circle: Complexes,
    moments: Complexes,
    values: Complexes,
) -> None:
    """What each box's series must be on its circle: its parent's, and the corners left behind."""
    for i in range(boxes.size):
        box, parent = boxes[i], parents[i]
        for n in range(circle.size):
            x = box["x"] + box["width"] * circle[n].real
            height = box["top"] + box["width"] * (circle[n].imag - 0.5)
            values[i, n] = _sum_series(parent, x, height)
        for run in ((parent["first"], box["first"], 1), (box["last"], parent["last"], -1)):
            _add_run(corners, run, box, circle, moments, values[i])


@kernel
def fill_slopes(
    corners: Reals, boxes: Boxes, homes: Indices, x: Reals, heights: Reals, slopes: Complexes
) -> None:
    """The product, F_Z, at each point."""
    for j in range(x.size):
        slopes[j] = _slope(corners, boxes[homes[j]], x[j], heights[j])


@kernel
def fill_integrals(
    corners: Reals,
    boxes: Boxes,
    homes: Indices,
    x: Reals,
    heights: Reals,
    rule: tuple[Reals, Reals],
    integrals: Complexes,
) -> None:
    """The integral of the product from the middle of a box's top, along and then straight down."""
    nodes, weights = rule
    for j in range(x.size):
        box = boxes[homes[j]]
        top, span, total = box["top"], x[j] - box["x"], 0j
        for n in range(nodes.size if span else 0):
            slope = _slope(corners, box, box["x"] + span * nodes[n], top)
            total += scaled(slope, span * weights[n])
        side, aside = _side_under(corners, box, x[j]), 4 * np.pi
        for k in (side, side + 1):
            aside = min(aside, abs(x[j] - corners[POSITION, k]))
        shortest = 0.0 if heights[j] > 0 else 1e-9  # lets a path past the bed get by a corner
        while top > heights[j]:
            clearance = math.hypot(aside, top - 2 * np.pi * np.rint(top / (2 * np.pi)))
            bottom = max(top - max(clearance / 2, shortest), heights[j])
            for n in range(nodes.size):
                slope = _slope(corners, box, x[j], bottom + (top - bottom) * nodes[n])
                total -= 1j * scaled(slope, (top - bottom) * weights[n])
            top = bottom
        integrals[j] = total
