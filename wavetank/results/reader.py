"""Reads a result, finished or not."""

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO, Self, TypeVar, cast
from weakref import WeakValueDictionary, finalize

import h5py
import numpy as np

from wavetank.case.case import Case
from wavetank.case.load import case_from_text
from wavetank.errors import InputError
from wavetank.files import replacing
from wavetank.results import format1
from wavetank.results.create import open_file
from wavetank.results.damage import has_broken_heap, has_hole
from wavetank.results.layout import FORMAT_VERSION, Variable
from wavetank.results.lock import being_written
from wavetank.results.restarts import RESTARTS
from wavetank.results.slots import Slots
from wavetank.tables.input import Input


class MissingError(InputError, KeyError):
    """A group or dataset that the result does not have."""

    __str__ = InputError.__str__


class DamagedError(InputError):
    """A result whose bytes are not those that its run wrote."""


def damaged(name: str, part: str) -> DamagedError:
    return DamagedError(
        f"{name} is damaged: {part} cannot be read. A full disk or a failed copy may have left "
        "zeros in it. Copy it again, or repeat the run with --force."
    )


_MOST_IN_MEMORY = 2**25  # bytes
Loaded = TypeVar("Loaded", bound="Result")
_IN_USE: WeakValueDictionary[int, "Result"] = WeakValueDictionary()


class Result(Mapping[str, "Records"]):
    """A result's groups of records, by name. It holds the file open only within `with`."""

    def __init__(self, path: Path, *, is_fresh: bool = False) -> None:
        """One that this process has just written or checked is not searched for damage."""
        self.path: Path | None = path
        """None if it has no file."""
        self._location, self._identity = path.absolute(), None
        self._held: list[h5py.File] = []
        self._kept: bytes | BinaryIO | None = None
        self._checked: set[str] = set()
        with self._file() as file:
            with self._location.open("rb") as contents:
                if not is_fresh and has_broken_heap(contents):
                    raise damaged(self.name, "its text")
            self.attrs: dict[str, Any] = dict(file.attrs)
            """`format_version`, `wavetank_version`, `case`, `case_as_given` and `description`."""
            if not {"format_version", "case"} <= self.attrs.keys():
                holds = ", ".join(list(file)[:8]) or "nothing"
                raise InputError(f"{path} is HDF5, but not a wavetank result. It holds {holds}.")
            if (version := self.attrs["format_version"]) > FORMAT_VERSION:
                raise InputError(
                    f"{path} has format {version}, and this wavetank reads up to format "
                    f"{FORMAT_VERSION}. Upgrade wavetank."
                )
            listed = file["run"].attrs["groups"].split() if version > 1 else format1.DATASETS
            self._names = [name for name in listed if name in file]
            self._identity = identity_of(file)
        _IN_USE[id(self)] = self

    @property
    def name(self) -> str:
        return str(self.path or "the result")

    def _open(self) -> h5py.File:
        if (kept := self._kept) is not None:
            return h5py.File(BytesIO(kept) if isinstance(kept, bytes) else kept, "r")
        file = _open(self._location, self.name)
        if self._identity and identity_of(file) != self._identity:
            file.close()
            raise InputError(f"{self.name} now holds another run. Open it again to read that one.")
        return file

    def _check(self, name: str, dataset: h5py.Dataset, rows: int) -> None:
        if name in self._checked:
            return
        report = _stored_report(self, dataset.file)
        zeros = report.get("zeros", {}) if report["status"] == "finished" else {}
        if has_hole(dataset, rows, zeros.get(name)):
            raise damaged(self.name, name)
        self._checked.add(name)

    def _keep(self) -> None:
        """From now on it reads what the file holds now, whatever becomes of the file's name."""
        self._kept = self._location.open("rb")
        finalize(self, self._kept.close)
        if os.fstat(self._kept.fileno()).st_size < _MOST_IN_MEMORY:
            with self._kept as file:
                self._kept = file.read()

    def _contents(self) -> BinaryIO:
        """Its bytes, for the caller to close."""
        if (kept := self._kept) is None:
            self._open().close()
            return self._location.open("rb")
        if isinstance(kept, bytes):
            return BytesIO(kept)
        kept.seek(0)
        return os.fdopen(os.dup(kept.fileno()), "rb")

    def __getstate__(self) -> dict[str, Any]:
        with self._contents() as contents:
            return vars(self) | {"_held": [], "_kept": self._kept and contents.read()}

    def __enter__(self) -> Self:
        self._held.append(self._open())
        return self

    def __exit__(self, *exception: object) -> None:
        self._held.pop().close()

    @contextmanager
    def _file(self) -> Iterator[h5py.File]:
        try:
            if self._held:
                yield self._held[0]
            else:
                with self._open() as file:
                    yield file
        except InputError:
            raise
        except (OSError, KeyError, RuntimeError):  # how h5py reports broken metadata
            raise damaged(self.name, "part of its index") from None

    def __getitem__(self, name: str) -> "Records":
        """A group. A path, such as `gauges/x`, is short for the group and then its dataset."""
        group, _, dataset = name.strip("/").partition("/")
        if group not in self._names:
            raise MissingError(f"{self.name} has no {group}. It has {', '.join(self._names)}.")
        records = Records(self, group)
        return cast(Records, records[dataset]) if dataset else records

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        where = self.path or "with no file"
        return f"<wavetank result {where}: {self.status}; {', '.join(self._names)}>"

    # A mapping's own would compare arrays, and so fail in `result in results`.
    __eq__, __hash__ = object.__eq__, object.__hash__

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

    def __repr__(self) -> str:
        return f"<wavetank {self._name}, {self.n_frames:,} rows: {', '.join(self._names)}>"

    def read(self, name: str, rows: int | slice = slice(None), *others: int | slice) -> np.ndarray:
        """Part of a dataset, for one that is too large for memory."""
        if name not in self._names:
            place = f"{self._result.name}: {self._name}"
            raise MissingError(f"{place} has no {name}. It has {', '.join(self._names)}.")
        with self._result._file() as file:
            dataset = file[self._name][name]
            if _grows(dataset):
                self._result._check(f"{self._name}/{name}", dataset, self.n_frames)
                valid = range(self.n_frames)[rows]
                rows = (
                    valid if isinstance(valid, int) else slice(valid.start, valid.stop, valid.step)
                )
            return (dataset.asstr() if dataset.dtype == object else dataset)[(rows, *others)]


