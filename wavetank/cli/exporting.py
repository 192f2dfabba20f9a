"""The command `export`."""

from enum import StrEnum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wavetank.cli import gauge_tables, selecting
from wavetank.errors import InputError
from wavetank.wording import counted

if TYPE_CHECKING:
    from wavetank.studies.gauge_source import GaugeSource, Selection
    from wavetank.studies.saved_run import SavedRun


class Content(StrEnum):
    gauges = auto()
    reflection = auto()
    probes = auto()
    paddle = auto()
    loads = auto()
    shoreline = auto()
    breaking = auto()
    budget = auto()
    elevation = auto()
    kinematics = auto()


_OF_GAUGES, _GRIDS = ("gauges", "reflection"), ("elevation", "kinematics")
_FLAGS = {
    "gauges": ("--gauge",),
    "reflection": ("--gauge",),
    "elevation": ("--x", "--interval"),
    "kinematics": ("--x", "--y", "--interval"),
}
_AXIS = "FROM:TO:COUNT"


def export(
    file: gauge_tables.ResultOrTable,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="A .csv, or for a grid a .nc or .h5."),
    ],
    what: Annotated[
        Content | None,
        typer.Option(help="Default: kinematics with --y, elevation with --x, or else gauges."),
    ] = None,
    x: Annotated[
        str | None,
        typer.Option(
            "--x", metavar=_AXIS, help="The grid's columns (m), or one x. For a table: X1,X2,..."
        ),
    ] = None,
    y: Annotated[
        str | None, typer.Option("--y", metavar=_AXIS, help="The grid's levels (m), or one y.")
    ] = None,
    interval: Annotated[
        float | None,
        typer.Option(
            metavar="DT", help="The time step (s) of the grid, or of a table with no time."
        ),
    ] = None,
    gauge: selecting.GaugeNumbers = None,
    start: selecting.Start = None,
    end: selecting.End = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite an existing file.")] = False,
    depth: gauge_tables.Depths = None,
    columns: gauge_tables.ColumnNames = None,
    unit: gauge_tables.Unit = None,
    sheet: gauge_tables.Sheet = None,
) -> None:
    """Write records as CSV, or elevation and kinematics on an even grid."""
    numbers = selecting.gauge_numbers(gauge)
    described = gauge_tables.TableOptions(x, depth, columns, interval, unit, sheet)
    from wavetank.studies.export import grids
    from wavetank.studies.gauge_source import Selection

    selection = Selection(numbers, start, end)
    if gauge_tables.is_table(file):
        content = what or "gauges"
        gauge_tables.refuse_unless_of_gauges(file, content, _OF_GAUGES)
        selecting.refuse_unused({"--y": y}, (), "a table")
        _check(output, content, [file], force)
        with described.opened(file) as source:
            _report(output, content, {"time": _export_gauges(source, content, selection, output)})
        return
    content = what or ("kinematics" if y else "elevation" if x else "gauges")
    given = described.by_flag() | {"--y": y, "--gauge": gauge}
    selecting.refuse_unused(given, _FLAGS.get(content, ()), f"--what {content} of a result")
    along, up = (span and grids.Axis(*span) for span in (_axis("--x", x), _axis("--y", y)))
    with selecting.opened(file) as saved, selecting.progress_bar() as progress:
        _check(output, content, saved.input_files(), force)
        if content in _GRIDS:
            request, inside = (
                grids.GridRequest(along, up, start, end, interval),
                content == "kinematics",
            )
            sizes = grids.export_grid(saved, request, output, kinematics=inside, progress=progress)
        else:
            sizes = {"time": _export_records(saved, content, selection, output)}
    _report(output, content, sizes)


def _check(output: Path, content: str, inputs: list[Path], force: bool) -> None:
    from wavetank.files import check_output

    check_output(output, (".csv", ".nc", ".h5") if content in _GRIDS else (".csv",), inputs)
    if output.exists() and not force:
        raise InputError(f"{output} exists. Overwrite it with --force, or choose another name.")


def _export_gauges(source: "GaugeSource", content: str, selection: "Selection", path: Path) -> int:
    from wavetank.studies.export.records import export_gauges, export_trains

    return (export_gauges if content == "gauges" else export_trains)(source, selection, path)


def _export_records(saved: "SavedRun", content: str, selection: "Selection", path: Path) -> int:
    from wavetank.studies.channels import GROUPS
    from wavetank.studies.export.records import export_breaking, export_group
    from wavetank.studies.tank_gauges import TankGauges

    if content in _OF_GAUGES:
        return _export_gauges(TankGauges(saved), content, selection, path)
    if content == "breaking":
        return export_breaking(saved, selection, path)
    return export_group(saved, GROUPS.get(content, "diagnostics"), selection, path)


def _report(output: Path, content: str, sizes: dict[str, int]) -> None:
    size = " by ".join(f"{count:,} in {axis}" for axis, count in sizes.items())
    if content == "breaking":
        size = counted(sizes["time"], "event")
    print(f"Wrote {output}: {content}, {size}")


def _axis(flag: str, text: str | None) -> tuple[float, float, int] | None:
    if text is None:
        return None
    match selecting.numbers(text):
        case [only]:
            return only, only, 1
        case [first, last, count] if first < last and count >= 2 and count.is_integer():
            return first, last, int(count)
    example = "0:20:101" if flag == "--x" else "-1:0.2:25"
    raise InputError(
        f"{flag} {text} is not an axis. Give one place, or {_AXIS} in increasing order with a "
        f"count of 2 or more, as in {flag} {example}."
    )
