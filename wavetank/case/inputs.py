"""The data files that a case names, and what each must hold to serve its purpose."""

import os
import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wavetank.case.fields import MAX_POINTS
from wavetank.case.geometry import Polygon, Smooth
from wavetank.case.initial import Profile
from wavetank.case.wavemaker import Components, Signal, Spectral
from wavetank.errors import InputError
from wavetank.tables.input import Input
from wavetank.tables.table import Table, read_table
from wavetank.wording import counted, show

FileUser = Polygon | Smooth | Profile | Spectral | Components | Signal

GAP_RATIO = 5
"""A time step is a gap if it is this many times longer than nine in ten of the steps."""
CACHED_TABLES = 64

_HOS_NWT_COLUMNS = (2, 3, 5)
_HOS_NWT_DIRECTION = 4
_ROW_NUMBER_NAMES = ("", "#", "i", "n", "no", "nr", "index", "row", "sample", "unnamed")
_USUAL_NAMES = {"x": ("x",), "time": ("t", "time"), "frequency": ("f", "freq", "frequency")}
_UNITS = {unit.lower(): unit for unit in ("m", "cm", "mm", "ft", "s", "ms", "Hz", "rad/s", "rad")}
_UNITS |= dict.fromkeys(("deg", "degree", "degrees", "°"), "deg")


class _Quantity(NamedTuple):
    name: str
    unit: str | None
    """None where a header's unit is not checked."""


_X = _Quantity("x", "m")
_FREQUENCY = _Quantity("frequency", "Hz")


class _Request(NamedTuple):
    """All that decides what is taken from a file. The members of a sweep mostly share it."""

    purpose: str
    quantities: tuple[_Quantity, ...]
    columns: Sequence[int | str] | None


