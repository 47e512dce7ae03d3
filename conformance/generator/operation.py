"""One way to compute a value from operands."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from .bounds import ONE, Bound
from .datatypes import Basic


@dataclass(frozen=True)
class Operation:
    template: str
    operands: list[Basic]
    bound: Callable[..., Bound]
    """From those of the operands."""
    limit: Bound | None = None
    """On the operands, if it is not that of `OPERAND`."""


def smooth(template: str, operands: list[Basic], size: float, slope: float, error: float = 2**-16) -> Operation:
    """For operands up to 2. `slope` bounds the sum of the partial derivatives, and `error` is the function's own."""

    def bound(*bounds: Bound) -> Bound:
        return Bound(size, math.inf, slope * max(operand.error for operand in bounds) + size * error)

    return Operation(template, operands, bound, limit=Bound(2, math.inf, 2**-10))


def truth(template: str, *operands: Basic) -> Operation:
    return Operation(template, list(operands), lambda *_: ONE)
