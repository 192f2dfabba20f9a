"""Raises warnings in the name of the user's own line."""

import inspect
import warnings
from collections.abc import Iterable

from wavetank.errors import WavetankWarning


def warn(texts: Iterable[str]) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("wavetank.", "contextlib")):
        frame, level = frame.f_back, level + 1
    for text in dict.fromkeys(texts):
        warnings.warn(text, WavetankWarning, stacklevel=level)
