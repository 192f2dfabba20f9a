"""Plays paddle signals in a case's tank, just as `kind: signal` would, and counts the runs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Case
from wavetank.case.output import Gauges, Output
from wavetank.case.wavemaker import Signal
from wavetank.parts.motions.design import KEY
from wavetank.parts.paddle.design import PaddleDesign
from wavetank.parts.paddle.part import Paddle
from wavetank.setup.plan import verify
from wavetank.simulation.execution import execute
from wavetank.simulation.stopping import Stopper
from wavetank.studies.match.signal import Limits, speeds_of
from wavetank.tables.input import Input
from wavetank.waves.motion import Superposition, smooth_step
from wavetank.waves.signal import PaddleRecord

_ROWS_PER_PERIOD = 50, 200
_STOPPING_PERIODS = 3
_OF_TANKS_LIMIT = 0.98


class PaddleTrial(NamedTuple):
    positions: Reals
    """As played, at the bench's times."""
    elevation: Reals
    """By time and gauge, up to the end of the run."""
    held_back: str | None
    """How the limits changed the signal, if they did."""
    broke: int
    warnings: list[str]

    def at_gauge(self, rows: int) -> Reals:
        """The first gauge's record, which holds its last value after the run."""
        return np.pad(self.elevation[:, 0], (0, rows - len(self.elevation)), "edge")


class Bench:
    def __init__(
        self, case: Case, folder: Path, limits: Limits, runs: int, stopper: Stopper | None
    ) -> None:
        self.case, self.site, self.paddle = case, verify(case).site, paddle_of(case)
        self.motion: Any = self.paddle.settings.motion
        """Its keys, with every default filled in."""
        self._folder, self._stopper, self.runs, self._most_runs = folder, stopper, 0, runs
        self._first_excess: str | None = None
        self._limits = replace(
            limits, stroke=min(limits.stroke, _OF_TANKS_LIMIT * self.paddle.limit)
        )

        design, (self.start, self.end) = self.paddle.drive, self.paddle.span
        self.period = design.waves.period
        longest, shortest = (self.period / rows for rows in _ROWS_PER_PERIOD)
        self.interval = _round_down(min(max(design.motion.time_step, shortest), longest))
        stopping = _STOPPING_PERIODS * self.period if design.waves.periodic else 0.0
        count = math.ceil((self.end - self.start + stopping) / self.interval) + 1
        self.times: Reals = self.start + self.interval * np.arange(count, dtype=float)
        """They go on past the end of the run, while the paddle comes to rest."""
        self._stopping = 1 - self.rise(self.end, stopping) if stopping else 1.0

    @property
    def runs_left(self) -> int:
        return self._most_runs - self.runs

    def rise(self, start: float, duration: float) -> Reals:
        """A smooth step from 0 to 1."""
        return smooth_step((self.times - start) / max(duration, self.interval))

    def first_order(self) -> Reals:
        """The case's own signal, without its second-order part."""
        motion = self.paddle.drive.motion
        if isinstance(motion, Superposition):
            return motion.main.sample(self.times)[0] * self.rise(self.start, self.motion.ramp)
        return motion.sample(self.times)[0]

    def to_order(self, positions: Reals) -> Reals:
        """A first-order signal, from rest, with the second-order part if the case asks for it."""
        positions = positions * self.rise(self.start, self.period)
        if (correct := self.paddle.drive.correct) is None:
            return positions
        second = correct(PaddleRecord(self.times, positions).motion(None, self.period))
        return positions + second.sample(self.times)[0] * self.rise(self.start, self.motion.ramp)

    def extremes(self, positions: Reals) -> tuple[float, float]:
        """The largest stroke and speed."""
        speeds = speeds_of(positions, self.interval)
        return float(np.abs(positions).max()), float(np.abs(speeds).max())

    def play(self, wanted: Reals, places: Sequence[float]) -> PaddleTrial:
        wanted = wanted * self._stopping
        if self.paddle.drive.waves.periodic:
            positions = self._limits.confine(wanted, self.interval, self.period)
        else:
            positions = self._limits.scale_down(wanted, self.interval)
        trial = self.play_in(self.case, self.times, positions, places)
        held_back = self._held_back(wanted)
        # Later corrections only press harder against the limit, so the first tells what is needed.
        self._first_excess = self._first_excess or held_back
        return trial._replace(held_back=held_back and self._first_excess)

    def play_in(
        self, tank: Case, times: Reals, positions: Reals, places: Sequence[float]
    ) -> PaddleTrial:
        """The run starts with the signal, and lasts as long as that tank's case says."""
        settings, name = tank.settings, "the signal"
        assert settings.wavemaker is not None
        gauges = Gauges(x=tuple(places), interval=self.interval)
        case = tank.but(
            wavemaker=settings.wavemaker.but(motion=Signal(kind="signal", file=name, unit="m")),
            time=settings.time.but(start=float(times[0])),
            output=Output(gauges=gauges, surface=False, field=False),
        )
        table = Input(name, np.column_stack([times, positions]))
        case = replace(case, inputs={**case.inputs, "wavemaker": table}, warnings=())
        verify(case)
        self.runs += 1
        with execute(case, self._folder / "trial.h5", force=True, stopper=self._stopper) as result:
            elevation, broke = result["gauges"]["elevation"], result["breaking"].n_frames
        warnings = list(map(about_signal, result.warnings))
        return PaddleTrial(positions, elevation[: times.size], None, broke, warnings)

    def _held_back(self, wanted: Reals) -> str | None:
        (stroke, speed), limits = self.extremes(wanted), self._limits
        excesses = [
            f"a {name} of about {size:.3g} {unit}, past the limit of {limit:.3g} {unit}"
            for name, size, limit, unit in [
                ("stroke", stroke, limits.stroke, "m"),
                ("speed", speed, limits.speed, "m/s"),
            ]
            if size > limit
        ]
        return f"the waves need {', and '.join(excesses)}." if excesses else None


def paddle_of(case: Case) -> PaddleDesign:
    return verify(case).part(Paddle).design


def about_signal(message: str) -> str:
    """A trial's signal is in no file of the user's, so its place and its remedy are dropped."""
    _, found, rest = message.partition(f": {KEY}.file: ")
    return rest.rpartition(". ")[0] + "." if found else message


def _round_down(interval: float) -> float:
    """To a rate that a controller is likely to have."""
    decade = 10.0 ** math.floor(math.log10(interval))
    return max(step * decade for step in (1, 2, 2.5, 4, 5) if step * decade <= interval * 1.001)
