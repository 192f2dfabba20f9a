"""Rows at either end of a record in time that are no samples: coordinates, and zeros."""

from dataclasses import replace

import numpy as np

from wavetank.arrays import Reals
from wavetank.tables.input import Input
from wavetank.wording import counted

_MOST_COORDINATES = 4
_FEWEST_SAMPLES = 8
_OFF_THE_CLOCK = 4  # usual intervals


def without_padding(record: Input) -> Input:
    """Time is the first column. What is passed over is added to the warnings."""
    values, warnings = record.values, list(record.warnings)
    filled = np.flatnonzero(np.nan_to_num(values).any(axis=1))
    stop = len(values)
    # A clock that runs up to 0 may end with a true row of zeros.
    if filled.size >= _FEWEST_SAMPLES and values[filled[-1], 0] > 0:
        stop = filled[-1] + 1
    if zeros := int(np.count_nonzero(values[stop:, 0] == 0)):
        rows = counted(zeros, "row")
        warnings.append(f"{record.place(stop)}: passed over, as padding: {rows} of zeros.")
    if start := _coordinate_rows(values[:stop]):
        warnings.append(
            f"{record.place(0)}: passed over, as coordinates and no samples: "
            f"{counted(start, 'row')}. The record starts at {values[start, 0]:g} s."
        )
    return replace(record.rows(slice(start, stop)), warnings=tuple(warnings))


def _coordinate_rows(values: Reals) -> int:
    """Such rows are off the clock, and are numbered -1, -2, ... or hold no possible samples."""
    if len(values) < _MOST_COORDINATES + _FEWEST_SAMPLES:
        return 0
    time, steps = values[:, 0], np.diff(values[:, 0])
    later = np.sort(steps[_MOST_COORDINATES:][steps[_MOST_COORDINATES:] > 0])
    if not later.size:
        return 0
    first = steps[:_MOST_COORDINATES]
    is_off = ~((first > 0) & (first < _OFF_THE_CLOCK * later[later.size // 2]))
    if not is_off.any():
        return 0
    count = int(np.flatnonzero(is_off)[-1]) + 1
    head, samples = values[:count, 1:], values[count:, 1:]
    low, high = np.fmin.reduce(samples), np.fmax.reduce(samples)
    is_outside = (np.abs(head - (low + high) / 2) > high - low).any()
    is_numbered = np.array_equal(time[:count], -1 - np.arange(count))
    has_no_clock = (np.isnan(time[:count]) | (time[:count] == 0)).all() and count > 1
    return count if is_numbered or is_outside or has_no_clock else 0
