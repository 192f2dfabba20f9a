"""The rows of a record that come after a paddle's waves have settled."""

from collections.abc import Sequence

from wavetank.analysis.reports import travel
from wavetank.analysis.reports.saved_run import SavedRun, rows_between, time_at

_LEAST_PERIODS = 3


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
    if start is not None or (period := saved.tank.forcing.train_period) is None:
        return rows
    last, reached = time_at(records, rows[-1]), travel.settled(saved.tank, x)
    for first in (*(max(reached, later) for later in preferred), reached):
        if first + _LEAST_PERIODS * period <= last and (kept := rows_between(records, first, last)):
            return kept
    saved.warn(
        f"the waves only settle at x = {x:g} m by about {reached:.4g} s, so these figures, "
        "from the second half of the record, include the start-up. Lengthen time.duration."
    )
    return rows[len(rows) // 2 :]
