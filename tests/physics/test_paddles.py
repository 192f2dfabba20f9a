"""Pistons and flaps on a level bed."""

import numpy as np
import pytest
from scipy.optimize import brentq

from tests import measures
from tests.measures import G, elevation, harmonics, relative_rms, work_balance

PISTON = """
geometry: {kind: flat, length: 20, depth: 1}
wavemaker:
  kind: piston
  motion: {kind: regular, period: 1.5, height: 0.1}
time: {duration: 12}
output: {gauges: {x: [2, 5, 8], interval: 0.02}, field: false}
"""


def gentle_waves(simulate, kh, hinge, beach=3):
    """A steady train of tiny waves in 1 m of water, with a beach some wavelengths long."""
    period, length = 2 * np.pi / np.sqrt(G * kh * np.tanh(kh)), 2 * np.pi / kh
    first = max(3 * min(1, 4 / kh), length)
    start = first + length
    end, paddle = start + beach * length, f"flap, hinge_depth: {hinge}" if hinge else "piston"
    duration = 24 * period + 2 * end / measures.group_speed(period, 1)
    result = simulate(f"""
        geometry: {{kind: flat, length: {end}, depth: 1}}
        wavemaker: {{kind: {paddle},
                     motion: {{kind: regular, period: {period}, paddle_amplitude: 1e-5}}}}
        damping: {{beach: {{start: {start}, end: {end}}}}}
        time: {{duration: {duration}}}
        output: {{gauges: {{x: {{start: {first}, stop: {start}, count: 7}}}}, field: false}}
    """)
    window = period, duration - 10 * period
    amplitudes = harmonics(result["gauges"], "elevation", *window)[0]
    return result, window, measures.incident_and_reflected(amplitudes, result["gauges"]["x"], kh)


def linear_loads(kh, hinge):
    """Force and moment for a unit stroke X = sin ωt, with the evanescent modes."""
    omega2 = G * kh * np.tanh(kh)
    roots = [
        brentq(lambda m: m * np.tan(m) + omega2 / G, (n - 0.5) * np.pi + 1e-9, n * np.pi)
        for n in range(1, 1000)
    ]
    k, y = np.array([kh, *(1j * np.array(roots))]), np.linspace(-1, 0, 4001)
    shape, face = np.cosh(np.outer(k, y + 1)), np.maximum(1 + y / (hinge or np.inf), 0)
    share = np.trapezoid(shape * face, y) / np.trapezoid(shape**2, y)
    pressure = 1000 * omega2 * (share / k) @ shape
    return np.trapezoid(pressure * (face > 0), y), np.trapezoid(pressure * face, y) * (hinge or 0)


@pytest.mark.parametrize(
    ("kh", "hinge"), [(0.5, None), (2, None), (0.5, 0.5), (1, 1), (2, 1.5), (4, 0.5), (12, 0.1)]
)
def test_wave_height_and_loads_follow_linear_theory(simulate, kh, hinge):
    result, window, (incident, _) = gentle_waves(simulate, kh, hinge, beach=4)
    assert incident == pytest.approx(1e-5 * measures.biesel(kh, 1, hinge), rel=0.005)
    force, moment = linear_loads(kh, hinge)
    paddle = result["wavemaker"]
    assert harmonics(paddle, "force", *window)[0] == pytest.approx(1e-5 * force, rel=0.005)
    if hinge:
        assert harmonics(paddle, "moment", *window)[0] == pytest.approx(1e-5 * moment, rel=0.005)
        assert np.tan(np.radians(paddle["angle"])) * hinge == pytest.approx(paddle["position"])


@pytest.mark.parametrize("kh", [0.7, 1.5, 4])
def test_a_beach_two_wavelengths_long_reflects_under_two_percent(simulate, kh):
    _, _, (incident, reflected) = gentle_waves(simulate, kh, None, beach=2)
    assert reflected / incident < 0.02


def test_a_beach_on_the_left_is_the_mirror_image_of_one_on_the_right(simulate):
    case = """
        geometry: {kind: flat, start: -20, length: 40, depth: 1}
        initial: {kind: packet, height: 0.05, period: 1.5, position: 0, width: 3}
        damping: {beach: {start: 10, end: 20}}
        time: {duration: 30}
        output: {field: false}
    """
    right = simulate(case)["diagnostics"]
    left = simulate(case, "initial.direction=left", "damping.beach={start: -10, end: -20}")
    assert left["diagnostics"]["energy"] == pytest.approx(right["energy"], rel=1e-4)
    assert right["energy"][-1] < 1e-3 * right["energy"][0]
    assert right["dissipated"][-1] == pytest.approx(right["energy"][0], rel=1e-3)


