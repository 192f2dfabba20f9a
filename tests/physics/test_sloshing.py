"""A shaken tank, against modal theory, Mathieu's equation and a laboratory."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import wavetank
from tests.measures import G, elevation, relative_rms, work_balance

TANK = """
    geometry:
      kind: flat
      length: 2
      depth: 0.6
      motion: {sway: {kind: formula, position: 1e-4*(1 - cos(5*t))}}
    time: {duration: 8}
    output: {gauges: {x: [0, 0.3]}, probes: {points: [[0.3, -0.6]]}, field: false}
"""


def test_sway_follows_linear_modal_theory(simulate):
    result = simulate(TANK)
    t, k = result["gauges"]["time"][:, None], np.pi / 2 * np.arange(1, 4000, 2)
    natural = np.sqrt(G * k * np.tanh(0.6 * k))
    tilt = 25e-4 / G * 2 / k**2
    modes = tilt * natural**2 / (natural**2 - 25) * (np.cos(5 * t) - np.cos(natural * t))
    expected = modes @ np.cos(np.outer(k, [0, 0.3]))
    assert relative_rms(elevation(result), expected).max() < 0.005
    fading = 2 * np.exp(-0.6 * k) / (1 + np.exp(-1.2 * k))
    head = (modes - tilt * np.cos(5 * t)) @ (np.cos(0.3 * k) * fading) + 25e-4 / G * 0.7 * np.cos(
        5 * t[:, 0]
    )
    assert relative_rms(result["probes"]["pressure"][:, 0] / 1000 / G - 0.6, head) < 0.005
    assert work_balance(result) == pytest.approx(1, abs=0.005)


def test_a_signal_sways_the_tank_as_its_formula_does(simulate, tmp_path):
    t = np.arange(0, 8.5, 0.01)
    rows = np.c_[t, 0.1 * (1 - np.cos(5 * t))]
    np.savetxt(tmp_path / "table.csv", rows, delimiter=";", header="t (s);x (mm)", comments="")
    table = f"geometry.motion.sway={{kind: signal, file: {tmp_path / 'table.csv'}}}"
    same = "output.gauges.interval=0.05", "numerics.modes=64"
    by_table, by_formula = simulate(TANK, table, *same), simulate(TANK, *same)
    assert relative_rms(elevation(by_table), elevation(by_formula)).max() < 0.005
    assert "geometry.motion.sway" in wavetank.results.reader.stored_case(by_table).inputs


def test_faraday_waves_grow_at_mathieus_rate(simulate):
    square = G * np.pi * np.tanh(0.5 * np.pi)
    period, share = np.pi / np.sqrt(square), 0.2
    position = f"{-share * G / (4 * square)}*sin({2 * np.pi / period}*t)"
    result = simulate(f"""
        geometry:
          {{kind: flat, length: 1, depth: 0.5,
           motion: {{heave: {{kind: formula, position: {position}, ramp: 0}}}}}}
        initial: {{kind: linear, wavelength: 2, height: 2e-6, direction: standing}}
        time: {{duration: {30 * period}}}
        numerics: {{modes: 32}}
        output: {{gauges: {{x: [0]}}, field: false}}
    """)
    t = result["gauges"]["time"]

    def mathieu(t, mode):
        return mode[1], -square * (1 + share * np.sin(2 * np.pi * t / period)) * mode[0]

    expected = 1e-6 * solve_ivp(mathieu, t[[0, -1]], [1, 0], t_eval=t, rtol=1e-9, atol=1e-9).y[0]
    assert np.abs(expected).max() > 5e-5
    assert relative_rms(elevation(result)[:, 0], expected) < 0.005


def test_faltinsens_tank(reference, simulate):
    t, measured = np.loadtxt(reference / "lab/faltinsen_sloshing/faltinsen2000_fig7.txt").T
    result = simulate(f"""
        geometry:
          {{kind: flat, length: 1.73, depth: 0.6,
           motion: {{sway: {{kind: formula, position: 0.032*(cos(2*pi*t/1.3) - 1)}}}}}}
        time: {{duration: {t.max()}}}
        output: {{gauges: {{x: [0.05]}}, field: false}}
    """)
    ours = np.interp(t, result["gauges"]["time"], elevation(result)[:, 0])
    assert np.corrcoef(ours, measured)[0, 1] > 0.95


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("wavemaker={kind: piston, motion: {kind: regular, period: 1, height: 0.01}}", "a paddle"),
        ("geometry.ends=periodic", "ends: walls"),
        ("geometry.motion.heave={kind: regular, period: 0.5, amplitude: 0.1}", "1.6\\d* g"),
        ("geometry.motion.sway.position=step(t - 1)", "the tank would jump"),
    ],
)
def test_what_cannot_be_shaken_is_refused(write_case, change, message):
    with pytest.raises(wavetank.InputError, match=message):
        wavetank.load_case(write_case(TANK), [change])
