"""Loading and checking cases."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wavetank.errors import InputError
from wavetank.interface.arguments import PathLike, as_path
from wavetank.interface.progress import clock
from wavetank.interface.warning import warn
from wavetank.wording import show

if TYPE_CHECKING:
    from wavetank.case.case import Case
    from wavetank.case.load import CaseSource
    from wavetank.case.values import Overrides

    CaseLike = Case | Mapping[str, Any] | PathLike


def load_case(path: "CaseLike", overrides: "Overrides | None" = ()) -> "Case":
    """Read and check a case: a file, a mapping with the same keys, or a case that is loaded.

    `overrides` gives values by their dotted keys, or lists `KEY=VALUE` as for `--set`.
    Raises InputError, which lists every mistake.
    """
    from wavetank.setup.plan import verify

    verify(case := read_unverified(path, overrides))
    return case


def source_of(case: "CaseLike", overrides: "Overrides | None") -> tuple["CaseSource", list[str]]:
    """What a case is read from, and all that is to be set in it."""
    from wavetank.case.case import Case
    from wavetank.case.load import CaseSource
    from wavetank.case.values import assignments

    if isinstance(case, Case) and case.origin:
        return case.origin[0], [*case.origin[1], *assignments(overrides)]
    if not isinstance(case, Mapping | str | os.PathLike):
        raise InputError(f"{show(case)} is not a case. Give its file, or a mapping of its keys.")
    return CaseSource(case if isinstance(case, Mapping) else as_path(case)), assignments(overrides)


def read_unverified(case: "CaseLike", overrides: "Overrides | None" = ()) -> "Case":
    """Leaves the physical checks for later, unless there are other mistakes to list them with."""
    from wavetank.case.case import Case, CaseError
    from wavetank.setup.plan import verify

    if isinstance(case, Case) and not overrides:
        return case
    source, changes = source_of(case, overrides)
    try:
        return source.case(changes)
    except CaseError as error:
        lines = error.lines
        try:
            if error.remainder is not None:
                verify(error.remainder)
        except CaseError as physical:
            lines = lines + physical.lines
        raise CaseError(lines) from None


def result_path(case: "Case", output: PathLike | None) -> Path | None:
    """None if neither the case nor the caller has a file."""
    if isinstance(output, Mapping):
        raise InputError("run's second argument is the result's file. Give changes as overrides=.")
    if output is not None:
        return as_path(output)
    if (file := case.settings.output.file) is not None:
        return case.path.parent / file
    return Path(f"{case.path.stem}.h5") if case.has_file else None


def check(case: "CaseLike", overrides: "Overrides | None" = ()) -> dict[str, Any]:
    """Validate a case, and say what would be run and what it would cost.

    `summary` holds the lines that the command prints, each as a label and a text.
    """
    from wavetank.files import describe_size
    from wavetank.setup.assembly import assemble
    from wavetank.setup.file_layout import check_fits, lay_out_file
    from wavetank.setup.instruments import instruments_of
    from wavetank.setup.plan import make_plan
    from wavetank.simulation import cost, preview

    plan = make_plan(read_unverified(case, overrides))
    model, path = assemble(plan), result_path(plan.given, None)
    instruments = list(instruments_of(plan, model))
    layout = lay_out_file(plan, model, instruments)
    check_fits(plan, layout, path or Path(tempfile.gettempdir(), "result"))
    if expected := cost.estimate(plan, model, instruments, layout.bytes):
        steps = " to ".join(f"{float(f'{max(count, 1):.2g}'):,.0f}" for count in expected.steps)
        price = f"{' to '.join(map(clock, expected.seconds))} on this machine, in {steps} steps"
    else:
        price = "unknown"
        plan.warnings.append("the run would stop within its first few steps.")
    warn(plan.warnings)
    return {
        "summary": [
            *preview.describe(plan),
            ("cost", price),
            ("result", f"{path or 'no file'}, {describe_size(layout.bytes)}"),
            *(("note", note) for note in plan.notes),
        ],
        "modes": plan.grid.modes,
        "steps": expected and expected.steps.tolist(),
        "seconds": expected and expected.seconds.tolist(),
        "bytes": layout.bytes,
        "warnings": plan.warnings,
    }
