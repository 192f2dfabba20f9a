"""Brings measured gauges onto even times, across the gaps in their records."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wavetank.analysis.series import Series
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.input import Input
from wavetank.wording import counted

FEWEST_ROWS = 4

_EVEN = 0.01  # of the interval
_MOSTLY = 0.9  # of the rows must have a time of their own
_GAP = 4  # usual intervals
_MOST_FILLED = 10  # rows after filling the gaps, for each that was read
_MOST_TOLD = 4  # gauges with missing values
_MOST_LOST = 0.1  # of a window, in gaps that are too long to bridge


class Recording(NamedTuple):
    """Gauges that share a column of time."""

    names: list[str]
    rows: Input
    """Time (s), which rises, and then each elevation (m), which is NaN where it is missing."""
    markers: list[list[float]]
    """For each gauge, the numbers that stood for missing values."""

    @property
    def time(self) -> Reals:
        return self.rows.values[:, 0]

    @property
    def levels(self) -> Reals:
        return self.rows.values[:, 1:]

    def between(self, start: float, end: float) -> "Recording":
        first, stop = self.time.searchsorted(start), self.time.searchsorted(end, "right")
        return self._replace(rows=self.rows.rows(slice(first, stop)))


def with_distinct_times(rows: Input, warn: Callable[[str], None]) -> Input:
    time, first, repeats = np.unique(rows.values[:, 0], return_index=True, return_counts=True)
    if repeats[most := repeats.argmax()] == 1:
        return rows
    stays = f"{rows.place(first[most] + 1)}: the time stays at {time[most]:g} s"
    if time.size < max(_MOSTLY * len(rows.values), FEWEST_ROWS):
        raise InputError(
            f"{stays}, and so in many rows. Save it with more digits, or choose only the "
            "gauges with --columns and give the --interval."
        )
    warn(f"{stays}. Rows of one time are averaged.")
    kept = rows.rows(first)
    kept.values[:, 1:] = np.add.reduceat(rows.values[:, 1:], first) / repeats[:, None]
    return kept


def common_span(
    recordings: Sequence[Recording], warn: Callable[[str], None]
) -> tuple[float, float]:
    """The times between which every gauge has begun, and none has ended."""
    spans = []
    for each in recordings:
        for name, markers, levels in zip(each.names, each.markers, each.levels.T, strict=True):
            marked = f" (where {_either(markers)} marks a missing value)" * bool(markers)
            spans.append((name + marked, *each.time[~np.isnan(levels)][[0, -1]]))
    names, starts, ends = zip(*spans, strict=True)
    start, end, file = max(starts), min(ends), recordings[0].rows.name
    late, early = names[starts.index(start)], names[ends.index(end)]
    if any(len(each.between(start, end).time) < FEWEST_ROWS for each in recordings):
        raise InputError(
            f"{file}: {late} starts at {start:g} s and {early} ends at {end:g} s, which leaves no "
            "time for all the gauges. Choose some of them with --columns."
        )
    limits = [f"{late} starts at {start:g} s"] * bool(start > min(starts))
    limits += [f"{early} ends at {end:g} s"] * bool(end < max(ends))
    if limits:
        warn(
            f"{file}: {' and '.join(limits)}, so all the gauges are cut to that. For the whole "
            "of a longer one, choose it with --columns."
        )
    return float(start), float(end)


def is_sparse(recording: Recording) -> bool:
    """Whether its time jumps so far that the gaps cannot be filled."""
    time = recording.time
    return bool(time[-1] - time[0] > _MOST_FILLED * time.size * np.median(np.diff(time)))


def on_even_times(recordings: Sequence[Recording], start: float, end: float) -> Series:
    """Side by side, on the clock of the first."""
    time = recordings[0].between(start, end).time
    if time.size < FEWEST_ROWS or is_sparse(recordings[0].between(start, end)):
        whole = recordings[0] if time.size < FEWEST_ROWS else recordings[0].between(start, end)
        raise InputError(f"{_jump(whole)}. Keep to one side of it with --from and --to.")
    even, interval = np.linspace(time[0], time[-1], time.size, retstep=True)
    is_even = np.abs(time - even).max() <= max(_EVEN * interval, _rounding(time, interval))
    if not is_even:
        count = round((time[-1] - time[0]) / float(np.median(np.diff(time)))) + 1
        even, interval = np.linspace(time[0], time[-1], count, retstep=True)
    levels = [_levels_at(each, time if is_even else even) for each in recordings]
    return Series.of_array(np.hstack(levels), float(interval), float(time[0]))


def _levels_at(recording: Recording, times: Reals) -> Reals:
    within = recording.between(times[0], times[-1])
    is_same = np.array_equal(within.time, times)
    levels = within.levels.copy() if is_same else np.full((times.size, len(within.names)), np.nan)
    for found, values in zip(levels.T, recording.levels.T, strict=True):
        if (wanted := np.isnan(found)).any():
            from scipy.interpolate import Akima1DInterpolator

            known = ~np.isnan(values)
            curve = Akima1DInterpolator(recording.time[known], values[known], method="makima")
            found[wanted] = curve(times[wanted])
            # Across many waves, a curve that keeps its slope would soar above them all.
            found[_in_long_gaps(recording.time[known], values[known], times, 4)] = np.nanmean(
                values
            )
    return levels


def _in_long_gaps(time: Reals, values: Reals, at: Reals, quarters: int = 1) -> np.ndarray:
    """Which of some times lie in a gap that is longer than so many quarters of a mean wave."""
    steps = np.diff(time)
    usual = float(np.median(steps))
    crossings = int(np.count_nonzero(np.diff(values > values.mean())))
    quarter = usual * time.size / max(2 * crossings, 1)
    is_long = steps > max(quarters * quarter, _GAP * usual)
    after = time.searchsorted(at).clip(1, steps.size)
    return is_long[after - 1] & (time[after - 1] < at) & (at < time[after])


def tell_of_gaps(
    recording: Recording, start: float, end: float, warn: Callable[[str], None]
) -> None:
    """Only of those between two times."""
    steps = np.diff(recording.time)
    is_within = (recording.time[1:] > start) & (recording.time[:-1] < end)
    if (steps * is_within).max() > _GAP * np.median(steps):
        warn(
            f"{_jump(recording, is_within)}. Such gaps are bridged, and the waves in them are "
            "lost. Keep clear of them with --from and --to."
        )
    within = recording.between(start, end)
    gauges = np.flatnonzero(np.isnan(within.levels).any(axis=0))
    for gauge in gauges[:_MOST_TOLD]:
        more = gauges.size - _MOST_TOLD if gauge == gauges[:_MOST_TOLD][-1] else 0
        warn(
            f"{_lack(within, gauge)}. They are bridged, and any waves in a long gap are lost."
            + f" The same goes for {counted(more, 'more gauge')}." * bool(more > 0)
        )


def check_little_is_lost(recording: Recording, start: float, end: float) -> None:
    """Statistics are refused where bridging would make too much of the record up."""
    within = recording.between(start, end)
    for gauge in np.flatnonzero(np.isnan(within.levels).any(axis=0)).tolist():
        known = ~np.isnan(values := recording.levels[:, gauge])
        lost = _in_long_gaps(recording.time[known], values[known], within.time).mean()
        if lost > _MOST_LOST:
            raise InputError(
                f"{_lack(within, gauge)}, and {lost:.0%} of its waves are lost. Keep clear of the "
                "gaps with --from and --to, or leave the gauge out with --columns."
            )


def _lack(recording: Recording, gauge: int) -> str:
    rows = np.flatnonzero(np.isnan(recording.levels[:, gauge]))
    marked = _either(recording.markers[gauge])
    first, last = recording.time[rows[[0, -1]]]
    return (
        f"{recording.rows.place(rows[0])}: {recording.names[gauge]} has "
        f"{counted(rows.size, 'missing value')}{f', marked {marked},' * bool(marked)} "
        + (f"from {first:g} to {last:g} s" if rows.size > 1 else f"at {first:g} s")
    )


def _either(markers: list[float]) -> str:
    return " or ".join(f"{marker:.10g}" for marker in markers)


def _jump(recording: Recording, among: np.ndarray | bool = True) -> str:
    steps = np.diff(recording.time)
    widest = int((steps * among).argmax())
    return (
        f"{recording.rows.place(widest + 1)}: the time jumps by {steps[widest]:.4g} s, where rows "
        f"are {np.median(steps):.3g} s apart"
    )


def _rounding(time: Reals, interval: float) -> float:
    """How far even times may stray once they are written with as few decimals as these."""
    last_digit = 10.0 ** math.floor(math.log10(interval / 2))
    digits = time / last_digit
    return last_digit if np.abs(digits - digits.round()).max() < 1e-3 else 0.0
