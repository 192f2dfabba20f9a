"""Forces and moments, against linear theory and the water's own momentum."""

import numpy as np
import pytest
import xarray

import wavetank
from tests.measures import G, harmonics, incident_and_reflected, wavenumber

RHO = 1000
WALLS = "{name: left, wall: left}, {name: right, wall: right}"


@pytest.mark.parametrize("kh", [0.5, 3])
def test_a_standing_wave_loads_a_wall_as_linear_theory_says(simulate, kh):
    result = simulate(f"""
        geometry: {{kind: flat, length: {np.pi / kh}, depth: 1}}
        initial: {{kind: linear, wavelength: {2 * np.pi / kh}, height: 2e-5, direction: standing}}
        time: {{duration: 4}}
        output:
          loads: {{parts: [{WALLS}, {{name: "Böden, ½", x: [0, {np.pi / kh / 2}], about: [0, 0]}}]}}
    """)
    loads = result["loads"]
    swing = 1e-5 * RHO * G * np.cos(np.sqrt(G * kh * np.tanh(kh)) * loads["time"])[:, None]
    force = np.tanh(kh) / kh
    moment = force - (1 - 1 / np.cosh(kh)) / kh**2
    floor, arm = 1 / kh / np.cosh(kh), (np.pi / 2 - 1) / kh
    close = {"abs": 5e-4 * swing.max() * force}
    assert loads["force_x"] == pytest.approx(swing * [-force, -force, 0], **close)
    assert loads["force_y"] == pytest.approx(swing * [0, 0, -floor], **close)
    assert loads["moment"] == pytest.approx(swing * [moment, moment, -floor * arm], **close)
    assert list(loads["name"]) == ["left", "right", "Böden, ½"]
    assert xarray.open_dataset(result.path, group="loads")["name"][2] == "Böden, ½"


def step_force(omega, deep, shallow, count=400):
    """By mode matching: on the face of a step, over ρg, with a unit wave coming from the deep."""

    def wavenumbers(depth, count):
        nu, n = omega**2 * depth / G, np.pi * np.arange(1, count)
        k, m = np.sqrt(nu), n
        for _ in range(200):
            k, m = (k + nu / np.tanh(k)) / 2, n - np.arctan(nu / m)
        return np.append(k, 1j * m) / depth

    k, q = wavenumbers(deep, count), wavenumbers(shallow, round(count * shallow / deep))
    kk, qq, rise = k[:, None], q[None, :], deep - shallow
    overlap = kk * np.sinh(kk * deep) * np.cosh(qq * shallow) - kk * np.sinh(kk * rise)
    overlap = (overlap - qq * np.cosh(kk * deep) * np.sinh(qq * shallow)) / (kk**2 - qq**2)
    norms = [h / 2 + np.sinh(2 * m * h) / (4 * m) for m, h in ((k, deep), (q, shallow))]
    coupling = (overlap * q / norms[1]) @ overlap.T / (k * norms[0])[:, None]
    incident = np.eye(count)[0] / np.cosh(k[0] * deep)
    total = np.linalg.solve(np.eye(count) + coupling, 2 * incident)
    return np.abs(total @ (np.sinh(k * rise) / k))


def test_the_force_on_a_step_is_that_of_mode_matching(simulate):
    result = simulate("""
        geometry: {kind: step, length: 36, position: 12, depths: [1, 0.4]}
        wavemaker:
          {kind: piston, absorption: true, motion: {kind: regular, period: 2, height: 2e-4}}
        damping: {beach: {start: 18, end: 36}}
        time: {duration: 44}
        output:
          gauges: {x: {start: 5, stop: 8, count: 5}}
          loads: {parts: [{name: face, x: [12, 12]}]}
          field: false
    """)
    gauges = result["gauges"]
    amplitudes = harmonics(gauges, "elevation", 2, 34)[0]
    incident = incident_and_reflected(amplitudes, gauges["x"], wavenumber(2, 1))[0]
    force = np.abs(harmonics(result["loads"], "force_x", 2, 34)[0, 0])
    assert force / incident / RHO / G == pytest.approx(step_force(np.pi, 1, 0.4), rel=0.003)


def test_a_steep_standing_wave_in_deep_water_has_a_double_peaked_force(simulate):
    """Miche's pressure, at twice the frequency, reaches all the way down."""
    result = simulate("""
        geometry: {kind: flat, length: 1, depth: 2}
        initial: {kind: linear, wavelength: 2, height: 0.12, direction: standing}
        time: {duration: 2.3}
        output: {loads: {parts: [{name: wall, wall: right}], interval: 0.01}, field: false}
    """)
    t, force = result["loads"]["time"], result["loads"]["force_x"][:, 0]
    under_crest = force[(t > 0.15) & (t < 0.99)]
    peaks = (under_crest[1:-1] > under_crest[2:]) & (under_crest[1:-1] > under_crest[:-2])
    assert peaks.sum() == 2
    second = np.abs(harmonics(result["loads"], "force_x", 2 * np.pi / np.sqrt(G * np.pi), 0)[1, 0])
    assert second == pytest.approx(RHO * G * np.pi * 0.06**2 * (2 - 1 / np.pi) / 2, rel=0.15)


