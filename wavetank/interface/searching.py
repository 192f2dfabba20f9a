"""The searches that run a case again and again: `converge` and `match`."""

import math
import os
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wavetank.errors import InputError
from wavetank.files import check_output, disk_errors
from wavetank.interface.analysing import as_json
from wavetank.interface.arguments import PathLike, as_path, number, whole_number
from wavetank.interface.cases import read_unverified
from wavetank.interface.warning import warn
from wavetank.simulation.stopping import Stopper

if TYPE_CHECKING:
    from wavetank.case.case import Case
    from wavetank.case.values import Overrides
    from wavetank.interface.cases import CaseLike


def converge(
    case: "CaseLike",
    accuracy: float = 0.01,
    refinements: int = 2,
    *,
    overrides: "Overrides | None" = (),
    quiet: bool = False,
) -> dict[str, Any]:
    """Estimate each gauge's error, and find the cheapest settings that are accurate enough.

    Gives the mapping that `wavetank converge --json` prints.
    """
    if isinstance(case, str | os.PathLike) and as_path(case).suffix == ".h5":
        raise InputError(f"{case} is a result. converge runs a case, so give its YAML file.")
    from wavetank.studies.converge import converge

    def announce(modes: int, tolerance: float | str) -> None:
        shown = tolerance if isinstance(tolerance, str) else f"{tolerance:g}"
        _say(f"running {modes} modes, tolerance {shown}", quiet)

    asked = number("--accuracy", accuracy), whole_number("--refinements", refinements)
    found = converge(loaded := read_unverified(case, overrides), *asked, announce)
    warn(found["warnings"])
    return _report(loaded, found)


def match(
    case: "CaseLike",
    output: PathLike,
    *,
    at: float | None = None,
    accuracy: float = 0.01,
    runs: int = 12,
    max_stroke: float | None = None,
    max_speed: float | None = None,
    overrides: "Overrides | None" = (),
    force: bool = False,
    quiet: bool = False,
    _stopper: Stopper | None = None,
) -> dict[str, Any]:
    """Correct the paddle's signal, run by run, until it makes the waves that the case asks for.

    Writes the best signal to `output`, and gives the mapping that `wavetank match --json` prints.
    """
    from wavetank.studies import match as matching

    loaded, path = read_unverified(case, overrides), as_path(output)
    tables = (Path(table.name) for table in loaded.inputs.values())
    check_output(path, [".csv"], [loaded.path, *tables])
    if path.exists() and not force:
        raise InputError(f"{path} exists. Overwrite it with --force, or choose another with -o.")
    with disk_errors(path):  # found now, and not after the first run
        path.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path.parent).close()
    most = number("--max-stroke", max_stroke), number("--max-speed", max_speed)
    limits = matching.Limits(*(math.inf if value is None else value for value in most))
    asked = number("--at", at), number("--accuracy", accuracy), whole_number("--runs", runs)
    found = matching.match(loaded, path, *asked, limits, lambda line: _say(line, quiet), _stopper)
    warn(found["warnings"])
    if not found["reached"]:
        shortfall = f"the error is {found['error']:.1%}, and {accuracy:.1%} was asked for"
        warn([f"{shortfall}. What stood in the way:\n  " + "\n  ".join(found["obstacles"])])
    return _report(loaded, found)


def _say(line: str, quiet: bool) -> None:
    if not quiet:
        print(line, file=sys.stderr, flush=True)


def _report(case: "Case", found: dict[str, Any]) -> dict[str, Any]:
    return as_json({"file": str(case.path) if case.has_file else None} | found)
