"""Finds what object files need and this process lacks. LLVM would link a null address for it."""

import ctypes
import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress

from llvmlite import binding as llvm

_HEADER = struct.Struct("<40xQ12xH")  # Elf64_Ehdr's e_shoff and e_shnum
_SECTION = struct.Struct("<4xI16xQQI20x")  # Elf64_Shdr's sh_type, sh_offset, sh_size and sh_link
_SYMBOL = struct.Struct("<I2xH16x")  # Elf64_Sym's st_name and st_shndx
_SYMBOL_TABLE, _UNDEFINED = 2, 0  # SHT_SYMTAB and SHN_UNDEF
_PROCESS = ctypes.pythonapi  # which finds any global symbol, and remembers it


def unresolved(objects: Sequence[bytes]) -> list[str]:
    """Only the objects can tell, since LLVM adds calls of its own as it makes machine code."""
    symbols = [each for code in objects for each in _symbols(code)]
    defined = {name for name, section in symbols if section != _UNDEFINED}
    needed = {name for name, _ in symbols if name and name not in defined}
    if any(name.startswith("__svml_") for name in needed):
        with suppress(RuntimeError):  # Intel's vector maths, which numba uses wherever it finds it
            llvm.load_library_permanently("libsvml.so")
    # LLVM itself is not asked, since it also knows numba's helpers, which a later run will lack.
    return sorted(name for name in needed if not hasattr(_PROCESS, name))


def _symbols(code: bytes) -> Iterator[tuple[str, int]]:
    """LLVM has no interface that lists them."""
    first, count = _HEADER.unpack_from(code)
    sections = [_SECTION.unpack_from(code, first + n * _SECTION.size) for n in range(count)]
    for kind, start, size, link in sections:
        if kind == _SYMBOL_TABLE:
            names = sections[link][1]
            for name, section in _SYMBOL.iter_unpack(code[start : start + size]):
                yield code[names + name : code.index(0, names + name)].decode(), section
