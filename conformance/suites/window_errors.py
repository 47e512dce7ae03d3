"""Bad displays, configs, attributes and drawables, and windows that vanish, on X servers with and without GLX."""

from collections.abc import Iterator
from functools import partial

from ..cases import Case
from ..system import ROOT, Setup, compiled, run


def check(setup: Setup, glx: bool) -> None:
    harness = str(ROOT / "tests-c/support/check.c")
    program = compiled(ROOT / "conformance/programs/window_errors.c", harness, "-lGL", "-lEGL", "-lX11", "-pthread")
    run([program], setup.display(glx) | setup.preloaded)


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("on a server with GLX", partial(check, setup, True))
    yield Case("on a server without GLX", partial(check, setup, False))
