"""Compiles and caches a loop in numba's own way, where ours is untested or fails.

Numba checks only the loop's own source file, and not who wrote its cache. So it is given a folder
within ours for each loop, named as our own entries are.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

from wavetank.compiled import announce_miss, cache, key, options
from wavetank.compiled.folder import cache_folder, make_private


def in_numbas_way(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    """`arguments` are those of the first call. The result takes any others too."""
    if numba.config.DISABLE_JIT:
        return np.errstate(all="ignore")(function)  # as in compiled code
    options.register_inlined()
    signature = tuple(map(numba.typeof, arguments))
    # Jobs that begin with different types must not race for one index. And numba would load code
    # that calls Intel's SVML where there is none.
    svml = getattr(numba.config, "USING_SVML", False)
    name = key.name_for(function, f"numba {numba.__version__} {signature} {svml}")
    if not cache.find(name):
        announce_miss()
    if (folder := cache_folder()) and key.is_current():
        for _ in range(2):  # an entry that is damaged or unsafe is made afresh
            try:
                return _cached(function, signature, folder / name)
            except numba.NumbaError:  # a fault in the loop itself
                raise
            except Exception:
                cache.remove(folder / name)
    return numba.njit(**options.PUBLIC)(function)


def _cached(function: Callable[..., Any], signature: object, entry: Path) -> Callable[..., Any]:
    if not make_private(entry):
        raise PermissionError(entry)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(entry)
    try:
        loop = numba.njit(cache=True, **options.PUBLIC)(function)
    finally:
        numba.config.CACHE_DIR = usual
    if not Path(loop.stats.cache_path).is_relative_to(entry):  # numba has other places to try
        raise PermissionError(loop.stats.cache_path)
    loop.compile(signature)
    if loop.stats.cache_misses:
        cache.note_saved(entry.parent)
    return loop
