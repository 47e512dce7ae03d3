"""glxgears and xscreensaver's GL programs, with nothing set but LD_PRELOAD. Screenshots are kept for a look."""

import re
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PIL import Image, ImageGrab

from .. import animations
from ..cases import Case
from ..pictures import is_blank
from ..system import Setup, directory, end, require, require_quiet, started

PATIENCE = 30  # seconds for a first picture


def check_draws(setup: Setup, name: str) -> None:
    display = setup.display()

    def screenshot() -> Image.Image:
        return ImageGrab.grab((0, 0, animations.WIDTH, animations.HEIGHT), xdisplay=display["DISPLAY"])

    with started(animations.command(name), display | {"LD_PRELOAD": str(setup.library)}) as process:
        deadline = time.monotonic() + PATIENCE
        while is_blank(picture := screenshot()) and process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.1)
        is_running = process.poll() is None
        libraries = Path(f"/proc/{process.pid}/maps").read_text() if is_running else ""
        end(process)
        output = process.communicate()[0]
    picture.save(directory("screensavers") / f"{name}.png", compress_level=1)
    require(is_running, f"it ended with status {process.returncode}\n{output}")
    require(not is_blank(picture), f"it drew nothing\n{output}")
    require(
        str(setup.library) in libraries and not re.search(animations.MESA_LIBRARIES, libraries),
        f"it is not on strandgl\n{libraries}",
    )
    require_quiet(output)


def cases(setup: Setup) -> Iterator[Case]:
    for name in animations.every_program():
        yield Case(name, partial(check_draws, setup, name))
