import numpy as np
import pytest

from wavetank.solver.state import State
from wavetank.solver.steppers.control import StepCollapseError, Stepper
from wavetank.solver.steppers.dormand_prince import DormandPrince
from wavetank.solver.trace import Trace
from wavetank.spectral.grid import Grid


def forced_rotation(t, state, rates):
    """Solved by (cos θ, sin θ), with θ = t + t²/4."""
    rates[:] = (1 + t / 2) * np.array([-state[1], state[0]]) * (state @ state)


def exact(t):
    return np.array([np.cos(t + t * t / 4), np.sin(t + t * t / 4)])


def stepper(rates=forced_rotation, tolerance=1e-8, longest=10.0):
    first = State(Grid(1.0, 1, periodic=False), {}, exact(0.0))
    method = DormandPrince(
        lambda t, state, out: rates(t, state.vector, out.vector), first, np.ones(2)
    )
    return Stepper(method, 0.0, (tolerance, tolerance), 1.0, longest)


def test_one_step_is_sixth_order_and_dense_output_fifth():
    errors = []
    for step in (0.04, 0.02):
        march = stepper(tolerance=1.0)
        march.advance(longest=step)
        inside = march.state_at(0.3 * step).vector - exact(0.3 * step)
        errors.append([np.linalg.norm(march.state.vector - exact(step)), np.linalg.norm(inside)])
    assert (np.log2(np.divide(*errors)) > [5.8, 4.8]).all()


@pytest.mark.parametrize("tolerance", [1e-5, 1e-9])
def test_the_error_follows_the_tolerance_and_a_limit_is_met_exactly(tolerance):
    march = stepper(tolerance=tolerance)
    while march.t < 3:
        march.advance(3.0)
    assert march.t == 3
    assert np.linalg.norm(march.state.vector - exact(3)) < 100 * tolerance


@pytest.mark.parametrize("finite", [True, False])
def test_a_singularity_or_a_nan_ends_in_an_error_not_a_hang(finite):
    def rates(t, state, out):
        out[:] = state**2 if finite else (np.nan if t > 1 else 0)

    march = stepper(rates)
    with pytest.raises(StepCollapseError) as caught:
        for _ in range(10_000):
            march.advance()
    assert caught.value.finite == finite
    assert march.t == pytest.approx(1, abs=0.05)
    assert np.isfinite(march.state.vector).all()


def test_a_trace_interpolates_and_integrates_across_trims():
    trace, t = Trace({"sine": 1, "cosine": 1}, rates=True), 0.0
    for step in np.random.default_rng(0).uniform(0.08, 0.12, 500):
        if trace.full:
            trace.trim()
        trace.new_row(t)[:] = np.sin(t), np.cos(2 * t)
        t += step if t > 0.1 else 0.01 * step
    times = np.linspace(trace.settled - 0.3, trace.settled, 7)
    assert trace.at(times)[:, 1] == pytest.approx(np.cos(2 * times), abs=1e-7)
    inside = trace.latest - 0.03
    assert trace.integrals(inside)[0] == pytest.approx(1 - np.cos(inside), abs=1e-4)
