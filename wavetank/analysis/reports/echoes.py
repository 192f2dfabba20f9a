"""Holds a window of time against when reflections come back: from ahead, and off the paddle."""

import numpy as np

from wavetank.analysis.gauges import Window
from wavetank.analysis.reflection import Reflection
from wavetank.analysis.reports import travel
from wavetank.analysis.reports.saved_run import SavedRun, series_of, time_range
from wavetank.analysis.statistics import times_of_shares
from wavetank.arrays import Reals
from wavetank.results.description import Kind

_FORERUNNERS = 4 / 3  # of the period: a ramp sends longer waves ahead of a regular train
_ROUNDING = 5e-4  # of a time in a message, which the user may give back as a flag
_ROOM = 0.8  # of the run: a window that opens later than this is too short
# Reflections that change the height by about 5 %. A sea's add up in energy, not in height.
_MATTERS_IF_REGULAR, _MATTERS_IN_A_SEA = 0.05, 0.3


def allow_for_travel(
    saved: SavedRun, gauges: list[int], way: int, period: float, window: Window, found: Reflection
) -> Reflection:
    """Withholds a reflection that cannot have come back, and doubts one that has only begun to."""
    tank = saved.tank
    if tank.periodic or tank.forcing.goes_both_ways:
        return found
    first, *_, last = saved.records("gauges")["x"][gauges][::way]
    nearest, furthest = travel.reflectors(tank, last, way)
    passing, passed = _passage(saved, gauges[::way][0], first, period)
    leading = period * _FORERUNNERS if tank.forcing.period else period
    if window.end < passing + travel.journey(tank, leading, first, nearest, last):
        back = passing + travel.journey(tank, period, first, nearest, last)
        return found.withheld(
            f"None can have arrived by {window.end:.4g} s: waves only come back from "
            f"x = {nearest:.4g} m at about {back:.4g} s. {_remedy(saved, back, '--to')}"
        )
    back = passed + travel.journey(tank, period, first, furthest, first)
    is_train = tank.forcing.train_period is not None
    if is_train and way > 0:  # summed as for the default window, which must not fall short of it
        back = min(back, travel.settled(tank, furthest, first))
    if (window.start if is_train else window.end) > back - _ROUNDING * abs(back) or found.obstacles:
        return found
    doubt = (
        f"It may be too low, as waves reflected at x = {furthest:.4g} m only settle there by about "
        f"{back:.4g} s. {_remedy(saved, back, '--from' if is_train else '--to')}"
    )
    return found._replace(doubts=(*found.doubts, doubt))


def check_rereflection(saved: SavedRun, x: Reals, window: Window, measured: float | None) -> None:
    """`measured` is the reflection that comes back to the paddle, if the gauges could tell it."""
    tank = saved.tank
    if (period := tank.forcing.train_period) is None or tank.at_end("left").absorbs:
        return
    coefficient = travel.bed_reflection(tank, period) if measured is None else measured
    if coefficient >= (_MATTERS_IF_REGULAR if tank.forcing.period else _MATTERS_IN_A_SEA):
        reflector = travel.reflectors(tank, tank.start).nearest
    elif tank.at_end("right").reflects and tank.bed.shores[1] is None and not tank.beaches:
        reflector = tank.end
    else:
        return
    stops = tank.start, reflector, tank.start, x.min()
    again = tank.start_time + travel.journey(tank, period, *stops)
    if again + _ROUNDING * abs(again) >= window.end:
        return
    has_room = again > window.start + travel.SETTLING_PERIODS * period
    remedy = f"Use --to {again:.4g}, or lengthen" if has_room else "Lengthen"
    saved.warn(
        f"waves reflected at x = {reflector:.4g} m come back off the paddle, and reach "
        f"x = {x.min():g} m at about {again:.4g} s. The window holds them, so the incident waves "
        f"are not only those that the paddle made. {remedy} the way to x = {reflector:.4g} m."
    )


def _passage(saved: SavedRun, gauge: int, x: float, period: float) -> tuple[float, float]:
    """When the incident waves reach a gauge, and when they have settled there or gone by."""
    tank, start = saved.tank, saved.tank.start_time
    if not tank.at_end("left").makes and tank.forcing.kind is not Kind.transient:
        return start, start + travel.SETTLING_PERIODS * period
    if (train := tank.forcing.train) and train.is_stationary:
        way_there = travel.journey(tank, period, tank.start, x)
        return start + way_there, travel.settled(tank, x)
    # Only the record tells when other waves came. Up to half of it may be their reflection.
    records = saved.records("gauges")
    series = series_of(records, "elevation", range(records.n_frames), [gauge])
    front, bulk = times_of_shares(series, np.array([0.05, 0.25]))
    return (front, travel.settled(tank, x)) if train else (bulk, bulk + 3 * (bulk - front))


def _remedy(saved: SavedRun, needed: float, flag: str) -> str:
    first, last = time_range(saved.records("gauges"))
    is_late = needed > first + _ROOM * (last - first)
    return "Lengthen time.duration." if is_late else f"Use a later {flag}."
