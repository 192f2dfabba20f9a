"""Linear filters in frequency, applied to a series a part at a time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wavetank.analysis import spectra
from wavetank.analysis.series import Series
from wavetank.arrays import Complexes, Reals

Filter = Callable[[Reals, Complexes], Complexes]
"""From frequencies (Hz) and a transform by (frequency, column) to another such transform."""


def filtered(series: Series, mean: Reals, apply: Filter, width: int) -> Series:
    """The filter gives `width` columns. Beyond its ends, the series is taken to be at its mean."""
    margin = min(len(series), spectra.LONGEST_SEGMENT // 4)

    def read(part: slice) -> Reals:
        first, stop = part.start - margin, part.stop + margin
        rows = range(max(first, series.rows.start), min(stop, series.rows.stop))
        # A cut through the record is faded out, or it would ring far into the part.
        index = np.arange(rows.start, rows.stop)
        from_cut = np.minimum(
            index - first if first > series.rows.start else margin,
            stop - index if stop < series.rows.stop else margin,
        )
        fade = np.sin(np.pi / 2 * np.minimum(from_cut / margin, 1)) ** 2
        values = (series.read(slice(rows.start, rows.stop)) - mean) * np.reshape(fade, (-1, 1))
        size = 1 << (len(rows) + margin - 1).bit_length()
        frequency = np.arange(size // 2 + 1.0) / (size * series.interval)
        result = np.fft.irfft(apply(frequency, np.fft.rfft(values, size, axis=0)), size, axis=0)
        return result[part.start - rows.start : part.stop - rows.start : part.step]

    return replace(series, read=read, width=width)


def hilbert_transform(series: Series, mean: Reals) -> Series:
    """Turns each cosine into a sine. A short series is taken to repeat, as whole periods do."""
    if len(series) <= spectra.LONGEST_SEGMENT:
        values = series.read(slice(series.rows.start, series.rows.stop))
        turned = np.fft.irfft(-1j * np.fft.rfft(values, axis=0), len(series), axis=0)
        return Series.of_array(turned, series.interval, series.start)
    return filtered(series, mean, lambda frequency, transform: -1j * transform, series.width)
