"""The structs of `phrasal.h` as bytes. Their fields, types and offsets are the compiler's, through cffi."""

import struct
from collections import namedtuple
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from phrasal.native._ffi import ffi, lib
from phrasal.native.calls import bytes_at

UNARY: int = lib.PHRASAL_UNARY
SILENT: int = lib.PHRASAL_SILENT
_CODES = {"uint8_t": "B", "int32_t": "i", "uint32_t": "I", "uint64_t": "Q", "float": "f", "double": "d"}


class Struct:
    """`pack` and `unpack` are for those with only numbers, and need no numpy."""

    def __init__(self, name: str) -> None:
        self.name, self.size = name, ffi.sizeof(name)

    def pack(self, **fields: float) -> bytes:
        return self._format.pack(*self._row(**fields))

    def unpack(self, structs: bytes) -> Iterator[Any]:
        """As named tuples."""
        return map(partial(tuple.__new__, self._row), self._format.iter_unpack(structs))

    def column(self, structs: bytes, name: str) -> Sequence[Any]:
        """One field of each, without a copy. All the fields must have its size."""
        field = dict(ffi.typeof(self.name).fields)[name]
        values = memoryview(structs).cast(_CODES[field.type.cname])  # type: ignore[call-overload]
        column: Sequence[Any] = values[field.offset // values.itemsize :: self.size // values.itemsize]
        return column

    def copy(self, pointer: Any, count: int) -> bytes:
        return bytes_at(pointer, count * self.size)

    def from_columns(self, columns: Mapping[str, Any]) -> bytes:
        """There must be one for each field."""
        import numpy as np

        assert set(columns) == set(self.dtype.names), f"{self.name} has the fields {self.dtype.names}"
        return np.rec.fromarrays([columns[name] for name in self.dtype.names], self.dtype).tobytes()

    @cached_property
    def dtype(self) -> Any:
        return _dtype(ffi.typeof(self.name))

    @cached_property
    def _row(self) -> Any:
        return namedtuple("Row", [name for name, _ in ffi.typeof(self.name).fields])

    @cached_property
    def _format(self) -> struct.Struct:
        format = struct.Struct("".join(_CODES[field.type.cname] for _, field in ffi.typeof(self.name).fields))
        assert format.size == self.size, f"{self.name} ends in padding"
        return format


def _dtype(kind: Any) -> Any:
    import numpy as np

    if kind.kind == "array":
        return np.dtype((_dtype(kind.item), kind.length))
    if kind.kind != "struct":
        return np.dtype(_CODES[kind.cname])
    names, fields = zip(*kind.fields, strict=True)
    formats, offsets = [_dtype(field.type) for field in fields], [field.offset for field in fields]
    return np.dtype({"names": names, "formats": formats, "offsets": offsets, "itemsize": ffi.sizeof(kind)})


CATEGORY, RULE = Struct("phrasal_category"), Struct("phrasal_rule")
KEY, ENTRY, TIE = Struct("phrasal_key"), Struct("phrasal_entry"), Struct("phrasal_tie")
NODE, CHANCE = Struct("phrasal_node"), Struct("phrasal_chance")
EXAMPLE, CUE, PACKED_CUE = Struct("phrasal_example"), Struct("phrasal_cue"), Struct("phrasal_packed_cue")
