"""What the numbers of a table must be like to serve its purpose."""

import numpy as np
from numpy.typing import NDArray

from wavetank.case.fields import MAX_POINTS
from wavetank.errors import InputError
from wavetank.tables.input import Input
from wavetank.tables.markers import SURE_MARKER, usual_markers
from wavetank.wording import counted

GAP_RATIO = 5
"""A time step is a gap if it is this many times longer than nine in ten of the steps."""


def check_polygon(data: Input) -> None:
    _check_length(data, 2, "a bed")
    if len(data.values) > MAX_POINTS:
        raise InputError(
            f"{data.name} has {len(data.values):,} points. Thin them to at most {MAX_POINTS:,}."
        )


def check_smooth(data: Input) -> None:
    if not (np.diff(data.values[:, 0]) < 0).all():
        remedy = "Sort the rows; for a vertical face or overhang use kind polygon."
        _check_increasing(data, "x", remedy)


def check_profile(data: Input) -> None:
    _check_length(data, 2, "a profile")
    _check_increasing(data, "x")


def check_spectrum(data: Input) -> None:
    _check_length(data, 2, "a spectrum")
    frequency, density = data.values.T
    refuse_first(data, frequency < 0, 0, "the frequency {} is negative. Give a one-sided spectrum.")
    _check_increasing(data, "frequency")
    refuse_first(data, density < 0, 1, "the spectral density {} is negative. Make it 0 or more.")
    if not density.any():
        raise InputError(f"{data.name}: the spectral density is 0 in every row. Check the columns.")


def check_components(data: Input) -> None:
    frequency, amplitude, _ = data.values.T
    is_no_wave = (frequency < 0) | ((frequency == 0) & (amplitude != 0))
    refuse_first(data, is_no_wave, 0, "the frequency {} makes no wave. Make it more than 0.")


def check_time_series(data: Input, scale: float) -> None:
    """`scale` is what the file's values have been multiplied by."""
    _check_length(data, 4, "a motion")
    written = (data.values[:, 1] / scale).round(8)
    for marker in usual_markers(written):
        message = f"{marker:.10g} seems to mark a missing value. Fill it in, or delete such rows."
        refuse_first(data, (written == marker) & (abs(marker) >= SURE_MARKER), 1, message)
    _check_increasing(data, "time")
    time = data.values[:, 0]
    steps = np.diff(time)
    # Not np.quantile, which would load NumPy's masked arrays.
    gaps = np.flatnonzero(steps > GAP_RATIO * np.sort(steps)[int(0.9 * (steps.size - 1))])
    if len(gaps):
        row = gaps[0] + 1
        raise InputError(
            f"{data.place(row)}: a gap in time from {time[row - 1]:.12g} to {time[row]:.12g} s, "
            f"where the usual step is {np.median(steps):.3g} s. Fill it in, or cut the file there."
        )


def _check_length(data: Input, fewest: int, purpose: str) -> None:
    if len(data.values) < fewest:
        raise InputError(
            f"{data.place(0)}: only {counted(len(data.values), 'row')} of numbers. "
            f"Give at least {fewest} for {purpose}."
        )


def _check_increasing(data: Input, name: str, remedy: str = "") -> None:
    values = data.values[:, 0]
    rows = np.flatnonzero(values[1:] <= values[:-1]) + 1
    if not len(rows):
        return
    before, after = values[rows[0] - 1], values[rows[0]]
    if before == after:
        problem, usual = f"repeats {after:.12g}", "Delete the row, or save more digits."
    else:
        problem = f"runs backward, from {before:.12g} to {after:.12g}"
        usual = "Sort the rows, or choose other columns."
    raise InputError(f"{data.place(rows[0])}: {name} {problem}. {remedy or usual}")


def refuse_first(data: Input, faulty: NDArray[np.bool_], column: int, message: str) -> None:
    if faulty.any():
        row = int(faulty.argmax())
        raise InputError(f"{data.place(row)}: {message.format(f'{data.values[row, column]:.12g}')}")
