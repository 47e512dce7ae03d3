"""What a section of the benchmark gives, and how that looks in a terminal and in Markdown."""

import operator
from dataclasses import dataclass, field

COMPARISONS = {"≥": operator.ge, "≤": operator.le}


@dataclass(frozen=True)
class Goal:
    name: str
    value: float
    comparison: str
    target: float
    unit: str = "×"

    @property
    def met(self) -> bool:
        return bool(COMPARISONS[self.comparison](self.value, self.target))

    def cells(self) -> list[str]:
        value = f"{self.value:.2f}" if self.unit == "×" else f"{self.value:.0f}"
        return [
            self.name,
            value + self.unit,
            f"{self.comparison} {self.target:g}{self.unit}",
            "yes" if self.met else "NO",
        ]


@dataclass(frozen=True)
class Result:
    title: str
    header: list[str]
    rows: list[list[str]]
    goals: list[Goal]
    speedups: dict[str, float] = field(default_factory=dict)  # over Mesa, by case, for the chart


def duration(nanoseconds: float) -> str:
    for unit, size in ("ms", 1e6), ("µs", 1e3):
        if nanoseconds >= size:
            return f"{nanoseconds / size:.{2 if nanoseconds < 10 * size else 1}f} {unit}"
    return f"{nanoseconds:.1f} ns"


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 10 else 1 if ratio < 100 else 0}f}×"


def table(header: list[str], rows: list[list[str]]) -> str:
    """A Markdown table, padded so that it also reads well as plain text."""
    widths = [max(4, *map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * widths[0]] + ["-" * (width - 1) + ":" for width in widths[1:]]

    def line(cells: list[str]) -> str:
        return f"| {' | '.join([cells[0].ljust(widths[0]), *map(str.rjust, cells[1:], widths[1:])])} |"

    return "\n".join(map(line, [header, rule, *rows]))


def goal_table(goals: list[Goal]) -> str:
    return table(["Figure", "Measured", "Goal", "Met"], [goal.cells() for goal in goals])
