"""The options that describe a laboratory's table of gauges, where a command takes one."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from wavetank.cli import selecting
from wavetank.cli.running import warn
from wavetank.errors import InputError
from wavetank.wording import either, shorten

if TYPE_CHECKING:
    from wavetank.studies.table_gauges import TableGauges


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="For a table of gauges")


ResultOrTable = Annotated[
    Path, typer.Argument(metavar="FILE", help="A result, or a table of measured gauges.")
]
Positions = Annotated[str | None, _option("--x", "X1,X2,...", "Where each gauge stood (m).")]
Depths = Annotated[
    str | None, _option("--depth", "D", "The water's depth (m), or D1,D2,... at each gauge.")
]
ColumnNames = Annotated[
    str | None, _option("--columns", "A,B,...", "Its columns by name or number, with time first.")
]
Interval = Annotated[
    float | None, _option("--interval", "DT", "The time between rows (s), if no column holds time.")
]
Unit = Annotated[
    str | None, _option("--unit", "UNIT", "That of the elevations, if no heading says. Default: m.")
]
Sheet = Annotated[str | None, _option("--sheet", "NAME", "The sheet, in a workbook.")]

_FURTHEST = 1e8  # metres
_OF_RESULTS, _OF_CASES = (".h5", ".hdf5", ".nc"), (".yaml", ".yml")


class TableOptions(NamedTuple):
    x: str | None
    depth: str | None
    columns: str | None
    interval: float | None
    unit: str | None
    sheet: str | None

    def by_flag(self) -> dict[str, object]:
        return {f"--{name}": value for name, value in self._asdict().items()}

    @contextmanager
    def opened(self, path: Path) -> Iterator["TableGauges"]:
        """Reads the table, and prints the warnings at the end."""
        from wavetank.analysis.gauge_table import TableFormat
        from wavetank.studies.table_gauges import TableGauges

        form = TableFormat(selecting.column_names(self.columns), *self[3:])
        source = TableGauges(path, form, _listed("--x", self.x), _listed("--depth", self.depth))
        yield source
        warn(source.warnings)


def is_table(path: Path) -> bool:
    """Any file that neither is a result, nor is named as one."""
    import h5py

    if path.suffix.lower() in _OF_CASES:
        raise InputError(f"{path} is a case. Run it with wavetank run, and give the result.")
    if path.suffix.lower() in _OF_RESULTS or path.is_dir():
        return False
    try:
        return not h5py.is_hdf5(path)
    except OSError:  # the table's reader says why
        return True


def refuse_unless_of_gauges(path: Path, what: str, allowed: Collection[str]) -> None:
    if what not in allowed:
        raise InputError(
            f"--what {what} needs a result, and {path} is a table of gauges. "
            f"Choose from {either(allowed)}."
        )


def _listed(flag: str, text: str | None) -> list[float]:
    if text is None:
        return []
    values = selecting.numbers(text, ",")
    if not values or max(map(abs, values)) > _FURTHEST:
        raise InputError(
            f"{flag} {shorten(text)} is not a list of lengths. Give metres, with commas between "
            f"them, as in {flag} {'5,5.3,5.8' if flag == '--x' else '0.8'}."
        )
    return values
