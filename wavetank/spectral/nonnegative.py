"""Least squares with no negative unknown, by Lawson and Hanson's method.

SciPy has it too, but importing scipy.optimize would add 0.4 s to the start of a run.
"""

import numpy as np

from wavetank.arrays import Reals

_NO_GAIN = 1e-12
_TRIES_EACH = 10


def nonnegative_least_squares(system: Reals, wanted: Reals) -> Reals:
    """The columns must be independent."""
    rotation, system = np.linalg.qr(system)
    wanted = rotation.T @ wanted
    best, least = np.zeros(wanted.size), _NO_GAIN * np.abs(system.T @ wanted).max()
    for _ in range(_TRIES_EACH * best.size):
        gains = np.where(best > 0, 0.0, system.T @ (wanted - system @ best))
        if gains.max() <= least:
            break
        free = best > 0
        free[gains.argmax()] = True
        while True:
            trial = np.zeros(best.size)
            trial[free] = np.linalg.lstsq(system[:, free], wanted)[0]
            if not (negative := np.flatnonzero(trial < 0)).size:
                break
            # Go toward the trial until an unknown reaches zero, and hold that one there.
            fractions = best[negative] / (best - trial)[negative]
            best = best + fractions.min() * (trial - best)
            free[negative[fractions.argmin()]] = False
        best = trial
    return best
