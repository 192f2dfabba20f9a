"""Real processes, with real signals, limits and rivals."""

import os
import random
import resource
import signal

import pytest

import wavetank
from scripts.kill_and_resume import differences, harass
from tests.resume.tools import ENDLESS, PISTON, AfterSteps, finish, is_running, launch, wait_for
from wavetank.errors import RunInterruptedError
from wavetank.results.reader import Result
from wavetank.simulation import execution


def file_size_limit(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


def test_kills_at_random_moments_lose_nothing(write_case, tmp_path):
    case = write_case(PISTON.replace("duration: 4", "duration: 200"))
    alone = wavetank.run(case, tmp_path / "alone.h5")
    kills, errors = harass(case, tmp_path / "a.h5", alone, random.Random(3), longest=0.3, most=2)
    assert kills > 0
    assert errors == {}


def test_signals_stop_a_run_and_a_second_job_cannot_touch_it(write_case, tmp_path):
    case, path = write_case(ENDLESS), tmp_path / "a.h5"
    for number in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGUSR1):
        process = launch("run", case, "-o", path, "--resume")
        try:
            wait_for(lambda: is_running(path))
            with pytest.raises(wavetank.WavetankError, match="being written by another run"):
                wavetank.run(
                    case, path, force=number == signal.SIGKILL, resume=number != signal.SIGKILL
                )
        finally:
            process.send_signal(number)
        code, errors = finish(process)
        assert Result(path).status == "interrupted"
        if number == signal.SIGKILL:
            assert (tmp_path / "a.h5.lock").exists()
        else:
            assert code == 75
            assert f"stopped by {number.name}" in errors


def test_the_wall_time_stops_a_run(write_case, tmp_path):
    path = tmp_path / "a.h5"
    code, errors = finish(launch("run", write_case(ENDLESS), "-o", path, "--max-walltime", "0.01"))
    assert code == 75
    assert "wall-time" in errors
    assert execution.read_report(Result(path))["steps"] > 0


def test_a_cold_start_under_a_wall_time_keeps_what_it_compiled(write_case, tmp_path):
    cold = os.environ | {"WAVETANK_CACHE_DIR": str(tmp_path)}
    options = "-o", tmp_path / "a.h5", "--max-walltime", "0.01"
    assert finish(launch("run", write_case(PISTON), *options, env=cold))[0] == 75
    assert list((tmp_path / "wavetank").iterdir())


def test_a_full_disk_damages_nothing(write_case, tmp_path):
    case, path = write_case(PISTON), tmp_path / "a.h5"
    alone = wavetank.run(case, tmp_path / "alone.h5")
    with pytest.raises(RunInterruptedError):
        execution.execute(wavetank.load_case(case), path, stopper=AfterSteps(10))
    # A new file is refused before any work. An old one meets the limit in the midst of its writes.
    for options in (["--force"], ["--resume", "--set", "time.duration=8"], ["--resume"]):
        limit = file_size_limit(path.stat().st_size // 2)
        code, errors = finish(launch("run", case, "-o", path, *options, **limit))
        assert code == 1
        assert errors.startswith(f"error: cannot write {path}: File too large. Free some space")
        assert len(errors.splitlines()) == 1
        assert {file.name for file in tmp_path.iterdir()} == {"a.h5", "alone.h5", "case.yaml"}
    assert differences(wavetank.run(case, path, resume=True), alone) == {}
