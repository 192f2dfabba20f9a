"""The options that describe a laboratory's table of gauges, where a command takes one."""

from pathlib import Path
from typing import Annotated, Any

import typer


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="For a table of gauges")


ResultOrTable = Annotated[
    Path, typer.Argument(metavar="FILE", help="A result, or a table of measured gauges.")
]
Positions = Annotated[str | None, _option("--x", "X1,X2,...", "Where each gauge stood (m).")]
Depths = Annotated[
    str | None, _option("--depth", "D", "The water's depth (m), or D1,D2,... at each gauge.")
]
Current = Annotated[
    float | None, _option("--current", "U", "The current towards greater x (m/s). Default: 0.")
]
ColumnNames = Annotated[
    str | None, _option("--columns", "A,B,...", "Its columns by name or number, with time first.")
]
Interval = Annotated[
    float | None, _option("--interval", "DT", "The time between rows (s), if no column holds time.")
]
Unit = Annotated[
    str | None, _option("--unit", "UNIT", "That of the elevations, if no heading says. Default: m.")
]
Sheet = Annotated[str | None, _option("--sheet", "NAME", "The sheet, in a workbook.")]