PLATE = (
    "kind: polygon, points: [[2.5, 1], [2.5, 0.4], [1.6, 0.4], [2.5, 0.4], [3.2, 0.7], [4, 0.6]]"
)
SWAY = "{sway: {kind: regular, period: 1.7, amplitude: 0.03, ramp: 1}}"


@pytest.mark.parametrize(
    "geometry",
    [PLATE, f"{PLATE}, motion: {SWAY}", "kind: smooth, depth: '1 - 0.3*exp(-(x - 2)^2)'"],
    ids=["plate", "shaken", "smooth"],
)
def test_the_forces_are_the_rate_of_change_of_the_waters_momentum(simulate, geometry):
    result = simulate(f"""
        geometry: {{length: 4, {geometry}}}
        initial: {{kind: profile, elevation: 0.1*exp(-x^2)}}
        time: {{duration: 2.5}}
        numerics: {{modes: 192, tolerance: 1e-7}}
        output:
          loads:
            parts: [{WALLS}, {{name: a, x: [0, 2]}}, {{name: b, x: [2, 4]}}]
            interval: 0.02
          surface: {{interval: 0.02}}
          field: false
    """)
    t, x, y = (result["surface"][name] for name in ("time", "x", "y"))
    x = np.pad(x, [(0, 0), (1, 1)], constant_values=(0, 4))
    y = np.pad(y, [(0, 0), (1, 1)], mode="edge")
    centre = np.trapezoid(x * y + 0.5j * y**2, x)
    if "sway" in geometry:
        u = np.minimum(t, 1)
        sway = 0.03 * u**3 * (10 + u * (6 * u - 15)) * np.sin(2 * np.pi * t / 1.7)
        centre += result["diagnostics"]["volume"][0] * sway
    force = (result["loads"]["force_x"] + 1j * result["loads"]["force_y"]).sum(axis=1)
    force += 1j * RHO * G * np.trapezoid(y, x)[0]
    inertia = RHO * np.convolve(centre, np.array([-1, 16, -30, 16, -1]) / 12 / 0.02**2, "valid")
    assert np.linalg.norm(force[2:-2] + inertia) < 0.005 * np.linalg.norm(inertia)


def test_a_beach_bears_the_weight_of_water_that_stands_on_it(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 8, points: [[2, 1], [8, -0.5]]}
        initial: {kind: profile, elevation: 0.1}
        time: {duration: 0.5}
        output: {loads: {parts: [{name: beach, x: [5, 8]}]}, field: false}
    """)
    weight = RHO * G * (0.1 * 1 + 0.1 * 0.4 / 2)
    assert result["loads"]["force_y"] == pytest.approx(-weight, rel=0.005)
    assert result["loads"]["force_x"] == pytest.approx(weight / 4, rel=0.005)


def test_a_paddles_load_is_its_recorded_force(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 8, points: [[4, 1], [8, 0.5]]}
        wavemaker: {kind: flap, hinge_depth: 1, motion: {kind: regular, period: 1.3, height: 0.1}}
        time: {duration: 5}
        output: {loads: {parts: [{name: flap, wall: left}]}, field: false}
    """)
    paddle, loads = result["wavemaker"], result["loads"]
    assert -loads["force_x"][:, 0] == pytest.approx(paddle["force"], abs=0.3)
    assert loads["moment"][:, 0] == pytest.approx(paddle["moment"], abs=0.3)
    slope = paddle["position"]
    assert loads["force_y"][:, 0] == pytest.approx(slope * paddle["force"], abs=0.3)


def test_a_breaking_crest_on_a_part_draws_a_warning(simulate):
    result = simulate("""
        geometry: {kind: flat, length: 4, depth: 0.05}
        initial: {kind: profile, elevation: 0.06*(1 - tanh((x - 2)/0.2))}
        time: {duration: 2}
        numerics: {modes: 256}
        output: {loads: {parts: [{name: calm, wall: left}, {name: struck, wall: right}]}}
    """)
    (warning,) = (text for text in result.warnings if "breaking crest stood" in text)
    assert "struck" in warning
    assert "calm" not in warning


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ("{name: a, x: [2, 11]}", "outside the tank, which runs from 0 to 10 m"),
        ("{name: a, x: [9, 10]}", "dry land, and the water is from x = 0 to 8 m"),
        ("{name: a, wall: right}", "dry land"),
        ("{name: a, x: [2, 2]}", "no vertical face"),
        ("{name: a, wall: left}, {name: a, x: [1, 2]}", "two parts are called"),
    ],
)
def test_a_part_that_is_not_there_is_refused(write_case, parts, message):
    path = write_case(f"""
        geometry: {{kind: polygon, length: 10, points: [[4, 1], [10, -0.5]]}}
        time: {{duration: 1}}
        output: {{loads: {{parts: [{parts}]}}}}
    """)
    is_on_land = "dry land" in message  # which the shallows can wet, and the wedge cannot load
    with pytest.raises(wavetank.InputError, match=message):
        wavetank.load_case(path, ["numerics.cutoff_depth=0.02"] * is_on_land)
