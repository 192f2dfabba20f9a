"""What a compiled loop is specialised for, of each of its arguments."""

from typing import Any, NamedTuple

import numpy as np

CONTIGUOUS, ALIGNED, WRITEABLE = 0x1, 0x100, 0x400  # NumPy's flags
LAYOUT_FLAGS = CONTIGUOUS | ALIGNED | WRITEABLE

_NUMBERS = {
    bool: (bool, np.bool_),
    int: (int, np.integer),
    float: (float, np.floating),
    complex: (complex,),
}


class ArrayKind(NamedTuple):
    dtype: np.dtype
    dimensions: int
    flags: int


Kind = type | ArrayKind | list["Kind"]
"""A list stands for a tuple."""


def kind_of(value: Any) -> Kind:
    if isinstance(value, np.ndarray):
        return ArrayKind(value.dtype, value.ndim, value.flags.num & LAYOUT_FLAGS)
    if isinstance(value, tuple):
        return [kind_of(each) for each in value]
    for kind, classes in _NUMBERS.items():
        if isinstance(value, classes):
            return kind
    raise TypeError(f"a compiled loop takes arrays, numbers and tuples, and not {value!r}")


def marks_of(value: Any) -> list[object]:
    """What an entry point compares an argument with, in the order in which it does."""
    if isinstance(value, np.ndarray):
        return [type(value), value.dtype]
    if isinstance(value, tuple):
        return [type(value), *(mark for each in value for mark in marks_of(each))]
    return [type(value)]
