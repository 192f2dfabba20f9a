"""A shoreline: the water shallower than a cut-off is a wedge that slides on the bed.

The wedge has a fixed volume V, and the tank ends at a low wall behind it. With d the depth at that
wall, α the slope under the wedge and U its speed up that slope,

    U′ = g·(d²/2 − suction)/(V cos α) + d·c²/V − g sin α − c_f·U|U|/cut-off

c is the speed at which the water nearby closes on the wall, as where a backwash plunges into the
sea. The suction is that of the film which it leaves. Under a bore the thrust levels off, as
added mass would make it, for a wall that drew back faster than g would part from the water. At the
ends of its ramp the wedge meets a stiff buffer, and the wall then acts as the tank's end.
"""

import math

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Coefficients, Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, load, squared
from wavetank.maps.base import F_Z, W_Z, F
from wavetank.maps.tank import Pose, Tank
from wavetank.parts.wedge.constants import WEDGE
from wavetank.parts.wedge.flow import SLACK, WedgeFlow
from wavetank.parts.wedge.projection import fit_over_a_beach
from wavetank.parts.wedge.ramp import Ramp, area_and_moment
from wavetank.solver.components import BY_SWASH, DISSIPATED, End, Saved
from wavetank.solver.equations import Equations
from wavetank.solver.flow import HEAD, VELOCITY, Z_ZETA, PointValues
from wavetank.solver.nodes import flow_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.wall_flow import WallFlow
from wavetank.spectral.grid import Grid
from wavetank.waves.motion import Kinematics
from wavetank.waves.surfaces import SurfaceShape

_ALONG, _X, _Y = range(3)


