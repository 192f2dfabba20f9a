"""Waves over fixed, uneven beds."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests import measures
from tests.measures import G, elevation, energy_drift, harmonics, relative_rms

BEDS = {
    "step down": "kind: step, position: 12, depths: [0.6, 1]",
    "step up": "kind: step, position: 12, depths: [1, 0.4]",
    "beak": "kind: polygon, points: [[12, 1], [12, 0.6], [11, 0.45], [12.5, 0.45]]",
    "plate": "kind: polygon, points: [[12, 1], [12, 0.4], [12, 1]]",
    "slope into the wall": "kind: polygon, points: [[8, 1], [20, 0.4]], rounding: 0.05",
    "corners": "kind: corners, depth: 1, angles: [90, 90, -90, -90], positions: [0, .1, 1.1, 1.6]",
    "ripples": "kind: smooth, depth: 1 - 0.3*exp(-((x-12)/3)^2)*cos(2*x)",
}
PACKET = """
geometry: {length: 20, BED}
initial: {kind: packet, height: 0.06, period: 1.4, position: 6, width: 1.5}
time: {duration: 6}
output: {field: {interval: 6, columns: 201, levels: 5}, probes: {points: [[10, -0.2]], interval: 1}}
"""


@pytest.mark.parametrize("bed", BEDS)
def test_volume_and_energy_are_conserved_and_nothing_crosses_the_bed(simulate, bed):
    result = simulate(PACKET.replace("BED", BEDS[bed]))
    d = result["diagnostics"]
    assert energy_drift(result) < 1e-4
    assert np.abs(d["volume"] - d["volume_added"] - d["volume"][0]).max() < 1e-6
    field = {name: result["field"][name][-1] for name in ("x", "y", "u", "v", "pressure")}
    floor = field["x"][0] + 1j * field["y"][0]
    sides, velocity = np.diff(floor), (field["u"] + 1j * field["v"])[0, 1:-1]
    straight = np.abs(np.angle(sides[1:] / sides[:-1])) < 1e-7
    assert np.abs((velocity * np.exp(-1j * np.angle(sides[1:]))).imag[straight]).max() < 1e-6
    assert np.abs(field["pressure"][-1]).max() < 1e-3 * 1000 * G * 0.06
    assert np.isfinite(result["probes"]["pressure"]).all()


@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    depths=st.lists(st.floats(0.4, 1.2), min_size=2, max_size=6),
    kind=st.sampled_from(["polygon", "smooth"]),
    ends=st.sampled_from(["walls", "periodic"]),
)
def test_still_water_stays_still_over_any_bed(simulate, depths, kind, ends):
    points = [[2 + 2 * i, depth] for i, depth in enumerate([*depths, depths[0]])]
    result = simulate(f"""
        geometry: {{kind: {kind}, length: 16, ends: {ends}, points: {points}}}
        time: {{duration: 3}}
        output: {{field: {{interval: 3}}}}
    """)
    assert np.abs(result["surface"]["y"]).max() < 1e-9
    field = result["field"]
    assert field["pressure"] == pytest.approx(-1000 * G * field["y"], abs=1e-5)


def train(simulate, geometry, period, beach, gauges, duration):
    """First harmonics of tiny waves from a piston, over the last eight periods."""
    result = simulate(f"""
        geometry: {{length: {beach[1]}, {geometry}}}
        wavemaker: {{kind: piston, motion: {{kind: regular, period: {period}, height: 2e-4}}}}
        damping: {{beach: {{start: {beach[0]}, end: {beach[1]}}}}}
        time: {{duration: {duration}}}
        output: {{gauges: {{x: {list(map(float, gauges))}}}, field: false, surface: false}}
    """)
    return harmonics(result["gauges"], "elevation", period, duration - 8 * period)[0] / 1e-4


@pytest.mark.parametrize(("period", "expected"), [(5, 0.2012), (8, 0.3034)])
def test_reflection_at_a_step_matches_mode_matching(simulate, period, expected):
    k, beyond = measures.wavenumber(period, 12), 2 * np.pi / measures.wavenumber(period, 2.6)
    x, step = 40 + np.linspace(0, np.pi / k, 6), 80 + np.pi / k
    geometry = f"kind: step, position: {step}, depths: [12, 2.6]"
    duration = 30 * period + 7 * step / measures.group_speed(period, 12)
    beach = step + beyond, step + 7 * beyond
    amplitudes = train(simulate, geometry, period, beach, x, duration)
    incident, reflected = measures.incident_and_reflected(amplitudes, x, k)
    assert reflected / incident == pytest.approx(expected, abs=0.005)


def test_bragg_reflection_from_ripples_follows_meis_theory(simulate):
    k, size, count = 1.0, 0.04, 10
    period, end = 2 * np.pi / np.sqrt(G * k * np.tanh(k)), 10 + count * np.pi / k
    ripples = f"kind: smooth, depth: '1 + {size}*sin(2*(min(max(x, 10), {end}) - 10))'"
    x = np.linspace(3, 7, 6)
    amplitudes = train(simulate, ripples, period, (end + 3, end + 30), x, 160)
    incident, reflected = measures.incident_and_reflected(amplitudes, x, k)
    rate = k**2 * size / (2 * k + np.sinh(2 * k))
    assert reflected / incident == pytest.approx(np.tanh(rate * (end - 10)), rel=0.03)


def test_a_gentle_slope_shoals_as_theory_says_in_both_maps(simulate):
    x = [4, 15, 25, 34]
    polygon, smooth = (
        train(simulate, f"kind: {kind}, points: [[6, 1], [30, 0.25]]", 1.6, (36, 48), x, 70)
        for kind in ("polygon", "smooth")
    )
    speeds = [measures.group_speed(1.6, h) for h in np.interp(x, [6, 30], [1, 0.25])]
    assert np.abs(polygon) == pytest.approx(np.sqrt(speeds[0] / np.array(speeds)), rel=0.01)
    assert smooth == pytest.approx(polygon, abs=2e-3)


@pytest.mark.parametrize("paddle", ["piston", "flap, hinge_depth: 0.6", "flap, hinge_depth: 1.5"])
def test_a_paddle_before_a_bar_leaves_the_bed_and_far_wall_still(simulate, paddle):
    result = simulate(f"""
        geometry: {{kind: polygon, start: -3, length: 14, points: [[-1.5, 1], [1, 0.5], [4, 0.8]]}}
        wavemaker: {{kind: {paddle}, motion: {{kind: regular, period: 2, paddle_amplitude: 0.06}}}}
        time: {{duration: 8}}
        output: {{field: {{interval: 0.65, levels: 5, columns: 65}}, wavemaker: {{interval: 0.65}}}}
    """)
    field, d = result["field"], result["diagnostics"]
    floor = -np.interp(field["x"][:, 0], [-1.5, 1, 4], [1, 0.5, 0.8])
    assert field["y"][:, 0] == pytest.approx(floor, abs=1e-6)
    assert field["x"][:, :, -1] == pytest.approx(11, abs=1e-8)
    assert np.abs(field["u"][:, :, -1]).max() < 1e-8
    hinge = float(paddle.partition(": ")[2] or "inf")
    face = result["wavemaker"]["position"] * (1 + field["y"][:, -2, 0] / hinge)
    assert field["x"][:, -2, 0] + 3 == pytest.approx(face, abs=1e-5)
    assert d["energy"][-1] == pytest.approx(d["work"][-1], rel=0.002)


def test_a_current_over_a_periodic_bump_keeps_its_circulation_and_energy(simulate):
    result = simulate("""
        physics: {current: 0.6}
        geometry: {kind: smooth, length: 12, ends: periodic, depth: 1 - 0.2*cos(pi*x/12 - 1)^8}
        time: {duration: 6}
        output: {field: {interval: 3}}
    """)
    potential = result["field"]["potential"]
    assert potential[..., -1] - potential[..., 0] == pytest.approx(0.6 * 12)
    assert np.abs(result["surface"]["y"]).max() > 3e-3
    assert energy_drift(result) < 1e-6


BUMP = """
    geometry: {kind: smooth, length: 60, ends: periodic, depth: 1 - 0.5*exp(-((x - 35)/5)^2)}
    time: {duration: 3}
    output: {gauges: {x: [5, 35]}, probes: {points: [[5, -0.3]]}, field: false, surface: false}
