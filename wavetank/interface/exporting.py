"""Records and replayed flow, in files for other programs."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from wavetank.errors import InputError
from wavetank.files import check_output
from wavetank.interface import arguments, sources
from wavetank.interface.arguments import Numbers, PathLike, Words, as_path
from wavetank.interface.progress import progress_bar
from wavetank.wording import shorten

if TYPE_CHECKING:
    from wavetank.analysis.reports.gauge_source import GaugeSource, Selection
    from wavetank.analysis.reports.saved_run import SavedRun
    from wavetank.studies.export.grids import Axis

CONTENTS = {
    "gauges": ("--gauge",),
    "reflection": ("--gauge",),
    "probes": (),
    "paddle": (),
    "loads": (),
    "shoreline": (),
    "overtopping": (),
    "breaking": (),
    "budget": (),
    "elevation": ("--x", "--interval"),
    "kinematics": ("--x", "--y", "--interval"),
}
"""With the flags that apply to each."""
AXIS = "FROM:TO:COUNT"
_OF_GAUGES, _GRIDS = ("gauges", "reflection"), ("elevation", "kinematics")


class Exported(NamedTuple):
    what: str
    sizes: dict[str, int]
    """Of each axis."""


def export(
    source: Any,
    output: PathLike,
    what: str | None = None,
    *,
    x: Numbers = None,
    y: Numbers = None,
    interval: float | None = None,
    gauge: Words = None,
    start: float | None = None,
    stop: float | None = None,
    force: bool = False,
    depth: Numbers = None,
    columns: Words = None,
    unit: str | None = None,
    sheet: str | None = None,
) -> Exported:
    path, selection = as_path(output), sources.selection(gauge, start, stop)
    options = sources.TableOptions(x, depth, columns, interval, unit, sheet)
    what = arguments.choice("--what", what, CONTENTS)
    if sources.is_table(source):
        sources.refuse_unless_of_gauges(source, what := what or "gauges", _OF_GAUGES)
        arguments.refuse_unused({"--y": y}, (), "a table")
        _check(path, what, [as_path(source)], force)
        with sources.opened_table(source, options) as gauges:
            return Exported(what, {"time": _export_gauges(gauges, what, selection, path)})

    what = what or ("gauges" if x is None and y is None else _GRIDS[y is not None])
    given = options.by_flag() | {"--y": y, "--gauge": gauge}
    arguments.refuse_unused(given, CONTENTS[what], f"--what {what} of a result")
    along, up, step = axis("--x", x), axis("--y", y), arguments.number("--interval", interval)
    with sources.opened_result(source) as saved, progress_bar() as progress:
        _check(path, what, _input_files(saved), force)
        if what not in _GRIDS:
            return Exported(what, {"time": _export_records(saved, what, selection, path)})
        from wavetank.studies.export.grids import FlowGrid, GridRequest

        request = GridRequest(along, up, selection.start, selection.end, step)
        grid = FlowGrid(saved, request, kinematics=what == "kinematics")
        grid.write(path, progress)
        return Exported(what, {name: values.size for name, values in grid.axes.items()})


def axis(flag: str, value: Numbers) -> "Axis | None":
    """One place, a list or an array of them, or a tuple or a text of first, last and count."""
    if value is None:
        return None
    import numpy as np

    from wavetank.studies.export.grids import Axis

    is_even = isinstance(value, str) or (isinstance(value, tuple) and len(value) == 3)
    match places := arguments.finite_numbers(text := arguments.as_typed(value, ":"), ":"):
        case [first, last, count] if is_even and first < last and count >= 2 and count.is_integer():
            return Axis(first, last, int(count))
        case [_, *others] if not (is_even and others):
            return Axis(min(places), max(places), len(places), np.array(places))
    example = "0:20:101" if flag == "--x" else "-1:0.2:25"
    raise InputError(
        f"{flag} {shorten(text)} is not an axis. Give one place, or {AXIS} in increasing order "
        f"with a count of 2 or more, as in {flag} {example}."
    )


def _input_files(saved: "SavedRun") -> list[Path]:
    """The result, and where the tables that its case read are likely to be."""
    from wavetank.results.reader import stored_case

    names = [table.name for table in stored_case(saved.result).inputs.values()]
    return [
        saved.path,
        *(folder / name for name in names for folder in (Path(), saved.path.parent)),
    ]


def _check(output: Path, what: str, inputs: list[Path], force: bool) -> None:
    check_output(output, (".csv", ".nc", ".h5") if what in _GRIDS else (".csv",), inputs)
    if output.exists() and not force:
        raise InputError(f"{output} exists. Overwrite it with --force, or choose another name.")


def _export_gauges(source: "GaugeSource", what: str, selection: "Selection", path: Path) -> int:
    from wavetank.studies.export.records import export_gauges, export_trains

    return (export_gauges if what == "gauges" else export_trains)(source, selection, path)


def _export_records(saved: "SavedRun", what: str, selection: "Selection", path: Path) -> int:
    from wavetank.analysis.reports.channels import GROUPS
    from wavetank.analysis.reports.tank_gauges import TankGauges
    from wavetank.studies.export.records import export_breaking, export_group

    if what in _OF_GAUGES:
        return _export_gauges(TankGauges(saved), what, selection, path)
    if what == "breaking":
        return export_breaking(saved, selection, path)
    return export_group(saved, GROUPS.get(what, "diagnostics"), selection, path)
