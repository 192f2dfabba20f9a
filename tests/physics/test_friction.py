"""Laminar layers and drag, against their theories."""

import numpy as np
import pytest

import wavetank
from tests.measures import G, elevation, group_speed, harmonics, wavenumber, work_balance
from wavetank.results.summary import summarise

VISCOSITY = 1e-6


def hunt(k, depth, width):
    """Hunt's (1952) decay of amplitude, per metre, with Lamb's for the water itself."""
    omega = np.sqrt(G * k * np.tanh(k * depth))
    walls = (k * width + np.sinh(2 * k * depth)) / (2 * k * depth + np.sinh(2 * k * depth))
    within = 2 * VISCOSITY * k**2 / group_speed(2 * np.pi / omega, depth)
    return 2 * k / width * np.sqrt(VISCOSITY / (2 * omega)) * walls + within


@pytest.mark.parametrize("kh", [0.3, 1, 3])
def test_waves_decay_along_a_flume_at_hunts_rate(simulate, kh):
    depth, width = 0.4, 0.5
    k = kh / depth
    period, wavelength = 2 * np.pi / np.sqrt(G * k * np.tanh(kh)), 2 * np.pi / k
    arrival = 9 * wavelength / group_speed(period, depth)
    case = f"""
        geometry: {{kind: flat, length: {12 * wavelength}, depth: {depth}}}
        wavemaker: {{kind: piston, motion: {{kind: regular, period: {period}, height: 1e-4}}}}
        damping: {{beach: {{start: {8 * wavelength}, end: {12 * wavelength}}}}}
        time: {{duration: {arrival + 14 * period}}}
        output: {{gauges: {{x: [{2 * wavelength}, {7 * wavelength}]}}, field: false}}
    """
    smooth, rough = simulate(case), simulate(case, f"damping.friction.width={width}")
    near, far = np.divide(
        *(
            np.abs(harmonics(each["gauges"], "elevation", period, arrival + 8 * period)[0])
            for each in (rough, smooth)
        )
    )
    assert np.log(near / far) / (5 * wavelength) == pytest.approx(hunt(k, depth, width), rel=0.03)
    assert work_balance(rough) == pytest.approx(1, abs=0.005)
    assert rough["diagnostics"]["dissipated_friction"][-1] > 0
    assert not rough.warnings


def test_the_bed_layer_follows_the_local_depth(simulate):
    """A group on a shelf, which is far shallower than the tank's mean."""
    result = simulate("""
        geometry: {kind: step, length: 30, position: 10, depths: [1, 0.15]}
        initial: {kind: packet, height: 1e-4, period: 1, position: 18, width: 1.5}
        damping: {friction: {viscosity: 1e-6}}
        time: {duration: 5}
        numerics: {modes: 512}
        output: {field: false}
    """)
    k, energy = wavenumber(1, 0.15), result["diagnostics"]["energy"]
    expected = np.sqrt(VISCOSITY * np.pi) * k / np.sinh(2 * k * 0.15) + 2 * VISCOSITY * k**2
    assert np.log(energy[0] / energy[-1]) / 10 == pytest.approx(expected, rel=0.03)


def test_a_solitary_wave_decays_as_keulegan_found(simulate):
    depth, width, height = 0.2, 0.4, 0.02
    result = simulate(f"""
        geometry: {{kind: flat, length: 50, depth: {depth}}}
        initial: {{kind: solitary, height: {height}, position: 6}}
        damping: {{friction: {{width: {width}}}}}
        time: {{duration: 27}}
        output: {{gauges: {{x: [12, 42], interval: 0.01}}, field: false}}
    """)
    growth = np.diff((elevation(result).max(axis=0) / depth) ** -0.25)[0] / (30 / depth)
    keulegan = (1 + 2 * depth / width) * np.sqrt(VISCOSITY / np.sqrt(G * depth**3)) / 12
    assert growth == pytest.approx(keulegan, rel=0.15)


def test_drag_slows_a_current_as_it_would_a_slab(simulate):
    result = simulate("""
        physics: {current: 1}
        geometry: {kind: flat, length: 10, depth: 0.5, ends: periodic}
        damping: {friction: {drag: 0.01}}
        time: {duration: 20}
        output: {probes: {points: [[5, -0.2]], interval: 5}, field: false}
    """)
    t = result["probes"]["time"]
    assert result["probes"]["u"][:, 0] == pytest.approx(1 / (1 + 0.01 * t / 0.5), rel=1e-3)
    d = result["diagnostics"]
    assert d["dissipated_friction"][-1] == pytest.approx(d["energy"][0] - d["energy"][-1], rel=2e-3)


