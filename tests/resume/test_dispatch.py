"""Calls from Python into compiled loops."""

import sys

import numpy as np
import pytest

from tests.resume.test_cache_safety import own_cache
from wavetank.compiled.jit import kernel


@kernel
def total(values):
    found = 0.0
    for value in values.flat:
        found += value
    return found


@kernel
def echo(number, more):
    return more[1], (number, more[0])


@kernel
def fill(values, source):
    values[0] = source[0]


def test_each_kind_of_array_gets_code_of_its_own():
    table = np.arange(24.0).reshape(4, 6)
    frozen = np.broadcast_to(table[1], (3, 6))
    arrays = table, table[1], table[:, 2], table.T[::-2], frozen, table.astype(int), 1j * table
    for array in 2 * arrays:
        assert total(array) == array.sum()


def test_numbers_and_tuples_go_in_and_out_unchanged():
    calls = [(1.5, (True, 2 - 1j)), (np.float64(2.5), (np.False_, 3j)), (-7, (np.intp(2**40), 0.1))]
    for number, more in 2 * calls:
        second, (first, other) = echo(number, more)
        assert (first, other, second) == (number, *more)
        assert [type(first), type(other)] == [type(np.array(x).item()) for x in (number, more[0])]
    assert echo(1.5, (True, 2j, 3.0)) == (2j, (1.5, True))
    with pytest.raises(OverflowError):
        echo(2**70, (np.intp(1), 0.1))


@own_cache
def test_what_cannot_be_compiled_for_is_refused_and_later_calls_still_work():
    assert total(np.ones(3)) == 3
    with pytest.raises(TypeError, match="arrays, numbers and tuples"):
        total([1.0, 2.0])
    assert total(np.ones(4)) == 4


def test_calls_leak_no_references():
    values, source = np.zeros(2), np.ones(2)
    assert fill(values, source) is None
    assert values.tolist() == [1, 0]
    counts = (
        sys.getrefcount(values),
        sys.getrefcount(echo(1.5, (True, 1j))),
        sys.getallocatedblocks(),
    )
    for _ in range(10_000):
        fill(values, source), echo(1.5, (True, 1j))
    assert (sys.getrefcount(values), sys.getrefcount(echo(1.5, (True, 1j)))) == counts[:2]
    assert sys.getallocatedblocks() < counts[2] + 1000
