"""The rows of a record that come after a paddle's waves have settled, if they ever do."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from wavetank.analysis.reports import travel
from wavetank.analysis.reports.saved_run import SavedRun, rows_between, series_of, time_at
from wavetank.analysis.sea_state import is_event
from wavetank.analysis.series import Series
from wavetank.analysis.statistics import levels
from wavetank.results.description import Description, Kind

_LEAST_PERIODS = 3
_AMONG_THE_HIGHEST = 0.5  # of the greatest deviation


def as_recorded(saved: SavedRun) -> Description:
    """A case cannot say whether its table or formula holds a train of waves or one event, such as
    a tsunami or a focused group. An event has no start-up to leave out."""
    forcing = saved.tank.forcing
    if not forcing.train or forcing.period or forcing.spectrum:
        return saved.tank
    if not any(is_event(series, forcing.train.period) for series in _witnesses(saved)):
        return saved.tank
    return replace(saved.tank, forcing=replace(forcing, kind=Kind.transient, train=None))


def _witnesses(saved: SavedRun) -> Iterator[Series]:
    """A group leaves the paddle as a long train, and is short only at gauges near its focus."""
    if saved.has("wavemaker"):
        records = saved.records("wavemaker")
        yield series_of(records, "velocity", range(records.n_frames)).held()
    if not saved.has("gauges"):
        return
    records = saved.records("gauges")
    x, rows = records["x"], range(records.n_frames)
    found = levels(series_of(records, "elevation", rows, range(x.size)))
    # A sheltered gauge, or one on land, may be reached by just one wave of a whole sea.
    depths = np.array([saved.tank.still_depth(place) for place in x])
    deviation = np.where(depths > found.crest - found.trough, found.deviation, 0)
    exposed = np.flatnonzero(deviation > _AMONG_THE_HIGHEST * deviation.max())
    if exposed.size:
        highest = int(exposed[(found.crest - found.trough)[exposed].argmax()])
        yield series_of(records, "elevation", rows, [highest]).held()


def settled_rows(
    saved: SavedRun,
    group: str,
    start: float | None,
    end: float | None,
    x: float,
    preferred: Sequence[float] = (),
) -> range:
    """Those asked for, or else those after the waves settle at x, or after a `preferred` time."""
    rows, records = saved.rows(group, start, end), saved.records(group)
    if start is not None or (train := saved.tank.forcing.train) is None:
        return rows
    last, reached = time_at(records, rows[-1]), travel.settled(saved.tank, x)
    for first in (*(max(reached, later) for later in preferred), reached):
        if first + _LEAST_PERIODS * train.period <= last and (
            kept := rows_between(records, first, last)
        ):
            return kept
    # The first waves of a signal may be the ones that matter.
    part = "the second half of the record" if train.is_stationary else "the whole record"
    saved.warn(
        f"the waves only settle at x = {x:g} m by about {reached:.4g} s, so these figures, "
        f"from {part}, include the start-up. Lengthen time.duration."
    )
    return rows[len(rows) // 2 :] if train.is_stationary else rows
