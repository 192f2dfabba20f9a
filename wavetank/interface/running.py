"""Running a case."""

import tempfile
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING

from wavetank.errors import InputError, RunError
from wavetank.interface import arguments
from wavetank.interface.arguments import PathLike
from wavetank.interface.cases import read_unverified, result_path
from wavetank.interface.progress import RunProgress
from wavetank.interface.warning import warn
from wavetank.simulation.stopping import Stopper

if TYPE_CHECKING:
    from wavetank.case.case import Case
    from wavetank.case.values import Overrides
    from wavetank.interface.cases import CaseLike
    from wavetank.interface.result import Result
    from wavetank.parts.base.plan import Plan
    from wavetank.simulation.run import Progress


def run(
    case: "CaseLike",
    output: PathLike | None = None,
    *,
    overrides: "Overrides | None" = (),
    force: bool = False,
    resume: bool = False,
    max_walltime: float | str | None = None,
    quiet: bool = False,
) -> "Result":
    """Run a case, and give its result. With no file behind the case and no `output`, none is left.

    Raises InputError before any work, or RunError if the run stops early.
    """
    from wavetank.results.reader import without_file

    stopper, loaded = Stopper(arguments.seconds(max_walltime)), read_unverified(case, overrides)
    if path := result_path(loaded, output):
        with stopper.on_keyboard_interrupt():
            return run_into(path, loaded, stopper, force=force, resume=resume, quiet=quiet)
    if resume or max_walltime:
        raise InputError("a run can only go on from a file. Give it an output.")
    with tempfile.TemporaryDirectory(prefix="wavetank-") as folder:
        try:
            return without_file(run_into(Path(folder, "result.h5"), loaded, stopper, quiet=quiet))
        except RunError as error:
            error.args = (str(error).replace(f"{folder}/result.h5", "This error's result"),)
            error.result = error.result and without_file(error.result)
            raise


def run_into(
    path: Path,
    case: "Case",
    stopper: Stopper,
    *,
    force: bool = False,
    resume: bool = False,
    quiet: bool = False,
) -> "Result":
    """What is known to be doubtful beforehand is warned of beforehand."""
    from wavetank.interface.result import Result
    from wavetank.simulation.execution import execute

    told: list[str] = []
    with ExitStack() as cleanup:

        def watch(plan: "Plan") -> "Progress":
            told.extend(plan.warnings)
            warn(plan.warnings)
            progress = cleanup.enter_context(closing(RunProgress(plan.start_time, plan.end_time)))
            return (lambda t: None) if quiet else progress

        try:
            execute(case, path, force=force, resume=resume, stopper=stopper, watcher=watch)
        except RunError as error:
            failure = RunError(f"{error} {path} holds the run up to then.")
            failure.result = Result(path)
            raise failure from None
    result = Result(path, is_fresh=True)
    warn(text for text in result.warnings if text not in told)
    return result
