"""Paddles and walls that absorb."""

import numpy as np
import pytest

import wavetank
from tests.measures import (
    G,
    elevation,
    group_speed,
    harmonics,
    incident_and_reflected,
    relative_rms,
    work_balance,
)
from tests.resume.tools import AfterSteps
from wavetank.errors import RunInterruptedError
from wavetank.results.summary import summarise
from wavetank.setup.assembly import assemble
from wavetank.setup.plan import make_plan
from wavetank.simulation import execution
from wavetank.solver.equations import Equations


@pytest.mark.parametrize(
    ("paddle", "kh"), [("piston", 0.3), ("piston", 3), ("flap, hinge_depth: 0.6", 2)]
)
def test_a_paddle_before_a_wall_keeps_making_the_wave_asked_for(simulate, paddle, kh):
    period, wavelength = 2 * np.pi / np.sqrt(G * kh * np.tanh(kh)), 2 * np.pi / kh
    length, x = 3 + 1.37 * wavelength, np.linspace(3, 3 + 0.8 * wavelength, 7)
    settled = 4 * length / group_speed(period, 1) + 5 * period
    result = simulate(f"""
        geometry: {{kind: flat, length: {length}, depth: 1}}
        wavemaker:
          {{kind: {paddle}, absorption: true,
           motion: {{kind: regular, period: {period}, height: 1e-3}}}}
        time: {{duration: {settled + 4 * period}}}
        output: {{gauges: {{x: {x.tolist()}}}, field: false}}
    """)
    amplitudes = harmonics(result["gauges"], "elevation", period, settled)[0]
    assert incident_and_reflected(amplitudes, x, kh) == pytest.approx(5e-4, rel=0.015)
    assert summarise(result)["conservation"]["energy_error"] < 0.005


def test_a_flap_making_long_waves_does_not_yield_until_they_return(simulate):
    case = """
        geometry: {kind: flat, length: 45, depth: 1}
        wavemaker:
          {kind: flap, hinge_depth: 1, motion: {kind: regular, period: 7, height: 1e-3, ramp: 14}}
        time: {duration: 27}
        output: {wavemaker: {interval: 0.1}, field: false}
    """
    asked, made = (
        simulate(case, f"wavemaker.absorption={each}")["wavemaker"]["position"]
        for each in ("false", "true")
    )
    assert np.abs(made - asked).max() < 0.005 * asked.max()


def test_a_paddle_absorbs_a_group_over_an_uneven_bed(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 24, points: [[4, 0.6], [8, 1]]}
        wavemaker: {kind: piston, absorption: true, motion: {kind: formula, position: "0"}}
        initial: {kind: packet, height: 0.02, period: 1.6, position: 14, width: 2, direction: left}
        time: {duration: 18}
        output: {field: false}
    """)
    energy = result["diagnostics"]["energy"]
    assert np.sqrt(energy[-1] / energy[0]) < 0.05
    assert work_balance(result) == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("paddle", ["piston", "flap, hinge_depth: 1"])
def test_a_paddle_absorbs_a_broad_spectrum_in_deep_water(simulate, paddle):
    result = simulate(f"""
        geometry: {{kind: flat, length: 12, depth: 1}}
        wavemaker: {{kind: {paddle}, absorption: true, motion: {{kind: formula, position: "0"}}}}
        initial:
          {{kind: packet, height: 0.002, period: 1.1, position: 5, width: 0.7, direction: left}}
        time: {{duration: 16}}
        output: {{field: false}}
    """)
    energy = result["diagnostics"]["energy"]
    assert np.sqrt(energy[-1] / energy[0]) < 0.04
    assert work_balance(result) == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("edge", [0.1, 0.7])
def test_no_mode_grows_with_a_shelf_close_to_the_paddle(write_case, edge):
    path = write_case(f"""
        geometry: {{kind: polygon, length: 3, points: [[{edge}, 1], [{edge + 0.02}, 0.2]]}}
        wavemaker:
          {{kind: piston, absorption: true, motion: {{kind: regular, period: 1.1, height: 1e-3}}}}
        numerics: {{modes: 64}}
        time: {{duration: 1}}
    """)
    model = assemble(make_plan(wavetank.load_case(path)))
    equations, still = Equations(model), model.new_state()

    def rates_at(vector):
        equations(0.0, still.over(still.vector + vector), rates := still.copy())
        return rates.vector

    nudges = 1e-7 * np.eye(still.vector.size)
    growth = np.linalg.eigvals([(rates_at(each) - rates_at(-each)) / 2e-7 for each in nudges])
    assert growth.real.max() < 1e-6


SEA = """
    geometry: {kind: flat, length: 8, depth: 0.6}
    wavemaker:
      kind: piston
      absorption: true
      motion: {kind: irregular, significant_height: 0.04, peak_period: 1.4}
    time: {duration: 20}
    output: {gauges: {x: [3, 8]}, wavemaker: {interval: 0.01}, field: false}
