"""The exponential stepper, by its order, by exact solutions, and against Dormand–Prince."""

import numpy as np
import pytest

import wavetank
from tests.measures import elevation, relative_rms
from wavetank.results.summary import summarise
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.steppers.exponential import Exponential
from wavetank.solver.steppers.linear import LinearPart
from wavetank.spectral.grid import Grid

K = np.arange(3.0)
DAMPING, CARRYING = 0.3 * K, 0.7 * K


def stepper(periodic, remainder, spin=0.0):
    """Modes with ω² = 4k, under a current if periodic, and one extra."""
    state = State(Grid(1.0, 3, periodic), {"extra": 1})
    state.vector[:] = np.random.default_rng(1).uniform(-1, 1, state.vector.size)
    state.waves[:, 0] = state.waves[:, 0].real
    own = -DAMPING + (1j * CARRYING if periodic else 0)

    def rates(t, state, out):
        eta, phi = state.waves
        out.waves[:] = K * phi + own * eta, -4 * eta + own * phi
        out.extras["extra"][:] = 0
        remainder(t, state, out)

    ends = np.zeros((2, 1)), np.zeros((2, 3))
    linear = LinearPart(K, 4 + 0 * K, DAMPING, CARRYING * periodic, spin * K, 1.0, *ends)
    method = Exponential(rates, state, state.over(np.ones(state.vector.size)), linear)
    return Stepper(method, 0.0, (1e9, 1e9), 1.0, 1e9), own


def nonlinear(t, state, out):
    out.waves[0] += np.sin(3 * t) * np.abs(state.waves[1]) ** 2 + state.extras["extra"]
    out.extras["extra"][:] = state.waves[0, 1].real ** 2


@pytest.mark.parametrize(("periodic", "spin"), [(False, 0), (True, 0), (True, 1.1)])
def test_linear_waves_are_exact_in_one_long_step_and_within_it(periodic, spin):
    march, own = stepper(periodic, lambda *given: None, spin)
    (eta, phi), omega = march.state.waves[:, 1:].copy(), np.sqrt(4 * K[1:])
    march.advance(limit=1.5)
    assert march.steps == 1
    for t in (0.6, 1.5):
        swing = eta * np.cos(omega * t) + K[1:] / omega * phi * np.sin(omega * t)
        assert march.state_at(t).waves[0, 1:] == pytest.approx(
            swing * np.exp(own[1:] * t), abs=1e-8
        )


@pytest.mark.parametrize(("periodic", "spin"), [(False, 0), (True, 1.1)])
def test_one_step_is_fifth_order_and_dense_output_fourth(periodic, spin):
    def after(step, parts):
        march = stepper(periodic, nonlinear, spin)[0]
        for end in np.linspace(0, step, parts + 1)[1:]:
            march.next_step = step
            march.advance(limit=end)
        return np.array([march.state.vector, march.state_at(0.4 * step).vector])

    errors = []
    for step in (0.04, 0.02):
        exact = after(step, 16)[0], after(0.4 * step, 16)[0]
        errors.append(np.linalg.norm(after(step, 1) - exact, axis=1))
    assert (np.log2(np.divide(*errors)) > [4.8, 3.8]).all()


def difference(result, reference):
    return relative_rms(elevation(result).ravel(), elevation(reference).ravel())


SEA = """
    geometry: {kind: flat, length: 10, depth: 1}
    wavemaker:
      kind: flap
      hinge_depth: 1
      motion: {kind: irregular, significant_height: 0.05, peak_period: 1.4}
    damping: {beach: {start: 6, end: 10}}
    time: {duration: 20}
    output: {gauges: {x: [2, 5]}, surface: false, field: false}
"""


def test_the_default_tolerance_leaves_less_error_than_the_grid_in_far_fewer_steps(simulate):
    usual, tight = simulate(SEA), simulate(SEA, "numerics.tolerance=1e-6")
    finer = simulate(
        SEA, "numerics.tolerance=1e-6", f"numerics.modes={2 * summarise(usual)['modes']}"
    )
    assert difference(usual, tight) < difference(tight, finer)
    assert summarise(usual)["steps"] < 0.7 * summarise(tight)["steps"]
    assert difference(simulate(SEA, "numerics.tolerance=1e-5"), tight) < 3e-4


