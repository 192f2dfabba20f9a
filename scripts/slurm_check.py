"""Proves `wavetank sweep --slurm` against a real Slurm, on a private cluster of one node.

    sudo python -m scripts.slurm_check

It needs root, installs Debian's packages if they are missing, and takes about two minutes.
The daemons live in a network namespace of their own, where there is only loopback.
"""

import csv
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import wavetank
from scripts.kill_and_resume import differences
from wavetank.results.reader import Result, read_report

_PROGRAMS = "slurmctld", "slurmd", "sbatch", "munged", "ip", "unshare"
_PACKAGES = "slurmctld", "slurmd", "slurm-client", "munge", "iproute2", "util-linux"
_ISOLATED = "--isolated"
_PATIENCE = 300  # seconds

_CONFIG = """
ClusterName=tank
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MaxArraySize=3
NodeName=localhost CPUs=4
PartitionName=usual Nodes=localhost Default=YES PriorityTier=1
PartitionName=spare Nodes=localhost PriorityTier=1
PartitionName=urgent Nodes=localhost PriorityTier=2
"""
_CASE = """
geometry: {kind: flat, length: 40, depth: 1}
wavemaker: {kind: piston, motion: {kind: regular, period: 1.5, height: 0.1}}
damping: {beach: {start: 30, end: 40}}
time: {duration: 10}
output: {gauges: {x: [10], interval: 0.1}}
"""


def call(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, timeout=_PATIENCE)
    if done.returncode:
        raise AssertionError(f"{command} exited {done.returncode}: {done.stderr}")
    return done.stdout


def expect(found: object, wanted: object, what: str) -> None:
    if found != wanted:
        raise AssertionError(f"{what}: found {found!r}, and wanted {wanted!r}")


def wait_for(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + _PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.1)


