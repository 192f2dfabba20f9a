"""Beds that rise out of the water."""

import numpy as np
import pytest

import wavetank
from scripts import random_flumes
from scripts.validation.run_up import law, run_up, solitary_on_a_beach
from tests.measures import G, elevation, relative_rms
from tests.resume.tools import AfterSteps
from wavetank.errors import RunInterruptedError
from wavetank.results.summary import summarise
from wavetank.simulation import execution


@pytest.mark.parametrize(("run", "cutoff"), [(1, "null"), (20, "null"), (1, 0.0198)])
def test_still_water_stays_still_and_a_dry_gauge_reads_the_bed(simulate, run, cutoff):
    result = simulate(f"""
        geometry:
          {{kind: polygon, length: {4 + 1.5 * run}, points: [[4, 1], [{4 + 1.5 * run}, -0.5]]}}
        time: {{duration: 2}}
        numerics: {{cutoff_depth: {cutoff}}}
        output: {{gauges: {{x: [2, {4 + 1.2 * run}]}}, field: false}}
    """)
    assert np.abs(result["surface"]["y"]).max() < 1e-4
    assert result["shoreline"]["x"] == pytest.approx(4 + run, abs=1e-4 * run)
    assert elevation(result)[:, 1] == pytest.approx(0.2, abs=1e-9)
    assert not result.warnings


def test_a_wedge_runs_up_by_synolakis_law(tmp_path):
    wedge = "numerics.cutoff_depth=0.00404"
    result = solitary_on_a_beach(0.0185, 57, tmp_path, "damping.friction.drag=0", wedge)
    assert run_up(result) == pytest.approx(law(0.0185), rel=0.02)
    assert result["state"]["lid"][-1] > result["state"]["lid"][0]
    errors = summarise(result)["conservation"]
    assert errors["energy_error"] < 1e-3
    assert errors["volume_error"] < 1e-6


def test_water_rocks_in_a_parabolic_basin_as_thacker_found(simulate):
    """Its surface stays plane, and both shorelines swing at √(2gh)/a."""
    omega = np.sqrt(2 * G * 0.1) / 10
    result = simulate(f"""
        geometry: {{kind: smooth, start: -13, length: 26, depth: 0.1*(1 - x^2/100)}}
        initial: {{kind: profile, elevation: 0.002*x - 0.001}}
        damping: {{friction: {{drag: 0}}}}
        time: {{duration: {np.pi / omega}}}
        numerics: {{modes: 192, cutoff_depth: 0.004}}
        output: {{field: false}}
    """)
    swing = np.cos(omega * result["shoreline"]["time"])[:, None]
    assert result["shoreline"]["x"] == pytest.approx(swing + np.array([-10, 10]), abs=0.04)


STEEP = """
    geometry: {kind: polygon, length: 12, points: [[7, 1], [12, -0.8]]}
    initial: {kind: solitary, height: 0.25, position: 3.5}
    time: {duration: 4}
    numerics: {modes: 192}
    output: {gauges: {x: [5, 10.3]}, probes: {points: [[10.3, 0.21]]}, field: false}
"""


WEDGED = STEEP.replace("modes: 192", "modes: 192, cutoff_depth: 0.0381")


def test_a_backwash_plunges_alike_at_either_end_and_resumes_exactly(simulate, write_case):
    right = simulate(WEDGED)
    left = simulate(
        WEDGED,
        "geometry.points=[[0, -0.8], [5, 1]]",
        "initial={kind: solitary, height: 0.25, position: 8.5, direction: left}",
        "output={gauges: {x: [7, 1.7]}, field: false}",
    )
    assert relative_rms(elevation(left), elevation(right)).max() < 0.01
    assert left["shoreline"]["y"].max() == pytest.approx(right["shoreline"]["y"].max(), rel=1e-3)
    assert summarise(right)["conservation"]["energy_error"] < 0.005
    pressure = right["probes"]["pressure"][:, 0]
    assert np.isnan(pressure[0])
    assert np.nanmax(pressure) > 500

    case = wavetank.load_case(path := write_case(WEDGED))
    stopper = AfterSteps(summarise(right)["steps"] - 99)
    with pytest.raises(RunInterruptedError):
        execution.execute(case, path.with_suffix(".h5"), stopper=stopper)
    resumed = wavetank.run(case, path.with_suffix(".h5"), resume=True)
    assert (resumed["shoreline"]["x"] == right["shoreline"]["x"]).all()