class Shore(End):
    """Its extras are the wall's distance up the ramp, and U."""

    accounts, is_wall = (DISSIPATED, BY_SWASH), False

    def __init__(self, name: str, ramp: Ramp, gravity: float, drag: float) -> None:
        super().__init__(name)
        self.ramp, self.extras = ramp, np.zeros(2)
        self._bed = np.array([ramp.along, ramp.vertices.real, ramp.vertices.imag])
        self._shape = ramp.cutoff, ramp.wedge, ramp.lowest, ramp.highest
        self._gravity, self._drag = gravity, drag
        self._volume = ramp.cutoff * ramp.wedge / 2 / math.sqrt(1 - (ramp.cutoff / ramp.wedge) ** 2)
        self._wall = WallFlow(name, lambda tank: tank.split()[0])
        self._first_stops = np.full(2, math.nan)
        """When it first reached the lower and the upper end of its ramp."""

    def start_under(self, shape: SurfaceShape, state: State) -> None:
        ramp, extras = self.ramp, state.extras[self.name]
        along = np.union1d(ramp.along[:-1], np.linspace(ramp.lowest, ramp.highest, 4097))
        bed = np.interp(along, ramp.along, ramp.vertices)
        excess = shape(bed.real)[0] - bed.imag - ramp.cutoff
        dry = max(int(np.append(excess[:-1] < 0, True).argmax()), 1)
        extras[0] = np.interp(0, -excess[dry - 1 : dry + 1], along[dry - 1 : dry + 1])
        x = ramp.at(extras[0]).real - ramp.way * ramp.cutoff * np.array([1.0, 0.0])
        extras[1] = np.diff(shape(x)[1])[0] / ramp.cutoff

    def fit_surface(self, tank: Tank, grid: Grid, pose: Pose, shape: SurfaceShape) -> Coefficients:
        return fit_over_a_beach(tank, grid, pose, shape)

    def kinematics(self, t: float, state: State) -> Kinematics:
        distance, speed = state.extras[self.name].tolist()
        return self.ramp.way * distance, self.ramp.way * speed, 0.0

    def _level(self, equations: Equations) -> float:
        return equations.nodes[F + 1, equations.grid.size // 2 if self.ramp.way > 0 else 0]

    def closing(self, equations: Equations) -> float:
        """How fast the water nearby closes on the wall."""
        way, reach = self.ramp.way, WEDGE.reach * self.ramp.cutoff
        return _closing(equations.fields, equations.nodes, equations.grid.order, way, reach)

    def respond(self, equations: Equations) -> float:
        extras, rates = equations.state.extras[self.name], equations.rates.extras[self.name]
        level, frame, way = self._level(equations), equations.pose.frame, self.ramp.way
        gravity = complex(way * frame.real, self._gravity + frame.imag)
        closing = self.closing(equations)
        return way * _accelerate(
            self._bed, self._shape, gravity, self._drag, level, closing, extras, rates
        )

    def foot(self, state: State) -> complex:
        return self.ramp.at(state.extras[self.name][0])

    def _contact(self, equations: Equations) -> complex:
        return complex(
            *equations.nodes[F : F + 2, -1 if self.ramp.way > 0 else equations.grid.size]
        )

    def volume(self, equations: Equations) -> float:
        wall = np.array([self._contact(equations), self.foot(equations.state)])
        return self._volume + self.ramp.way * area_and_moment(wall)[0]

    def energy(self, equations: Equations) -> float:
        ramp, (distance, speed) = self.ramp, equations.state.extras[self.name]
        rim = np.append(self._contact(equations), ramp.between(distance, 0.0))
        rest = np.array([ramp.at(0.0), ramp.at(0.0).real - ramp.way * self._overhang])
        lifted = ramp.way * area_and_moment(np.append(rim, rest))[1]
        wedge = speed**2 / 2 + self._gravity * (self._height(distance) - self._height(0.0))
        return self._gravity * lifted + self._volume * wedge

    @property
    def _overhang(self) -> float:
        """How far the wall leans seaward in still water."""
        cutoff, wedge = self.ramp.cutoff, self.ramp.wedge
        return cutoff**2 / math.sqrt(wedge**2 - cutoff**2)

    def _height(self, distance: float) -> float:
        """The bed's mean height under the wedge."""
        line = self.ramp.between(distance, distance + self.ramp.wedge)
        return float(np.abs(np.diff(line)) @ (line[1:] + line[:-1]).imag) / 2 / self.ramp.wedge

    def edge(self, equations: Equations) -> complex:
        """The wedge's tip."""
        distance = equations.state.extras[self.name][0]
        return _find_edge(self._bed, self._shape, self._level(equations), distance)

    def is_dry(self, equations: Equations, places: Reals) -> NDArray[np.bool_]:
        return self.ramp.way * (places - self.edge(equations).real) > 0

    def level_over(self, equations: Equations, bed: Complexes) -> Reals:
        """High on a beach the mapped bed is cut level, so only the water's depth is laid on it."""
        x = bed.real.copy()
        self.cover(equations, x, heights := np.full(x.size, np.nan))
        return np.nan_to_num(heights - self.ramp.heights(x) + bed.imag)

    def cover(self, equations: Equations, places: Reals, heights: Reals) -> None:
        """The wedge's surface is straight, and dry land has the height of the bed."""
        edge, contact = self.edge(equations), self._contact(equations)
        _cover(self._bed, self.ramp.way, contact, edge, places, heights)

    def fill(self, now: Snapshot, points: Complexes, values: PointValues) -> None:
        equations, ramp = now.equations, self.ramp
        edge, contact = self.edge(equations), self._contact(equations)
        # In its buffer the wall overruns the top of the ramp, but the real water stops there.
        is_dry = ramp.way * (points - edge).real > SLACK * ramp.cutoff
        for value in values:
            value[is_dry] *= np.nan
        reach = abs(contact - self.foot(now.state)) + ramp.cutoff
        is_near = (ramp.way * (points - contact).real > -reach) & ~is_dry
        if np.isnan(values.pressure[is_near]).any():
            WedgeFlow(now, ramp, edge, *equations.rates.extras[self.name]).fill(points, values)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        """What the water gives to the wedge, less what the wedge keeps."""
        equations, ramp = now.equations, self.ramp
        extras, rates = equations.state.extras[self.name], equations.rates.extras[self.name]
        at_ends = extras[0] < ramp.lowest, self.edge(equations).real == ramp.vertices[-2].real
        if any(at_ends):
            self._first_stops[np.isnan(self._first_stops) & at_ends] = stepper.t
        points, depth = self._wall.read(now)
        tank, pose = equations.tank, equations.pose
        end, motion = (tank.right, pose.right) if ramp.way > 0 else (tank.left, pose.left)
        end.slide(motion)
        level = self._contact(equations).imag
        (pushed, lifted), weight = _exchange(
            self._bed, self._shape, points, self._wall.weights, end.unit_flow, extras[0], level
        )
        given = ramp.way * depth * (pushed - self._gravity * lifted)
        kept = self._volume * extras[1] * (rates[1] + self._gravity * weight)
        return equations.fluid.density * (given - kept)

    def warnings(self) -> list[str]:
        (low, high), (bottom, top) = self._first_stops, self.ramp.vertices[[0, -2]]
        texts = [
            f"the shoreline drew back to x = {bottom.real:.4g} m, first at t = {low:.4g} s, and "
            "could go no further, so the run-down is too high. Carry the slope on deeper.",
            f"the water reached the top of the beach, at x = {top.real:.4g} m and {top.imag:.3g} m "
            f"up, first at t = {high:.4g} s. It met a wall there. For the run-up on an open beach, "
            "carry the slope on higher.",
        ]
        return [text for text, t in zip(texts, (low, high), strict=True) if not math.isnan(t)]

    def save(self) -> Saved:
        return {"first_stops": self._first_stops.copy()}

    def restore(self, saved: Saved) -> None:
        self._first_stops[:] = saved["first_stops"]


@inline
def _look_up(bed: Reals, known: int, sign: float, value: float, wanted: int) -> float:
    """Interpolate one row of the bed, given another that grows when multiplied by the sign."""
    low, high = 0, bed.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if sign * bed[known, middle] <= sign * value else (low, middle)
    fraction = (value - bed[known, low]) / (bed[known, high] - bed[known, low])
    return bed[wanted, low] + fraction * (bed[wanted, high] - bed[wanted, low])


@inline
def _height_at(bed: Reals, distance: float) -> float:
    return _look_up(bed, _ALONG, 1.0, distance, _Y)


@inline
def _sine(bed: Reals, wedge: float, distance: float) -> float:
    return (_height_at(bed, distance + wedge) - _height_at(bed, distance)) / wedge


@kernel
def _closing(fields: Complexes, nodes: Reals, order: Indices, way: float, reach: float) -> float:
    last = order[-1] if way > 0 else order[0]
    contact, slope = load(nodes, F, last), load(nodes, F_Z, last)
    momentum = mass = 0.0
    for count in range(order.size):
        j = order[-1 - count] if way > 0 else order[count]
        nearness = 1 - squared(load(nodes, F, j) - contact) / reach**2
        if not nearness > 0:
            break
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        arc = math.sqrt(squared(z_xi))
        momentum += nearness * (potential_zeta * z_xi.conjugate() * slope).real / arc
        mass += nearness * arc
    return max(way * (momentum / mass - nodes[W_Z, last]) / math.sqrt(squared(slope)), 0.0)


@kernel
def _accelerate(
    bed: Reals,
    shape: tuple[float, float, float, float],
    gravity: complex,
    drag: float,
    level: float,
    closing: float,
    extras: Reals,
    rates: Reals,
) -> float:
    """`gravity` pulls seaward and down."""
    cutoff, wedge, lowest, highest = shape
    distance, speed, sine_at_rest = extras[0], extras[1], cutoff / wedge
    sine, depth = _sine(bed, wedge, distance), (level - _height_at(bed, distance)) / cutoff
    thrust, thinness = depth * depth, WEDGE.film / depth
    if not 0 < thinness <= 1:
        thrust -= WEDGE.film**2 * ((thinness - 1) * (3 * thinness - 5) + 2 * math.log(thinness))
    thrust *= sine_at_rest * math.sqrt((1 - sine_at_rest**2) / (1 - sine**2))
    excess = thrust - sine_at_rest
    if excess > 0:
        thrust = sine_at_rest + excess / (1 + excess / WEDGE.most_thrust)
    acceleration = gravity.imag * (thrust - sine) - gravity.real * math.sqrt(1 - sine**2)
    ram = 2 * depth * closing**2 / wedge
    acceleration += ram / (1 + ram / (WEDGE.most_ram * gravity.imag))
    acceleration -= drag * speed * abs(speed) / cutoff
    past = distance - min(max(distance, lowest), highest)
    frequency = WEDGE.buffer_frequency * math.sqrt(gravity.imag / cutoff)
    acceleration -= frequency * (frequency * past + 2 * speed * min(abs(past) / cutoff, 1.0))
    rates[0], rates[1] = speed, acceleration
    return acceleration


@kernel
def _find_edge(
    bed: Reals, shape: tuple[float, float, float, float], level: float, distance: float
) -> complex:
    cutoff, wedge, _, highest = shape
    depth = (level - _height_at(bed, distance)) / cutoff
    distance += wedge / min(max(depth, 1 / WEDGE.stretch), WEDGE.stretch)
    # A wedge that has slid under the backwash's jump is no longer the water's edge.
    covered = min(level - cutoff * (WEDGE.stretch - 1 / WEDGE.stretch), 0.0)
    over_it = covered - _height_at(bed, distance)
    if depth > WEDGE.stretch and over_it > 0:
        distance += over_it * wedge / cutoff
    if distance >= highest:
        return complex(bed[_X, -2], max(bed[_Y, -2], level))
    return complex(_look_up(bed, _ALONG, 1.0, distance, _X), _height_at(bed, distance))


@kernel
def _cover(
    bed: Reals, way: float, contact: complex, edge: complex, places: Reals, heights: Reals
) -> None:
    for j in range(places.size):
        x = places[j]
        if way * (x - edge.real) > 0:
            heights[j] = _look_up(bed, _X, way, x, _Y)
        elif way * (x - contact.real) > 0:
            fraction = (x - contact.real) / (edge.real - contact.real)
            level = contact.imag + fraction * (edge.imag - contact.imag)
            heights[j] = max(level, _look_up(bed, _X, way, x, _Y))


@kernel
def _exchange(
    bed: Reals,
    shape: tuple[float, float, float, float],
    points: Reals,
    weights: Reals,
    scale: float,
    distance: float,
    level: float,
) -> tuple[tuple[float, float], float]:
    """∫ head·u and ∫ y·u over the wall, from the flow in the bed's strip; and sin α."""
    foot, top, bottom = _height_at(bed, distance), points[F + 1, -2], points[F + 1, -1]
    pushed = lifted = 0.0
    for j in range(weights.size):
        velocity = load(points, VELOCITY, j)
        discharge = weights[j] * (velocity.conjugate() * load(points, Z_ZETA, j)).real
        pushed += discharge * (points[HEAD, j] + squared(velocity) / 2 * (1 - 1 / scale**2))
        lifted += discharge * (foot + (level - foot) * (points[F + 1, j] - bottom) / (top - bottom))
    return (pushed, lifted), _sine(bed, shape[1], distance)
