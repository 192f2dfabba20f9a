"""Reads a result, finished or not."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self, cast

import h5py
import numpy as np

from wavetank.case.case import Case
from wavetank.case.load import case_from_text
from wavetank.errors import InputError
from wavetank.results import format1
from wavetank.results.create import open_file
from wavetank.results.layout import FORMAT_VERSION
from wavetank.results.lock import being_written
from wavetank.results.slots import Slots
from wavetank.tables.input import Input


class MissingError(InputError, KeyError):
    """A group or dataset that the result does not have."""

    __str__ = InputError.__str__


def open_result(path: str | os.PathLike[str]) -> "Result":
    """Open a result file. `result["gauges"]["elevation"]` is an array of its valid rows."""
    return Result(Path(path))


class Result(Mapping[str, "Records"]):
    """A result's groups of records, by name. It holds the file open only within `with`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._held: list[h5py.File] = []
        with self._file() as file:
            self.attrs: dict[str, Any] = dict(file.attrs)
            """`format_version`, `wavetank_version`, `case` and `case_as_given`."""
            if not {"format_version", "case"} <= self.attrs.keys() or "run/report" not in file:
                holds = ", ".join(list(file)[:8]) or "nothing"
                raise InputError(f"{path} is HDF5, but not a wavetank result. It holds {holds}.")
            if (version := self.attrs["format_version"]) > FORMAT_VERSION:
                raise InputError(
                    f"{path} has format {version}, and this wavetank reads up to format "
                    f"{FORMAT_VERSION}. Upgrade wavetank."
                )
            listed = file["run"].attrs["groups"].split() if version > 1 else format1.DATASETS
            self._names = [name for name in listed if name in file]

    def __enter__(self) -> Self:
        self._held.append(_open(self.path))
        return self

    def __exit__(self, *exception: object) -> None:
        self._held.pop().close()

    @contextmanager
    def _file(self) -> Iterator[h5py.File]:
        if self._held:
            yield self._held[0]
        else:
            with _open(self.path) as file:
                yield file

    def __getitem__(self, name: str) -> "Records":
        """A group. A path, such as `gauges/x`, is short for the group and then its dataset."""
        group, _, dataset = name.strip("/").partition("/")
        if group not in self._names:
            raise MissingError(f"{self.path} has no {group}. It has {', '.join(self._names)}.")
        records = Records(self, group)
        return cast(Records, records[dataset]) if dataset else records

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<wavetank result {self.path}: {self.status}; {', '.join(self._names)}>"

    @property
    def status(self) -> str:
        """`running`, `finished`, `interrupted` or `failed`."""
        return read_report(self)["status"]

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt the result."""
        return read_report(self)["warnings"]


class Records(Mapping[str, np.ndarray]):
    """One group's datasets, by name, without the rows that were not yet written."""

    def __init__(self, result: Result, name: str) -> None:
        self._result, self._name = result, name
        with result._file() as file:
            group = file[name]
            self.n_frames = int(group["n_frames"][()])
            listed = group.attrs.get("datasets") or format1.DATASETS[name]
            self._names = [key for key in listed.split() if key in group]

    def __getitem__(self, name: str) -> np.ndarray:
        return self.read(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def read(self, name: str, rows: int | slice = slice(None), *others: int | slice) -> np.ndarray:
        """Part of a dataset, for one that is too large for memory."""
        if name not in self._names:
            place = f"{self._result.path}: {self._name}"
            raise MissingError(f"{place} has no {name}. It has {', '.join(self._names)}.")
        with self._result._file() as file:
            dataset = file[self._name][name]
            if _grows(dataset):
                valid = range(self.n_frames)[rows]
                rows = (
                    valid if isinstance(valid, int) else slice(valid.start, valid.stop, valid.step)
                )
            return (dataset.asstr() if dataset.dtype == object else dataset)[(rows, *others)]


def recorded_units(result: Result, group: str) -> dict[str, str]:
    """The units of each dataset that has a row for every time."""
    with result._file() as file:
        datasets = {name: file[group][name] for name in result[group]}
        return {name: data.attrs["units"] for name, data in datasets.items() if _grows(data)}


def _grows(dataset: h5py.Dataset) -> bool:
    return dataset.maxshape[0] is None


def _open(path: Path) -> h5py.File:
    if not path.is_file():
        found = "is a folder" if path.is_dir() else "does not exist"
        raise InputError(f"{path} {found}. Give a result file that wavetank run wrote.")
    try:
        return open_file(path, "r")
    except OSError as error:
        if "unable to lock" in str(error).lower():  # HDF5 cannot lock what it reads through Python
            return h5py.File(path.open("rb", buffering=0), "r", rdcc_nbytes=0)
        if "locking" in str(error):  # this process has it open already, in HDF5's usual way
            return h5py.File(path, "r")
        if isinstance(error, PermissionError):
            raise InputError(f"{path} may not be read. Check its permissions.") from None
        found = "is damaged or cut short" if h5py.is_hdf5(path) else "is not an HDF5 file"
        raise InputError(f"{path} {found}. Give a result file that wavetank run wrote.") from None


def read_report(result: Result) -> dict[str, Any]:
    """What the run last said of itself. One that was killed counts as interrupted."""
    alive = being_written(result.path)
    with result._file() as file:
        report = json.loads(Slots(file["run/report"]).value)
    if report["status"] == "running" and not (alive or being_written(result.path)):
        report["status"] = "interrupted"
    return report


def stored_case(result: Result, attribute: str = "case") -> Case:
    """The case that was run, with the tables that it read."""
    with result._file() as file:
        tables = {key: data for key, data in file["inputs"].items() if "file" in data.attrs}
        inputs = {key: Input(data.attrs["file"], data[()]) for key, data in tables.items()}
    return case_from_text(result.attrs[attribute], inputs, result.path)
