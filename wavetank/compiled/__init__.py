"""How loops are compiled, and kept on disk."""

from collections.abc import Callable

on_first_miss: list[Callable[[], object]] = []
"""Each is called once, before anything is compiled."""
