"""The data files that a case names, and how each is read to serve its purpose."""

import math
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wavetank.case import input_checks as checks
from wavetank.case.file_users import FileUser, MislabelledError, Surroundings
from wavetank.case.geometry import Polygon, Smooth
from wavetank.case.initial import Profile
from wavetank.case.spectrum import Spectral
from wavetank.case.wavemaker import Components, Signal, TimeSeries
from wavetank.errors import InputError
from wavetank.tables import quantities as kinds
from wavetank.tables.buoy import buoy_spectrum, may_be_relative, spectrum_along_header
from wavetank.tables.columns import Columns
from wavetank.tables.input import Input
from wavetank.tables.padding import without_padding
from wavetank.tables.quantities import Quantity
from wavetank.tables.rows import read_rows
from wavetank.tables.series import read_series
from wavetank.tables.table import table_of
from wavetank.tables.units import factor
from wavetank.wording import counted, show

CACHED_TABLES = 64

_HOS_NWT_COLUMNS = (2, 3, 5)
_HOS_NWT_DIRECTION = 4


class _Request(NamedTuple):
    """All that decides what is taken from a file. The members of a sweep mostly share it."""

    read: Callable[[Columns, "_Request"], Input]
    columns: Sequence[int | str] | None
    sheet: str | None
    step: float | None = None
    """The interval or spacing that stands in for the first column, which begins at `origin`."""
    origin: float = 0.0
    variant: str | None = None
    """A bed's `vertical`, or a signal's `quantity`."""
    unit: str | None = None
    is_flap: bool = False


