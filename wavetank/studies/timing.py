"""Chooses the times at which to look at a run."""

import math

import numpy as np

from wavetank.results.layout import Schedule
from wavetank.studies.replay import Replay
from wavetank.studies.saved_run import SavedRun

_LEAST_PER_WAVE, _MARCHED_PER_WAVE = 6, 10


def wave_period(saved: SavedRun) -> float:
    """That of the shortest waves put in the tank, or inf if there are none."""
    return min((waves.period for waves in saved.plan.sources), default=math.inf)


def stored_interval(saved: SavedRun) -> float:
    output = saved.settings.output
    intervals = [record.interval for record in (output.surface, output.field) if record]
    return min(filter(None, intervals))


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
