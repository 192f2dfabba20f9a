"""Python's values, as the plain data that a case file would have held."""

import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np

from wavetank.case.document import MAX_NESTING, MAX_VALUES
from wavetank.case.dump import dump_in_line
from wavetank.errors import InputError
from wavetank.wording import show

Overrides = Mapping[str, Any] | Sequence[str]
"""Values by their dotted keys, or `KEY=VALUE` as for `--set`."""


def plain(value: Any, key: str = "") -> Any:
    return _plain(value, key, count(1), 0)


def _plain(value: Any, key: str, seen: Iterator[int], depth: int) -> Any:
    if depth > MAX_NESTING:
        raise InputError(f"{key}: is nested more than {MAX_NESTING} deep. Check it.")
    if next(seen) + getattr(value, "size", 0) > MAX_VALUES:
        raise InputError(f"{key}: there are over {MAX_VALUES:,} values. Put tables in files.")
    match value:
        case np.floating():  # so that a single-precision 0.1 is 0.1
            return float(str(value))
        case np.generic() if isinstance(item := value.item(), bool | int | str):
            return item
        case None | bool():
            return value
        case str() | os.PathLike():
            return str(os.fspath(value))
        case int():
            return int(value)
        case float():
            return float(value)
        case Mapping():
            items = ((str(name), inner) for name, inner in value.items())
            return {k: _plain(v, f"{key}.{k}".lstrip("."), seen, depth + 1) for k, v in items}
        case list() | tuple() | range():
            return [_plain(v, f"{key}.{n}", seen, depth + 1) for n, v in enumerate(value)]
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        array = np.asarray(value)
        return _plain(list(array) if array.ndim else array[()], key, seen, depth)
    raise InputError(
        f"{key}: {show(value)} is not a number, a text, a list or a mapping. Give one."
    )


def assignments(overrides: Overrides | None) -> list[str]:
    if isinstance(overrides, Mapping):
        return [f"{key}={written(value, key)}" for key, value in overrides.items()]
    return [overrides] if isinstance(overrides, str) else [*map(str, overrides or ())]


def written(value: Any, key: str) -> str:
    """As it would be typed after `--set`."""
    return dump_in_line(plain(value, key))
