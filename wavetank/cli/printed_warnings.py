"""Prints the interface's warnings as a command should."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from wavetank.errors import WavetankWarning


@contextmanager
def _handed_to(take: Callable[[str], None]) -> Iterator[None]:
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, WavetankWarning):
            take(f"warning: {message}")
        else:
            usual(message, category, *place, **more)

    with warnings.catch_warnings(action="always", category=WavetankWarning):
        warnings.showwarning = show
        yield


def at_once() -> AbstractContextManager[None]:
    return _handed_to(lambda line: print(line, file=sys.stderr))


@contextmanager
def at_the_end() -> Iterator[None]:
    """So that they do not scroll away above a long report."""
    lines: list[str] = []
    with _handed_to(lines.append):
        yield
    sys.stdout.flush()
    for line in lines:
        print(line, file=sys.stderr)
