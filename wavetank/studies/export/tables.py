"""The two file formats: CSV, and HDF5 that netCDF readers open."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import h5py
import numpy as np

from wavetank import __version__
from wavetank.arrays import Reals
from wavetank.files import replacing
from wavetank.results.layout import Variable

CELL_BYTES = 20
"""The most that a number takes in a CSV file."""
_SPELLINGS = {
    "m s-1": "m/s",
    "m s-2": "m/s2",
    "N m-1": "N/m",
    "J m-1": "J/m",
    "N m m-1": "Nm/m",
    "degree": "deg",
}


def heading(name: str, units: str) -> str:
    return f"{name} ({_SPELLINGS.get(units, units)})"


def write_csv(path: Path, headings: Sequence[str], tables: Iterable[Reals]) -> None:
    # Time gets more digits, since a measured signal's clock may be far from zero.
    formats = ["%.15g"] + ["%.12g"] * (len(headings) - 1)
    with replacing(path) as temporary, temporary.open("w", encoding="ascii") as file:
        print(",".join(headings), file=file)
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
    with replacing(path) as temporary, h5py.File(temporary, "w", locking=False) as file:
        file.attrs.update(wavetank_version=__version__, case=case)
        datasets = {}
        for name, variable in variables.items():
            shape = tuple(axes[axis].size for axis in variable.axes)
            datasets[name] = dataset = file.create_dataset(name, shape, float, data=axes.get(name))
            dataset.attrs.update(units=variable.units, long_name=variable.long_name)
            if name in axes:
                dataset.make_scale(name)
            else:
                for index, axis in enumerate(variable.axes):
                    dataset.dims[index].attach_scale(file[axis])
        for row, frame in enumerate(frames):
            for name, values in frame.items():
                datasets[name][row] = values
