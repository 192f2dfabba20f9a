"""Sweeps on this machine."""

import os
from collections.abc import Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

from wavetank.errors import InputError, RunInterruptedError
from wavetank.interface import arguments
from wavetank.interface.arguments import PathLike, as_path
from wavetank.interface.cases import source_of
from wavetank.interface.warning import warn
from wavetank.simulation.stopping import Stopper
from wavetank.wording import counted, legible, show

if TYPE_CHECKING:
    from wavetank.batch.folder import Sweep
    from wavetank.batch.outcomes import Outcome
    from wavetank.case.values import Overrides
    from wavetank.interface.cases import CaseLike

Varied = Mapping[str, Any] | Sequence[str] | None


def sweep(
    case: "CaseLike",
    vary: Varied = None,
    output: PathLike | None = None,
    *,
    table: PathLike | None = None,
    overrides: "Overrides | None" = (),
    jobs: int = 1,
    quiet: bool = False,
) -> list[dict[str, Any]]:
    """Run a case for every combination of the values that `vary` lists for its dotted keys.

    Gives the rows of the folder's summary.csv, each with its result's `file`. Call it again, or
    with the folder as the case, to finish what is left.
    """
    check_jobs(jobs := arguments.whole_number("--jobs", jobs))
    opened, stopper = open_sweep(case, vary, output, table, overrides), Stopper()
    with stopper.on_keyboard_interrupt(), stopper.shielded():
        run_unfinished(opened, jobs, stopper, quiet)
        check_ended(outcomes := summarised(opened), stopper)
    if failed := [n for n, outcome in enumerate(outcomes) if outcome.status == "failed"]:
        first = f"{opened.label(failed[0])}: {outcomes[failed[0]].message}"
        warn([f"{counted(len(failed), 'member')} failed. The first is {first}"])
    return [
        {"member": number}
        | dict(zip(opened.recipe.keys, opened.recipe.meanings(member.values), strict=True))
        | {"status": outcome.status, "wall_seconds": outcome.wall_seconds}
        | {"file": opened.path(number, ".h5")}
        | (outcome.statistics or {})
        for number, (member, outcome) in enumerate(zip(opened.members, outcomes, strict=True))
    ]


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs: {jobs} would run nothing. Give 1 or more.")


def open_sweep(
    case: "CaseLike",
    vary: Varied,
    output: PathLike | None,
    table: PathLike | None,
    overrides: "Overrides | None",
    task: int | None = None,
    tentative: bool = False,
) -> "Sweep":
    """`task` is a member that it must have."""
    from wavetank.batch import folder
    from wavetank.batch.proposal import ordinary_file, propose
    from wavetank.batch.variations import expand
    from wavetank.case.values import assignments

    path = as_path(case) if isinstance(case, str | os.PathLike) else None
    if path and os.path.isdir(path):  # noqa: PTH112  Path's version raises on a name too long.
        if vary or table or overrides or (output and as_path(output).resolve() != path.resolve()):
            raise InputError(
                f"{path} is a folder, and a sweep in it has its values already. "
                "Leave out --vary, --table, --set and -o, or give a case file."
            )
        opened = folder.reopen(path, tentative)
        _check_task(task, len(opened.members))
        return opened
    if not (vary or table):
        raise InputError(
            f"{path or 'the case'} is not a sweep's folder, and nothing is varied. "
            "Add --vary KEY=A,B,C or --table FILE."
        )
    if output is None:
        raise InputError("a sweep needs a folder for its results. Add -o DIR.")
    variations = _variations(vary)
    for text in (*variations, *assignments(overrides)):
        if legible(text) != text:
            raise InputError(f"{show(text)} is not UTF-8. Check the terminal's encoding.")
    grid = expand(variations, as_path(table) if table else None)
    warn(grid.warnings)
    _check_task(task, len(grid.rows))
    source, shared = source_of(ordinary_file(path) if path else case, overrides)
    loaded = len(shared) - len(assignments(overrides))  # a loaded case's own may be varied anew
    shared = [
        t for n, t in enumerate(shared) if n >= loaded or t.partition("=")[0] not in grid.keys
    ]
    return folder.settle(propose(source, shared, grid), as_path(output), tentative)


def _variations(vary: Varied) -> list[str]:
    from wavetank.case.values import plain, written

    if not isinstance(vary, Mapping):
        return [*map(str, arguments.items(vary))]

    def listed(key: str, values: Any) -> str:
        if isinstance(values := plain(values, key), list):
            return ",".join(written(value, key) for value in values)
        return values if isinstance(values, str) else written(values, key)

    return [f"{key}={listed(key, values)}" for key, values in vary.items()]


def _check_task(task: int | None, count: int) -> None:
    if task is not None and not 0 <= task < count:
        raise InputError(f"--task: {task} is not a member. Choose from 0 to {count - 1}.")


def run_unfinished(opened: "Sweep", jobs: int, stopper: Stopper, quiet: bool) -> None:
    from wavetank.batch.local import run_members
    from wavetank.batch.summary_table import write_summary
    from wavetank.interface.sweep_progress import SweepProgress

    left = [number for number, outcome in enumerate(write_summary(opened)) if outcome.exit_code]
    with closing(SweepProgress(opened, len(left), quiet)) as progress:
        run_members(opened, left, jobs, stopper, progress)


def summarised(opened: "Sweep") -> list["Outcome"]:
    from wavetank.batch.summary_table import write_summary

    outcomes = write_summary(opened)
    if doubted := [number for number, outcome in enumerate(outcomes) if outcome.has_warnings]:
        log = opened.path(doubted[0], ".log")
        warn([f"{counted(len(doubted), 'member')} had warnings. The first are in {log}."])
    return outcomes


def check_ended(outcomes: list["Outcome"], stopper: Stopper) -> None:
    if unfinished := [each.exit_code for each in outcomes].count(RunInterruptedError.exit_code):
        stopped = f"stopped by {stopper.reason} " if stopper.reason else "ended "
        raise RunInterruptedError(
            f"{stopped}with {counted(unfinished, 'member')} to go. Run it again to go on."
        )
