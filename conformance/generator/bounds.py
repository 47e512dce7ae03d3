"""What is known of a value before it is computed, and how to bring a value within limits."""

import math
from dataclasses import dataclass

from .datatypes import Basic, Kind

# A float has 24 bits. One is left over for implementations that rearrange a formula.
EXACT_STEPS = 2.0**23
ROUNDING = 2.0**-22


@dataclass(frozen=True)
class Bound:
    """Holds for every component. Sizes only ever add up, so it also holds in whatever order the terms are taken."""

    size: float
    places: float = 0
    """Binary places after the point; infinite if the value may have been rounded."""
    error: float = 0
    """The distance from what real numbers would give."""

    def __add__(self, other: "Bound") -> "Bound":
        return Bound(self.size + other.size, max(self.places, other.places), self.error + other.error).rounded()

    def __mul__(self, other: "Bound") -> "Bound":
        error = self.size * other.error + other.size * self.error
        return Bound(self.size * other.size, self.places + other.places, error).rounded()

    def __or__(self, other: "Bound") -> "Bound":
        """For a value that is one or the other."""
        return Bound(max(self.size, other.size), max(self.places, other.places), max(self.error, other.error))

    def summed(self, terms: int) -> "Bound":
        return sum([self] * (terms - 1), self)

    def rounded(self) -> "Bound":
        if self.size * 2**self.places <= EXACT_STEPS:
            return self
        return Bound(self.size, math.inf, self.error + self.size * ROUNDING)


ONE = Bound(1)
# Unsigned integers wrap round, so no operation can take them out of this.
WORD = Bound(2**32)

# What any variable that can be assigned holds, however often a loop goes round.
STORED = {
    Kind.BOOL: ONE,
    Kind.INT: Bound(32),
    Kind.UINT: WORD,
    Kind.EXACT: Bound(8, places=2),
    Kind.ROUGH: Bound(4, math.inf, error=2**-11),
}
# What operations take. No product of two overflows 16 bits if it is an integer, or rounds if it is exact.
OPERAND = {
    Kind.BOOL: ONE,
    Kind.INT: Bound(128),
    Kind.UINT: WORD,
    Kind.EXACT: Bound(64, places=4),
    Kind.ROUGH: Bound(16, math.inf, error=2**-8),
}


@dataclass(frozen=True)
class Value:
    text: str
    type: Basic
    bound: Bound

    def __str__(self) -> str:
        return self.text

    def within(self, limit: Bound) -> "Value":
        """A value that meets the limit and still depends on this one. It may repeat the text."""
        type, bound = self.type, self.bound
        if bound | limit == limit:
            return self
        if type.kind == Kind.ROUGH:
            excess = max(bound.size / limit.size, bound.error / limit.error)
            scale = 2.0 ** -math.ceil(math.log2(excess))
            return Value(f"({self} * {scale})", type, Bound(bound.size * scale, math.inf, bound.error * scale))
        assert bound.error == 0, f"{self} is not exact"
        if type.is_matrix:
            columns = [Value(f"{self}[{index}]", type.column, bound).within(limit) for index in range(type.columns)]
            return Value(f"{type}({', '.join(map(str, columns))})", type, columns[0].bound)
        text, size = self.text, bound.size
        if bound.places > limit.places:
            text, size = f"(floor({text} * {2.0**limit.places}) / {2.0**limit.places})", math.ceil(size)
        if size > limit.size:
            text, size = f"{type.of(Kind.EXACT)}({text})" if type.kind == Kind.INT else text, limit.size
            text = f"{type if type.kind == Kind.INT else ''}(mod({text}, {2.0 * size}) - {1.0 * size})"
        return Value(text, type, Bound(size, min(bound.places, limit.places)))
