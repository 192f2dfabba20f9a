"""A run that was stopped, or lengthened, is the run that was left alone."""

import random
from contextlib import suppress
from dataclasses import replace

import h5py
import numpy as np
import pytest

import wavetank
from scripts.kill_and_resume import TOLERANCE, differences
from tests.resume.tools import PISTON, AfterSteps, time_reached
from wavetank.case.load import read_case
from wavetank.errors import InputError, RunError, RunInterruptedError
from wavetank.parts.breaking import part as breaking
from wavetank.results.reader import Result
from wavetank.simulation import execution
from wavetank.simulation.resume import continuation
from wavetank.simulation.stopping import Stopper
from wavetank.tables.input import Input

IRREGULAR = "{kind: irregular, significant_height: 0.45, peak_period: 2, seed: 1, ramp: 1}"
BREAKING = [
    "geometry={kind: flat, length: 25, depth: 2}",
    f"wavemaker.motion={IRREGULAR}",
    "damping.beach={start: 18, end: 25}",
    "numerics.modes=384",
    "time.duration=40",
]
PERIODIC = ["wavemaker=null", "damping=null", "geometry.ends=periodic"]
TANKS = {
    "piston": [],
    "breaking": BREAKING,
    "flap": ["wavemaker.kind=flap", "wavemaker.hinge_depth=0.8"],
    "probes": ["output.probes={points: [[2, -0.3], [1, 0.002]], interval: 0.2}"],
    "shallows": [
        "geometry={kind: polygon, length: 4, points: [[2, 0.3], [4, -0.01]], outfall: true}",
        "wavemaker.motion.ramp=0.5",
        "damping=null",
        "numerics={modes: 24, cell_size: 0.06, tolerance: 1e-3}",
        "time.duration=3.5",
    ],
    "rising step": [
        "wavemaker=null",
        "geometry={kind: step, length: 10, position: 3, depths: [1, 1]}",
        "geometry.rise={side: left, height: 0.05, duration: 1}",
    ],
    "moving bed": [
        "wavemaker=null",
        "geometry={kind: smooth, length: 10, depth: '1 - 0.05*exp(-(x-3)^2)*sin(min(t, 0.5))'}",
        "time.duration=1.5",
    ],
    "sway": [
        "wavemaker=null",
        "geometry.motion={sway: {kind: regular, period: 1, amplitude: 0.002}}",
        "numerics.modes=32",
    ],
    "hos": [
        *PERIODIC,
        "initial={kind: linear, height: 0.05, wavelength: 5}",
        "numerics={model: hos, order: 3, modes: 16}",
        "time.duration=2",
    ],
}


def stop(case, path, steps):
    with pytest.raises(RunInterruptedError):
        execution.execute(case, path, resume=True, stopper=AfterSteps(steps))
    assert Result(path).status == "interrupted"


def in_pieces(case, path, longest):
    chance, attempts = random.Random(1), 0
    while not path.exists() or Result(path).status != "finished":
        attempts += 1
        with suppress(RunInterruptedError):
            execution.execute(
                case, path, resume=True, stopper=AfterSteps(chance.randint(1, longest))
            )
    assert attempts > 2
    return Result(path)


def assert_same(found, expected):
    """Probes start their search afresh, and so may differ by rounding. All else is exact."""
    errors = differences(found, expected)
    assert {name.partition("/")[0] for name in errors} <= {"probes"}
    assert max(errors.values(), default=0) < TOLERANCE


