"""The height of regular waves at a place."""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.analysis.reports import travel
from wavetank.arrays import Reals
from wavetank.case.case import CaseError
from wavetank.errors import InputError
from wavetank.setup.plan import describe_tank
from wavetank.studies.match.bench import Bench, PaddleTrial, paddle_of
from wavetank.studies.match.goal import Attempt, Goal, Score, SizeSecant

_FEWEST_WAVES = 3
_UNSTEADY = 0.05


def settled_rows(bench: Bench, x: float, periods: int) -> slice:
    """The rows of a gauge's record from when the train's front has passed it."""
    settled = travel.settled(describe_tank(bench.case), x)
    if (needed := settled + periods * bench.period) > bench.end:
        raise InputError(
            f"{bench.case.locate('time.duration')}: time.duration: the waves only settle at "
            f"x = {x:g} m by {settled:.4g} s, and {periods} of them are needed there. "
            f"Make it at least {math.ceil(needed - bench.start)} s."
        )
    return slice(int(np.searchsorted(bench.times, settled)), None)


class TrainGoal(Goal):
    """The one control is the logarithm of the gain on the height that the paddle is asked for."""

    def __init__(self, bench: Bench, x: float) -> None:
        super().__init__(bench, x)
        if bench.motion.height is None:
            key = "wavemaker.motion.paddle_amplitude"
            message = "this asks for a stroke, and for no waves to match. Give height in its place."
            raise InputError(f"{bench.case.locate(key)}: {key}: {message}")
        self._rows, self._secant = settled_rows(bench, x, _FEWEST_WAVES), SizeSecant()
        since = float(bench.times[self._rows][0])
        self.window = since, bench.end
        self.notes.append(f"The height is the mean from {since:.4g} s to {bench.end:g} s.")

    def openings(self) -> Iterator[Reals]:
        return self._secant.openings()

    def signal(self, controls: Reals) -> Reals:
        bench, gain = self.bench, math.exp(controls[0])
        motion = bench.motion.but(height=gain * bench.motion.height)
        case = bench.case.but(
            wavemaker=bench.paddle.settings.but(motion=motion),
            output=bench.case.settings.output.but(gauges=None, probes=None),
        )
        try:
            paddle = paddle_of(case)
        except CaseError:  # past the limits of the theory or the stroke, which the bench will find
            return gain * bench.paddle.drive.motion.sample(bench.times)[0]
        return paddle.drive.motion.sample(bench.times)[0]

    def judge(self, controls: Reals, trial: PaddleTrial) -> Score:
        heights, wanted = self._heights(trial), self.bench.motion.height
        height, spread = float(heights.mean()), float(heights.std() / heights.mean())
        self._secant.observe(controls[0], height / wanted)
        summary = f"the height is {height:.4g} m, for {wanted:g} m"
        if spread > _UNSTEADY:
            summary += f", and varies by {spread:.0%} from wave to wave"
        return Score(abs(height / wanted - 1), summary, {"height": height, "height_spread": spread})

    def proposals(self, best: Attempt) -> Iterator[Reals]:
        ratio = best.score.figures["height"] / self.bench.motion.height
        if best.trial.held_back and ratio < 1:
            return
        step = self._secant.step(ratio)
        yield from (best.controls + relaxation * step for relaxation in (1, 0.5, 0.2))

    def _heights(self, trial: PaddleTrial) -> Reals:
        """From trough to crest, in each whole period."""
        elevation = trial.elevation[self._rows, 0]
        edges = np.arange(0, elevation.size + 1, self.bench.motion.period / self.bench.interval)
        return np.array([np.ptp(wave) for wave in np.split(elevation, edges.astype(int))[1:-1]])
