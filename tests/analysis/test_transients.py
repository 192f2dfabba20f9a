"""A tsunami or a focused group is analysed whole, though a table or a formula drives the paddle."""

import numpy as np
import pytest

import wavetank
from tests.measures import wavenumber
from wavetank.analysis.sea_state import is_event, sea_state
from wavetank.analysis.series import Series
from wavetank.results.description import Kind

FLUME = """
geometry: {kind: flat, length: 6, depth: 0.3}
wavemaker: {kind: piston, absorption: true, motion: {kind: formula, position: "%s"}}
time: {duration: 30}
numerics: {modes: 48, tolerance: 1e-4}
output:
  gauges: {x: [3], interval: 0.05}
  loads: {parts: [{name: wall, wall: right}]}
  surface: false
  field: false
"""
N_WAVE = "0.01 * exp(-(t - 2.5)^2)"
TIME = 0.05 * np.arange(2400)


def test_an_n_wave_is_not_taken_for_the_start_up(simulate):
    result = wavetank.open_result(simulate(FLUME % N_WAVE))
    found = result.analyse()
    assert found["window"][0] == found["loads"][0]["window"][0] == 0
    assert found["gauges"][0]["trough"] == pytest.approx(result["gauges/elevation"].min(), rel=0.01)
    assert found["loads"][0]["max"] == result["loads/force_x"].max()
    assert found["warnings"] == []


def test_a_formula_that_keeps_making_waves_still_has_a_start_up(simulate):
    found = wavetank.analyse(simulate(FLUME % "0.002 * sin(4 * t)"))
    assert found["window"][0] > 9
    force = found["loads"][0]
    assert force["start_up_min"] == pytest.approx(-force["start_up_max"], rel=0.3)


def test_a_signal_that_is_cut_short_keeps_its_first_waves(simulate):
    found = wavetank.analyse(simulate(FLUME % N_WAVE, "time.duration=7"))
    assert found["window"][0] == 0


def test_a_group_that_is_short_only_at_its_focus_is_an_event(simulate, tmp_path):
    frequency = np.linspace(0.6, 1.5, 91)
    k = np.array([wavenumber(1 / each, 0.3) for each in frequency])
    phases = np.degrees(k * 3 - 2 * np.pi * frequency * 8)
    table = np.column_stack([frequency, 4e-5 * np.hanning(91), phases])
    np.savetxt(tmp_path / "group.csv", table, delimiter=",")
    motion = f"wavemaker.motion={{kind: components, file: {tmp_path / 'group.csv'}, ramp: 1}}"
    found = wavetank.analyse(simulate(FLUME % N_WAVE, motion, "numerics.modes=64"))
    assert found["window"][0] == 0
    assert found["gauges"][0]["crest_time"] == pytest.approx(8, abs=0.05)


@pytest.mark.parametrize("periods", [30, 60])
def test_a_short_sea_is_no_event(periods):
    frequency = np.linspace(0.4, 0.9, 200)
    amplitudes = np.exp(-(((frequency - 0.5) / 0.08) ** 2))
    waves = np.exp(2j * np.pi * np.outer(TIME[: 40 * periods], frequency)) * amplitudes
    seas = (waves @ np.exp(2j * np.pi * np.random.default_rng(1).random((200, 20)))).real
    assert not any(is_event(Series.of_array(sea, 0.05), 2.0) for sea in seas.T)


def test_a_narrow_group_in_a_table_is_not_regular_waves():
    group = np.exp(-(((TIME - 30) / 6) ** 2)) * np.cos(np.pi * TIME)
    assert sea_state(Series.of_array(group, 0.05)).kind is Kind.transient
