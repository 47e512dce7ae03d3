"""Writes the measured half of docs/performance.md, and its chart."""

import math
import os
import re
from html import escape
from pathlib import Path

from conformance.system import ROOT

from .results import Result, goal_table, table, times

PAGE = ROOT / "docs/performance.md"
CHART = ROOT / "docs/performance.svg"
START = "<!-- `make bench ARGS=--publish` writes all that follows. -->"

LABELS, DECADE, LINE = 400, 110, 15  # pixels: for the names, for a factor of ten, and for each bar


def chart(results: list[Result]) -> str:
    """A bar for each case, from Mesa's speed to strandgl's on a logarithmic scale."""
    results = [result for result in results if result.speedups]
    speedups = [speedup for result in results for speedup in result.speedups.values()]
    low, high = min(0.0, math.log10(min(speedups))), math.ceil(math.log10(max(1, *speedups)))
    width, height = LABELS + (high - low) * DECADE + 60, (len(speedups) + 2 * len(results) + 3) * LINE

    def x(speedup: float) -> int:
        return round(LABELS + (math.log10(speedup) - low) * DECADE)

    def text(left: float, top: float, words: str, style: str = "") -> str:
        return f'<text x="{left}" y="{top}" {style}>{escape(words)}</text>'

    parts = [
        '<rect width="100%" height="100%" fill="#fff"/>',
        text(8, LINE, "Speed of strandgl, with Mesa llvmpipe as 1×"),
    ]
    for factor in (10**power for power in range(high + 1)):
        parts.append(f'<path d="M{x(factor)} {LINE + 5}V{height - LINE}" stroke="#ccc"/>')
        parts.append(text(x(factor), LINE, f"{factor}×", 'text-anchor="middle"'))
    y = LINE
    for result in results:
        y += 2 * LINE
        parts.append(text(8, y, result.title, 'font-weight="bold"'))
        for name, speedup in result.speedups.items():
            y += LINE
            left, right = sorted((x(1), x(speedup)))
            colour = "#2a788e" if speedup >= 1 else "#c8553d"
            parts.append(text(LABELS - 8, y, name, 'text-anchor="end"'))
            parts.append(f'<rect x="{left}" y="{y - 9}" width="{right - left}" height="11" fill="{colour}"/>')
            parts.append(text(right + 4, y, times(speedup)))
    size = f'width="{width:.0f}" height="{height}" font-family="sans-serif" font-size="11"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])


def hardware() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{os.cpu_count()} cores of {models[0] if models else os.uname().machine}"


def tables(results: list[Result]) -> list[str]:
    return [f"### {result.title}\n\n{table(result.header, result.rows)}" for result in results]


def publish(renderers: list[str], results: list[Result], capped: dict[str, list[Result]]) -> None:
    parts = [
        PAGE.read_text().partition(START)[0] + START,
        "## Results",
        f"Measured on {hardware()}, with `{renderers[0]}` beside `{renderers[1]}`.",
        goal_table([goal for result in results for goal in result.goals]),
        f"![The speed of strandgl over Mesa, case by case]({CHART.name})",
        *tables(results),
    ]
    for level, level_results in capped.items():
        parts += [f"## With `STRANDGL_SIMD={level}`", goal_table([g for result in level_results for g in result.goals])]
        parts += tables(level_results)
    PAGE.write_text("\n\n".join(parts) + "\n")
    CHART.write_text(chart(results))
