"""The command `match`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from wavetank.cli import options
from wavetank.cli.printed_warnings import at_the_end
from wavetank.interface import searching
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
    asked: dict[str, Any] = {"at": at, "accuracy": accuracy, "runs": runs, "overrides": overrides}
    limits: dict[str, Any] = {"max_stroke": max_stroke, "max_speed": max_speed}
    with at_the_end():
        found = searching.match(
            case, output, force=force, quiet=quiet, _stopper=stopper, **asked, **limits
        )
        if as_json:
            print(json.dumps(found, indent=2))
        elif not quiet:
            print(_describe(found))


def _describe(found: dict[str, Any]) -> str:
    lines = [
        f"{found['signal']}: the best signal of {counted(found['runs'], 'run')}",
        f"error {found['error']:.1%} at x = {found['x']:g} m; {found['summary']}",
        f"largest stroke {found['stroke']:.3g} m, and speed {found['speed']:.3g} m/s",
        *found["notes"],
    ]
    return "\n  ".join(lines)
