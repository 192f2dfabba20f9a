"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

CaseArgument = Annotated[Path, typer.Argument(metavar="CASE", help="A case file (YAML).")]
ResultArgument = Annotated[Path, typer.Argument(metavar="RESULT", help="A result file (HDF5).")]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a dotted key. May be repeated."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print only warnings and errors.")]
MaxWalltime = Annotated[
    str | None,
    typer.Option(metavar="T", help="Checkpoint and exit 75 after this long: 90, 30m, 2h, 1:30:00."),
]