@contextmanager
def daemon(home: Path, *command: str) -> Iterator[None]:
    with (home / f"{command[0]}.out").open("w") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log)
    try:
        yield
    finally:
        process.terminate()
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def cluster(home: Path) -> Iterator[None]:
    call("ip", "link", "set", "lo", "up")
    call("ip", "address", "add", "127.0.0.2/8", "dev", "lo")  # or no name resolves
    call("hostname", "localhost")
    home.chmod(0o755)
    (key := home / "munge.key").touch(0o600)
    key.write_bytes(os.urandom(128))
    for folder in ("state", "spool"):
        (home / folder).mkdir()
    (home / "slurm.conf").write_text(_CONFIG.format(home=home))
    os.environ["SLURM_CONF"] = str(home / "slurm.conf")
    os.environ["SBATCH_PARTITION"] = "usual"  # as many sites set it; --partition must win
    os.environ["SBATCH_SIGNAL"] = "CONT@1"  # and the script's own signal must
    files = {"socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
    munge = [f"--{option}={home}/munge.{suffix}" for option, suffix in files.items()]
    with ExitStack() as running:
        running.enter_context(daemon(home, "munged", "--foreground", *munge))
        wait_for((home / "munge.socket").exists, "munged")
        running.enter_context(daemon(home, "slurmctld", "-D"))
        running.enter_context(daemon(home, "slurmd", "-D", "-N", "localhost"))
        wait_for(lambda: "idle" in call("sinfo", "--noheader", "--format=%T"), "the node")
        try:
            yield
        finally:
            call("scancel", "--user=root")
            wait_for(queue_is_empty, "the jobs to end")


def queue_is_empty() -> bool:
    return not call("squeue", "--noheader")


def field(job: str, name: str) -> str:
    found = re.search(
        rf"\b{name}=(.*?)(?: +[\w:/]+=| *$)", call("scontrol", "show", "job", job), re.M
    )
    return found[1] if found else ""


def sweep(*arguments: str | Path) -> list[str]:
    """The ids of the jobs that it submits."""
    return re.findall(r"job (\d+)", call(sys.executable, "-m", "wavetank", "sweep", *arguments))


def column(folder: Path, name: str) -> list[str]:
    with (folder / "summary.csv").open(newline="") as file:
        return [row[name] for row in csv.DictReader(file)]


def wait_for_progress(result: Path, beyond: float = 0.0) -> None:
    def reached() -> float:
        if not result.exists():
            return 0.0
        report = read_report(Result(result))
        expect(report["status"] == "finished", False, "finished too soon to be stopped")
        return report["time"] if report["status"] == "running" else 0.0

    wait_for(lambda: reached() > beyond, f"{result} to pass t = {beyond}")


def release(job: str, restarts: int) -> None:
    """A requeued job would wait for two minutes."""
    wait_for(
        lambda: (field(job, "Restarts"), field(job, "JobState")) == (str(restarts), "PENDING"),
        f"{job} to be requeued",
    )
    # Not at once: the node refuses a job in the very second in which it revoked its credential.
    call("scontrol", "update", f"JobId={job}", "StartTime=now+3")


def an_array_completes(case: Path) -> None:
    """Over the size limit, under a cap, and with text that a shell would spoil."""
    folder, text = case.with_name("""it's "$HOME" `id` 5%a #1"""), """a "b" 'c' $d \\ #e"""
    options = "--partition=spare", "--account=lab", "--time=5", f"--sbatch=--comment={text}"
    periods = "--vary=wavemaker.motion.period=1.5:1.9:0.1"
    held = "--sbatch=--hold", "--sbatch=--quiet"
    jobs = sweep(case, periods, "-o", folder, "--slurm", "--jobs=2", *options, *held)
    expect(len(jobs), 2, "arrays for five members")
    wanted = {"Partition": "spare", "Account": "lab", "TimeLimit": "00:05:00", "Comment": text}
    for name, value in (wanted | {"ArrayTaskThrottle": "2", "WorkDir": str(folder)}).items():
        expect(field(jobs[0], name), value, name)
    expect(field(jobs[1], "Dependency").startswith(f"afterany:{jobs[0]}"), True, "dependency")
    expect(sweep(folder, "--slurm"), [], "jobs for members that are queued")
    call("scancel", f"{jobs[1]}_0")
    jobs += sweep(folder, "--slurm", *held)
    expect(field(jobs[2], "ArrayTaskId"), "0", "the task for a cancelled member")
    call("scontrol", "release", ",".join(jobs))
    wait_for(queue_is_empty, "the arrays")
    expect(column(folder, "status"), ["finished"] * 5, "statuses")
    sweep(case, periods, "-o", here := case.with_name("here"))
    for result in here.glob("*.h5"):
        expect(differences(Result(folder / result.name), Result(result)), {}, result.name)

    expect(sweep(folder, "--slurm"), [], "jobs for a finished sweep")
    (folder / "member-0004.h5").unlink()
    script = call(
        sys.executable, "-m", "wavetank", "sweep", folder, "--slurm", "--dry-run", *options
    )
    (saved := case.with_name("job.sh")).write_text(script)
    job = call("sbatch", "--parsable", saved).strip()
    expect((field(job, "ArrayTaskId"), field(job, "Comment")), ("1", text), "the printed script")
    wait_for(queue_is_empty, "the printed script")
    expect(Result(folder / "member-0004.h5").status, "finished", "the missing member")


def a_stopped_task_finishes(case: Path) -> None:
    """It is signalled, and then pre-empted."""
    folder = case.with_name("stopped")
    job = sweep(case, "--vary=time.duration=2000", "-o", folder, "--slurm")[0] + "_0"
    wait_for_progress(result := folder / "member-0000.h5")
    call("scancel", "--batch", "--signal=USR1", job)
    release(job, restarts=1)
    wait_for_progress(result, beyond=read_report(Result(result))["time"])
    call("srun", "--partition=urgent", "--ntasks=1", "--cpus-per-task=4", "true")
    release(job, restarts=2)
    wait_for(queue_is_empty, "the task")
    expect(field(job, "JobState"), "COMPLETED", "the job's state")
    expect((folder / "member-0000.log").read_text().count("stopped by"), 2, "orderly stops")
    alone = wavetank.run(folder / "member-0000.yaml", case.with_name("alone.h5"))
    expect(differences(Result(result), alone), {}, "differences from a run left alone")


def the_time_limit_requeues_and_a_cancellation_does_not(case: Path) -> None:
    """The second task's warning is one that it ignores, so it meets the limit itself."""
    endless = case, "--vary=time.duration=50000", "--slurm", "--time=10"
    warned, unwarned = case.with_name("warned"), case.with_name("unwarned")
    jobs = {
        warned: sweep(*endless, "-o", warned)[0] + "_0",
        unwarned: sweep(*endless, "-o", unwarned, "--sbatch=--signal=B:CONT")[0] + "_0",
    }
    for folder, job in jobs.items():
        wait_for_progress(folder / "member-0000.h5")
        call("scontrol", "update", f"JobId={job}", f"EndTime=now+{40 if folder == warned else 2}")
    for folder, job in jobs.items():
        release(job, restarts=1)
        wait_for_progress(folder / "member-0000.h5")
        call("scancel", job)
    wait_for(queue_is_empty, "the cancelled tasks")
    for folder, job in jobs.items():
        expect((field(job, "JobState"), field(job, "Restarts")), ("CANCELLED", "1"), folder.name)
        expect(column(folder, "status"), ["interrupted"], folder.name)


def the_job_script_of_the_manual_requeues(case: Path) -> None:
    manual = Path(__file__).parents[1].joinpath("docs", "batch.md").read_text("utf-8")
    script = "#!/bin/bash" + manual.partition("#!/bin/bash")[2].partition("```")[0]
    program = f"{shlex.quote(sys.executable)} -m wavetank run --set time.duration=50000"
    script = script.replace("wavetank run", program).replace("3:55:00", "4")
    (saved := case.with_name("manual.sh")).write_text(script)
    job = call("sbatch", "--parsable", f"--chdir={case.parent}", saved).strip()
    release(job, restarts=1)
    stopped = read_report(Result(result := case.with_suffix(".h5")))
    expect(stopped["status"], "interrupted", "after the wall time")
    wait_for(lambda: read_report(Result(result))["time"] > stopped["time"], "the second attempt")


def check() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        (case := home / "flume.yaml").write_text(_CASE)
        wavetank.run(case, home / "compiled.h5")
        try:
            with cluster(home):
                for scenario in (
                    an_array_completes,
                    a_stopped_task_finishes,
                    the_time_limit_requeues_and_a_cancellation_does_not,
                    the_job_script_of_the_manual_requeues,
                ):
                    scenario(case)
                    print(f"passed: {scenario.__name__.replace('_', ' ')}", flush=True)
        except BaseException:
            for log in (*home.rglob("*.out"), *home.rglob("*.log")):
                print(f"--- {log}", *log.read_text().splitlines()[-8:], sep="\n", file=sys.stderr)
            raise


def obstacle() -> str | None:
    """Why the check cannot be made on this machine, after installing what can be installed."""
    if os.geteuid():
        return "Slurm's daemons need root"
    if not all(map(shutil.which, _PROGRAMS)):
        if not shutil.which("apt-get"):
            return f"it needs {', '.join(_PROGRAMS)}, and there is no apt-get to install them"
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        call("apt-get", "update")
        call("apt-get", "install", "--yes", "--no-install-recommends", *_PACKAGES)
    if subprocess.run(["unshare", "--net", "--uts", "true"]).returncode:
        return "this machine allows no private network namespace"
    return None


def main() -> int:
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    if sys.argv[1:] == [_ISOLATED]:
        check()
    elif reason := obstacle():
        print(f"skipped: {reason}.")
    else:
        again = sys.executable, "-m", "scripts.slurm_check", _ISOLATED
        os.execvp("unshare", ["unshare", "--net", "--uts", *again])
    return 0


if __name__ == "__main__":
    sys.exit(main())
