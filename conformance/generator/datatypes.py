"""The types of GLSL, with floats told apart by whether they can have been rounded."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto


class Kind(Enum):
    BOOL = auto()
    INT = auto()
    UINT = auto()
    EXACT = auto()
    ROUGH = auto()


FLOATS = (Kind.EXACT, Kind.ROUGH)


@dataclass(frozen=True)
class Basic:
    """A scalar, a vector or a matrix."""

    kind: Kind
    rows: int = 1
    columns: int = 1

    def __str__(self) -> str:
        scalar = "float" if self.kind in FLOATS else self.kind.name.lower()
        if self.is_matrix:
            return f"mat{self.columns}" + (f"x{self.rows}" if self.rows != self.columns else "")
        return scalar if self.rows == 1 else f"{scalar[0].strip('f')}vec{self.rows}"

    @property
    def is_matrix(self) -> bool:
        return self.columns > 1

    @property
    def count(self) -> int:
        return self.rows * self.columns

    @property
    def scalar(self) -> "Basic":
        return Basic(self.kind)

    @property
    def column(self) -> "Basic":
        return Basic(self.kind, self.rows)

    def of(self, kind: Kind) -> "Basic":
        return replace(self, kind=kind)


@dataclass(frozen=True)
class Array:
    element: "Basic | Struct"
    length: int

    def __str__(self) -> str:
        return f"{self.element}[{self.length}]"


@dataclass(frozen=True)
class Struct:
    name: str
    fields: "dict[str, Type]"

    def __str__(self) -> str:
        return self.name


Type = Basic | Array | Struct

BOOL, INT, UINT, EXACT, ROUGH = (Basic(kind) for kind in Kind)


def declaration(type: Type, name: str) -> str:
    return f"{type.element} {name}[{type.length}]" if isinstance(type, Array) else f"{type} {name}"


def members(type: Array | Struct) -> dict[str, Type]:
    """By the text that selects each."""
    if isinstance(type, Array):
        return {f"[{index}]": type.element for index in range(type.length)}
    return {f".{name}": field for name, field in type.fields.items()}


def leaves(type: Type, text: str = "") -> Iterator[tuple[str, Basic]]:
    """The scalars, vectors and matrices within `text`."""
    if isinstance(type, Basic):
        yield text, type
    else:
        for selector, member in members(type).items():
            yield from leaves(member, text + selector)


def contains(whole: Type, part: Type, is_written: bool) -> bool:
    """Whether indices, fields and swizzles can select a `part`. What is exact may be read as rough."""
    if not isinstance(whole, Basic):
        return whole == part or any(contains(member, part, is_written) for member in members(whole).values())
    if not isinstance(part, Basic):
        return False
    if not is_written and (whole.kind, part.kind) == FLOATS:
        whole = whole.of(Kind.ROUGH)
    if part.is_matrix or whole.rows == 1:
        return whole == part
    return whole.kind == part.kind and (part.rows <= whole.rows or not is_written)
