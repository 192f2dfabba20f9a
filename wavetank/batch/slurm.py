"""Submits members as Slurm job arrays, whose tasks requeue themselves when they are stopped."""

import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from wavetank.batch.slurm_commands import call, on_cluster
from wavetank.batch.slurm_queue import Job
from wavetank.errors import InputError, WavetankError
from wavetank.wording import legible, show

_DEFAULT_ARRAY_SIZE = 1001  # Slurm's own
_TIME = re.compile(r"(\d+-)?\d+(:\d+){0,2}|infinite|unlimited", re.IGNORECASE)
_OURS = re.compile(r"-a.*|--array|--wrap")
_QUIET = re.compile(r"-Q|--qu(i(et?)?)?")  # it would hide the job's id
_CLUSTERS = re.compile(r"(?:-M ?|--clusters?[= ])(.+)")

_BODY = """
# Bash passes no signal on by itself, and a trap cuts a wait short.
trap 'kill -USR1 "$task" 2>/dev/null' USR1 TERM
{command} --task "$(({first} + SLURM_ARRAY_TASK_ID))" &
task=$!
while wait "$task"; status=$?; kill -0 "$task" 2>/dev/null; do :; done

# If it was stopped, go on later. A cancelled job must stay so, and Slurm requeues a pre-empted one.
if [[ $status =~ ^(75|138|143)$ ]]; then
    job="${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID"
    unset "${{!SQUEUE_@}}"
    case "$(squeue --noheader --jobs="$job" --format='%T %r')" in
        RUNNING* | *TimeLimit) scontrol requeue "$job" ;;
    esac
fi
exit "$status"
"""

Option = list[str]
"""The words of one option of sbatch."""


@dataclass(frozen=True)
class SlurmRequest:
    options: list[Option]
    at_once: int | None
    max_walltime: float | None

    @property
    def clusters(self) -> list[str]:
        """Those that sbatch may choose from. None are named if it is to use the local one."""
        named = [os.environ.get(name) for name in ("SLURM_CLUSTERS", "SBATCH_CLUSTERS")]
        named += [found[1] for words in self.options if (found := _CLUSTERS.match(" ".join(words)))]
        return next((names.split(",") for names in reversed(named) if names), [])


class Array(NamedTuple):
    first: int
    """The member that task 0 stands for."""
    members: list[int]


def sbatch_options(
    partition: str | None, time: str | None, account: str | None, others: Sequence[str]
) -> list[Option]:
    if time is not None and not _TIME.fullmatch(time):
        raise InputError(
            f"--time: {show(time)} is not a time to Slurm. "
            "Write minutes, hours:minutes:seconds or days-hours, as in 90, 1:30:00 or 2-0."
        )
    named = {"partition": partition, "time": time, "account": account}
    given = [f"--{name}={value}" for name, value in named.items() if value is not None]
    return [_words(text) for text in (*given, *others) if not _QUIET.fullmatch(text)]


def _words(text: str) -> Option:
    match = re.fullmatch(r"(--?[A-Za-z][^\s=]*)(=.*)?(?: +(.+))?", text)
    if not (match and text.isprintable()):
        raise InputError(
            f"--sbatch: {show(text)} is not an option of sbatch on one line. "
            "Write it as --sbatch=--mem=2G, once for each option."
        )
    if _OURS.fullmatch(match[1]):
        raise InputError(
            f"--sbatch: {match[1]} is set by the sweep. Leave it out; --jobs caps the array."
        )
    return [match[1], match[3]] if match[3] else [text]


def array_size(clusters: Sequence[str]) -> int:
    """The most tasks in one array that each of these clusters allows."""
    if not (size := min(map(_array_limit, clusters or [""]))):
        raise WavetankError("this cluster allows no job arrays. Submit each member with --task.")
    return size


def _array_limit(cluster: str) -> int:
    config = ""
    with suppress(WavetankError):
        config = call(["scontrol", *on_cluster(cluster), "show", "config"]).stdout
    limits = re.findall(r"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)", config)
    return min(map(int, limits), default=_DEFAULT_ARRAY_SIZE)


def arrays(members: Sequence[int], size: int) -> list[Array]:
    blocks = groupby(members, lambda member: member - member % size)
    return [Array(first, list(block)) for first, block in blocks]


def script(folder: Path, array: Array, request: SlurmRequest) -> str:
    home = str(folder.absolute())
    # A backslash turns off the patterns of --output.
    if "\\" in home or not legible(home).isprintable():
        raise InputError(f"Slurm cannot be given the folder {home!r}. Choose a plainer name.")
    tasks = _ranges([member - array.first for member in array.members])
    ours = [
        "--job-name=wavetank",
        f"--array={tasks}" + (f"%{request.at_once}" if request.at_once else ""),
        "--ntasks=1",
        "--cpus-per-task=1",
        f"--chdir={home}",
        f"--output={home.replace('%', '%%')}/slurm-%A_%a.out",
        "--open-mode=append",
        "--requeue",
        "--signal=B:USR1@30",
    ]
    options = [[word] for word in ours] + request.options
    header = [f"#SBATCH {' '.join(map(_quoted, option))}" for option in options]
    command = [sys.executable, "-P", "-m", "wavetank", "sweep", home]
    if request.max_walltime:
        command.append(f"--max-walltime={request.max_walltime:g}")
    body = _BODY.format(command=shlex.join(command), first=array.first)
    return "\n".join(["#!/bin/bash", *header, body])


def submit(folder: Path, planned: Sequence[Array], request: SlurmRequest) -> Iterator[Job | str]:
    """Gives each array's job, or what sbatch said in place of one, as it does for --test-only.

    Under a cap the arrays run in turn, so that it holds for them all.
    """
    # Given again here, since variables such as SBATCH_ACCOUNT outrank the lines of a script.
    command = ["sbatch", "--parsable", *(word for option in request.options for word in option)]
    after: list[str] = []
    for array in planned:
        done = call([*command, *after], script(folder, array, request))
        if not (answers := re.findall(r"(\d+)(?:;(\S+))?\s*$", done.stdout, re.MULTILINE)):
            yield (done.stdout + done.stderr).strip()
            continue
        id, cluster = answers[-1]
        job = Job(id, cluster if request.clusters else "", array.first)
        if request.at_once:  # an id means nothing to another cluster
            after = [f"--dependency=afterany:{job.id}", *on_cluster(job.cluster)]
        yield job


def _ranges(indices: list[int]) -> str:
    runs = groupby(enumerate(indices), lambda pair: pair[1] - pair[0])
    spans = ([index for _, index in run] for _, run in runs)
    return ",".join(f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)


def _quoted(word: str) -> str:
    """For sbatch, which reads its lines by rules of its own, and expands nothing."""
    if not re.search(r"""[\s"'\\#]""", word):
        return word
    return '"' + re.sub(r'["\\]', r"\\\g<0>", word) + '"'
