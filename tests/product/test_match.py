"""`wavetank match`. Each signal is judged by playing the written table in a run of its own."""

import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import wavetank
from tests.measures import elevation, relative_rms
from wavetank.case.output import Output
from wavetank.setup.plan import verify
from wavetank.studies.match.bench import Bench
from wavetank.studies.match.mirror import mirrored_tank
from wavetank.studies.match.signal import Limits

TANK = """
geometry: {{kind: flat, length: 10, depth: 0.5}}
wavemaker: {{kind: piston, motion: {{{}}}}}
damping: {{beach: {{start: 6, end: 10}}}}
time: {{duration: 16}}
numerics: {{modes: 96, tolerance: 1e-4}}
output: {{gauges: {{x: [4], interval: 0.02}}, surface: false, field: false}}
"""
REGULAR = TANK.format("kind: regular, period: 1.2, height: 0.04")
GROUP = TANK.format(
    "kind: focused, peak_period: 1.2, band: [0.5, 1.4], crest: 0.05, focus: {x: 4, time: 11}"
)
SEA = TANK.format("kind: irregular, peak_period: 1, significant_height: 0.02, band: [0.6, 1.6]")
RECORD = TANK.format("kind: record, file: wanted.csv, x: 4")
BAR = "geometry={kind: polygon, length: 10, points: [[1, 0.5], [2, 0.2], [2.5, 0.2], [2.5, 0.3]]}"
FLAP = "wavemaker.kind=flap", "wavemaker.hinge_depth=0.5"
PLAYED = "wavemaker.motion={kind: signal, file: signal.csv}"


@pytest.fixture
def match(cli, write_case, simulate):
    """Gives the report, and the result of playing the signal."""

    def run(text, *overrides, flags=""):
        settings = (f"--set={each}" for each in overrides)
        report = cli(f"match -o signal.csv --json {flags}", write_case(text), *settings).json
        return report, simulate(text, *overrides, PLAYED)

    return run


def test_a_steep_record_is_remade_far_better_than_by_linear_theory(match, simulate):
    wanted = simulate(GROUP)["gauges"]
    np.savetxt("wanted.csv", np.c_[wanted["time"], wanted["elevation"]], delimiter=",")
    report, played = match(RECORD, flags="--runs 5")
    error = relative_rms(elevation(played), wanted["elevation"])[0]
    assert error < report["iterations"][0]["error"] / 8
    assert report["error"] == pytest.approx(error, rel=0.1)
    assert report["runs"] <= 5


def test_the_mirrored_tank_has_the_bed_as_it_is_seen_from_the_target(write_case, tmp_path):
    bench = Bench(wavetank.load_case(write_case(REGULAR), [BAR]), tmp_path, Limits(), 1, None)
    bed = verify(mirrored_tank(bench, 4, 0.4, 0.01).but(output=Output())).site.bed
    assert [bed.depth(x) for x in (0, 1.4, 1.6, 2.5, 4)] == pytest.approx(
        [0.3, 0.3, 0.2, 0.35, 0.5]
    )


def test_a_record_is_remade_on_a_wall_which_doubles_it(match):
    t = np.arange(0, 16, 0.02)
    wanted = 0.004 * np.exp(-(((t - 11) / 1.5) ** 2)) * np.cos(5 * t)
    np.savetxt("wanted.csv", np.c_[t, wanted], delimiter=",")
    bare = "geometry.length=4", "damping=null", "numerics.modes=48", "wavemaker.absorption=true"
    _, played = match(RECORD, *bare, flags="--runs 3")
    assert relative_rms(elevation(played)[: t.size, 0], wanted) < 0.02


def test_regular_waves_get_their_height_in_spite_of_friction(match):
    report, played = match(REGULAR, "damping.friction.width=0.03", *FLAP)
    assert report["reached"] and report["iterations"][0]["error"] > 0.03
    assert np.ptp(elevation(played)[-60:]) == pytest.approx(0.04, rel=0.02)


def test_a_group_gets_its_crest_at_its_place_and_time(match):
    report, played = match(GROUP)
    assert report["reached"] and report["iterations"][0]["error"] > 0.03
    assert elevation(played).max() == pytest.approx(0.05, rel=0.01)
    assert played["gauges"]["time"][elevation(played).argmax()] == pytest.approx(11, abs=0.021)


def test_a_sea_gets_its_height_and_its_spectrum_in_spite_of_friction(match):
    report, played = match(SEA, "time.duration=45", "damping.friction.width=0.05", flags="--runs 4")
    first = report["iterations"][0]
    assert first["significant_height"] < 0.019
    assert report["spectrum_error"] < first["spectrum_error"] / 2
    assert 4 * elevation(played)[550:].std() == pytest.approx(0.02, rel=0.02)


@pytest.mark.parametrize(
    ("name", "dataset", "limit"), [("stroke", "position", 0.012), ("speed", "velocity", 0.06)]
)
def test_a_limit_is_kept_and_named(match, name, dataset, limit):
    report, played = match(GROUP, flags=f"--max-{name} {limit} --runs 2")
    assert 0.95 * limit < np.abs(played["wavemaker"][dataset]).max() <= limit
    assert not report["reached"] and f"need a {name}" in report["obstacles"][0]


def test_an_interrupted_match_keeps_its_best_signal(write_case, simulate, tmp_path):
    command = [sys.executable, "-m", "wavetank", "match", write_case(GROUP), "--accuracy=1e-9"]
    with subprocess.Popen(
        [*command, "-o", tmp_path / "signal.csv"], stderr=subprocess.PIPE, text=True
    ) as process:
        assert [process.stderr.readline()[:5] for _ in range(2)] == ["run 1", "run 2"]
        process.send_signal(signal.SIGINT)
        assert "signal.csv holds the best signal so far" in process.stderr.read()
    assert process.returncode == 75
    assert elevation(simulate(GROUP, PLAYED)).max() == pytest.approx(0.05, rel=0.2)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (REGULAR, "--at 12", "outside the tank"),
        (REGULAR, "--at 7", "behind the beach"),
        (REGULAR, "--at 0.001", "within the paddle's stroke"),
        (REGULAR, "--set output.gauges=null", "as in --at 10"),
        (REGULAR, "--max-stroke 0", "--max-stroke 0"),
        (REGULAR, "--accuracy 2", "give 0.01"),
        (REGULAR, "--runs 0", "--runs 0"),
        (REGULAR, "-o signal.h5", "must end in .csv"),
        (REGULAR.replace("height", "paddle_amplitude"), "", "Give height"),
        (SEA, "", "Make it at least"),
        (GROUP, "--set time.duration=11", "Make it at least"),
        (TANK.format("kind: formula, position: 0"), "", "asks for no waves"),
    ],
)
def test_bad_input_exits_2_with_the_remedy(cli, write_case, text, flags, words):
    outcome = cli(f"match -o signal.csv {flags}", write_case(text))
    assert outcome.code == 2 and words in outcome.err
    assert not Path("signal.csv").exists()


def test_neither_a_signal_nor_the_record_is_overwritten_unasked(cli, write_case):
    t = np.arange(0, 16, 0.05)
    np.savetxt("wanted.csv", np.c_[t, 0.01 * np.sin(5 * t)], delimiter=",")
    Path("signal.csv").touch()
    assert "--force" in cli("match -o signal.csv", write_case(RECORD)).err
    assert "is an input" in cli("match -o wanted.csv --force", write_case(RECORD)).err
