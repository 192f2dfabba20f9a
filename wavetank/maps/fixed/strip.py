"""A polygon's corners, as they lie along the bed of a strip of depth π.

Along side i of the bed, which has direction αᵢ, the Schwarz–Christoffel map stretches lengths by

    log |F_Z| = ℓ + Σⱼ βⱼ log(1 − e^(−dⱼ)),    dℓ/dX = −αᵢ/π,

where dⱼ is the distance to corner j, the bed turns there by −πβⱼ, and the sum takes in every
periodic image. Distances are always summed from gaps, never subtracted from positions, since the
gaps in a slot shrink exponentially with its depth.
"""

from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals

WINDOW = 32.0  # a corner further off than this changes nothing


class Strip(NamedTuple):
    """One period of the bed. Side i runs from corner i to corner i + 1."""

    gaps: Reals
    angles: Reals

    @property
    def exponents(self) -> Reals:
        """β at each corner."""
        return (np.roll(self.angles, 1) - self.angles) / np.pi

    @property
    def levels(self) -> Reals:
        """ℓ at each corner, taking it as zero at the first."""
        rises = self.angles * self.gaps / np.pi
        return rises - np.cumsum(rises)


def whole_period(gaps: Reals, angles: Reals, periodic: bool) -> Strip:
    """A tank's sides, and between walls their mirror images too."""
    if periodic:
        return Strip(gaps, angles)
    return Strip(np.append(gaps, gaps[::-1]), np.append(angles, -angles[::-1]))


class Solution(NamedTuple):
    """The strip that maps onto a polygon, and the mean of F along each side that the tank holds."""

    strip: Strip
    side_means: Complexes
    misfit: float = 0.0
    """How far a corner strays from its place (m), if that is more than rounding."""
