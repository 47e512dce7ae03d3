"""What must hold of a program's pictures, and the least of a program for which it does not."""

from collections.abc import Iterable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from random import Random

import numpy as np
from numpy.typing import NDArray

from ..system import ROOT, Failure, directory
from .arbiter.pixels import Arbiter
from .drivers import Breakdown, Driver, llvmpipe, strandgl
from .inputs import PICTURE_SIDE
from .program import COLOUR_SCALE, FOR_MESA, OPTIMISED, UNOPTIMISED, Program, generate
from .source import droppable

Pixels = NDArray[np.float32]
Mask = NDArray[np.bool_]

# The arbiter also works out some pixels of every program, or its own faults would show only in a dispute.
SPOT_CHECKS = 2


def picture(driver: Driver, program: Program, prologue: str) -> Pixels:
    """For each pixel the vertex checksum, the fragment checksum, the sum and its tolerance."""
    colours = np.frombuffer(driver.draw(program.sources(prologue), program.inputs), np.float32)
    return colours.reshape(-1, 4) * np.float32(COLOUR_SCALE)


def differ_at_all(a: Pixels, b: Pixels) -> Mask:
    return np.asarray((a.view(np.uint32) != b.view(np.uint32)).any(axis=1))


def differ_beyond_rounding(a: Pixels, b: Pixels) -> Mask:
    # Either may be off by its tolerance. That is a sum of rounded terms too, so the two differ a little.
    allowed = np.outer(np.minimum(a[:, 3], b[:, 3]), [0, 0, 2, 0.01])
    return np.asarray(~(np.abs(a - b) <= allowed).all(axis=1))


def require_none(wrong: Mask, complaint: str, a: Pixels, b: Pixels) -> None:
    if wrong.any():
        first = int(wrong.argmax())
        y, x = divmod(first, PICTURE_SIDE)
        raise Failure(
            f"{complaint}\nAt ({x}, {y}) the vertex checksum, fragment checksum, sum and tolerance are\n"
            f"{a[first].tolist()} against\n{b[first].tolist()}"
        )


def require_arbiter_agrees(program: Program, drawn: Pixels, pixels: Iterable[int]) -> None:
    arbiter, expected = Arbiter(program), drawn.copy()
    for pixel in pixels:
        y, x = divmod(pixel, PICTURE_SIDE)
        expected[pixel] = arbiter.colour(x, y) * COLOUR_SCALE
        # It is slow, so it stops at the first.
        require_none(differ_beyond_rounding(drawn, expected), "strandgl differs from the arbiter", drawn, expected)


def summary(failure: Failure) -> str:
    return str(failure).splitlines()[0]


class Comparison(ExitStack):
    def __init__(self, libraries: Path) -> None:
        super().__init__()
        self.ours = self.enter_context(closing(Driver(strandgl(libraries))))
        self.interpreter = self.enter_context(closing(Driver(strandgl(libraries, generates_code=False))))
        self.theirs = self.enter_context(closing(Driver(llvmpipe())))

    def compare(self, program: Program, spot_checks: list[int]) -> str:
        """Returns a remark if llvmpipe has not confirmed the picture. It has faults, so the arbiter decides."""
        # llvmpipe goes first: if it takes a program, strandgl is at fault for refusing it.
        reference = None
        with suppress(Breakdown):
            reference = picture(self.theirs, program, FOR_MESA)
        plain, optimised = picture(self.ours, program, UNOPTIMISED), picture(self.ours, program, OPTIMISED)
        require_none(differ_at_all(optimised, plain), "optimising changes the picture", optimised, plain)
        for prologue, generated in (UNOPTIMISED, plain), (OPTIMISED, optimised):
            interpreted = picture(self.interpreter, program, prologue)
            complaint = "generated code differs from the interpreter"
            require_none(differ_at_all(generated, interpreted), complaint, generated, interpreted)
        if reference is None:
            require_arbiter_agrees(program, optimised, range(len(optimised)))
            return "llvmpipe crashes or hangs, and the arbiter agrees with strandgl"
        disputed = np.flatnonzero(differ_beyond_rounding(optimised, reference)).tolist()
        require_arbiter_agrees(program, optimised, disputed + spot_checks)
        return f"llvmpipe differs in {len(disputed)} pixels, where the arbiter agrees with strandgl" if disputed else ""

    def reduce(self, program: Program, spot_checks: list[int], failure: Failure) -> Failure:
        """Drops each statement without which the program still fails in that way."""
        for statement in droppable([*program.vertex, *program.fragment]):
            statement.is_dropped = True
            try:
                self.compare(program, spot_checks)
            except Failure as again:
                if summary(again) == summary(failure):
                    failure = again
                    continue
            statement.is_dropped = False
        return failure

    def check(self, seed: int, reduces: bool = False) -> str:
        """As `compare`. Saves the shaders of a program that fails."""
        program, spot_checks = generate(seed), Random(seed).sample(range(PICTURE_SIDE**2), SPOT_CHECKS)
        try:
            return self.compare(program, spot_checks)
        except Failure as first:
            failure = self.reduce(program, spot_checks, first) if reduces else first
            stem = directory("generated") / str(seed)
            for suffix, source in zip([".vert", ".frag"], program.sources(), strict=True):
                stem.with_suffix(suffix).write_text(source)
            raise Failure(f"seed {seed}: {failure}\nThe shaders are {stem.relative_to(ROOT)}.vert and .frag") from None
