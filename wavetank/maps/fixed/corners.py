"""The paper's raw description of a polygonal bed, by its corners in the mapped plane."""

import numpy as np
from numpy.typing import ArrayLike

from wavetank.arrays import Reals
from wavetank.maps.fixed.polyline import PointError
from wavetank.maps.fixed.side_sweeps import SideSweeps
from wavetank.maps.fixed.strip import WINDOW, Strip


def corners_to_points(
    depth: float, angles_deg: ArrayLike, positions: ArrayLike, first_x: float, rounding: float = 0.0
) -> Reals:
    """The [x, depth] points of a bed that turns upward by these angles, `depth` deep on the left.

    `positions` lie along a strip of depth π, and the first corner is put at `first_x`. Pass the
    `rounding` that the polygon will be given, so that the angles come out as asked.
    """
    turns, gaps = np.radians(np.asarray(angles_deg, dtype=float)), np.diff(positions)
    if turns.size != gaps.size + 1 or turns.size < 2:
        raise PointError("a bed needs two or more corners, with one position for each angle.")
    if (bad := ~((turns >= -np.pi) & (turns < np.pi))).any():
        raise PointError(
            f"a bed cannot turn by {np.degrees(turns[bad][0]):g}°. "
            "Keep each angle from −180° to just under 180°.",
            int(bad.argmax()),
        )
    if abs(turns.sum()) > 1e-6:
        raise PointError(
            f"the angles add up to {np.degrees(turns.sum()):g}°. "
            "They must add up to zero, so that the bed ends level."
        )
    if (bad := ~((gaps > 0) & np.isfinite(gaps))).any():
        raise PointError(
            "each position must be greater than the one before. List the corners from the left.",
            int(bad.argmax()) + 1,
        )
    angles = np.cumsum(turns)[:-1]
    # A level side wider than the window hides the periodic images, as if the strip were endless.
    strip = Strip(np.append(gaps, 2 * WINDOW), np.append(angles, 0.0))
    log_lengths = SideSweeps(strip, gaps.size).measure(strip).log_lengths
    with np.errstate(over="ignore", invalid="ignore"):
        path = np.append(0, np.cumsum(depth / np.pi * np.exp(log_lengths + 1j * angles)))
    return np.column_stack([first_x + path.real / (1 - rounding), depth - path.imag])
