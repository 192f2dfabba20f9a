"""Options that pick out part of a result, and what the commands that take them share."""

import math
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wavetank.cli.running import warn
from wavetank.errors import InputError

if TYPE_CHECKING:
    from wavetank.studies.saved_run import SavedRun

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


def gauge_numbers(texts: list[str] | None) -> list[int]:
    words = [word.strip() for text in texts or () for word in text.split(",")]
    for word in words:
        if not (word.isdecimal() and len(word) < 10):
            raise InputError(f"--gauge {word}: give gauges' numbers, from 1, as in --gauge 1,3.")
    return [int(word) for word in words]


def numbers(text: str, separator: str = ":") -> list[float]:
    """Those between the separators, or none if any is not a finite number."""
    try:
        values = [float(word) for word in text.split(separator)]
    except ValueError:
        return []
    return values if all(map(math.isfinite, values)) else []


def stretch(text: str | None, flag: str = "--x") -> tuple[float, float] | None:
    if text is None:
        return None
    match numbers(text):
        case [low, high] if low < high:
            return low, high
    example = "5:20" if flag == "--x" else "-1:0.2"
    raise InputError(
        f"{flag} {text} is not a stretch. Give FROM:TO in metres, as in {flag} {example}."
    )


def column_names(text: str | None) -> list[int | str]:
    words = [word.strip() for word in text.split(",")] if text is not None else []
    return [int(word) if word.isdecimal() and len(word) < 10 else word for word in words]


def refuse_unused(given: Mapping[str, object], used: Collection[str], purpose: str) -> None:
    for flag, value in given.items():
        if value is not None and flag not in used:
            raise InputError(f"{flag} does not apply to {purpose}. Leave it out.")


@contextmanager
def opened(path: Path) -> Iterator["SavedRun"]:
    """Holds a result open, and prints the warnings at the end."""
    from wavetank.results.reader import open_result
    from wavetank.studies.saved_run import SavedRun

    with open_result(path) as result:
        saved = SavedRun(result)
        yield saved
    warn(saved.warnings)


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """Takes the share that is done, and shows it on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    if not sys.stderr.isatty():
        yield lambda share: None
        return
    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda share: bar.update(task, completed=share)
