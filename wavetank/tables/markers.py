"""Numbers that a logger writes in place of a missing value, such as -999."""

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Reals

_NINES = [
    *(10.0**digits - 1 for digits in range(1, 10)),
    *(float(f"{'9' * whole}.{'9' * part}") for whole in range(1, 7) for part in range(1, 7)),
]
_USUAL = np.sort([*_NINES, 999.25, 32767, 32768, 65535, 2**31 - 1, 2**31])
SURE_MARKER = 99
"""Smaller nines are often true values."""
_HUGE = 1e15
_APART = 3  # times the range of the other values, or their steps
_MOST_KINDS = 8
_FAR = 100  # times that range, at which a value need not recur
_BRIEF = 3  # rows


def usual_markers(values: Reals) -> list[float]:
    """Rows of nines and the like, where they do not lie on the curve through the other values."""
    size = np.abs(values)
    is_usual = (size > _HUGE) | (_USUAL.take(_USUAL.searchsorted(size), mode="clip") == size)
    if not is_usual.any():
        return []
    others = np.where(is_usual, np.nan, values)
    suspects = sorted({*values[is_usual].tolist()}, key=abs, reverse=True)[:_MOST_KINDS]
    if np.isnan(others).all():
        return [value for value in suspects if abs(value) >= SURE_MARKER]
    return [
        value
        for value in suspects
        if _distance(value, others) > 1 or _breaks_the_curve(value, values == value, others)
    ]


def markers(values: Reals) -> list[float]:
    """Those, and any highest or lowest value far from all the others, and stray zeros."""
    found = usual_markers(values)
    found += [0.0] * _zeros_are_dropouts(np.where(np.isin(values, found), np.nan, values))
    rest = values[~(np.isin(values, found) | np.isnan(values))]
    if not rest.size:
        return found
    low, high = rest.min(), rest.max()
    # With a marker at each end, either would hide the other.
    for ends in ([low], [high], [low, high]):
        others = rest[~np.isin(rest, ends)]
        if others.size > 1 and np.ptp(others):
            recur = all(np.count_nonzero(rest == end) > 1 for end in ends)
            if all(_distance(end, others) > (_APART if recur else _FAR) for end in ends):
                return found + [float(end) for end in ends]
    return found


def _zeros_are_dropouts(values: Reals) -> bool:
    """Long runs of them are still water, or a gauge on dry land."""
    is_zero = values == 0
    runs = np.count_nonzero(is_zero[1:] & ~is_zero[:-1])
    is_brief = runs >= _BRIEF and is_zero.sum() < _BRIEF * runs
    # A curve is often near zero anyway, so fewer of these show as leaps.
    return bool(is_brief and _breaks_the_curve(0, is_zero, np.where(is_zero, np.nan, values), 0.25))


def _distance(value: float, others: Reals) -> float:
    """How far it lies outside their range, as a multiple of that range."""
    low, high = float(np.nanmin(others)), float(np.nanmax(others))
    return max(low - value, value - high) / ((high - low) or abs(high) or 1.0)


def _breaks_the_curve(
    value: float, is_value: NDArray[np.bool_], others: Reals, fraction: float = 0.5
) -> bool:
    """Whether the record so often leaps to it, by far more than the step before or after."""
    steps = np.abs(np.diff(others))
    moving = np.sort(steps[steps > 0])
    leaps = []
    for way in (1, -1):
        near, step = others[::way][1:-1], steps[::way][:-1]
        edges = is_value[::way][2:] & ~np.isnan(near)
        usual = np.fmax(step[edges], moving[moving.size // 2] if moving.size else np.inf)
        leaps += (np.abs(near[edges] - value) > _APART * usual).tolist()
    return len(leaps) > 1 and sum(leaps) > fraction * len(leaps)
