"""What must hold of a program's pictures, and the least of a program for which it does not."""

from contextlib import ExitStack, closing
from pathlib import Path

import numpy as np

from ..system import ROOT, Failure, directory
from .drivers import Driver, llvmpipe, strandgl
from .inputs import PICTURE_SIDE
from .program import COLOUR_SCALE, FOR_MESA, UNOPTIMISED, Program, generate
from .source import droppable


def require_agreement(complaint: str, first: bytes, second: bytes, is_exact: bool) -> None:
    a, b = (np.frombuffer(picture, np.float32).reshape(-1, 4) * COLOUR_SCALE for picture in (first, second))
    if is_exact:
        agrees = a.view(np.uint32) == b.view(np.uint32)
    else:
        # Either may be off by its tolerance. That is a sum of rounded terms too, so the two differ a little.
        tolerance = np.minimum(a[:, 3], b[:, 3])
        agrees = np.abs(a - b) <= np.outer(tolerance, [0, 0, 2, 0.01])
    if (wrong := np.flatnonzero(~agrees.all(axis=1))).size:
        y, x = divmod(int(wrong[0]), PICTURE_SIDE)
        raise Failure(
            f"{complaint}\n{wrong.size} pixels differ. At ({x}, {y}) the vertex checksum, fragment checksum, sum and"
            f" tolerance are\n{a[wrong[0]].tolist()} against\n{b[wrong[0]].tolist()}"
        )


def summary(failure: Failure) -> str:
    return str(failure).splitlines()[0]


class Comparison(ExitStack):
    def __init__(self, libraries: Path) -> None:
        super().__init__()
        self.ours = self.enter_context(closing(Driver(strandgl(libraries))))
        self.theirs = self.enter_context(closing(Driver(llvmpipe())))

    def compare(self, program: Program) -> None:
        # llvmpipe goes first: if it takes a program, strandgl is at fault for refusing it.
        reference = self.theirs.draw(program.sources(FOR_MESA), program.inputs)
        plain = self.ours.draw(program.sources(UNOPTIMISED), program.inputs)
        optimised = self.ours.draw(program.sources(), program.inputs)
        require_agreement("optimising changes the picture", optimised, plain, is_exact=True)
        require_agreement("strandgl differs from llvmpipe", optimised, reference, is_exact=False)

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

    def check(self, seed: int, reduces: bool = False) -> None:
        """Saves the shaders of a program that fails."""
        program = generate(seed)
        try:
            self.compare(program)
        except Failure as first:
            failure = self.reduce(program, first) if reduces else first
            stem = directory("generated") / str(seed)
            for suffix, source in zip([".vert", ".frag"], program.sources(), strict=True):
                stem.with_suffix(suffix).write_text(source)
            raise Failure(f"seed {seed}: {failure}\nThe shaders are {stem.relative_to(ROOT)}.vert and .frag") from None
