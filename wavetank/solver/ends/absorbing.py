"""A paddle and a wall that yield to the waves on them. Their extras are those of their filters."""

import math

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel, load, squared, unsigned
from wavetank.maps.base import W_Z, F, Z
from wavetank.solver.ends.paddle import PaddleEnd
from wavetank.solver.ends.wall_flow import WallFlow
from wavetank.solver.equations import Equations
from wavetank.solver.flow import HEAD, VELOCITY, Z_ZETA
from wavetank.solver.nodes import XI, z_xi_at
from wavetank.solver.parts import DISSIPATED, Account, End, Saved
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.waves.absorption import Oscillators
from wavetank.waves.motion import Kinematics, Motion
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.sensing import Sensor

BY_WALLS = Account("dissipated_walls", "energy taken by absorbing walls")
FREE_TRAVEL = 0.85
"""Of a paddle's reach. Beyond this it is brought smoothly to a stop."""

_STIFFNESS, _DAMPING, _WEIGHT = range(3)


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
    ) -> None:
        super().__init__("left", face, motion, water_depth)
        self._water_depth, self._reach, self._free_travel = water_depth, reach, FREE_TRAVEL * reach
        self._filter, self._expected = np.array(yielding), expected
        self._spacing, self._weights = sensor.spacing, sensor.weights
        self.extras = np.zeros(2 * yielding.weights.size + 2)
        self._first_limited = self._t = math.nan
        # In longer steps its force would fall out of phase with its speed.
        self.longest_step = 1.25 / yielding.quickest

    def kinematics(self, t: float, state: State) -> Kinematics:
        """Without the filter's acceleration."""
        if t != self._t:  # a step's stages share their times
            self._t, self._asked, self._foreseen = t, self.motion(t), self._expected(t)[1]
        (position, speed, acceleration), extras = self._asked, state.extras["left"]
        position, speed = position + extras.item(-2), speed + extras.item(-1)
        self._freedom = 1.0
        if abs(position) <= self._free_travel:
            return position, speed, acceleration
        way, buffer = math.copysign(1.0, position), self._reach - self._free_travel
        used = math.tanh((abs(position) - self._free_travel) / buffer)
        self._freedom = freedom = 1 - used * used
        acceleration -= 2 * way * used * speed * speed / buffer
        return way * (self._free_travel + buffer * used), freedom * speed, freedom * acceleration

    def respond(self, equations: Equations) -> float:
        return self._freedom * _drive_paddle(
            self._filter,
            equations.state.extras["left"],
            self._weights,
            self._spacing,
            equations.fields,
            equations.nodes,
            self._water_depth,
            self._foreseen,
            equations.rates.extras["left"],
        )

    def yielded(self, now: Snapshot) -> tuple[float, float]:
        """How far and how fast it has left the motion that was asked of it."""
        position, speed, _ = now.equations.pose.left
        asked = self._asked if now.t == self._t else self.motion(now.t)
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


class AbsorbingWall(End):
    """It stands still and lets water through, so it has no stroke to run out of.

    Its filter gives the flow in the strip. Its last extra is the volume that has gone out.
    """

    accounts = DISSIPATED, BY_WALLS

    def __init__(self, name: str, water_depth: float, yielding: Oscillators) -> None:
        super().__init__(name)
        self._water_depth, self._filter = water_depth, np.array(yielding)
        self.longest_step = 2 / yielding.quickest
        self._outward = 1.0 if name == "right" else -1.0
        self.extras = np.zeros(2 * yielding.weights.size + 1)
        self._wall = WallFlow(name, lambda tank: tank.split()[0])

    def kinematics(self, t: float, state: State) -> Kinematics:
        return 0.0, self._outward * _speed(self._filter, state.extras[self.name]), 0.0

    def respond(self, equations: Equations) -> float:
        extras, rates = equations.state.extras[self.name], equations.rates.extras[self.name]
        column = -1 if self._outward > 0 else equations.grid.size
        depths = self._water_depth, equations.tank.depth
        return self._outward * _drive_wall(
            self._filter, extras, equations.nodes, column, *depths, rates
        )

    def volume(self, equations: Equations) -> float:
        return equations.state.extras[self.name][-1]

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        points, depth = self._wall.read(now)
        flux = _energy_flux(points, self._wall.weights)
        return self._outward * now.equations.fluid.density * depth * flux


@inline
def _drive(bank: Reals, extras: Reals, signal: float, rates: Reals) -> float:
    """Set the rates of a bank whose x and x′ alternate, and give Σ weight·x″."""
    total = 0.0
    for j in range(bank.shape[1]):
        position, speed = extras[2 * j], extras[2 * j + 1]
        acceleration = signal - bank[_DAMPING, j] * speed - bank[_STIFFNESS, j] * position
        rates[2 * j], rates[2 * j + 1] = speed, acceleration
        total += bank[_WEIGHT, j] * acceleration
    return total


@inline
def _linearised(elevation: float, depth: float) -> float:
    """The elevation with which a long wave's speed is in proportion, however high the wave is."""
    return 2 * elevation / (1 + math.sqrt(max(1 + elevation / depth, 0.0)))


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
    sensed = _linearised(_sense(weights, spacing, fields, nodes), depth)
    rates[-2], rates[-1] = extras[-1], -_drive(bank, extras, sensed - expected, rates)
    return rates[-1]


@kernel
def _speed(bank: Reals, extras: Reals) -> float:
    speed = 0.0
    for j in range(bank.shape[1]):
        speed += bank[_WEIGHT, j] * extras[2 * j + 1]
    return speed


@kernel
def _drive_wall(
    bank: Reals,
    extras: Reals,
    nodes: Reals,
    column: int,
    water_depth: float,
    strip_depth: float,
    rates: Reals,
) -> float:
    flow = nodes[W_Z, column] if column < 0 else -nodes[W_Z, column]
    rates[-1] = flow * (nodes[Z + 1, column] + strip_depth)
    return _drive(bank, extras, _linearised(nodes[F + 1, column], water_depth), rates)


@kernel
def _energy_flux(points: Reals, weights: Reals) -> float:
    """∫ (p/ρ + gy + |u|²/2)·u dy, which any conformal map leaves as it is."""
    flux = 0.0
    for j in range(weights.size):
        velocity = load(points, VELOCITY, j)
        discharge = (velocity.conjugate() * load(points, Z_ZETA, j)).real
        flux += weights[j] * (points[HEAD, j] + squared(velocity) / 2) * discharge
    return flux
