"""A bare preload under programs that open GL themselves, and what is said when one gets past it."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from ..cases import Case
from ..pictures import is_blank, require_alike
from ..system import LLVMPIPE, ROOT, SYSTEM_LIBRARIES, Environment, Setup, compiled, directory, require, run
from .window import SOURCES, require_renderer

PROGRAMS = ROOT / "conformance/programs"
NAMES = ["libGL.so.1", *(ROOT / "src/host/names.txt").read_text().split()]


def without_mesa(setup: Setup) -> Environment:
    """The preload, with an empty file on the search path for each name, so that the system's cannot load."""
    decoys = directory("preload/decoys")
    for name in NAMES:
        (decoys / name).touch()
    return setup.preloaded | setup.display() | {"LD_LIBRARY_PATH": str(decoys)}


def picture_by(program: str, name: str, env: Environment, renderer: str) -> Image.Image:
    path = directory("preload") / f"{name}-{renderer}.png"
    path.unlink(missing_ok=True)
    require_renderer(run([sys.executable, PROGRAMS / program, path], env, cwd=path.parent), renderer)
    return Image.open(path)


def check_scene(setup: Setup, library: str, variable: str, backend: str, mesa_backend: str = "egl") -> str:
    """The library's scene on the backend that the variable chooses. llvmpipe draws it on one that needs no server."""
    name = f"{library}-{backend}"
    draw = partial(picture_by, f"{library}_scene.py", name)
    ours = draw(without_mesa(setup) | {variable: backend}, "strandgl")
    theirs = draw(LLVMPIPE | {variable: mesa_backend}, "llvmpipe")
    require(not is_blank(ours), "the picture is blank")
    return f"{require_alike(library, ours, theirs, directory('preload') / f'{name}.png'):.2%} differ"


def check_glut(setup: Setup) -> None:
    shown = np.asarray(picture_by("glut_colour_map.py", "glut", without_mesa(setup), "strandgl").convert("RGB"))
    quarters = [np.outer(np.arange(64) * 4, colour) for colour in ([1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1])]
    require((shown == np.vstack(quarters)).all(), "the window does not show red, green, blue and grey ramps")


def opener() -> Path:
    return compiled(SOURCES / "opener.c", "-lGL", "-ldl")


def check_opened_by_name(setup: Setup, name: str) -> None:
    require_renderer(run([opener(), name], without_mesa(setup)), "strandgl")


def check_opened_by_path(setup: Setup, name: str, *arguments: str) -> None:
    output = run([opener(), SYSTEM_LIBRARIES / name, *arguments], LLVMPIPE | {"LD_PRELOAD": str(setup.library)})
    said = [line for line in output.splitlines() if line.startswith("strandgl: ")]
    require("renderer: llvmpipe" in output, f"it did not run on llvmpipe\n{output}")
    require(len(said) == 1 and f"system's {name} past the preload" in said[0], f"no one line says so\n{output}")


def check_beside_mesa(setup: Setup) -> None:
    """A harness that loads strandgl itself still gets Mesa by Mesa's names."""
    script = (
        f"import ctypes; ours, theirs = ctypes.CDLL({str(setup.library)!r}), ctypes.CDLL('libOSMesa.so.8');"
        "print([hasattr(library, 'strandglCreateContext') for library in (ours, theirs)])"
    )
    output = run([sys.executable, "-c", script])
    require(output == "[True, False]\n", f"Mesa's name was taken\n{output}")


def cases(setup: Setup) -> Iterator[Case]:
    for backend in ("osmesa", "egl", "glfw"):
        yield Case(f"MuJoCo on {backend}", partial(check_scene, setup, "mujoco", "MUJOCO_GL", backend))
    for backend in ("glx", "egl"):
        yield Case(f"ModernGL on {backend}", partial(check_scene, setup, "moderngl", "BACKEND", backend))
    for backend in ("osmesa", "egl"):
        # It antialiases only on EGL, so llvmpipe must use the same backend.
        check = partial(check_scene, setup, "pyrender", "PYOPENGL_PLATFORM", backend, backend)
        yield Case(f"pyrender on {backend}", check)
    yield Case("PyOpenGL with GLUT", partial(check_glut, setup))
    for name in ("libEGL.so.1", "libOSMesa.so.8"):
        yield Case(f"{name} by name", partial(check_opened_by_name, setup, name))
        yield Case(f"the system's {name} by path", partial(check_opened_by_path, setup, name))
    yield Case("the system's libEGL.so.1 after a GL call", partial(check_opened_by_path, setup, "libEGL.so.1", "early"))
    yield Case("loaded beside Mesa", partial(check_beside_mesa, setup))
