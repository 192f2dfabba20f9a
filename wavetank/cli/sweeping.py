"""The command `sweep`: its options, and which of them go together."""

from pathlib import Path
from typing import Annotated, Any

import typer

from wavetank.cli import options
from wavetank.errors import InputError
from wavetank.interface.arguments import seconds
from wavetank.interface.sweeping import check_jobs, open_sweep
from wavetank.simulation.stopping import Stopper


def _slurm_option(*names: str, metavar: str, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel="With --slurm")


def sweep(
    case: Annotated[
        Path, typer.Argument(metavar="CASE", help="A case file, or a sweep's folder to go on with.")
    ],
    variations: Annotated[
        list[str] | None,
        typer.Option(
            "--vary",
            metavar="KEY=A,B,C",
            help="Values, or ranges such as 1:2:0.25. Repeat it to run every combination.",
        ),
    ] = None,
    table: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A member for each row, under a header of dotted keys."),
    ] = None,
    overrides: options.Overrides = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="The sweep's folder.")
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs", "-j", metavar="N", help="Members at once. Default: 1 here, any on Slurm."
        ),
    ] = None,
    task: Annotated[
        int | None, typer.Option(metavar="I", help="Run only this member, counted from 0.")
    ] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit a Slurm job array.")] = False,
    summary: Annotated[
        bool, typer.Option("--summary", help="Only rebuild summary.csv, and count the members.")
    ] = False,
    dry_run: Annotated[
        bool,
        typer.Option("--dry-run", help="Set up DIR, and print the members or the Slurm script."),
    ] = False,
    max_walltime: options.MaxWalltime = None,
    quiet: options.Quiet = False,
    partition: Annotated[str | None, _slurm_option(metavar="NAME", help="The partition.")] = None,
    time: Annotated[
        str | None, _slurm_option(metavar="T", help="Each task's limit: minutes, or 1:30:00.")
    ] = None,
    account: Annotated[str | None, _slurm_option(metavar="NAME", help="Who is charged.")] = None,
    sbatch: Annotated[
        list[str] | None,
        _slurm_option(metavar="OPTION", help="Any other, as --sbatch=--mem=2G. May be repeated."),
    ] = None,
) -> None:
    """Run a case for many values of its keys. Run it again to finish what is left."""
    walltime = seconds(max_walltime)
    stopper = Stopper(None if slurm else walltime)
    stopper.catch_signals()
    _check_mode(jobs, task, slurm, summary, dry_run)
    if not slurm and (partition or time or account or sbatch):
        raise InputError("--partition, --time, --account and --sbatch are for Slurm. Add --slurm.")
    from wavetank.batch.slurm import SlurmRequest, sbatch_options

    request = SlurmRequest(sbatch_options(partition, time, account, sbatch or ()), jobs, walltime)
    from wavetank.cli import sweep_actions as actions

    opened = open_sweep(case, variations, output, table, overrides, task, tentative=dry_run)
    if summary:
        actions.summarise(opened, quiet)
    elif slurm and dry_run:
        actions.print_scripts(opened, request)
    elif slurm:
        actions.submit(opened, request, quiet)
    elif dry_run:
        actions.list_members(opened, task)
    elif task is not None:
        actions.run_task(opened, task, stopper, quiet)
    else:
        actions.run_here(opened, jobs or 1, stopper, quiet)


def _check_mode(
    jobs: int | None, task: int | None, slurm: bool, summary: bool, dry_run: bool
) -> None:
    check_jobs(jobs)
    if task is not None and (slurm or jobs):
        raise InputError("--task runs one member, here. Leave out --slurm and --jobs.")
    if summary and (slurm or jobs or dry_run or task is not None):
        raise InputError("--summary runs nothing. Give it alone: wavetank sweep DIR --summary.")
