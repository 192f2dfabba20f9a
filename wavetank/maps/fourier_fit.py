"""Fits a Fourier map to a bed that is given as a depth at each x.

The unknown is the depth d at evenly spaced X along the bed of the strip. The bed is then
z = X + ξ − id, where ξ is the harmonic conjugate of d, and d must equal the depth asked for at
X + ξ. The paper iterates on just that, which diverges once the slope nears one. Here each step is
Newton's, solved in closed form as a Riemann–Hilbert problem (Wegmann's method), and the bed is
grown from a level one when a single stride is too far.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import MapError
from wavetank.maps.fixed.bed import check_length
from wavetank.spectral.fixed_point import solve_fixed_point

Depth = Callable[[Reals], Reals]

_NODES_PER_DEPTH = 8
_FEWEST_NODES = 256
_SURVEY = 2**14  # points at which a bed is inspected, so that a narrow feature is not missed
_SOLVED = 2e-13  # of the mean depth
_SHORTEST_STRIDE = 1 / 16
# Misfits, as fractions of the local depth.
_EXACT, _CLOSE, _CLOSE_AT_KINKS, _TOLERABLE = 1e-9, 1e-6, 1e-3, 1e-2


class Fit(NamedTuple):
    """The depth at each node, and the largest distance in metres from the bed asked for."""

    depths: Reals
    misfit: float


@dataclass(frozen=True)
class BedFitter:
    """Fits beds to one tank.

    With `level_surface` the map keeps Y = 0 level, and otherwise it fades out upward. On
    `ample_nodes` or more, a close fit is taken in place of an exact one, and at eight times that
    many the search ends.
    """

    start: float
    length: float
    periodic: bool
    level_surface: bool
    ample_nodes: int

    @property
    def period(self) -> float:
        return self.length if self.periodic else 2 * self.length

    @cached_property
    def _stations(self) -> Reals:
        return np.linspace(self.start, self.start + self.length, _SURVEY + 1)

    def sample(self, depth: Depth) -> Reals:
        """The depth at closely spaced points from one end to the other."""
        return _sample(depth, self._stations)

    def survey(self, depth: Depth) -> Complexes:
        """Points along the bed asked for. Raises MapError if it is not a bed at all."""
        x, depths = self._stations, self.sample(depth)
        if (bad := ~(np.isfinite(depths) & (depths > 0))).any():
            raise MapError(
                f"the depth is {depths[bad][0]:.4g} m at x = {x[bad][0]:g} m. It must be positive "
                "and finite all along the tank: the bed may not reach the surface."
            )
        if self.periodic and abs(depths[-1] - depths[0]) > 1e-4 * depths[0]:
            raise MapError(
                f"the depth is {depths[0]:g} m at the left end and {depths[-1]:g} m at the right, "
                "so the periodic ends do not meet. Give both the same depth, or use walls."
            )
        return x - 1j * depths

    def fit(self, depth: Depth, guess: Reals | None = None) -> Fit:
        """Solve on ever more nodes until the bed is met, starting with those of `guess`."""
        bed = self.survey(depth)
        mean_depth = -1 / np.mean(1 / bed.imag)
        check_length(self.length, mean_depth)
        needed = max(_NODES_PER_DEPTH * self.period / mean_depth, _FEWEST_NODES)
        count = 2 ** math.ceil(math.log2(needed)) if guess is None else guess.size
        most = max(8 * self.ample_nodes, 8 * needed, count)
        best, best_error, failures = None, math.inf, 0
        while count <= most and failures < 3:
            depths = None if guess is None else self.solve(depth, resample(guess, count))
            if depths is None and (depths := self._grow(depth, bed, count)) is None:
                count, failures = 4 * count, failures + 1
                continue
            fine = resample(depths, max(2 * count, _SURVEY))
            misfits = np.abs(self._depth_at(depth, self._positions(fine)) - fine)
            if (error := (misfits / np.abs(fine)).max()) < best_error:
                best, best_error = Fit(depths, float(misfits.max())), error
            close = _CLOSE_AT_KINKS if _has_kinks(depths) else _CLOSE
            if error < (close if count >= self.ample_nodes else _EXACT):
                break
            guess, count = depths, 2 * count
        if best is None or best_error > _TOLERABLE:
            steepest = bed.real[np.abs(np.diff(np.log(-bed.imag))).argmax()]
            raise MapError(
                f"the bed is too sharp for a smooth map, most of all near x = {steepest:.4g} m. "
                "Soften it there, or describe a fixed bed as a `polygon`, which takes any corner."
            )
        return best

    def solve(self, depth: Depth, guess: Reals, tolerance: float = _SOLVED) -> Reals | None:
        """The depths that meet the bed at as many nodes as `guess` has, if they can be found."""
        spacing = self.period / guess.size
        along = self.start + np.arange(guess.size) * spacing
        stencil = spacing / 4 * np.array([[-1], [0], [1]])

        def improved(depths: Reals) -> Reals:
            conjugate = self._conjugator(depths)
            behind, wanted, ahead = self._depth_at(depth, along + conjugate(depths) + stencil)
            # The step is an analytic function with the bed's direction, times (slide − i·sink).
            dip = np.arctan((ahead - behind) * (2 / spacing))
            stretch = np.exp(conjugate(dip))
            forward, downward = stretch * np.cos(dip), stretch * np.sin(dip)
            sink = (wanted - depths) * forward / stretch**2
            slide = conjugate(sink)
            slide -= np.mean(forward * slide - downward * sink) / forward.mean()
            return depths + forward * sink + downward * slide

        # Rounding errors in x, which grow with the tank, put a floor under the residual.
        noise = 4 * np.spacing(abs(self.start) + self.period)
        depths = solve_fixed_point(improved, guess, tolerance * guess.mean() + noise, 50, memory=8)
        return None if depths is None else np.fft.irfft(self._spectrum(depths))

    def amplitudes(self, depths: Reals) -> Complexes:
        """The a of depths = Re Σ a·exp(ikX)."""
        amplitudes = self._spectrum(depths)[:-1] * (2 / depths.size)
        amplitudes[0] /= 2
        return amplitudes

    def _grow(self, depth: Depth, bed: Complexes, count: int) -> Reals | None:
        """Solve by way of beds that lie between a level one and the one asked for."""
        level = -bed.imag.mean()
        depths, reached, stride = None, 0.0, 1.0
        while reached < 1 and stride >= _SHORTEST_STRIDE:
            fraction = min(reached + stride, 1.0)
            partial = _blend(depth, level, fraction)
            guess = self._long_wave_guess(partial, count) if depths is None else depths
            found = self.solve(partial, guess, _SOLVED if fraction == 1 else 1e-4)
            if found is None:
                stride = (fraction - reached) / 2
            else:
                depths, reached = found, fraction
        return depths if reached == 1 else None

    def _long_wave_guess(self, depth: Depth, count: int) -> Reals:
        """Under a level surface, a gentle bed spaces its nodes in proportion to the depth."""
        x = self.start + np.arange(count) * (self.period / count)
        depths = self._depth_at(depth, x)
        if not self.level_surface:
            return depths
        along = np.cumsum(1 / depths) - (1 / depths + 1 / depths[0]) / 2
        return np.interp(np.arange(count) / count, along / np.sum(1 / depths), depths, period=1)

    def _positions(self, depths: Reals) -> Reals:
        along = self.start + np.arange(depths.size) * (self.period / depths.size)
        return along + self._conjugator(depths)(depths)

    def _spectrum(self, values: Reals) -> Complexes:
        spectrum = np.fft.rfft(values)
        if not self.periodic:
            spectrum.imag = 0
        return spectrum

    def _conjugator(self, depths: Reals) -> Callable[[Reals], Reals]:
        """What gives Re f from −Im f on the bed of the strip whose depth is the mean of these."""
        factors = np.zeros(depths.size // 2 + 1, dtype=complex)
        factors[1:-1] = -1j
        if self.level_surface:
            wavenumbers = np.arange(1, depths.size // 2) * (2 * np.pi / self.period)
            factors[1:-1] /= np.tanh(wavenumbers * depths.mean())
        return lambda values: np.fft.irfft(factors * np.fft.rfft(values))

    def _depth_at(self, depth: Depth, x: Reals) -> Reals:
        """The bed continued beyond the tank, by repeats or by mirror images."""
        inside = x.ravel() - self.start
        inside -= self.period * np.floor(inside / self.period)
        inside = np.minimum(inside, 2 * self.length - inside).clip(0, self.length)
        return _sample(depth, self.start + inside).reshape(x.shape)


def resample(values: Reals, count: int) -> Reals:
    """A periodic function on at least as many nodes."""
    if count == values.size:
        return values
    return np.fft.irfft(np.fft.rfft(values, norm="forward")[:-1], count, norm="forward")


def _sample(depth: Depth, x: Reals) -> Reals:
    with np.errstate(all="ignore"):
        return np.broadcast_to(np.asarray(depth(x), dtype=float), x.shape)


def _blend(depth: Depth, level: float, fraction: float) -> Depth:
    return lambda x: level + fraction * (_sample(depth, x) - level)


def _has_kinks(depths: Reals) -> bool:
    """Whether the spectrum falls off as a low power of k, so that more nodes would gain little."""
    spectrum = np.abs(np.fft.rfft(depths))
    eighth = spectrum.size // 8
    return bool(spectrum[4 * eighth :].max() > spectrum[2 * eighth : 4 * eighth].max() / 10)