class InputReader:
    """Reads the data files of the cases in one folder, once each."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._load = lru_cache(CACHED_TABLES)(_load_or_explain)

    def __reduce__(self) -> tuple[Any, ...]:
        return InputReader, (self._folder,)

    def read(self, user: FileUser, around: Surroundings, from_command_line: bool) -> Input:
        written = Path(os.path.expanduser(str(user.file)))  # noqa: PTH111  Path's version raises.
        path = self._folder / written
        if from_command_line and not os.path.lexists(path) and os.path.lexists(written):
            path = written
        result = self._load(path, _request(user, around))
        if isinstance(result, InputError):
            raise copy(result)
        if isinstance(user, TimeSeries) and user.scale != 1:
            return replace(result, values=result.values * [1, user.scale], as_written=None)
        return result


def _request(user: FileUser, around: Surroundings) -> _Request:
    common = user.columns, user.sheet
    match user:
        case Polygon() | Smooth():
            read = _polygon if isinstance(user, Polygon) else _smooth
            return _Request(read, *common, user.spacing, user.start, user.vertical)
        case Profile():
            return _Request(_profile, *common, user.spacing, around.start)
        case Spectral():
            return _Request(_spectrum, *common)
        case Components():
            return _Request(_hos_nwt if user.format == "hos-nwt" else _components, *common)
        case Signal():
            unit = user.unit and user.unit_of_values(user.unit)
            return _Request(_signal, *common, user.interval, 0, user.quantity, unit, around.is_flap)
    return _Request(_elevations, *common, user.interval, unit=user.unit)


def _load_or_explain(path: Path, request: _Request) -> Input | InputError:
    """A refusal is returned, and not raised, so that it is cached too."""
    try:
        if request.step:
            table = read_series(path, request.sheet)
        else:
            rows = read_rows(path, request.sheet)
            if request.read is _spectrum and (spectrum := buoy_spectrum(path, rows)):
                return _of_a_buoy(spectrum, request)
            table = table_of(path, rows)
        data = request.read(Columns(table), request)
    except InputError as error:
        return copy(error)  # without its traceback, which holds the whole file
    with suppress(InputError):
        usual = _HOS_NWT_COLUMNS if request.read is _hos_nwt else (1, 2, 3)[: table.width]
        width = len(usual) if request.read is _profile else data.values.shape[1]
        if (data.notes or data.warnings) and not request.step:
            data = replace(data, as_written=table.select(request.columns or usual[:width]).values)
    return data


def _of_a_buoy(spectrum: Input, request: _Request) -> Input:
    if tuple(request.columns or (1, 2)) != (1, 2):
        raise InputError(f"{spectrum.name} is a buoy's file, of a fixed form. Remove columns.")
    checks.check_spectrum(spectrum)
    return spectrum


def _choose(columns: Columns, request: _Request, first: Quantity, *rest: Quantity) -> list[int]:
    """The columns of all the quantities, or of the rest if a step stands in for the first."""
    if not request.step:
        return columns.choose([first, *rest], request.columns)
    table, key = columns.table, "interval" if first is kinds.TIME else "spacing"
    if not request.columns and table.width > len(rest):
        heading = table.heading(1)
        if not table.names or first.is_named_by(heading):
            raise InputError(
                f"{table.name} has {counted(table.width, 'column')}, and {key} is for a table with "
                f"no {first.name}. Remove {key}, or choose with columns: [{rest[0].name}]."
            )
    return columns.choose(rest, request.columns)


def _take(
    columns: Columns, request: _Request, numbers: list[int], first: Quantity, scales: list[float]
) -> Input:
    """`scales` are those of the columns after the first."""
    if not request.step:
        data = columns.take(numbers, [columns.scale(numbers[0], first), *scales])
        return without_padding(data) if first is kinds.TIME else data
    data = columns.take(numbers, scales)
    places = request.origin + request.step * np.arange(len(data.values))
    return replace(data, values=np.column_stack([places, data.values]))


def _polygon(columns: Columns, request: _Request) -> Input:
    is_elevation = request.variant == "elevation"
    wanted = kinds.BED_LEVEL if is_elevation else kinds.DEPTH
    headings = [columns.table.heading(n + 1) for n in range(columns.table.width)]
    if not any(map(wanted.is_named_by, headings)):
        wanted = wanted._replace(names=kinds.DEPTH.names | kinds.BED_LEVEL.names)
    numbers = _choose(columns, request, kinds.X, wanted)
    heading = columns.table.heading(numbers[-1])
    is_deep = "depth" in heading.words
    found = f"the header {show(heading.text)}"
    if request.variant is None and not is_deep:
        remedy = "add vertical: elevation and the water's level. If they are depths, say "
        if kinds.BED_LEVELS.fit(heading):
            raise columns.refusal(f"{found} gives elevations, so {remedy}vertical: depth.")
        if kinds.BED_LEVEL.is_named_by(heading) or heading.words == ["y"]:
            columns.warnings.append(
                f"{columns.table.name}: {show(heading.text)} is read as a depth. If it gives "
                f"elevations, {remedy}vertical: depth."
            )
    data = _take(columns, request, numbers, kinds.X, [columns.scale(numbers[-1], wanted)])
    if is_elevation and is_deep and (data.values[:, 1] > 0).all():
        raise columns.refusal(f"{found} gives depths, but vertical is elevation. Correct one.")
    checks.check_polygon(data)
    return data


def _smooth(columns: Columns, request: _Request) -> Input:
    data = _polygon(columns, request)
    checks.check_smooth(data)
    return data


def _profile(columns: Columns, request: _Request) -> Input:
    table, wanted = columns.table, [kinds.ELEVATION, kinds.POTENTIAL]
    headings = [table.heading(n + 1) for n in range(table.width) if not columns.counts_rows(n + 1)]
    leading = 0 if request.step else 1
    has_potential = len(request.columns or headings) > leading + 1
    if has_potential and not request.columns and not any(map(wanted[1].is_named_by, headings)):
        third = headings[-1] if request.step else headings[2]
        is_other = wanted[1].is_denied_by(third) or wanted[0].is_named_by(third)
        is_other |= kinds.BESIDE_GAUGES.fit(third)
        has_potential = not (request.step or is_other)
        if not has_potential:
            columns.notes.append(f"{table.name} names no potential, so the water starts at rest.")
    wanted = wanted[: 1 + has_potential]
    numbers = _choose(columns, request, kinds.X, *wanted)
    scales = list(map(columns.scale, numbers[leading:], wanted))
    data = _take(columns, request, numbers, kinds.X, scales)
    checks.check_profile(data)
    return data


def _frequency_scale(columns: Columns, number: int) -> float:
    """ω is in radians per second, unless the header says otherwise."""
    heading = columns.table.heading(number)
    if not kinds.OMEGAS.fit(heading):
        return columns.scale(number, kinds.FREQUENCY)
    if columns.unit(number, "Hz"):
        return columns.scale(number, kinds.FREQUENCY, turn=1.0)
    columns.notes.append(f"{columns.table.name}: {show(heading.text)} is read in rad/s.")
    return 1 / math.tau


def _spectrum(columns: Columns, request: _Request) -> Input:
    data = None if request.columns else spectrum_along_header(columns.table)
    if data is None:
        numbers = columns.choose([kinds.FREQUENCY, kinds.DENSITY], request.columns)
        hertz = _frequency_scale(columns, numbers[0])
        # Unless it says otherwise, a density is per unit of the frequency beside it.
        turn = 1.0 if math.isclose(hertz, 1 / math.tau) else math.tau
        density = columns.scale(numbers[1], kinds.DENSITY, turn=turn)
        if turn == 1 and not columns.unit(numbers[1], kinds.DENSITY.unit):
            density = math.tau
            columns.warnings.append(
                f"{columns.table.name}: the density is read in m² s/rad, since the frequency is in "
                "rad/s. Put its unit in the header to be sure."
            )
        data = columns.take(numbers, [hertz, density])
        if may_be_relative(columns.table, data.values[:, 1]):
            doubt = (
                f"{data.name}: the densities reach just 1, as Datawell's relative ones do. If they "
                "are such, keep the twelve lines above them, or give significant_height."
            )
            data = replace(data, warnings=(*data.warnings, doubt))
    checks.check_spectrum(data)
    return data


def _components(columns: Columns, request: _Request, phase: Quantity = kinds.PHASE) -> Input:
    table, size = columns.table, kinds.AMPLITUDE
    if not any(size.is_named_by(table.heading(n + 1)) for n in range(table.width)):
        size = size._replace(names=kinds.HEIGHTS)
    numbers = columns.choose([kinds.FREQUENCY, size, phase], request.columns)
    heading, metres = table.heading(numbers[1]), columns.scale(numbers[1], size)
    if kinds.HEIGHTS.fit(heading) and not kinds.AMPLITUDE.is_named_by(heading):
        metres /= 2
        columns.notes.append(f"{table.name}: each amplitude is half of {show(heading.text)}.")
    scales = _frequency_scale(columns, numbers[0]), metres, columns.scale(numbers[2], phase)
    data = columns.take(numbers, scales)
    checks.check_components(data)
    return data


def _hos_nwt(columns: Columns, request: _Request) -> Input:
    table = columns.table
    if table.width < max(_HOS_NWT_COLUMNS):
        raise InputError(
            f"{table.name} has {counted(table.width, 'column')}, but hos-nwt has index, "
            "frequency, amplitude, direction and phase. Add the rest, or use format: table."
        )
    directions = table.select([_HOS_NWT_DIRECTION])
    message = "the direction is {}. The tank is 2D, so it must be 0."
    checks.refuse_first(directions, directions.values[:, 0] != 0, 0, message)
    request = request._replace(columns=request.columns or [*map(table.label, _HOS_NWT_COLUMNS)])
    return _components(columns, request, kinds.PHASE._replace(unit="rad"))


def _signal(columns: Columns, request: _Request) -> Input:
    """Values stay in the case's `unit`. A flap, which needs one, may take it from the header."""
    table, is_velocity = columns.table, request.variant == "velocity"
    wanted = kinds.VELOCITY if is_velocity else kinds.POSITION
    headings = [table.heading(n + 1) for n in range(table.width)]
    if not is_velocity and not any(map(wanted.is_named_by, headings)):
        wanted = wanted._replace(names=kinds.VELOCITIES, never=kinds.LOADS)  # to be refused below
    numbers = _choose(columns, request, kinds.TIME, wanted)
    heading, usable = table.heading(numbers[-1]), (wanted.unit, "rad/s" if is_velocity else "rad")
    stated = columns.unit(numbers[-1], *usable, "m/s", "rad/s")
    advice = "If it is the paddle's, add quantity: velocity. Otherwise choose other columns."
    belied = f"{table.name}: the header {show(heading.text)} gives a velocity, not a position."
    if stated and not is_velocity and (factor(stated, "m/s") or factor(stated, "rad/s")):
        raise InputError(f"{belied} {advice}")
    if not (request.is_flap or request.unit) and factor(stated or "", usable[1]):
        found = f"the header {show(heading.text)} gives {stated}"
        raise columns.refusal(f"{found}, but a piston has no angle. Use a flap, or other columns.")
    unit = None
    if request.is_flap and not request.unit and any(factor(stated or "", each) for each in usable):
        unit = stated
    kept = request.unit or unit
    if stated and kept and not factor(stated, kept):
        wanted = wanted._replace(unit=stated)  # so that the clash is named
    else:
        wanted = wanted._replace(unit=kept or wanted.unit)
    scale = columns.scale(numbers[-1], wanted, kept)
    data = _take(columns, request, numbers, kinds.TIME, [scale])
    checks.check_time_series(data, scale)
    if request.variant is None and kinds.VELOCITIES.fit(heading):
        raise MislabelledError(f"{belied} {advice}", data)
    return replace(data, unit=unit)


def _elevations(columns: Columns, request: _Request) -> Input:
    """A gauge's record, in seconds and metres."""
    if request.unit and not factor(request.unit, "m"):
        raise columns.refusal(f"an elevation cannot be in {request.unit}. Correct unit.")
    numbers = _choose(columns, request, kinds.TIME, kinds.ELEVATION)
    metres = columns.scale(numbers[-1], kinds.ELEVATION, request.unit)
    data = _take(columns, request, numbers, kinds.TIME, [metres])
    checks.check_time_series(data, metres)
    return data
