"""The constants of absorbing ends.

They are empirical. The `absorption` study of `scripts/validate.py` measures what they reflect.
"""

from typing import NamedTuple


class FilterConstants(NamedTuple):
    floor: float = 2e-3
    """Of the waves' importance in the fit: spread over all frequencies, for what they shed."""
    line_width: float = 0.05
    """Of each frequency in the waves, in log ω."""
    quickest: float = 2.0
    """The highest frequency of an oscillator, times the longest step."""
    felt_by_wall: float = 0.75
    """Of k_max. Modal damping takes the rest."""


class PaddleConstants(NamedTuple):
    free_travel: float = 0.85
    """Of its reach. Beyond this it is brought smoothly to a stop."""
    returning: float = 0.02
    returning_if_lone: float = 0.002
    """Of the peak frequency: the rate at which it drifts back to its mean position."""
    beyond_sensed: float = 1.2
    """Its quickest oscillator, over the last frequency that it senses."""
    followed: float = 6.0
    """Of its quickest oscillator: the last frequency at which its own waves are foreseen."""
    sensed: float = 0.4
    """Of k_max, which is short of modal damping."""
    sensed_per_peak: float = 5.0
    sensed_per_sea: float = 12.0
    """Of the waves' own k. More would shorten the steps."""
    width: float = 2.0
    """The sensor's, times the waves' own k."""
    least_width: float = 3.0
    """The sensor's, times the last k that it senses."""
    depth_variation: float = 0.25
    """The most under the sensor, as a fraction of the depth."""


FILTER, PADDLE = FilterConstants(), PaddleConstants()
