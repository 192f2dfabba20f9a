"""The two file formats: CSV, and HDF5 that netCDF readers open."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import h5py
import numpy as np

from wavetank.analysis.reports.channels import spelled
from wavetank.arrays import Reals
from wavetank.files import replacing
from wavetank.results.layout import Variable
from wavetank.version import __version__

CELL_BYTES = 20
"""The most that a number takes in a CSV file."""
_OF_AXES = {"time": {}, "x": {"axis": "X"}, "y": {"axis": "Z", "positive": "up"}}


def heading(name: str, units: str) -> str:
    return f"{name} ({spelled(units)})"


def write_csv(path: Path, headings: Sequence[str], tables: Iterable[Reals]) -> None:
    # Time gets more digits, since a measured signal's clock may be far from zero.
    formats = ["%.15g"] + ["%.12g"] * (len(headings) - 1)
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerow(headings)
        for table in tables:
            np.savetxt(file, table, formats, delimiter=",")


def write_hdf5(
    path: Path,
    variables: Mapping[str, Variable],
    axes: Mapping[str, Reals],
    frames: Iterable[Mapping[str, Reals]],
    case: str,
) -> None:
    """`variables` describes the axes too. Each frame is one row in time of all the others."""
    # netCDF's own library will only append to a file that tracks the order of creation.
    with (
        replacing(path) as temporary,
        h5py.File(temporary, "w", locking=False, track_order=True) as file,
    ):
        file.attrs.update(wavetank_version=__version__, case=case)
        datasets = {}
        for name, variable in variables.items():
            shape = tuple(axes[axis].size for axis in variable.axes)
            fill = None if name in axes else np.nan
            datasets[name] = dataset = file.create_dataset(
                name, shape, float, axes.get(name), fillvalue=fill, track_order=True
            )
            dataset.attrs.update(units=variable.units, long_name=variable.long_name)
            if name in axes:
                dataset.make_scale(name)
                dataset.attrs.update(_OF_AXES[name])
            else:
                dataset.attrs["_FillValue"] = np.array([fill])
                for index, axis in enumerate(variable.axes):
                    dataset.dims[index].attach_scale(file[axis])
        for row, frame in enumerate(frames):
            for name, values in frame.items():
                datasets[name][row] = values
