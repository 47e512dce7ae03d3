"""Values, and the constructors and operators on them (GLSL 3.30, chapter 5)."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..datatypes import FLOATS, Basic, Kind, Type, members
from ..inputs import Texture

Numbers = NDArray[Any]
"""A scalar has no axes. The first axis of a matrix is its columns."""
Value = Numbers | Texture | dict[str, "Value"]
"""An array or a structure holds its members by the text that selects each."""

DTYPES = {Kind.BOOL: bool, Kind.INT: np.int32, Kind.UINT: np.uint32, Kind.EXACT: float, Kind.ROUGH: float}


def numbers(value: Value) -> Numbers:
    assert isinstance(value, np.ndarray), f"{value} is no scalar, vector or matrix"
    return value


def shape(type: Basic) -> list[int]:
    return [side for side in (type.columns, type.rows) if side > 1]


def shaped(type: Basic, components: Numbers | list[float]) -> Numbers:
    return np.array(components[: type.count]).astype(DTYPES[type.kind]).reshape(shape(type))


def undefined(type: Basic) -> Numbers:
    """Floats are not numbers, so that reading one spoils the picture."""
    return shaped(type, [np.nan if type.kind in FLOATS else 0] * type.count)


def copied(value: Value) -> Value:
    if isinstance(value, dict):
        return {selector: copied(member) for selector, member in value.items()}
    return value if isinstance(value, Texture) else np.array(value)


def construct(type: Type, arguments: list[Value]) -> Value:
    if not isinstance(type, Basic):
        return dict(zip(members(type), arguments, strict=True))
    first = numbers(arguments[0])
    if len(arguments) == 1 and first.ndim == 0:
        return first * np.eye(type.columns, type.rows) if type.is_matrix else shaped(type, first.repeat(type.rows))
    if type.is_matrix and first.ndim == 2:
        padded = np.eye(4)
        padded[: first.shape[0], : first.shape[1]] = first
        return padded[: type.columns, : type.rows]
    return shaped(type, np.concatenate([numbers(argument).ravel() for argument in arguments]))


def multiply(a: Numbers, b: Numbers) -> Numbers:
    # Matrices are kept transposed, which reverses a product.
    return b @ a if a.ndim + b.ndim > 2 else a * b


def divide(a: Numbers, b: Numbers) -> Numbers:
    quotient: Numbers = a / b
    return quotient.astype(np.result_type(a, b))


def are_equal(a: Value, b: Value) -> bool:
    if isinstance(a, dict) and isinstance(b, dict):
        return all(are_equal(a[selector], b[selector]) for selector in a)
    return np.array_equal(numbers(a), numbers(b))


UNARY: dict[str, Callable[..., Any]] = {"+": operator.pos, "-": operator.neg, "!": np.logical_not, "~": np.invert}
BINARY: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": multiply,
    "/": divide,
    "%": operator.mod,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": lambda a, b: a << b.astype(a.dtype),
    ">>": lambda a, b: a >> b.astype(a.dtype),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": are_equal,
    "!=": lambda a, b: not are_equal(a, b),
    "^^": operator.ne,
}
