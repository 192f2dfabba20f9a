"""A lifted map, and the potential of its motion, over one span of time.

    F = start + Z + Σ a·exp(ik(Z + iH))        W = i·flux·(Z + iH) + Σ w·exp(ik(Z + iH))

The sums are over k ≥ 0, and a, w and the flux are Chebyshev series in time. F_t and W_t are the
exact rates of those series. A *shape* is the a of one moment.
"""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import F_T, F_Z, MAP_ROWS, W_T, W_Z, BedMap, F, Z
from wavetank.maps.fourier_sum import sum_modes
from wavetank.maps.moving.chebyshev import TO_SERIES, fill_weights, rates_at_nodes
from wavetank.maps.moving.graded_lattice import GradedLattice

_LATTICE_FLOOR = 1 / 3  # of the least depth: a trough seldom comes closer to the bed
_LEAST_DEPTH = 1 / 50  # of the mean


def wavenumbers(shapes: Complexes, period: float) -> Reals:
    return np.arange(shapes.shape[-1], dtype=float) * (2 * np.pi / period)


def on_bed(amplitudes: Complexes) -> Complexes:
    """Σ a·exp(ikX) over one period, at two points to each mode."""
    return np.fft.ifft(amplitudes, 2 * amplitudes.shape[-1], norm="forward")


def least_depth(shapes: Complexes, depth: float) -> float:
    return max(depth - on_bed(shapes).imag.max(), _LEAST_DEPTH * depth)


class Panel:
    """The map through `shapes` at the Chebyshev nodes of a span. One shape is a bed at rest."""

    def __init__(self, tank: BedMap, start: float, end: float, shapes: Complexes) -> None:
        self._origin, self._period, self._depth = tank.start, tank.period, tank.depth
        self._start, self._end = float(start), float(end)
        self._moves = len(shapes) > 1
        self._k = wavenumbers(shapes, tank.period)
        self._weights = np.zeros((2, len(shapes)))
        self._weights[0, 0] = 1
        self._series = np.zeros((len(shapes), 2, self._k.size), dtype=complex)
        self._flux = np.zeros(len(shapes))
        if self._moves:
            self._series[:, 0] = TO_SERIES @ (shapes - shapes[0])
            flow = TO_SERIES @ self._flow_through_bed(shapes)
            self._flux, self._series[:, 1, 1:] = flow[:, 0].real, flow[:, 1:] / self._k[1:]
        self._series[0, 0] += shapes[0]
        floor = _LATTICE_FLOOR * least_depth(shapes, tank.depth)
        self._lattice = GradedLattice(
            self._series, self._flux, tank.start, tank.period, tank.depth, floor
        )

    def _flow_through_bed(self, shapes: Complexes) -> Complexes:
        """The c of Im W_Z = Im(F_Z conj F_t) = Re Σ c·exp(ikX) on the bed, at each node."""
        slopes = 1 + on_bed(shapes * (1j * self._k))
        drifts = rates_at_nodes(self._end - self._start) @ on_bed(self._series[:, 0])
        flow = (slopes * drifts.conj()).imag
        amplitudes = 2 * np.fft.rfft(flow, norm="forward")[:, :-1]
        amplitudes[:, 0] /= 2
        return amplitudes

    def shape(self, t: float) -> Complexes:
        self._set_time(t)
        return self._weights[0] @ self._series[:, 0]

    def evaluate(self, t: float, points: Reals, potential: bool = False) -> None:
        """Fill in the points. With `potential`, Re W takes the place of Re W_t."""
        stamp = self._set_time(t)
        if not self._lattice.look_up(points, self._weights, stamp, potential):
            return
        beyond = self._lattice.cover(points[Z + 1])
        self._lattice.look_up(points, self._weights, stamp, potential)
        beyond = beyond[np.isfinite(points[Z : Z + 2, beyond]).all(axis=0)]
        if beyond.size:
            where = points[Z, beyond] + 1j * points[Z + 1, beyond]
            with np.errstate(over="ignore"):
                points[F:MAP_ROWS, beyond] = self.summed(t, where, potential)[F:]

    def summed(self, t: float, where: Complexes, potential: bool = False) -> Reals:
        """What `evaluate` gives, straight from the Fourier series: slow, but good on the bed."""
        self._set_time(t)
        (shape, flow), (shape_rate, flow_rate) = np.tensordot(self._weights, self._series, 1)
        flux, flux_rate = self._weights @ self._flux
        last, last_flux = (flow, flux) if potential else (flow_rate, flux_rate)
        series = [shape, 1j * self._k * shape, shape_rate, 1j * self._k * flow, last]
        above_bed = where + 1j * self._depth
        sums = np.zeros((len(series), where.size), dtype=complex)
        needed = len(series) if self._moves else 2
        sums[:needed] = sum_modes(np.array(series[:needed]), self._period, above_bed)

        points = np.empty((MAP_ROWS, where.size))
        values = where, self._origin + where + sums[0], 1 + sums[1], sums[2], 1j * flux + sums[3]
        for row, value in zip((Z, F, F_Z, F_T, W_Z), values, strict=True):
            points[row], points[row + 1] = value.real, value.imag
        points[W_T] = sums[4].real - last_flux * above_bed.imag
        return points

    def _set_time(self, t: float) -> float:
        """Set the weights, and return a number that changes only when they do."""
        if not self._moves:
            return 0.0
        fill_weights(self._weights, float(t), self._start, self._end)
        return float(t)