"""


def test_the_recorded_motion_is_the_true_one_and_resumes_exactly(simulate, write_case, tmp_path):
    whole = simulate(SEA)
    paddle = whole["wavemaker"]
    np.savetxt(tmp_path / "true.csv", np.c_[paddle["time"], paddle["position"]], delimiter=",")
    signal = f"{{kind: signal, file: {tmp_path / 'true.csv'}, lowpass: false}}"
    replayed = simulate(
        SEA,
        f"wavemaker={{kind: piston, motion: {signal}}}",
        f"numerics.modes={summarise(whole)['modes']}",
        f"output.gauges.interval={whole['gauges']['time'][1]}",
    )
    assert relative_rms(elevation(replayed), elevation(whole)).max() < 2e-3

    case = wavetank.load_case(path := write_case(SEA))
    with pytest.raises(RunInterruptedError):
        execution.execute(case, path.with_suffix(".h5"), stopper=AfterSteps(200))
    resumed = wavetank.run(case, path.with_suffix(".h5"), resume=True)
    assert (resumed["wavemaker"]["position"] == paddle["position"]).all()


def test_a_paddle_that_runs_out_of_travel_says_so(simulate):
    result = simulate("""
        geometry: {kind: polygon, length: 30, points: [[0.05, 0.5], [1, 1]]}
        wavemaker: {kind: piston, absorption: true, motion: {kind: formula, position: "0"}}
        initial: {kind: solitary, height: 0.05, position: 15, direction: left}
        time: {duration: 7}
        output: {field: false}
    """)
    assert any("end of its travel" in warning for warning in result.warnings)
    assert np.abs(result["wavemaker"]["position"]).max() < 0.07  # where the bed is 2 % deeper


@pytest.mark.parametrize(
    "change",
    [
        "damping={absorbing_walls: both}",
        "damping.beach=[{start: 10, end: 0}, {start: 50, end: 60}]",
        "geometry={kind: smooth, length: 60, depth: '1 - 0.1*min(t, 1)*exp(-(x - 30)^2/9)'}",
    ],
)
def test_a_long_hump_leaves_for_good(simulate, change):
    result = simulate(
        """
        geometry: {kind: flat, length: 60, depth: 1}
        initial: {kind: profile, elevation: 0.1*exp(-(x - 30)^2/25)}
        damping: {beach: [{start: 15, end: 0}, {start: 45, end: 60}]}
        time: {duration: 22}
        output: {gauges: {x: [20, 40]}, field: false}
        """,
        change,
    )
    level, t = elevation(result), result["gauges"]["time"]
    assert np.abs(level[t > 13]).max() < 0.03 * level.max()
    errors = summarise(result)["conservation"]
    assert errors["energy_error"] < 0.002
    assert errors["volume_error"] < 1e-5


def test_a_default_beach_absorbs_a_solitary_wave(simulate):
    result = simulate("""
        geometry: {kind: flat, length: 20, depth: 0.4}
        wavemaker: {kind: piston, motion: {kind: solitary, height: 0.08}}
        damping: {beach: {start: 15, end: 20}}
        time: {duration: 22}
        output: {gauges: {x: [8]}, field: false}
    """)
    assert np.abs(elevation(result)[result["gauges"]["time"] > 12]).max() < 0.02 * 0.08


@pytest.mark.parametrize(
    ("change", "remedy"),
    [
        ("damping.absorbing_walls=both", "wavemaker.absorption: true"),
        ("wavemaker.map=translating", "map: contracting"),
        ("numerics.model=hos", "model: conformal"),
    ],
)
def test_what_cannot_absorb_is_refused(write_case, change, remedy):
    with pytest.raises(wavetank.InputError, match=remedy):
        wavetank.load_case(write_case(SEA), [change])


def test_errors_before_a_wall_are_weighed_against_all_that_the_paddle_has_made(simulate):
    result = simulate("""
        geometry: {kind: flat, length: 40, depth: 1}
        wavemaker:
          {kind: piston, absorption: true, motion: {kind: regular, period: 5, height: 0.004}}
        time: {duration: 900}
        output: {surface: false, field: false}
    """)
    assert summarise(result)["conservation"]["energy_error"] > 0.02  # of what the tank holds
    assert not result.warnings


@pytest.mark.parametrize(
    "end",
    [
        "damping.absorbing_walls=left",
        "wavemaker={kind: piston, absorption: true, motion: "
        "{kind: regular, period: 2, height: 0.01}}",
    ],
    ids=["wall", "paddle"],
)
def test_an_absorbing_end_under_a_raised_level_starts_with_its_hydrostatic_load(simulate, end):
    case = """
        geometry: {kind: flat, length: 16, depth: 0.5}
        initial: {kind: profile, elevation: 0.002 * exp(-(x/4)^2)}
        time: {duration: 0.05}
        output: {loads: {parts: [{name: end, wall: left}]}, surface: false, field: false}
    """
    force = simulate(case, end)["loads"]["force_x"][0, 0]
    assert -force == pytest.approx(1000 * 9.81 * 0.5 * 0.002, rel=0.15)
