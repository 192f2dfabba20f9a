"""How loops are compiled, and the small pieces that they are written with."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.extending import register_jitable

from wavetank.arrays import Reals
from wavetank.compiled import internals
from wavetank.compiled.cache import DiskCache, public_cache_works

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets them vectorise, but NaNs must survive to be noticed.
_OPTIONS = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}, "error_model": "numpy"}
INLINED = internals.options("_nrt", "forceinline", "no_cfunc_wrapper")
"""The options of a function, or an overload, that is only called from compiled loops."""


def kernel(function: Function) -> Function:
    """Compile a loop on first use and keep it on disk. It cannot allocate arrays, or be called
    from another."""
    if not internals.USABLE:
        return numba.njit(cache=public_cache_works(), **_OPTIONS)(function)
    compiled = numba.njit(**internals.options("_nrt", "no_cfunc_wrapper"), **_OPTIONS)(function)
    internals.attach_cache(compiled, DiskCache(function))
    return compiled


def inline(function: Function) -> Function:
    """Mark a function that is only called from compiled loops.

    As an overload it needs no wrapper for Python, nor a new copy for each constant it is given.
    """
    return register_jitable(**INLINED, **_OPTIONS)(function)


@inline
def load(rows: Reals, row: int, j: int) -> complex:
    return complex(rows[row, j], rows[row + 1, j])


@inline
def store(rows: Reals, row: int, j: int, value: complex) -> None:
    rows[row, j] = value.real
    rows[row + 1, j] = value.imag


@inline
def scaled(value: complex, factor: float) -> complex:
    """value × factor in two multiplications; the plain product takes four."""
    return complex(value.real * factor, value.imag * factor)


@inline
def squared(value: complex) -> float:
    """|value|²"""
    return value.real * value.real + value.imag * value.imag


@inline
def unsigned(index: int) -> int:
    """An index known not to be negative. Testing for that would stop a loop from vectorising."""
    return numba.uintp(index)
