"""A column of a sweep's summary, against what was varied."""

import csv
import math
from collections.abc import Callable, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.pictures.style import COLOURS, INK, new_figure, plain
from wavetank.pictures.summary_names import describe
from wavetank.tables.columns import Columns
from wavetank.tables.quantities import Names, Quantity
from wavetank.tables.table import read_table
from wavetank.wording import closest, counted, either

SummaryRow = dict[str, str]

_DEFAULTS = "packet_reflection", "reflection", "runup_max", "gauge1_Hm0"
_STYLES = list(product("osD^", COLOURS))


def sweep_figure(
    folder: Path,
    column: str | None,
    against: str | None,
    measured: Sequence[Path],
    columns: Sequence[int | str],
    warn: Callable[[str], None],
) -> Figure:
    path = folder / "summary.csv"
    keys, figures, rows = _read_summary(path)
    default = next((name for name in _DEFAULTS if name in figures), None)
    column = _choose(path, "--column", column or default, figures)
    against = _choose(path, "--against", against or _most_varied(keys, rows), keys)
    usable = [row for row in rows if math.isfinite(_number(row[column]))]
    if not usable:
        raise InputError(f"{path} has no value of {column} yet. Finish the sweep, or use --column.")
    if missing := len(rows) - len(usable):
        warn(f"{path} has no {column} for {counted(missing, 'member')} of {len(rows):,}.")

    lines: dict[str, list[SummaryRow]] = {}
    others = [key for key in keys if key != against and len({row[key] for row in rows}) > 1]
    for row in usable:
        lines.setdefault(", ".join(_setting(key, row[key]) for key in others), []).append(row)
    if len(lines) > len(_STYLES):
        raise InputError(
            f"{path} would make {len(lines):,} curves, and a picture holds {len(_STYLES)}. "
            "Choose the key with the most values for --against."
        )
    figure = new_figure(4 + 0.15 * len(lines), width=6.5)
    axes = figure.subplots()
    _draw_lines(axes, lines, against, column)
    for file, marker in zip(measured, "x+1234" * len(measured), strict=False):
        table, (x, y, *_) = read_table(file), columns or (1, 2)
        points = _in_units_of(Columns(table), (x, y), (against, column), warn).T
        label = plain(table.names[table.index(y)] if table.names else file.name).lstrip("_")
        axes.plot(*points, marker, color=INK, markersize=7, label=label)
    axes.set(xlabel=_label(against), ylabel=_label(column), xmargin=0.04)
    axes.grid(alpha=0.3, linewidth=0.5)
    if column.endswith(("reflection", "transmission")):
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    if len(labels := axes.get_legend_handles_labels()[1]) > 1:
        columns_of_legend = max(1, 80 // (max(map(len, labels)) + 8))
        figure.legend(loc="outside lower center", ncols=columns_of_legend)
    return figure


def _in_units_of(
    columns: Columns, chosen: Sequence[int | str], axes: Sequence[str], warn: Callable[[str], None]
) -> Reals:
    """Measured columns, in the units of the axes. A ratio may be in per cent."""
    numbers, scales = columns.choose([], chosen), []
    for number, name in zip(numbers, axes, strict=True):
        unit = describe(name)[1]
        if unit is None and columns.unit(number) == "%":
            scales.append(0.01)
        else:
            scales.append(
                columns.scale(number, Quantity(name, unit or "m/m", Names(""), Names("")))
            )
    for warning in columns.warnings:
        warn(warning)
    return columns.take(numbers, scales).values


def _read_summary(path: Path) -> tuple[list[str], list[str], list[SummaryRow]]:
    """The varied keys, the other columns, and the rows."""
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            names, *cells = [row for row in csv.reader(file) if row] or [[]]
    except (OSError, UnicodeError, csv.Error) as error:
        reason = getattr(error, "strerror", None) or "it is not a CSV file in UTF-8"
        raise InputError(
            f"cannot read {path}: {reason}. Give a folder from wavetank sweep."
        ) from None
    if names[:1] != ["member"] or "status" not in names[2:]:
        raise InputError(
            f"{path} is not a sweep's summary, whose columns are member, the varied keys and "
            "status. Run wavetank sweep again to rewrite it."
        )
    blank = dict.fromkeys(names, "")
    rows = [
        blank | dict(zip(names, (c.removeprefix("'") for c in row), strict=False)) for row in cells
    ]
    status = names.index("status")
    return names[1:status], names[status + 1 :], rows


def _most_varied(keys: list[str], rows: list[SummaryRow]) -> str:
    return max(keys, key=lambda key: len({row[key] for row in rows}))


def _choose(path: Path, flag: str, name: str | None, choices: list[str]) -> str:
    if name in choices:
        return name
    match = closest(name or "", choices)
    listed = either([*choices[:24], *["more"] * (len(choices) > 24)] or ["none"])
    remedy = f"Did you mean {match}?" if match else f"Give {flag} one of {listed}."
    raise InputError(f"{path} has no {name or 'usual column'} for {flag}. {remedy}")


def _draw_lines(axes: Axes, lines: dict[str, list[SummaryRow]], against: str, column: str) -> None:
    values = list(dict.fromkeys(row[against] for rows in lines.values() for row in rows))
    places = {value: _number(value) for value in values}
    if not (numeric := all(map(math.isfinite, places.values()))):
        places = {value: float(index) for index, value in enumerate(values)}
        slant = 30 * (sum(map(len, values)) > 60)
        axes.set_xticks(range(len(values)), map(plain, values), rotation=slant)
    elif 0 < 50 * min(places.values()) < max(places.values()):
        axes.set_xscale("log")
    doubted = False
    for (label, rows), (marker, colour) in zip(lines.items(), _STYLES, strict=False):
        rows.sort(key=lambda row: places[row[against]])
        x, y = np.array([(places[row[against]], _number(row[column])) for row in rows]).T
        line = "-" if numeric else "none"
        style: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 5}
        axes.plot(x, y, linestyle=line, label=plain(label) or "computed", **style)
        doubt = np.array([_is_doubtful(row) for row in rows])
        axes.plot(x[doubt], y[doubt], linestyle="none", markerfacecolor="white", **style)
        doubted |= bool(doubt.any())
    if doubted:
        axes.plot([], [], "o", color=INK, markerfacecolor="white", label="has warnings")


def _is_doubtful(row: SummaryRow) -> bool:
    return row["status"] != "finished" or _number(row.get("analysis_warnings", "")) > 0


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _label(name: str) -> str:
    words, unit = describe(name)
    return plain(words) + (f" ({unit})" if unit else "")


def _setting(key: str, value: str) -> str:
    words, unit = describe(key)
    return f"{words} = {value}" + f" {unit}" * bool(unit and math.isfinite(_number(value)))
