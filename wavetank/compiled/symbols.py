"""Finds what object files need and this process lacks. LLVM would link a null address for it."""

import ctypes
import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress

from llvmlite import binding as llvm

_SYMBOL = struct.Struct("<I2xH16x")  # Elf64_Sym's st_name and st_shndx
_UNDEFINED = 0  # SHN_UNDEF


def unresolved(objects: Sequence[bytes]) -> list[str]:
    """Only the objects can tell, since LLVM adds calls of its own as it makes machine code."""
    symbols = [each for code in objects for each in _symbols(code)]
    defined = {name for name, section in symbols if section != _UNDEFINED}
    needed = {name for name, _ in symbols if name and name not in defined}
    if any(name.startswith("__svml_") for name in needed):
        with suppress(RuntimeError):  # Intel's vector maths, which numba uses wherever it finds it
            llvm.load_library_permanently("libsvml.so")
    # LLVM itself is not asked, since it also knows numba's helpers, which a later run will lack.
    process = ctypes.CDLL(None)
    return sorted(name for name in needed if not hasattr(process, name))


def _symbols(code: bytes) -> Iterator[tuple[str, int]]:
    file, wanted = llvm.ObjectFileRef.from_data(code), (b".symtab", b".strtab")
    tables = {each.name(): each.data() for each in file.sections() if each.name() in wanted}
    names = tables[b".strtab"]
    for start, section in _SYMBOL.iter_unpack(tables[b".symtab"]):
        yield names[start : names.index(0, start)].decode(), section
