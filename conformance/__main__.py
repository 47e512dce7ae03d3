"""Checks strandgl against Mesa, piglit and real programs. Failures leave their output in build/conformance/failures."""

import argparse
import importlib
import os
import pkgutil
import shutil
import sys
from pathlib import Path

from . import suites
from .cases import FAILURES, Outcome, run_cases
from .system import BUILD, Options, Setup

SUITES = [module.name for module in pkgutil.iter_modules(suites.__path__)]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m conformance", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"default: all of {', '.join(SUITES)}")
    parser.add_argument("-k", dest="pattern", default="", help="run only the cases whose name matches this expression")
    parser.add_argument("-j", dest="jobs", type=int, default=os.cpu_count(), help="cases to run at once")
    parser.add_argument("-v", dest="verbose", action="store_true", help="name the cases that pass too")
    parser.add_argument("--all", action="store_true", help="piglit: run every test that counts, not a sample")
    parser.add_argument(
        "--seed", type=int, default=Options.seed, help="chooses piglit's sample and the generated programs"
    )
    parser.add_argument("--lib", type=Path, default=BUILD / "lib", help="directory of the libGL.so.1 under test")
    parser.add_argument("--list", type=Path, help="piglit: run this list and no other test")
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
    outcomes: list[Outcome] = []
    options = Options(
        pattern=arguments.pattern,
        jobs=arguments.jobs,
        verbose=arguments.verbose,
        everything=arguments.all,
        seed=arguments.seed,
        piglit_list=arguments.list,
        on_mesa=arguments.mesa,
    )
    with Setup(arguments.lib.resolve(), options) as setup:
        for name in arguments.suites or SUITES:
            suite = importlib.import_module(f"{suites.__name__}.{name}")
            outcomes += run_cases(name, suite.cases(setup), options)
    print(", ".join(f"{outcomes.count(outcome)} {outcome.value}" for outcome in Outcome))
    return 0 if outcomes and Outcome.FAILED not in outcomes else 1


sys.exit(main())
