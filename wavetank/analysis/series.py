"""Evenly sampled signals that are read a part at a time."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from wavetank.arrays import Reals

ENTRIES_AT_ONCE = 2**17
"""Numbers read from a file at a time, which bounds the memory that any command takes."""
_SAME_ROW = 1e-5  # of the interval


def blocks(rows: range, width: int) -> Iterator[slice]:
    """The rows in slices that fit in memory, when each row holds `width` numbers."""
    count = max(ENTRIES_AT_ONCE // width, 1)
    for first in range(0, len(rows), count):
        part = rows[first : first + count]
        yield slice(part.start, part[-1] + 1, part.step)


@dataclass(frozen=True)
class Series:
    """Signals side by side, a column for each."""

    read: Callable[[slice], Reals]
    rows: range
    width: int
    origin: float
    """The time of row 0 (s)."""
    interval: float

    @classmethod
    def of_array(cls, values: Reals, interval: float, origin: float = 0.0) -> "Series":
        table = values.reshape(len(values), -1)
        return cls(table.__getitem__, range(len(table)), table.shape[1], origin, interval)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def start(self) -> float:
        return self.origin + self.rows[0] * self.interval

    @property
    def end(self) -> float:
        return self.origin + self.rows[-1] * self.interval

    def column(self, index: int) -> "Series":
        return replace(self, read=lambda part: self.read(part)[:, index : index + 1], width=1)

    def with_gaps_as_zero(self) -> "Series":
        return replace(self, read=lambda part: np.nan_to_num(self.read(part)))

    def between(self, start: float, end: float) -> "Series":
        """The rows from one time to another, which may be none."""
        first = math.ceil((start - self.start) / self.interval - _SAME_ROW)
        last = math.floor((end - self.start) / self.interval + _SAME_ROW)
        return replace(self, rows=self.rows[max(first, 0) : max(last + 1, 0)])

    def last(self, count: int) -> "Series":
        return replace(self, rows=self.rows[-count:])

    def whole_periods(self, period: float | None) -> "Series":
        """The last ones, or all the rows if there is no period or they hold none."""
        periods = math.floor(len(self) * self.interval / period + 1e-9) if period else 0
        return self.last(round(periods * period / self.interval)) if period and periods else self

    def part(self, first: int, count: int) -> "Series":
        return replace(self, rows=self.rows[first : first + count])

    def held(self) -> "Series":
        """The same, but read only once if it fits in one block."""
        if len(self) * self.width > ENTRIES_AT_ONCE:
            return self
        values = self.read(slice(self.rows.start, self.rows.stop))
        return Series.of_array(values, self.interval, self.start)

    def every(self, stride: int) -> "Series":
        def read(part: slice) -> Reals:
            rows = self.rows[::stride][part]
            return self.read(slice(rows.start, rows[-1] + 1, stride))

        count = len(self.rows[::stride])
        return Series(read, range(count), self.width, self.start, stride * self.interval)

    def blocks(self, halo: int = 0) -> Iterator[tuple[Reals, Reals]]:
        """Times and values. Each block but the first repeats `halo` rows of the one before."""
        for part in blocks(self.rows, max(self.width, 8)):
            first = max(part.start - halo, self.rows.start)
            times = self.origin + self.interval * np.arange(first, part.stop)
            yield times, self.read(slice(first, part.stop))
