"""Wave breaking: an eddy viscosity that follows a crest for as long as its face is too steep.

No steady wave has a slope past 30.4°, so a face that passes 30° with its water running forward is
taken to break. Elevation and potential then diffuse along the surface around it, as in Tian, Perlin
and Choi (2010), with a viscosity and an extent that scale with the face's height alone. Diffusion
is applied implicitly after each step, so it does not shorten the steps.
"""

import math
from dataclasses import astuple, dataclass, fields

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.maps.base import F_T
from wavetank.solver import modes
from wavetank.solver.nodes import I_F_ZETA, W_ZETA
from wavetank.solver.parts import DISSIPATED, Account, Saved, Term
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms import faces
from wavetank.spectral.grid import Grid

ONSET_SLOPE = math.tan(math.radians(30))
_ONSET_COSINE = math.cos(math.radians(30))
BY_BREAKING = Account("dissipated_breaking", "energy taken by breaking")
MOST_AT_ONCE = 256
_SURE_SLOPE = math.tan(math.radians(50))  # breaks even if its water is not running forward
_END_SLOPE = math.tan(math.radians(18))
_ONSET_SPEED = 0.5  # of √(gH); the highest waves have 1.16 (deep) to 1.41 (solitary)
_VISCOSITY = 0.04  # of H√(gH)
_HALF_WIDTH = 3.0  # of H
_FADE_TIME = 1.0  # of √(H/g)
_CAPILLARY_LENGTHS = 2.0  # lower faces are held up by surface tension


@dataclass
class Event:
    time: float
    x: float
    height: float
    duration: float = 0.0
    energy: float = 0.0
    way: float = 1.0
    """1 if the face looks to the right, and −1 if to the left."""
    node: float = 0
    """Where the face is now steepest, counted from the left."""
    face: float = 0.0
    """The face's height now."""
    intensity: float = 0.0


class Breaking(Term):
    name, accounts = "breaking", (DISSIPATED, BY_BREAKING)
    saved_numbers = 16 * MOST_AT_ONCE

    def __init__(self, grid: Grid) -> None:
        self._profile = np.zeros((faces.ROWS, grid.size))
        self.active: list[Event] = []
        self.ended: list[Event] = []
        """In the last step."""
        # A face that the grid cannot resolve is treated as the least that it can.
        self._least_face = math.pi / grid.k_max

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        self._equations, self.ended = now.equations, []
        if stepper.steps and (self.active or now.least_cosine < _ONSET_COSINE):
            step = stepper.t - stepper.previous_t
            self.ended = self._follow(stepper.t, step)
            if self.active:
                state = stepper.state.copy()
                self.dissipate(step, state.waves)
                stepper.set_state(stepper.t, state)
                self.settle()

    def _follow(self, t: float, step: float) -> list[Event]:
        """Track and start events on the surface that the equations last saw. Gives those ended."""
        self._describe()
        gravity, ended, taken = self._equations.fluid.gravity, [], set()
        for event in self.active:
            node = faces.steepest(self._profile, int(event.node), event.way, event.face)
            slope = -event.way * self._profile[faces.SLOPE, node]
            if slope > _END_SLOPE:
                top, event.face, _ = faces.measure(self._profile, node, event.way)
            breaks = slope > _END_SLOPE and (top, event.way) not in taken
            if breaks:
                taken.add((top, event.way))
            fade = step / (_FADE_TIME * math.sqrt(event.face / gravity))
            event.intensity = min(event.intensity + (fade if breaks else -fade), 1.0)
            event.node, event.duration = node, t - event.time
            if event.intensity <= 0:
                ended.append(event)
        self.active = [event for event in self.active if event.intensity > 0]
        self._start_events(t, taken)
        return ended

    def _start_events(self, t: float, taken: set[tuple[int, float]]) -> None:
        fluid, slopes = self._equations.fluid, self._profile[faces.SLOPE]
        lowest = _CAPILLARY_LENGTHS * math.sqrt(fluid.tension / fluid.gravity)
        node = -1
        while (node := faces.next_peak(slopes, node + 1, ONSET_SLOPE)) >= 0:
            way = -math.copysign(1, slopes[node])
            top, height, speed = faces.measure(self._profile, node, way)
            if (top, way) in taken or height <= lowest or len(self.active) == MOST_AT_ONCE:
                continue
            running = speed - way * fluid.current > _ONSET_SPEED * math.sqrt(fluid.gravity * height)
            if running or abs(slopes[node]) > _SURE_SLOPE:
                taken.add((top, way))
                x = float(self._profile[faces.X, top])
                self.active.append(Event(t, x, height, 0, 0, way, node, height, intensity=0.25))

    def dissipate(self, step: float, state: Coefficients) -> None:
        """Diffuse around each event, and change the state to match. `settle` must follow."""
        profile, gravity = self._profile, self._equations.fluid.gravity
        profile[faces.RISE : faces.PUSH + 1] = 0
        self._shares, wall_speed = [], 0.0
        if self._equations.tank.moving_walls[0]:
            wall_speed = self._equations.nodes[F_T, self._equations.grid.size]
        for event in self.active:
            # Past the onset slope the viscosity climbs steeply, so that no face can turn over.
            excess = max(abs(profile[faces.SLOPE, int(event.node)]) / ONSET_SLOPE, 1.0)
            face = max(event.face, self._least_face)
            viscosity = _VISCOSITY * math.sqrt(gravity * face**3) * event.intensity
            spread = viscosity * excess**4 * step
            self._shares.append(
                faces.diffuse(profile, int(event.node), _HALF_WIDTH * face, spread, wall_speed)
            )
        self._before = faces.energy_change(profile)
        state += self._change_of_state()

    def settle(self) -> None:
        """Book the energy lost, once the equations have seen the changed state."""
        self._describe()
        density = self._equations.fluid.density
        lost = -density * (self._before + faces.energy_change(self._profile)) / 2
        self.booked += lost
        weights = np.abs(self._shares) + 1e-300
        for event, share in zip(self.active, weights / weights.sum(), strict=True):
            event.energy += lost * share

    def _describe(self) -> None:
        equations, grid, fluid = self._equations, self._equations.grid, self._equations.fluid
        faces.describe(
            equations.fields,
            equations.nodes,
            grid.order,
            (grid.spacing, grid.length * grid.periodic, fluid.gravity, fluid.current),
            self._profile,
        )

    def _change_of_state(self) -> Coefficients:
        """Carries a normal displacement into η and φ, just as the right-hand side carries μ."""
        equations, grid = self._equations, self._equations.grid
        mu, push = np.empty((2, grid.size))
        mu[grid.order] = self._profile[faces.RISE] / self._profile[faces.ARC] * grid.spacing
        push[grid.order] = self._profile[faces.PUSH]
        q = equations.analytic(grid.coefficients(mu), modes.SURFACE)
        f_zeta = -1j * equations.field(I_F_ZETA)
        if grid.periodic:
            q -= (q * f_zeta).real.mean()
        carried = (q * equations.field(W_ZETA)).real
        return np.array([grid.coefficients((q * f_zeta).imag), grid.coefficients(carried + push)])

    def save(self) -> dict[str, np.ndarray]:
        events: Reals = np.array([astuple(event) for event in self.active], dtype=float)
        return {"events": events.reshape(-1, len(fields(Event)))}

    def restore(self, saved: Saved) -> None:
        self.active = [Event(*row) for row in saved["events"].tolist()]
