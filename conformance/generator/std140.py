"""The bytes of a uniform block, by the rules of OpenGL 3.3, section 2.11.4."""

import struct
from collections.abc import Mapping

from .datatypes import FLOATS, Basic, Kind, Type, members

VECTOR_BYTES = 16
# It is a float that is not a number, so that reading a gap spoils the picture.
GAP = b"\xff"


class Std140:
    def __init__(self, numbers: Mapping[str, list[float]], is_row_major: bool) -> None:
        """`numbers` are those of each scalar, vector and matrix, by its text."""
        self.numbers, self.is_row_major, self.contents = numbers, is_row_major, b""

    def align(self, alignment: int) -> None:
        self.contents += GAP * (-len(self.contents) % alignment)

    def add_vector(self, kind: Kind, components: list[float], alignment: int) -> None:
        self.align(alignment)
        if kind in FLOATS:
            self.contents += struct.pack(f"{len(components)}f", *components)
        else:
            # Any word but zero is true.
            scale = 2**31 if kind == Kind.BOOL else 1
            self.contents += struct.pack(f"{len(components)}I", *(int(number) * scale % 2**32 for number in components))

    def add(self, text: str, type: Type, alignment: int = 0) -> None:
        if isinstance(type, Basic) and not type.is_matrix:
            self.add_vector(type.kind, self.numbers[text], alignment or {1: 4, 2: 8}.get(type.rows, VECTOR_BYTES))
            return
        self.align(VECTOR_BYTES)
        if isinstance(type, Basic):
            numbers, rows = self.numbers[text], type.rows
            columns = [numbers[first : first + rows] for first in range(0, type.count, rows)]
            for vector in [numbers[row::rows] for row in range(rows)] if self.is_row_major else columns:
                self.add_vector(type.kind, vector, VECTOR_BYTES)
        else:
            for selector, member in members(type).items():
                self.add(text + selector, member, VECTOR_BYTES if selector.startswith("[") else 0)
        self.align(VECTOR_BYTES)
