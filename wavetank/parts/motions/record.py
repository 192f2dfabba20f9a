"""The stroke that makes a record of elevation at a place, by linear theory."""

import math
from functools import cached_property

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.case import wavemaker as keys
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.motions.design import KEY, Design, PaddleContext, peak_of
from wavetank.spectral.grid import fast_size
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.motion import SplineMotion, smooth_step
from wavetank.waves.passage import Band, band_weight, filtered
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import solitary_width

_FEWEST_WAVES, _FEWEST_SAMPLES = 2.0, 5.0  # in a record, and to a wave
_MOST_KNOTS = 2e7
_LARGELY, _CALM = 0.5, 0.02  # of the record's RMS, and of its energy
_DEEP = 6.0  # kh


class WantedRecord:
    """A case's record at even times and about still water, and the band to make of it."""

    def __init__(self, context: PaddleContext, motion: keys.ElevationRecord) -> None:
        if problem := context.out_of_reach(motion.x):
            raise RefusalError(f"{KEY}.x", problem)
        self._context, self._motion = context, motion
        self.passage = context.passage(motion.x)
        stamps, values = context.table.T
        self.times, self.interval = np.linspace(stamps[0], stamps[-1], stamps.size, retstep=True)
        if np.abs(stamps - self.times).max() > 0.02 * self.interval:
            values = interpolate(stamps, values, self.times, stencil=4)
        if not np.ptp(values):
            raise RefusalError(f"{KEY}.file", f"{motion.file} holds no waves. Check its columns.")

        first = float(values[: values.size // 100 + 1].mean())
        self.hump = _hump_width(values - first) * self.interval
        """How long a tsunami or a solitary wave is above half its height (s). 0 for others."""
        self.level = first if self.hump else _still_level(values)
        self.elevation = values - self.level
        self.frequency, self.variance = self._spectrum()
        self.band = motion.band or self._default_band()
        inside = self.variance * band_weight(self.frequency, self.band) + np.finfo(float).tiny
        self._check_band(inside)
        self.peak = 0.25 / self.hump if self.hump else peak_of(self.frequency, inside)
        self.ramp = (self.hump or 1 / self.peak) if motion.ramp is None else motion.ramp
        self._check_sampling()

    @cached_property
    def stroke(self) -> SplineMotion:
        return self.passage.stroke(self.times, self.elevation, self.band)

    @cached_property
    def missed(self) -> Reals:
        """The part of the record that would have to leave the paddle before the start."""
        start, lead = self._context.start_time, self._lead()
        earlier = math.ceil(lead / self.interval)
        times = self.times[0] + self.interval * np.arange(-earlier, self.times.size)
        made = smooth_step((times - start) / max(self.ramp, self.interval))
        unmade = self.stroke.sample(times)[1] * (1 - made)

        def carry(frequency: Reals) -> Complexes:
            rate = 1j * math.tau * frequency
            return self.passage.response(frequency) * band_weight(frequency, self.band) / rate

        return filtered(unmade, self.interval, carry, lead)[earlier:]

    def complete_from(self) -> float:
        """The time by which the waves have arrived: the record's first, if it waits for them.

        Bound harmonics look like slow waves that are missed, so only a large loss is believed.
        """
        energy, start = self.elevation**2, self._context.start_time
        if self.hump:  # it outruns linear theory
            crest, depth = (
                self.elevation.max(),
                np.mean(self.passage.depths or self.passage.water.depth),
            )
            travel = self.passage.travel_time(1e-3 / self.hump) / math.sqrt(1 + crest / depth)
            is_late = (
                start + travel + self.hump / 2 > self.times[np.argmax(4 * energy > energy.max())]
            )
            return float(self.times[-1 if is_late else 0])
        lost = np.append(0, np.cumsum(self.missed**2 - _LARGELY**2 * energy)).argmax()
        period = math.ceil(1 / self.peak / self.interval)
        lost, opening = lost * (lost > period / 2), energy[: 2 * period].mean()
        is_calm = opening < _CALM * energy.mean()
        if is_calm and energy[:lost].sum() < _CALM * energy.sum():
            return float(self.times[0])
        front = self.times[0] + lost * self.interval
        arrival = start + self.ramp + self._slowest(0.99)
        return float(np.clip(arrival, front, max(front, (front + self.times[-1]) / 2)))

    def earliest_start(self) -> float:
        """The start from which the whole record can be made."""
        return math.floor(self.times[0] - self._slowest(0.999) - 2 * self.ramp)

    def _slowest(self, fraction: float) -> float:
        """How long this fraction of the energy within the band takes to arrive."""
        inside = self.variance * band_weight(self.frequency, self.band) ** 2
        return self.passage.travel_time(_quantile(self.frequency, inside, fraction))

    def _lead(self) -> float:
        return self.passage.travel_time(1.1 * self.band[1]) + 4 / self.peak

    def _spectrum(self) -> tuple[Reals, Reals]:
        values, count = self.elevation, fast_size(2 * self.times.size)
        if not self.hump:  # a gauge may drift
            along = np.linspace(-1, 1, values.size)
            values = values - along * (along @ values) / (along @ along)
        power = np.abs(np.fft.rfft(values, count)[1:]) ** 2 * 2 / count / values.size
        return np.arange(1.0, power.size + 1) / (count * self.interval), power

    def _default_band(self) -> Band:
        highest = 0.4 / self.interval
        if self.hump:
            return 0.0, _rounded(min(2 / self.hump, highest))
        frequency, peak = self.frequency, peak_of(self.frequency, self.variance)
        low = np.clip(_quantile(frequency, self.variance, 0.02) / 1.5, peak / 6, peak / 2)
        high = np.clip(_quantile(frequency, self.variance, 0.98), 3 * peak, 5 * peak)
        # Shallow water carries many harmonics. Those that stand clear of the noise are made too.
        clear = self.variance - np.median(self.variance[frequency.size // 4 :]) / math.log(2)
        water = self._context.findings.water(self._context.bed.depth(self._motion.x))
        shallow = min(water.frequency(_DEEP / water.depth) / math.tau, 10 * peak)
        high = max(high, min(_quantile(frequency, clear, 0.999), shallow))
        return _rounded(low), _rounded(min(high, highest))

    def _check_band(self, inside: Reals) -> None:
        if self._motion.band is None:
            return
        (low, high), fraction = self._motion.band, inside.sum() / self.variance.sum()
        if not (low < high and fraction > 0.01):
            raise RefusalError(
                f"{KEY}.band",
                f"the band from {low:g} to {high:g} Hz holds none of the record, whose peak is at "
                f"{peak_of(self.frequency, self.variance):.3g} Hz. Give [low, high] around that.",
            )
        if high > 0.5 / self.interval:
            raise RefusalError(
                f"{KEY}.band",
                f"a record with a row every {self.interval:.3g} s is too coarse for {high:g} Hz. "
                f"End the band below {0.5 / self.interval:.3g} Hz, or sample more often.",
            )

    def _check_sampling(self) -> None:
        file, period, span = self._motion.file, 1 / self.peak, np.ptp(self.times)
        if (2 * self.hump or period) < _FEWEST_SAMPLES * self.interval:
            raise RefusalError(
                f"{KEY}.file",
                f"{file} is too coarse: it has a row every {self.interval:.3g} s, and waves of "
                f"{period:.3g} s. Give at least ten rows to a wave, with time in seconds.",
            )
        if not self.hump and span < _FEWEST_WAVES * period:
            raise RefusalError(
                f"{KEY}.file",
                f"{file} is too short: it lasts {span:.3g} s, and its waves {period:.3g} s. Give "
                "at least two whole waves, or still water before and after a lone one.",
            )
        reach = self._lead() + 16 / (self.band[0] or self.band[1] / 4)
        if reach * max(1 / self.interval, 12 * self.band[1]) > _MOST_KNOTS:
            raise RefusalError(
                f"{KEY}.band",
                f"waves from {self.band[0]:g} to {self.band[1]:g} Hz need a signal that begins "
                f"{reach:.3g} s early, which is too long. Narrow the band, and check that the "
                "record's time is in seconds.",
            )


def record(context: PaddleContext, motion: keys.ElevationRecord) -> Design:
    wanted = WantedRecord(context, motion)
    frequency, water = wanted.frequency, context.water
    _check_height(context, wanted, motion)
    _check_timing(context, wanted, motion.x)
    weight = band_weight(frequency, wanted.band)
    made = wanted.variance * weight**2
    left_out = math.sqrt(np.average((1 - weight) ** 2, weights=wanted.variance))
    message = (
        f"made from {wanted.band[0]:g} to {wanted.band[1]:g} Hz, about a still level of "
        f"{wanted.level:.2g} m. What lies outside that band is {left_out:.0%} of its RMS."
    )
    context.findings.notes.append(f"The record is {message}")
    if left_out > 0.3:
        context.findings.warn(f"{KEY}.band", f"the record is {message} Widen it, if that is waves.")

    frequency, made = frequency[made > 0], made[made > 0]
    strokes = made / np.abs(wanted.passage.response(frequency)) ** 2
    at_paddle = strokes * context.gain(frequency) ** 2
    height = np.ptp(wanted.elevation) * math.sqrt(at_paddle.sum() / wanted.variance.sum())
    waves = context.waves(frequency, at_paddle, height, wanted.peak)
    if wanted.hump:
        waves = WaveSource(height, solitary_width(height, water.depth), water, 0, False)
    defaults = {"ramp": wanted.ramp, "band": wanted.band}
    return Design(wanted.stroke, waves, defaults, "file", (frequency, strokes))


def _check_height(
    context: PaddleContext, wanted: WantedRecord, motion: keys.ElevationRecord
) -> None:
    water = context.findings.water(context.bed.depth(motion.x))
    limit = water.highest_wave_of_period(1 / wanted.peak)
    if (height := np.ptp(wanted.elevation)) > 2 * limit:
        raise RefusalError(
            f"{KEY}.file",
            f"{motion.file} spans {height:.3g} m from trough to crest, and its waves break at "
            f"about {limit:.2g} m in {water.depth:g} m of water. Give its unit, or scale it down.",
        )


def _check_timing(context: PaddleContext, wanted: WantedRecord, x: float) -> None:
    (first, last), start = wanted.times[[0, -1]], context.start_time
    end = start + context.findings.case.settings.time.duration
    if end <= first:
        message = f"the run ends at {end:g} s, before the record begins at {first:g} s."
        context.findings.warn("time.duration", f"{message} Lengthen it.")
    complete = wanted.complete_from()
    if complete <= first:
        return
    remedy = f"Set time.start: {wanted.earliest_start():g}, and lengthen time.duration as much."
    if complete > last - 1 / wanted.peak:
        raise RefusalError(
            "time.start",
            f"the record is too short or too early: its waves are over before any that leave the "
            f"paddle at {start:g} s can reach x = {x:g} m. {remedy}",
        )
    message = f"waves that are wanted before {complete:.4g} s cannot all reach x = {x:g} m in time."
    context.findings.warn("time.start", f"{message} {remedy}")


def _still_level(values: Reals) -> float:
    """That of the calm before the waves, if there is one. Waves change the mean."""
    opening = values[: max(values.size // 25, 8)]
    return float((opening if np.ptp(opening) < 0.03 * np.ptp(values) else values).mean())


def _hump_width(elevation: Reals) -> int:
    """The samples above half the highest of some long waves, which move water one way; or 0."""
    size = np.abs(elevation) / np.abs(elevation).max()
    high = np.flatnonzero(size > 0.5)
    is_one = np.ptp(high) < 1.5 * high.size and size[-1] < 0.25
    waits = size[: size.size // 10 + 1].max() < 0.15
    if not (is_one or waits) or abs(elevation.sum()) < np.abs(elevation).sum() / 2:
        return 0
    humps = np.split(high, np.flatnonzero(np.diff(high) > 1 + high.size // 20) + 1)
    return max(humps, key=lambda rows: size[rows].max()).size


def _quantile(frequency: Reals, variance: Reals, fraction: float) -> float:
    below = np.cumsum(variance)
    return float(frequency[np.argmax(below >= fraction * below[-1])])


def _rounded(frequency: float) -> float:
    return float(f"{frequency:.3g}")
