"""Writes what a study found into its marked places in docs/validation.md."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from wavetank.arrays import Reals

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"


class Findings(NamedTuple):
    headline: str
    """For the summary at the top of the page."""
    table: str
    figure: Figure | None = None


def table(heading: Sequence[str], *rows: Sequence[str]) -> str:
    first, *others = ("| " + " | ".join(cells) + " |" for cells in (heading, *rows))
    return "\n".join([first, "|---" * len(heading) + "|", *others])


def row(label: str, values: Iterable[float], style: str) -> list[str]:
    return [label, *(format(value, style) for value in values)]


def listed(values: Iterable[float], style: str) -> str:
    return ", ".join(format(value, style) for value in values)


def span(values: Reals, style: str) -> str:
    least, most = format(values.min(), style), format(values.max(), style)
    return least if least == most else f"{least} to {most}"


def rewrite(name: str, findings: Findings) -> None:
    text = PAGE.read_text()
    contents = {f"{name}: headline": findings.headline, name: f"\n\n{findings.table}\n\n"}
    for mark, content in contents.items():
        place = re.search(f"<!-- {mark} -->(.*?)<!-- end -->", text, re.DOTALL)
        if not place:
            raise LookupError(f"{PAGE} has no place marked <!-- {mark} -->")
        text = text[: place.start(1)] + content + text[place.end(1) :]
    PAGE.write_text(text)
