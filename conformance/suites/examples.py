"""The example that is plain OpenGL: one binary, built against the system's libraries, on both drivers."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from PIL import Image

from ..cases import Case
from ..pictures import require_alike
from ..system import LLVMPIPE, ROOT, Environment, Setup, compiled, directory, require, run
from .window import require_renderer

# Of 255. The drivers round their filtering differently, and a ray adds up 128 samples.
ROUNDING = 2


def volume_on(renderer: str, env: Environment) -> Image.Image:
    path = directory("examples") / f"volume-{renderer}.png"
    require_renderer(run([compiled(ROOT / "examples/volume.c", "-lEGL", "-lOpenGL"), path], env), renderer)
    return Image.open(path)


def check_volume(setup: Setup) -> str:
    ours, theirs = volume_on("strandgl", setup.preloaded), volume_on("llvmpipe", LLVMPIPE)
    before, after = np.hsplit(np.asarray(theirs), 2)
    require((before != after).any(axis=2).mean() > 0.5, "the update does not show, so there is nothing to compare")
    require_alike("volume", ours, theirs, directory("examples") / "volume.png")
    most = np.abs(np.asarray(ours, np.int16) - np.asarray(theirs)).max()
    require(most <= ROUNDING, f"a channel differs by {most} of 255")
    return f"no channel differs by more than {most} of 255"


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("volume", partial(check_volume, setup))
