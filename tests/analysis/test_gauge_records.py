"""Analysis of bare records, with no case or tank behind them."""

import math
import re

import numpy as np
import pytest

from tests.measures import wavenumber
from wavetank.analysis.gauge_arrays import find_arrays
from wavetank.analysis.gauges import GaugeRecords, gauge_figures, worst_drift
from wavetank.analysis.reflection import find_reflection
from wavetank.analysis.sea_state import SeaState
from wavetank.analysis.series import Series
from wavetank.results.description import Kind
from wavetank.waves.theory import Water

TIME = 0.05 * np.arange(1200)
K = wavenumber(1.5, 1)
LENGTH = math.tau / K
USUAL = LENGTH * np.array([0, 0.1, 0.25])


def records_of(x, elevation):
    return GaugeRecords(np.array(x), lambda gauges: Series.of_array(elevation[:, gauges], 0.05))


def regular(x, reflection=0.3):
    phase = math.tau / 1.5 * TIME[:, None]
    return 0.05 * (np.cos(K * x - phase) + reflection * np.cos(K * x + phase + 1))


def sea(x, frequency):
    k = np.array([wavenumber(1 / each, 1) for each in frequency])
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random((k.size, 1)))
    waves = 1e-3 * phases * (np.exp(-1j * np.outer(k, x)) + 0.3 * np.exp(1j * np.outer(k, x)))
    return (np.exp(2j * np.pi * np.outer(TIME, frequency)) @ waves).real


def reflection(x, elevation, period=1.5):
    return find_reflection(records_of(x, elevation), list(range(len(x))), Water(1.0), period)


def test_heights_and_reflection_come_from_records_alone():
    figures = gauge_figures(
        records_of(USUAL, regular(USUAL, 0)), [2], 1, SeaState(Kind.regular, 1.5), 0.3
    )[0]
    assert (figures.Hmean, figures.Tz) == pytest.approx((0.1, 1.5), rel=1e-3)
    found = reflection(USUAL, regular(USUAL))
    assert (found.incident_height, found.coefficient) == pytest.approx((0.1, 0.3))
    assert not found.obstacles + found.doubts


@pytest.mark.parametrize(
    ("wavelengths", "arrays"),
    [
        ([6.5, 13, 13.1, 13.25, 26], [[1, 2, 3]]),
        ([5.25, 5, 5.1, 4.3, 9, 9.1, 9.25], [[1, 2, 0], [4, 5, 6]]),
        ([1, 1.8, 2.4, 8], [[0, 1, 2]]),
        ([1, 4, 9], [[0, 1, 2]]),
        ([1, 1, 1.2], []),
    ],
)
def test_arrays_are_the_gauges_that_stand_together(wavelengths, arrays):
    assert find_arrays(3 * np.array(wavelengths), range(len(wavelengths)), 3) == arrays


@pytest.mark.parametrize("count", [30, 100, 5000])
def test_a_long_line_of_gauges_gives_a_short_array_from_its_middle(count):
    x = np.linspace(0, 10 * LENGTH, count)
    (gauges,) = find_arrays(x, range(count), LENGTH)
    assert x[gauges] == pytest.approx(5 * LENGTH, abs=0.6 * LENGTH)
    assert reflection(x[gauges], regular(x[gauges])).condition < 2


@pytest.mark.parametrize(
    ("wavelengths", "gains", "reflected", "reason", "blames_spacing"),
    [
        ([0, 0.5, 1], 1, 0.3, "ill-conditioned", True),
        ([0, 3.1, 6.25], 1, 0.3, "span 6.25 wavelengths", True),
        ([0, 0.1, 0.25], [1, 2, 1], 0.3, "two linear wave trains miss", False),
        ([0, 0.1, 0.25], 1, 5, "going left are the higher", False),
    ],
)
def test_no_coefficient_comes_with_a_reason(wavelengths, gains, reflected, reason, blames_spacing):
    x = LENGTH * np.array(wavelengths)
    found = reflection(x, regular(x, reflected) * gains)
    assert math.isnan(found.coefficient)
    assert reason in found.obstacles[0].lower()
    assert ("Put three" in found.obstacles[0]) == blames_spacing


def test_the_gauge_that_is_advised_mends_the_spacing():
    frequency = np.r_[12:17, 38:43, 38:43] / 60
    (doubt,) = reflection(USUAL / 2, sea(USUAL / 2, frequency), None).doubts
    advice = re.search(r"Add a gauge (\S+) m|them 0, (\S+) and (\S+) m", doubt)
    x = np.append(USUAL / 2, float(advice[1])) if advice[1] else np.r_[0, advice[2], advice[3]]
    found = reflection(x.astype(float), sea(x.astype(float), frequency), None)
    assert not found.doubts
    assert found.coefficient == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize(("growth", "is_steady"), [(0, True), (0.03, True), (0.1, False)])
def test_a_changing_height_is_noticed(growth, is_steady):
    elevation = regular(USUAL) * (1 + np.outer(TIME / 60, [0, growth, 0]))
    drift = worst_drift(records_of(USUAL, elevation), [0, 1, 2], 1.5, regular=True)
    assert drift is None if is_steady else drift.gauge == 1
