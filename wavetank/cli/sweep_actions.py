"""What each form of `sweep` does and prints."""

import os
import sys
from collections import Counter
from contextlib import closing

import typer

from wavetank.batch import slurm
from wavetank.batch.folder import SUMMARY, Sweep
from wavetank.batch.local import run_members
from wavetank.batch.outcomes import Outcome, outcome_of
from wavetank.batch.slurm_commands import OVERRULING
from wavetank.batch.slurm_queue import Job, Queue, submitting
from wavetank.batch.summary_table import is_worth_rebuilding, write_summary
from wavetank.errors import WavetankError
from wavetank.interface.sweep_progress import SweepProgress
from wavetank.interface.sweeping import check_ended, run_unfinished, summarised
from wavetank.results.lock import BusyError
from wavetank.simulation.stopping import Stopper
from wavetank.wording import counted


def list_members(sweep: Sweep, task: int | None) -> None:
    for number in range(len(sweep.members)) if task is None else [task]:
        print(f"{sweep.label(number)}: {outcome_of(sweep, number).status}")


def summarise(sweep: Sweep, quiet: bool) -> list[Outcome]:
    outcomes = summarised(sweep)
    if not quiet:
        tally = Counter(outcome.status for outcome in outcomes)
        counts = ", ".join(f"{count:,} {status}" for status, count in sorted(tally.items()))
        print(f"{sweep.folder / SUMMARY}: {counts}")
    return outcomes


def run_here(sweep: Sweep, jobs: int, stopper: Stopper, quiet: bool) -> None:
    with stopper.shielded():
        run_unfinished(sweep, jobs, stopper, quiet)
        outcomes = summarise(sweep, quiet)
    check_ended(outcomes, stopper)
    raise typer.Exit(min((each.exit_code for each in outcomes if each.exit_code), default=0))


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