def stored_restarts(result: Result) -> Records | None:
    with result._file() as file:
        return Records(result, RESTARTS) if RESTARTS in file else None


def recorded_units(result: Result, group: str) -> dict[str, str]:
    """The units of each dataset that has a row for every time."""
    with result._file() as file:
        datasets = {name: file[group][name] for name in result[group]}
        return {name: data.attrs["units"] for name, data in datasets.items() if _grows(data)}


def layout_of(result: Result, group: str) -> dict[str, Variable]:
    def variable(name: str, data: h5py.Dataset) -> Variable:
        axes = [name] if data.is_scale else [Path(axis[0].name).name for axis in data.dims]
        return Variable(tuple(axes), data.attrs["units"], data.attrs["long_name"])

    with result._file() as file:
        return {name: variable(name, file[group][name]) for name in result[group]}


def _grows(dataset: h5py.Dataset) -> bool:
    return dataset.maxshape[0] is None


def identity_of(file: h5py.File) -> str:
    """The same throughout one run, and through any that resume it."""
    return file["run"].attrs.get("identity") or file.attrs["case"]


def release(path: Path) -> None:
    """Let the results that read this file keep what it holds, since it is about to be replaced."""
    for result in list(_IN_USE.values()):
        with suppress(OSError, InputError):
            if result._kept is None and result._location.samefile(path):
                result._open().close()
                result._keep()


def without_file(result: Loaded) -> Loaded:
    result._keep()
    result.path = None
    return result


def copy_to(result: Result, path: Path) -> None:
    with result._contents() as contents, replacing(path) as draft, draft.open("wb") as copy:
        shutil.copyfileobj(contents, copy)
        release(path)


def _open(path: Path, name: str) -> h5py.File:
    if not path.is_file():
        found = "is a folder" if path.is_dir() else "does not exist"
        raise InputError(f"{name} {found}. Give a result file that wavetank run wrote.")
    try:
        return open_file(path, "r")
    except OSError as error:
        if "unable to lock" in str(error).lower():  # HDF5 cannot lock what it reads through Python
            return h5py.File(path.open("rb", buffering=0), "r", rdcc_nbytes=0)
        if "locking" in str(error):  # this process has it open already, in HDF5's usual way
            return h5py.File(path, "r")
        if isinstance(error, PermissionError):
            raise InputError(f"{name} may not be read. Check its permissions.") from None
        with path.open("rb") as contents:
            if contents.read(8) == bytes(8):
                raise damaged(name, "its start") from None
        found = "is damaged or cut short" if h5py.is_hdf5(path) else "is not an HDF5 file"
        raise InputError(f"{name} {found}. Give a result file that wavetank run wrote.") from None


def read_report(result: Result) -> dict[str, Any]:
    """What the run last said of itself. One that was killed counts as interrupted."""

    def is_being_written() -> bool:
        return result._kept is None and being_written(result._location)

    alive = is_being_written()
    with result._file() as file:
        report = _stored_report(result, file)
    report.pop("zeros", None)
    if report["status"] == "running" and not (alive or is_being_written()):
        report["status"] = "interrupted"
    return report


def _stored_report(result: Result, file: h5py.File) -> dict[str, Any]:
    if not (text := Slots(file["run/report"]).value):
        raise damaged(result.name, "the report of its run")
    return json.loads(text)


def stored_case(result: Result, attribute: str = "case") -> Case:
    """The case that was run, with the tables that it read."""
    with result._file() as file:
        tables = {key: data for key, data in file["inputs"].items() if "file" in data.attrs}
        inputs = {key: Input(data.attrs["file"], data[()]) for key, data in tables.items()}
    return case_from_text(result.attrs[attribute], inputs, result.name)
