"""A tank in motion, one step at a time."""

import math
from functools import cached_property

import numpy as np

from wavetank.parts.base.plan import Plan
from wavetank.results.slots import Checkpoint
from wavetank.setup.assembly import assemble
from wavetank.setup.stepping import first_state, new_stepper
from wavetank.solver.budget import Budget
from wavetank.solver.components import overrides
from wavetank.solver.model import Model
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State, copied
from wavetank.solver.terms.volume import VolumeReset

STEPS_BETWEEN_JUMPS = 8  # enough for a trace to interpolate at full order


class Simulation:
    """Call `adjust` and `step` in turn. After a step, `now` describes its end."""

    def __init__(self, plan: Plan, model: Model | None = None, state: State | None = None) -> None:
        """`state` takes the place of the plan's first."""
        self.plan, self.model = plan, (model := model or assemble(plan))
        self.now, self.budget = Snapshot(model, only_pressures=False), Budget(model.components)
        self._adjusting, self._jumping = model.overriding("adjust"), model.overriding("next_jump")
        self._carrying = model.overriding("carry")
        self._modelling = model.overriding("is_rough")
        self._checking = [each for each in model.monitors if overrides(each, "check")]
        self._watching = [each for each in model.monitors if overrides(each, "watch")]
        self._own = next(filter(None, (part.own_variables(model) for part in plan.parts)), None)
        state = self._as_marched(state or first_state(plan, model))
        self.stepper = new_stepper(plan, model, self._own or self.now.equations, state)
        self._last_jump = plan.start_time
        self._measure()

    @property
    def at_jump(self) -> bool:
        """Whether `adjust` is about to change the flow abruptly."""
        return bool(self._jumping) and self._next_jump() == self.stepper.t

    @property
    def is_rough(self) -> bool:
        """Whether a model acts whose error dwarfs that of any step, as where a wave breaks."""
        return any(each.is_rough() for each in self._modelling)

    def adjust(self) -> None:
        now, stepper = self.now, self.stepper
        for each in self._adjusting:
            each.adjust(now, stepper)
        for monitor in self._watching:
            monitor.watch(now, stepper)
        if self.at_jump:
            for each in self._jumping:
                if each.next_jump(stepper.t) == stepper.t:
                    each.jump(now, stepper)
            self.budget.restart()
            self._measure()

    def step(self) -> None:
        jump = self._next_jump() if self._jumping else math.inf
        longest = (jump - self._last_jump) / STEPS_BETWEEN_JUMPS
        self.stepper.advance(jump, longest, self.is_rough)
        if self._carrying:
            self._carried_before = copied(self.stepper.state.carried)
            self._carry(self.stepper.t, self.stepper.state)
        if self.stepper.t == jump:
            self._last_jump = jump
        self._measure()

    def _carry(self, t: float, state: State) -> None:
        for each in self._carrying:
            each.carry(self.stepper, t, state.carried)

    def _next_jump(self) -> float:
        return min(each.next_jump(self.stepper.t) for each in self._jumping)

    def _measure(self) -> None:
        now, stepper = self.now, self.stepper
        if self._own:
            now.set_state(stepper.t, self.state_at(stepper.t))
        for monitor in self._checking:
            monitor.check(now, stepper)
        self.budget.measure(now, stepper)

    def state_at(self, t: float) -> State:
        """The conformal state at a time within the last step."""
        stepper, state = self.stepper, self.stepper.state_at(t)
        if self._carrying and max(t, stepper.previous_t) < stepper.t:
            state.carried = copied(self._carried_before)
            self._carry(t, state)
        if self._carrying:  # a wall that lets water through drifts more than any other
            for reset in self.model.find(VolumeReset):
                reset.restore_between_steps(self._scratch, t, state)
        return state.with_waves(self._own.to_conformal(state.waves)) if self._own else state

    @cached_property
    def _scratch(self) -> Snapshot:
        return Snapshot(self.model)

    def set_state(self, t: float, state: State) -> None:
        """Go on from a conformal state."""
        self.stepper.set_state(t, self._as_marched(state))
        self.budget.restart()
        self._measure()

    def _as_marched(self, state: State) -> State:
        return state.with_waves(self._own.from_conformal(state.waves)) if self._own else state

    def save(self) -> Checkpoint:
        return {each.name: each.save() for each in self.model.components} | {
            "stepper": self.stepper.save(),
            "budget": self.budget.save(),
            "simulation": {"last_jump": np.array(self._last_jump)},
        }

    def restore(self, checkpoint: Checkpoint) -> None:
        self.stepper.restore(checkpoint["stepper"])
        self.budget.restore(checkpoint["budget"])
        self._last_jump = float(checkpoint["simulation"]["last_jump"])
        for each in self.model.components:
            if saved := checkpoint.get(each.name):
                each.restore(saved)
