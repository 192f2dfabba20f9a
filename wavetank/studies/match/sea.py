"""A random sea's spectrum and significant height at a place."""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.motions.sea_states import target_spectrum
from wavetank.studies.match.bench import Bench, PaddleTrial
from wavetank.studies.match.goal import Attempt, Goal, Score, SizeSecant
from wavetank.studies.match.train import settled_rows
from wavetank.waves.passage import filtered

_FEWEST_WAVES = 20
_WIDTH, _FEWEST_LINES = 0.08, 5  # of a band: over the peak frequency, and in lines of the spectrum
_SHAPE_WEIGHT = 0.2  # in the error, beside the height's
_LEAST_GAIN, _MOST_GAIN = 0.2, (1.2, 2.5)  # the most for waves that are saturated, and for others
_SATURATED = 0.02  # Phillips' α. To feed short waves past it would only break them at the paddle
_RIGHT_SIZE = 0.002


class SeaGoal(Goal):
    """The controls are logarithms of gains: the whole sea's, then each band of frequency's."""

    def __init__(self, bench: Bench, x: float) -> None:
        super().__init__(bench, x)
        self._rows, self._secant = settled_rows(bench, x, _FEWEST_WAVES), SizeSecant()
        table = bench.case.inputs["wavemaker"].values if bench.motion.file else None
        spectrum = target_spectrum(bench.motion, table, bench.paddle.context.water)[0]
        self._height, self._band = 4 * math.sqrt(spectrum.variance), spectrum.band
        since = float(bench.times[self._rows][0])
        self.window = since, bench.end
        width = max(_WIDTH / bench.period, _FEWEST_LINES / (bench.end - since))
        self._centres = np.linspace(*self._band, max(round(np.ptp(self._band) / width), 1) + 1)
        self._wanted = self._in_bands(*spectrum.lines(64 / width))
        gravity, density = bench.paddle.context.water.gravity, spectrum.density(self._centres)
        alpha = density * math.tau**4 * self._centres**5 / gravity**2
        self._most = np.log(np.clip(np.sqrt(_SATURATED / np.maximum(alpha, 1e-9)), *_MOST_GAIN))
        self._first = bench.first_order()
        self.notes.append(
            f"The sea is measured from {since:.4g} s to {bench.end:g} s, and its spectrum in "
            f"bands {width:.2g} Hz wide."
        )

    def openings(self) -> Iterator[Reals]:
        return self._secant.openings(self._centres.size)

    def signal(self, controls: Reals) -> Reals:
        def gain(frequency: Reals) -> Reals:
            return np.exp(controls[0] + np.interp(frequency, self._centres, controls[1:]))

        return self.bench.to_order(filtered(self._first, self.bench.interval, gain))

    def judge(self, controls: Reals, trial: PaddleTrial) -> Score:
        height = 4 * float(trial.elevation[self._rows, 0].std())
        misfit = float(np.abs(self._fractions(trial) - self._wanted).sum())
        self._secant.observe(controls[0], height / self._height)
        return Score(
            abs(height / self._height - 1) + _SHAPE_WEIGHT * misfit,
            f"Hs is {height:.4g} m, for {self._height:.4g} m, and the spectrum's shape is off by "
            f"{misfit:.1%}",
            {"significant_height": height, "spectrum_error": misfit},
        )

    def proposals(self, best: Attempt) -> Iterator[Reals]:
        """A change of shape also changes what breaks, so each is followed up by one of size."""
        for boldness in (0.9, 0.4):
            yield self._corrected(best, boldness)
            for _ in range(2):
                if abs(self._ratio(latest := self.latest or best) - 1) > _RIGHT_SIZE:
                    yield self._corrected(latest, 0.0)

    def _ratio(self, attempt: Attempt) -> float:
        return attempt.score.figures["significant_height"] / self._height

    def _corrected(self, attempt: Attempt, boldness: float) -> Reals:
        fractions, floor = self._fractions(attempt.trial), 1e-3 * self._wanted.max()
        size, before = attempt.controls[0], attempt.controls[1:]
        reshaping = np.log((self._wanted + floor) / (fractions + floor)) / 2
        limits = np.minimum(before, math.log(_LEAST_GAIN)), np.maximum(before, self._most)
        gains = np.clip(before + boldness * reshaping, *limits)
        # The shape's gains must leave the height to the first control.
        gains = gains - math.log(fractions @ np.exp(2 * (gains - before))) / 2
        return np.append(size + self._secant.step(self._ratio(attempt)), gains)

    def obstacles(self, best: Attempt) -> list[str]:
        excess = self._fractions(best.trial) - self._wanted
        if best.score.figures["spectrum_error"] < 0.03:
            return []
        return [
            f"the spectrum has too much energy near {self._centres[excess.argmax()]:.2g} Hz, and "
            f"too little near {self._centres[excess.argmin()]:.2g} Hz. Steep or shoaling waves "
            "pass it between frequencies, and short ones lose it by breaking."
        ]

    def _fractions(self, trial: PaddleTrial) -> Reals:
        elevation = trial.elevation[self._rows, 0]
        frequency = np.arange(elevation.size // 2 + 1.0) / (elevation.size * self.bench.interval)
        return self._in_bands(frequency, np.abs(np.fft.rfft(elevation - elevation.mean())) ** 2)

    def _in_bands(self, frequency: Reals, variance: Reals) -> Reals:
        """Each line within the band is shared between the two nearest centres. They add to 1."""
        inside = (frequency >= self._band[0]) & (frequency <= self._band[1])
        hats = np.eye(self._centres.size)
        sums = [np.interp(frequency[inside], self._centres, hat) @ variance[inside] for hat in hats]
        return np.array(sums) / sum(sums)
