"""A report as one table, for a spreadsheet. It knows no section by name, so any report will do."""

import csv
import io
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from wavetank.errors import InputError
from wavetank.files import check_output, disk_errors, publish
from wavetank.wording import as_text, legible

Row = dict[str, Any]

_FIRST_HEADING = "section"


def check_destination(path: Path, source: Path | None) -> None:
    """Earlier figures may be replaced, but not a laboratory's table that was named by mistake."""
    check_output(path, (".csv",), [source] if source else [])
    with disk_errors(path):
        if not path.exists():
            return
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            start = file.read(len(_FIRST_HEADING) + 1)
    if start not in ("", f"{_FIRST_HEADING},"):
        raise InputError(f"{path} exists, and holds no earlier figures. Choose another name.")


def write_figures(path: Path, report: Mapping[str, Any]) -> None:
    """`report` is as JSON has it."""
    rows = list(_rows("analysis", report, prefix=""))
    # What names a row comes first.
    names = [key for row in rows for key in list(row)[:2] if key not in ("file", "text")]
    table = io.StringIO()
    writer = csv.DictWriter(table, list(dict.fromkeys(chain(names, *rows))))
    writer.writeheader()
    writer.writerows(rows)
    text = legible(table.getvalue())
    # Without a byte order mark, Excel takes UTF-8 for the local code page.
    publish(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _rows(section: str, item: Mapping[str, Any], prefix: str) -> Iterator[Row]:
    """One for the item's own figures, and after it those of the sections within it."""
    row: Row = {_FIRST_HEADING: section}
    inner: list[tuple[str, Mapping[str, Any]]] = []
    for key, value in item.items():
        match value:
            case dict():
                inner.append((key, value))
            case [dict(), *_]:
                inner += [(key, each) for each in value]
            case [str(), *_]:
                inner += [(key, {"text": each}) for each in value]
            case [start, end] if key == "window":
                row |= {"window_start": start, "window_end": end}
            case list():
                row |= {f"{key}_{number}": each for number, each in enumerate(value, 1)}
            case None if not prefix:  # a section that does not apply
                pass
            case _:
                name = f"{key}_number" if key == _FIRST_HEADING else key
                row[name] = as_text(value) if isinstance(value, str) else value
    yield row
    for key, each in inner:
        yield from _rows(prefix + key, each, f"{prefix}{key}.")
