"""Submits members as Slurm job arrays, whose tasks requeue themselves when they are stopped."""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from wavetank.errors import InputError, WavetankError
from wavetank.wording import show

_DEFAULT_ARRAY_SIZE = 1001  # Slurm's own
_PATIENCE = 120  # seconds for the controller to answer
_TIME = re.compile(r"(\d+-)?\d+(:\d+){0,2}|infinite|unlimited", re.IGNORECASE)
_OURS = re.compile(r"-a.*|--array|--wrap")

_BODY = """
# Bash passes no signal on by itself, and a trap cuts a wait short.
trap 'kill -USR1 "$task" 2>/dev/null' USR1 TERM
{command} --task "$(({first} + SLURM_ARRAY_TASK_ID))" &
task=$!
while wait "$task"; status=$?; kill -0 "$task" 2>/dev/null; do :; done

# If it was stopped, go on later. A cancelled job must stay so, and Slurm requeues a pre-empted one.
if [[ $status =~ ^(75|138|143)$ ]]; then
    job="${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID"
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
    return [_words(text) for text in (*given, *others)]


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


def array_size() -> int:
    """The most tasks that this cluster allows in one array."""
    config = ""
    with suppress(WavetankError):
        config = _call(["scontrol", "show", "config"])
    limits = re.findall(r"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)", config)
    if not (size := min(map(int, limits), default=_DEFAULT_ARRAY_SIZE)):
        raise WavetankError("this cluster allows no job arrays. Submit each member with --task.")
    return size


def arrays(members: Sequence[int], size: int) -> list[Array]:
    blocks = groupby(members, lambda member: member - member % size)
    return [Array(first, list(block)) for first, block in blocks]


def script(folder: Path, array: Array, request: SlurmRequest) -> str:
    home = str(folder.absolute())
    if "\\" in home or not home.isprintable():  # a backslash turns off the patterns of --output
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


def submit(folder: Path, planned: Sequence[Array], request: SlurmRequest) -> Iterator[str]:
    """Gives each array's job id. Under a cap they run in turn, so that it holds for them all."""
    # Given again here, since variables such as SBATCH_ACCOUNT outrank the lines of a script.
    command = ["sbatch", "--parsable", *(word for option in request.options for word in option)]
    after: list[str] = []
    for array in planned:
        job = _call([*command, *after], script(folder, array, request)).split()[-1].split(";")[0]
        after = [f"--dependency=afterany:{job}"] if request.at_once else []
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


def _call(command: list[str], given: str = "") -> str:
    try:
        done = subprocess.run(
            command,
            input=given,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_PATIENCE,
        )
    except OSError:
        raise WavetankError(
            f"{command[0]} cannot be run here. Submit from a Slurm cluster, "
            "or see the script with --dry-run."
        ) from None
    except subprocess.TimeoutExpired:
        raise WavetankError(f"{command[0]} got no answer. Check squeue, and try again.") from None
    if done.returncode or not done.stdout.strip():
        raise WavetankError(done.stderr.strip() or f"{command[0]} failed, and gave no reason.")
    return done.stdout
