"""Checks on the depths that a formula gives."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.base.findings import RefusalError

ROUGH_FIT = 1e-3
"""Of the depth: a smooth bed that its map misses by more gets a warning."""
FORMULA_SAMPLES = 2049


def check_depth(depth: float, x: float, t: float | None) -> None:
    if not 0 < depth < math.inf:
        place = f"x = {x:.4g} m" + ("" if t is None else f", t = {t:.4g} s")
        raise RefusalError(
            "geometry.depth",
            f"the formula gives a depth of {depth:.3g} m at {place}. Depths are "
            "positive and finite, and a moving bed must stay under the surface.",
        )


def check_periodic_ends(depths: Reals, deepest: float) -> None:
    """`depths` has a row of the two ends' for each time."""
    left, right = depths[np.ptp(depths, axis=1).argmax()]
    if abs(left - right) > 1e-4 * deepest:
        raise RefusalError(
            "geometry.depth",
            f"the depth is {left:.6g} m at one periodic end and {right:.6g} m at the other. "
            "Make them equal, or use walls.",
        )
