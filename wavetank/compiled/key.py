"""Names a compiled loop after everything that decides its machine code.

Numba compiles the bytecode in memory, and freezes the globals that it reads. So those are hashed,
and not their source files, which may have changed since they were imported.
"""

import hashlib
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from llvmlite import binding as llvm

from wavetank.compiled import platforms

_IRRELEVANT = ("NUMBA_CACHE_", "NUMBA_DEBUG_CACHE", "NUMBA_NUM_THREADS", "NUMBA_THREADING_LAYER")
_first_digests: dict[FunctionType, str] = {}
_redefined: set[FunctionType] = set()


def name_for(function: Any, variant: str) -> str:
    parts = _function_digest(function, ()), variant, _toolchain(), _settings()
    return f"{function.__name__}-{_digest(parts)[:32]}"


def is_current() -> bool:
    """Whether what is compiled now is what its name says, and so may be saved.

    The compiler is imported late, perhaps after an edit or an upgrade. And numba compiles an
    inlined function only once, even if its module is then reloaded.
    """
    import numba

    same_numba = platforms.current().numba in (numba.__version__, "unknown")
    return same_numba and not _redefined and _read_compiler() == _COMPILER


def _read_compiler() -> list[tuple[bytes, int]]:
    """With the times of change, which show an edit even if it has been undone."""
    with suppress(OSError):
        paths = sorted(Path(__file__).parent.glob("[!.]*.py"))
        return [(path.read_bytes(), path.stat().st_mtime_ns) for path in paths]
    return []


_COMPILER = _read_compiler()


@cache
def _toolchain() -> str:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on some systems
        features = ""
    processor = llvm.get_process_triple(), llvm.get_host_cpu_name(), features
    compiler = hashlib.sha256(b"".join(source for source, _ in _COMPILER)).hexdigest()
    return f"{processor} {platforms.current()} {sys.version} {np.__version__} {compiler}"


def _settings() -> list[str]:
    """Numba takes them from the environment, and from a file in the working folder."""
    names = (name for name in os.environ if name.startswith("NUMBA_"))
    found = [f"{name}={os.environ[name]}" for name in names if not name.startswith(_IRRELEVANT)]
    with suppress(OSError):
        found.append(Path(".numba_config.yaml").read_bytes().hex())
    return sorted(found)


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()


def _function_digest(function: FunctionType, callers: tuple[object, ...]) -> str:
    names, callers = [*_names(function.__code__)], (*callers, function)
    cells = tuple(cell.cell_contents for cell in function.__closure__ or ())
    own = function.__code__, function.__defaults__, cells
    digest = _digest([_describe(own, names, callers), _read(function.__globals__, names, callers)])
    if _first_digests.setdefault(function, digest) != digest:
        _redefined.add(function)
    return digest


def _names(code: CodeType) -> Iterator[str]:
    """Of the globals and attributes that it reads."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _read(scope: Mapping[str, object], names: list[str], path: tuple[object, ...]) -> object:
    return [(name, _describe(scope[name], names, path)) for name in names if name in scope]


def _is_from_library(value: object) -> bool:
    """Numba has its own code for these, and their versions are in the key."""
    if not isinstance(value, ModuleType | FunctionType):
        return False
    home = value.__name__ if isinstance(value, ModuleType) else str(value.__module__)
    return (package := home.partition(".")[0]) == "numpy" or package in sys.stdlib_module_names


def _describe(value: Any, names: list[str], path: tuple[object, ...]) -> object:
    """Plain data that is the same in every process. `path` led here, and shows up cycles."""
    if isinstance(value, int | float | complex):
        return repr(value)
    if _is_from_library(value) or any(value is each for each in path):
        return value.__name__
    if isinstance(value, FunctionType):
        return _function_digest(value, path)
    if isinstance(value, CodeType):
        constants = _describe(value.co_consts, names, path)
        return value.co_code, value.co_names, value.co_varnames, value.co_argcount, constants
    if isinstance(value, ModuleType | type):
        members = _read(vars(value), names, (*path, value))
        return value.__name__, vars(value).get("_fields"), members
    if isinstance(value, np.ndarray | np.generic):
        return str(value.dtype), value.shape, value.tobytes()
    if isinstance(value, tuple):
        return getattr(value, "_fields", ()), [_describe(each, names, path) for each in value]
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    return getattr(value, "__name__", None) or repr(value)