@pytest.mark.parametrize("tank", TANKS)
def test_stopped_and_lengthened_runs_are_those_left_alone(tank, write_case, tmp_path):
    path = write_case(PISTON)
    case = wavetank.load_case(path, TANKS[tank])
    alone = wavetank.run(case, tmp_path / "alone.h5")
    steps = execution.read_report(alone)["steps"]
    if tank == "shallows":
        assert alone["overtopping/volume"][-1] > 0
    else:
        assert (alone["breaking"].n_frames > 0) == (tank == "breaking")
    assert_same(in_pieces(case, tmp_path / "pieces.h5", steps // 3), alone)

    for share in (0.23, 1):
        duration = f"time.duration={share * case.settings.time.duration}"
        shorter = wavetank.load_case(path, [*TANKS[tank], duration])
        grown = wavetank.run(shorter, tmp_path / "grown.h5", resume=True)
    assert_same(grown, alone)


def test_a_full_table_of_events_is_reported_and_the_file_is_not_copied(write_case, monkeypatch):
    case, files = wavetank.load_case(write_case(PISTON), [*BREAKING, "time.duration=20"]), set()
    monkeypatch.setattr(breaking, "_EVENTS", (1, 1))
    path = case.path.with_suffix(".h5")
    result = execution.execute(
        case, path, watcher=lambda plan: lambda t: files.add(path.stat().st_ino)
    )
    assert files == {path.stat().st_ino}
    assert result["breaking"].n_frames == 1
    assert result["diagnostics"]["dissipated_breaking"][-1] > 1.1 * result["breaking"]["energy"][0]
    assert any("breaking events is full" in warning for warning in result.warnings)


def test_every_attempt_gains_ground_however_short(write_case, tmp_path):
    case, path = wavetank.load_case(write_case(PISTON), ["time.duration=0.6"]), tmp_path / "a.h5"
    reached = [0.0]
    while reached[-1] < 0.6:
        with suppress(RunInterruptedError):
            execution.execute(case, path, resume=True, stopper=Stopper(1e-9))
        assert time_reached(path) > reached[-1]
        reached.append(time_reached(path))
    assert len(reached) > 5
    assert_same(Result(path), wavetank.run(case, tmp_path / "alone.h5"))


def test_a_torn_checkpoint_gives_way_to_the_one_before(write_case, tmp_path):
    case, path = wavetank.load_case(write_case(PISTON)), tmp_path / "a.h5"
    alone = wavetank.run(case, tmp_path / "alone.h5")
    for torn in (0, 1, slice(None)):
        path.unlink(missing_ok=True)
        stop(case, path, 10)
        stop(case, path, 10)
        with h5py.File(path, "r+") as file:
            file["run/checkpoint"][torn, 200:1200] = 7
        assert_same(wavetank.run(case, path, resume=True), alone)


def test_a_finished_run_is_not_touched(write_case, tmp_path):
    case, path = write_case(PISTON), tmp_path / "a.h5"
    wavetank.run(case, path)
    before = path.stat().st_mtime_ns, tmp_path.stat().st_mtime_ns
    assert wavetank.run(case, path, resume=True).status == "finished"
    assert (path.stat().st_mtime_ns, tmp_path.stat().st_mtime_ns) == before


def test_a_resumed_run_says_at_once_that_it_is_running(write_case, tmp_path, monkeypatch):
    case, path, seen = wavetank.load_case(write_case(PISTON)), tmp_path / "a.h5", []
    stop(case, path, 5)
    make_plan = execution.make_plan
    monkeypatch.setattr(
        execution, "make_plan", lambda c: seen.append(Result(path).status) or make_plan(c)
    )
    assert wavetank.run(case, path, resume=True).status == "finished"
    assert seen == ["running"]


def test_a_failed_run_fails_again_in_the_same_place(write_case, tmp_path):
    steep = [*PERIODIC, "initial={kind: linear, height: 0.3, wavelength: 2.5}"]
    case = wavetank.load_case(write_case(PISTON), [*steep, "numerics={model: hos, modes: 256}"])
    messages = []
    for _ in range(2):
        with pytest.raises(RunError) as failure:
            wavetank.run(case, tmp_path / "a.h5", resume=True)
        messages.append(str(failure.value))
        assert Result(tmp_path / "a.h5").status == "failed"
    assert messages[0] == messages[1]


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ("wavemaker.motion.period=1.6", "wavemaker.motion.period"),
        ("output.gauges.x.1=5", "output.gauges.x"),
        ("output.field=false", "output.field"),
        ("numerics.modes=null", "numerics.modes"),
        ("damping=null", "damping.beach"),
        ("wavemaker=null", "wavemaker"),
        (f"wavemaker.motion={IRREGULAR}", "wavemaker.motion.kind"),
        ("time.start=1", "time.start"),
        ("time.duration=3", "time.duration"),
    ],
)
def test_any_other_change_is_refused_by_name(change, key, write_case, tmp_path):
    case, path = write_case(PISTON), tmp_path / "a.h5"
    stop(wavetank.load_case(case), path, 5)
    before = path.read_bytes()
    with pytest.raises(InputError, match=f": {key}: "):
        wavetank.run(read_case(case, [change]), path, resume=True)
    assert path.read_bytes() == before


def test_a_table_is_known_by_its_numbers(write_case, tmp_path):
    case, path = write_case(PISTON), tmp_path / "a.h5"

    def with_table(name, text):
        (tmp_path / name).write_text(text)
        return wavetank.load_case(case, [f"wavemaker.motion={{kind: components, file: {name}}}"])

    stop(with_table("waves.csv", "0.7,0.01,0\n"), path, 5)
    with pytest.raises(InputError, match=r"waves\.csv differs"):
        wavetank.run(with_table("waves.csv", "0.7,0.02,0\n"), path, resume=True)
    renamed = with_table("renamed.csv", "0.70 0.01 0\n")
    assert wavetank.run(renamed, path, resume=True).status == "finished"


def test_a_table_that_was_stored_as_written_goes_on_so(write_case, tmp_path):
    """Early results hold a file's first columns, whatever its header said."""
    (tmp_path / "waves.csv").write_text("f,height,phase\n0.7,0.01,0\n")
    motion = "wavemaker.motion={kind: components, file: waves.csv}"
    case, path = wavetank.load_case(write_case(PISTON), [motion]), tmp_path / "a.h5"
    assert case.inputs["wavemaker"].values.tolist() == [[0.7, 0.005, 0]]
    early = {"wavemaker": Input("waves.csv", np.array([[0.7, 0.01, 0]]))}
    stop(replace(case, inputs=early), path, 5)
    going_on, _ = continuation(case, wavetank.open_result(path))
    assert going_on.inputs["wavemaker"].values.tolist() == [[0.7, 0.01, 0]]
    assert "no heed to its header" in going_on.warnings[0].message
