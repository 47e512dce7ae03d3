"""Shader text as a tree, from which statements can be dropped."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field


@dataclass(eq=False)
class Statement:
    text: str
    body: "Sequence[Statement]" = field(default_factory=list)
    closing: str = ""
    is_needed: bool = False
    """Without it the shader might still compile, and be undefined."""
    is_dropped: bool = False


def lines(statements: Sequence[Statement], indent: str = "") -> Iterator[str]:
    for statement in statements:
        if not statement.is_dropped:
            yield indent + statement.text
            yield from lines(statement.body, indent + "    ")
            if statement.closing:
                yield indent + statement.closing


def droppable(statements: Sequence[Statement]) -> Iterator[Statement]:
    """From the last to the first, so that uses come before their declarations. Skips the inside of what is dropped."""
    for statement in reversed(statements):
        if not statement.is_dropped and not statement.is_needed:
            yield statement
        if not statement.is_dropped:
            yield from droppable(statement.body)
