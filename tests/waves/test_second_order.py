"""The second-order correction, apart from any tank."""

import numpy as np
import pytest

from tests.measures import G, biesel, wavenumber
from wavetank.waves.correction import Correction
from wavetank.waves.paddles import FlapFace, PistonFace
from wavetank.waves.seas import one_group, random_sea, sum_of_sinusoids
from wavetank.waves.second_order import QuadraticTransfer
from wavetank.waves.theory import Water

PISTON = QuadraticTransfer(PistonFace(), Water(1.0))


def test_long_waves_get_madsens_second_harmonic():
    """Madsen (1971) leaves out the evanescent modes, which long waves do not have."""
    period, a = 8.0, 0.01
    k = wavenumber(period, 1)
    n = (1 + 2 * k / np.sinh(2 * k)) / 2
    stroke = a / biesel(k, 1)
    madsen = stroke * a / (2 * n) * (3 / (4 * np.sinh(k) ** 2) - n / 2)
    found = PISTON.second_harmonic(2 * np.pi / period, -1j * stroke)
    assert found == pytest.approx(-1j * madsen, rel=0.01)


def test_a_piston_draws_back_the_water_that_a_group_lacks():
    """The set-down of Longuet-Higgins and Stewart (1962) travels at the group speed."""
    frequency = np.linspace(0.46, 0.54, 81)
    strokes = 1e-3 * np.exp(-(((frequency - 0.5) / 0.012) ** 2))
    group = one_group(frequency, strokes + 0j, 300.0, -100.0, 100.0)
    drawn = Correction(PISTON, (0.46, 0.54)).of_group(group, 0.0)(1000.0)[0]

    k, t = wavenumber(2, 1), np.arange(0, 600, 0.05)
    n = (1 + 2 * k / np.sinh(2 * k)) / 2
    speed = n * np.pi / k
    energy = np.trapezoid((biesel(k, 1) * group.sample(t)[0]) ** 2, t)
    assert drawn == pytest.approx(-speed * G * (2 * n - 0.5) * energy / (G - speed**2), rel=0.005)


@pytest.mark.parametrize(("face", "depth"), [(PistonFace(), 0.4), (FlapFace(2.0), 8.0)])
def test_the_filter_gives_the_sum_over_all_pairs(face, depth):
    random, transfer = np.random.default_rng(1), QuadraticTransfer(face, Water(depth))
    frequency = np.array([0.3, 0.41, 0.5, 0.77, 1.1, 1.5])
    strokes = 0.01 * np.exp(2j * np.pi * random.random(6)) * (0.3 / frequency) ** 2
    t = np.linspace(-5, 2500, 4001)  # across the seams between stretches
    first = sum_of_sinusoids(frequency, strokes)
    found = Correction(transfer, (0.3, 1.5)).of_sea(first, 0.01).sample(t)[1]

    omega = 2 * np.pi * frequency
    terms = strokes[:, None] * np.exp(1j * np.outer(omega, t))
    beats = transfer.difference(omega, omega * (1 + 1e-7)) * (1 - np.eye(6))
    expected = (terms * (transfer.sum(omega, omega) @ terms + beats @ terms.conj())).sum(0).real / 2
    assert np.abs(found - expected).max() < 0.005 * np.abs(expected).max()


def test_a_seas_correction_is_smooth_and_does_not_depend_on_what_was_asked_before():
    def correction():
        sea = random_sea(np.arange(64, 200) / 256, np.full(136, 1e-3), 256.0, seed=3)
        return Correction(PISTON, (0.25, 0.8)).of_sea(sea, 0.02)

    whole = correction()
    t = np.arange(0, 2000, whole.time_step)
    position, _, acceleration = whole.sample(t)
    assert np.array_equal(correction().sample(t[-100:])[0], position[-100:])
    jolts = np.abs(np.diff(acceleration, 4))
    assert jolts.max() < 10 * jolts.std()
