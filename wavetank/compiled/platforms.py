"""Where loops may be loaded without numba.

That relies on the layouts of CPython's objects, NumPy's arrays, ELF files and numba's private
classes, so it is done only where the tests have passed.
"""

import platform
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import llvmlite
import numpy as np


class Platform(NamedTuple):
    system: str
    python: str
    numpy_abi: str
    numba: str
    llvmlite: str


TESTED = (
    Platform("linux x86_64 64-bit", "cpython-311", "2", "0.61.0", "0.44.0"),
    Platform("linux x86_64 64-bit", "cpython-311", "2", "0.68.1", "0.50.0"),
    Platform("linux x86_64 64-bit", "cpython-312", "2", "0.68.1", "0.50.0"),
    Platform("linux x86_64 64-bit", "cpython-313", "2", "0.68.1", "0.50.0"),
)


@cache
def current() -> Platform:
    return Platform(
        f"{sys.platform} {platform.machine()} {sys.maxsize.bit_length() + 1}-bit",
        f"{sys.implementation.cache_tag}{getattr(sys, 'abiflags', '')}",
        np.__version__.partition(".")[0],
        _numba_version(),
        llvmlite.__version__,
    )


def is_tested() -> bool:
    return current() in TESTED


def _numba_version() -> str:
    """From the standard name of its metadata, since even importlib.metadata is slow to import."""
    if (spec := find_spec("numba")) and spec.origin:
        with suppress(OSError, ValueError):
            (metadata,) = Path(spec.origin).parents[1].glob("numba-*.dist-info")
            return metadata.stem.removeprefix("numba-")
    return "unknown"
