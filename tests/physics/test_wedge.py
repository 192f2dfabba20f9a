"""The flow in the thin water at a shoreline."""

import numpy as np
import pytest

import wavetank
from tests.measures import G
from wavetank.setup.plan import make_plan
from wavetank.simulation.simulation import Simulation
from wavetank.solver.probes import PointTracker
from wavetank.studies.sampling import PointKinematics

CUTOFF = 0.01
SURGE = f"""
    geometry: {{kind: polygon, length: 7, points: [[5, 0.2], [7, -0.2]]}}
    initial: {{kind: solitary, height: 0.02, position: 3}}
    time: {{duration: 3}}
    numerics: {{modes: 64, tolerance: 1e-4, cutoff_depth: {CUTOFF}}}
    output:
      gauges: {{x: [6.2], interval: 0.02}}
      probes: {{points: [[6.2, 0.04], [6.2, 0.2], [5.99, -0.002]], interval: 0.02}}
      field: false
"""


def marched(path, t):
    simulation = Simulation(make_plan(wavetank.load_case(path)))
    while simulation.stepper.t < t:
        simulation.adjust()
        simulation.step()
    return simulation


def test_still_water_is_hydrostatic_up_to_both_shorelines(write_case):
    case = """
        geometry: {kind: polygon, length: 6, points: [[0, -0.5], [1, 0.5], [3, 0.5], [6, -0.25]]}
        time: {duration: 1}
        numerics: {modes: 128, cutoff_depth: 0.04}
    """
    now = marched(write_case(case), 0).now
    depths = np.linspace(0.001, 0.06, 20)
    points = np.concatenate([0.5 + depths * (1 - 0.7j), 5 - depths * (4 + 1j)])
    found = PointTracker(now, points).read()
    assert np.isnan(found.zeta).sum() > 20
    assert found.pressure == pytest.approx(-1000 * G * points.imag, abs=1)
    assert np.abs(found.velocity).max() < 1e-9


def test_a_probe_on_the_beach_feels_the_depth_that_a_gauge_reads(simulate):
    result = simulate(SURGE)
    depth = result["gauges"]["elevation"][:, 0] - 0.04
    head, in_the_air, at_rest = result["probes"]["pressure"].T / (1000 * G)
    # A gauge is interpolated between steps, which blurs the moment at which it is wetted.
    wet, dry = depth > CUTOFF / 5, depth < 1e-9
    assert np.count_nonzero(wet & (depth < 0.7 * CUTOFF)) > 3
    assert head[wet] == pytest.approx(depth[wet], rel=0.05)
    assert dry.any()
    assert np.isnan(head[dry]).all()
    assert np.isnan(in_the_air).all()
    assert at_rest[0] == pytest.approx(0.002, rel=0.02)
    assert not [text for text in result.warnings if "probe" in text]


def test_the_flow_carries_on_across_the_wall(write_case):
    now = marched(write_case(SURGE), 2.1).now
    wall = now.flow.at(7 - 1j * now.flow.depth * np.linspace(0.05, 0.9, 5))
    found = PointTracker(now, wall.z + 1e-6).read()
    assert np.isnan(found.zeta).all()
    assert found.pressure == pytest.approx(wall.pressure, abs=1e-3 * 1000 * G * CUTOFF)
    assert found.dynamic_pressure == pytest.approx(wall.dynamic_pressure, rel=1e-3)
    assert found.potential == pytest.approx(wall.potential, abs=1e-6)
    uphill = np.exp(1j * np.arctan(0.2))
    assert found.velocity == pytest.approx((wall.velocity / uphill).real * uphill, rel=0.02)


def test_the_wedges_of_a_rocking_basin_move_as_thacker_found(write_case):
    """All the water slides to and fro by 1 m, at √(2gh)/a."""
    case = """
        geometry: {kind: smooth, start: -13, length: 26, depth: 0.1*(1 - x^2/100)}
        initial: {kind: profile, elevation: 0.002*x - 0.001}
        damping: {friction: {drag: 0}}
        time: {duration: 9}
        numerics: {modes: 96, cutoff_depth: 0.004}
    """
    omega = np.sqrt(2 * G * 0.1) / 10
    simulation = marched(write_case(case), 5)
    now = simulation.now
    x = np.real([end.edge(now.equations) for end in now.model.ends]) + np.array([0.1, -0.1])
    found = PointKinematics(now, x + 1j * (0.1 * (x**2 / 100 - 1) + 5e-4)).read()
    speed = -omega * np.sin(omega * now.t)
    assert found["u"] == pytest.approx(speed, rel=0.03)
    assert found["v"] == pytest.approx(speed * 0.002 * x, rel=0.03)
    assert found["ax"] == pytest.approx(-(omega**2) * np.cos(omega * now.t), rel=0.1)
