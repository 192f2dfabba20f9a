"""With stand-ins for Slurm's commands. scripts/slurm_check.py uses the real ones."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from tests.batch.conftest import PERIOD, column
from tests.resume.tools import ENDLESS, is_running, wait_for

BASH = shutil.which("bash")
SIX = "flume.yaml", "--vary", f"{PERIOD}=1.5:2:0.1", "--slurm"


@pytest.fixture
def provide(tmp_path, monkeypatch):
    """Makes commands, which are then the only ones on the path."""
    (folder := tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(folder))

    def command(name, body):
        (folder / name).write_text(f"#!{BASH}\n{body}\n")
        (folder / name).chmod(0o755)

    return command


def start_task(script, index):
    Path("job.sh").write_text(script)
    variables = {"SLURM_ARRAY_JOB_ID": "9", "SLURM_ARRAY_TASK_ID": str(index)}
    return subprocess.Popen([BASH, "job.sh"], env=os.environ | variables)


def test_arrays_fit_the_limit_and_skip_what_is_finished(sweep, provide):
    provide("scontrol", "echo 'MaxArraySize   = 1001'; echo 'Scheduler = a,max_array_tasks=4'")
    sweep(*SIX[:3], "-o", "out", "--task", 2)
    done = sweep("out", "--slurm", "--jobs", 2, "--dry-run")
    assert re.findall(r"--array=(.*)", done.out) == ["0-1,3%2", "0-1%2"]
    assert re.findall(r"\(\((\d) \+", done.out) == ["0", "4"]


def test_options_reach_sbatch_as_text_and_a_cap_holds_across_arrays(sweep, provide):
    provide("scontrol", "echo 'MaxArraySize = 4'")
    provide("sbatch", 'printf "%s\\n" "$@" >> calls; echo "71;cluster"')
    options = "--account", "$USER's", "--time", "1-0", "--sbatch", "--mem 2G", "--jobs", 3
    done = sweep(*SIX, "-o", "out", *options)
    assert done.out == "Submitted job 71: 4 members\nSubmitted job 71: 2 members\n"
    each = ["--parsable", "--time=1-0", "--account=$USER's", "--mem", "2G"]
    assert Path("calls").read_text().splitlines() == [*each, *each, "--dependency=afterany:71"]


def test_a_missing_or_refusing_sbatch_is_reported(sweep, provide):
    done = sweep(*SIX, "-o", "out")
    assert (done.code, "sbatch cannot be run" in done.err) == (1, True)
    provide("sbatch", "echo 'invalid partition' >&2; exit 1")
    assert sweep("out", "--slurm") == (1, "", "error: invalid partition\n")


def test_sbatch_is_not_silenced_and_its_silence_is_no_failure(sweep, provide):
    provide("sbatch", '[[ "$*" == *-[Qq]* ]] || echo 71')
    done = sweep(*SIX, "-o", "out", "--sbatch=--quiet", "--sbatch=-Q")
    assert done == (0, "Submitted job 71: 6 members\n", "")
    provide("sbatch", "echo 'Job 5 to start at noon' >&2")
    done = sweep(*SIX, "-o", "other", "--sbatch=--test-only")
    assert (done.code, done.out, "to start at noon" in done.err) == (0, "", True)


@pytest.mark.parametrize("option", ["--clusters=big,small", "-M small", "-Msmall", None])
def test_the_limit_is_that_of_the_cluster_asked_for(sweep, provide, monkeypatch, option):
    monkeypatch.setenv("SBATCH_CLUSTERS", "big" if option else "small")
    provide("scontrol", '[[ $1 == --clusters=small ]] && n=4 || n=1001; echo "MaxArraySize = $n"')
    provide("sbatch", 'echo "$*" >> calls; echo "71;small"')
    sweep(*SIX, "-o", "out", "--jobs", 2, *[f"--sbatch={option}"] * bool(option))
    _, second = Path("calls").read_text().splitlines()
    assert second.endswith("--dependency=afterany:71 --clusters=small")


def test_members_in_the_queue_are_not_submitted_again(sweep, provide):
    def arrays(folder):
        return re.findall(r"--array=(.*)", sweep(folder, "--slurm", "--dry-run").out)

    provide("scontrol", "echo 'MaxArraySize = 4'")
    provide("sbatch", "[[ -e once ]] && echo 72 || echo 71; : > once")
    provide("squeue", r"printf '%s\n' 71_{0..3} 72_{0,1}")
    sweep(*SIX, "-o", "out")
    assert sweep("out", "--slurm")[:2] == (0, "")
    provide("squeue", r"printf '%s\n' 71_1 71_2 72_0")
    assert arrays("out") == ["0,3", "1"]
    assert arrays(shutil.copytree("out", "copy")) == ["0-3", "0-1"]
    provide("squeue", "echo 'Unable to contact slurm controller' >&2; exit 1")
    assert sweep("out", "--slurm")[:2] == (1, "")
    provide("squeue", "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1")
    assert arrays("out") == ["0-3", "0-1"]


def test_variables_cannot_outrank_the_lines_that_a_sweep_needs(sweep, provide, monkeypatch):
    for name in ("SBATCH_SIGNAL", "SBATCH_NO_REQUEUE", "SBATCH_ARRAY_INX", "SBATCH_QOS"):
        monkeypatch.setenv(name, "1")
    provide("sbatch", 'echo "${!SBATCH_@}" > seen; echo 71')
    assert "SBATCH_SIGNAL outranks" in sweep(*SIX, "-o", "out", "--dry-run").err
    sweep("out", "--slurm")
    assert Path("seen").read_text() == "SBATCH_QOS\n"


def test_the_script_runs_its_member_whatever_the_folder_is_called(sweep, provide):
    folder = """it's "$HOME" `:>spoilt` {x}"""
    assert start_task(sweep(*SIX, "-o", folder, "--dry-run").out, 4).wait(300) == 0
    assert column(folder, "status") == ["pending"] * 4 + ["finished", "pending"]
    assert not Path("spoilt").exists()


@pytest.mark.parametrize(
    ("state", "requeued"), [("RUNNING None", True), ("COMPLETING None", False)]
)
def test_a_stopped_task_requeues_unless_it_was_cancelled(sweep, provide, state, requeued):
    Path("flume.yaml").write_text(ENDLESS)
    script = sweep(*SIX, "-o", "out", "--dry-run").out
    provide("squeue", f"echo {state}")
    provide("scontrol", 'echo "$@" > calls')
    Path("calls").touch()
    task = start_task(script, 0)
    try:
        wait_for(lambda: is_running(Path("out/member-0000.h5")))
    finally:
        task.send_signal(signal.SIGUSR1 if requeued else signal.SIGTERM)
    assert task.wait(300) == 75
    assert Path("calls").read_text() == "requeue 9_0\n" * requeued
