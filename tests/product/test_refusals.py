"""Physical mistakes are refused before any work, and runs that go wrong stop cleanly."""

import re
from pathlib import Path

import numpy as np
import pytest

import wavetank

CASE = """
geometry: {kind: flat, length: 20, depth: 1}
wavemaker:
  kind: piston
  motion: {kind: regular, period: 1.5, height: 0.1}
time: {duration: 20}
"""
BARE = "wavemaker=null"
SEA = "wavemaker.motion={kind: irregular, peak_period: 1.5, significant_height: 0.05}"
WEDGE = "numerics.cutoff_depth=0.02"
FLAP = "wavemaker.kind=flap", "wavemaker.hinge_depth=0.5"


def bed(text):
    return f"geometry={{length: 20, {text}}}"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["wavemaker.motion.height=0.62"], r"height: 0.62 m is too steep .* about 0.5 m"),
        (["output.gauges.x=[5, 25]"], r"gauges.x.1: 25 m is outside the tank"),
        (["output.gauges.x=[0.01]"], r"x.0: 0.01 m is within the paddle's stroke"),
        (["wavemaker.map=translating", "output.gauges.x=[20]"], r"far wall's stroke"),
        (["output.gauges={x: {start: 1, stop: 30, count: 4}}"], r"x.stop: 30 m is outside"),
        (["output.probes.points=[[5, -1.2]]"], r"points.0: \[5, -1.2\] is inside the bed"),
        (["output.field={interval: 2e-5, levels: 500}"], r"field.interval: .* the disk has"),
        (["output.gauges={x: [5], interval: 1e-12}"], r"gauges.interval: .* rows"),
        (["output.field.x=[30, 40]"], r"field.x: .* none of the tank"),
        (["damping.beach={start: 15, end: 25}"], r"beach.end: 25 m is outside"),
        (["physics.gravity=#DIV/0!"], r"gravity: .* is not a value"),
        (["physics.current=0.2"], r"current: .* between walls"),
        (["geometry.ends=periodic"], r"ends: a periodic tank has no wall"),
        (["wavemaker.motion={kind: regular, period: 0.001, height: 1e-8}"], r"numerics.modes"),
        (["time.duration=1e11"], r"duration: .* steps"),
        (
            [BARE, "geometry.ends=periodic", "initial={kind: steady, height: 0.1, wavelength: 3}"],
            r"wavelength: .* does not fit .* 21 m long",
        ),
        ([BARE, "initial={kind: steady, height: 0.5, wavelength: 3}"], r"height: .* too steep"),
        ([BARE, "initial={kind: steady, height: 0.6, period: 1.5}"], r"height: .* too steep"),
        ([BARE, "initial={kind: solitary, height: 0.9, position: 9}"], r"breaks at 0.833"),
        ([BARE, "initial={kind: solitary, height: 0.2, position: 29}"], r"position: 29 m is out"),
        ([BARE, "initial={kind: profile, elevation: -x/10}"], r"reaches the bed at x = 20"),
        ([BARE, "initial={kind: profile, elevation: sqrt(x - 5)}"], r"is nan at x = 0"),
        (
            [bed("kind: polygon, points: [[5, 1], [8, 0], [9, 1]]"), WEDGE],
            r"cutoff_depth: .* x = 8 m",
        ),
        ([bed("kind: polygon, points: [[5, 1], [28, 0.5]]")], r"points.1: .* outside the tank"),
        (
            [bed("kind: polygon, points: [[5, 1], [8, 0.5], [8, 0.8], [6, 0.4], [9, 0.3]]")],
            r"points.\d: .* crosses",
        ),
        (
            [bed("kind: polygon, points: [[5, 1], [5, 3], [5.001, 3], [5.001, 1]]")],
            r"points.\d: .*(slot|narrow)",
        ),
        ([bed("kind: polygon, points: [[0, 1], [0.1, 0.5]]")], r"leaves the level part"),
        (
            [bed("kind: smooth, depth: (1 - x/10)^2 - 0.1"), WEDGE],
            r"cutoff_depth: .* water on both sides",
        ),
        ([bed("kind: smooth, depth: 1 - 0.8*sin(9*x)"), BARE], r"polygon"),
        ([bed("kind: smooth, depth: 1 + 0.01*t")], r"paddle cannot be combined with a moving bed"),
        ([bed("kind: step, position: 9, depths: [1, 2]"), "wavemaker.map=translating"], r"map: "),
        (
            [bed("kind: smooth, depth: 1 + 0.01*t"), BARE, "numerics.model=hos"],
            r"hos model cannot have a moving bed",
        ),
        ([*FLAP, "wavemaker.motion.period=4"], r"turn by \d+\.\d°, and the limit is 30°"),
        (
            [*FLAP, SEA, "wavemaker.motion.peak_period=5", "time.duration=300"],
            r"limit is 30°. Most of that comes from frequencies of 0.1\d to 0.2\d Hz",
        ),
        ([*FLAP, "wavemaker.hinge_depth=0.05"], r"hinge_depth: troughs .* would uncover"),
        ([SEA, "wavemaker.motion.band=[0.05, 0.2]"], r"band: .* holds none of the spectrum"),
        (
            [
                "wavemaker.motion={kind: focused, peak_period: 1.5, crest: 0.05}",
                "wavemaker.motion.focus={x: 15, time: 6}",
            ],
            r"focus.time: .* Focus at \d+",
        ),
        ([*FLAP, "wavemaker.motion={kind: solitary, height: 0.1}"], r"flap cannot make a solitary"),
    ],
)
def test_a_physical_mistake_exits_2_with_its_key_and_a_remedy(cli, write_case, changes, expected):
    outcome = cli("run", write_case(CASE), *(f"--set={change}" for change in changes))
    assert outcome.code == 2
    assert re.search(expected, outcome.err), outcome.err
    assert not list(Path().glob("*.h5*"))


