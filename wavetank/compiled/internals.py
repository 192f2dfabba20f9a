"""All that is used of numba's private parts, which make loops quicker to run and to load.

A release of numba may change any of them. Loops are then compiled and cached in its public way.
"""

import pickle
from typing import Any

import numba

_OPTIONS = {"_nrt": False, "forceinline": True, "no_cfunc_wrapper": True}


def _as_expected() -> bool:
    try:
        from numba.core.compiler import CompileResult
        from numba.core.cpu import CPUTargetOptions
        from numba.core.serialize import dumps

        cache = numba.njit(lambda: None)._cache
        methods = [dumps, CompileResult._rebuild, CompileResult._reduce]
        methods += [cache.load_overload, cache.save_overload]
        return all(map(callable, methods)) and all(hasattr(CPUTargetOptions, o) for o in _OPTIONS)
    except (ImportError, AttributeError):
        return False


USABLE = _as_expected()


def options(*names: str) -> dict[str, bool]:
    return {name: _OPTIONS[name] for name in names if USABLE}


def attach_cache(dispatcher: Any, cache: Any) -> None:
    """Whatever else numba comes to ask of a cache is left to its own, which keeps nothing."""
    dispatcher._cache.load_overload = cache.load
    dispatcher._cache.save_overload = cache.save


def processor(context: Any) -> Any:
    """What machine code from this context is fit for."""
    return context.codegen().magic_tuple()


def pack(compiled: Any) -> bytes:
    """Numba would add the code in a form that other loops can link to, which is slow to read back.
    No loop calls another, so only the name of its entry point goes there."""
    from llvmlite.binding import parse_assembly
    from numba.core.serialize import dumps

    (name, kind, (machine_code, _)), *rest = compiled._reduce()
    entry = f'define void @"{compiled.fndesc.llvm_cpython_wrapper_name}"() {{ ret void }}'
    return dumps(((name, kind, (machine_code, parse_assembly(entry).as_bitcode())), *rest))


def unpack(packed: bytes, context: Any) -> Any:
    from numba.core.compiler import CompileResult

    return CompileResult._rebuild(context, *pickle.loads(packed))
