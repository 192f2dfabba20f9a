"""Chooses the cache's folder. Whoever can write to it can run their code in our process."""

import os
import stat
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path


@cache
def cache_folder() -> Path | None:
    for candidate in _candidates():
        with suppress(OSError, RuntimeError):  # the latter is a loop of links
            folder = candidate.resolve()
            if not make_private(folder):
                warnings.warn(
                    f"compiled code is not kept in {folder}, since other users own or can write "
                    "to it or a folder above it. Set WAVETANK_CACHE_DIR to a folder of your own.",
                    stacklevel=1,
                )
            elif os.access(folder, os.W_OK | os.X_OK):
                return folder
    return None


def make_private(folder: Path) -> bool:
    """Makes the folder if need be, and says whether others are kept from changing what it holds."""
    for part in (*reversed(folder.parents), folder):
        if not part.is_dir():
            part.mkdir(mode=0o700, exist_ok=True)
        status = part.lstat()
        # In a sticky folder, such as /tmp, others can add names but cannot replace ours.
        sticky = part != folder and status.st_mode & stat.S_ISVTX and _has_trusted_owner(status)
        if not (sticky or is_private(status)):
            return False
    return True


def is_private(status: os.stat_result) -> bool:
    if not _has_trusted_owner(status) or status.st_mode & stat.S_IWOTH:
        return False
    return not status.st_mode & stat.S_IWGRP or _is_own_group(status.st_gid)


def _has_trusted_owner(status: os.stat_result) -> bool:
    """In some containers, root's files appear under another number."""
    return status.st_uid in (os.geteuid(), 0) or status.st_uid == Path("/").stat().st_uid


def _is_own_group(number: int) -> bool:
    """Many systems give each user a group of their own, and let it write to all that they make."""
    import grp  # Windows has neither, and must get as far as being told to use WSL
    import pwd

    with suppress(KeyError):
        user, group = pwd.getpwuid(os.geteuid()).pw_name, grp.getgrgid(number)
        return {group.gr_name, *group.gr_mem} == {user}
    return False


def _candidates() -> Iterator[Path]:
    for name in ("WAVETANK_CACHE_DIR", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        if folder := os.environ.get(name):
            yield Path(folder) / "wavetank"
    with suppress(RuntimeError):  # cluster jobs may have no home
        yield Path.home() / ".cache" / "wavetank"
    if os.access(package := Path(__file__).parent, os.W_OK):
        yield package / "__pycache__" / "wavetank"
    with suppress(OSError):
        yield Path(tempfile.gettempdir()) / f"wavetank-{os.geteuid()}"
