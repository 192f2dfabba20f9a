"""What every kind of target must be able to do."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.studies.match.bench import Bench, PaddleTrial

_POWERS = 0.25, 2.0  # of the stroke: waves grow more slowly as they break, and faster as they focus
_BOLDEST = math.log(2)


class Score(NamedTuple):
    error: float
    """Relative. The search brings it down."""
    summary: str
    figures: dict[str, float]


class Attempt(NamedTuple):
    controls: Reals
    trial: PaddleTrial
    score: Score


class Goal(ABC):
    """Turns controls of its own choosing into a signal, and judges the waves that come of it."""

    def __init__(self, bench: Bench, x: float) -> None:
        self.bench, self.x = bench, x
        self.places: tuple[float, ...] = (x,)
        """Where it needs gauges."""
        self.window = bench.start, bench.end
        """The times between which the waves are judged."""
        self.notes: list[str] = []
        self.latest: Attempt | None = None
        """The last attempt that could be run, whether or not it was the best."""

    @abstractmethod
    def openings(self) -> Iterator[Reals]:
        """Controls to begin with, and others in case those cannot be run."""

    @abstractmethod
    def signal(self, controls: Reals) -> Reals:
        """Positions at the bench's times."""

    @abstractmethod
    def judge(self, controls: Reals, trial: PaddleTrial) -> Score: ...

    @abstractmethod
    def proposals(self, best: Attempt) -> Iterator[Reals]:
        """Controls that should do better, and then others in case they do not."""

    def obstacles(self, best: Attempt) -> list[str]:
        """What keeps this kind of target out of reach."""
        return []


class SizeSecant:
    """The secant method for the logarithm of the gain that brings the waves to their size."""

    def __init__(self, power: float = 1.0) -> None:
        self._last: tuple[float, float] | None = None
        self._power = power

    @staticmethod
    def openings(others: int = 0) -> Iterator[Reals]:
        """That logarithm, followed by other controls that are zero."""
        return (np.append(math.log(gain), np.zeros(others)) for gain in (1, 0.8, 0.5))

    def observe(self, log_gain: float, ratio: float) -> None:
        """`ratio` is the waves' size over that wanted."""
        point = log_gain, math.log(max(ratio, 1e-9))
        if self._last and abs(change := point[0] - self._last[0]) > 0.02:
            self._power = float(np.clip((point[1] - self._last[1]) / change, *_POWERS))
        self._last = point

    def forget(self) -> None:
        """The next waves will differ by more than the gain."""
        self._last = None

    def step(self, ratio: float) -> float:
        return float(np.clip(-math.log(max(ratio, 1e-9)) / self._power, -_BOLDEST, _BOLDEST))
