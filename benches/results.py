"""What a section of the benchmark gives, and how that looks in a terminal and in Markdown."""

from dataclasses import dataclass, field
from statistics import geometric_mean

Figures = dict[str, str]


@dataclass(frozen=True)
class Result:
    title: str
    header: list[str]
    rows: list[list[str]]
    figures: Figures
    """What goes into the summary."""
    shader_speedups: dict[str, float] = field(default_factory=dict)
    """Frame rates over llvmpipe's, by case, which the summary takes together with those of other sections."""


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


def mean_and_least(subject: str, ratios: dict[str, float]) -> Figures:
    least = min(ratios, key=ratios.__getitem__)
    return {
        f"{subject}, geometric mean of {len(ratios)}": times(geometric_mean(ratios.values())),
        f"{subject}, least ({least})": times(ratios[least]),
    }


def speedups(rates: dict[str, list[float]]) -> dict[str, float]:
    return {name: ours / theirs for name, (ours, theirs) in rates.items()}


def frame_rates(title: str, rates: dict[str, list[float]], figures: Figures, has_shaders: bool = False) -> Result:
    """`rates` holds strandgl's and llvmpipe's for each case."""
    ratios = speedups(rates)
    rows = [[name, *(f"{rate:.{int(rate < 100)}f}" for rate in rates[name]), times(ratios[name])] for name in rates]
    return Result(title, ["Case", "strandgl", "llvmpipe", "Ratio"], rows, figures, ratios if has_shaders else {})


def summary(results: list[Result]) -> str:
    shaders = {name: ratio for result in results for name, ratio in result.shader_speedups.items()}
    figures = mean_and_least("Shader frame rate over llvmpipe", shaders) if shaders else {}
    for result in results:
        figures |= result.figures
    return table(["Figure", "Measured"], [list(figure) for figure in figures.items()])
