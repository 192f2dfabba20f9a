"""Parts that the rest of the program has never heard of."""

import numpy as np
import pytest

import wavetank
from tests.resume.tools import AfterSteps
from wavetank.errors import RunInterruptedError
from wavetank.parts.base.part import Part
from wavetank.setup import plan
from wavetank.simulation import execution
from wavetank.solver import nodes
from wavetank.solver.components import WORK, Account, Term
from wavetank.studies.opening import saved_run
from wavetank.studies.replay import Replay

CASE = """
geometry: {kind: flat, length: 4, depth: 1}
time: {duration: 3}
numerics: {modes: 16, tolerance: 1.0e-6}
output: {gauges: {x: [0], interval: 0.05}, surface: {interval: 0.5}, field: false}
"""
K, OMEGA, HEAD = np.pi / 4, 1.5, 1e-5


class Blower(Term):
    """Presses on the surface as cos kx·sin ωt, with an oscillator of its own for a clock."""

    name, extras = "blower", np.array([0.0, 1.0])
    accounts = WORK, Account("work_blower", "work done by the blower")

    def set_rates(self, equations, rates):
        sine, cosine = equations.state.extras[self.name]
        rates.extras[self.name][:] = OMEGA * cosine, -OMEGA * sine

    def head(self, equations):
        return HEAD * equations.state.extras[self.name][0] * np.cos(K * equations.grid.xi)

    def press(self, equations):
        equations.nodes[nodes.BERNOULLI, : equations.grid.size] -= self.head(equations)

    def measure(self, now, stepper):
        grid = now.model.grid
        rising = now.equations.nodes[nodes.MU, : grid.size]
        return -1000 * grid.spacing * self.head(now.equations) @ rising


def add_part(monkeypatch, term):
    class NewPart(Part):
        def components(self, plan):
            yield term()

    monkeypatch.setattr(plan, "PARTS", (*plan.PARTS, NewPart))


def test_a_new_term_gets_its_state_its_budget_line_and_its_checkpoint(write_case, monkeypatch):
    add_part(monkeypatch, Blower)
    case = wavetank.load_case(path := write_case(CASE))
    with pytest.raises(RunInterruptedError):
        execution.execute(case, path.with_suffix(".h5"), stopper=AfterSteps(20))
    result = wavetank.run(case, path.with_suffix(".h5"), resume=True)

    t, natural = result["gauges"]["time"], np.sqrt(9.81 * K * np.tanh(K))
    swing = np.sin(OMEGA * t) - OMEGA / natural * np.sin(natural * t)
    expected = -HEAD / 9.81 * natural**2 / (natural**2 - OMEGA**2) * swing
    assert result["gauges"]["elevation"][:, 0] == pytest.approx(expected, abs=1e-4 * HEAD)
    diagnostics, state = result["diagnostics"], result["state"]
    assert diagnostics["work_blower"][-1] == pytest.approx(diagnostics["energy"][-1], rel=1e-3)
    assert state["blower"][:, 0] == pytest.approx(np.sin(OMEGA * state["time"]), abs=1e-6)
    replayed = Replay(saved_run(result)).at(1.23).state.extras["blower"]
    assert replayed[0] == pytest.approx(np.sin(OMEGA * 1.23), abs=1e-6)


class Drain(Term):
    """Takes water evenly through the surface. Its one extra is the volume that it has taken."""

    name, extras, sinking = "drain", np.zeros(1), 1e-3

    def displace(self, equations):
        equations.nodes[nodes.MU, : equations.grid.size] -= self.sinking

    def set_rates(self, equations, rates):
        rates.extras[self.name][0] = self.sinking * equations.tank.length

    def volume(self, equations):
        return equations.state.extras[self.name][0]


def test_the_volume_reset_respects_a_sink_that_is_no_end(simulate, monkeypatch):
    add_part(monkeypatch, Drain)
    result = simulate(CASE)
    level = result["gauges"]["elevation"][:, 0]
    assert level == pytest.approx(-Drain.sinking * result["gauges"]["time"], abs=1e-9)
    assert np.abs(result["diagnostics"]["volume_added"]).max() < 1e-9
