"""Measures strandgl beside Mesa llvmpipe and memcpy, and prints each figure next to its goal."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from conformance.system import BUILD, Failure, Setup

from . import page
from .results import Result, goal_table, table
from .sections import SECTIONS, Bench, NothingSelected


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m benches", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"default: all of {', '.join(SECTIONS)}")
    parser.add_argument("-k", dest="pattern", default="", help="time only the cases whose name matches this expression")
    parser.add_argument("--quick", action="store_true", help="fewer rounds and frames, and a tenth of the sweep")
    parser.add_argument("--simd", metavar="LEVEL", help="cap strandgl's vector level, as STRANDGL_SIMD does")
    parser.add_argument("--lib", type=Path, default=BUILD / "lib", help="directory of the libGL.so.1 to measure")
    parser.add_argument("--publish", action="store_true", help="run everything and rewrite docs/performance.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no section is called {', '.join(unknown)}")
    if arguments.publish and (arguments.sections or arguments.pattern or arguments.quick or arguments.simd):
        parser.error("--publish takes a full run")
    return arguments


def measure(bench: Bench, sections: Iterable[str]) -> list[Result]:
    print(" beside ".join(bench.transfers("renderers")), end="\n\n")
    results = []
    for name in sections:
        with suppress(NothingSelected):
            results.append(result := SECTIONS[name](bench))
            print(f"{name}: {result.title}\n{table(result.header, result.rows)}\n", flush=True)
    print(goal_table([goal for result in results for goal in result.goals]), end="\n\n")
    return results


def main() -> None:
    arguments = parse_arguments()
    with Setup(arguments.lib.resolve()) as setup:
        bench = Bench(setup, arguments.pattern, arguments.quick, arguments.simd)
        results = measure(bench, arguments.sections or SECTIONS)
        if arguments.publish:
            capped = measure(replace(bench, simd="avx2"), ["small", "same", "convert"])
            page.publish(bench.transfers("renderers"), results, {"avx2": capped})


try:
    main()
except Failure as failure:
    sys.exit(str(failure))