"""


@pytest.mark.parametrize("current", [-0.2, 0.5])
def test_a_current_over_a_bump_starts_from_the_steady_dip_of_hydraulics(simulate, current):
    result = simulate(BUMP, f"physics.current={current}")
    (level, crest), speed = elevation(result)[0], result["probes"]["u"][0, 0]
    speed_on_crest = speed * (1 + level) / (0.5 + crest)
    assert level - crest == pytest.approx((speed_on_crest**2 - speed**2) / (2 * 9.81), rel=0.03)
    assert np.ptp(elevation(result), axis=0).max() < 1e-6 * (level - crest)
    assert result["diagnostics"]["volume"] == pytest.approx(60 - 2.5 * np.sqrt(np.pi), rel=1e-9)


def test_a_current_that_the_bump_chokes_is_warned_of(simulate):
    result = simulate(BUMP, "physics.current=1.5", "time.duration=0.1")
    assert any("no steady flow of 1.5 m/s" in warning for warning in result.warnings)


def test_the_hybrid_converges_to_the_conformal_answer_as_its_order_rises(simulate):
    case = """
        geometry: {kind: polygon, length: 16, points: [[7, 1], [9, 0.5]]}
        initial: {kind: packet, height: 0.1, period: 1.4, position: 5, width: 1.2}
        numerics: {modes: 160}
        time: {duration: 4}
        output: {gauges: {x: [8, 10]}, field: {interval: 4}, surface: false,
                 diagnostics: {interval: 1}}
    """
    exact = simulate(case)
    runs = [simulate(case, "numerics.model=hos", f"numerics.order={m}") for m in (1, 2, 3)]
    errors = [relative_rms(elevation(run), elevation(exact)).max() for run in runs]
    assert all(np.diff(np.log(errors)) < -1)
    assert errors[-1] < 1e-3
    assert runs[-1]["field"]["pressure"] == pytest.approx(exact["field"]["pressure"], abs=5)


def test_the_hybrid_takes_a_paddle_and_a_beach(simulate):
    case = """
        geometry: {kind: flat, length: 10, depth: 1}
        wavemaker: {kind: piston, motion: {kind: regular, period: 1.5, height: 0.05}}
        damping: {beach: {start: 5, end: 10}}
        time: {duration: 7}
        output: {gauges: {x: [3]}, field: false, surface: false, diagnostics: {interval: 1}}
    """
    exact, hybrid = simulate(case), simulate(case, "numerics.model=hos", "numerics.order=3")
    assert relative_rms(elevation(hybrid), elevation(exact)) < 3e-3
    assert relative_rms(hybrid["wavemaker"]["force"], exact["wavemaker"]["force"]) < 3e-3


@pytest.mark.parametrize("paddle", ["null", "{kind: flap, hinge_depth: 0.8, motion: MOTION}"])
def test_probes_find_water_under_a_beak_and_on_the_bed(simulate, paddle):
    points = [[8.2, -0.85], [8.9, -0.99], [7.1, -0.5], [6, -1], [9, -0.35], [7.1, -0.3], [14, -0.2]]
    result = simulate(f"""
        geometry: {{kind: polygon, start: 1, length: 13, points: [[9, 1], [7, 0.35], [12, 0.35]]}}
        wavemaker: {paddle.replace("MOTION", "{kind: regular, period: 2, height: 0.02}")}
        initial: {{kind: packet, height: 0.04, period: 2, position: 5, width: 1}}
        time: {{duration: 3}}
        output: {{probes: {{points: {points}, interval: 0.1}}, field: false}}
    """)
    probes = result["probes"]
    head = probes["pressure"] / (1000 * G) + probes["y"]
    assert head.std(axis=0)[:-1].min() > 0.003 and np.abs(head).max() < 0.05
    assert head[:, 0] == pytest.approx(head[:, 1], abs=1e-5)  # the water in the nook is at rest
    assert np.abs(probes["v"][:, 3:5]).max() < 1e-7
    assert np.abs(probes["u"][:, -1]).max() < 1e-7
