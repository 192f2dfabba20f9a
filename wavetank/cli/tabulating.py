"""Figures as plain tables."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

_EXACT = {
    "x",
    "y",
    "depth",
    "crest_time",
    "max_time",
    "min_time",
    "runup_max_time",
    "rundown_min_time",
}


def table(headings: Mapping[str, str], rows: Sequence[Mapping[str, Any]], digits: int = 4) -> str:
    """Plain columns, which never wrap or get cut short in a narrow terminal or a log."""
    columns = [
        [heading, *(cell(row[key], 6 if key in _EXACT else digits) for row in rows)]
        for key, heading in headings.items()
    ]
    widths = [max(map(len, cells)) + 2 for cells in columns]
    return "\n".join("".join(map(str.rjust, line, widths)) for line in zip(*columns, strict=True))


def cell(value: Any, digits: int) -> str:
    match value:
        case list() if len(value) > 5:
            return f"{value[0]},{value[1]},...,{value[-1]}"
        case list():
            return ",".join(map(str, value))
        case float():
            return f"{value:.{digits}g}" if math.isfinite(value) else "-"
    return str(value)