def test_a_rough_paddle_signal_shortens_the_steps(simulate, tmp_path):
    """Its jitter is far quicker than any wave on the grid, and would be aliased into a seiche."""
    t = np.arange(0, 3, 0.01)
    position = np.sin(np.pi * t / 3) ** 4 * (1e-3 * np.sin(2 * t) + 2e-5 * np.sin(97 * t))
    np.savetxt(tmp_path / "rough.csv", np.c_[t, position], delimiter=",")
    case = f"""
        geometry: {{kind: flat, length: 12, depth: 1}}
        wavemaker:
          {{kind: piston, motion: {{kind: signal, file: {tmp_path / "rough.csv"}, lowpass: false}}}}
        numerics: {{modes: 48}}
        time: {{duration: 5}}
        output: {{gauges: {{x: [4, 8]}}, surface: false, field: false}}
    """
    usual, jitters = simulate(case), 3 * 97 / (2 * np.pi)
    assert summarise(usual)["steps"] > 4 * jitters
    assert difference(usual, simulate(case, "numerics.tolerance=1e-7")) < 0.01


def test_a_gauge_is_not_left_with_too_few_steps_on_a_coarse_grid(simulate):
    """The steps are exact here, however long."""
    result = simulate("""
        geometry: {kind: flat, length: 4, depth: 5, ends: periodic}
        initial: {kind: linear, height: 1e-8, wavelength: 1}
        numerics: {modes: 16}
        time: {duration: 4}
        output: {gauges: {x: [0]}, surface: false, field: false}
    """)
    expected = 5e-9 * np.cos(np.sqrt(9.81 * 2 * np.pi) * result["gauges"]["time"])
    assert np.abs(result["gauges"]["elevation"][8:, 0] - expected[8:]).max() < 1e-4 * 5e-9


def test_accuracy_is_met_and_kept_when_the_run_is_lengthened(simulate, write_case):
    path = write_case(SEA)
    asked = ["numerics.accuracy=0.0002", "time.duration=10"]
    wavetank.run(wavetank.load_case(path, asked), path.with_suffix(".h5"))
    longer = wavetank.load_case(path, [*asked, "time.duration=12"])
    result = wavetank.run(longer, path.with_suffix(".h5"), resume=True)
    summary = summarise(result)
    finer = f"numerics.modes={3 * summary['modes']}", "numerics.tolerance=1e-6", "time.duration=12"
    reference = simulate(SEA, *finer)
    assert (
        difference(result, reference)
        < 4e-4
        < difference(simulate(SEA, "time.duration=12"), reference)
    )
    assert any(f"chose {summary['modes']} modes" in note for note in summary["notes"])


def test_accuracy_warns_that_it_ends_where_waves_break(simulate):
    result = simulate("""
        geometry: {kind: flat, length: 1, depth: 0.5, ends: periodic}
        initial: {kind: linear, height: 0.13, wavelength: 1}
        numerics: {accuracy: 0.02}
        time: {duration: 1}
        output: {surface: false, field: false}
    """)
    assert any("numerics.accuracy: this holds only until" in text for text in result.warnings)


def test_accuracy_is_refused_beside_modes(write_case):
    with pytest.raises(wavetank.InputError, match=r"numerics\.modes: 64 is given, but"):
        wavetank.load_case(write_case(SEA), ["numerics={accuracy: 0.01, modes: 64}"])


def test_a_steady_wave_takes_long_steps_and_its_gauges_are_read_within_them(simulate):
    case = """
        geometry: {kind: flat, length: 8, depth: 1, ends: periodic}
        initial: {kind: steady, height: 0.25, wavelength: 8}
        time: {duration: 6}
        output: {surface: false, field: false}
    """
    gauges = "output.gauges={x: [1, 5], interval: 0.01}"
    usual, tight = simulate(case, gauges), simulate(case, gauges, "numerics.tolerance=1e-8")
    assert difference(usual, tight) < 1e-5
    assert summarise(usual)["steps"] < 50
    assert (usual["diagnostics"]["energy"] == simulate(case)["diagnostics"]["energy"]).all()


def test_gentle_waves_take_the_longest_stable_steps_however_the_depth_varies(simulate):
    summary = summarise(
        simulate("""
        geometry: {kind: smooth, length: 8, points: [[2, 0.36], [7, 0.03]]}
        wavemaker: {kind: piston, motion: {kind: regular, height: 0.002, period: 2}}
        numerics: {modes: 512, tolerance: 1e-4}
        time: {duration: 4}
        output: {surface: false, field: false}
    """)
    )
    assert summary["rejected_steps"] <= 2
    assert summary["steps"] < 140


def test_the_steps_do_not_feed_a_steep_sea(simulate):
    result = simulate(
        SEA,
        "geometry={kind: flat, length: 20, depth: 1.5}",
        "wavemaker.motion.significant_height=0.1",
        "damping.beach={start: 15, end: 20}",
        "time.duration=40",
    )
    assert summarise(result)["conservation"]["energy_error"] < 0.002
