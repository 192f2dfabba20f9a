"""Has numba compile a loop to object files, which takes some of its private parts."""

import gc
import warnings
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import binding as llvm
from numba import types

from wavetank.compiled import announce_miss, options
from wavetank.compiled.arguments import ALIGNED, CONTIGUOUS, WRITEABLE, ArrayKind, Kind
from wavetank.compiled.entry import entry_module
from wavetank.compiled.machine import target
from wavetank.compiled.symbols import unresolved

_NUMBERS = {bool: types.boolean, int: types.int64, float: types.float64, complex: types.complex128}


def object_files(function: Callable[..., Any], kinds: list[Kind]) -> list[bytes] | None:
    """The loop's and its entry point's, or None if they would not work without numba."""
    if numba.config.DISABLE_JIT:
        return None
    announce_miss()
    options.register_inlined()
    try:
        signature = tuple(map(_numba_type, kinds))
        loop = numba.njit(signature, **options.BARE, **options.PUBLIC)(function)
        compiled = loop.overloads[signature]
        entry = llvm.parse_assembly(str(entry_module(compiled, kinds)))
        entry.verify()
        objects = [compiled.library._get_compiled_object(), target().emit_object(entry)]
        if missing := unresolved(objects):
            raise LookupError(f"a loop needs {missing[0]}")
        if compiled.library.has_dynamic_globals:
            raise LookupError("a loop holds an address in this process")
        return objects
    except Exception as error:
        reason = f"{type(error).__name__}: {error}"[:100]
        warnings.warn(f"runs start slowly with this numba ({reason}).", stacklevel=1)
        return None
    finally:
        gc.collect(1)  # the compiler leaves much garbage, and a run seldom collects it


def _numba_type(kind: Kind) -> Any:
    if isinstance(kind, ArrayKind):
        layout = "C" if kind.flags & CONTIGUOUS else "A"
        rights = {"readonly": not kind.flags & WRITEABLE, "aligned": bool(kind.flags & ALIGNED)}
        return types.Array(numba.from_dtype(kind.dtype), kind.dimensions, layout, **rights)
    if isinstance(kind, list):
        return types.Tuple([_numba_type(each) for each in kind])
    return _NUMBERS[kind]
