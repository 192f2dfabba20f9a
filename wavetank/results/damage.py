"""Stretches of zeros in a result, as a full disk or a failed copy leaves.

HDF5 keeps no checksum of the numbers, and many may truly be zero. So a run counts its zeros when it
finishes. Without that count, only a few records can show a stretch that no run would have written.
"""

import math
import os
import re
import struct
from collections.abc import Iterator
from typing import BinaryIO

import h5py
import numpy as np

_NEVER_ZERO_AGAIN = "/time", "/gauges/elevation", "/wavemaker/force", "/diagnostics/volume"
_MOST_ZERO_ROWS = 8
_NOT_TEXT = bytes(64)
# So that a huge result stays quick to open, and to read one frame of.
_MOST_CHECKED = 2**23  # numbers in a dataset
_MOST_SEARCHED = 2**22  # bytes at each end of the file

_HEAP = re.compile(rb"GCOL\x01\0\0\0(.{8})", re.DOTALL)
_ENTRY = struct.Struct("<H6xQ")


def has_broken_heap(file: BinaryIO) -> bool:
    """HDF5 keeps text in heaps, and loops for ever on one in which an entry's size is zero."""
    size = file.seek(0, os.SEEK_END)
    for start in {0, max(size - _MOST_SEARCHED, 0)}:
        file.seek(start)
        part = file.read(_MOST_SEARCHED)
        for heap in _HEAP.finditer(part):
            at, end = heap.end(), min(heap.start() + int.from_bytes(heap[1], "little"), len(part))
            while at + _ENTRY.size <= end:
                index, length = _ENTRY.unpack_from(part, at)
                if not index:  # the free space, which comes last
                    if length:
                        break
                    return True
                if _NOT_TEXT in part[at : at + _ENTRY.size + length]:
                    return True
                at += _ENTRY.size + -(-length // 8) * 8
    return False


def count_zeros(dataset: h5py.Dataset, rows: int) -> int:
    return sum(int(np.count_nonzero(values == 0)) for values in _chunks(dataset, rows))


def has_hole(dataset: h5py.Dataset, rows: int, written: int | None) -> bool:
    """Among the first rows of a dataset that grows. `written` is how many zeros its run counted."""
    if written is not None:
        return count_zeros(dataset, rows) > written
    if not dataset.name.endswith(_NEVER_ZERO_AGAIN):
        return False
    has_begun, stretch = False, 0
    for values in _chunks(dataset, rows):
        filled = np.flatnonzero(values.reshape(len(values), -1).any(axis=1))
        gaps = np.diff(filled, prepend=-1 - stretch, append=len(values)) - 1
        if gaps[0 if has_begun else 1 :].max(initial=0) > _MOST_ZERO_ROWS:
            return True
        has_begun, stretch = has_begun or bool(filled.size), int(gaps[-1])
    return False


def _chunks(dataset: h5py.Dataset, rows: int) -> Iterator[np.ndarray]:
    rows = min(rows, _MOST_CHECKED // (math.prod(dataset.shape[1:]) or 1))
    for first in range(0, rows, step := dataset.chunks[0]):
        yield dataset[first : min(first + step, rows)]
