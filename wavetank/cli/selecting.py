"""Options that pick out part of a result."""

from typing import Annotated

import typer

Start = Annotated[float | None, typer.Option("--from", metavar="T", help="The first time (s).")]
End = Annotated[float | None, typer.Option("--to", metavar="T", help="The last time (s).")]
GaugeNumbers = Annotated[
    list[str] | None,
    typer.Option("--gauge", metavar="N,...", help="Gauges by their order, from 1."),
]
StretchOption = Annotated[
    str | None, typer.Option("--x", metavar="FROM:TO", help="Show only this stretch (m).")
]
HeightsOption = Annotated[
    str | None,
    typer.Option("--y", metavar="FROM:TO", help="Show only these heights above still water (m)."),
]
