"""Opens what is to be analysed, drawn or exported: a result, or measured gauges."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from wavetank.errors import InputError
from wavetank.interface import arguments
from wavetank.interface.arguments import Numbers, PathLike, Words, as_path
from wavetank.interface.warning import warn
from wavetank.wording import either

if TYPE_CHECKING:
    from wavetank.analysis.reports.gauge_source import Selection
    from wavetank.analysis.reports.saved_run import SavedRun
    from wavetank.analysis.reports.table_gauges import TableGauges
    from wavetank.results.reader import Result

_OF_RESULTS, OF_CASES = (".h5", ".hdf5", ".nc"), (".yaml", ".yml")


class TableOptions(NamedTuple):
    x: Numbers = None
    depth: Numbers = None
    columns: Words = None
    interval: float | None = None
    unit: str | None = None
    sheet: str | None = None
    current: float | None = None

    def by_flag(self) -> dict[str, object]:
        return {f"--{name}": value for name, value in self._asdict().items()}


def selection(gauge: Words, start: float | None, stop: float | None) -> "Selection":
    times = arguments.number("--from", start), arguments.number("--to", stop)
    numbers = arguments.gauge_numbers(gauge)
    from wavetank.analysis.reports.gauge_source import Selection

    return Selection(numbers, *times)


@contextmanager
def opened_result(source: "Result | PathLike") -> Iterator["SavedRun"]:
    """Holds it open, and raises the warnings at the end."""
    from wavetank.results.reader import Result
    from wavetank.studies.opening import saved_run

    with source if isinstance(source, Result) else Result(as_path(source)) as result:
        yield (saved := saved_run(result))
    warn(saved.warnings)


@contextmanager
def opened_table(source: Any, options: TableOptions) -> Iterator["TableGauges"]:
    """A file or a DataArray. Raises the warnings at the end."""
    from wavetank.analysis.gauge_table import TableFormat, read_gauge_table
    from wavetank.analysis.reports.table_gauges import TableGauges

    x, depths = arguments.lengths("--x", options.x), arguments.lengths("--depth", options.depth)
    columns, interval = (
        arguments.column_names(options.columns),
        arguments.number("--interval", options.interval),
    )
    flume = x, depths, arguments.number("--current", options.current) or 0.0
    if isinstance(source, str | os.PathLike):
        form = TableFormat(columns, interval, options.unit, options.sheet)
        gauges = TableGauges(
            as_path(source), partial(read_gauge_table, as_path(source), form), *flume
        )
    else:
        from wavetank.interface.labelled import ARRAY, gauges_of

        arguments.refuse_unused(options.by_flag(), ("--x", "--depth", "--unit", "--current"), ARRAY)
        gauges = TableGauges(Path(ARRAY), partial(gauges_of, source, options.unit), *flume)
    yield gauges
    warn(gauges.warnings)


def is_table(source: Any) -> bool:
    """Anything that neither is a result, nor is named as one."""
    import h5py

    from wavetank.results.reader import Result

    if not isinstance(source, str | os.PathLike):
        return not isinstance(source, Result)
    if (path := as_path(source)).suffix.lower() in OF_CASES:
        raise InputError(f"{path} is a case. Run it with wavetank run, and give the result.")
    if path.suffix.lower() in _OF_RESULTS or path.is_dir():
        return False
    try:
        return not h5py.is_hdf5(path)
    except OSError:  # the table's reader says why
        return True


def refuse_unless_of_gauges(path: PathLike, what: str, allowed: Collection[str]) -> None:
    if what not in allowed:
        raise InputError(
            f"--what {what} needs a result, and {path} is a table of gauges. "
            f"Choose from {either(allowed)}."
        )
