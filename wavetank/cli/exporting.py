"""The command `export`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from wavetank.cli import gauge_tables, selecting
from wavetank.interface import exporting
from wavetank.wording import counted


def export(
    file: gauge_tables.ResultOrTable,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="A .csv, or for a grid a .nc or .h5."),
    ],
    what: Annotated[
        str | None,
        typer.Option(
            metavar="CONTENT",
            help=f"One of {', '.join(exporting.CONTENTS)}. "
            "Default: kinematics with --y, elevation with --x, or else gauges.",
        ),
    ] = None,
    x: Annotated[
        str | None,
        typer.Option(
            "--x",
            metavar=exporting.AXIS,
            help="The grid's columns (m), or one x. For a table: X1,X2,...",
        ),
    ] = None,
    y: Annotated[
        str | None,
        typer.Option("--y", metavar=exporting.AXIS, help="The grid's levels (m), or one y."),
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
    where: dict[str, Any] = {"x": x, "y": y, "interval": interval, "start": start, "stop": end}
    table: dict[str, Any] = {"depth": depth, "columns": columns, "unit": unit, "sheet": sheet}
    what, sizes = exporting.export(file, output, what, gauge=gauge, force=force, **where, **table)
    size = " by ".join(f"{count:,} in {axis}" for axis, count in sizes.items())
    print(
        f"Wrote {output}: {what}, {counted(sizes['time'], 'event') if what == 'breaking' else size}"
    )
