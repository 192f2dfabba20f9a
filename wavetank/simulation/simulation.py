"""A tank in motion: one step at a time, with what is measured and adjusted at each."""

import math

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.case.case import Mistake
from wavetank.maps.base import Z
from wavetank.maps.ends.paddle import PaddleMap
from wavetank.results.slots import Checkpoint
from wavetank.setup.plan import Plan
from wavetank.simulation.snapshot import Snapshot
from wavetank.solver import budget, gauges, health
from wavetank.solver.breaking import ONSET_SLOPE, Breaking, Event
from wavetank.solver.equations import Equations
from wavetank.solver.flow import Flow
from wavetank.solver.hybrid import Hybrid
from wavetank.solver.loads import PaddleLoad, bed_power
from wavetank.solver.projection import ProjectionError, project
from wavetank.solver.stepper import Stepper
from wavetank.solver.trace import Trace

# The trace's channels. The three powers are integrated.
POWER, BEACH_POWER, MODAL_POWER, FORCE, MOMENT, GAUGES = range(6)
_AUDIT_STEPS = 8
_STEPS_BETWEEN_KINKS = 8  # enough for the trace to interpolate at full order


class Simulation:
    """Call `step`, read off whatever falls within that step, and then call `adjust`."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.tank, settings = plan, plan.tank, plan.case.settings
        tank, grid, fluid = plan.tank, plan.grid, plan.fluid
        self.equations = Equations(tank, grid, fluid, plan.losses, plan.start_time)
        self.snapshot = Snapshot(plan)
        self._hybrid = None
        if settings.numerics.model == "hos":
            self._hybrid = Hybrid(tank, grid, fluid, plan.losses, settings.numerics.order or 1)
        self.stepper = self._new_stepper()
        self._state, self._rates = self.stepper.state, self.stepper.rates
        if self._hybrid:
            self._rates = self.equations.new_state()

        self._places = np.array(settings.output.gauges.places if settings.output.gauges else [])
        self._near, self._lap = np.zeros(gauges.SCRATCH), tank.length * tank.periodic
        self._load = PaddleLoad(tank, grid, fluid) if isinstance(tank, PaddleMap) else None
        self._flow = Flow(tank, grid, fluid)
        self.breaking = Breaking(self.equations)
        self._dissipates = settings.damping.breaking == "dissipate" and not self._hybrid
        self.trace = Trace(GAUGES + self._places.size, rates=FORCE)
        self.volume_added = self._modal_power = 0.0
        self._last_kink = plan.start_time
        self._measure()
        self._volume = budget.volume(self.equations, plan.start_time)[0]
        self.at_kink = tank.bed_moves(math.nextafter(plan.start_time, math.inf))

    def _new_stepper(self) -> Stepper:
        plan, grid, depth = self.plan, self.plan.grid, self.tank.depth
        current = plan.case.settings.physics.current
        try:
            state = project(self.tank, grid, plan.start_time, *plan.surface, current)
        except ProjectionError:
            message = (
                "this surface is too steep, or too near the bed, to be mapped. Make it gentler."
            )
            plan.case.refuse([Mistake("initial", message)])
        # A state's size is the RMS elevation of waves with as much energy.
        weights = np.array([np.ones(grid.modes), grid.k * np.tanh(grid.k * depth)]) / 4
        weights[1] /= plan.fluid.gravity
        # From rest, errors are weighed against the waves that are to come.
        expected = plan.paddle.design.waves.large_height / 10 if plan.paddle else 0.0
        return Stepper(
            self._hybrid or self.equations,
            plan.start_time,
            self._hybrid.from_conformal(state) if self._hybrid else state,
            np.repeat(weights.ravel(), 2 if grid.periodic else 1),
            plan.case.settings.numerics.tolerance,
            least_size=max(expected, 1e-8 * depth),
            longest_step=plan.longest_step,
        )

    def step(self) -> None:
        stepper = self.stepper
        kink = self.tank.next_kink(stepper.t)
        if kink < math.inf:
            span = (kink - self._last_kink) / _STEPS_BETWEEN_KINKS
            stepper.next_step = min(stepper.next_step, span)
        stepper.advance(kink)
        self.at_kink = stepper.t == kink
        self._measure()

    def state_at(self, t: float) -> Coefficients:
        """The conformal state at a time within the last step."""
        state = self.stepper.state_at(t)
        return self._hybrid.to_conformal(state) if self._hybrid else state

    def _measure(self) -> None:
        equations, t, grid = self.equations, self.stepper.t, self.plan.grid
        if self._hybrid:
            self._state = self.state_at(t)
            equations(t, self._state, self._rates)
        beach, self._steep, folded = health.survey(equations.fields, equations.nodes, ONSET_SLOPE)
        if folded:
            health.check_fold(equations)
        if self.stepper.steps % _AUDIT_STEPS == 0:
            health.check_range(equations)
            if self._hybrid:
                self._modal_power = self._hybrid.modal_power(self.stepper.state)
            else:
                self._modal_power = budget.modal_power(equations, self._state, self._rates)

        row = self.trace.new_row(t)
        row[BEACH_POWER] = beach * grid.spacing * self.plan.fluid.density
        row[MODAL_POWER], row[POWER] = self._modal_power, 0.0
        if self._load:
            row[FORCE], row[MOMENT], row[POWER] = self._load(t, self._state, self._rates)
        elif self.tank.bed_moves(t):
            self._flow.update(t, self._state, self._rates)
            row[POWER] = bed_power(self._flow)
        if self._places.size:
            gauges.read_gauges(
                equations.nodes,
                grid.order,
                self._lap,
                folded > 0,
                self._places,
                self._near,
                row[GAUGES:],
            )

    def adjust(self) -> list[Event]:
        """Change the state between steps, and give the breaking events that have ended."""
        stepper, breaking, ended = self.stepper, self.breaking, []
        if stepper.steps % _AUDIT_STEPS == 0:
            volume, response = budget.volume(self.equations, stepper.t)
            stepper.state[0, 0] += (self._volume - volume) / response
            self.volume_added += self._volume - volume
        if self._dissipates and stepper.steps and (self._steep or breaking.active):
            step = stepper.t - stepper.previous_t
            ended = breaking.follow(stepper.t, step)
            if breaking.active:
                breaking.dissipate(step, stepper.state)
                stepper.refresh()
                breaking.settle()
        if self.at_kink:
            self._cross_kink()
        return ended

    def _cross_kink(self) -> None:
        """The bed's velocity jumps. The impulse leaves the potential on the surface as it was."""
        stepper, snapshot, tank = self.stepper, self.snapshot, self.tank
        before, after = stepper.t, math.nextafter(stepper.t, math.inf)
        snapshot.show(before, stepper.state.copy())
        energy, where = snapshot.energy(), snapshot.equations.on_nodes(Z)
        jump = tank.potential(after, where) - tank.potential(before, where)
        stepper.state[1] -= self.plan.grid.coefficients(jump)
        stepper.t = self._last_kink = after
        stepper.refresh()
        snapshot.show(after, stepper.state.copy())
        self.trace.restart()
        self.trace.totals[POWER] += snapshot.energy() - energy
        self.at_kink = False
        self._measure()

    def budget_at(self, t: float) -> dict[str, float]:
        """What has gone in and out, by a time within the last step."""
        work, beach, modal = self.trace.integrals(t)
        return {
            "work": work,
            "dissipated": beach + modal + self.breaking.lost,
            "dissipated_breaking": self.breaking.lost,
            "dissipated_modal": modal,
            "volume_added": self.volume_added,
        }

    def save(self) -> Checkpoint:
        own: Reals = np.array([self._volume, self.volume_added, self._modal_power, self._last_kink])
        parts = {name: getattr(self, name).save() for name in ("stepper", "trace", "breaking")}
        return parts | {"march": {"totals": own}}

    def restore(self, checkpoint: Checkpoint) -> None:
        for name in ("stepper", "trace", "breaking"):
            getattr(self, name).restore(checkpoint[name])
        totals = checkpoint["march"]["totals"].tolist()
        self._volume, self.volume_added, self._modal_power, self._last_kink = totals
        self.at_kink = False
