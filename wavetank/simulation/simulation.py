"""A tank in motion, one step at a time."""

import math

import numpy as np

from wavetank.results.slots import Checkpoint
from wavetank.setup.parts import assemble
from wavetank.setup.plan import Plan
from wavetank.setup.stepping import first_state, new_stepper
from wavetank.solver import health
from wavetank.solver.budget import Budget
from wavetank.solver.hybrid import Hybrid
from wavetank.solver.model import Model
from wavetank.solver.parts import AUDIT_STEPS, overrides
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State

STEPS_BETWEEN_JUMPS = 8  # enough for a trace to interpolate at full order


class Simulation:
    """Call `adjust` and `step` in turn. After a step, `now` describes its end."""

    def __init__(self, plan: Plan, model: Model | None = None) -> None:
        self.plan, self.model = plan, (model := model or assemble(plan))
        self.now, self.budget = Snapshot(model, only_pressures=False), Budget(model.parts)
        self._adjusting = [part for part in model.parts if overrides(part, "adjust")]
        self._jumping = [part for part in model.parts if overrides(part, "next_jump")]
        self._modelling = [part for part in model.parts if overrides(part, "is_rough")]
        self._hybrid, numerics = None, plan.case.settings.numerics
        if numerics.model == "hos":
            self._hybrid = Hybrid(model, plan.beaches, plan.modal, numerics.order or 1)
        state = self._as_marched(first_state(plan, model))
        self.stepper = new_stepper(plan, model, self._hybrid or self.now.equations, state)
        self._last_jump = plan.start_time
        self._measure()

    @property
    def at_jump(self) -> bool:
        """Whether `adjust` is about to change the flow abruptly."""
        return bool(self._jumping) and self._next_jump() == self.stepper.t

    def adjust(self) -> None:
        now, stepper = self.now, self.stepper
        for part in self._adjusting:
            part.adjust(now, stepper)
        if self.at_jump:
            for part in self._jumping:
                if part.next_jump(stepper.t) == stepper.t:
                    part.jump(now, stepper)
            self.budget.restart()
            self._measure()

    def step(self) -> None:
        jump = self._next_jump() if self._jumping else math.inf
        longest = (jump - self._last_jump) / STEPS_BETWEEN_JUMPS
        self.stepper.advance(jump, longest, any(part.is_rough() for part in self._modelling))
        if self.stepper.t == jump:
            self._last_jump = jump
        self._measure()

    def _next_jump(self) -> float:
        return min(part.next_jump(self.stepper.t) for part in self._jumping)

    def _measure(self) -> None:
        now, stepper = self.now, self.stepper
        if self._hybrid:
            now.set_state(stepper.t, self.state_at(stepper.t))
        if now.least_cosine < 0:
            health.check_fold(now.equations)
        if stepper.steps % AUDIT_STEPS == 0:
            health.check_range(now.equations)
        self.budget.measure(now, stepper)

    def state_at(self, t: float) -> State:
        """The conformal state at a time within the last step."""
        state = self.stepper.state_at(t)
        return state.with_waves(self._hybrid.to_conformal(state.waves)) if self._hybrid else state

    def set_state(self, t: float, state: State) -> None:
        """Go on from a conformal state."""
        self.stepper.set_state(t, self._as_marched(state))
        self.budget.restart()
        self._measure()

    def _as_marched(self, state: State) -> State:
        return state.with_waves(self._hybrid.from_conformal(state.waves)) if self._hybrid else state

    def save(self) -> Checkpoint:
        return {part.name: part.save() for part in self.model.parts} | {
            "stepper": self.stepper.save(),
            "budget": self.budget.save(),
            "simulation": {"last_jump": np.array(self._last_jump)},
        }

    def restore(self, checkpoint: Checkpoint) -> None:
        self.stepper.restore(checkpoint["stepper"])
        self.budget.restore(checkpoint["budget"])
        self._last_jump = float(checkpoint["simulation"]["last_jump"])
        for part in self.model.parts:
            if saved := checkpoint.get(part.name):
                part.restore(saved)
