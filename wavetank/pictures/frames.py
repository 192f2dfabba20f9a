"""What a picture is handed of a tank's flow. Its caller finds these by a replay."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Complexes, Reals
from wavetank.results.layout import Schedule

MESH_LEVELS = 20
"""Besides any that crowd against the bed, or into a shallow view."""


class Outline(NamedTuple):
    t: float
    surface: Complexes
    """Along the surface, so that it follows an overturning crest, to just past what is in view."""
    bed: Complexes


class Frame(NamedTuple):
    outline: Outline
    mesh: Complexes
    """Points that fill the water in view, from the bed up."""
    pressure: Reals
    """Dynamic, at those points. It is NaN in a column on dry land."""
    pockets: Sequence[tuple[Complexes, float]]
    """Outlines of the nooks that the mesh cuts across, each with its one pressure."""
    edges: Sequence[complex | None]
    """Where water beyond the mesh ends, on the left and on the right."""
    faces: Sequence[Complexes | None]
    """Those of the two ends, if they move: at the bed, at the foot or hinge, and far up."""
    speed: float
    """The greatest on the surface in view."""
    velocity_at: Callable[[Complexes], Complexes]
    """Always for the same points, and only until the next frame is made."""


class Elevations(NamedTuple):
    times: Schedule
    x: Reals
    """The middles of equal cells."""
    heights: NDArray[np.float32]
    """By time and x. NaN where there is no water."""
