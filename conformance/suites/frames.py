"""Every program, with its clock and random numbers fixed, must draw the same frame on strandgl as on llvmpipe."""

from collections.abc import Iterator
from functools import partial

from PIL import Image

from .. import animations
from ..cases import Case
from ..pictures import differing_share, is_blank
from ..system import Environment, Setup, directory, require

FRAMES = 20


def last_frame(name: str, env: Environment) -> Image.Image:
    path = directory("frames") / f"{name}.rgba"
    output = animations.run_frames(name, FRAMES, env | {"LAST_FRAME": str(path)})
    require("strandgl:" not in output, f"strandgl had something to say\n{output}")
    picture = Image.frombytes("RGBA", (animations.WIDTH, animations.HEIGHT), path.read_bytes(), "raw", "RGBA", 0, -1)
    path.unlink()
    return picture


def check_frame(setup: Setup, name: str) -> str:
    ours = last_frame(name, setup.display() | setup.preloaded)
    theirs = last_frame(name, setup.display(glx=True) | animations.MESA_1_5)
    share = differing_share(ours, theirs, directory("frames") / f"{name}.png")
    return f"{share:.2%} {is_blank(theirs)}"


def cases(setup: Setup) -> Iterator[Case]:
    for name in animations.every_program():
        yield Case(name, partial(check_frame, setup, name))
