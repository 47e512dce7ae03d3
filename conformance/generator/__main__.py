"""Draws random GLSL programs on strandgl, optimised and not, and on llvmpipe, and compares the pictures."""

import argparse
import itertools
import random
import sys
import time
from pathlib import Path

from ..system import BUILD, Failure
from .comparison import Comparison


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m conformance.generator", description=__doc__)
    parser.add_argument("--seconds", type=float, default=1800, help="stop after this long (default: thirty minutes)")
    parser.add_argument("--seed", type=int, default=random.randrange(10**9), help="of the first program; they count up")
    parser.add_argument("--count", type=int, help="stop after this many programs")
    parser.add_argument("--reduce", action="store_true", help="drop the statements that a failure does not need")
    parser.add_argument("--lib", type=Path, default=BUILD / "lib", help="directory of the libGL.so.1 under test")
    arguments = parser.parse_args()
    if not (arguments.lib / "libGL.so.1").exists():
        parser.error(f"there is no libGL.so.1 in {arguments.lib}; run make")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    deadline, passed, failed = time.monotonic() + arguments.seconds, 0, 0
    print(f"Starting at seed {arguments.seed}", flush=True)
    with Comparison(arguments.lib.resolve()) as comparison:
        for seed in itertools.islice(itertools.count(arguments.seed), arguments.count):
            if time.monotonic() > deadline:
                break
            try:
                if remark := comparison.check(seed, arguments.reduce):
                    print(f"--   seed {seed}: {remark}", flush=True)
                passed += 1
            except Failure as failure:
                print(f"FAIL {failure}", flush=True)
                failed += 1
    print(f"{passed} programs passed, {failed} failed")
    return 0 if passed and not failed else 1


sys.exit(main())
