"""What must hold of a program's pictures, and the least of a program for which it does not."""

from contextlib import ExitStack, closing, suppress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..system import ROOT, Failure, directory
from .drivers import Breakdown, Driver, llvmpipe, softpipe, strandgl
from .inputs import PICTURE_SIDE
from .program import COLOUR_SCALE, FOR_MESA, OPTIMISED, UNOPTIMISED, Program, generate
from .source import droppable

Pixels = NDArray[np.float32]
Mask = NDArray[np.bool_]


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
            f"{complaint}\n{wrong.sum()} pixels differ. At ({x}, {y}) the vertex checksum, fragment checksum, sum and"
            f" tolerance are\n{a[first].tolist()} against\n{b[first].tolist()}"
        )


def summary(failure: Failure) -> str:
    return str(failure).splitlines()[0]


class Comparison(ExitStack):
    def __init__(self, libraries: Path) -> None:
        super().__init__()
        self.ours = self.enter_context(closing(Driver(strandgl(libraries))))
        self.theirs = self.enter_context(closing(Driver(llvmpipe())))
        self.arbiter = self.enter_context(closing(Driver(softpipe())))

    def compare(self, program: Program) -> str:
        """Returns a remark if llvmpipe has not confirmed the picture. It has faults, so softpipe may overrule it."""
        # llvmpipe goes first: if it takes a program, strandgl is at fault for refusing it.
        reference = None
        with suppress(Breakdown):
            reference = picture(self.theirs, program, FOR_MESA)
        plain, optimised = picture(self.ours, program, UNOPTIMISED), picture(self.ours, program, OPTIMISED)
        require_none(differ_at_all(optimised, plain), "optimising changes the picture", optimised, plain)
        if reference is None:
            return "llvmpipe crashes or hangs, so only the optimiser was checked"
        if not (wrong := differ_beyond_rounding(optimised, reference)).any():
            return ""
        # If softpipe cannot draw it, llvmpipe's word stands.
        with suppress(Failure):
            wrong &= differ_beyond_rounding(optimised, picture(self.arbiter, program, FOR_MESA))
        require_none(wrong, "strandgl differs from llvmpipe", optimised, reference)
        return "llvmpipe differs, but there softpipe agrees with strandgl"

    def reduce(self, program: Program, failure: Failure) -> Failure:
        """Drops each statement without which the program still fails in that way."""
        for statement in droppable([*program.vertex, *program.fragment]):
            statement.is_dropped = True
            try:
                self.compare(program)
            except Failure as again:
                if summary(again) == summary(failure):
                    failure = again
                    continue
            statement.is_dropped = False
        return failure

    def check(self, seed: int, reduces: bool = False) -> str:
        """As `compare`. Saves the shaders of a program that fails."""
        program = generate(seed)
        try:
            return self.compare(program)
        except Failure as first:
            failure = self.reduce(program, first) if reduces else first
            stem = directory("generated") / str(seed)
            for suffix, source in zip([".vert", ".frag"], program.sources(), strict=True):
                stem.with_suffix(suffix).write_text(source)
            raise Failure(f"seed {seed}: {failure}\nThe shaders are {stem.relative_to(ROOT)}.vert and .frag") from None
