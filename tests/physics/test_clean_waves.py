"""The tank judges the wavemaker theories: a free wave beats with the bound one along x."""

import numpy as np
import pytest

import wavetank
from tests.measures import harmonics, wavenumber
from wavetank.setup.plan import verify

TANK = """
geometry: {{kind: flat, length: {length}, depth: {depth}}}
wavemaker: {{{paddle}, motion: {{{motion}}}}}
damping: {{beach: {{start: {beach}, end: {length}}}}}
time: {{duration: {duration}}}
output:
  surface: false
  field: false
  gauges: {{x: {{start: {first}, stop: {last}, count: 24}}, interval: 0.02}}
"""
PISTON, FLAP = "kind: piston", "kind: flap, hinge_depth: 1.5"
FLUME = {"length": 22, "depth": 1, "beach": 10, "duration": 32, "first": 2, "last": 7}
BASIN = {"length": 20, "depth": 3, "beach": 9, "duration": 32, "first": 4, "last": 7}
SHALLOW = {"length": 30, "depth": 0.4, "beach": 12, "duration": 22, "first": 1, "last": 8}


def beat(gauges, period):
    """The second harmonic's range along the tank, over its mean."""
    second = np.abs(harmonics(gauges, "elevation", period, gauges["time"][-1] - 3 * period)[1])
    return np.ptp(second) / second.mean()


@pytest.mark.parametrize(
    ("tank", "paddle", "period", "height"),
    [(FLUME, PISTON, 1.67, 0.06), (BASIN, FLAP, 1.5, 0.1), (SHALLOW, PISTON, 3.0, 0.08)],
    ids=["Ursell 1", "deep", "Ursell 40"],
)
def test_a_steady_wave_has_its_height_and_keeps_its_shape(simulate, tank, paddle, period, height):
    motion = f"kind: steady, period: {period}, height: {height}"
    gauges = simulate(TANK.format(paddle=paddle, motion=motion, **tank))["gauges"]
    assert np.ptp(gauges["elevation"][-round(50 * period) :], axis=0) == pytest.approx(height, 0.02)
    assert beat(gauges, period) < 0.05


def test_order_two_evens_out_a_regular_waves_harmonic(simulate):
    text = TANK.format(paddle=PISTON, motion="kind: regular, period: 1.67, height: 0.05", **FLUME)
    first, second = (simulate(text, f"wavemaker.motion.order={n}")["gauges"] for n in (1, 2))
    assert beat(second, 1.67) < beat(first, 1.67) / 20


def test_order_two_cuts_the_free_waves_of_a_pair(simulate, tmp_path):
    (tmp_path / "pair.csv").write_text("0.4,0.012,0\n0.6,0.01,40\n")
    tank = {"length": 80, "depth": 1, "beach": 20, "duration": 50, "first": 3, "last": 14}
    text = TANK.format(paddle=PISTON, motion="kind: components, file: pair.csv", **tank)
    k = [wavenumber(1 / frequency, 1) for frequency in (0.4, 0.6)]

    def free(order):
        gauges = simulate(text, f"wavemaker.motion.order={order}", "numerics.modes=384")["gauges"]
        lines = harmonics(gauges, "elevation", 5.0, 35.01, count=6)
        for line, bound in ((1, k[1] - k[0]), (4, 2 * k[0]), (5, k[0] + k[1])):
            own = wavenumber(5 / line, 1)
            basis = np.exp(1j * np.outer(gauges["x"], [own, -own, bound]))
            yield abs(np.linalg.lstsq(basis, lines[line - 1], rcond=None)[0][0])

    assert (np.divide([*free(1)], [*free(2)]) > 20).all()


@pytest.mark.parametrize(
    ("motion", "words"),
    [
        ("kind: steady, period: 1.5, height: 0.6", "height: 0.6 m is at or past the highest"),
        ("kind: regular, period: 2, height: 0.1, order: 3", "order"),
        ("kind: regular, period: 24, height: 0.25, order: 2", "second-order correction the rest"),
    ],
)
def test_what_cannot_be_made_is_refused(write_case, motion, words):
    with pytest.raises(wavetank.InputError, match=words):
        wavetank.load_case(
            write_case(TANK.format(paddle=PISTON, motion=motion, **FLUME | {"length": 12}))
        )


@pytest.mark.parametrize(
    ("motion", "words"),
    [
        ("kind: regular, period: 4, height: 0.25, order: 2", "Ursell number is 36"),
        ("kind: irregular, peak_period: 5, significant_height: 0.15, order: 2", "out of its range"),
        ("kind: steady, period: 0.8, height: 0.06", "shallower hinge"),
    ],
)
def test_a_theory_out_of_its_range_is_warned_of(simulate, motion, words):
    text = TANK.format(paddle=PISTON, motion=motion, **FLUME)
    assert any(words in warning for warning in simulate(text, "time.duration=0.1").warnings)


def test_a_flap_that_is_too_shallow_for_a_steep_wave_is_warned_of(write_case):
    motion = "kind: steady, period: 0.8, height: 0.08"
    text = TANK.format(paddle="kind: flap, hinge_depth: 0.3", motion=motion, **FLUME)
    warnings = verify(wavetank.load_case(write_case(text))).site.findings.warnings
    assert any("Hinge it about 0.5" in warning for warning in warnings)
