"""High crests over shallow beds, bores, and run-up on walls."""

import numpy as np
import pytest
from scipy.optimize import brentq

import wavetank
from tests.measures import G, elevation, relative_rms
from tests.resume.tools import AfterSteps
from wavetank.errors import RunInterruptedError
from wavetank.parts.guards import lid
from wavetank.results.summary import summarise
from wavetank.simulation import execution

HUMP = """
    geometry: {kind: polygon, length: 12, points: [[5, 1], [6, 0.4], [7, 0.4], [8, 1]]}
    initial: {kind: profile, elevation: 0.1*exp(-(x - 3)^2)}
    time: {duration: 2}
    numerics: {modes: 256}
    output: {gauges: {x: [1, 6.5, 9]}, probes: {points: [[6.5, -0.2]]}, field: false}
"""
FLAP = "{kind: flap, hinge_depth: 0.7, motion: {kind: regular, period: 1.5, height: 0.05, ramp: 1}}"


@pytest.mark.parametrize(
    "change",
    [
        "geometry.ends=walls",
        "geometry.ends=periodic",
        "geometry={kind: smooth, length: 12, depth: 1 - 0.6*exp(-(x - 6.5)^2)}",
        f"wavemaker={FLAP}",
    ],
)
def test_the_lid_does_not_change_the_answer(simulate, monkeypatch, change):
    low = simulate(HUMP, change)
    monkeypatch.setattr(lid, "first_lid", lambda *_: 0.5)
    high = simulate(HUMP, change)
    assert (low["state"]["lid"] == 0).all()
    assert (high["state"]["lid"] == 0.5).all()
    allowed = 3e-3 if "flap" in change else 1e-4  # a flap's hinge is rounded in step with the lid
    assert relative_rms(elevation(high), elevation(low)).max() < allowed
    assert relative_rms(high["probes"]["u"], low["probes"]["u"]).max() < allowed


def test_a_lid_that_is_too_low_is_raised(simulate, monkeypatch):
    case = """
        geometry: {kind: polygon, length: 16, points: [[13, 1], [15.5, 0.3]]}
        initial: {kind: solitary, height: 0.15, position: 7}
        time: {duration: 3.5}
        numerics: {modes: 512}
        output: {gauges: {x: [16]}, field: false}
    """
    monkeypatch.setattr(lid, "first_lid", lambda *_: 0.0)
    raised = simulate(case)
    monkeypatch.setattr(lid, "first_lid", lambda *_: 0.6)
    high = simulate(case)
    assert raised["state"]["lid"][0] == 0 < raised["state"]["lid"][-1]
    assert elevation(raised).max() > 0.3
    assert relative_rms(elevation(raised), elevation(high)).max() < 1e-3


def stoker(upstream, downstream):
    """The depth behind a dam's bore, and the bore's speed."""

    def speed(depth):
        return np.sqrt(G * depth * (depth + downstream) / (2 * downstream))

    def mismatch(depth):
        released = 2 * (np.sqrt(G * upstream) - np.sqrt(G * depth))
        return speed(depth) * (1 - downstream / depth) - released

    depth = brentq(mismatch, downstream, upstream)
    return depth, speed(depth)


@pytest.mark.parametrize("modes", [384, 768, 1536])
def test_a_bore_obeys_the_jump_conditions(simulate, modes):
    result = simulate(f"""
        geometry: {{kind: flat, length: 16, depth: 0.1}}
        initial: {{kind: profile, elevation: 0.15*(1 - tanh((x - 7)/0.4))}}
        time: {{duration: 3.6}}
        numerics: {{modes: {modes}, tolerance: 1e-5}}
        output: {{gauges: {{x: [10, 13], interval: 0.005}}, field: false}}
    """)
    depth, speed = stoker(0.4, 0.1)
    t, level = result["gauges"]["time"], elevation(result)
    arrivals = t[(level > (depth - 0.1) / 2).argmax(axis=0)]
    assert 3 / np.diff(arrivals)[0] == pytest.approx(speed, rel=0.03)
    assert level[t > arrivals[0] + 0.8, 0].mean() == pytest.approx(depth - 0.1, rel=0.03)
    assert summarise(result)["conservation"]["energy_error"] < 0.01


def run_up(simulate, height, direction="right", *overrides):
    wall = 20 if direction == "right" else 0
    return simulate(
        f"""
        geometry: {{kind: flat, length: 20, depth: 1}}
        initial: {{kind: solitary, height: {height}, position: 10, direction: {direction}}}
        time: {{duration: 3.2}}
        output: {{gauges: {{x: [{wall}], interval: 0.005}}, field: false}}
        """,
        *overrides,
    )


@pytest.mark.parametrize("height", [0.3, 0.5, 0.7])
def test_run_up_on_a_wall_is_not_capped(simulate, height):
    result = run_up(simulate, height)
    third_order = 2 * height + height**2 / 2 + 0.75 * height**3  # Su and Mirie (1980)
    low, high = (0.98, 1.02) if height < 0.6 else (1.04, 1.1)  # the formula is low above 0.6
    assert low < elevation(result).max() / third_order < high
    assert any("run-up is too low" in each for each in result.warnings) == (height > 0.6)


def test_the_warning_of_a_jet_says_whether_a_gauge_is_affected(simulate):
    away = "numerics.modes=192", "output.gauges.x=[5]", "output.surface=false"
    at_wall = run_up(simulate, 0.7, "left", *away).warnings
    assert any("No gauge is on that wall" in each for each in at_wall)
    piston = "wavemaker={kind: piston, motion: {kind: regular, period: 3, height: 0.001}}"
    assert not any("jet" in each for each in run_up(simulate, 0.7, "left", *away, piston).warnings)


def test_both_walls_are_alike(simulate):
    left, right = (run_up(simulate, 0.65, way, "numerics.modes=192") for way in ("left", "right"))
    assert elevation(left) == pytest.approx(elevation(right), abs=1e-3)


DRAINING = """
    geometry: {kind: polygon, length: 8, points: [[3, 0.4], [3.7, 0.03], [4.3, 0.03], [5, 0.4]]}
    wavemaker: {kind: piston, motion: {kind: regular, period: 1.6, height: 0.14, ramp: 1}}
    damping: {beach: {start: 6, end: 8}, friction: {width: 0.5, drag: 0.003}}
    time: {duration: 6}
    numerics: {modes: 256}
    output: {gauges: {x: [3.8, 5.5]}, field: false}
"""


def test_a_crest_that_drains_keeps_a_film_and_resumes_exactly(simulate, write_case):
    whole = simulate(DRAINING)
    assert -0.03 < elevation(whole)[:, 0].min() < -0.015
    assert whole["breaking"].n_frames
    case = wavetank.load_case(path := write_case(DRAINING))
    with pytest.raises(RunInterruptedError):
        execution.execute(
            case, path.with_suffix(".h5"), stopper=AfterSteps(summarise(whole)["steps"] - 99)
        )
    resumed = wavetank.run(case, path.with_suffix(".h5"), resume=True)
    assert (elevation(resumed) == elevation(whole)).all()
    assert (resumed["diagnostics"]["dissipated"] == whole["diagnostics"]["dissipated"]).all()