def test_mistakes_of_every_kind_are_listed_together_with_their_lines(cli, write_case):
    path = write_case("""
        geometry: {kind: flat, length: 20, depth: 1}
        wavemaker:
          kind: piston
          motion: {kind: regular, period: 1.5, height: 0.62}
        time: {duration: 20}
        numerics: {mode: 64}
        output:
          gauges:
            x: [25]
    """)
    lines = cli("check", path).err.splitlines()
    assert sorted(re.search(r"case.yaml:(\d+): (\S+):", line).groups() for line in lines) == [
        ("4", "wavemaker.motion.height"),
        ("6", "numerics.mode"),
        ("9", "output.gauges.x.0"),
    ]


def test_a_bad_point_in_a_bed_file_is_named_by_its_line(cli, write_case, tmp_path):
    (tmp_path / "bed.csv").write_text("x,depth\n5,1\n6,0.5\n7,-0.1\n8,1\n")
    periodic = bed("kind: polygon, file: bed.csv, ends: periodic")
    outcome = cli("check", write_case(CASE), "--set", periodic, "--set", BARE)
    assert "bed.csv:4" in outcome.err


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            [
                "geometry={kind: flat, length: 2, depth: 1, ends: periodic}",
                "initial={kind: linear, height: 0.32, wavelength: 2}",
            ],
            "overturned onto itself|step collapsed",
        ),
        (
            [
                bed("kind: polygon, points: [[12, 1], [12, 0.15], [12.2, 0.15], [12.2, 1]]"),
                "initial={kind: solitary, height: 0.3, position: 7}",
            ],
            "overturned onto itself.*breaking: dissipate",
        ),
        (
            [
                "geometry={kind: flat, length: 12.566, depth: 1, ends: periodic}",
                "initial={kind: steady, height: 0.7, wavelength: 12.566}",
                "numerics={model: hos, order: 6, modes: 96}",
            ],
            "hos model fails",
        ),
    ],
)
def test_a_run_that_goes_wrong_exits_3_and_leaves_its_rows(cli, write_case, changes, expected):
    settings = BARE, "damping.breaking=stop", "output.gauges={x: [1], interval: 0.001}", *changes
    outcome = cli("run", write_case(CASE), *(f"--set={change}" for change in settings))
    assert outcome.code == 3
    assert re.search(rf"at t = .* near x = .*({expected})", outcome.err), outcome.err
    result = wavetank.open_result("case.h5")
    assert result.status == "failed"
    assert np.isfinite(result["gauges"]["elevation"]).all()
    stopped = float(re.search(r"t = (\S+) s", outcome.err)[1])
    assert result["gauges"]["time"][-1] == pytest.approx(stopped, abs=0.05)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["numerics.modes=48"], "too coarse"),
        ([*FLAP, "wavemaker.motion.period=2.6", "numerics.modes=256"], "flap turns by 2"),
    ],
)
def test_a_doubtful_result_is_warned_of_even_when_quiet(cli, write_case, changes, expected):
    settings = "time.duration=10", "output.field=false", *changes
    outcome = cli("run", "--quiet", write_case(CASE), *(f"--set={change}" for change in settings))
    assert (outcome.code, outcome.out) == (0, "")
    assert expected in outcome.err
    assert expected in cli("info", "case.h5").out


TOO_STEEP = (
    BARE,
    "geometry={kind: flat, length: 2, depth: 1, ends: periodic}",
    "initial={kind: linear, height: 0.32, wavelength: 2}",
    "time.duration=1.5",
    "numerics.modes=64",
)
SHALLOW_HINGE = (
    *("wavemaker.kind=flap", "wavemaker.hinge_depth=0.1", "wavemaker.motion.height=0.002"),
    *("initial={kind: profile, elevation: -0.25*exp(-(x - 2)^2)}", "numerics.modes=256"),
    "time.duration=1.5",
)


@pytest.mark.parametrize(
    ("case", "cause", "remedy", "change"),
    [
        (TOO_STEEP, "damping.breaking=stop", "breaking: dissipate", "damping.breaking=dissipate"),
        (TOO_STEEP, "numerics.model=hos", "model: conformal", "numerics.model=conformal"),
        (SHALLOW_HINGE, "title=hinge", "hinge deeper", "wavemaker.hinge_depth=0.5"),
    ],
)
def test_the_remedy_for_a_stop_works(simulate, case, cause, remedy, change):
    with pytest.raises(wavetank.RunError, match=remedy):
        simulate(CASE, *case, "output.field=false", cause)
    assert simulate(CASE, *case, "output.field=false", cause, change).status == "finished"
