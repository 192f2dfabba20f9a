"""Fixed-point iteration with Anderson mixing.

SciPy has one too, but importing scipy.optimize would add 0.4 s to the start of a run.
"""

from collections.abc import Callable

import numpy as np

from wavetank.arrays import Reals


def solve_fixed_point(
    update: Callable[[Reals], Reals],
    guess: Reals,
    tolerance: float,
    iterations: int = 300,
    memory: int = 12,
) -> Reals | None:
    """A flat array that `update` changes by less than `tolerance`, or None if none is found."""
    image_steps = np.zeros((memory, guess.size))
    residual_steps = np.zeros((memory, guess.size))
    gram = np.zeros((memory, memory))
    last_image = last_residual = guess
    for count in range(iterations):
        with np.errstate(all="ignore"):
            image = update(guess)
            residual = image - guess
        change = np.abs(residual).max()
        if change <= tolerance:
            return image
        if not change < 1e100:
            return None
        guess = image
        if count and (size := np.linalg.norm(residual - last_residual)) > 0:
            slot, used = (count - 1) % memory, min(count, memory)
            image_steps[slot] = (image - last_image) / size
            residual_steps[slot] = (residual - last_residual) / size
            gram[slot] = gram[:, slot] = residual_steps @ residual_steps[slot]
            system = gram[:used, :used] + 1e-12 * np.eye(used)
            weights = np.linalg.solve(system, residual_steps[:used] @ residual)
            guess = image - weights @ image_steps[:used]
        last_image, last_residual = image, residual
    return None
