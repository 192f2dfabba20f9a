"""Parts the volume that has passed a section into the volumes of single waves."""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.analysis.series import Series
from wavetank.arrays import Reals

WEIBULL_SHAPE = 0.75
"""That of the single volumes, by EurOtop (2018)."""
_SOONEST = 0.4  # periods after an event's onset: a second surge before that is the same wave's


def single_volumes(volume: Series, period: float, least: float) -> Reals:
    """What each wave carried landward, in order, from a record of the volume so far.

    A crest drains for longer than a wave lasts, and may never dry. So an event runs from one dip of
    the discharge to the next, and not from dry to dry. Volumes under `least` are left out.
    """
    if len(volume) < 2:
        return np.empty(0)
    count, floor = len(volume) - 1, least * volume.interval / period
    mean = sum(gains.sum() for gains in _gains(volume)) / count
    spread = math.sqrt(sum(((gains - mean) ** 2).sum() for gains in _gains(volume)) / count)

    def is_clear(low: float, high: float) -> bool:
        """Twice as much. On a flow that never stops, it is enough to stand out from that."""
        return high - low > floor + min(low, spread)

    # What already flows at the start is the tail of an earlier wave.
    ((_, first),) = volume.part(0, 1).blocks()
    dip = math.inf if first.item() else 0.0
    onsets: list[float] = []
    is_rising, peak, passed, at_dip, onset = False, 0.0, 0.0, 0.0, -math.inf
    for row, gain in enumerate(each for gains in _gains(volume) for each in gains.tolist()):
        passed += gain
        if is_rising:
            peak = max(peak, gain)
            if is_clear(gain, peak):
                is_rising, dip, at_dip = False, gain, passed
        elif gain <= dip:
            dip, at_dip = gain, passed
        elif is_clear(dip, gain):
            is_rising, peak = True, gain
            if (row - onset) * volume.interval >= _SOONEST * period:
                onset = row
                onsets.append(at_dip)
    volumes = np.diff([*onsets, passed])
    return volumes[volumes >= least]


def _gains(volume: Series) -> Iterator[Reals]:
    """From row to row. Unlike the recorded discharge, they miss nothing between the rows."""
    return (np.maximum(np.diff(values[:, 0]), 0) for _, values in volume.blocks(halo=1))


def weibull_volumes(mean: float, chances: Reals) -> Reals:
    """Those that are exceeded with these chances, among the waves that overtop."""
    return mean / math.gamma(1 + 1 / WEIBULL_SHAPE) * np.abs(np.log(chances)) ** (1 / WEIBULL_SHAPE)
