"""The stroke that makes a record of elevation at a place, by linear theory."""

import math
from functools import cached_property

import numpy as np

from wavetank.arrays import Reals
from wavetank.case import wavemaker as keys
from wavetank.setup.findings import RefusalError, WaveSource
from wavetank.setup.motions.design import KEY, Design, PaddleContext, peak_of
from wavetank.spectral.grid import fast_size
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.motion import SplineMotion, smooth_step
from wavetank.waves.passage import Band, band_weight, filtered
from wavetank.waves.theory import solitary_width

_FEWEST_WAVES, _FEWEST_SAMPLES = 2.0, 5.0  # in a record, and to a wave
_MOST_KNOTS = 2e7
_UNMISSED = 0.05  # of the record's RMS, then and overall: what a late start may lose unremarked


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
        """How long a lone long wave is above half its height (s). 0 for any other record."""
        self.level = first if self.hump else float(values.mean())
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

    def complete_from(self) -> float:
        """The time after which no waves are wanted that would have to leave before the start."""
        start, lead = self._context.start_time, self._lead()
        earlier = math.ceil(lead / self.interval)
        times = self.times[0] + self.interval * np.arange(-earlier, self.times.size)
        made = smooth_step(np.clip((times - start) / max(self.ramp, self.interval), 0, 1))
        unmade = self.stroke.sample(times)[1] * (1 - made)

        def carry(frequency: Reals) -> np.ndarray:
            rate = 1j * math.tau * frequency
            return self.passage.response(frequency) * band_weight(frequency, self.band) / rate

        missed = filtered(unmade, self.interval, carry, lead)[earlier:]
        energy = self.elevation**2
        excess = missed**2 - _UNMISSED**2 * (energy + energy.mean()) / 2
        # A steep crest's bound harmonics look like slow waves that are missed, so look no further
        # than the first lull after the main waves can have arrived.
        main = self.frequency[np.searchsorted(np.cumsum(self.variance), 0.9 * self.variance.sum())]
        arrival = start + self.ramp + self.passage.travel_time(min(main, self.band[1]))
        lost, lull = np.append(0, np.cumsum(excess)), math.ceil(4 / self.peak / self.interval)
        is_quiet = (lost[lull:] < lost[:-lull]) & (self.times[: lost[lull:].size] >= arrival)
        late = lost[: is_quiet.argmax() + 1 if is_quiet.any() else None].argmax()
        return float(self.times[0] + late * self.interval)

    def earliest_start(self) -> float:
        """The start from which the whole record can be made."""
        return math.floor(self.times[0] - self.passage.travel_time(self.band[1]) - 2 * self.ramp)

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
        below, peak = (
            np.cumsum(self.variance) / self.variance.sum(),
            peak_of(self.frequency, self.variance),
        )
        low, high = self.frequency[np.searchsorted(below, [0.02, 0.98])]
        low, high = np.clip(low / 1.5, peak / 6, peak / 2), np.clip(high, 3 * peak, 5 * peak)
        return _rounded(low), _rounded(min(high, highest))

    def _check_band(self, inside: Reals) -> None:
        if self._motion.band is None:
            return
        (low, high), share = self._motion.band, inside.sum() / self.variance.sum()
        if not (low < high and share > 0.01):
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
    if not (start < last and first < end):
        raise RefusalError(
            "time.start",
            f"the run, from {start:g} to {end:g} s, misses the record, which is from {first:g} to "
            f"{last:g} s. Leave time.start out, or lengthen time.duration.",
        )
    complete = wanted.complete_from()
    if complete <= first:
        return
    remedy = f"Set time.start: {wanted.earliest_start():g}, and lengthen time.duration as much."
    energy = wanted.elevation**2
    early = energy[wanted.times < complete].sum() / energy.sum()
    if complete > last - 1 / wanted.peak and not wanted.hump:
        raise RefusalError(
            "time.start",
            f"the record is too short: it ends at {last:g} s, before waves that leave the paddle "
            f"at {start:g} s have all reached x = {x:g} m. {remedy}",
        )
    message = f"waves that are wanted before {complete:.4g} s cannot all reach x = {x:g} m in time."
    if early > 0.02:
        context.findings.warn("time.start", f"{message} {remedy}")
    else:
        context.findings.notes.append(f"Small {message}")


def _hump_width(elevation: Reals) -> int:
    """The samples above half the height of one long wave, which moves water one way; or 0."""
    size = np.abs(elevation)
    high = np.flatnonzero(size > size.max() / 2)
    is_one = np.ptp(high) < 1.5 * high.size and size[-1] < size.max() / 4
    return high.size if is_one and abs(elevation.sum()) > size.sum() / 2 else 0


def _rounded(frequency: float) -> float:
    return float(f"{frequency:.3g}")
