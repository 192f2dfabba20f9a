"""The motions that ask for waves, and what becomes of waves that break."""

import numpy as np
import pytest
from scipy.signal import welch

import wavetank
from tests import measures
from tests.measures import G, elevation, relative_rms, work_balance
from wavetank.setup.plan import make_plan
from wavetank.waves.theory import HIGHEST_SOLITARY, Water

SEA = """
geometry: {kind: flat, length: 22, depth: 1.5}
wavemaker:
  kind: piston
  motion: {kind: irregular, peak_period: 1.5, significant_height: 0.005, seed: 4, block: 96,
           band: [0.4, 1.4]}
damping: {beach: {start: 6, end: 22}}
time: {duration: 30}
output: {gauges: {x: [4], interval: 0.05}, field: false, surface: false}
"""


@pytest.mark.parametrize("paddle", [(), ("wavemaker.kind=flap", "wavemaker.hinge_depth=1")])
def test_a_gentle_sea_has_its_height_and_spectrum(simulate, paddle):
    record = elevation(simulate(SEA, *paddle, "time.duration=394", "numerics.modes=160"))[200:, 0]
    assert 4 * record.std() == pytest.approx(0.005, rel=0.02)
    f, density = welch(record, 20, nperseg=1920)
    width = np.where(f < 1 / 1.5, 0.07, 0.09)
    inside, ratio = (f > 0.4) & (f < 1.4), np.maximum(1.5 * f, 0.1)
    target = inside * ratio**-5 * np.exp(-1.25 / ratio**4)
    target *= 3.3 ** np.exp(-(((ratio - 1) / width) ** 2) / 2)
    bands = np.searchsorted(f, [0.4, 0.62, 0.72, 0.9, 1.1])
    shares = [np.add.reduceat(each, bands) / each.sum() for each in (density, target)]
    assert shares[0] == pytest.approx(shares[1], rel=0.1)


def test_a_seed_gives_the_same_sea_at_any_resolution_and_length(simulate):
    first, second = simulate(SEA), simulate(SEA, "numerics.modes=512", "time.duration=40")
    assert (first["wavemaker"]["position"] == second["wavemaker"]["position"][:601]).all()
    assert relative_rms(elevation(first), elevation(second)[:601]) < 3e-3


def test_a_spectrum_from_a_file_is_the_one_made(simulate, tmp_path):
    f = np.linspace(0.4, 1.4, 1001)
    shape = f**-5 * np.exp(-1.25 / (1.5 * f) ** 4)
    np.savetxt(tmp_path / "s.csv", np.c_[f, shape * (0.005 / 4) ** 2 / np.trapezoid(shape, f)])
    named = simulate(SEA, "wavemaker.motion.spectrum=pierson-moskowitz", "wavemaker.motion.ramp=4")
    motion = "{kind: irregular, file: s.csv, seed: 4, block: 96, ramp: 4}"
    read = simulate(SEA, f"wavemaker.motion={motion}")
    assert relative_rms(read["wavemaker"]["position"], named["wavemaker"]["position"]) < 1e-4


@pytest.mark.parametrize("paddle", ["piston", "flap, hinge_depth: 1"])
def test_a_gentle_group_focuses_where_and_when_asked(simulate, paddle):
    result = simulate(f"""
        geometry: {{kind: flat, start: 2, length: 26, depth: 1}}
        wavemaker: {{kind: {paddle}, motion: {{kind: focused, peak_period: 1.5, crest: 0.001,
                     band: [0.4, 1.5], focus: {{x: 10, time: 25}}}}}}
        damping: {{beach: {{start: 13, end: 28}}}}
        time: {{duration: 28}}
        output: {{gauges: {{x: [9.8, 10, 10.2], interval: 0.02}}, field: false, surface: false}}
    """)
    record = elevation(result)
    assert np.unravel_index(record.argmax(), record.shape) == (1250, 1)
    assert record.max() == pytest.approx(0.001, rel=0.01)


@pytest.mark.parametrize("form", ["table", "hos-nwt"])
def test_components_arrive_with_their_phases(simulate, tmp_path, form):
    f, a, phase = np.array([0.6, 0.83]), np.array([4e-4, 2e-4]), np.array([0.5, -2.0])
    rows = np.c_[f, a, np.degrees(phase)] if form == "table" else np.c_[[1, 2], f, a, [0, 0], phase]
    np.savetxt(tmp_path / "waves.dat", rows)
    result = simulate(
        SEA, f"wavemaker.motion={{kind: components, file: waves.dat, format: {form}}}"
    )
    t, k = result["gauges"]["time"][400:], [measures.wavenumber(1 / each, 1.5) for each in f]
    target = np.cos(2 * np.pi * np.outer(t, f) - 4 * np.array(k) + phase) @ a
    assert relative_rms(elevation(result)[400:, 0], target) < 0.01


@pytest.mark.parametrize("height", [0.05, 0.2, 0.4])
def test_a_solitary_stroke_gives_its_height_and_little_else(simulate, height):
    result = simulate(f"""
        geometry: {{kind: flat, length: 110, depth: 1}}
        wavemaker: {{kind: piston, motion: {{kind: solitary, height: {height}}}}}
        time: {{duration: 34}}
        output: {{gauges: {{x: [15, 35], interval: 0.01}}, field: false, surface: false}}
    """)
    t, passing = result["gauges"]["time"], 4 / np.sqrt(0.75 * height * G * (1 + height))
    for record in elevation(result).T:
        assert record.max() == pytest.approx(height, rel=0.02)
        assert np.abs(record[t > t[record.argmax()] + passing]).max() < 0.02 * height


