"""Other languages' bindings, unmodified: PyOpenGL and Rust's `gl` crate."""

import sys
from collections.abc import Iterator
from functools import partial

from ..cases import Case
from ..system import ROOT, Setup, directory, require_strandgl, run


def check_pyopengl(setup: Setup) -> None:
    env = setup.on_search_path | {"PYOPENGL_PLATFORM": "osmesa", "MPLCONFIGDIR": str(directory("matplotlib"))}
    require_strandgl(run([sys.executable, ROOT / "conformance/programs/viridis.py"], env))


def check_gl_crate(setup: Setup) -> None:
    command = ["cargo", "run", "--quiet", "--locked", "--target-dir", str(directory("rust-gl")), str(setup.library)]
    require_strandgl(run(command, cwd=ROOT / "conformance/rust-gl", timeout=600))


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("PyOpenGL with viridis", partial(check_pyopengl, setup))
    yield Case("the gl crate", partial(check_gl_crate, setup))
