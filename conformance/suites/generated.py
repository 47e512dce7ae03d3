"""A few random GLSL programs, drawn on llvmpipe, and on strandgl with and without optimiser and generated code."""

from collections.abc import Iterator
from functools import partial

from ..cases import Case
from ..generator.comparison import Comparison
from ..system import Setup

BATCHES = 4
BATCH_SIZE = 15


def check_programs(setup: Setup, seeds: range) -> str:
    with Comparison(setup.libraries) as comparison:
        return "; ".join(f"seed {seed}: {remark}" for seed in seeds if (remark := comparison.check(seed)))


def cases(setup: Setup) -> Iterator[Case]:
    for batch in range(BATCHES):
        first = (setup.options.seed * BATCHES + batch) * BATCH_SIZE
        seeds = range(first, first + BATCH_SIZE)
        yield Case(f"seeds {first} to {seeds[-1]}", partial(check_programs, setup, seeds))
