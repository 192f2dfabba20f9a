"""How far a moving bed goes, from samples that no rhythm of its own can slip between."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals

DepthAt = Callable[[Reals, Reals], Reals]
"""The depth at any x and t, which are broadcast together."""

_GOLDEN = (math.sqrt(5) - 1) / 2
_PER_TIME_SCALE = 8
_TIMES = 2**8, 2**15
_MOST_SAMPLES, _AT_ONCE = 2**22, 2**16
_CLOSER_LOOKS, _ZOOMS = 8, 12
_STILL = 1e-6  # of the depth


class Sounding(NamedTuple):
    depth: float
    """NaN or infinite where a formula is."""
    x: float
    t: float

    @property
    def rank(self) -> float:
        return float(_ranked(np.array(self.depth)))


class BedSurvey(NamedTuple):
    depth_at: DepthAt
    times: Reals
    least: Sounding
    travel: float
    """The furthest that any place gets from its first depth."""
    typical_depth: float
    """Where the bed moves most."""
    still_until: float


def uneven_times(start: float, end: float, count: int) -> Reals:
    """One in each of `count` equal spans, at a place in it that never repeats, and both ends."""
    spans = np.arange(count)
    within = (0.5 + _GOLDEN * spans**2) % 1
    return np.concatenate([[start], start + (end - start) * (spans + within) / count, [end]])


def survey(
    depth_at: DepthAt, x: Reals, span: tuple[float, float], gravity: float, kinks: Sequence[float]
) -> BedSurvey:
    """`kinks` are the times at which the motion changes abruptly, however briefly."""
    first = depth_at(x, np.array(span[0]))
    pace = _PER_TIME_SCALE * math.sqrt(gravity / first.min())
    times = uneven_times(*span, int(np.clip(pace * (span[1] - span[0]), *_TIMES)))
    abrupt = np.array(kinks[: _TIMES[1] // 2])
    times = np.unique(np.r_[times, abrupt, (abrupt[1:] + abrupt[:-1]) / 2].clip(*span))

    # Over a long run, each time is given only some of the places, and the next time others.
    stride = math.ceil(times.size * x.size / _MOST_SAMPLES)
    lows, travel, moved_by, moments = [], 0.0, math.inf, np.zeros(2)
    for offset in range(stride):
        places, before, turns = x[offset::stride], first[offset::stride], times[offset::stride]
        for t in np.array_split(turns, math.ceil(turns.size * places.size / _AT_ONCE)):
            depth = depth_at(places, t[:, None])
            when, where = np.unravel_index(_ranked(depth).argmin(), depth.shape)
            lows.append(Sounding(float(depth[when, where]), places[where], t[when]))
            depth = np.where(_ranked(depth) > 0, depth, before)
            change = np.abs(depth - before)
            travel = max(travel, change.max())
            moved_by = t[change.max(axis=1) > _STILL * before.min()].min(initial=moved_by)
            moments += (change**2).sum(), (change**2 * (depth + before) / 2).sum()

    cell = x[1] - x[0], np.diff(times).max()
    lowest = sorted(lows, key=lambda low: low.rank)[:_CLOSER_LOOKS]
    closer = (_zoom(depth_at, low, stride * np.array(cell), x, span) for low in lowest)
    return BedSurvey(
        depth_at,
        times,
        min(closer, key=lambda low: low.rank),
        float(travel),
        float(moments[1] / moments[0] if moments[0] else first.mean()),
        float(times[max(int(np.searchsorted(times, moved_by)) - stride, 0)]),
    )


def _ranked(depth: Reals) -> Reals:
    """A depth that is no number is the worst."""
    return np.where(np.isfinite(depth), depth, -np.inf)


def _zoom(
    depth_at: DepthAt, low: Sounding, reach: Reals, ends: Reals, span: tuple[float, float]
) -> Sounding:
    for zoom in range(_ZOOMS):
        steps = np.linspace(-1, 1, 9) / 3**zoom
        x = (low.x + reach[0] * steps).clip(ends[0], ends[-1])
        t = (low.t + reach[1] * steps).clip(*span)
        depth = depth_at(x, t[:, None])
        when, where = np.unravel_index(_ranked(depth).argmin(), depth.shape)
        low = Sounding(float(depth[when, where]), float(x[where]), float(t[when]))
    return low
