"""The breaking model's constants, for a face of height H."""

import math
from typing import NamedTuple


def _slope(degrees: float) -> float:
    return math.tan(math.radians(degrees))


class Breaker(NamedTuple):
    """Those that differ between a crest in deep water and a bore."""

    onset_slope: float
    end_slope: float
    viscosity: float
    """Of H√(gH)."""
    half_width: float
    """Of H."""
    growth_time: float
    """Of √(H/g): how long the viscosity takes to grow from that of a crest in deep water."""


DEEP = Breaker(_slope(30), _slope(18), viscosity=0.04, half_width=3.0, growth_time=1.0)
"""Its onset is the steepest slope of a steady wave. Focused groups then lose about the 10 to 25 %
of their energy that Rapp and Melville (1990) measured."""
BORE = Breaker(_slope(48), _slope(6), viscosity=0.5, half_width=12.0, growth_time=8.0)
"""The best of eight sets for the spilling breakers of Ting and Kirby (1994), and of Hansen and
Svendsen (1979)."""


class BreakingConstants(NamedTuple):
    """Empirical, and fitted to no measurement. `scripts/random_flumes.py` checks a change."""

    deep_until: float = 0.3
    bore_from: float = 0.55
    """H over the depth. Between the two, a breaker is a blend of `DEEP` and `BORE`."""
    onset_speed: float = 0.5
    """Of √(gH). The highest steady waves have from 1.16 (deep) to 1.41 (solitary)."""
    sure_slope: float = _slope(50)
    """A steeper face breaks even if its water is not running forward."""
    jet_slope: float = _slope(80)
    """A steeper face breaks even if it is climbing a wall."""
    eddy: float = 0.5
    """Of H, but no more than a film: a bore needs its viscosity right down to its toe."""
    fade_time: float = 1.0
    """Of √(H/g)."""
    first_intensity: float = 0.25
    capillary_lengths: float = 2.0
    """Lower faces are held up by surface tension."""
    least_face: float = 1.5
    """In nodes' spacings. A lower face is treated as the least that the grid can resolve."""
    slope_exponent: int = 4
    """Past the onset the viscosity grows as this power of the slope, so no face turns over."""
    most_growth: float = 2.0
    """Of the viscosity, in a step."""


BREAKING = BreakingConstants()
