"""The constants of the fluid."""

from typing import NamedTuple


class Fluid(NamedTuple):
    gravity: float = 9.81
    density: float = 1000.0
    tension: float = 0.0
    """Surface tension over density."""
    current: float = 0.0
    """Circulation around a periodic tank, over its length."""
