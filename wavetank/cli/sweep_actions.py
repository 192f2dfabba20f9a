"""What each form of `sweep` does and prints."""

import os
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import typer

from wavetank.batch import folder, slurm
from wavetank.batch.folder import SUMMARY, Sweep
from wavetank.batch.local import run_members
from wavetank.batch.outcomes import Outcome, outcome_of
from wavetank.batch.proposal import propose
from wavetank.batch.slurm_commands import OVERRULING
from wavetank.batch.slurm_queue import Job, Queue, submitting
from wavetank.batch.summary_table import is_worth_rebuilding, write_summary
from wavetank.batch.variations import expand
from wavetank.cli.running import warn
from wavetank.cli.sweep_progress import SweepProgress
from wavetank.errors import InputError, RunInterruptedError, WavetankError
from wavetank.results.lock import BusyError
from wavetank.simulation.stopping import Stopper
from wavetank.wording import counted, legible, show


class Wanted(NamedTuple):
    case: Path
    variations: list[str]
    table: Path | None
    overrides: list[str]
    output: Path | None


def open_sweep(wanted: Wanted, task: int | None, tentative: bool) -> Sweep:
    case, variations, table, overrides, output = wanted
    if os.path.isdir(case):  # noqa: PTH112  Path's version raises on a name that is too long.
        if variations or table or overrides or (output and output.resolve() != case.resolve()):
            raise InputError(
                f"{case} is a folder, and a sweep in it has its values already. "
                "Leave out --vary, --table, --set and -o, or give a case file."
            )
        sweep = folder.reopen(case, tentative)
        _check_task(task, len(sweep.members))
        return sweep
    if not (variations or table):
        raise InputError(
            f"{case} is not a sweep's folder, and nothing is varied. "
            "Add --vary KEY=A,B,C or --table FILE."
        )
    if output is None:
        raise InputError("a sweep needs a folder for its results. Add -o DIR.")
    for text in (*variations, *overrides):
        if legible(text) != text:
            raise InputError(f"{show(text)} is not UTF-8. Check the terminal's encoding.")
    grid = expand(variations, table)
    warn([*grid.warnings])
    _check_task(task, len(grid.rows))
    return folder.settle(propose(case, overrides, grid), output, tentative)


def _check_task(task: int | None, count: int) -> None:
    if task is not None and not 0 <= task < count:
        raise InputError(f"--task: {task} is not a member. Choose from 0 to {count - 1}.")


def list_members(sweep: Sweep, task: int | None) -> None:
    for number in range(len(sweep.members)) if task is None else [task]:
        print(f"{sweep.label(number)}: {outcome_of(sweep, number).status}")


def summarise(sweep: Sweep, quiet: bool) -> list[Outcome]:
    outcomes = write_summary(sweep)
    if not quiet:
        tally = Counter(outcome.status for outcome in outcomes)
        counts = ", ".join(f"{count:,} {status}" for status, count in sorted(tally.items()))
        print(f"{sweep.folder / SUMMARY}: {counts}")
    if doubted := [number for number, outcome in enumerate(outcomes) if outcome.has_warnings]:
        log = sweep.path(doubted[0], ".log")
        count = counted(len(doubted), "member")
        print(f"warning: {count} had warnings. The first are in {log}.", file=sys.stderr)
    return outcomes


def run_here(sweep: Sweep, jobs: int, stopper: Stopper, quiet: bool) -> None:
    left = [number for number, outcome in enumerate(write_summary(sweep)) if outcome.exit_code]
    with stopper.shielded():
        with closing(SweepProgress(sweep, len(left), quiet)) as progress:
            run_members(sweep, left, jobs, stopper, progress)
        codes = [outcome.exit_code for outcome in summarise(sweep, quiet) if outcome.exit_code]
    if unfinished := codes.count(RunInterruptedError.exit_code):
        stopped = f"stopped by {stopper.reason} " if stopper.reason else "ended "
        raise RunInterruptedError(
            f"{stopped}with {counted(unfinished, 'member')} to go. Run it again to go on."
        )
    raise typer.Exit(min(codes, default=0))


def run_task(sweep: Sweep, number: int, stopper: Stopper, quiet: bool) -> None:
    outcome = outcome_of(sweep, number)
    with stopper.shielded():
        if outcome.exit_code:
            with closing(SweepProgress(sweep, 1, quiet)) as progress:
                run_members(sweep, [number], 1, stopper, progress)
            outcome = progress.last or Outcome("pending")
        if outcome.status == "running":
            raise BusyError(f"{sweep.label(number)} is being run by another job. Wait for that.")
        if is_worth_rebuilding(sweep):
            write_summary(sweep)
        if not quiet:
            print(f"{sweep.label(number)}: {outcome.status}")
    raise typer.Exit(outcome.exit_code)


def print_scripts(sweep: Sweep, request: slurm.SlurmRequest) -> None:
    queue = Queue(sweep.folder)
    outcomes = [outcome_of(sweep, number) for number in range(len(sweep.members))]
    arrays = _arrays_to_submit(sweep, outcomes, queue, request)
    scripts = "\n".join(slurm.script(sweep.folder, array, request) for array in arrays)
    sys.stdout.buffer.write(os.fsencode(scripts))  # the folder's name, byte for byte
    if len(arrays) > 1:
        print(f"These are {len(arrays)} scripts, one for each array.", file=sys.stderr)
    for name in OVERRULING:
        if arrays and name in os.environ:
            print(f"warning: {name} outranks the script. Unset it to submit that.", file=sys.stderr)


def submit(sweep: Sweep, request: slurm.SlurmRequest, quiet: bool) -> None:
    with submitting(sweep.folder) as queue:
        arrays = _arrays_to_submit(sweep, write_summary(sweep), queue, request)
        total = left = sum(len(array.members) for array in arrays)
        try:
            for job, array in zip(slurm.submit(sweep.folder, arrays, request), arrays, strict=True):
                left -= len(array.members)
                members = counted(len(array.members), "member")
                if isinstance(job, Job):
                    queue.add(job)
                    if not quiet:
                        print(f"Submitted job {job.id}: {members}", flush=True)
                else:
                    message = f"warning: sbatch named no job for {members}. Check squeue.\n{job}"
                    print(message.strip(), file=sys.stderr)
        except WavetankError as error:
            rest = f"\n{left:,} members are left. Run it again once the others are done."
            raise type(error)(f"{error}{rest if left < total else ''}") from None


def _arrays_to_submit(
    sweep: Sweep, outcomes: list[Outcome], queue: Queue, request: slurm.SlurmRequest
) -> list[slurm.Array]:
    idle = {
        n for n, outcome in enumerate(outcomes) if outcome.status not in ("finished", "running")
    }
    if not (left := sorted(idle - queue.members)):
        print(f"Every member of {sweep.folder} is finished, running or queued.", file=sys.stderr)
        return []
    if queued := len(idle) - len(left):
        print(f"Leaving out {counted(queued, 'member')} already in the queue.", file=sys.stderr)
    return slurm.arrays(left, slurm.array_size(request.clusters))
