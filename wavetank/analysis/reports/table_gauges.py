"""A laboratory's gauges. Only the user can say where they stood, and in what depth."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from wavetank.analysis.gauge_arrays import arrays_among, too_far_apart
from wavetank.analysis.gauge_table import GaugeTable
from wavetank.analysis.gauge_times import (
    check_little_is_lost,
    common_span,
    is_sparse,
    on_even_times,
    tell_of_gaps,
)
from wavetank.analysis.gauges import GaugeRecords
from wavetank.analysis.reports.gauge_source import GaugeArray, GaugeSource
from wavetank.analysis.sea_state import SeaState, sea_state
from wavetank.analysis.series import Series
from wavetank.errors import InputError
from wavetank.waves.theory import Water
from wavetank.wording import counted

_LEVEL = 0.01  # of the depth
_SHALLOWEST = 1e-4  # metres
_APART = 0.5  # wavelengths: room enough for a structure between two gauges


class TableGauges(GaugeSource):
    is_measured = True

    def __init__(
        self,
        path: Path,
        read: Callable[[Callable[[str], None]], GaugeTable],
        x: Sequence[float],
        depths: Sequence[float],
        current: float = 0.0,
    ) -> None:
        """`read` is given a way to warn. `depths` has none, one for all the gauges, or one each.

        `current` is that at the leftmost gauge.
        """
        self.path, self.title = path, path.name
        self.warnings: list[str] = []
        self._recordings, headed = read(self.warn)
        self._names = [name for each in self._recordings for name in each.names]
        self._span = common_span(self._recordings, self.warn)
        # Where the time jumps far, only a window to one side of the jump can be made even.
        is_parted = is_sparse(self._recordings[0].between(*self._span))
        self._whole = None if is_parted else on_even_times(self._recordings, *self._span)
        count = len(self._names)
        if len(x) not in (0, count):
            raise self._mismatch(f"--x gives {counted(len(x), 'position')}", "Give one for each")
        if len(depths) not in (0, 1, count):
            given = f"--depth gives {counted(len(depths), 'depth')}"
            raise self._mismatch(given, "Give one for all, or one for each")
        if any(depth < _SHALLOWEST for depth in depths):
            raise InputError(
                f"--depth {min(depths):g} is not a depth. Give {_SHALLOWEST:g} m or more."
            )
        self.x, self.floor = np.array(x, float) if x else headed, np.full(count, np.nan)
        self._depths = np.broadcast_to(np.array(depths or [math.nan], float), count)
        self.depth, self._current = max(depths, default=0.0), current
        if depths and not abs(current) < math.sqrt(Water.gravity * min(depths)):
            raise InputError(
                f"--current {current:g} is too fast for any wave to go against it in "
                f"{min(depths):g} m of water. Give it in m/s."
            )
        self.is_surveyed = bool(depths and np.isfinite(self.x).all())
        height = 4 * max(np.nanstd(each.levels, axis=0).max() for each in self._recordings)
        if depths and height > 2 * self.depth:
            self.warn(
                f"{path} has waves {height:.3g} m high, in {self.depth:g} m of water. If it is "
                "not in metres, give its --unit."
            )

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def _mismatch(self, given: str, remedy: str) -> InputError:
        names = ", ".join(self._names[:12]) + ", ..." * (len(self._names) > 12)
        return InputError(
            f"{given}, but {self.path} has {counted(len(self._names), 'column')} of elevation: "
            f"{names}. {remedy}, or choose with --columns."
        )

    def label(self, gauge: int) -> str:
        return self._names[gauge]

    def records(self, start: float | None = None, end: float | None = None) -> GaugeRecords:
        clocks = [each.time for each in self._recordings]
        first, last = min(time[0] for time in clocks), max(time[-1] for time in clocks)
        # A table's first row is often a step after the time at which its clock started.
        step = 1.001 * np.median(np.diff(clocks[0]))
        for flag, t in (("--from", start), ("--to", end)):
            if t is not None and not first - step <= t <= last + step:
                raise InputError(
                    f"{flag} {t:g}: {self.path} has records from {first:.9g} to "
                    f"{last:.9g} s. Choose a time within them."
                )
        if start is not None and end is not None and start > end:
            raise InputError(f"--from {start:g} is after --to {end:g}. Swap them.")
        start, end = first if start is None else start, last if end is None else end
        window = max(start, self._span[0]), min(end, self._span[1])
        whole = self._whole or on_even_times(self._recordings, *window)
        if not len(part := whole.between(start, end)):
            raise InputError(
                f"{self.path} has no rows from {start:g} to {end:g} s. Widen --from and --to."
            )
        for recording in self._recordings:
            tell_of_gaps(recording, *window, self.warn)

        def series(gauges: Sequence[int]) -> Series:
            return replace(part, read=lambda rows: part.read(rows)[:, gauges], width=len(gauges))

        return GaugeRecords(self.x, series)

    def settled(self, start: float | None, end: float | None) -> GaugeRecords:
        records = self.records(start, end)
        for recording in self._recordings:
            check_little_is_lost(recording, *records.window)
        return records

    def sea_state(self, records: GaugeRecords) -> SeaState:
        return sea_state(self._sample(records))

    def _stretches(self, gauges: Sequence[int]) -> list[list[int]]:
        """From left to right, parted where the depth changes."""
        ordered = np.array(sorted(range(self.x.size), key=self.x.__getitem__))
        changes = np.flatnonzero(np.abs(np.diff(np.log(self._depths[ordered]))) > _LEVEL) + 1
        parts = (part[np.isin(part, gauges)].tolist() for part in np.split(ordered, changes))
        return [part for part in parts if part]

    def _array(self, gauges: list[int]) -> GaugeArray:
        depth, first = self._depths[[gauges[0], int(self.x.argmin())]].tolist()
        return GaugeArray(gauges, Water(depth), self._current * first / depth)

    def arrays(self, gauges: Sequence[int], period: float) -> list[GaugeArray]:
        has_x, has_depth = np.isfinite(self.x).all(), np.isfinite(self._depths).all()
        if len(gauges) >= 2 and has_x != has_depth:
            self.warn(f"there is no reflection without {'--depth' if has_x else '--x'}.")
        if not (has_x and has_depth):
            return []
        lengths = [(each, self._array(each).wavelength(period)) for each in self._stretches(gauges)]
        return [self._array(array) for array in arrays_among(self.x, lengths)]

    def behind(self, array: GaugeArray, gauges: Sequence[int], period: float) -> GaugeArray | None:
        """A table does not say where a structure stood, so any wide gap may hold one."""
        past = [gauge for gauge in gauges if self.x[gauge] > self.x[array.gauges[-1]]]
        x = np.sort(self.x[[array.gauges[-1], *past]])
        if np.diff(x).max(initial=0) < _APART * array.wavelength(period):
            return None
        last = self._stretches(past)[-1]
        for found in self.arrays(last, period)[-1:]:
            if len(found.gauges) > 2 and np.ptp(self.x[found.gauges]) < found.wavelength(period):
                return found
        return self._array(last[-1:])

    def why_no_array(self, gauges: Sequence[int], period: float) -> str:
        if not self.is_surveyed:
            return "That needs --x and --depth."
        if not (level := [each for each in self._stretches(gauges) if len(each) > 1]):
            return "No two of the gauges stand in one depth."
        return too_far_apart(self._array(level[0]).wavelength(period))
