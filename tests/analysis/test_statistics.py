import numpy as np
import pytest
from scipy import signal as scipy_signal

from wavetank.analysis import statistics
from wavetank.analysis.series import Series
from wavetank.analysis.spectra import Segments
from wavetank.waves.spectra import Spectrum, jonswap


def tally(series):
    return statistics.zero_crossings(series, statistics.levels(series))[0]


def test_a_sinusoid_has_its_own_height_and_period():
    t = 7 + 0.031 * np.arange(4000)
    series = Series.of_array(0.1 + 0.5 * np.cos(2 * np.pi * t / 1.24 + 1), 0.031, 7)
    levels, waves = statistics.levels(series), tally(series)
    assert levels.mean == pytest.approx(0.1)
    assert 4 * levels.deviation == pytest.approx(np.sqrt(2))
    assert [*levels.crest, *levels.trough] == pytest.approx([0.6, -0.4], abs=1e-5)
    assert (waves.count, waves.period) == (99, pytest.approx(1.24))
    heights = (
        waves.heights.highest,
        waves.heights.mean_of_highest(1 / 3),
        waves.heights.mean_of_highest(1),
    )
    assert heights == pytest.approx((1, 1, 1), abs=2e-5)
    assert Segments.smoothing(series, None).peak_periods() == pytest.approx(1.24, rel=1e-4)


def test_a_crest_between_samples_is_found():
    t = np.arange(0, 10, 0.1)
    levels = statistics.levels(Series.of_array(np.exp(-((t - 4.237) ** 2)), 0.1))
    assert levels.crest == pytest.approx(1, abs=1e-4)
    assert levels.crest_time == pytest.approx(4.237, abs=1e-3)


@pytest.mark.parametrize("entries", [2**17, 8 * 37, 8 * 5])
def test_known_heights_are_ranked_however_the_record_is_cut(entries, monkeypatch):
    monkeypatch.setattr("wavetank.analysis.series.ENTRIES_AT_ONCE", entries)
    heights = np.random.default_rng(0).rayleigh(size=32)
    one_wave = -np.sin(2 * np.pi * (np.arange(100) + 0.5) / 100) / 2
    waves = tally(Series.of_array(np.outer(heights, one_wave).ravel(), 0.02))
    whole = np.sort(heights[1:-1])  # the first and last lack a crossing
    assert (waves.count, waves.period) == (30, pytest.approx(2, rel=1e-3))
    assert waves.heights.highest == pytest.approx(whole[-1], rel=1e-5)
    assert waves.heights.mean_of_highest(1 / 3) == pytest.approx(whole[-10:].mean(), rel=1e-5)
    assert waves.heights.mean_of_highest(1) == pytest.approx(whole.mean(), rel=1e-5)


def test_harmonics_are_exact_when_the_period_is_no_multiple_of_the_interval():
    exact = np.array([0.5j, 0.1 - 0.03j, -0.02, 0.004])
    t = 3 + 0.047 * np.arange(300)
    signal = 0.3 + (np.exp(2j * np.pi / 1.3 * np.outer(t, [1, 2, 3, 4])) @ exact).real
    found = statistics.harmonics(Series.of_array(signal, 0.047, 3), 1.3)
    assert found[:, 0] == pytest.approx(exact, abs=1e-12)


def test_harmonics_that_the_samples_cannot_tell_are_nan():
    series = Series.of_array(np.cos(2 * np.pi * np.arange(60) / 6), 1 / 6)
    assert np.isnan(statistics.harmonics(series, 1)[:, 0]).tolist() == [False, False, True, True]
    assert np.isnan(statistics.harmonics(series, 11)).all()


def test_a_very_finely_sampled_wave_has_a_peak_period():
    series = Series.of_array(np.sin(2 * np.pi * np.arange(400_000) / 21_000), 1e-4)
    assert Segments.smoothing(series, None).peak_periods() == pytest.approx(2.1, rel=1e-3)


@pytest.mark.parametrize("centre", [6, 50, 93])
def test_a_group_has_the_same_spectrum_wherever_it_is_in_the_record(centre):
    t = 0.05 * np.arange(2000)
    group = np.exp(-((t - centre) ** 2) / 4) * np.sin(2 * np.pi * t)
    segments = Segments.smoothing(Series.of_array(group, 0.05), 1.0)
    assert segments.density().sum() * segments.frequency[1] == pytest.approx(group.var(), 1e-3)


def test_the_density_is_that_of_scipys_welch():
    noise, length = np.random.default_rng(3).normal(size=2304), 256
    window = scipy_signal.windows.tukey(2 * length + 1, 1.0)[1::2]

    def less_mean(segments):
        return segments - np.average(segments, axis=-1, weights=window, keepdims=True)

    theirs = scipy_signal.welch(noise, 20, window, detrend=less_mean)[1]
    ours = Segments(Series.of_array(noise, 0.05), length, 1.0).density()[:, 0]
    assert ours[1:-1] == pytest.approx(theirs[1:-1], rel=1e-9)


def test_a_random_sea_has_the_figures_of_its_spectrum():
    count, interval = 2**17, 0.05
    frequency = np.fft.rfftfreq(count, interval)
    density = Spectrum(jonswap(0.5, 3.3), (0.25, 1.5), 0.2).density(frequency)
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(frequency.size))
    sea = np.fft.irfft(np.sqrt(density * frequency[1] / 2) * phases, norm="forward")
    series = Series.of_array(sea, interval)
    segments, waves = Segments.smoothing(series, 2.0), tally(series)
    assert 4 * statistics.levels(series).deviation == pytest.approx(0.2, rel=1e-3)
    assert 4 * np.sqrt(segments.density().sum() * segments.frequency[1]) == pytest.approx(0.2, 0.01)
    assert segments.peak_periods() == pytest.approx(2, rel=0.01)
    assert waves.period == pytest.approx(np.average(frequency**2, weights=density) ** -0.5, 0.02)
    assert 0.93 < waves.heights.mean_of_highest(1 / 3) / 0.2 < 1  # a little under Rayleigh's 1.001
