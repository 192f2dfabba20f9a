"""Results and replayed flow as xarray's labelled arrays, and gauges from them."""

from collections.abc import Callable
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np

from wavetank.analysis.gauge_table import GaugeTable, table_of_arrays
from wavetank.errors import InputError, WavetankError
from wavetank.interface.progress import progress_bar
from wavetank.results.reader import Result, layout_of
from wavetank.tables.units import factor
from wavetank.wording import show

if TYPE_CHECKING:
    from xarray import Dataset, DataTree

    from wavetank.studies.export.grids import FlowGrid

ARRAY = "the array"
_LABELS = "x", "y", "name"


def xarray() -> ModuleType:
    try:
        import xarray
        from xarray import DataTree  # noqa: F401  Older releases lack it.
    except ImportError:
        raise MissingExtraError(
            'this needs xarray 2024.10 or later. Install the extra, as in pip install ".[xarray]", '
            "or xarray itself."
        ) from None
    return xarray


class MissingExtraError(WavetankError, ImportError):
    pass


def tree_of(result: Result) -> "DataTree":
    with result:
        groups = {name: _group(result, name) for name in result}
        about = result.attrs | {"status": result.status, "warnings": "\n".join(result.warnings)}
    return xarray().DataTree.from_dict({"/": xarray().Dataset(attrs=about)} | groups)


def _group(result: Result, name: str) -> "Dataset":
    records = result[name]
    variables = {
        key: (axes, records[key], {"units": units, "long_name": meaning})
        for key, (axes, units, meaning) in layout_of(result, name).items()
    }
    group = xarray().Dataset(variables)
    labels = [key for key in _LABELS if key in group and not {"time", "event"} & {*group[key].dims}]
    group = group.set_coords(labels)
    for axis in {"gauge", "probe"} & {*group.dims}:
        group = group.assign_coords(number=(axis, np.arange(1, group.sizes[axis] + 1)))
    if name == "gauges":
        return group.swap_dims(gauge="x")
    if name == "probes":
        return group.assign_coords(probe=group["number"].variable)
    return group.assign_coords(part=group["name"].variable) if "name" in labels else group


def dataset_of(grid: "FlowGrid") -> "Dataset":
    library, values = xarray(), dict(grid.axes)
    for name, variable in grid.fields.items():
        values[name] = np.empty([grid.axes[axis].size for axis in variable.axes])
    with progress_bar() as progress:
        for row, frame in enumerate(grid.frames(progress)):
            for name, found in frame.items():
                values[name][row] = found
    variables = grid.variables.items()
    return library.Dataset(
        {k: (v.axes, values[k], {"units": v.units, "long_name": v.long_name}) for k, v in variables}
    )


def gauges_of(array: Any, unit: str | None, warn: Callable[[str], None]) -> GaugeTable:
    """From a DataArray along `time`, and perhaps along one other axis, with a coordinate `x`."""
    if not (hasattr(array, "ndim") and "time" in getattr(array, "dims", ())) or array.ndim > 2:
        raise InputError(
            f"a {type(array).__name__} with these axes holds no gauges. Give a result, a table's "
            "file, or a DataArray of elevations on (time, x)."
        )
    if "time" not in array.coords:
        raise InputError(f"{ARRAY} has no coordinate time. Give it one, in seconds.")
    time, levels = array["time"].values, array.transpose("time", ...).values
    if time.dtype.kind in "mM":  # NumPy's spans of time, and its dates
        time = (time - (time[:1] if time.dtype.kind == "M" else 0)) / np.timedelta64(1, "s")
    elif (scale := factor(clock := array["time"].attrs.get("units", "s"), "s")) is None:
        raise InputError(f"{ARRAY} has its time in {show(clock)}. Give it in seconds.")
    else:
        time = time * scale
    levels = levels.reshape(time.size, -1).astype(float)
    x = np.full(levels.shape[1], np.nan)
    if "x" in array.coords:
        x[:] = array["x"].values * (factor(array["x"].attrs.get("units", "m"), "m") or np.nan)
    return table_of_arrays(ARRAY, time, levels, x, unit or array.attrs.get("units"), warn)
