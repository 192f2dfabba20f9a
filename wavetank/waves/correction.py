"""The second-order part of a paddle's motion, as a quadratic filter on the first-order part.

The transfer functions are smooth, so they are Chebyshev series in the logarithms of the two
frequencies. The motion is filtered by each polynomial, and the results are multiplied in time. The
cost does not depend on the number of components, and the motion need not repeat.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from wavetank.arrays import Complexes, Reals
from wavetank.spectral.grid import fast_size
from wavetank.waves.motion import (
    KNOTS_PER_PERIOD,
    Motion,
    SplineMotion,
    fixed_spline,
    smooth_step,
    spline_gain,
)
from wavetank.waves.second_order import QuadraticTransfer

_SKIRT = 1.25  # the filter falls to nothing over this ratio of frequencies, outside the band
_GROWTH = 1.5  # the series leave out this power of each frequency, or short waves would swamp them
_MARGIN, _KEPT = 4, 8  # a stretch's margins and its middle, in periods of the slowest correction


class Correction:
    """For first-order motions within a band (Hz)."""

    def __init__(self, transfer: QuadraticTransfer, band: tuple[float, float]) -> None:
        self._low, self._high = band[0] / _SKIRT, band[1] * _SKIRT
        # In deep water, the difference terms change quickly where the long wave feels the bed.
        detail = 2 * math.tau * band[1] * math.sqrt(transfer.water.depth / transfer.water.gravity)
        self._degree = round(12 + np.clip(detail, 8, 20) * math.log(self._high / self._low))
        # Nodes of two degrees never coincide, which the difference terms need.
        rows, columns = (chebyshev.chebpts1(self._degree + more) for more in (1, 2))
        to_rows, to_columns = (
            np.linalg.pinv(chebyshev.chebvander(nodes, self._degree)) for nodes in (rows, columns)
        )
        omegas = [
            math.tau * self._low * (self._high / self._low) ** ((nodes + 1) / 2)
            for nodes in (rows, columns)
        ]
        scale = np.outer(*omegas) ** -_GROWTH
        self._sum = to_rows @ (scale * transfer.sum(*omegas)) @ to_columns.T
        self._difference = to_rows @ (scale * transfer.difference(*omegas)) @ to_columns.T
        self._interval = 1 / (KNOTS_PER_PERIOD / 2 * band[1])
        """Between samples of the first-order motion. Knots are four times as close."""

    def of_group(self, motion: Motion, start: float) -> SplineMotion:
        """For a motion that ends. The paddle is left further back, by the water that it lacks."""
        margin = 8 / self._low
        count = fast_size((motion.still_after - start + 2 * margin) / self._interval)
        frequency, velocity = self._velocity(motion, start - margin, count)
        knots, spacing = self._knots(frequency, velocity, count), self._interval / 4
        knots += velocity[0].real * spacing * np.arange(knots.size)
        return fixed_spline(knots - knots[round(margin / spacing)], start - margin, spacing)

    def of_sea(self, motion: Motion, slowest: float) -> SplineMotion:
        """For an endless one. Frequencies under `slowest` (Hz) would carry the paddle away."""
        unit = fast_size(1 / (slowest * self._interval))
        count, kept = (_KEPT + 2 * _MARGIN) * unit, 4 * _KEPT * unit

        @lru_cache(maxsize=2)
        def stretch(number: int) -> Reals:
            start = (number * _KEPT - _KEPT / 8 - _MARGIN) * unit * self._interval
            frequency, velocity = self._velocity(motion, start, count)
            velocity *= -np.expm1(-((frequency / slowest) ** 4))
            return self._knots(frequency, velocity, count)[4 * _MARGIN * unit :][:kept]

        def coefficients(first: int, count: int) -> Reals:
            numbers, places = np.divmod(np.arange(first, first + count) + kept // 8, kept)
            return np.concatenate([stretch(n)[places[numbers == n]] for n in np.unique(numbers)])

        reach = 1.5 * float(np.abs(stretch(0)).max())
        return SplineMotion(coefficients, 0.0, self._interval / 4, reach)

    def _velocity(self, motion: Motion, start: float, count: int) -> tuple[Reals, Complexes]:
        """Frequencies and the correction's Fourier coefficients, for a stretch with faded ends."""
        index = np.arange(count)
        fade = smooth_step(np.minimum(index, count - index) * self._interval * self._low / 4)
        strokes = np.fft.rfft(fade * motion.sample(start + self._interval * index)[0])
        frequency = np.arange(strokes.size, dtype=float) / (count * self._interval)
        inside = np.flatnonzero((frequency > self._low) & (frequency < self._high))
        place, width = np.log(frequency[inside] / self._low), math.log(self._high / self._low)
        skirt = smooth_step(np.minimum(place, width - place) / math.log(_SKIRT))
        spectra = np.zeros((self._degree + 1, count), dtype=complex)
        polynomials = chebyshev.chebvander(2 * place / width - 1, self._degree).T
        weights = skirt * (math.tau * frequency[inside]) ** _GROWTH
        spectra[:, inside] = 2 * strokes[inside] * weights * polynomials
        parts = np.fft.ifft(spectra)
        partners = self._sum @ parts + self._difference @ parts.conj()
        return frequency, np.fft.rfft((parts * partners).sum(axis=0).real / 2, norm="forward")

    def _knots(self, frequency: Reals, velocity: Complexes, count: int) -> Reals:
        """Of the position, without the mean velocity's drift."""
        omega = math.tau * frequency[1:]
        position = velocity[1:] / (1j * omega * spline_gain(omega * self._interval / 4))
        return np.fft.irfft(np.append(0, position), 4 * count, norm="forward")
