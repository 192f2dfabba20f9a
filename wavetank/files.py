"""Writes a file whole or not at all, and says plainly when the disk will not have it."""

import errno
import math
import os
import re
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from wavetank.errors import InputError, WavetankError
from wavetank.wording import either

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def disk_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError) as error:  # h5py raises either, and may only quote the number
        quoted = re.search(r"errno = (\d+)", str(error))
        number = getattr(error, "errno", None) or (int(quoted[1]) if quoted else 0)
        reason = os.strerror(number) if number else str(error)
        remedy = "Free some space" if number in _NO_ROOM else "Check the folder"
        raise WavetankError(
            f"cannot write {path}: {reason}. {remedy}, or choose another place with -o."
        ) from None


@contextmanager
def replacing(path: Path, sole_writer: bool = False) -> Iterator[Path]:
    """A temporary file that takes the path's place once it is complete.

    A sole writer always uses the same one, so that a killed job's is cleared away by the next.
    """
    with disk_errors(path):
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary = target.with_name(
            f".{target.name if sole_writer else os.urandom(8).hex()}.draft"
        )
        try:
            temporary.touch()
            yield temporary
            temporary.replace(target)
        finally:
            with suppress(OSError):
                temporary.unlink()


def publish(path: Path, content: bytes) -> None:
    """Readers see the old file or the new one, and never a part."""
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def check_output(path: Path, suffixes: Collection[str], inputs: Iterable[Path]) -> str:
    """Gives the format that the name asks for."""
    with disk_errors(path):
        if path.exists() and not path.is_file():
            example = f"{path / 'out'}{next(iter(suffixes))}"
            raise InputError(f"{path} is not a file. Name one, as in -o {example}.")
        if path.exists() and any(given.exists() and path.samefile(given) for given in inputs):
            raise InputError(f"{path} is an input of this command. Choose another name with -o.")
    if (suffix := path.suffix.lower()) not in suffixes:
        raise InputError(f"-o {path}: the name must end in {either(suffixes)}.")
    return suffix[1:]


def check_room(path: Path, size: float, remedy: str) -> None:
    folder = next(parent for parent in path.resolve().parents if parent.exists())
    if (free := shutil.disk_usage(folder).free) < size:
        raise InputError(
            f"{path} would take about {describe_size(size)}, and the disk has "
            f"{describe_size(free)} free. {remedy}"
        )


def describe_size(size: float) -> str:
    power = min(int(math.log10(max(size, 1e3)) // 3), 5)
    return f"{size / 1000**power:.3g} {'kMGTP'[power - 1]}B"
