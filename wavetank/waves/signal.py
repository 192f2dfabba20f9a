"""Turns a measured paddle record into a smooth motion."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.spectral.grid import fast_size
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.motion import SplineMotion, fixed_spline, smooth_step, spline_gain

_EDGE = 0.2  # the filter falls from 1 to 0 within this fraction of its cut-off, to either side
_ABOVE_NOISE = 30.0
_NEGLIGIBLE = 1e-5  # of the waves' energy


def integrated(times: Reals, velocities: Reals) -> Reals:
    """Positions from 0. The trapezoidal rule would lose 3 % at ten samples to a period."""
    from scipy.interpolate import make_interp_spline

    spline = make_interp_spline(times - times[0], velocities, k=5 if times.size > 5 else 3)
    return np.asarray(spline.antiderivative()(times - times[0]))


class PaddleRecord:
    """Positions at even times."""

    def __init__(self, times: Reals, positions: Reals) -> None:
        self.start, self.end = float(times[0]), float(times[-1])
        even, self.spacing = np.linspace(self.start, self.end, times.size, retstep=True)
        # Stamps that were merely rounded say less about the sampling than their even spread does.
        if np.abs(times - even).max() > 0.02 * self.spacing:
            positions = interpolate(times, positions, even, stencil=4)
        self.positions = positions

    def velocity_spectrum(self) -> tuple[Reals, Reals]:
        """Frequencies (Hz), and the velocity's variance at each, with the ends tapered."""
        velocity = np.diff(self.positions) / self.spacing
        u = (np.arange(velocity.size) + 0.5) / velocity.size
        taper = smooth_step(np.minimum(np.minimum(u, 1 - u) * 10, 1))
        size = fast_size(2 * velocity.size)
        power = np.abs(np.fft.rfft(velocity * taper, size)[1:]) ** 2 * 2 / size / velocity.size
        return np.arange(1.0, power.size + 1) / (size * self.spacing), power

    def noise_cutoff(self) -> float | None:
        """A cut-off (Hz) just above all that stands clear of white noise, if there is room."""
        frequency, power = self.velocity_spectrum()
        power = power / np.sin(np.pi * frequency * self.spacing) ** 2  # as for the position
        width = min(8, power.size)
        level = np.convolve(power, np.ones(width) / width, "same")
        clear = level > _ABOVE_NOISE * np.median(level[level.size // 4 :])
        if not clear.any():
            return None
        # A paddle's gain grows with frequency and then levels off, at about the velocity's peak.
        peak = frequency[np.argmax(clear * level * frequency**2)]
        energy = clear * level * np.minimum(frequency, 2 * peak) ** 2
        beyond = np.cumsum(energy[::-1])[::-1]
        top = frequency[np.count_nonzero(beyond > _NEGLIGIBLE * beyond[0]) - 1]
        cutoff = float(f"{max(1.5 * top, 4 * peak):.2g}")
        return cutoff if cutoff < 0.4 / self.spacing else None

    def motion(self, lowpass: float | None, settling: float) -> SplineMotion:
        """The record, filtered. Beyond each end it comes to rest there, within `settling` (s)."""
        fade = max(math.ceil(settling / self.spacing), 8)
        ringing = math.ceil(20 / lowpass / self.spacing) if lowpass else 0
        margin = min(fade + max(ringing, 32), 4 * self.positions.size + 64)
        fade = min(fade, margin - 32)
        # An odd reflection carries the position and the velocity on, so the filter sees no jump.
        extended = np.pad(self.positions, margin, "reflect", reflect_type="odd")
        outside = np.abs(np.arange(extended.size) - (extended.size - 1) / 2)
        outside -= (self.positions.size - 1) / 2
        rest = np.where(np.arange(extended.size) < margin, *self.positions[[0, -1]])
        extended += (rest - extended) * smooth_step(np.clip(outside / fade, 0, 1))

        size = fast_size(extended.size)
        extended = np.pad(extended, (0, size - extended.size), "edge")
        frequency = np.fft.rfftfreq(2 * size, self.spacing)
        gain = 1 / spline_gain(2 * np.pi * frequency * self.spacing)
        if lowpass:
            gain *= smooth_step(np.clip((1 + _EDGE - frequency / lowpass) / (2 * _EDGE), 0, 1))
        mirrored = np.concatenate([extended, extended[::-1]])
        knots = np.fft.irfft(np.fft.rfft(mirrored) * gain)[:size].copy()
        return fixed_spline(knots, self.start - margin * self.spacing, self.spacing)
