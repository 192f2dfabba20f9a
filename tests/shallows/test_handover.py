"""The exact tank and its reaches together."""

import numpy as np
import pytest

from scripts.validation.handover import incident_and_reflected
from scripts.validation.run_up import law, run_up, solitary_on_a_beach
from tests.measures import G, elevation
from wavetank.results.summary import summarise

CRESTS = "[[4, 1], [7, -0.3], [7.5, -0.3], [7.5, -0.45], [7.6, -0.45], [8.4, 0.5], [11, 0.5]]"


@pytest.mark.parametrize(("behind", "level"), [("null", 0), ("-0.2", -0.2), ("dry", -0.5)])
def test_water_is_still_before_and_behind_a_crest(simulate, behind, level):
    result = simulate(f"""
        geometry: {{kind: polygon, length: 11, points: {CRESTS}, level_behind: {behind}}}
        time: {{duration: 5}}
        output: {{gauges: {{x: [2, 6, 7.2, 10]}}, field: false}}
    """)
    assert np.abs(elevation(result) - [0, 0, 0.3, level]).max() < 1e-10
    assert result["shoreline"]["x"] == pytest.approx(4 + 3 / 1.3, abs=1e-9)
    assert not result["overtopping"]["volume"].any()
    assert not result.warnings


def test_what_overtops_is_what_floods_the_polder_and_none_is_lost(simulate):
    result = simulate(f"""
        geometry: {{kind: polygon, start: -6, length: 17, points: {CRESTS}, level_behind: dry}}
        initial: {{kind: solitary, height: 0.35, position: -0.5}}
        time: {{duration: 6}}
        output: {{field: {{columns: 4000, levels: 2, interval: 6}}}}
    """)
    volume, passed = result["diagnostics"]["volume"], result["overtopping"]["volume"][-1, 0]
    errors, x, y = summarise(result)["conservation"], *(result["field"][k][-1] for k in "xy")
    assert passed > 0.02
    assert np.trapezoid((y[1] - y[0]) * (x[0] > 7.6), x[0]) == pytest.approx(passed, rel=0.02)
    assert np.trapezoid(*(result["overtopping"][k].ravel() for k in ("discharge", "time"))) == (
        pytest.approx(passed, rel=0.02)
    )
    assert np.ptp(volume) < 1e-8 * volume[0]
    assert errors["energy_error"] < 0.005
    assert result["shoreline"]["y"].max() == pytest.approx(0.45)


