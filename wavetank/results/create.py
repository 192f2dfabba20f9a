"""Lays out a result at its full size, so that a run only ever overwrites numbers in place.

Appending to HDF5 changes its metadata, and a kill at that moment can destroy earlier rows.
"""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np

from wavetank.results.layout import FORMAT_VERSION, GROWING_AXES, Group, Variable
from wavetank.results.lock import drop_library_lock
from wavetank.results.restarts import RESTARTS
from wavetank.results.slots import OVERHEAD
from wavetank.tables.input import Input
from wavetank.version import __version__
from wavetank.wording import legible

REPORT_BYTES = 2**15
_CHUNK_ENTRIES = 2**16
_METADATA_BYTES = 2**19
_TEXT, _SCALAR = h5py.string_dtype(), h5py.h5s.create(h5py.h5s.SCALAR)
_STORED_TEXT, _TEXT_IN_MEMORY = h5py.h5t.py_create(_TEXT, logical=True), h5py.h5t.py_create(_TEXT)


@dataclass(frozen=True)
class FileLayout:
    case: str
    """As YAML, with every default filled in."""
    case_as_given: str
    description: str
    inputs: Mapping[str, Input]
    groups: Sequence[Group]
    checkpoint_bytes: int

    @property
    def bytes(self) -> int:
        inputs = sum(2 * table.values.nbytes for table in self.inputs.values())
        records = sum(group.bytes for group in self.groups)
        texts = 2 * len(self.case) + len(self.description)
        slots = 6 * (self.checkpoint_bytes + REPORT_BYTES)
        return int(1.02 * records) + inputs + slots + texts + _METADATA_BYTES


def open_file(path: Path, mode: str) -> h5py.File:
    """With no chunk cache, rows go straight to the system, and readers see them at once."""
    file = h5py.File(path, mode, locking=False, rdcc_nbytes=0)
    drop_library_lock(file.id.get_vfd_handle())
    return file


def create(path: Path, layout: FileLayout, identity: str) -> h5py.File:
    _try_space(path, layout.bytes)
    file = open_file(path, "w")
    file.attrs.update(
        format_version=FORMAT_VERSION,
        wavetank_version=__version__,
        case=layout.case,
        case_as_given=layout.case_as_given,
        description=layout.description,
    )
    for group in layout.groups:
        _create_records(file.create_group(group.name), group)
    inputs = file.create_group("inputs")
    for key, table in layout.inputs.items():
        variable = Variable((f"{key}_row", f"{key}_column"), "as in the file", f"{key} table")
        dataset = _create(inputs, key, variable, table.values.shape, table.values)
        dataset.attrs["file"] = legible(table.name)
    run = file.require_group("run")
    run.attrs["identity"] = identity
    run.attrs["groups"] = " ".join(g.name for g in layout.groups if g.name != RESTARTS)
    for name, size in (("report", REPORT_BYTES), ("checkpoint", layout.checkpoint_bytes)):
        variable = Variable(("slot", f"{name}_byte"), "1", f"two copies of the {name}")
        empty = np.zeros((2, size + OVERHEAD), dtype=np.uint8)
        _create(run, name, variable, empty.shape, empty)
    return file


def _try_space(path: Path, size: int) -> None:
    """HDF5 does not recover well from a failed write, so meet a full disk or a quota before it."""
    with path.open("wb") as handle:
        if hasattr(os, "posix_fallocate"):
            os.posix_fallocate(handle.fileno(), 0, size)


def _create_records(home: h5py.Group, group: Group) -> None:
    home.attrs["datasets"] = " ".join(dict.fromkeys(["time", *group.variables]))
    if group.times is not None:
        time = _create(home, "time", Variable(("time",), "s", "time"), (group.rows,))
        for first in range(0, group.rows, _CHUNK_ENTRIES):
            rows = slice(first, min(first + _CHUNK_ENTRIES, group.rows))
            time[rows] = group.times[rows]
    for name, variable in group.variables.items():
        _create(home, name, variable, group.shape(variable.axes), group.constants.get(name))
    _create(home, "n_frames", Variable((), "1", "number of valid rows"), (), np.array(0))


def _create(
    home: h5py.Group,
    name: str,
    variable: Variable,
    shape: tuple[int, ...],
    values: np.ndarray | None = None,
) -> h5py.Dataset:
    if values is not None:
        kind = _TEXT if values.dtype == object else None
        dataset = home.create_dataset(name, data=values, dtype=kind)
    else:
        assert variable.axes[0] in GROWING_AXES
        early = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        chunk_count = math.ceil(math.prod(shape) / _CHUNK_ENTRIES) or 1
        dataset = home.create_dataset(
            name,
            shape,
            float,
            maxshape=(None, *shape[1:]),
            chunks=(math.ceil(shape[0] / chunk_count) or 1, *shape[1:]),
            fillvalue=np.nan,
            dcpl=early,
        )
    _label(dataset, b"units", variable.units)
    _label(dataset, b"long_name", variable.long_name)
    if variable.axes == (name,):
        dataset.make_scale(name)
        return dataset
    for index, (axis, size) in enumerate(zip(variable.axes, shape, strict=True)):
        if axis not in home:
            numbering = Variable((axis,), "1", f"{axis.replace('_', ' ')} number")
            _create(home, axis, numbering, (size,), np.arange(size, dtype=np.int32))
        h5py.h5ds.attach_scale(dataset.id, h5py.h5d.open(home.id, axis.encode()), index)
    return dataset


def _label(dataset: h5py.Dataset, name: bytes, text: str) -> None:
    """As `attrs` would, but without building the same HDF5 types again for every label."""
    attribute = h5py.h5a.create(dataset.id, name, _STORED_TEXT, _SCALAR)
    attribute.write(np.array(text, _TEXT), _TEXT_IN_MEMORY)
