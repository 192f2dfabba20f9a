"""Evenly sampled signals that are read a part at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from wavetank.arrays import Reals

ENTRIES_AT_ONCE = 2**17
"""Numbers read from a file at a time, which bounds the memory that any command takes."""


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

    def last(self, count: int) -> "Series":
        return replace(self, rows=self.rows[-count:])

    def part(self, first: int, count: int) -> "Series":
        return replace(self, rows=self.rows[first : first + count])

    def held(self) -> "Series":
        """The same, but read only once if it fits in one block."""
        if len(self) * self.width > ENTRIES_AT_ONCE:
            return self
        values = self.read(slice(self.rows.start, self.rows.stop))
        return Series.of_array(values, self.interval, self.origin + self.rows.start * self.interval)

    def every(self, stride: int) -> "Series":
        def read(part: slice) -> Reals:
            rows = self.rows[::stride][part]
            return self.read(slice(rows.start, rows[-1] + 1, stride))

        origin, count = self.origin + self.rows.start * self.interval, len(self.rows[::stride])
        return Series(read, range(count), self.width, origin, stride * self.interval)

    def blocks(self, halo: int = 0) -> Iterator[tuple[Reals, Reals]]:
        """Times and values. Each block but the first repeats `halo` rows of the one before."""
        for part in blocks(self.rows, max(self.width, 8)):
            first = max(part.start - halo, self.rows.start)
            times = self.origin + self.interval * np.arange(first, part.stop)
            yield times, self.read(slice(first, part.stop))
