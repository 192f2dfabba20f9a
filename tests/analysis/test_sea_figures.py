"""Each figure on a signal whose answer is known, and against SciPy or NumPy where they have it."""

import math

import numpy as np
import pytest
from scipy import integrate, signal, stats

from wavetank.analysis.filters import hilbert_transform
from wavetank.analysis.gauges import GaugeRecords, gauge_figures
from wavetank.analysis.ranking import Ranking
from wavetank.analysis.sea_state import SeaState, sea_state
from wavetank.analysis.series import Series
from wavetank.analysis.signals import has_spike, signal_figures
from wavetank.analysis.statistics import levels, zero_crossings
from wavetank.results.description import Kind
from wavetank.waves.spectra import Spectrum, jonswap

INTERVAL = 0.05
REGULAR, RANDOM = SeaState(Kind.regular, 2.0), SeaState(Kind.random, 2.0)
PHASE = math.pi * INTERVAL * np.arange(415) + 0.4  # 10.4 periods


def figures(elevation, sea, split=0.25):
    records = GaugeRecords(np.zeros(1), lambda gauges: Series.of_array(elevation, INTERVAL))
    return gauge_figures(records, [0], 1.0, sea, split)[0]


def random_sea(count, gamma=3.3, band=(0.25, 1.5)):
    frequency = np.fft.rfftfreq(count, INTERVAL)
    density = Spectrum(jonswap(0.5, gamma), band, 0.2).density(frequency)
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(frequency.size))
    return np.fft.irfft(np.sqrt(density * frequency[1] / 2) * phases, norm="forward")


@pytest.mark.parametrize("biphase", [0, -0.6, -math.pi / 2, 2.5])
def test_two_harmonics_have_the_shape_and_periods_of_theory(biphase):
    a, b = 0.1, 0.03
    found = figures(0.02 + a * np.cos(PHASE) + b * np.cos(2 * PHASE - biphase), REGULAR)
    variance = (a**2 + b**2) / 2
    size = 0.75 * a**2 * b / variance**1.5
    assert found.mean == pytest.approx(0.02)
    assert found.skewness == pytest.approx(size * math.cos(biphase), abs=1e-9)
    assert found.asymmetry == pytest.approx(size * math.sin(biphase), abs=1e-9)
    assert found.kurtosis == pytest.approx(3 / 8 * (a**4 + b**4 + 4 * a**2 * b**2) / variance**2)
    assert found.Tm01 == pytest.approx(2 * (a**2 + b**2) / (a**2 + 2 * b**2), rel=1e-6)
    assert found.Tm_10 == pytest.approx(2 * (a**2 + b**2 / 2) / (a**2 + b**2), rel=4e-3)
    assert found.Hm0_long < 1e-6


def test_a_wave_with_a_steep_front_has_a_negative_asymmetry():
    bores = sum(np.sin(n * PHASE) / n for n in range(1, 6))
    assert np.diff(bores).max() > -2 * np.diff(bores).min()
    assert figures(bores, REGULAR).asymmetry < -1


def test_the_height_of_a_period_is_not_halved_by_a_second_crest():
    def wave(phase):
        return 0.1 * np.cos(phase) + 0.12 * np.cos(2 * phase)

    found = figures(wave(PHASE), REGULAR)
    assert pytest.approx(np.ptp(wave(np.linspace(0, 7, 9999))), rel=1e-3) == found.H
    assert found.Hmean < 0.8 * found.H


def test_the_shape_of_a_sea_is_scipys():
    linear = random_sea(6000)
    sea = linear + 2 * linear**2 + 0.3 * linear * np.gradient(linear, INTERVAL)
    found = figures(sea, RANDOM)
    assert found.skewness == pytest.approx(stats.skew(sea), rel=1e-9)
    assert found.kurtosis == pytest.approx(stats.kurtosis(sea, fisher=False), rel=1e-9)
    assert found.asymmetry == pytest.approx(stats.skew(signal.hilbert(sea).imag), rel=1e-4)
    assert min(found.skewness, abs(found.asymmetry)) > 0.05


def test_a_long_record_is_transformed_in_parts_as_scipy_does_it_whole(monkeypatch):
    monkeypatch.setattr("wavetank.analysis.spectra.LONGEST_SEGMENT", 2**12)
    monkeypatch.setattr("wavetank.analysis.series.ENTRIES_AT_ONCE", 2**13)
    sea = random_sea(2**13)
    turned = hilbert_transform(Series.of_array(sea + 5, INTERVAL), np.array([5.0]))
    ours = np.concatenate([values[:, 0] for _, values in turned.blocks()])
    assert ours[800:-800] == pytest.approx(signal.hilbert(sea).imag[800:-800], abs=5e-4)


def test_the_spectral_periods_are_those_of_the_spectrum_and_of_scipys_periodogram():
    sea, spectrum = random_sea(2**15), Spectrum(jonswap(0.5, 3.3), (0.25, 1.5), 0.2)
    found, fine = figures(sea, RANDOM), np.linspace(0.25, 1.5, 2001)
    theirs = (column[1:] for column in signal.periodogram(sea, 1 / INTERVAL, ("tukey", 0.2)))
    for (f, density), within in ((fine, spectrum.density(fine)), 0.01), (theirs, 1e-4):
        below, m0, above = (integrate.trapezoid(density * f**n, f) for n in (-1, 0, 1))
        assert (found.Tm01, found.Tm_10) == pytest.approx((m0 / above, below / m0), rel=within)


