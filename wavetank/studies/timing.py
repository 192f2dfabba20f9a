"""Chooses the times at which to look at a run."""

import math
from collections.abc import Sequence

import numpy as np

from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.errors import InputError
from wavetank.results.layout import Schedule
from wavetank.studies.replay import Replay

MAX_FRAMES, _USUAL_FRAMES = 10_000, 300
_LEAST_PER_WAVE, _MARCHED_PER_WAVE = 6, 10


def wave_period(saved: SavedRun) -> float:
    """That of the shortest waves put in the tank, or inf if there are none."""
    return min((waves.period for waves in saved.tank.waves), default=math.inf)


def stored_interval(saved: SavedRun) -> float:
    return min(saved.tank.intervals.get(name, math.inf) for name in ("surface", "field"))


def smooth_times(
    saved: SavedRun,
    replay: Replay,
    start: float | None,
    end: float | None,
    most: int,
    most_marched: int | None = None,
) -> Schedule:
    """Up to `most` times, close enough for the eye to follow a wave, and stored ones if they serve.

    Where that many cannot cover the run, they cover its end, unless `start` says otherwise.
    Times between stored states cost as much as the run did, so `most_marched` may allow fewer.
    """
    first, last = replay.span(start, end)
    period, stored = wave_period(saved), stored_interval(saved)
    strides = min(period / _LEAST_PER_WAVE / stored, np.ceil((last - first) / most / stored))
    interval = stored * math.floor(strides) or min(period / _MARCHED_PER_WAVE, stored)
    if most_marched and interval < stored and start is None:
        most = most_marched
    excess = Schedule.over(first, last - first, interval).count - 1 - most
    if excess > 0 and start is None:
        first += excess * interval
    elif excess > 0:
        interval = (last - first) / most
        if interval > period / 4:
            saved.warn(
                f"{last - first:.4g} s holds too many waves to show one by one, so patterns may "
                f"be false. Keep --from and --to within {most * period / 4:.3g} s of each other."
            )
    return Schedule.over(first, last - first, interval)


def film_times(
    saved: SavedRun, replay: Replay, start: float | None, end: float | None, interval: float | None
) -> Schedule:
    if interval is None:
        return smooth_times(saved, replay, start, end, _USUAL_FRAMES)
    if not 0 < interval < math.inf:
        raise InputError(f"--interval {interval:g} is not a time step. Give a positive number.")
    first, last = replay.span(start, end)
    if (count := (last - first) / interval) > MAX_FRAMES:
        raise InputError(
            f"--interval {interval:g} makes {count:.3g} frames, and the limit is {MAX_FRAMES:,}. "
            "Lengthen it, or narrow --from and --to."
        )
    return Schedule.over(first, last - first, interval)


def moments(
    saved: SavedRun, replay: Replay, times: Sequence[float | None], most: int
) -> list[float]:
    """The times asked for, or else the end."""
    if len(times) > most:
        raise InputError(
            f"--time is given {len(times)} times, and this picture holds {most}."
            + " --what surface holds several." * (most == 1)
        )
    asked = [t for t in times if t is not None]
    for t in asked:
        saved.check_time("--time", t, replay.first, replay.last)
    return asked or [replay.last]
