"""Reading what an object file needs from outside. Optimizing and assembling add calls that the source does not have."""

import struct
from collections.abc import Iterator

from frigeos.base.errors import FrigeosError

_ELF_64, _MACH_O_64 = b"\x7fELF\x02", b"\xcf\xfa\xed\xfe"
_SYMBOL_TABLE = 2  # both ELF's SHT_SYMTAB and Mach-O's LC_SYMTAB
_UNDEFINED_EXTERNAL = 1  # Mach-O's N_UNDF | N_EXT
_MADE_BY_THE_LINKER = {"", "_GLOBAL_OFFSET_TABLE_", ".TOC."}


def undefined_symbols(code: bytes) -> set[str]:
    """By their names in C: without the underscore that Mach-O puts first, and that LLVM drops to look them up."""
    if code.startswith(_ELF_64):
        return set(_undefined_in_elf(code)) - _MADE_BY_THE_LINKER
    if code.startswith(_MACH_O_64):
        return {name.removeprefix("_") for name in _undefined_in_mach_o(code)}
    raise FrigeosError(
        "frigeos can link only 64-bit ELF and Mach-O code: use a 64-bit Python on Linux, macOS or Windows"
    )


def _undefined_in_elf(code: bytes) -> Iterator[str]:
    order = "<" if code[5] == 1 else ">"
    table, entry_size, count = struct.unpack_from(f"{order}40xQ10xHH", code)
    sections = [struct.unpack_from(f"{order}4xI16xQQI", code, table + k * entry_size) for k in range(count)]
    for kind, start, size, names_section in sections:
        if kind == _SYMBOL_TABLE:
            for name, section in struct.iter_unpack(f"{order}I2xH16x", code[start : start + size]):
                if section == 0:
                    yield _text(code, sections[names_section][1] + name)


def _undefined_in_mach_o(code: bytes) -> Iterator[str]:
    (command_count,), position = struct.unpack_from("<16xI", code), 32
    for _ in range(command_count):
        kind, size = struct.unpack_from("<II", code, position)
        if kind == _SYMBOL_TABLE:
            start, count, names = struct.unpack_from("<8xIII", code, position)
            for name, flags in struct.iter_unpack("<IB11x", code[start : start + 16 * count]):
                if flags == _UNDEFINED_EXTERNAL:
                    yield _text(code, names + name)
        position += size


def _text(code: bytes, start: int) -> str:
    return code[start : code.index(0, start)].decode()