@pytest.mark.parametrize("map_", ["contracting", "translating"])
def test_a_pistons_work_becomes_energy(simulate, map_):
    result = simulate(PISTON, f"wavemaker.map={map_}")
    assert result["diagnostics"]["energy"][-1] == pytest.approx(
        result["diagnostics"]["work"][-1], rel=0.002
    )
    if map_ == "contracting":
        paddle = result["wavemaker"]
        work = np.trapezoid(paddle["force"] * paddle["velocity"], paddle["time"])
        assert work == pytest.approx(result["diagnostics"]["work"][-1], rel=1e-3)


def test_a_flaps_work_becomes_energy_at_fifteen_degrees_and_the_level_holds(simulate):
    motion = f"{{kind: regular, period: 2.5, paddle_amplitude: {0.8 * np.tan(np.radians(15))}}}"
    result = simulate(PISTON, f"wavemaker={{kind: flap, hinge_depth: 0.8, motion: {motion}}}")
    d, paddle = result["diagnostics"], result["wavemaker"]
    assert paddle["angle"].max() == pytest.approx(15, abs=0.01)
    assert d["energy"][-1] == pytest.approx(d["work"][-1], rel=0.01)
    turned = np.trapezoid(paddle["moment"], np.radians(paddle["angle"]))
    assert turned == pytest.approx(d["work"][-1], rel=2e-3)
    assert (
        np.abs(d["volume"] - d["volume_added"] - 20).max() < 0.01 * 0.8 * paddle["position"].max()
    )


def test_the_two_piston_maps_agree_away_from_the_far_wall(simulate):
    first, second = (
        elevation(simulate(PISTON, "geometry.length=50", f"wavemaker.map={map_}"))
        for map_ in ("contracting", "translating")
    )
    assert relative_rms(first, second).max() < 1e-3


def test_a_flap_with_a_very_deep_hinge_is_a_piston(simulate):
    flap = simulate(PISTON, "wavemaker.kind=flap", "wavemaker.hinge_depth=1e5")
    piston = simulate(PISTON)
    assert relative_rms(elevation(flap), elevation(piston)).max() < 1e-4
    assert relative_rms(flap["wavemaker"]["force"], piston["wavemaker"]["force"]) < 1e-4


def test_a_piston_converges_at_second_order_or_better(simulate):
    *coarse, fine = (
        elevation(simulate(PISTON, f"numerics.modes={modes}", "numerics.tolerance=1e-9"))
        for modes in (128, 256, 512, 2048)
    )
    errors = [relative_rms(each, fine).max() for each in coarse]
    assert np.log2(errors[0] / errors[2]) / 2 >= 2


@pytest.mark.parametrize(
    ("period", "height", "paddle"),
    [(1.0, 0.08, "piston"), (1.5, 0.15, "flap, hinge_depth: 0.7"), (4, 0.2, "piston")],
)
def test_auto_modes_are_within_three_thousandths_of_a_much_finer_run(
    simulate, period, height, paddle
):
    motion = f"{{kind: regular, period: {period}, height: {height}}}"
    changes = (
        f"wavemaker={{kind: {paddle}, motion: {motion}}}",
        "damping.beach={start: 12, end: 20}",
    )
    auto = simulate(PISTON, *changes, "time.duration=16")
    modes = 3 * auto["state"]["eta"].shape[1]
    fine = simulate(PISTON, *changes, "time.duration=16", f"numerics.modes={modes}")
    assert relative_rms(elevation(auto), elevation(fine)).max() < 0.003
    assert not [warning for warning in auto.warnings if "numerics.modes" in warning]


def test_the_water_moves_with_the_paddle_and_has_no_pressure_on_its_surface(simulate):
    result = simulate(PISTON, "output.field={interval: 0.4}")
    field, paddle = result["field"], result["wavemaker"]
    for name, on_wall in (("position", field["x"][:, :, 0]), ("velocity", field["u"][:, :, 0])):
        assert np.abs(on_wall - paddle[name][::20, None]).max() < 1e-9
    assert np.abs(field["pressure"][:, -1, 3:]).max() < 1e-3 * 1000 * G * 0.1
    assert work_balance(result) == pytest.approx(1, abs=1e-3)


def test_a_froude_scaled_twin_gives_the_same_answer_in_the_same_steps(simulate):
    def twin(scale):
        root = scale**0.5
        return simulate(f"""
            geometry: {{kind: flat, length: {20 * scale}, depth: {scale}}}
            wavemaker: {{kind: flap, hinge_depth: {0.8 * scale}, motion: {{kind: irregular,
                significant_height: {0.05 * scale}, peak_period: {1.5 * root}}}}}
            damping: {{beach: {{start: {12 * scale}, end: {20 * scale}}}}}
            time: {{duration: {12 * root}}}
            output: {{gauges: {{x: [{5 * scale}]}}, field: false}}
        """)

    model, full = twin(1), twin(50)
    assert relative_rms(elevation(full) / 50, elevation(model)) < 1e-8
    assert relative_rms(full["wavemaker"]["force"] / 50**2, model["wavemaker"]["force"]) < 1e-8
