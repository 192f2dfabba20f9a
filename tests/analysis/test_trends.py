"""A gauge whose zero drifts."""

import numpy as np
import pytest

import wavetank

TIME = 0.1 * np.arange(3000)
ALONG = TIME / TIME[-1]
FREQUENCY = np.arange(1, 400) / 300
SEA = np.exp(-(((FREQUENCY - 0.55) / 0.12) ** 2))


def record(variances, seed=0):
    phases = np.exp(2j * np.pi * np.random.default_rng(seed).random(FREQUENCY.size))
    terms = np.append(0, np.sqrt(variances) * phases)
    elevation = np.fft.irfft(terms, TIME.size)
    return 0.025 * elevation / elevation.std()


def analyse(tmp_path, *columns):
    np.savetxt(tmp_path / "a.csv", np.column_stack([TIME, *columns]), "%.7f", ",")
    return wavetank.analyse(tmp_path / "a.csv")


@pytest.mark.parametrize(
    "drift", [0.006 * ALONG, -0.15 * ALONG, 0.01 * np.exp(-3 * ALONG), 0.03 * (ALONG - 0.5) ** 2]
)
def test_drift_is_taken_off_and_its_gauge_named(drift, tmp_path):
    found = analyse(tmp_path, record(SEA), record(SEA) + drift)
    level, drifting = found["gauges"]
    assert drifting["Tm_10"] == pytest.approx(np.average(1 / FREQUENCY, weights=SEA), rel=0.015)
    for key in "Hm0", "Tm01", "Tp", "H13":
        assert drifting[key] == pytest.approx(level[key], rel=0.005)
    assert drifting["crest"] == pytest.approx((record(SEA) + drift).max(), abs=1e-3)
    (warning,) = found["warnings"]
    assert "drifts at column 3," in warning


def test_regular_waves_that_drift_keep_their_period(tmp_path):
    found = analyse(tmp_path, 0.03 * np.sin(4 * TIME) + 0.05 * ALONG)
    assert (found["period"], found["gauges"][0]["Tm_10"]) == pytest.approx(
        [np.pi / 2] * 2, rel=1e-3
    )


def test_the_long_waves_of_a_surf_zone_are_no_drift(tmp_path):
    surf = SEA + 0.4 * (FREQUENCY < 0.2)
    found = analyse(tmp_path, *(record(surf, seed) for seed in range(16)))
    assert not any("drifts" in warning for warning in found["warnings"])
    expected = np.average(1 / FREQUENCY, weights=surf)
    assert np.mean([row["Tm_10"] for row in found["gauges"]]) == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize("event", [np.tanh(10 * (ALONG - 0.5)), np.cosh(10 * (ALONG - 0.5)) ** -2])
def test_a_surge_or_a_lone_wave_is_no_drift(event, tmp_path):
    (row,) = analyse(tmp_path, 0.1 * event)["gauges"]
    assert row["Hm0"] == pytest.approx(0.4 * event.std(), rel=1e-4)
