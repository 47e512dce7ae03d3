"""Measures strandgl beside Mesa llvmpipe and memcpy."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

from conformance.system import BUILD, Failure, Setup

from . import compiling, drawing, page, transfers, windows
from .bench import Bench, NothingSelected
from .results import summary, table

SECTIONS = {
    section.__name__: section
    for section in (
        *(drawing.scenes, windows.glmark2, windows.replays, windows.frames, drawing.compute, drawing.targets),
        *(compiling.compile, compiling.growth, drawing.cores, drawing.draws),
        *(transfers.small, transfers.same, transfers.convert, transfers.sweep),
        *(transfers.scaling, transfers.square, transfers.threads, transfers.startup, windows.check),
    )
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m benches", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"default: all of {', '.join(SECTIONS)}")
    parser.add_argument("-k", dest="pattern", default="", help="time only the cases whose name matches this expression")
    parser.add_argument("--quick", action="store_true", help="fewer rounds and frames, and a tenth of the sweep")
    parser.add_argument("--simd", metavar="LEVEL", help="cap strandgl's vector level, as STRANDGL_SIMD does")
    parser.add_argument("--lib", type=Path, default=BUILD / "lib", help="directory of the libGL.so.1 to measure")
    parser.add_argument("--traces", type=Path, help="keep recordings in this directory, and use those that are there")
    parser.add_argument("--publish", action="store_true", help="run everything and rewrite docs/performance.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no section is called {', '.join(unknown)}")
    if arguments.publish and (arguments.sections or arguments.pattern or arguments.quick or arguments.simd):
        parser.error("--publish takes a full run")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    with Setup(arguments.lib.resolve()) as setup:
        traces = arguments.traces and arguments.traces.resolve()
        bench = Bench(setup, arguments.pattern, arguments.quick, arguments.simd, traces)
        renderers = transfers.lines(bench, "renderers")
        print(" beside ".join(renderers), end="\n\n")
        results = {}
        for name in arguments.sections or SECTIONS:
            with suppress(NothingSelected):
                results[name] = result = SECTIONS[name](bench)
                print(f"{name}: {result.title}\n{table(result.header, result.rows)}\n", flush=True)
        print(summary(list(results.values())))
        if arguments.publish:
            page.publish(renderers, results)


try:
    main()
except Failure as failure:
    sys.exit(str(failure))
