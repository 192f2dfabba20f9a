"""A paddle that yields to the waves on it. Its extras are those of its filter."""

import math
from functools import lru_cache

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel, unsigned
from wavetank.maps.base import F
from wavetank.parts.absorption.constants import PADDLE
from wavetank.parts.absorption.filter import WEIGHT, drive, linearised, settle
from wavetank.parts.paddle.end import PaddleEnd
from wavetank.solver.components import Saved
from wavetank.solver.equations import Equations
from wavetank.solver.nodes import XI, z_xi_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.waves.absorption import Oscillators
from wavetank.waves.motion import Kinematics, Motion
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.sensing import Sensor
from wavetank.waves.surfaces import SurfaceShape


class AbsorbingPaddle(PaddleEnd):
    """It yields to what its sensor reads beyond what its own motion should make.

    That is the velocity of `expected`. A filter in the state could give it too, but its errors
    within a step would shake the paddle, and so shorten the steps. Its last two extras are how far
    and how fast it has yielded.
    """

    def __init__(
        self,
        face: PaddleFace,
        motion: Motion,
        water_depth: float,
        reach: float,
        sensor: Sensor,
        yielding: Oscillators,
        expected: Motion,
        start: float,
        peak: float,
    ) -> None:
        """`start` is its x at rest, and `peak` the waves' frequency (rad/s)."""
        super().__init__("left", face, motion, water_depth)
        self._reach, self._free_travel = reach, PADDLE.free_travel * reach
        self._filter, self._start, self._peak = np.array(yielding), start, peak
        # A step's stages share their times.
        self._asked = lru_cache(1)(lambda t: (motion(t), expected(t)[1]))
        self._spacing, self._weights = sensor.spacing, sensor.weights
        self.extras = np.zeros(2 * yielding.weights.size + 2)
        self._first_limited = math.nan
        # In longer steps its force would fall out of phase with its speed.
        self.longest_step = 1.25 / yielding.quickest

    def start_under(self, shape: SurfaceShape, state: State) -> None:
        extras = state.extras["left"]
        x = self._start + self._spacing * np.arange(self._weights.size)
        sensed = float(np.trapezoid(self._weights * shape(x)[0], x))
        settle(self._filter, linearised(sensed, self._water_depth), self._peak, extras)
        extras[-1] -= self._filter[WEIGHT] @ extras[1:-2:2]

    def kinematics(self, t: float, state: State) -> Kinematics:
        """Without the filter's acceleration."""
        (position, speed, acceleration), extras = self._asked(t)[0], state.extras["left"]
        position, speed = position + extras.item(-2), speed + extras.item(-1)
        if abs(position) <= self._free_travel:
            return position, speed, acceleration
        way, buffer = math.copysign(1.0, position), self._reach - self._free_travel
        used = math.tanh((abs(position) - self._free_travel) / buffer)
        freedom = 1 - used * used
        acceleration -= 2 * way * used * speed * speed / buffer
        return way * (self._free_travel + buffer * used), freedom * speed, freedom * acceleration

    def respond(self, equations: Equations) -> float:
        pose = equations.pose
        acceleration = _drive_paddle(
            self._filter,
            equations.state.extras["left"],
            self._weights,
            self._spacing,
            equations.fields,
            equations.nodes,
            self._water_depth,
            self._asked(pose.t)[1],
            equations.rates.extras["left"],
        )
        if (excess := abs(pose.left[0]) - self._free_travel) <= 0:
            return acceleration
        return acceleration * (1 - (excess / (self._reach - self._free_travel)) ** 2)

    def yielded(self, now: Snapshot) -> tuple[float, float]:
        """How far and how fast it has left the motion that was asked of it."""
        position, speed, _ = now.equations.pose.left
        asked = self._asked(now.t)[0]
        return position - asked[0], speed - asked[1]

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        is_limited = abs(now.equations.pose.left[0]) > self._free_travel
        if is_limited and math.isnan(self._first_limited):
            self._first_limited = stepper.t
        return super().measure(now, stepper)

    def warnings(self) -> list[str]:
        if math.isnan(self._first_limited):
            return []
        return [
            f"the paddle neared the end of its travel, {self._reach:.3g} m, first at t = "
            f"{self._first_limited:.4g} s, and could not then absorb all that came back. Make the "
            "waves lower, or give the paddle a longer level floor or a deeper hinge."
        ]

    def save(self) -> Saved:
        return {"first_limited": np.array(self._first_limited)}

    def restore(self, saved: Saved) -> None:
        self._first_limited = float(saved["first_limited"])


@inline
def _sense(weights: Reals, spacing: float, fields: Complexes, nodes: Reals) -> float:
    """∫ weight·y dx, from where the surface meets the paddle."""
    size, total = fields.shape[1], 0.0
    contact = nodes[F, size]
    for count in range(size):
        j = unsigned(size - 1 - (count >> 1) if count & 1 else count >> 1)
        place = abs(nodes[F, j] - contact) * (1 / spacing)
        if not place < weights.size - 1:
            break
        row = int(place)
        below, above = weights[unsigned(row)], weights[unsigned(row + 1)]
        weight = below + (place - row) * (above - below)
        total += weight * nodes[F + 1, j] * z_xi_at(fields, nodes, j).real
    return total * 2 * nodes[XI, 0]  # the first node is half a step from the wall


@kernel
def _drive_paddle(
    bank: Reals,
    extras: Reals,
    weights: Reals,
    spacing: float,
    fields: Complexes,
    nodes: Reals,
    depth: float,
    expected: float,
    rates: Reals,
) -> float:
    sensed = linearised(_sense(weights, spacing, fields, nodes), depth)
    rates[-2], rates[-1] = extras[-1], -drive(bank, extras, sensed - expected, rates)
    return rates[-1]
