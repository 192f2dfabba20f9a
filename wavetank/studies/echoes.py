"""Holds a window of time against when reflections come back: from ahead, and off the paddle."""

import numpy as np

from wavetank.analysis.gauges import Window
from wavetank.analysis.reflection import Reflection
from wavetank.analysis.sea_state import Kind
from wavetank.analysis.statistics import times_of_shares
from wavetank.arrays import Reals
from wavetank.case.wavemaker import FormulaStroke, Periodic, TimeSeries
from wavetank.studies import travel
from wavetank.studies.forcing import forcing_of
from wavetank.studies.saved_run import SavedRun, series_of, time_range

_FORERUNNERS = 4 / 3  # of the period: a ramp sends longer waves ahead of a regular train
_ROOM = 0.8  # of the run: a window that opens later than this is too short
# Reflections that change the height by about 5 %. A sea's add up in energy, not in height.
_MATTERS_IF_REGULAR, _MATTERS_IN_A_SEA = 0.05, 0.3


def allow_for_travel(
    saved: SavedRun, gauges: list[int], way: int, period: float, window: Window, found: Reflection
) -> Reflection:
    """Withholds a reflection that cannot have come back, and doubts one that has only begun to."""
    checked, initial = saved.checked, saved.settings.initial_waves.values()
    directions = {getattr(waves, "direction", None) for waves in initial}
    if (
        saved.settings.geometry.periodic
        or "standing" in directions
        or {"left", "right"} <= directions
    ):
        return found
    first, *_, last = saved.records("gauges")["x"][gauges][::way]
    nearest, furthest = travel.reflectors(checked, last, way)
    passing, passed = _passage(saved, gauges[::way][0], first, period)
    leading = period * _FORERUNNERS if _is_regular(saved) else period
    if window.end < passing + travel.journey(checked, leading, first, nearest, last):
        back = passing + travel.journey(checked, period, first, nearest, last)
        return found.withheld(
            f"None can have arrived by {window.end:.4g} s: waves only come back from "
            f"x = {nearest:.4g} m at about {back:.4g} s. {_remedy(saved, back, '--to')}"
        )
    back = passed + travel.journey(checked, period, first, furthest, first)
    is_train = travel.train_period(checked) is not None
    if (window.start if is_train else window.end) > back - 1e-6 or found.obstacles:
        return found
    doubt = (
        f"It may be too low, as waves reflected at x = {furthest:.4g} m only settle there by about "
        f"{back:.4g} s. {_remedy(saved, back, '--from' if is_train else '--to')}"
    )
    return found._replace(doubts=(*found.doubts, doubt))


def check_rereflection(saved: SavedRun, x: Reals, window: Window, measured: float | None) -> None:
    """`measured` is the reflection that comes back to the paddle, if the gauges could tell it."""
    checked, geometry = saved.checked, saved.settings.geometry
    wavemaker, damping = saved.settings.wavemaker, saved.settings.damping
    if (period := travel.train_period(checked)) is None or (wavemaker and wavemaker.absorption):
        return
    coefficient = travel.bed_reflection(checked, period) if measured is None else measured
    if coefficient >= (_MATTERS_IF_REGULAR if _is_regular(saved) else _MATTERS_IN_A_SEA):
        reflector = travel.reflectors(checked, geometry.start).nearest
    elif not (checked.bed.has_shore or travel.beaches(checked) or damping.absorbs("right")):
        reflector = geometry.end
    else:
        return
    stops = geometry.start, reflector, geometry.start, x.min()
    if (again := checked.start_time + travel.journey(checked, period, *stops)) >= window.end:
        return
    has_room = again > window.start + travel.SETTLING_PERIODS * period
    remedy = f"Use --to {again:.4g}, or lengthen" if has_room else "Lengthen"
    saved.warn(
        f"waves reflected at x = {reflector:.4g} m come back off the paddle, and reach "
        f"x = {x.min():g} m at about {again:.4g} s. The window holds them, so the incident waves "
        f"are not only those that the paddle made. {remedy} the way to x = {reflector:.4g} m."
    )


def _is_regular(saved: SavedRun) -> bool:
    return bool(saved.settings.wavemaker and isinstance(saved.settings.wavemaker.motion, Periodic))


def _passage(saved: SavedRun, gauge: int, x: float, period: float) -> tuple[float, float]:
    """When the incident waves reach a gauge, and when they have settled there or gone by."""
    checked, start = saved.checked, saved.checked.start_time
    if checked.paddle is None and forcing_of(checked).kind is not Kind.transient:
        return start, start + travel.SETTLING_PERIODS * period
    is_train = travel.train_period(checked) is not None
    motion = checked.paddle and checked.paddle.settings.motion
    if is_train and not isinstance(motion, TimeSeries | FormulaStroke):
        way_there = travel.journey(checked, period, saved.settings.geometry.start, x)
        return start + way_there, travel.settled(checked, x)
    # Only the record tells when other waves came. Up to half of it may be their reflection.
    records = saved.records("gauges")
    series = series_of(records, "elevation", range(records.n_frames), [gauge])
    front, bulk = times_of_shares(series, np.array([0.05, 0.25]))
    return (front, travel.settled(checked, x)) if is_train else (bulk, bulk + 3 * (bulk - front))


def _remedy(saved: SavedRun, needed: float, flag: str) -> str:
    first, last = time_range(saved.records("gauges"))
    is_late = needed > first + _ROOM * (last - first)
    return "Lengthen time.duration." if is_late else f"Use a later {flag}."
