"""Reflection on a current, from two gauges, and in the harmonics."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import wavetank
from tests.analysis.test_reflection import MODE_MATCHING

DEPTH, TIME = 0.5, 0.05 * np.arange(2400)
X = np.array([6, 6.3, 6.8])


def k_of(omega, current=0.0, depth=DEPTH):
    def miss(k):
        return math.sqrt(9.81 * k * math.tanh(k * depth)) + k * current - omega

    tried = np.geomspace(1e-3, 100, 200)
    return brentq(miss, 1e-3, next(k for k in tried if miss(k) > 0))


def train(amplitude, omega, x, way=1, current=0.0, phase=0.0):
    k = k_of(omega, way * current)
    return amplitude * np.cos(way * k * np.asarray(x) - omega * TIME[:, None] + phase)


@pytest.fixture
def analyse(tmp_path):
    def of(elevation, x, **options):
        np.savetxt(tmp_path / "a.csv", np.column_stack([TIME, elevation]), "%.9f", ",")
        return wavetank.analyse(tmp_path / "a.csv", x=list(x), **{"depth": DEPTH} | options)

    return of


@pytest.mark.parametrize("current", [0, 0.25, -0.25])
@pytest.mark.parametrize("x", [X, X[[0, 2]]])
def test_regular_waves_are_separated(x, current, analyse):
    elevation = train(0.01, 4, x, 1, current) + train(0.003, 4, x, -1, current, 1)
    found = analyse(elevation, x, current=current)
    (row,) = found["reflection"]
    assert (row["incident_height"], row["coefficient"]) == pytest.approx((0.02, 0.3), rel=1e-4)
    assert (row["misfit"] is None, found["warnings"]) == (len(x) == 2, [])


@pytest.mark.parametrize(("x", "current"), [(X, 0.2), (X, -0.2), (X[:2], 0)])
def test_a_sea_is_separated(x, current, analyse):
    omega, phases = np.linspace(3, 5, 60), np.random.default_rng(0).random(60) * math.tau
    elevation = sum(
        train(1e-3, each, x - 7, 1, current, phase) + train(4e-4, each, x - 7, -1, current, phase)
        for each, phase in zip(omega, phases, strict=True)
    )
    (row,) = analyse(elevation, x, current=current)["reflection"]
    assert row["coefficient"] == pytest.approx(0.4, abs=0.01)


def test_on_a_current_it_is_wave_action_that_is_counted(analyse):
    def action_flux(way):
        k, step = k_of(4, way * 0.2), 1e-5
        speed = 2 * step / (k_of(4 + step, way * 0.2) - k_of(4 - step, way * 0.2))
        return speed / (4 - way * 0.2 * k)

    ratio = math.sqrt(action_flux(1) / action_flux(-1))
    elevation = train(0.01, 4, X, 1, 0.2) + train(0.01 * ratio, 4, X, -1, 0.2)
    (row,) = analyse(elevation, X, current=0.2)["reflection"]
    assert (row["coefficient"], row["energy_coefficient"]) == pytest.approx((ratio, 1), rel=1e-3)


def test_waves_that_a_current_blocks_have_no_reflection(analyse):
    (row,) = analyse(train(0.01, 6, X, 1, 0.6), X, current=0.6)["reflection"]
    assert (row["coefficient"], "against a current of 0.6" in row["reason"]) == (None, True)


@pytest.mark.parametrize(
    ("gap", "reason"), [(0.02, "ill-conditioned"), (0.49, "ill-conditioned"), (1.3, "0.05 to 0.45")]
)
def test_two_gauges_that_are_badly_spaced_say_so(gap, reason, analyse):
    x = [6, 6 + gap * math.tau / k_of(4)]
    found = analyse(train(0.01, 4, x), x)
    assert all(row["coefficient"] is None for row in found["reflection"])
    assert reason in found["warnings"][0]


def test_two_gauges_cannot_allow_for_steepness(analyse):
    x = [6, 6 + 0.4 * math.tau / k_of(8)]
    assert "longer than linear" in analyse(train(0.04, 8, x), x)["warnings"][0]


def test_a_reflection_that_comes_back_as_a_harmonic_is_counted(analyse):
    def group_speed(omega):
        return 2e-5 / (k_of(omega + 1e-5) - k_of(omega - 1e-5))

    second = 0.01 * math.sqrt(0.64 * group_speed(2) / group_speed(4))
    found = analyse(train(0.01, 2, X) + train(0.006, 2, X, -1) + train(second, 4, X, -1), X)
    (row,) = found["reflection"]
    assert (row["coefficient"], row["energy_coefficient"]) == pytest.approx((0.6, 1), rel=1e-3)
    assert "By energy, with them, it is 1.00" in found["warnings"][0]


def test_bound_harmonics_are_no_reflection(analyse):
    phase = k_of(4) * X - 4 * TIME[:, None]
    found = analyse(0.04 * np.cos(phase) + 0.012 * np.cos(2 * phase), X)
    assert found["reflection"][0]["energy_coefficient"] < 1e-3
    assert found["warnings"] == []


def test_a_tanks_gauges_allow_for_its_current(simulate):
    case = """
physics: {current: -0.4}
geometry: {kind: flat, ends: periodic, length: 4, depth: 1}
initial:
  - {kind: linear, height: 0.004, wavelength: 4}
time: {duration: 12}
numerics: {modes: 16}
output: {gauges: {x: [1, 1.4, 2]}, surface: false, field: false}
"""
    (row,) = wavetank.analyse(simulate(case))["reflection"]
    assert row["incident_height"] == pytest.approx(0.004, rel=0.01)
    assert row["coefficient"] < 0.005


def test_a_packet_on_a_current_has_the_reflection_that_gauges_see(simulate):
    case = """
physics: {current: -0.4}
geometry: {kind: flat, ends: periodic, length: 60, depth: 1}
initial: {kind: packet, height: 0.002, period: 2, position: 22, width: 4}
damping: {beach: [{start: 44, end: 46, strength: 6}, {start: 60, end: 50}]}
time: {duration: 50}
numerics: {modes: 128, tolerance: 1e-5}
output: {gauges: {x: [8, 36]}, field: false}
"""
    result = wavetank.open_result(simulate(case))
    found, (behind, ahead) = result.analyse(), result["gauges/elevation"].T
    reflected = np.sum(behind**2)
    expected = math.sqrt(reflected / (np.sum(ahead**2) - reflected))
    assert found["packet"]["coefficient"] == pytest.approx(expected, rel=0.05)
    assert found["warnings"] == []


def test_a_reflection_that_leaves_before_the_packet_has_cleared_is_counted(simulate):
    case = """
geometry: {kind: step, start: -640, length: 900, position: 0, depths: [12, 2.6]}
initial: {kind: packet, period: 5, height: 0.02, position: -160, width: 55}
damping: {beach: [{start: -290, end: -500}, {start: 80, end: 260}]}
time: {duration: 150}
numerics: {modes: 384}
output: {field: false}
"""
    found = wavetank.analyse(simulate(case))
    assert found["packet"]["coefficient"] == pytest.approx(MODE_MATCHING[5], abs=3e-3)
    assert found["warnings"] == []
