"""A numerical wave tank for exact two-dimensional potential flow.

The names in `__all__` are the whole public interface. Every submodule is private.
"""

from typing import TYPE_CHECKING

from wavetank.errors import InputError, RunError, WavetankError, WavetankWarning
from wavetank.system import check_system as _check_system
from wavetank.version import __version__ as __version__

if TYPE_CHECKING:
    from wavetank.interface.public import (
        analyse,
        check,
        converge,
        load_case,
        match,
        open_result,
        run,
        sweep,
    )

__all__ = [
    "InputError",
    "RunError",
    "WavetankError",
    "WavetankWarning",
    "analyse",
    "check",
    "converge",
    "load_case",
    "match",
    "open_result",
    "run",
    "sweep",
]


def __getattr__(name: str) -> object:
    """The functions are loaded on first use, so that `wavetank --help` does not wait for them."""
    if name not in __all__:
        raise AttributeError(f"module 'wavetank' has no attribute {name!r}")
    _check_system()
    from wavetank.interface import public

    return getattr(public, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
