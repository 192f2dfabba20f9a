"""A number type for compiled loops that holds eight doubles, in the processor's vector registers.

The compiler vectorises only innermost loops, so it cannot do this itself for a recurrence that runs
inside a loop over points.
"""

from typing import Any

from wavetank.arrays import Reals

LANES = 8
Lanes = Any
"""It has +, − and ×, with its own kind or a float. Without the compiler, it is an array."""


def load_lanes(row: Reals, first: int) -> Lanes:
    """row[first : first + LANES], which must exist, from a contiguous row."""
    return row[first : first + LANES].copy()


def store_lanes(row: Reals, first: int, lanes: Lanes) -> None:
    row[first : first + LANES] = lanes
