import numpy as np
import pytest

import wavetank

PADDLE = """
geometry: {kind: flat, length: 6, depth: 0.5}
wavemaker: {kind: piston, motion: {kind: regular, period: 1, height: 0.05, ramp: 1}}
time: {duration: 5}
numerics: {modes: 64}
output: {gauges: {x: [1, 2.5], interval: 0.05}, surface: false, field: false}
"""
SLOSH = """
geometry: {kind: smooth, length: 4, depth: "0.6 + 0.2 * cos(pi * x / 4)"}
initial: {kind: profile, elevation: "0.1 * exp(-4 * (x - 2)^2)"}
time: {duration: 3}
numerics: {modes: 32}
output: {gauges: {x: [1, 2.5], interval: 0.05}, surface: false, field: false}
"""


def true_errors(simulate, case, setting):
    rough, exact = (
        wavetank.open_result(simulate(case, f"numerics.modes={n}", f"numerics.tolerance={tol}"))
        for n, tol in ((setting["modes"], setting["tolerance"]), (640, 1e-9))
    )
    error = rough["gauges/elevation"] - exact["gauges/elevation"]
    return np.linalg.norm(error, axis=0) / np.linalg.norm(exact["gauges/elevation"], axis=0)


@pytest.mark.parametrize(
    ("case", "modes", "tolerance", "accuracy"),
    [
        (PADDLE, 64, 1e-6, 2e-3),
        (SLOSH, 32, 1e-6, 1e-3),
        (SLOSH, 128, 1e-3, 0.01),
    ],
    ids=["paddle", "no paddle", "loose tolerance"],
)
def test_estimates_are_within_a_factor_of_three(case, modes, tolerance, accuracy, simulate, cli):
    line = (
        f"--set numerics.modes={modes} --set numerics.tolerance={tolerance} --accuracy {accuracy}"
    )
    found = cli(f"converge {line} --json", simulate(case).with_name("case.yaml")).json
    estimates = np.array([gauge["error"] for gauge in found["gauges"]])
    ratios = estimates / true_errors(simulate, case, found["given"])
    assert ((ratios > 1 / 3) & (ratios < 3)).all()
    assert true_errors(simulate, case, found["cheapest"]).max() < accuracy
    good = [run["cost"] for run in found["runs"] if run["error"] <= accuracy]
    assert found["cheapest"]["cost"] == min(good)


def test_an_accuracy_out_of_reach_is_said_to_be(simulate, cli, tmp_path):
    case = simulate(PADDLE).with_name("case.yaml")
    outcome = cli("converge --accuracy 1e-9 --refinements 1", case)
    assert "does not meet" in outcome.out
    assert "no run met" in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_gauge_on_dry_land_is_no_signal():
    def converge(*places):
        case = {
            "geometry": {"kind": "polygon", "length": 4, "points": [[2, 0.4], [4, -0.9]]},
            "initial": {"kind": "profile", "elevation": "0.01 * exp(-20 * (x - 1)^2)"},
            "numerics": {"modes": 32, "cutoff_depth": 0.03, "tolerance": 1e-4},
            "time": {"duration": 0.3},
            "output": {"gauges": {"x": places}},
        }
        return wavetank.converge(case, accuracy=1e-9, refinements=1, quiet=True)

    wet, both = (converge(*places)["given"]["error"] for places in ([0.7], [0.7, 3.9]))
    assert both == pytest.approx(wet)
    assert wet > 1e-3
    assert any("no waves reached" in warning for warning in converge(3.9)["warnings"])


def test_a_case_without_gauges_is_given_some(simulate, cli):
    found = cli("converge --json", simulate("bare").with_name("case.yaml")).json
    assert len(found["gauges"]) == 5
    assert 0 < found["given"]["error"] < 0.01


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--accuracy 1", "give 0.01"),
        ("--refinements 40", "from 1 to 5"),
        ("--set numerics.modes=200000", "limit of 262,144"),
    ],
)
def test_absurd_requests_are_refused(line, message, simulate, cli):
    outcome = cli(f"converge {line}", simulate(PADDLE).with_name("case.yaml"))
    assert (outcome.code, message in outcome.err) == (2, True)