class InputReader:
    """Reads the data files of the cases in one folder, once each."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._load = lru_cache(CACHED_TABLES)(_load_or_explain)

    def __reduce__(self) -> tuple[Any, ...]:
        return InputReader, (self._folder,)

    def read(self, user: FileUser, from_command_line: bool) -> Input:
        written = Path(os.path.expanduser(str(user.file)))  # noqa: PTH111  Path's version raises.
        path = self._folder / written
        if from_command_line and not os.path.lexists(path) and os.path.lexists(written):
            path = written
        result = self._load(path, _request(user))
        if isinstance(result, str):
            raise InputError(result)
        return result


def _request(user: FileUser) -> _Request:
    quantities: tuple[_Quantity, ...]
    match user:
        case Polygon() | Smooth():
            return _Request(user.kind, (_X, _Quantity("depth", "m")), user.columns)
        case Profile():
            quantities = (_X, _Quantity("elevation", "m"), _Quantity("potential", None))
            return _Request("profile", quantities, user.columns)
        case Spectral():
            return _Request("spectrum", (_FREQUENCY, _Quantity("density", None)), user.columns)
        case Components(format="hos-nwt"):
            quantities = (_FREQUENCY, _Quantity("amplitude", "m"), _Quantity("phase", "rad"))
            return _Request("hos-nwt", quantities, user.columns or _HOS_NWT_COLUMNS)
        case Components():
            quantities = (_FREQUENCY, _Quantity("amplitude", "m"), _Quantity("phase", "deg"))
            return _Request("components", quantities, user.columns)
    position = _Quantity("position", None if user.unit else "m")
    return _Request("signal", (_Quantity("time", "s"), position), user.columns)


def _load_or_explain(path: Path, request: _Request) -> Input | str:
    """A refusal is returned, and not raised, so that it is cached too."""
    try:
        table = read_table(path)
        if request.purpose == "hos-nwt":
            _check_two_dimensional(table)
        columns = request.columns or _default_columns(table, request)
        data = table.select(columns)
        _check_columns(table, columns, request.quantities)
        _CHECKS[request.purpose](data)
    except InputError as error:
        return str(error)
    return data


def _default_columns(table: Table, request: _Request) -> Sequence[int]:
    wanted = [quantity.name for quantity in request.quantities]
    if request.purpose == "profile":
        wanted = wanted[: table.width]
    if table.width < len(wanted):
        raise InputError(
            f"{table.name} has {counted(table.width, 'column')}. "
            f"Give it {len(wanted)}: {', '.join(wanted)}."
        )
    if not table.names and 1 < len(table) <= len(wanted) < table.width:
        raise InputError(
            f"{table.name} has {len(table)} rows of {table.width} numbers, so it may lie on its "
            "side. Put each point on a row of its own, or choose with columns."
        )
    if _header_belies_first_column(table, wanted[0]):
        raise InputError(
            f"{table.name}: by the header, the first column does not hold {wanted[0]}. "
            f"Choose with columns: [{', '.join(wanted)}], by name or by number from 1."
        )
    return range(1, len(wanted) + 1)


def _header_belies_first_column(table: Table, quantity: str) -> bool:
    """Whether the first column only counts the rows, or another is named for the quantity."""
    if not table.names:
        return False
    first, *others = (re.split(r"[\s_(\[.:]", name.lower())[0] for name in table.names)
    if first in _ROW_NUMBER_NAMES and table.width > 2:
        return bool(np.all(np.diff(table.select([1]).values[:, 0]) == 1))
    usual = _USUAL_NAMES[quantity]
    return first not in usual and any(name in usual for name in others)


def _check_columns(
    table: Table, columns: Sequence[int | str], quantities: Sequence[_Quantity]
) -> None:
    if len(set(map(table.index, columns))) < len(columns):
        raise InputError(f"{table.name}: columns names one column twice. Choose different ones.")
    for column, (name, expected) in zip(columns, quantities, strict=False):
        stated = _UNITS.get((table.unit(column) or "").lower())
        if stated and expected and stated != expected:
            header = table.names[table.index(column)]
            is_unit_key = name == "position" and stated in ("cm", "mm", "deg", "rad")
            remedy = f"Add unit: {stated}" if is_unit_key else f"Convert it to {expected}"
            raise InputError(
                f"{table.name}: the header {show(header)} gives {stated}, "
                f"but {name} would be read in {expected}. {remedy}, or choose other columns."
            )


def _check_two_dimensional(table: Table) -> None:
    if table.width < max(_HOS_NWT_COLUMNS):
        raise InputError(
            f"{table.name} has {counted(table.width, 'column')}, but hos-nwt has index, "
            "frequency, amplitude, direction and phase. Add the rest, or use format: table."
        )
    directions = table.select([_HOS_NWT_DIRECTION])
    oblique = directions.values[:, 0] != 0
    _refuse_first(directions, oblique, 0, "the direction is {}. The tank is 2D, so it must be 0.")


def _check_polygon(data: Input) -> None:
    _check_length(data, 2, "a bed")
    if len(data.values) > MAX_POINTS:
        raise InputError(
            f"{data.name} has {len(data.values):,} points. Thin them to at most {MAX_POINTS:,}."
        )


def _check_smooth(data: Input) -> None:
    _check_polygon(data)
    _check_increasing(data, "x", "Sort the rows; for a vertical face or overhang use kind polygon.")


def _check_profile(data: Input) -> None:
    _check_length(data, 2, "a profile")
    _check_increasing(data, "x")


def _check_spectrum(data: Input) -> None:
    _check_length(data, 2, "a spectrum")
    frequency, density = data.values.T
    _refuse_first(
        data, frequency < 0, 0, "the frequency {} is negative. Give a one-sided spectrum."
    )
    _check_increasing(data, "frequency")
    _refuse_first(data, density < 0, 1, "the spectral density {} is negative. Make it 0 or more.")
    if not density.any():
        raise InputError(f"{data.name}: the spectral density is 0 in every row. Check the columns.")


def _check_components(data: Input) -> None:
    frequency, amplitude, _ = data.values.T
    is_no_wave = (frequency < 0) | ((frequency == 0) & (amplitude != 0))
    _refuse_first(data, is_no_wave, 0, "the frequency {} makes no wave. Make it more than 0.")


def _check_signal(data: Input) -> None:
    _check_length(data, 4, "a signal")
    _check_increasing(data, "time")
    time = data.values[:, 0]
    steps = np.diff(time)
    gaps = np.flatnonzero(steps > GAP_RATIO * np.quantile(steps, 0.9, method="lower"))
    if len(gaps):
        row = gaps[0] + 1
        raise InputError(
            f"{data.place(row)}: a gap in time from {time[row - 1]:.12g} to {time[row]:.12g} s, "
            f"where the usual step is {np.median(steps):.3g} s. Fill it in, or cut the file there."
        )


_CHECKS = {
    "polygon": _check_polygon,
    "smooth": _check_smooth,
    "profile": _check_profile,
    "spectrum": _check_spectrum,
    "components": _check_components,
    "hos-nwt": _check_components,
    "signal": _check_signal,
}


def _check_length(data: Input, fewest: int, purpose: str) -> None:
    if len(data.values) < fewest:
        raise InputError(
            f"{data.place(0)}: only {counted(len(data.values), 'row')} of numbers. "
            f"Give at least {fewest} for {purpose}."
        )


def _check_increasing(data: Input, name: str, remedy: str = "") -> None:
    values = data.values[:, 0]
    rows = np.flatnonzero(values[1:] <= values[:-1]) + 1
    if not len(rows):
        return
    before, after = values[rows[0] - 1], values[rows[0]]
    if before == after:
        problem, usual = f"repeats {after:.12g}", "Delete the row, or save more digits."
    else:
        problem = f"runs backward, from {before:.12g} to {after:.12g}"
        usual = "Sort the rows, or choose other columns."
    raise InputError(f"{data.place(rows[0])}: {name} {problem}. {remedy or usual}")


def _refuse_first(data: Input, faulty: NDArray[np.bool_], column: int, message: str) -> None:
    if faulty.any():
        row = int(faulty.argmax())
        raise InputError(f"{data.place(row)}: {message.format(f'{data.values[row, column]:.12g}')}")
