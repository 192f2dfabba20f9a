"""A record of elevation at a place, wave by wave.

Correcting each frequency by linear theory stalls on steep waves, which travel faster than it says.
Time reversal gives a better inverse, though still a rough one. So the signal is corrected by the
difference between the inverse of the wanted record and that of the one made.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.parts.motions.record import WantedRecord
from wavetank.spectral.interpolation import interpolate
from wavetank.studies.match.bench import Bench, PaddleTrial
from wavetank.studies.match.goal import Attempt, Goal, Score
from wavetank.studies.match.mirror import Mirror
from wavetank.waves.motion import smooth_step
from wavetank.waves.passage import band_weight, filtered

_RELAXATIONS = 1.0, 0.4  # the fraction of a correction that is tried first, and then
_REMEMBERED, _DISTRUST = 4, 0.02
_SETTLED = 0.2  # of the error: when no more than this is within the band, 2 % is left to gain
_OFF_SCALE = 0.2
_CALM, _MARGIN = 0.05, 6  # of the highest wave, and the periods of such calm that are judged
_NOTABLE = 0.4  # of the error


class RecordGoal(Goal):
    """The controls are the paddle's positions."""

    def __init__(self, bench: Bench, x: float) -> None:
        super().__init__(bench, x)
        self._record = record = WantedRecord(bench.paddle.context, bench.motion)
        self._period = record.hump or 1 / record.peak
        first, last = max(record.complete_from(), bench.start), min(record.times[-1], bench.end)
        self._wanted = self._resampled(record.elevation)
        self._makeable = (bench.times >= first) & (bench.times <= last)
        self._judged = self._with_waves()
        self.window = since, until = tuple(bench.times[self._judged][[0, -1]].tolist())
        self.notes.append(f"The record is judged from {since:.5g} s to {until:.5g} s.")
        self._heeded = np.flatnonzero((bench.times >= record.times[0]) & (bench.times <= last))
        """Corrections heed the early waves too, since some of them can be made."""
        self._wanted = self._continued(self._wanted)

        self._tried: deque[tuple[Reals, Reals]] = deque(maxlen=_REMEMBERED)
        """Controls, and what their waves fell short by."""
        self._scale = 1.0
        """Allows for a wall or a step, which changes the waves' height more than shoaling does."""
        self._mirror: Mirror | None = None
        self._inverse_of_wanted: Reals | None = None

    def _resampled(self, values: Reals) -> Reals:
        times, stamps = self.bench.times, self._record.times
        within = (times >= stamps[0]) & (times <= stamps[-1])
        resampled = np.zeros(times.size)
        if within.any():
            resampled[within] = interpolate(stamps, values, times[within], 6)
        return resampled

    def _continued(self, values: Reals) -> Reals:
        """What is heeded, dying away past each end, since a jump there would ring in the band."""
        times, (first, last) = self.bench.times, self._heeded[[0, -1]]
        beyond = np.maximum(times[first] - times, times - times[last])
        mirrored = np.pad(values[self._heeded], (first, times.size - 1 - last), "reflect")
        return mirrored * smooth_step(1 - 2 * beyond / self._period)

    def _with_waves(self) -> slice:
        """A long calm is left out, or the error would be mostly that of a gauge's noise."""
        bench, record = self.bench, self._record
        size, rows = np.abs(self._wanted) * self._makeable, round(self._period / bench.interval)
        if self._makeable.sum() < rows or size.max() < 0.1 * np.abs(record.elevation).max():
            start = min(record.earliest_start(), bench.start)
            raise InputError(
                f"{bench.case.locate('time')}: time: the run, from {bench.start:g} to "
                f"{bench.end:g} s, makes next to none of the record at x = {self.x:g} m. Give it "
                f"start: {start:g} and duration: {math.ceil(record.times[-1] - start)}."
            )
        first, last = np.flatnonzero(size > _CALM * size.max())[[0, -1]]
        earliest, latest = np.flatnonzero(self._makeable)[[0, -1]]
        return slice(max(first - _MARGIN * rows, earliest), min(last + _MARGIN * rows, latest) + 1)

    def openings(self) -> Iterator[Reals]:
        linear = self._record.stroke.sample(self.bench.times)[0]
        return (gain * linear for gain in (1, 0.7, 0.4))

    def signal(self, controls: Reals) -> Reals:
        rest = controls[0] if self._record.band[0] == 0 else 0.0
        return (controls - rest) * self.bench.rise(self.bench.start, self._record.ramp)

    def judge(self, controls: Reals, trial: PaddleTrial) -> Score:
        shortfall, band = self._shortfall(trial), self._record.band
        self._tried.append((trial.positions if trial.held_back else controls, shortfall))
        error = self._relative(shortfall)
        inside = self._part(shortfall, lambda frequency: band_weight(frequency, band))
        whole = float(
            np.linalg.norm(shortfall[self._makeable]) / np.linalg.norm(self._wanted[self._makeable])
        )
        summary = f"within the band it is {inside:.1%}"
        if whole > 1.1 * error:
            summary += f", and with the calm before and after the waves {whole:.1%}"
        return Score(error, summary, {"error_in_band": inside, "error_with_calm": whole})

    def proposals(self, best: Attempt) -> Iterator[Reals]:
        in_band = best.score.figures["error_in_band"] / best.score.error
        if in_band < _SETTLED:
            return
        if self._mirror is None:
            size = self._relative(self._wanted - self._shortfall(best.trial))
            if abs(size - 1) > _OFF_SCALE and not best.trial.held_back:
                self._scale = 1 / max(size, 0.5)
            self._mirror = Mirror(self.bench, self.x, self._record, self.notes)
            self._inverse_of_wanted = self._mirror.inverse(self._scale * self._wanted)
            if self._inverse_of_wanted is not None:
                yield self._inverse_of_wanted
        for relaxation, correct in product(
            _RELAXATIONS, (self._by_reversal, self._by_linear_theory)
        ):
            controls, shortfall = self._blend()
            if (step := correct(shortfall)) is not None:
                yield controls + relaxation * step
                if (
                    in_band < 2 * _SETTLED
                ):  # too little is left for other ways to be worth their runs
                    return

    def _blend(self) -> tuple[Reals, Reals]:
        """Anderson's mix of the recent signals, which should fall least short, and by what."""
        controls, shortfalls = map(np.array, zip(*self._tried, strict=True))
        products = shortfalls[:, self._judged] @ shortfalls[:, self._judged].T
        # The waves are not linear in the signal, so the worse a run was, the less it is trusted.
        products += _DISTRUST * np.diag(products.diagonal())
        weights = np.linalg.solve(products, np.ones(len(products)))
        weights /= weights.sum()
        return weights @ controls, weights @ shortfalls

    def _by_reversal(self, shortfall: Reals) -> Reals | None:
        if self._mirror is None or self._inverse_of_wanted is None:
            return None
        of_made = self._mirror.inverse(self._scale * (self._wanted - shortfall))
        return None if of_made is None else self._inverse_of_wanted - of_made

    def _by_linear_theory(self, shortfall: Reals) -> Reals:
        """Needs no run of its own. Its phases are only roughly right, so it is made cautiously."""
        times, record = self.bench.times, self._record
        return record.passage.stroke(times, 0.7 * self._scale * shortfall, record.band).sample(
            times
        )[0]

    def obstacles(self, best: Attempt) -> list[str]:
        record, shortfall = self._record, self._shortfall(best.trial)
        (low, high), key = record.band, "wavemaker.motion.band"
        below = self._part(shortfall, lambda f: (1 - band_weight(f, record.band)) * (f < low))
        above = self._part(shortfall, lambda f: (1 - band_weight(f, record.band)) * (f > high))
        early = 0.0 if record.hump else self._relative(self._resampled(record.missed))
        causes = [
            (below, f"lies under {low:g} Hz. Lower {key}, if the paddle has the stroke."),
            (above, f"lies over {high:g} Hz. Raise {key}, unless that is the gauge's noise."),
            (
                min(early, best.score.figures["error_in_band"]),
                "may be in waves that would have to leave before the start. Set time.start: "
                f"{record.earliest_start():g}, and lengthen time.duration as much.",
            ),
        ]
        least = _NOTABLE * best.score.error
        return [f"an error of {size:.1%} {cause}" for size, cause in causes if size > least]

    def _shortfall(self, trial: PaddleTrial) -> Reals:
        return self._continued(self._wanted - trial.at_gauge(self._wanted.size))

    def _relative(self, difference: Reals) -> float:
        judged = self._judged
        return float(np.linalg.norm(difference[judged]) / np.linalg.norm(self._wanted[judged]))

    def _part(self, difference: Reals, gain: Callable[[Reals], Reals]) -> float:
        return self._relative(filtered(difference, self.bench.interval, gain))
