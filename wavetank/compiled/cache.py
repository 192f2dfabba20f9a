"""Keeps compiled loops on disk, safely for many jobs that share a file system.

Numba's own cache has an index that racing jobs can leave pointing at the wrong code, misses changes
to inlined functions, and loads the whole compiler before it reads a file. Here each entry is one
file, named after everything that went into it and renamed into place, so no lock is needed.
"""

import gc
import hashlib
import os
import re
import stat
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba

from wavetank.compiled import internals, on_first_miss
from wavetank.files import publish

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"^from (wavetank[.\w]*) import (.*)", re.MULTILINE)
_listeners: list[Callable[[], object]] = []


def _candidates() -> Iterator[Path]:
    for name in ("WAVETANK_CACHE_DIR", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        if folder := os.environ.get(name):
            yield Path(folder) / "wavetank"
    with suppress(RuntimeError):  # cluster jobs may have no home
        yield Path.home() / ".cache" / "wavetank"
    yield Path(__file__).parent / "__pycache__"
    with suppress(OSError, AttributeError):
        private = Path(tempfile.gettempdir()) / f"wavetank-{os.getuid()}"
        private.mkdir(mode=0o700, exist_ok=True)
        status = private.lstat()
        if status.st_uid == os.getuid() and status.st_mode == stat.S_IFDIR | 0o700:
            yield private


@cache
def _folder() -> Path | None:
    for folder in _candidates():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


@cache
def _source_digest(module: str) -> str:
    """Changes whenever the module does, or any of ours that it imports."""
    path = _ROOT / (module.replace(".", "/") + ".py")
    if not path.is_file():
        return ""
    source = path.read_text("utf-8")
    for home, names in _IMPORT.findall(source):
        imported = [f"{home}.{name}" for name in names.split(", ")]
        source += _source_digest(home) or "".join(map(_source_digest, imported))
    return hashlib.sha256(source.encode()).hexdigest()


@contextmanager
def when_saved(listener: Callable[[], object]) -> Iterator[None]:
    """Calls the listener each time that a newly compiled loop is safely on disk."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


class DiskCache:
    """The cache of one function. Whatever goes wrong is merely a miss, even in how it is called."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._module, self._name = function.__module__, function.__name__

    def _path(self, signature: Any, context: Any) -> Path:
        folder = _folder()
        if folder is None:
            raise OSError("no folder is writable")
        recipe = (_source_digest(self._module), signature, internals.processor(context))
        digest = hashlib.sha256(f"{recipe} {numba.__version__} {sys.version}".encode())
        return folder / f"{self._name}-{digest.hexdigest()[:32]}"

    def load(self, *arguments: Any, **others: Any) -> Any:
        with suppress(Exception):
            signature, context = arguments
            packed = self._path(signature, context).read_bytes()
            return internals.unpack(zlib.decompress(packed), context)
        while on_first_miss:
            on_first_miss.pop()()
        return None

    def save(self, *arguments: Any, **others: Any) -> None:
        with suppress(Exception):
            signature, compiled = arguments
            packed = zlib.compress(internals.pack(compiled), 1)
            publish(self._path(signature, compiled.target_context), packed)
            for listener in _listeners:
                listener()
        gc.collect(1)  # the compiler leaves much garbage, and a run seldom collects it


@cache
def public_cache_works() -> bool:
    """Numba's own raises an error if it has nowhere to write, so it is tried on a trifle first."""
    try:
        return all(numba.njit(cache=True)(_trifle)() for _ in ("saved", "loaded"))
    except Exception:
        return False


def _trifle() -> bool:
    return True
