"""Paddles that follow a formula, or that make a record of elevation."""

import numpy as np
import pytest

import wavetank
from tests.measures import G, elevation, relative_rms

TANK = """
geometry: {{kind: flat, length: 20, depth: 0.5}}
wavemaker: {{kind: piston, motion: {{{}}}}}
damping: {{beach: {{start: 12, end: 20}}}}
time: {{duration: 24}}
output: {{gauges: {{x: [6], interval: 0.05}}, surface: false, field: false}}
"""
RECORD = TANK.format("kind: record, file: wanted.csv, x: 6")
SLOPE = "geometry={kind: smooth, length: 20, depth: 0.4 - 0.1 * tanh(x - 3.5)}"
FLAP = "wavemaker.kind=flap", "wavemaker.hinge_depth=0.4"


def packet(t):
    return 0.002 * np.exp(-(((t - 16) / 2) ** 2)) * np.cos(4.5 * t + 1)


def hump(t):
    return 0.001 / np.cosh(t - 16) ** 2


@pytest.fixture
def want(tmp_path):
    def write(times, values, header="time,G1"):
        table = np.c_[times, values]
        np.savetxt(tmp_path / "wanted.csv", table, delimiter=",", header=header, comments="")

    return write


def test_a_formula_for_a_sinusoid_makes_the_regular_wave(simulate):
    texts = "kind: formula, position: 0.01*sin(pi*t)", "kind: regular, paddle_amplitude: 0.01"
    short = "wavemaker.motion.period=2", "time.duration=10"
    formula, regular = (elevation(simulate(TANK.format(text), *short)) for text in texts)
    assert relative_rms(formula, regular) < 1e-4


def test_a_push_is_followed_exactly_and_raises_the_water_as_a_long_wave(simulate):
    text = TANK.format("kind: formula, position: 0.01 * tanh((t - 7) / 2)")
    result = simulate(text, "time.duration=12")
    paddle = result["wavemaker"]
    assert paddle["position"] == pytest.approx(0.01 * np.tanh((paddle["time"] - 7) / 2), abs=1e-8)
    assert elevation(result).max() == pytest.approx(0.005 * np.sqrt(0.5 / G), rel=0.02)


def test_a_push_that_starts_at_speed_is_followed_with_a_warning(simulate):
    result = simulate(TANK.format("kind: formula, position: 0.02 * t"), "time.duration=2")
    assert result["wavemaker"]["velocity"] == pytest.approx(0.02)
    assert any("changes abruptly near t = 0 s" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("position", "words"),
    [
        ("0.1 * step(t - 2)", "jump by 0.1 m near t = 2 s"),
        ("sqrt(1 - t)", "no finite value at t = 1"),
        ("x * t", "'x' is not a name"),
        ("0.5 * sin(6 * t)", "too steep"),
        ("0.3 * t", "stays bounded"),
    ],
)
def test_a_formula_that_cannot_be_followed_is_refused(write_case, position, words):
    with pytest.raises(wavetank.InputError, match=words):
        wavetank.load_case(write_case(TANK.format(f"kind: formula, position: {position}")))


@pytest.mark.parametrize(
    ("shape", "overrides"), [(packet, ()), (packet, FLAP), (packet, [SLOPE]), (hump, ())]
)
def test_a_gentle_record_is_made_at_its_place(simulate, want, shape, overrides):
    times = np.arange(1, 25, 0.04)
    want(times, 500 + 1000 * shape(times), "time,G1 (mm)")
    gauges = simulate(RECORD, "time.duration=20", *overrides)["gauges"]
    assert gauges["time"][0] == 1
    assert relative_rms(gauges["elevation"][:, 0], shape(gauges["time"])) < 0.03


def test_an_earlier_start_gives_the_first_waves_time_to_arrive(simulate, want):
    times = np.arange(0, 12, 0.04)
    want(times, 0.002 * np.sin(np.pi * times))
    assert "Set time.start: -" in simulate(RECORD, "time.duration=1").warnings[0]
    assert "before the record" in simulate(RECORD, "time={start: -16, duration: 1}").warnings[0]
    result = simulate(RECORD, "time.start=-16")
    t, made = result["gauges"]["time"], elevation(result)[:, 0]
    assert not result.warnings
    assert relative_rms(made[t > 2], 0.002 * np.sin(np.pi * t[t > 2])) < 0.04


@pytest.mark.parametrize(
    ("step", "span", "size", "override", "words"),
    [
        (0.05, 30, 0.01, "wavemaker.motion.x=25", "Move the target"),
        (0.05, 30, 0.01, "wavemaker.motion.x=14", "behind the beach"),
        (0.05, 30, 0.01, "wavemaker.motion.band=[4, 5]", "holds none of the record"),
        (0.05, 30, 0.01, "time.start=40", "time.start"),
        (0.05, 2.5, 0.01, "title=short", "too short"),
        (0.6, 30, 0.01, "title=coarse", "too coarse"),
        (0.05, 30, 10, "title=in millimetres", "Give its unit"),
        (0.05, 30, 0, "title=still", "holds no waves"),
    ],
)
def test_a_record_that_cannot_be_made_is_refused(
    write_case, want, step, span, size, override, words
):
    times = np.arange(0, span, step)
    want(times, size * np.sin(np.pi * times))
    with pytest.raises(wavetank.InputError, match=words):
        wavetank.load_case(write_case(RECORD), [override])
