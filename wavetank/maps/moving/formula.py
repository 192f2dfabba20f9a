"""A moving bed given as a depth at each x and t."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.fourier_fit import BedFitter, Depth, resample
from wavetank.maps.moving.lifted import LiftedBed, Shapes

_AMPLE_NODES = 2**12
_STILL = 1e-12  # of the depth
_CHECK_EVERY = 7  # nodes in time; measuring the misfit costs more than a solve


class FormulaBed(LiftedBed):
    """The bed at `depth(x, t)`, which is held still until `t_start`.

    `kinks` are the times at which its velocity jumps, and `time_scale` is about the time in which
    its motion changes. A movement that is over in less than twice that may go unnoticed.
    `misfit` is the most, in metres, by which the map has missed the bed so far.
    """

    def __init__(
        self,
        start: float,
        length: float,
        periodic: bool,
        depth: Callable[[Reals, float], Reals],
        t_start: float,
        kinks: Sequence[float],
        time_scale: float,
    ) -> None:
        self._depth_of = depth
        self._fitter = BedFitter(start, length, periodic, False, _AMPLE_NODES)
        depths, self.misfit = self._fitter.fit(self._frozen(t_start))
        self.depth = float(depths.mean())
        shape = self._shape(depths)
        super().__init__(
            start, length, self.depth, periodic, shape, t_start, math.inf, kinks, time_scale
        )

    def stays_still(self, since: float, times: Reals) -> bool:
        then = self._fitter.sample(self._frozen(since))
        changes = (np.abs(self._fitter.sample(self._frozen(t)) - then).max() for t in times[::-1])
        return all(change <= _STILL * self.depth for change in changes)

    def shapes(self, times: Reals, first: Complexes) -> Shapes:
        guess = self.depth - np.fft.ifft(first, 2 * first.size, norm="forward").imag
        history: list[Reals] = []
        misfit = 0.0
        while (index := len(history)) < times.size:
            bed = self._frozen(times[index])
            if index > 1:
                pace = (times[index] - times[index - 1]) / (times[index - 1] - times[index - 2])
                guess = history[-1] + pace * (history[-1] - history[-2])
            due = index > 0 and index % _CHECK_EVERY == 0
            depths = None if due else self._fitter.solve(bed, guess)
            if depths is None or depths.min() <= 0:
                depths, found = self._fitter.fit(bed, guess)
                misfit = max(misfit, found)
            if depths.size == guess.size:
                history.append(depths)
            else:  # start again, since only maps on the same nodes vary smoothly in time
                guess, history = resample(history[0] if history else depths, depths.size), []
        self.misfit = max(self.misfit, misfit)
        return Shapes(np.array([self._shape(depths) for depths in history]), misfit)

    def _frozen(self, t: float) -> Depth:
        return lambda x: self._depth_of(x, float(t))

    def _shape(self, depths: Reals) -> Complexes:
        return -1j * self._fitter.amplitudes(depths - self.depth)
