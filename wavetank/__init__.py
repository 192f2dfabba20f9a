"""A numerical wave tank for exact two-dimensional potential flow.

The names in `__all__` are the whole public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from wavetank.errors import InputError, RunError, WavetankError
from wavetank.system import check_system as _check_system

if TYPE_CHECKING:
    from wavetank.results.reader import open_result
    from wavetank.simulation.api import load_case, run

__version__ = "0.3.0"
__all__ = ["InputError", "RunError", "WavetankError", "load_case", "open_result", "run"]

# Loaded on first use, so that `wavetank --help` does not wait for the numerical libraries.
_HOMES = {
    "load_case": "wavetank.simulation.api",
    "run": "wavetank.simulation.api",
    "open_result": "wavetank.results.reader",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'wavetank' has no attribute {name!r}")
    _check_system()
    return getattr(import_module(_HOMES[name]), name)
