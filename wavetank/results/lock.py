"""Keeps a second job off a result. The system lets go of the lock when its holder dies.

Where the file system has no locks, the holder signs the lock file and keeps touching it instead.
"""

import errno
import fcntl
import os
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from wavetank.errors import WavetankError

_PATIENCE = 0.5  # seconds; enough to outlast another process that is only looking
_PAUSE = 0.02
_STALE_RETRIES = 50
_HEARTBEAT, _SILENCE = 5.0, 90.0  # seconds; NFS may show a file's time a minute late

Answer = TypeVar("Answer")


class BusyError(WavetankError):
    """Another job is writing the file."""


@contextmanager
def writing(path: Path, patience: float = _PATIENCE) -> Iterator[bool]:
    """Hold the right to write a file. Gives False on a file system that has no locks."""
    lock, deadline = _lock_path(path), time.monotonic() + patience
    while not (taken := _despite_stale_handles(_take, lock)):
        if time.monotonic() > deadline:
            raise BusyError(
                f"{path} is being written by another run. "
                "Wait for it, or choose another file with -o."
            )
        time.sleep(_PAUSE)
    holding, locked = taken
    with holding:
        yield locked


def being_written(path: Path) -> bool:
    try:
        return _despite_stale_handles(_is_held, _lock_path(path))
    except OSError as error:
        return isinstance(error, PermissionError)


def _lock_path(path: Path) -> Path:
    path = path.resolve()
    return path.with_name(path.name + ".lock")


def _despite_stale_handles(attempt: Callable[[Path], Answer], lock: Path) -> Answer:
    """On NFS, a file that another machine has just removed is stale until it is opened anew."""
    for _ in range(_STALE_RETRIES):
        try:
            return attempt(lock)
        except OSError as error:
            if error.errno != errno.ESTALE:
                raise
        time.sleep(_PAUSE)
    return attempt(lock)


def _take(lock: Path) -> tuple[ExitStack, bool] | None:
    """What lets the lock go again, and whether the system enforces it. None if it is held."""
    with ExitStack() as holding:
        handle = holding.enter_context(lock.open("a+b", buffering=0))
        locked = _flock(handle, fcntl.LOCK_EX)
        if locked is False or _signer_is_alive(handle) or not _still_there(lock, handle):
            return None
        holding.callback(_remove, lock)
        if not locked:
            holding.enter_context(_signed(handle))
        return holding.pop_all(), bool(locked)


def _is_held(lock: Path) -> bool:
    with lock.open("rb") as handle:
        return _flock(handle, fcntl.LOCK_SH) is False or _signer_is_alive(handle)


def _flock(handle: BinaryIO, kind: int) -> bool | None:
    """Whether the lock was granted. None if there are no locks, which each system says its way."""
    try:
        fcntl.flock(handle, kind | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno == errno.ESTALE:
            raise
        return False if error.errno in (errno.EAGAIN, errno.EACCES) else None
    return True


def _still_there(lock: Path, handle: BinaryIO) -> bool:
    """Its last holder may have removed it since it was opened."""
    try:
        return os.path.samestat(lock.stat(), os.fstat(handle.fileno()))
    except FileNotFoundError:
        return False


def _remove(lock: Path) -> None:
    with suppress(OSError):
        lock.unlink()


@contextmanager
def _signed(handle: BinaryIO) -> Iterator[None]:
    def keep_touching() -> None:
        while not done.wait(_HEARTBEAT):
            with suppress(OSError):
                os.utime(handle.fileno())

    handle.truncate(0)
    handle.write(f"{os.getpid()} {socket.gethostname()}".encode())
    os.fsync(handle.fileno())
    done, heart = threading.Event(), threading.Thread(target=keep_touching, daemon=True)
    heart.start()
    try:
        yield
    finally:
        done.set()
        heart.join()


def _signer_is_alive(handle: BinaryIO) -> bool:
    handle.seek(0)
    process, _, host = handle.read(300).partition(b" ")
    if not process.isdigit() or time.time() - os.fstat(handle.fileno()).st_mtime > _SILENCE:
        return False
    return host != socket.gethostname().encode() or _is_running(int(process))


def _is_running(process: int) -> bool:
    with suppress(OSError):  # a killed process lingers until its parent notices
        return Path(f"/proc/{process}/stat").read_bytes().rpartition(b") ")[2][:1] != b"Z"
    try:
        os.kill(process, 0)
    except (OSError, OverflowError) as error:
        return isinstance(error, PermissionError)
    return True


def drop_library_lock(descriptor: int) -> None:
    """HDF5_USE_FILE_LOCKING makes HDF5 lock a file though asked not to, which shuts readers out."""
    with suppress(OSError):
        fcntl.flock(descriptor, fcntl.LOCK_UN)
