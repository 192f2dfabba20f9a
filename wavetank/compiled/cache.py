"""Keeps compiled loops on disk, safely for many jobs that share a file system.

Numba's own cache has an index that racing jobs can leave pointing at the wrong code, misses changes
to inlined functions, and loads the whole compiler before it reads a file. Here each entry is one
file, named after everything that went into it and renamed into place, so no lock is needed.
"""

import marshal
import os
import re
import shutil
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from wavetank.compiled.folder import cache_folder, is_private, make_private
from wavetank.errors import WavetankError
from wavetank.files import replacing

_DAY = 24 * 3600
_LIFETIME = 30 * _DAY
_OURS = re.compile(r".+-[0-9a-f]{32}|\.[0-9a-f]{16}\.draft")  # the folder may hold other things
_listeners: list[Callable[[], object]] = []


@contextmanager
def when_saved(listener: Callable[[], object]) -> Iterator[None]:
    """Calls the listener each time that a newly compiled loop is safely on disk."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def find(name: str) -> Path | None:
    """The entry, if there is one that can be trusted. Its time is that of its last use."""
    if folder := cache_folder():
        with suppress(OSError):
            if is_private(status := (entry := folder / name).lstat()):
                if time.time() - status.st_mtime > _DAY:  # so that most runs write nothing
                    os.utime(entry)
                return entry
    return None


def load(name: str) -> list[bytes] | None:
    """An entry that is damaged fails its checksum, and is merely missed."""
    if entry := find(name):
        with suppress(OSError, zlib.error):
            return marshal.loads(zlib.decompress(entry.read_bytes()))
    return None


def save(name: str, objects: list[bytes]) -> None:
    with suppress(OSError, WavetankError):
        if (folder := cache_folder()) and make_private(folder):  # it may have been deleted
            with replacing(folder / name) as draft:
                draft.chmod(0o600)
                draft.write_bytes(zlib.compress(marshal.dumps(objects), 1))
            note_saved(folder)


def remove(entry: Path) -> None:
    """Numba's own entries are folders."""
    with suppress(OSError):
        entry.unlink()
    shutil.rmtree(entry, ignore_errors=True)


def note_saved(folder: Path) -> None:
    for listener in _listeners:
        listener()
    _evict(folder)


@cache
def _evict(folder: Path) -> None:
    """Once, and only in a run that is adding to the cache."""
    for entry in folder.glob("*"):
        with suppress(OSError):
            if _OURS.fullmatch(entry.name) and time.time() - entry.lstat().st_mtime > _LIFETIME:
                remove(entry)
