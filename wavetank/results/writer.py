"""Streams rows into a result, in an order that a kill at any instant cannot spoil."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from wavetank.arrays import Reals
from wavetank.files import disk_errors, replacing
from wavetank.results import format1, format2, slots
from wavetank.results.create import FileLayout, create, open_file
from wavetank.results.damage import count_zeros, has_hole
from wavetank.results.layout import FORMAT_VERSION, GROWING_AXES
from wavetank.results.reader import damaged, identity_of, release
from wavetank.results.slots import Checkpoint, Slots

_BUFFER_BYTES = 2**22


def mark_running(path: Path) -> None:
    """Withdraw what a result says about how it stopped. The caller holds its lock."""
    with disk_errors(path), open_file(path, "r+") as file:
        report = Slots(file["run/report"])
        report.write(_as_running(report.value))


def _encoded(report: Mapping[str, Any]) -> bytes:
    return json.dumps(report, ensure_ascii=False).encode(errors="replace")


def _as_running(report: bytes) -> bytes:
    return _encoded(json.loads(report) | {"status": "running", "message": ""})


class Writer:
    """The caller holds the file's lock. A file takes its real name only once it is whole."""

    def __init__(self, path: Path, layout: FileLayout) -> None:
        self.path, self._layout = path, layout
        self.counts = {group.name: 0 for group in layout.groups}
        """Rows in each group, those still in memory included."""
        self._pending: dict[str, list[Mapping[str, Reals]]] = {}
        self._pending_bytes = 0

    def create(self, report: Mapping[str, Any]) -> None:
        with self._draft(os.urandom(8).hex()) as file:
            self._adopt(file)
            self.report(report)

    def reopen(self) -> Checkpoint | None:
        """Go back to the last checkpoint, or to the start, making room if the run is now longer."""
        with disk_errors(self.path):
            self._adopt(open_file(self.path, "r+"))
            self._check_zeros()
            checkpoint = slots.unpack(self._checkpoint.value) if self._checkpoint.value else None
            version = self._file.attrs["format_version"]
            if checkpoint and version == 1:
                checkpoint = format1.migrate(checkpoint)
            if checkpoint and version == 2:
                checkpoint = format2.migrate(checkpoint)
            for name in self.counts:
                self.counts[name] = int(checkpoint["rows"].get(name, 0)) if checkpoint else 0
        is_whole = version == FORMAT_VERSION and all(name in self._file for name in self.counts)
        if not is_whole or self._file.attrs["case"] != self._layout.case:
            self._rebuild(checkpoint)
        else:
            with disk_errors(self.path):
                self._commit(self.counts)
        return checkpoint

    def room(self, group: str) -> int:
        """How many more rows a group can take."""
        return self._dataset(f"{group}/time").size - self.counts[group]

    def shape(self, name: str) -> tuple[int, ...]:
        return self._dataset(name).shape

    def append(self, group: str, **rows: Reals) -> None:
        count = len(next(iter(rows.values())))
        self._pending.setdefault(group, []).append(rows)
        self.counts[group] += count
        self._pending_bytes += sum(values.nbytes + 200 for values in rows.values())
        if self._pending_bytes > _BUFFER_BYTES:
            self.flush()

    def flush(self, durable: bool = False) -> None:
        """Rows first, then their counts. `durable` waits for the disk, in case the power fails."""
        pending, self._pending, self._pending_bytes = self._pending, {}, 0
        with disk_errors(self.path):
            for group, batches in pending.items():
                for name in batches[0]:
                    values = np.concatenate([batch[name] for batch in batches])
                    end = self.counts[group]
                    self._dataset(f"{group}/{name}")[end - len(values) : end] = values
            self._commit(pending)
            self._sync(durable)

    def checkpoint(self, checkpoint: Checkpoint, durable: bool) -> None:
        self.flush(durable)
        rows = {name: np.array(count) for name, count in self.counts.items()}
        with disk_errors(self.path):
            self._checkpoint.write(slots.pack({**checkpoint, "rows": rows}))
            self._sync(durable)

    def report(self, report: Mapping[str, Any]) -> None:
        with disk_errors(self.path):
            if report["status"] == "finished":
                report = {**report, "zeros": self._zeros()}
            self._report.write(_encoded(report))
            self._file.flush()

    def close(self) -> None:
        with disk_errors(self.path):
            self._file.close()

    def _zeros(self) -> dict[str, int]:
        """In each dataset with rows, by which a reader tells whether the disk has added any."""
        return {
            name: count_zeros(dataset, self.counts[name.rpartition("/")[0]])
            for name, dataset in self._datasets.items()
            if dataset.chunks
        }

    def _check_zeros(self) -> None:
        """Before a run is lengthened, which would count the disk's zeros as its own."""
        report = json.loads(self._report.value)
        for name, written in report.get("zeros", {}).items():
            rows = self._dataset(f"{name.rpartition('/')[0]}/n_frames")[()]
            if report["status"] == "finished" and has_hole(self._dataset(name), rows, written):
                self._file.close()
                raise damaged(str(self.path), name)

    def _adopt(self, file: h5py.File) -> None:
        self._file = file
        self._datasets: dict[str, h5py.Dataset] = {}
        self._report, self._checkpoint = Slots(file["run/report"]), Slots(file["run/checkpoint"])

    def _dataset(self, name: str) -> h5py.Dataset:
        if name not in self._datasets:
            self._datasets[name] = self._file[name]
        return self._datasets[name]

    def _commit(self, groups: Mapping[str, Any]) -> None:
        self._file.flush()
        for group in groups:
            self._dataset(f"{group}/n_frames")[()] = self.counts[group]
        self._file.flush()

    def _sync(self, durable: bool) -> None:
        self._file.flush()
        if durable:
            os.fsync(self._file.id.get_vfd_handle())

    @contextmanager
    def _draft(self, identity: str) -> Iterator[h5py.File]:
        with replacing(self.path, sole_writer=True) as draft:
            file = create(draft, self._layout, identity)
            yield file
            file.flush()
            release(self.path)

    def _rebuild(self, checkpoint: Checkpoint | None) -> None:
        """Move to a larger or newer file. Growing one in place would not be safe against a kill."""
        old, report, groups = self._file, self._report.value, list(self._layout.groups)
        for index, group in enumerate(groups):
            if group.times is None and group.rows < (rows := self.counts[group.name]):
                groups[index] = replace(group, sizes={**group.sizes, "event": 2 * rows})
        self._layout = replace(self._layout, groups=groups)
        with self._draft(identity_of(old)) as new:
            for group in self._layout.groups:
                for name, variable in group.variables.items():
                    if variable.axes[0] in GROWING_AXES:
                        key = f"{group.name}/{name}"
                        _copy_rows(old.get(key), new[key], self.counts[group.name])
            self._adopt(new)
            self._commit(self.counts)
            self._report.write(_as_running(report))
            self._checkpoint.write(slots.pack(checkpoint) if checkpoint else b"")
            self._sync(durable=True)
        old.close()


def _copy_rows(source: h5py.Dataset | None, target: h5py.Dataset, count: int) -> None:
    """What an older format did not hold was zero."""
    for first in range(0, count, target.chunks[0]):
        rows = slice(first, min(first + target.chunks[0], count))
        target[rows] = 0.0 if source is None else source[rows]
