"""A result, together with the description of its tank."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from wavetank.analysis.series import Series, blocks
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.results.description import Description
from wavetank.results.reader import Records, Result, read_report

_HOW_TO_RECORD = {
    "gauges": "Add output.gauges to the case",
    "probes": "Add output.probes to the case",
    "loads": "Add output.loads to the case",
    "shoreline": "Only a bed that rises out of the water has one",
    "overtopping": "It is kept at a dry crest or an outfall, or where output.overtopping.x says",
    "surface": "Turn output.surface on",
    "state": "Turn output.surface or output.field on",
}


class SavedRun:
    """What every command starts from. It gathers the warnings for the user."""

    def __init__(self, result: Result, tank: Description) -> None:
        self.result, self.tank, self.path = result, tank, Path(result.name)
        self.report = read_report(result)
        self.warnings: list[str] = list(self.report["warnings"])
        if (status := self.report["status"]) != "finished":
            state = {"running": "is still running", "interrupted": "was interrupted"}
            self.warn(
                f"{self.path} {state.get(status, 'failed')}, so it ends at about "
                f"{self.report['time']:.6g} s, not {self.report['end_time']:.6g} s."
            )

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def has(self, group: str) -> bool:
        return group in self.result and self.result[group].n_frames > 0

    def records(self, group: str) -> Records:
        """A group that has rows."""
        if not self.has(group):
            raise self.lacks(group)
        return self.result[group]

    def lacks(self, group: str) -> InputError:
        filled = ", ".join(name for name in self.result if self.has(name)) or "no rows at all"
        recorded = group in self.result and (group != "state" or "surface" in self.result)
        remedy = "The run has not got that far" if recorded else _HOW_TO_RECORD.get(group)
        return InputError(
            f"{self.path} has no {group} records. It has {filled}."
            + (f" {remedy}." if remedy else "")
        )

    def span(
        self,
        group: str,
        start: float | None,
        end: float | None,
        whole: tuple[float, float] | None = None,
    ) -> tuple[float, float]:
        """The part of a group's time that --from and --to ask for."""
        first, last = whole or time_range(self.records(group))
        # The last row falls short of the run's end unless the interval divides the duration.
        reached = self.report["end_time" if self.report["status"] == "finished" else "time"]
        for flag, t in (("--from", start), ("--to", end)):
            if t is not None:
                self.check_time(flag, t, first, max(last, reached, float(f"{reached:.6g}")))
        if start is not None and end is not None and start > end:
            raise InputError(f"--from {start:g} is after --to {end:g}. Swap them.")
        return (
            first if start is None else min(max(start, first), last),
            last if end is None else min(max(end, first), last),
        )

    def check_time(self, flag: str, t: float, first: float, last: float) -> None:
        if not first - _slack(first, last) <= t <= last + _slack(first, last):
            raise InputError(
                f"{flag} {t:g}: {self.path} has records from {first:.9g} to {last:.9g} s. "
                "Choose a time within them."
            )

    def rows(self, group: str, start: float | None = None, end: float | None = None) -> range:
        """A group's rows from one time to another."""
        start, end = self.span(group, start, end)
        if not (rows := rows_between(self.records(group), start, end)):
            raise InputError(
                f"{self.path} has no {group} records from {start:g} to {end:g} s. "
                "Widen --from and --to."
            )
        return rows


def time_at(records: Records, row: int) -> float:
    return float(records.read("time", row))


def time_range(records: Records) -> tuple[float, float]:
    return time_at(records, 0), time_at(records, -1)


def rows_between(records: Records, start: float, end: float) -> range:
    rows, slack = range(records.n_frames), _slack(*time_range(records))
    first = bisect_left(rows, start - slack, key=lambda row: time_at(records, row))
    return rows[first : bisect_right(rows, end + slack, key=lambda row: time_at(records, row))]


def thinned(rows: range, most: int) -> range:
    return rows[:: math.ceil(len(rows) / most)]


def read_columns(records: Records, name: str, rows: slice, columns: Sequence[int]) -> Reals:
    """Some columns of some rows. HDF5 is slow to pick out columns, so NumPy does."""
    low, high = min(columns), max(columns) + 1
    wanted = range(records.n_frames)[rows]
    parts = (records.read(name, part, slice(low, high)) for part in blocks(wanted, high - low))
    return np.concatenate([part[:, np.subtract(columns, low)] for part in parts])


def series_of(records: Records, name: str, rows: range, columns: Sequence[int] = ()) -> Series:
    """Some columns of a dataset, or with none given, one that has only the axis of time."""

    def read(part: slice) -> Reals:
        if not len(columns):
            return records.read(name, part)[:, None]
        return read_columns(records, name, part, columns)

    origin = time_at(records, 0)
    interval = (time_at(records, -1) - origin) / max(records.n_frames - 1, 1)
    return Series(read, rows, len(columns) or 1, origin, interval or 1.0)


def _slack(first: float, last: float) -> float:
    """Times this close are the same, but for rounding."""
    return 1e-12 * (last - first) + 4 * math.ulp(max(abs(first), abs(last)))