@pytest.mark.parametrize(("split", "long"), [(0.25, [0.02, 0.01]), (0.1, [0.02]), (0.01, [])])
def test_long_waves_are_parted_from_short_ones(split, long):
    t = INTERVAL * np.arange(16_000)
    waves = {0.05: 0.02, 0.15: 0.01, 0.5: 0.1}
    found = figures(sum(a * np.cos(math.tau * f * t + 1) for f, a in waves.items()), RANDOM, split)
    assert found.Hm0_long == pytest.approx(math.sqrt(8) * math.hypot(*long), abs=2e-4)
    assert math.hypot(found.Hm0_long, found.Hm0_short) == pytest.approx(found.Hm0)


@pytest.mark.parametrize("count", [49, 50, 137, 5000])
def test_the_value_exceeded_by_two_per_cent_is_numpys_quantile(count):
    values, ranking = np.random.default_rng(count).rayleigh(size=count), Ranking(6.0)
    for part in np.array_split(values, 3):
        ranking.add(part)
    expected = np.quantile(values, 0.98, method="weibull")
    assert ranking.exceeded_by(0.02) == pytest.approx(expected, abs=6 / 4096)


def test_too_few_waves_have_no_two_per_cent_height():
    assert math.isnan(figures(np.cos(math.pi * INTERVAL * np.arange(40 * 49)), REGULAR).H2pct)


def test_a_narrow_sea_follows_rayleigh():
    sea = random_sea(2**19, band=(0.45, 0.55))
    series = Series.of_array(sea, INTERVAL)
    (waves,) = zero_crossings(series, levels(series))
    assert waves.heights.exceeded_by(0.02) / 0.2 == pytest.approx(1.4, rel=0.03)
    crests, chances = waves.crests.exceedance()
    common = chances > 0.02
    assert chances[common] == pytest.approx(stats.rayleigh(scale=0.05).sf(crests[common]), 0.15)


def test_the_kind_of_waves_is_told_from_the_record():
    t = INTERVAL * np.arange(2400)
    noise = 2e-3 * np.random.default_rng(0).normal(size=t.size)
    for elevation, kind, period in [
        (0.1 * np.minimum(t / 20, 1) * np.sin(np.pi * t), Kind.regular, 2),
        (0.06 * np.sin(np.pi * t) + 0.1 * np.sin(2 * np.pi * t), Kind.regular, 2),
        (random_sea(t.size, gamma=7), Kind.random, 2),
        (0.1 * np.exp(-((t - 50) ** 2) / 9) * np.sin(np.pi * t), Kind.transient, 2),
        (0.1 / np.cosh((t - 50) / 5) ** 2, Kind.transient, math.nan),
    ]:
        found = sea_state(Series.of_array(elevation + noise, INTERVAL))
        assert found == (kind, pytest.approx(period, rel=0.03, nan_ok=True))


def test_a_force_has_its_mean_over_whole_periods_and_its_extremes():
    force = 3 + 100 * np.cos(PHASE)
    (found,) = signal_figures(Series.of_array(force, INTERVAL, 7), 2.0)
    assert (found.mean, found.std, found.amplitude) == pytest.approx((3, 100 / 2**0.5, 100))
    assert (found.max, found.min, found.Tz) == pytest.approx((force.max(), force.min(), 2))
    assert math.cos(math.pi * (found.max_time - 7) + 0.4) > 0.99


def test_the_two_per_cent_run_up_ranks_the_peaks_above_still_water():
    peaks = np.random.default_rng(2).rayleigh(0.03, size=201)
    swash = np.outer(peaks, np.sin(math.tau * np.arange(40) / 40)).ravel()
    (found,) = signal_figures(Series.of_array(0.01 + swash, INTERVAL))
    assert (found.cycles, found.mean) == (200, pytest.approx(0.01))
    expected = 0.01 + np.quantile(peaks[1:], 0.98, method="weibull")
    assert found.peak2pct == pytest.approx(expected, rel=1e-3)


def test_a_load_has_both_its_tails():
    peaks = np.random.default_rng(3).rayleigh(1.0, size=201)
    cycle = np.sin(math.tau * np.arange(40) / 40)
    moment = np.outer(peaks, np.where(cycle < 0, 1.3 * cycle, cycle)).ravel()
    (found,) = signal_figures(Series.of_array(moment, INTERVAL))
    (mirrored,) = signal_figures(Series.of_array(-moment[::-1], INTERVAL))
    expected = np.quantile(peaks, 0.98, method="weibull")
    assert (found.peak2pct, found.trough2pct) == pytest.approx(
        (expected, -1.3 * expected), rel=0.01
    )
    assert mirrored.peak2pct == pytest.approx(-found.trough2pct, rel=1e-3)


@pytest.mark.filterwarnings("error", "ignore::wavetank.WavetankWarning")
def test_a_probe_in_the_air_has_the_figures_of_its_wet_times():
    speed = np.cos(math.tau * (np.arange(400) + 0.5) / 40)
    columns = np.column_stack([np.where(speed > 0, speed, np.nan), speed * np.nan])
    half, never = signal_figures(Series.of_array(columns, INTERVAL), 2.0)
    assert (half.dry, half.mean) == pytest.approx((0.5, 2 / math.pi), rel=2e-3)
    assert never.dry == 1
    assert np.isnan([half.amplitude, half.Tz, never.mean, never.max, never.min_time]).all()


@pytest.mark.parametrize(("width", "is_missed"), [(0.02, True), (0.3, False)])
def test_an_impact_that_one_row_catches_is_noticed(width, is_missed):
    force = np.exp(-(((INTERVAL * np.arange(100) - 2.01) / width) ** 2))
    series = Series.of_array(force, INTERVAL)
    assert has_spike(series, *signal_figures(series)) == is_missed
