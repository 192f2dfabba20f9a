"""Where waves break in a reach. Near a front the pressure is hydrostatic, so it becomes a bore."""

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline
from wavetank.parts.shallows.constants import FRONTS
from wavetank.parts.shallows.tables import (
    CELERITY,
    DEPTH,
    DISCHARGE,
    DISPERSION,
    FLOOR,
    FLUX,
    FRONT,
    LEAST_DISPERSION,
    NEARNESS,
    RISING,
    SPAN,
    SPILLING,
    WIDTH,
)


@inline
def mark_fronts(bed: Reals, water: Reals, work: Reals, wet: int, dry: float) -> bool:
    """Set the cells that are in a front, and each cell's nearness to one, from 1 down to 0.

    Says whether there is any.
    """
    front, marked, nearness, count = water[FRONT], work[FLUX], work[NEARNESS], 0.0
    depth = water[DEPTH]
    for i in range(1, wet + 1):
        filling = (water[DISCHARGE, i] - water[DISCHARGE, i + 1]) / bed[WIDTH, i]
        onset = _blend(FRONTS.plunging_onset, FRONTS.spilling_onset, bed[SPILLING, i])
        least = FRONTS.spreading if front[i - 1] + front[i + 1] else onset
        least = 0.0 if front[i] else least * work[CELERITY, i]
        fall = depth[i - 1] - depth[i + 1]
        is_steep = (abs(fall) >= FRONTS.least_slope * 2 * bed[WIDTH, i]) | (front[i] > 0)
        marked[i] = 1.0 if (filling > least) & (depth[i] > dry) & is_steep else 0.0
        count += marked[i]
    for i in range(1, wet + 1):
        front[i], nearness[i] = marked[i], 0.0
    if count:
        _release_weak(bed, water, wet)
        _spread(bed, water, nearness, 1, wet + 1, 1)
        _spread(bed, water, nearness, wet, 0, -1)
    return count > 0


@inline
def fade_dispersion(bed: Reals, water: Reals, work: Reals, wet: int, step: float) -> None:
    """It goes at once near a front. It returns slowly, or the water would get a jolt."""
    for i in range(1, wet + 1):
        before, rate = water[DISPERSION, i], work[CELERITY, i] / max(water[DEPTH, i], 1e-30)
        after = min(before + step * rate / FRONTS.recovery, 1.0) if water[DEPTH, i] else 1.0
        water[DISPERSION, i] = after = bed[LEAST_DISPERSION, i] if work[NEARNESS, i] else after
        water[RISING, i] *= after / before if after < before else 1.0


@inline
def _blend(plunging: float, spilling: float, fraction: float) -> float:
    return plunging + fraction * (spilling - plunging)


@inline
def _release_weak(bed: Reals, water: Reals, wet: int) -> None:
    """A hydrostatic front would stay sharp for ever, even in deep water behind a bar."""
    depth, i = water[DEPTH], 1
    while i <= wet:
        first = i
        while water[FRONT, i]:
            i += 1
        if i > first:
            middle = (first + i) // 2
            around = int(FRONTS.extent * depth[middle] / bed[WIDTH, middle]) + 1
            low = high = bed[FLOOR, middle] + depth[middle]
            for near in range(max(first - around, 1), min(i + around, wet + 1)):
                level = bed[FLOOR, near] + depth[near]
                low, high = min(low, level), max(high, level)
            if high - low < FRONTS.weakest * depth[middle]:
                for near in range(first, i):
                    water[FRONT, near] = 0.0
        i += 1


@inline
def _spread(bed: Reals, water: Reals, nearness: Reals, first: int, stop: int, way: int) -> None:
    left, scale = 0.0, 0.0
    for i in range(first, stop, way):
        left -= bed[SPAN, i + (way < 0)]
        depths = _blend(FRONTS.plunging_radius, FRONTS.spilling_radius, bed[SPILLING, i])
        radius = depths * water[DEPTH, i] * water[FRONT, i]
        if radius > max(left, 0.0):
            left, scale = radius, 1 / radius
        nearness[i] = max(nearness[i], water[FRONT, i], left * scale)
