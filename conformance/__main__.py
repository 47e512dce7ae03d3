"""Checks strandgl against Mesa, piglit and real programs. Failures leave their output in build/conformance/failures."""

import argparse
import importlib
import os
import pkgutil
import re
import shutil
import sys
from pathlib import Path

from . import suites
from .cases import FAILURES, run_cases
from .system import BUILD, Setup

SUITES = [module.name for module in pkgutil.iter_modules(suites.__path__)]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m conformance", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"default: all of {', '.join(SUITES)}")
    parser.add_argument("-k", dest="pattern", default="", help="run only the cases whose name matches this expression")
    parser.add_argument("-j", dest="jobs", type=int, default=os.cpu_count(), help="cases to run at once")
    parser.add_argument("-v", dest="verbose", action="store_true", help="name the cases that pass too")
    parser.add_argument("--lib", type=Path, default=BUILD / "lib", help="directory of the libGL.so.1 under test")
    parser.add_argument("--list", type=Path, help="piglit: run this list in place of those in conformance/piglit")
    parser.add_argument("--mesa", action="store_true", help="piglit: run on Mesa, for a second opinion")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no suite is called {', '.join(unknown)}")
    if not arguments.mesa and not (arguments.lib / "libGL.so.1").exists():
        parser.error(f"there is no libGL.so.1 in {arguments.lib}; run make")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    shutil.rmtree(FAILURES, ignore_errors=True)
    outcomes: list[bool] = []
    with Setup(arguments.lib.resolve(), arguments.list, arguments.mesa) as setup:
        for name in arguments.suites or SUITES:
            suite = importlib.import_module(f"{suites.__name__}.{name}")
            cases = [case for case in suite.cases(setup) if re.search(arguments.pattern, case.name)]
            outcomes += run_cases(name, cases, arguments.jobs, arguments.verbose)
    print(f"{outcomes.count(True)} passed, {outcomes.count(False)} failed")
    return 0 if outcomes and all(outcomes) else 1


sys.exit(main())
