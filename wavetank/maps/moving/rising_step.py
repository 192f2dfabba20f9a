"""A step, one side of which rises or drops at a steady rate."""

import math
from typing import Literal

import numpy as np
from pyfftw import next_fast_len

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import MapError
from wavetank.maps.fixed.bed import check_length
from wavetank.maps.moving.lifted import LiftedBed, Shapes
from wavetank.spectral.fixed_point import solve_fixed_point

_BLUR = 1 / 25  # the Gaussian's standard deviation, over the shallower depth
_FILTER_REACH = 7.0  # kσ at which the filter has fallen to 2e-11
_LONGEST = 5000  # depths
_DAMPING = 1e-5  # of the last mode, on the line where F_Z is sampled


class RisingStep(LiftedBed):
    """A step between walls, whose `side` rises by `height` in `duration` from `t_start` on.

    With λ = cos(π(Z + iH)/L), the map F_Z = √((λ − λ₁)/(λ − λ₂)) is a sharp step between walls that
    are exactly L apart. Blurring it along X rounds the edge and leaves a finite Fourier series.
    The rounding fills in the foot, so the face stands back a little, by just enough to displace the
    same water as the sharp step. A negative height is a drop.
    """

    def __init__(
        self,
        start: float,
        length: float,
        position: float,
        depths: tuple[float, float],
        side: Literal["left", "right"],
        height: float,
        duration: float,
        t_start: float,
    ) -> None:
        self._depths = np.array(depths, dtype=float)
        self._rise = np.array([height, 0.0] if side == "left" else [0.0, height])
        self._t_start, self._duration, self._edge = t_start, duration, position - start
        _check(self._depths, self._rise, duration, self._edge, length)
        self.length = length
        self.depth = float(self._depths @ [self._edge, length - self._edge] / length)

        blur = _BLUR * self._depths.min()
        modes = next_fast_len(math.ceil(_FILTER_REACH / blur * length / np.pi))
        k = self._k = np.arange(modes) * (np.pi / length)
        # F_Z is singular on the bed, so it is sampled a little above it.
        height_sampled = -math.log(_DAMPING) / k[-1]
        self._phases = np.exp(
            1j * np.linspace(0, np.pi, modes + 1) - height_sampled * np.pi / length
        )
        gain = np.exp(k * height_sampled - (k * blur) ** 2 / 2)
        self._slope_to_lift = np.append(0, -gain[1:] / k[1:])

        t_end = t_start + duration
        self._shape_at(t_end)  # so that a step that cannot be mapped is refused before the run
        shape = self._shape_at(t_start)
        super().__init__(start, length, self.depth, False, shape, t_start, t_end, (), duration)

    def shapes(self, times: Reals, first: Complexes) -> Shapes:
        return Shapes(np.array([self._shape_at(t) for t in times]), 0.0)

    def stays_still(self, since: float, times: Reals) -> bool:
        return not self._rise.any()

    def _shape_at(self, t: float) -> Complexes:
        left, right = self._depths - self._rise * ((t - self._t_start) / self._duration)

        def improved(face: Reals) -> Reals:
            """Give the face the step's height, and put it where the basin has the step's area."""
            centre, half_width = face
            unit = self._unit_lifts(centre, half_width)
            climb = -2 * unit[1::2].sum()
            area_gained = self.length * (unit.sum() + half_width * (self._k @ unit**2) / 2)
            edge = self.length + area_gained / climb
            return np.array([centre + self._edge - edge, (left - right) / climb])

        guess = np.array([self._edge, (left - right) / np.pi])
        face = solve_fixed_point(improved, guess, 1e-12 * self.depth + 1e-14 * self.length, 60, 3)
        if face is None or not abs(face[1]) < face[0] < self.length - abs(face[1]):
            raise MapError(
                f"the step is too close to a wall for its height of {abs(left - right):.3g} m. "
                "Move it at least that far from both walls."
            )
        shape = np.zeros(self._k.size, dtype=complex)
        shape.imag = face[1] * self._unit_lifts(*face)
        shape[0] = 1j * (self.depth - left) - shape.sum()
        return shape

    def _unit_lifts(self, centre: float, half_width: float) -> Reals:
        """b / half_width, where F = Z + iΣ b·exp(ik(Z + iH)) has corners at centre ∓ half_width.

        Dividing by the width keeps the step's place defined when it has no height.
        """
        w, k = self._phases, self._k[1]
        spread = 4 * k * math.sin(k * centre) * np.sinc(half_width / self.length)
        excess = spread * w / (1 - 2 * w * math.cos(k * (centre - half_width)) + w * w)  # of F_Z²
        slope = excess / (1 + np.sqrt(1 + half_width * excess))
        return np.fft.irfft(slope.conj())[: self._k.size] * self._slope_to_lift


def _check(depths: Reals, rise: Reals, duration: float, edge: float, length: float) -> None:
    if not depths.min() > 0:
        raise MapError("both depths of a step must be positive.")
    if not (depths - rise).min() > 0:
        raise MapError(
            f"a rise of {rise.sum():g} m takes the bed to the surface. "
            f"Keep it under the depth on that side, {depths[rise.argmax()]:g} m."
        )
    if not duration > 0:
        raise MapError("the rise must take some time. Give it a positive duration.")
    if not 0 < edge < length:
        raise MapError("the step lies outside the tank. Put its position between the walls.")
    check_length(length, depths.min(), _LONGEST)
