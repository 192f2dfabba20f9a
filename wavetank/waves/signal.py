"""Turns a measured paddle record into a smooth motion."""

import math
from typing import Literal

import numpy as np

from wavetank.arrays import Reals
from wavetank.spectral.grid import fast_size
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.motion import SplineMotion, fixed_spline, smooth_step, spline_gain

_EDGE = 0.2  # the filter falls from 1 to 0 within this fraction of its cut-off, to either side
_ABOVE_NOISE = 30.0
_NEGLIGIBLE = 1e-5  # of the waves' energy
AT_REST = 0.05  # of the top speed
_RESTING = 0.01  # of the stroke
_LEAST_MARGIN = 64  # samples

Lead = Literal["carry on", "mirror", "hold"]
"""How a record is taken to have gone before its start."""


def integrated(times: Reals, velocities: Reals) -> Reals:
    """Positions from 0. The trapezoidal rule would lose 3 % at ten samples to a period."""
    from scipy.interpolate import make_interp_spline

    spline = make_interp_spline(times - times[0], velocities, k=5 if times.size > 5 else 3)
    return np.asarray(spline.antiderivative()(times - times[0]))


def rounding_step(values: Reals) -> float:
    """The step to which values were rounded, or 0 if that does not show."""
    gaps, moves = np.diff(np.sort(values)), np.abs(np.diff(values))
    gaps = gaps[gaps > 0]
    if gaps.size < 3 or np.mean(np.isclose(moves, gaps.min(), atol=0)) > 0.9:  # a steady speed
        return 0.0
    gaps = np.sort(gaps)[:200]
    for parts in range(1, 9 if gaps.size >= 8 else 2):
        steps = gaps[gaps < 30 * gaps[0]] / gaps[0] * parts
        if steps.size >= min(gaps.size, 8) and np.abs(steps - steps.round()).max() < 0.1:
            return float(gaps[0] / parts)
    return 0.0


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
        return _tapered_spectrum(np.diff(self.positions) / self.spacing, self.spacing)

    def moving(self) -> slice:
        """The samples between the rests at either end."""
        positions, stroke = self.positions, np.ptp(self.positions)
        noise = np.std(np.diff(positions, 3)) / math.sqrt(20)
        threshold = min(max(_RESTING * stroke, 6 * noise), 0.2 * stroke)
        first, after = (
            int(np.argmax(np.abs(side - _median(side[:5])) > threshold))
            for side in (positions, positions[::-1])
        )
        return slice(max(first - 1, 0), positions.size - after + 1)

    def _moving_spectrum(self) -> tuple[Reals, Reals]:
        """Frequencies, and the position's variance at each while the paddle moves."""
        steps, moving = np.diff(self.positions), self.moving()
        first, stop = moving.start, min(moving.stop - 1, steps.size)
        runs = np.cumsum(steps[first:stop] != 0)
        is_pause = np.bincount(runs)[runs] >= max(0.05 * runs.size, 8)
        moves = steps[first:stop][(steps[first:stop] != 0) | ~is_pause]
        # Some of each rest is kept, or the taper would cut into the motion, and spread it.
        margin = max(moves.size, _LEAST_MARGIN)
        kept = np.concatenate([steps[max(first - margin, 0) : first], moves, steps[stop:][:margin]])
        if moves.size < 2:
            kept = moves = steps
        frequency, power = _tapered_spectrum(kept, self.spacing)
        power *= kept.size / moves.size
        return frequency, power / (2 * np.sin(np.pi * frequency * self.spacing)) ** 2

    def starts_at_rest(self, period: float, top_speed: float) -> bool:
        """Judged by a fit to the first samples, since a filter smears a sudden acceleration."""
        count = min(max(round(period / 3 / self.spacing), 6), self.positions.size)
        times = np.arange(count) / count
        basis = times[:, None] ** np.array([0, 1, 2, 4])  # a stroke from rest, and a speed
        fit = np.linalg.lstsq(basis, self.positions[:count])[0]
        left = self.positions[:count] - basis @ fit
        scatter = math.sqrt(left @ left / max(count - 4, 1))
        doubt = scatter * math.sqrt(np.linalg.inv(basis.T @ basis)[1, 1])
        reach = top_speed * count * self.spacing
        return bool(abs(fit[1]) <= min(AT_REST * reach + 2 * doubt, 0.2 * reach))

    def noise_cutoff(self, rounding: float = 0.0) -> float | None:
        """A cut-off (Hz) just above all that stands clear of noise, if there is room.

        `rounding` is the step to which the positions were rounded.
        """
        frequency, power = self._moving_spectrum()
        width = min(8, power.size)
        level = np.convolve(power, np.ones(width) / width, "same")
        clear = level > _ABOVE_NOISE * _median(level[level.size // 4 :])
        # Rounding a periodic motion makes lines, not white noise, but no more variance in all.
        clear &= np.cumsum(power[::-1])[::-1] > 1.5 * rounding**2 / 12
        if not clear.any():
            return None
        # A paddle's gain grows with frequency and then levels off, at about the velocity's peak.
        peak = frequency[np.argmax(clear * level * frequency**2)]
        energy = clear * level * np.minimum(frequency, 2 * peak) ** 2
        beyond = np.cumsum(energy[::-1])[::-1]
        top = frequency[np.count_nonzero(beyond > _NEGLIGIBLE * beyond[0]) - 1]
        cutoff = float(f"{max(1.5 * top, 4 * peak):.2g}")
        return cutoff if cutoff < 0.4 / self.spacing else None

    def motion(
        self, lowpass: float | None, settling: float, lead: Lead = "carry on"
    ) -> SplineMotion:
        """The record, filtered. Beyond each end it comes to rest there, within `settling` (s)."""
        fade = max(math.ceil(settling / self.spacing), 8)
        ringing = math.ceil(20 / lowpass / self.spacing) if lowpass else 0
        margin = min(fade + max(ringing, 32), 4 * self.positions.size + 64)
        fade = min(fade, margin - 32)
        # An odd reflection carries the position and the velocity on, so the filter sees no jump.
        extended = np.pad(self.positions, margin, "reflect", reflect_type="odd")
        if lead != "carry on":  # from rest, when the acceleration is what must not jump
            before = np.pad(self.positions, (margin, 0), "reflect" if lead == "mirror" else "edge")
            extended[:margin] = before[:margin]
        outside = np.abs(np.arange(extended.size) - (extended.size - 1) / 2)
        outside -= (self.positions.size - 1) / 2
        rest = np.where(np.arange(extended.size) < margin, *self.positions[[0, -1]])
        extended += (rest - extended) * smooth_step(outside / fade)

        size = fast_size(extended.size)
        extended = np.pad(extended, (0, size - extended.size), "edge")
        frequency = np.fft.rfftfreq(2 * size, self.spacing)
        gain = 1 / spline_gain(2 * np.pi * frequency * self.spacing)
        if lowpass:
            gain *= smooth_step((1 + _EDGE - frequency / lowpass) / (2 * _EDGE))
        mirrored = np.concatenate([extended, extended[::-1]])
        knots = np.fft.irfft(np.fft.rfft(mirrored) * gain)[:size].copy()
        return fixed_spline(knots, self.start - margin * self.spacing, self.spacing)


def _tapered_spectrum(samples: Reals, spacing: float) -> tuple[Reals, Reals]:
    u = (np.arange(samples.size) + 0.5) / samples.size
    taper = smooth_step(np.minimum(u, 1 - u) * 10)
    size = fast_size(2 * samples.size)
    power = np.abs(np.fft.rfft(samples * taper, size)[1:]) ** 2 * 2 / size / samples.size
    return np.arange(1.0, power.size + 1) / (size * spacing), power


def _median(values: Reals) -> float:
    """NumPy's own loads its masked arrays, which takes longer than all else here."""
    return float(np.sort(values)[[(values.size - 1) // 2, values.size // 2]].mean())
