"""Has numba compile a loop. Only this module and those that it imports need numba."""

import ctypes
import gc
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from llvmlite import binding as llvm
from numba import types
from numba.core.cpu import CPUTargetOptions
from numba.extending import register_jitable

from wavetank.compiled.arguments import ALIGNED, CONTIGUOUS, WRITEABLE, ArrayKind, Kind
from wavetank.compiled.entry import entry_module
from wavetank.compiled.extensions import install
from wavetank.compiled.jit import unregistered
from wavetank.compiled.machine import target

# Sums may be reordered, which lets them vectorise, but NaNs must survive to be noticed.
_OPTIONS = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}, "error_model": "numpy"}
_NUMBERS = {bool: types.boolean, int: types.int64, float: types.float64, complex: types.complex128}
_failures: list[str] = []


# These make loops quicker to compile and to run, if this numba still has them. A loop has the same
# options as what it inlines, or else numba would compile that once for each kind of caller.
_PRIVATE = {"_nrt": False, "forceinline": True}
_PRIVATE |= {"no_cfunc_wrapper": True, "no_cpython_wrapper": True}
_BARE = {name: value for name, value in _PRIVATE.items() if hasattr(CPUTargetOptions, name)}
install(_BARE)


def object_files(function: Callable[..., Any], kinds: list[Kind]) -> list[bytes] | None:
    """The loop's and its entry point's, or None if numba's private parts are not as expected."""
    _register_inlined()
    if _failures:
        return None
    try:
        signature = tuple(map(_numba_type, kinds))
        loop = numba.njit(signature, **_BARE, **_OPTIONS)(function)
        compiled = loop.overloads[signature]
        entry = llvm.parse_assembly(str(entry_module(compiled, kinds)))
        entry.verify()
        _check_stands_alone(compiled.library, entry)
        return [compiled.library._get_compiled_object(), target().emit_object(entry)]
    except Exception as error:
        _failures.append(reason := f"{type(error).__name__}: {error}"[:100])
        warnings.warn(f"runs start slowly with this numba ({reason}).", stacklevel=1)
        return None
    finally:
        gc.collect(1)  # the compiler leaves much garbage, and a run seldom collects it


def in_numbas_way(function: Callable[..., Any]) -> Callable[..., Any]:
    """By its public interface alone."""
    return numba.njit(cache=_own_cache_works(), **_OPTIONS)(function)


def _register_inlined() -> None:
    """As an overload, each needs no wrapper for Python, nor a copy for each constant it gets."""
    while unregistered:
        register_jitable(**_BARE, **_OPTIONS)(unregistered.pop())


def _numba_type(kind: Kind) -> Any:
    if isinstance(kind, ArrayKind):
        layout = "C" if kind.flags & CONTIGUOUS else "A"
        rights = {"readonly": not kind.flags & WRITEABLE, "aligned": bool(kind.flags & ALIGNED)}
        return types.Array(numba.from_dtype(kind.dtype), kind.dimensions, layout, **rights)
    if isinstance(kind, list):
        return types.Tuple([_numba_type(each) for each in kind])
    return _NUMBERS[kind]


def _check_stands_alone(library: Any, entry: llvm.ModuleRef) -> None:
    """LLVM would end a process that lacked anything the code refers to."""
    modules, process = (library._final_module, entry), ctypes.CDLL(None)
    symbols = [each for one in modules for each in (*one.functions, *one.global_variables)]
    defined = {each.name for each in symbols if not each.is_declaration}
    for name in {each.name for each in symbols} - defined:
        # LLVM's own become instructions or calls to the C library, but for whole powers.
        if name.startswith("llvm.powi") or not (name.startswith("llvm.") or hasattr(process, name)):
            raise LookupError(f"a loop needs {name}")
    if library.has_dynamic_globals:
        raise LookupError("a loop holds an address in this process")


@cache
def _own_cache_works() -> bool:
    """It raises an error if it has nowhere to write, so it is tried on a trifle first."""
    try:
        return all(numba.njit(cache=True)(_trifle)() for _ in ("saved", "loaded"))
    except Exception:
        return False


def _trifle() -> bool:
    return True