def test_drag_takes_the_cube_of_a_long_waves_speed(simulate):
    result = simulate("""
        geometry: {kind: flat, length: 40, depth: 1, ends: periodic}
        initial: {kind: linear, wavelength: 40, height: 0.002}
        damping: {friction: {drag: 0.1}}
        time: {duration: 13}
        output: {field: false}
    """)
    k = 2 * np.pi / 40
    speed = 0.001 * np.sqrt(G * k * np.tanh(k)) / np.sinh(k)
    loss = 1000 * 0.1 * speed**3 * 4 / (3 * np.pi) * 40 * 13
    assert result["diagnostics"]["dissipated_friction"][-1] == pytest.approx(loss, rel=0.01)
    assert summarise(result)["conservation"]["energy_error"] < 1e-4


@pytest.mark.parametrize("modes", [64, 1024])
def test_oil_sloshes_at_hunts_rate_on_any_grid(simulate, modes):
    """On the finer grid, viscosity stops the shortest modes several times over in each step."""
    depth, k, viscosity = 0.1, np.pi / 0.9, 5e-5
    result = simulate(f"""
        geometry: {{kind: flat, length: 0.9, depth: {depth}}}
        initial: {{kind: profile, elevation: 0.001 * cos({k} * x)}}
        damping: {{friction: {{viscosity: {viscosity}}}}}
        numerics: {{modes: {modes}, tolerance: 1.0e-4}}
        time: {{duration: {2 * np.pi / (omega := np.sqrt(G * k * np.tanh(k * depth)))}}}
        output: {{surface: false, field: false, diagnostics: {{interval: {np.pi / omega}}}}}
    """)
    rate = np.sqrt(viscosity * omega / 2) * k / np.sinh(2 * k * depth) + 2 * viscosity * k**2
    energy = result["diagnostics"]["energy"]
    assert np.log(energy[0] / energy[-1]) * omega / (4 * np.pi) == pytest.approx(rate, rel=0.01)
    assert not result.warnings


@pytest.mark.parametrize("friction", [{"viscosity": 1e-2}, {"width": 0.002}])
def test_a_layer_that_fills_the_water_is_warned_of(friction):
    case = {
        "geometry": {"kind": "flat", "length": 1, "depth": 0.1},
        "initial": {"kind": "linear", "height": 0.001, "wavelength": 2, "direction": "standing"},
        "damping": {"friction": friction},
        "time": {"duration": 1},
    }
    with pytest.warns(wavetank.WavetankWarning, match="viscosity: .* needs a thin layer"):
        wavetank.check(case)


def test_ripples_decay_at_lambs_rate_on_a_current_that_sweeps_them_back(simulate):
    surface = simulate("""
        physics: {current: -0.5}
        geometry: {kind: flat, length: 0.1, depth: 0.3, ends: periodic}
        initial: {kind: linear, height: 1.0e-5, wavelength: 0.05}
        numerics: {modes: 16}
        damping: {friction: {viscosity: 1.0e-5}}
        time: {duration: 1}
        output: {surface: {interval: 1}, field: false, diagnostics: {interval: 1}}
    """)["surface"]
    first, last = surface["y"].std(axis=1)
    assert np.log(first / last) == pytest.approx(2e-5 * (2 * np.pi / 0.05) ** 2, rel=0.03)


def test_the_loss_beside_a_paddle_does_not_grow_with_the_grid(simulate):
    case = """
        geometry: {kind: flat, length: 0.1, depth: 0.005}
        wavemaker: {kind: piston, motion: {kind: regular, period: 0.5, height: 2.0e-4, ramp: 0.2}}
        damping: {friction: {viscosity: 1.0e-6}}
        time: {duration: 0.5}
        output: {surface: false, field: false, diagnostics: {interval: 0.5}}
    """
    coarse, fine = (
        simulate(case, f"numerics.modes={modes}")["diagnostics"]["dissipated_friction"][-1]
        for modes in (48, 384)
    )
    assert fine == pytest.approx(coarse, rel=0.01)
