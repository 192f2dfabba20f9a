"""Filters of motions, and the fit of their weights."""

import numpy as np
import pytest
from scipy.optimize import nnls

from wavetank.spectral.nonnegative import nonnegative_least_squares
from wavetank.waves.filtering import filtered
from wavetank.waves.motion import Sinusoid


def lag(omega):
    return 1 / (1 + 0.5j * omega) ** 3


@pytest.mark.parametrize("omega", [0.3, 2.0, 8.0])
def test_a_filtered_sinusoid_has_the_gain_and_phase_of_the_response(omega):
    motion, t = filtered(Sinusoid(1.0, omega), 3.0, lag, 8.0, 8.0), np.linspace(30, 700, 999)
    wanted = (lag(omega) * omega * np.exp(1j * omega * t)).real
    assert motion.sample(t)[1] == pytest.approx(wanted, abs=1e-5)


def test_a_filter_knows_nothing_of_the_motion_before_its_start():
    motion = filtered(Sinusoid(1.0, 2.0), 3.0, lag, 8.0, 8.0)
    assert np.abs(motion.sample(np.linspace(0, 2.9, 30))[1]).max() < 1e-4


@pytest.mark.parametrize("seed", range(8))
def test_nonnegative_least_squares_agrees_with_scipy(seed):
    random = np.random.default_rng(seed)
    system = random.normal(size=(60, 25)) + seed * random.normal(size=(60, 1))
    wanted = system @ random.normal(0.3, size=25) + random.normal(size=60)
    found = nonnegative_least_squares(system, wanted)
    assert 0 < np.count_nonzero(found) < found.size
    assert found == pytest.approx(nnls(system, wanted)[0], abs=1e-9)
