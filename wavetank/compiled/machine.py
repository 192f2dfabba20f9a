"""Loads object files into this process, as functions that Python can call."""

import ctypes
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from llvmlite import binding as llvm

ENTRY = "wavetank_entry"
_FAST_CALL = 0x80  # CPython's METH_FASTCALL

_kept: list[object] = []  # all that the functions point to
_new_function = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p
)(("PyCFunction_NewEx", ctypes.pythonapi))


class _MethodDefinition(ctypes.Structure):
    """CPython's PyMethodDef."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("address", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


@cache
def _host() -> llvm.Target:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm.Target.from_triple(llvm.get_process_triple())


def target() -> llvm.TargetMachine:
    """As numba has it for x86, but not optimising, which entry points hardly need."""
    return _host().create_target_machine(opt=0, reloc="static", codemodel="jitdefault", jit=True)


def link(objects: Sequence[bytes]) -> int:
    """The address of their entry point. Each loop has a linker of its own, so no names clash."""
    empty = llvm.parse_assembly("")
    _kept.append(engine := llvm.create_mcjit_compiler(empty, target()))
    engine.remove_module(empty)  # or it would be compiled
    for code in objects:
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine.get_function_address(ENTRY)


def as_function(address: int, bound: object) -> Callable[..., Any]:
    """A built-in function, which is given `bound` before its arguments."""
    _kept.append(definition := _MethodDefinition(b"kernel", address, _FAST_CALL, None))
    return _new_function(ctypes.addressof(definition), bound, None)
