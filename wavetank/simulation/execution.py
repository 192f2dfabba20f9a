"""Runs a case into a file, afresh or from the checkpoint that the file holds."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from wavetank.case.case import Case
from wavetank.compiled.cache import when_saved
from wavetank.errors import InputError
from wavetank.files import disk_errors
from wavetank.parts.base.plan import Plan
from wavetank.results import lock
from wavetank.results.reader import Result, read_report
from wavetank.results.writer import Writer, mark_running
from wavetank.setup.assembly import assemble
from wavetank.setup.file_layout import check_fits, lay_out_file
from wavetank.setup.instruments import instruments_of
from wavetank.setup.plan import make_plan
from wavetank.simulation.accuracy import calibrated
from wavetank.simulation.resume import continuation
from wavetank.simulation.run import Progress, Run
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.stopping import Stopper
from wavetank.simulation.verdict import judge
from wavetank.version import __version__

Watcher = Callable[[Plan], Progress]
"""Told of the plan when the run is about to start."""


def execute(
    case: Case,
    path: Path,
    *,
    force: bool = False,
    resume: bool = False,
    stopper: Stopper | None = None,
    watcher: Watcher | None = None,
) -> Result:
    if force and resume:
        raise InputError("--force starts afresh and --resume goes on. Give only one of them.")
    stopper = stopper or Stopper()
    with disk_errors(path):
        _check_target(case, path)
        going_on = resume and path.exists()
    if going_on and _is_complete(case, Result(path)):  # which needs no right to write
        return Result(path)
    with ExitStack() as held:
        held.enter_context(when_saved(stopper.gain))
        plan = None if going_on else make_plan(case)
        with disk_errors(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            locked = held.enter_context(lock.writing(path))
        if going_on := resume and path.exists():  # another job may have come and gone
            if _is_complete(case, Result(path)):
                return Result(path)
            plan = _plan_to_go_on(case, path)
        elif path.exists() and not force:
            raise InputError(
                f"{path} exists. Overwrite it with --force, go on with --resume, "
                "or choose another file with -o."
            )
        plan = plan or make_plan(case)
        if not going_on:
            plan = calibrated(plan)
        if not locked:
            plan.warnings.append(
                "this file system has no locks, so a second job could spoil the file."
            )
        _carry_out(plan, path, going_on, stopper, watcher)
    return Result(path, is_fresh=True)


def _check_target(case: Case, path: Path) -> None:
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file. Name the result itself, as in -o result.h5.")
    if case.has_file and path.resolve() == case.path.resolve():
        raise InputError(f"{path} is the case file. Choose another name for the result with -o.")


def _is_complete(case: Case, result: Result) -> bool:
    _, longer = continuation(case, result)
    return not longer and result.status == "finished"


def _plan_to_go_on(case: Case, path: Path) -> Plan:
    result = Result(path)
    (stored, _), report = continuation(case, result), read_report(result)
    if report["status"] == "interrupted":  # building the tank can take a while
        mark_running(path)
    # A stored case has no defaults left to remark on, so keep what was said at first.
    notes = report["notes"][: report.get("notes_on_the_case")]
    plan = replace(make_plan(stored), given=case, notes=notes)
    if (version := result.attrs["wavetank_version"]) != __version__:
        plan.warnings.append(f"wavetank {version} began this run, and {__version__} goes on.")
    return plan


def _carry_out(
    plan: Plan, path: Path, going_on: bool, stopper: Stopper, watcher: Watcher | None
) -> None:
    model = assemble(plan)
    instruments = list(instruments_of(plan, model))
    layout = lay_out_file(plan, model, instruments)
    if not going_on or Result(path).attrs["case"] != layout.case:
        check_fits(plan, layout, path)
    simulation, writer = Simulation(plan, model), Writer(path, layout)
    run = Run(simulation, instruments, writer, stopper)
    progress = watcher(plan) if watcher else lambda t: None
    stopper.writing = True
    checkpoint = None
    if going_on:
        checkpoint = writer.reopen()
    else:
        writer.create(run.report("running"))
    try:
        run.go(checkpoint, progress)
        with Result(path, is_fresh=True) as result:
            warnings, notes = judge(plan, result)
        writer.report(run.report("finished", warnings=warnings, notes=notes))
    finally:
        writer.close()
