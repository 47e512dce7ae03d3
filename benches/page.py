"""Writes the measured half of docs/performance.md."""

import os
import re
from pathlib import Path

from conformance.system import ROOT

from .results import Result, summary, table

PAGE = ROOT / "docs/performance.md"
START = "<!-- `make bench ARGS=--publish` writes all that follows. -->"
# The summary stands for the other sections.
LISTED = ["scenes", "glmark2", "replays", "frames", "compute", "targets", "compile"]


def hardware() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{os.cpu_count()} cores of {models[0] if models else os.uname().machine}"


def publish(renderers: list[str], results: dict[str, Result]) -> None:
    parts = [
        PAGE.read_text().partition(START)[0] + START,
        "## Results",
        f"Measured on {hardware()}, with `{renderers[0]}` beside `{renderers[1]}`.",
        summary(list(results.values())),
        *(f"### {result.title}\n\n{table(result.header, result.rows)}" for result in map(results.__getitem__, LISTED)),
    ]
    PAGE.write_text("\n\n".join(parts) + "\n")
