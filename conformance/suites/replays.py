"""Programs' calls, recorded with apitrace on Mesa, must give the same frames on llvmpipe and on strandgl."""

import shutil
from collections.abc import Iterator
from functools import partial

from PIL import Image

from .. import animations
from ..cases import Case
from ..pictures import is_blank, require_alike
from ..system import LLVMPIPE, Environment, Setup, directory, require, require_quiet

FRAMES, INTERVAL = 9, 4


def check_replay(setup: Setup, name: str) -> str:
    shutil.rmtree(directory(f"replays/{name}"))
    folder = directory(f"replays/{name}")
    trace = animations.record(setup, name, FRAMES, folder)

    def frames(label: str, driver: Environment) -> list[Image.Image]:
        options = f"--snapshot-prefix={folder}/{label}-", f"--snapshot-interval={INTERVAL}"
        output = animations.replay(setup, name, trace, driver, *options)
        require_quiet(output)
        # The first frame is drawn while the replayer's window is still finding its size.
        return [Image.open(path) for path in sorted(folder.glob(f"{label}-*.png"))[1:]]

    pairs = list(zip(frames("strandgl", setup.on_search_path), frames("llvmpipe", LLVMPIPE), strict=True))
    require(pairs and not is_blank(pairs[-1][1]), "the recording draws nothing")
    worst = max(require_alike(name, *pair, folder / f"comparison-{i}.png") for i, pair in enumerate(pairs))
    return f"{worst:.2%} of the pixels differ"


def cases(setup: Setup) -> Iterator[Case]:
    for name in animations.REPLAYED:
        yield Case(name, partial(check_replay, setup, name))