def test_a_flap_makes_the_same_waves_while_a_shoreline_moves(simulate):
    """The shoreline stretches the whole strip. Its own waves have not yet reached the gauge."""
    case = """
        geometry: {kind: polygon, length: 26, points: [[18, 1], [26, -1]]}
        wavemaker:
          {kind: flap, hinge_depth: 0.6,
           motion: {kind: regular, period: 1.2, height: 0.08, ramp: 1}}
        time: {duration: 3}
        numerics: {modes: 512, cutoff_depth: 0.03}
        output: {gauges: {x: [1.5], interval: 0.02}, field: false}
    """
    hump = "initial={kind: profile, elevation: 0.15*exp(-(x - 20)^2/4)}"
    calm, moving = simulate(case), simulate(case, hump)
    assert np.ptp(moving["shoreline"]["x"]) > 0.7
    assert relative_rms(elevation(moving), elevation(calm)).max() < 0.005
    assert summarise(moving)["conservation"]["energy_error"] < 0.005


@pytest.mark.parametrize("steep", [STEEP, WEDGED], ids=["shallows", "wedge"])
def test_water_that_reaches_the_top_of_the_beach_meets_a_wall(simulate, steep):
    result = simulate(
        steep,
        "geometry={kind: polygon, length: 10.3, points: [[7, 1], [10.3, -0.2]]}",
        "output={field: false}",
        "time.duration=2.6",
    )
    assert result["shoreline"]["x"].max() == pytest.approx(10.3)
    assert result["shoreline"]["y"].max() > 0.4
    assert any("met a wall" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("geometry.points=[[5, -1], [10, -2]]", "vertical: elevation"),
        ("geometry.ends=periodic", r"\[12, -0.8\] .* periodic tank cannot have a shoreline"),
        (
            "geometry={kind: smooth, length: 12, depth: 1 - x/10 + t/99}",
            "moving bed must stay under",
        ),
        ("initial.position=11", "11 m is on dry land"),
        ("damping.absorbing_walls=right", "dry land"),
    ],
)
def test_land_that_cannot_be_a_beach_is_refused(write_case, change, message):
    with pytest.raises(wavetank.InputError, match=message):
        wavetank.load_case(write_case(STEEP), [change])


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ("[[5, 1], [7, -0.1], [9, 1]]", "a crest with water on both sides"),
        ("[[5, 1], [10, 0.5], [10, -1]]", "a shore that is steeper than"),
    ],
)
def test_only_the_wedge_refuses_a_crest_or_a_wall(write_case, points, message):
    changes = [f"geometry.points={points}", "output.probes=null"]
    assert wavetank.check(wavetank.load_case(write_case(STEEP), changes))
    with pytest.raises(wavetank.InputError, match=f"cutoff_depth: the wedge cannot hold {message}"):
        wavetank.load_case(write_case(STEEP), [*changes, "numerics.cutoff_depth=0.02"])


def test_a_paddle_on_dry_land_is_refused(write_case):
    paddle = "wavemaker={kind: piston, motion: {kind: regular, period: 2, height: 0.1}}"
    with pytest.raises(wavetank.InputError, match="paddle would stand on dry land"):
        wavetank.load_case(write_case(STEEP), ["geometry.points=[[0, -1], [3, 1]]", paddle])


@pytest.mark.parametrize(
    ("seed", "kind"), [(2, "flume"), (24, "flume"), (3, "beach"), (5000, "dike")]
)
def test_random_flumes_finish(tmp_path, seed, kind):
    summary = random_flumes.run(seed, kind, tmp_path)
    assert summary["status"] == "finished"
    assert summary["conservation"]["energy_error"] < 0.02
