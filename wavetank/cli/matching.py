"""The command `match`."""

import json
import math
import sys
import tempfile
from pathlib import Path
from typing import Annotated, Any

import typer

from wavetank.cli import options
from wavetank.cli.running import warn
from wavetank.errors import InputError
from wavetank.files import check_output, disk_errors
from wavetank.simulation.stopping import Stopper
from wavetank.wording import counted


def match(
    case: options.CaseArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The signal's table (.csv).")
    ],
    at: Annotated[
        float | None,
        typer.Option(
            metavar="X", help="Where the waves are wanted (m). Default: as the case says."
        ),
    ] = None,
    accuracy: Annotated[
        float, typer.Option(metavar="E", help="Stop when the relative error is this small.")
    ] = 0.01,
    runs: Annotated[int, typer.Option(metavar="N", help="Run the tank at most this often.")] = 12,
    max_stroke: Annotated[
        float | None,
        typer.Option(metavar="M", help="Furthest that the paddle may go from rest (m)."),
    ] = None,
    max_speed: Annotated[
        float | None, typer.Option(metavar="V", help="Fastest that the paddle may move (m/s).")
    ] = None,
    overrides: options.Overrides = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite an existing signal.")] = False,
    as_json: options.AsJson = False,
    quiet: options.Quiet = False,
) -> None:
    """Correct the paddle's signal, run by run, until it makes the waves that the case asks for."""
    stopper = Stopper()
    stopper.catch_signals()
    from wavetank.simulation.api import read_unverified
    from wavetank.studies import match as matching

    def announce(line: str) -> None:
        if not quiet:
            print(line, file=sys.stderr, flush=True)

    loaded = read_unverified(case, overrides or ())
    tables = (Path(table.name) for table in loaded.inputs.values())
    check_output(output, [".csv"], [case, *tables])
    if output.exists() and not force:
        raise InputError(f"{output} exists. Overwrite it with --force, or choose another with -o.")
    with disk_errors(output):  # found now, and not after the first run
        output.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=output.parent).close()
    limits = matching.Limits(*(math.inf if v is None else v for v in (max_stroke, max_speed)))
    found = matching.match(loaded, output, at, accuracy, runs, limits, announce, stopper)
    if as_json:
        print(json.dumps({"file": str(case)} | found, indent=2))
    elif not quiet:
        print(_describe(found))
    warn(found["warnings"])
    if not found["reached"]:
        shortfall = f"the error is {found['error']:.1%}, and {accuracy:.1%} was asked for"
        warn([f"{shortfall}. What stood in the way:\n  " + "\n  ".join(found["obstacles"])])


def _describe(found: dict[str, Any]) -> str:
    lines = [
        f"{found['signal']}: the best signal of {counted(found['runs'], 'run')}",
        f"error {found['error']:.1%} at x = {found['x']:g} m; {found['summary']}",
        f"largest stroke {found['stroke']:.3g} m, and speed {found['speed']:.3g} m/s",
        *found["notes"],
    ]
    return "\n  ".join(lines)
