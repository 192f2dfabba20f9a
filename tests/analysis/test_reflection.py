from pathlib import Path

import numpy as np
import pytest

from wavetank.analysis.separation import separate_irregular, separate_regular
from wavetank.analysis.series import Series
from wavetank.waves.theory import Water

WATER = Water(1.0)
K = WATER.wavenumber(2 * np.pi / 1.5)
X = np.array([5, 5.35, 5.85])
PACKET = (Path(__file__).parents[2] / "configs" / "reflection.yaml").read_text()
MODE_MATCHING = {4: 0.1282, 5: 0.2012, 8: 0.3034}  # period (s): reflection, from 12 m to 2.6 m


def two_trains(k, x):
    return 0.05j * np.exp(-1j * k * x) + 0.015 * np.exp(1j * (k * x + 2))


def test_regular_waves_are_separated():
    found = separate_regular(two_trains(K, X), X, 1.5, WATER)
    assert (found.rightward, found.leftward) == pytest.approx((0.1, 0.03), rel=1e-9)


def test_steep_waves_longer_than_linear_ones_give_no_false_reflection():
    x = np.array([5, 7.4, 12.3, 14.5])
    found = separate_regular(two_trains(0.977 * K, x), x, 1.5, WATER)
    assert (found.rightward, found.leftward) == pytest.approx((0.1, 0.03), rel=1e-5)


def test_gauges_half_a_wavelength_apart_are_ill_conditioned():
    x = np.pi / K * np.array([1, 2.01, 4])
    found = separate_regular(two_trains(K, x), x, 1.5, WATER)
    assert found.left_out(x) == 1
    assert found.left_out(X) == 0


def test_a_random_sea_is_separated():
    frequency = np.linspace(0.45, 1.0, 331)
    k, t = WATER.wavenumber(2 * np.pi * frequency), 0.05 * np.arange(12_000)
    phases = np.exp(2j * np.pi * np.random.default_rng(2).random(k.size))
    right = 1e-3 * phases * np.exp(-(((frequency - 0.67) / 0.1) ** 2))
    waves = np.exp(-1j * np.outer(k, X)) + 0.25 * np.exp(1j * np.outer(k, X - 24))
    sea = (np.exp(2j * np.pi * np.outer(t, frequency)) @ (right[:, None] * waves)).real
    found = separate_irregular(Series.of_array(sea, 0.05), X, WATER)
    assert found.rightward == pytest.approx(4 * np.sqrt(np.sum(np.abs(right) ** 2) / 2), rel=0.01)
    assert found.leftward / found.rightward == pytest.approx(0.25, rel=0.01)


@pytest.mark.parametrize("period", [4, 8])
def test_a_packet_at_a_step_reflects_as_linear_theory_says(period, simulate, cli):
    result = simulate(
        PACKET, f"initial.period={period}", "output.field=false", "numerics.modes=640"
    )
    found = cli("analyse --json", result).json
    assert found["packet"]["coefficient"] == pytest.approx(MODE_MATCHING[period], abs=1e-3)
    assert found["warnings"] == []


def test_a_packet_going_left_is_measured_before_a_beach_takes_its_reflection(simulate, cli):
    case = """
geometry: {kind: step, start: -200, length: 900, position: 0, depths: [2.6, 12]}
initial: {kind: packet, period: 5, height: 0.02, position: 200, width: 55, direction: left}
damping: {beach: [{start: -50, end: -200}, {start: 500, end: 700}]}
time: {duration: 220}
numerics: {modes: 384}
output: {field: false}
"""
    found = cli("analyse --json", simulate(case)).json
    assert found["packet"]["coefficient"] == pytest.approx(MODE_MATCHING[5], abs=2e-3)


def test_a_packet_that_has_not_cleared_the_step_is_warned_of(simulate, cli):
    result = simulate(PACKET, "time.duration=55", "numerics.modes=384", "output.field=false")
    assert "had not cleared x = 0 m" in cli("analyse", result).err


def test_gauges_before_a_step_give_the_reflection_of_linear_theory(simulate, cli):
    case = """
geometry: {kind: step, length: 420, position: 280, depths: [12, 2.6]}
wavemaker: {kind: piston, motion: {kind: regular, period: 5, height: 0.02}}
damping: {beach: {start: 320, end: 420}}
time: {duration: 150}
numerics: {modes: 416}
output: {gauges: {x: [220, 224, 230, 300]}, surface: false, field: false}
"""
    found = cli("analyse --json", simulate(case)).json
    (row,) = found["reflection"]
    assert row["coefficient"] == pytest.approx(MODE_MATCHING[5], abs=3e-3)
    assert row["incident_height"] == pytest.approx(0.02, rel=0.01)
    assert found["transmission"]["gauges_behind"] == [4]
    assert found["transmission"]["balance"] == pytest.approx(1, abs=0.01)
    assert found["warnings"] == []
