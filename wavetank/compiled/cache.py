"""Keeps compiled loops on disk, safely for many jobs that share a file system.

Numba's own cache has an index that racing jobs can leave pointing at the wrong code, misses changes
to inlined functions, and loads the whole compiler before it reads a file. Here each entry is one
file, named after everything that went into it and renamed into place, so no lock is needed.
"""

import gc
import hashlib
import os
import pickle
import re
import stat
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from wavetank.files import publish

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"^from (wavetank[.\w]*) import (.*)", re.MULTILINE)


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


class DiskCache(NullCache):
    """The cache of one function. An entry that cannot be read or written is merely a miss."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._module, self._name = function.__module__, function.__name__

    def _path(self, signature: Any, codegen: Any) -> Path:
        folder = _folder()
        if folder is None:
            raise OSError("no folder is writable")
        recipe = (_source_digest(self._module), signature, codegen.magic_tuple())
        digest = hashlib.sha256(f"{recipe} {numba.__version__} {sys.version}".encode())
        return folder / f"{self._name}-{digest.hexdigest()[:32]}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            packed = self._path(signature, context.codegen()).read_bytes()
            return CompileResult._rebuild(context, *pickle.loads(zlib.decompress(packed)))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            packed = zlib.compress(serialize.dumps(compiled._reduce()), 1)
            publish(self._path(signature, compiled.codegen), packed)
        gc.collect(1)  # the compiler leaves much garbage, and a run seldom collects it
