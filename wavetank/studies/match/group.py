"""A focused group's crest, at its place and time.

Each frequency's phase is corrected until all crest together there. The record is then even in time
about the focus, and so, since the equations are reversible, is the crest's rise and fall.
"""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.errors import InputError
from wavetank.spectral.interpolation import interpolate
from wavetank.studies.match.bench import Bench, PaddleTrial
from wavetank.studies.match.goal import Attempt, Goal, Score, SizeSecant
from wavetank.waves.motion import smooth_step
from wavetank.waves.passage import Passage, filtered

_NODES = 128
_WINDOW = 2.0, 8.0  # periods to either side of the focus: at least, and at most
_SEARCHED = np.linspace(-0.3, 0.3, 31)  # wavelengths around the focus, for the highest crest
_PLACE_WEIGHT = 0.2  # a crest stays near its highest for a long way
_POWER = 1.3  # of the stroke, as which a steep crest grows
_FAINT = 0.03  # of the spectrum's peak amplitude: a phase that says little


class GroupGoal(Goal):
    """The controls are the logarithm of a gain, and then phases across the band."""

    def __init__(self, bench: Bench, x: float) -> None:
        super().__init__(bench, x)
        self._time, self._secant = bench.motion.focus.time, SizeSecant(_POWER)
        self._half = min(bench.end - self._time, _WINDOW[1] * bench.period)
        if self._half < _WINDOW[0] * bench.period:
            needed = math.ceil(self._time + 4 * bench.period - bench.start)
            raise InputError(
                f"{bench.case.locate('time.duration')}: time.duration: the run must go on until "
                f"the group has passed its focus. Make it at least {needed} s."
            )
        context = bench.paddle.context
        water = context.findings.water(context.bed.depth(x))
        self._wavelength = math.tau / float(water.wavenumber(math.tau / bench.period))
        geometry = bench.case.settings.geometry
        front = geometry.start + 4 * bench.paddle.extremes.forward
        around = x + self._wavelength * _SEARCHED
        self.places = x, *(float(each) for each in around if front < each <= geometry.end)
        low, high = bench.motion.band
        self._nodes = np.linspace(max(low, high / _NODES), high, _NODES)
        self._first, self._passage = bench.first_order(), context.passage(x)
        self._level = Passage(context.face, context.water, self._passage.distance)

    def openings(self) -> Iterator[Reals]:
        return self._secant.openings(_NODES)

    def signal(self, controls: Reals) -> Reals:
        def gain(frequency: Reals) -> Complexes:
            # The case's own signal is for a level bed.
            bed = self._level.response(frequency) / self._passage.response(frequency)
            return bed * np.exp(controls[0] + 1j * np.interp(frequency, self._nodes, controls[1:]))

        margin = self._passage.travel_time(self._nodes[-1])
        return self.bench.to_order(filtered(self._first, self.bench.interval, gain, margin))

    def judge(self, controls: Reals, trial: PaddleTrial) -> Score:
        bench, wanted = self.bench, self.bench.motion.crest
        near = self._time + bench.period * np.linspace(-0.75, 0.75, 1501)
        elevation = interpolate(bench.times[: len(trial.elevation)], trial.elevation, near)
        crest, time = float(elevation[:, 0].max()), float(near[elevation[:, 0].argmax()])
        place = self.places[elevation.max(axis=0).argmax()]
        self._secant.observe(controls[0], crest / wanted)
        late, far = (time - self._time) / bench.period, (place - self.x) / self._wavelength
        return Score(
            math.hypot(crest / wanted - 1, late, _PLACE_WEIGHT * far),
            f"the crest is {crest:.4g} m at {time:.5g} s, for {wanted:g} m at {self._time:g} s, "
            f"and is highest at x = {place:.4g} m",
            {"crest": crest, "crest_time": time, "crest_x": place},
        )

    def proposals(self, best: Attempt) -> Iterator[Reals]:
        """A change of phases also changes the crest's height, so each is followed up."""
        for boldness in (1.0, 0.5):
            if self._is_unfocused(best):
                self._secant.forget()
                yield best.controls + boldness * self._refocusing(best)
            for _ in range(2):
                latest = self.latest or best
                yield latest.controls + boldness * self._trimming(latest)

    def _is_unfocused(self, attempt: Attempt) -> bool:
        """Whether it is time to mend the phases, and not merely the crest's height and time."""
        far = abs(attempt.score.figures["crest_x"] - self.x) / self._wavelength
        return max(_PLACE_WEIGHT * far, 1 - self._coherence(attempt)) > attempt.score.error / 3

    def _coherence(self, attempt: Attempt) -> float:
        """The crest's height, over what it would be if all its frequencies were in phase."""
        amplitudes = self._amplitudes(attempt, attempt.score.figures["crest_time"])
        return float(amplitudes.real.sum() / np.abs(amplitudes).sum())

    def _trimming(self, attempt: Attempt) -> Reals:
        figures = attempt.score.figures
        delay = math.tau * self._nodes * (figures["crest_time"] - self._time)
        return np.append(self._secant.step(figures["crest"] / self.bench.motion.crest), delay)

    def _refocusing(self, attempt: Attempt) -> Reals:
        amplitudes = self._amplitudes(attempt, self._time)
        size, phase = np.abs(amplitudes), np.unwrap(np.angle(amplitudes))
        phase -= math.tau * round(phase[size.argmax()] / math.tau)
        phase *= size**2 / (size**2 + (_FAINT * size.max()) ** 2)
        focused = attempt.score.figures["crest"] / max(self._coherence(attempt), 0.5)
        return np.append(self._secant.step(focused / self.bench.motion.crest), -phase)

    def _amplitudes(self, attempt: Attempt, moment: float) -> Complexes:
        """Of the group alone, with the phases that they have at that moment."""
        times = self.bench.times[: len(attempt.trial.elevation)]
        window = smooth_step(2 - 2 * np.abs(times - self._time) / self._half)
        times, record = times[window > 0], (window * attempt.trial.elevation[:, 0])[window > 0]
        return np.exp(-1j * math.tau * np.outer(self._nodes, times - moment)) @ record
