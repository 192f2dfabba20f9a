"""Keeps compiled loops on disk, safely for many jobs that share a file system.

Numba's own cache has an index that racing jobs can leave pointing at the wrong code, misses changes
to inlined functions, and loads the whole compiler before it reads a file. Here each entry is one
file, named after everything that went into it and renamed into place, so no lock is needed.
"""

import hashlib
import marshal
import os
import re
import stat
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from wavetank.errors import WavetankError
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


def name_for(function: Callable[..., Any], variant: str) -> str:
    sources = map(_source_digest, (function.__module__, "wavetank.compiled.compiler"))
    digest = hashlib.sha256(" ".join([*sources, variant]).encode())
    return f"{function.__name__}-{digest.hexdigest()[:32]}"


def load(name: str) -> list[bytes] | None:
    """An entry that is damaged fails its checksum, and is merely missed."""
    if folder := _folder():
        with suppress(OSError, zlib.error):
            return marshal.loads(zlib.decompress((folder / name).read_bytes()))
    return None


def save(name: str, objects: list[bytes]) -> None:
    if folder := _folder():
        with suppress(OSError, WavetankError):
            publish(folder / name, zlib.compress(marshal.dumps(objects), 1))
            for listener in _listeners:
                listener()