def test_an_outfall_returns_its_water(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 13.3, points: [[10, 1], [13.3, -0.1]], outfall: true}
        initial: {kind: solitary, height: 0.2, position: 4.5}
        damping: {beach: {start: 10, end: 0}, absorbing_walls: none}
        time: {duration: 60}
        output: {gauges: {x: [5]}, field: false, surface: false}
    """)
    passed, level = result["overtopping"]["volume"][-1, 0], elevation(result)[-400:].mean()
    assert passed > 0.1
    assert level == pytest.approx(2 * 0.2 / np.sqrt(0.75 * 0.2) / 13, rel=0.05)
    assert np.ptp(result["diagnostics"]["volume"]) < 1e-7


@pytest.mark.parametrize("kh", [0.2, 0.6, 1.0])
def test_a_small_wave_passes_the_handover(tmp_path, kh):
    incident, reflected = incident_and_reflected(kh, tmp_path)
    assert reflected / incident < (0.005 if kh < 1 else 0.02)
    assert incident == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("damping", ["absorbing_walls: right", "beach: {start: 45, end: 75}"])
def test_waves_behind_a_crest_can_be_absorbed(simulate, damping):
    result = simulate(f"""
        geometry: {{kind: polygon, length: 75, points: [[19, 2], [20, -1], [21, 1]]}}
        initial:
          - {{kind: packet, height: 1e-6, period: 3, width: 2, position: 9}}
          - {{kind: profile, elevation: 0.002*cos(0.5*x)*exp(-((x-42)/8)^2)}}
        damping: {{friction: {{drag: 0}}, {damping}}}
        numerics: {{cell_size: 0.1, handover_depth: 1, modes: 32}}
        time: {{duration: 45}}
        output: {{field: false, surface: false}}
    """)
    energy = result["diagnostics"]["energy"]
    assert energy[-1] < 0.02 * energy[0]
    assert summarise(result)["conservation"]["energy_error"] < 1e-3


def test_run_up_converges_to_synolakis_law(tmp_path):
    ratios = [
        run_up(solitary_on_a_beach(0.0185, 57, tmp_path, "damping.friction.drag=0", cells))
        / law(0.0185)
        for cells in (f"numerics.cell_size={size}" for size in (0.16, "auto", 0.01))
    ]
    assert ratios[1:] == pytest.approx([1, 1], abs=0.03)
    assert abs(ratios[2] - ratios[1]) < abs(ratios[1] - ratios[0]) / 2


def test_water_rocks_between_two_shores_as_thacker_found(simulate):
    omega = np.sqrt(2 * G * 0.1) / 10
    result = simulate(f"""
        geometry: {{kind: smooth, start: -13, length: 26, depth: 0.1*(1 - x^2/100)}}
        initial: {{kind: profile, elevation: 0.002*x - 0.001}}
        damping: {{friction: {{drag: 0}}}}
        time: {{duration: {np.pi / omega}}}
        output: {{field: false}}
    """)
    swing = np.cos(omega * result["shoreline"]["time"])[:, None]
    assert result["shoreline"]["x"] == pytest.approx(swing + np.array([-10, 10]), abs=0.06)


def test_a_wall_in_the_shallows_has_the_exact_tanks_run_up_and_load(simulate):
    def on_a_wall(length, points, part):
        result = simulate(f"""
            geometry: {{kind: polygon, length: {length}, points: {points}}}
            initial: {{kind: solitary, height: 0.15, position: 12}}
            damping: {{friction: {{drag: 0}}}}
            time: {{duration: 6}}
            output:
              gauges: {{x: [25]}}
              probes: {{points: [[24.6, -0.5]]}}
              loads:
                parts: [{{name: wall, {part}, about: [25, -1]}}, {{name: bed, x: [22, 24.9]}}]
              field: false
        """)
        loads, probes = result["loads"], result["probes"]
        records = loads["force_x"][:, 0], loads["moment"][:, 0], loads["force_y"][:, 1]
        return [np.abs(each).max() for each in (elevation(result), *records, probes["pressure"])]

    exact = on_a_wall(25, [[0, 1]], "wall: right")
    assert on_a_wall(26, [[25, 1], [25, -1]], "x: [25, 25]") == pytest.approx(exact, rel=0.02)


def test_the_flow_has_no_seam(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 50, points: [[20, 1], [50, -0.5]]}
        wavemaker: {kind: piston, motion: {kind: steady, period: 4, height: 0.1}}
        numerics: {handover_depth: 0.75}
        time: {duration: 20}
        output:
          gauges: {x: [24.99, 25.01]}
          probes: {points: [[24.99, -0.3], [25.01, -0.3]]}
    """)
    probes, field = result["probes"], result["field"]
    for record in elevation(result), probes["u"], probes["pressure"]:
        assert np.std(record[:, 1] - record[:, 0]) < 0.03 * np.std(record[:, 0])
    assert (np.diff(field["x"][-1], axis=1) > 0).all()
    assert field["x"][-1, 0, -1] == 50
    assert all(
        np.isfinite(result[name][key]).all()
        for name in ("field", "surface")
        for key in result[name]
    )
    flow = result.kinematics(x=[24.99, 25.01], y=[-0.3], time=np.arange(16, 20, 0.23))
    for name in "ax", "du_dt":
        values = flow[name].values[:, 0]
        assert np.std(values[:, 1] - values[:, 0]) < 0.15 * np.std(values[:, 0])


def test_a_sharp_crest_at_the_water_level_holds_the_sea_back(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 10, points: [[4, 1], [7, 0], [8, 0.5]], level_behind: dry}
        time: {duration: 3}
        output: {field: false, surface: false}
    """)
    assert np.abs(result["overtopping"]["volume"]).max() < 1e-9
