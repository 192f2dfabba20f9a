"""A result, with all that can be done with it."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from wavetank.errors import InputError
from wavetank.files import check_output
from wavetank.interface import arguments
from wavetank.interface.arguments import Numbers, PathLike, Words, as_path
from wavetank.results import reader

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from xarray import Dataset, DataTree

_MOST_IN_MEMORY = 5 * 10**7  # points times moments, each of which takes 72 bytes


def open_result(path: PathLike) -> "Result":
    """Open a result file. `result["gauges"]["elevation"]` is an array of its valid rows."""
    return Result(as_path(path))


class Result(reader.Result):
    """A result's groups of records, by name. Keywords follow the commands' flags, with `start` and
    `stop` for --from and --to."""

    def to_xarray(self) -> "DataTree":
        """The valid rows of every group. Gauges are indexed by `x`, and have a `number` from 1."""
        from wavetank.interface.labelled import tree_of

        return tree_of(self)

    def analyse(
        self,
        *,
        gauge: Words = None,
        start: float | None = None,
        stop: float | None = None,
        period: float | None = None,
        split: float | None = None,
        csv: PathLike | None = None,
    ) -> dict[str, Any]:
        """The mapping that `wavetank analyse --json` prints. `csv` names a file for it too."""
        from wavetank.interface.analysing import analyse

        return analyse(
            self, gauge=gauge, start=start, stop=stop, period=period, split=split, csv=csv
        )

    def kinematics(
        self,
        x: Numbers = None,
        y: Numbers = None,
        time: Numbers = None,
        *,
        start: float | None = None,
        stop: float | None = None,
        interval: float | None = None,
    ) -> "Dataset":
        """The flow on (time, y, x), as `export` would give it. Points in the air are NaN."""
        from wavetank.interface import exporting, labelled, sources
        from wavetank.studies.export.grids import FlowGrid, GridRequest

        labelled.xarray()
        times = [arguments.number("--time", t) for t in arguments.items(time)]
        if time is not None and not times:
            raise InputError("the list of times is empty. Give some, or leave it out for all.")
        even = {"--from": start, "--to": stop, "--interval": interval}
        arguments.refuse_unused(even, () if times else even, "a list of times")
        first, last, step = (arguments.number(flag, value) for flag, value in even.items())
        axes = exporting.axis("--x", x), exporting.axis("--y", y)
        with sources.opened_result(self) as saved:
            grid = FlowGrid(saved, GridRequest(*axes, first, last, step, times), kinematics=True)
            if grid.numbers > _MOST_IN_MEMORY:
                raise InputError(
                    f"these points and times make {grid.numbers:,} values of each quantity, and "
                    f"the limit is {_MOST_IN_MEMORY:,}. Ask for fewer, or use export."
                )
            return labelled.dataset_of(grid)

    def plot(
        self,
        what: str | None = None,
        *,
        output: PathLike | None = None,
        time: Numbers = None,
        x: Numbers = None,
        y: Numbers = None,
        gauge: Words = None,
        probe: Words = None,
        part: Words = None,
        start: float | None = None,
        stop: float | None = None,
        measured: Any = None,
        columns: Words = None,
    ) -> "Figure":
        """One of the pictures of `wavetank plot`, which is saved too if there is an `output`."""
        from wavetank.interface.plotting import plot

        where: dict[str, Any] = {"time": time, "x": x, "y": y, "start": start, "stop": stop}
        which: dict[str, Any] = {"gauge": gauge, "probe": probe, "part": part, "columns": columns}
        return plot(self, what, output=output, measured=measured, **where, **which)

    def export(
        self,
        output: PathLike,
        what: str | None = None,
        *,
        x: Numbers = None,
        y: Numbers = None,
        interval: float | None = None,
        gauge: Words = None,
        start: float | None = None,
        stop: float | None = None,
        force: bool = False,
    ) -> Path:
        """Write a file as `wavetank export` does, and give its path."""
        from wavetank.interface.exporting import export

        when: dict[str, Any] = {"start": start, "stop": stop, "interval": interval}
        export(self, output, what, x=x, y=y, gauge=gauge, force=force, **when)
        return as_path(output)

    def save(self, output: PathLike, *, force: bool = False) -> Path:
        """Write the whole result to a file, and give its path."""
        check_output(path := as_path(output), (".h5", ".hdf5", ".nc"), ())
        if path.exists() and not force:
            raise InputError(f"{path} exists. Overwrite it with --force, or choose another name.")
        reader.copy_to(self, path)
        return path
