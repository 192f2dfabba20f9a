"""How each member stands. Its result has the last word, and a note saves reading that again."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from wavetank.analysis.reports.sweep_columns import summary_columns
from wavetank.batch.folder import Sweep
from wavetank.errors import RunError, RunInterruptedError, WavetankError
from wavetank.files import publish
from wavetank.results.reader import Result, read_report
from wavetank.studies.opening import saved_run

_NOTES = ".outcomes"
_EXIT_CODES = {"finished": 0, "failed": RunError.exit_code}


class Outcome(NamedTuple):
    status: str
    """`pending`, or one of a result's."""
    exit_code: int = RunInterruptedError.exit_code
    message: str = ""
    wall_seconds: float | None = None
    has_warnings: bool = False
    statistics: dict[str, float] | None = None
    """Only of a finished run, so that no average over part of one is taken for the whole."""


def outcome_of(sweep: Sweep, number: int) -> Outcome:
    with suppress(OSError, ValueError, TypeError):
        stamp, fields = json.loads(_note(sweep, number).read_bytes())
        if stamp == _stamp(sweep, number):
            return Outcome(**fields)
    return inspect(sweep, number)


def inspect(sweep: Sweep, number: int, failure: WavetankError | None = None) -> Outcome:
    """Read a member's result. `failure` is what stopped it, which the result may not know."""
    stamp, outcome = _stamp(sweep, number), Outcome("pending")
    try:
        if stamp:
            outcome = _read(Result(sweep.path(number, ".h5")))
    except WavetankError as error:
        failure = failure or WavetankError(str(error))
    if failure and outcome.status != "finished":
        outcome = Outcome("failed", failure.exit_code, str(failure), outcome.wall_seconds)
    if outcome.status in _EXIT_CODES:
        with suppress(WavetankError):
            publish(_note(sweep, number), json.dumps([stamp, outcome._asdict()]).encode())
    return outcome


def forget(sweep: Sweep, number: int) -> None:
    with suppress(OSError):
        _note(sweep, number).unlink()


def all_ended(sweep: Sweep) -> bool:
    """A quick guess, which opens no member's files."""
    return len(list((sweep.folder / _NOTES).glob("*.json"))) >= len(sweep.members)


def _read(result: Result) -> Outcome:
    with result:
        report = read_report(result)
        status = report["status"]
        return Outcome(
            status,
            _EXIT_CODES.get(status, RunInterruptedError.exit_code),
            report["message"],
            round(report["wall_seconds"], 3),
            bool(report["warnings"]),
            summary_columns(saved_run(result)) if status == "finished" else None,
        )


def _note(sweep: Sweep, number: int) -> Path:
    return sweep.folder / _NOTES / f"{number}.json"


def _stamp(sweep: Sweep, number: int) -> list[int] | None:
    try:
        status = sweep.path(number, ".h5").stat()
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns]
