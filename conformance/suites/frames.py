"""Every program, with its clock and random numbers fixed, must draw the same frame on strandgl as on llvmpipe."""

from collections.abc import Iterator
from functools import partial

from PIL import Image

from .. import animations
from ..cases import Case
from ..pictures import is_blank, require_alike
from ..system import Environment, Setup, directory, require, require_quiet
from ..versions import MESA_AT_OUR_VERSION

FRAMES = 6
# These show nothing at first.
LATE_STARTERS = {
    "bubble3d": 150,
    "chompytower": 150,
    "companioncube": 60,
    "energystream": 100,
    "flyingtoasters": 150,
    "glcells": 100,
    "queens": 60,
}
# These show what another process sends them, whenever that is, so no frame of theirs can be repeated.
UNREPEATABLE = {
    *(
        "antspotlight",
        "carousel",
        "esper",
        "flipscreen3d",
        "gflux",
        "gleidescope",
        "glslideshow",
        "jigsaw",
        "mirrorblob",
        "photopile",
    ),
    *("fliptext", "gltext", "splitflap", "starwars"),
    "glsnake",  # and this leaves a light's w uninitialised, so that light depends on what was on the stack
}


def last_frame(name: str, env: Environment) -> tuple[Image.Image, str]:
    path = directory("frames") / f"{name}.rgba"
    output = animations.run_frames(name, LATE_STARTERS.get(name, FRAMES), env | {"LAST_FRAME": str(path)})
    picture = Image.frombytes("RGBA", (animations.WIDTH, animations.HEIGHT), path.read_bytes(), "raw", "RGBA", 0, -1)
    path.unlink()
    return picture, output


def check_frame(setup: Setup, name: str) -> str | None:
    ours, output = last_frame(name, setup.display() | setup.preloaded)
    require_quiet(output)
    theirs, _ = last_frame(name, setup.display(glx=True) | MESA_AT_OUR_VERSION)
    require(not is_blank(theirs), "there is nothing to compare")
    share = require_alike(name, ours, theirs, directory("frames") / f"{name}.png")
    return f"{share:.1%} of the pixels differ" if share > 0.002 else None


def cases(setup: Setup) -> Iterator[Case]:
    for name in animations.every_program():
        if name not in UNREPEATABLE:
            yield Case(name, partial(check_frame, setup, name))
