"""How loops are compiled, and kept on disk.

Numba compiles them, but importing it takes longer than a short run does. So each loop is kept as
machine code that Python can call by itself, and a run that finds all its loops never loads numba.
"""

from collections.abc import Callable

on_first_miss: list[Callable[[], object]] = []
"""Each is called once, before anything is compiled."""


def announce_miss() -> None:
    while on_first_miss:
        on_first_miss.pop()()
