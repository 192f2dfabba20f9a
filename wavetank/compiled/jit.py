"""How loops are compiled, and the small pieces that they are written with."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from wavetank.arrays import Coefficients, Reals
from wavetank.compiled.dispatch import Dispatcher

Function = TypeVar("Function", bound=Callable[..., Any])

unregistered: list[Callable[..., Any]] = []
"""Inlined functions that the compiler has yet to be told of."""


def kernel(function: Function) -> Function:
    """Compile a loop on first use and keep it on disk.

    It takes arrays, numbers and tuples of them, by position. It cannot allocate arrays, or be
    called from another.
    """
    return cast(Function, Dispatcher(function).call)


def inline(function: Function) -> Function:
    """Mark a function that is only called from compiled loops."""
    unregistered.append(function)
    return function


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


def unsigned(index: int) -> int:
    """An index known not to be negative. Testing for that would stop a loop from vectorising."""
    return index


def turned(coefficient: Any, turn: complex) -> complex:
    """coefficient × turn, at half the cost when the coefficient is real."""
    return coefficient * turn


def like(coefficients: Coefficients, value: complex) -> Any:
    """The value, or only its real part if the coefficients are real."""
    return value if coefficients.dtype.kind == "c" else value.real