@pytest.mark.parametrize(("unit", "scale"), [("deg", 180 / np.pi), ("rad", 1)])
def test_a_flaps_signal_may_be_an_angle(simulate, tmp_path, unit, scale):
    t = np.arange(100, 106, 0.02)
    angle = 0.1 * np.sin(3 * (t - 100)) ** 3
    np.savetxt(tmp_path / "angle.txt", np.c_[t, scale * angle])
    motion = f"{{kind: signal, file: angle.txt, unit: {unit}}}"
    result = simulate(
        SEA, f"wavemaker={{kind: flap, hinge_depth: 1, motion: {motion}}}", "time.duration=5"
    )
    paddle = result["wavemaker"]
    expected = np.degrees(0.1 * np.sin(3 * (paddle["time"] - 100)) ** 3)
    assert paddle["angle"] == pytest.approx(expected, abs=0.01)


FOCUS = """
geometry: {kind: flat, length: 20, depth: 0.6}
wavemaker:
  kind: piston
  motion: {kind: focused, peak_period: 1.15, gamma: 1, band: [0.56, 1.3], crest: 0.09,
           focus: {x: 6, time: 15}}
time: {duration: 19}
output: {gauges: {x: [8]}, field: false, surface: false}
"""


def test_a_breaking_group_loses_what_laboratories_report_on_any_grid(simulate):
    """Rapp and Melville (1990): from 10 % for a spilling breaker to 25 % for a plunging one."""
    coarse, fine = (simulate(FOCUS, f"numerics.modes={modes}") for modes in (680, 1360))
    d = fine["diagnostics"]
    assert 0.10 < 1 - d["energy"][-1] / d["work"][-1] < 0.25
    assert coarse["diagnostics"]["energy"][-1] == pytest.approx(d["energy"][-1], rel=0.01)
    assert fine["breaking"]["energy"].sum() == pytest.approx(d["dissipated_breaking"][-1])
    assert np.abs(fine["breaking"]["x"] - 6).max() < 3
    assert work_balance(fine) == pytest.approx(1, abs=0.002)
    assert np.abs(d["volume"] - d["volume_added"] - 12).max() < 1e-4


def test_without_the_model_the_same_group_ends_the_run(simulate):
    with pytest.raises(wavetank.RunError, match=r"t = 1\d\.\d+ s, near x = .*dissipate"):
        simulate(FOCUS, "damping.breaking=stop", "numerics.modes=2128")


def test_waves_that_do_not_break_are_left_exactly_alone(simulate):
    gentle = "wavemaker.motion.crest=0.04", "numerics={modes: 384, tolerance: 1.0e-6}"
    watched, free = simulate(FOCUS, *gentle), simulate(FOCUS, *gentle, "damping.breaking=stop")
    assert (elevation(watched) == elevation(free)).all()


@pytest.mark.parametrize("wavelength", [0.5, 3, 10, 40, None])
def test_no_steady_wave_at_93_percent_of_the_highest_breaks(simulate, wavelength):
    height = 0.93 * (Water(1.0).highest_wave(wavelength) if wavelength else HIGHEST_SOLITARY)
    wave = f"steady, wavelength: {wavelength}" if wavelength else "solitary, position: 10"
    result = simulate(f"""
        geometry: {{kind: flat, length: {wavelength or 24}, depth: 1, ends: periodic}}
        initial: {{kind: {wave}, height: {height}}}
        time: {{duration: 0.2}}
        output: {{field: false, surface: false, diagnostics: {{interval: 0.1}}}}
    """)
    assert result["breaking"].n_frames == 0


def test_a_sinusoid_past_the_limit_breaks_across_a_periodic_end_and_goes_on(simulate):
    result = simulate("""
        geometry: {kind: flat, length: 2, depth: 1, ends: periodic}
        initial: {kind: linear, height: 0.3, wavelength: 2}
        time: {duration: 6}
        output: {field: false, surface: false}
    """)
    d = result["diagnostics"]
    assert result["breaking"].n_frames > 0
    assert d["energy"][-1] + d["dissipated"][-1] == pytest.approx(d["energy"][0], rel=0.01)
    assert np.ptp(d["volume"] - d["volume_added"]) < 1e-4 * d["volume"][0]


def test_waves_that_break_on_a_bar_go_on(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 20, points: [[2, 0.4], [8, 0.1], [10, 0.1], [13, 0.4]]}
        wavemaker: {kind: piston, motion: {kind: regular, period: 2.5, height: 0.055, ramp: 2.5}}
        damping: {beach: {start: 14, end: 20}}
        time: {duration: 14}
        output: {field: false, surface: false}
    """)
    assert result["breaking"].n_frames >= 2
    assert ((result["breaking"]["x"] > 6) & (result["breaking"]["x"] < 11)).all()
    assert work_balance(result) == pytest.approx(1, abs=0.01)


def test_a_band_that_ends_halfway_between_two_lines_gives_a_sea():
    motion = {"kind": "irregular", "significant_height": 0.1, "peak_period": 1.7, "block": 212.5}
    case = {
        "geometry": {"kind": "flat", "length": 20, "depth": 1},
        "wavemaker": {"kind": "piston", "motion": motion},
        "time": {"duration": 30},
    }
    plan = make_plan(wavetank.load_case(case))
    assert (plan.sources[0].spectrum[1] >= 0).all()
