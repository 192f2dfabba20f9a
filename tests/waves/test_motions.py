import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.measures import biesel
from wavetank.waves import seas, spectra
from wavetank.waves.motion import Sinusoid
from wavetank.waves.paddles import FlapFace, PistonFace
from wavetank.waves.signal import PaddleRecord
from wavetank.waves.theory import Water

SEA = spectra.Spectrum(spectra.jonswap(0.5, 3.3), (0.25, 1.5), significant_height=0.2)


def random_sea(seed):
    frequency, variance = SEA.lines(256.0)
    return seas.random_sea(frequency, np.sqrt(2 * variance), 256.0, seed)


@given(st.floats(-4, 3), st.floats(-2, 3), st.sampled_from([0, 7e-5]))
def test_the_wavenumber_inverts_the_dispersion_relation(log_k, log_depth, tension):
    water, k = Water(10**log_depth, 9.81, tension), 10**log_k
    assert water.wavenumber(water.frequency(k)) == pytest.approx(k, rel=1e-12)
    slope = (water.frequency(k * 1.00001) - water.frequency(k / 1.00001)) / (k * 2e-5)
    assert water.group_speed(k) == pytest.approx(slope, rel=1e-4)


@pytest.mark.parametrize("hinge", [None, 0.4, 1.0, 2.5])
def test_the_paddle_gain_is_biesels_and_does_not_overflow(hinge):
    water, k = Water(1.0), np.array([0.1, 1, 5])
    face = FlapFace(hinge) if hinge else PistonFace()
    assert face.gain(water.frequency(k), water) == pytest.approx(biesel(k, 1.0, hinge))
    assert face.gain(300.0, water) == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("motion", [Sinusoid(0.3, 2.0), random_sea(1)])
def test_velocity_and_acceleration_are_derivatives_through_the_ramp_and_between_blocks(motion):
    motion.fade_in(1.0, 5.0)
    t, step = np.concatenate([np.linspace(0, 8, 50), np.linspace(250, 270, 50)]), 1e-5
    differences = (motion.sample(t + step) - motion.sample(t - step)) / (2 * step)
    assert motion.sample(t)[1:] == pytest.approx(differences[:2], abs=1e-5)
    assert pytest.approx(motion.sample(t), abs=1e-13) == np.array([motion(each) for each in t]).T


def test_a_sum_of_sinusoids_is_right_at_any_time():
    frequency, strokes = np.array([0.31, 0.77, 1.9]), np.array([1, 0.5j, -0.2 + 0.1j])
    t = np.linspace(-50, 5000, 400)
    exact = (strokes * np.exp(2j * np.pi * np.outer(t, frequency))).real.sum(axis=1)
    assert seas.sum_of_sinusoids(frequency, strokes).sample(t)[0] == pytest.approx(exact, abs=1e-6)


def test_a_sea_has_its_height_and_never_repeats():
    position = random_sea(3).sample(np.arange(0, 10_800, 0.1))[0]
    assert 4 * position.std() == pytest.approx(0.2, rel=0.005)
    power = np.abs(np.fft.rfft(position, 2 * position.size)) ** 2
    likeness = np.fft.irfft(power)[: position.size] / (position @ position)
    assert np.abs(likeness[300:]).max() < 0.1


def test_a_seed_always_gives_the_same_sea():
    """A result can be resumed by a later release only while this holds."""
    assert random_sea(7)(100.0)[0] == pytest.approx(0.07725449386573728, abs=1e-7)
    assert abs(random_sea(8)(100.0)[0] - random_sea(7)(100.0)[0]) > 1e-3


def test_noise_is_found_and_removed_but_a_weak_harmonic_is_kept():
    t = np.arange(0, 120, 0.005)
    clean = 0.05 * np.sin(2 * t) + 0.001 * np.sin(12 * t)
    record = PaddleRecord(t, clean + np.random.default_rng(0).normal(0, 2e-4, t.size))
    inside = (t > 2) & (t < 118)
    position, _, acceleration = record.motion(record.noise_cutoff(), 1.0).sample(t[inside])
    assert np.std(position - clean[inside]) < 5e-5
    assert np.std(acceleration + (0.2 * np.sin(2 * t) + 0.144 * np.sin(12 * t))[inside]) < 0.02


def test_uneven_stamps_are_followed_and_the_paddle_then_comes_to_rest():
    t = np.cumsum(np.random.default_rng(0).uniform(0.01, 0.03, 1000))
    motion = PaddleRecord(t, np.sin(3 * t)).motion(None, 0.5)
    assert motion.sample(t[:-10])[0] == pytest.approx(np.sin(3 * t[:-10]), abs=1e-5)
    assert motion(t[-1] + 1) == pytest.approx((np.sin(3 * t[-1]), 0, 0), abs=1e-6)
