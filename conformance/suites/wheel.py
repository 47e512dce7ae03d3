"""The Python package, installed from the wheel and from a git URL."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PIL import Image

from ..artefacts import artefacts, new_python
from ..cases import Case
from ..installation import SOURCES, check_usable, scratch, system_program
from ..pictures import is_blank, require_alike
from ..system import LLVMPIPE, ROOT, Command, Environment, Setup, directory, once, require, require_strandgl, run
from ..versions import MESA_AT_OUR_VERSION
from .check import Checked, scenes
from .preload import PROGRAMS, opener
from .programs import EXACT_SAMPLING
from .window import require_renderer

BARE_MACHINE = [SOURCES / "scratch-machine", SOURCES / "without-gl"]
ACTIVATED = "import runpy, strandgl, sys; strandgl.activate(); del sys.argv[0]; runpy.run_path(sys.argv[0])"


@once
def from_wheel(setup: Setup) -> Path:
    """The Python of a fresh virtual environment that has the wheel and the renderers."""
    packages = ["moderngl", "mujoco", "pillow", "vtk"]
    return new_python(setup.enter_context(scratch()), artefacts(setup).wheel, *packages)


def ask(python: Path, function: str) -> Path:
    return Path(run([python, "-c", f"import strandgl; print(strandgl.{function}())"], cwd=Path("/")).strip())


def check_installation(setup: Setup, python: Path) -> None:
    check_usable(setup, ask(python, "prefix"), python.parent / "strandgl-run")
    with scratch() as work:
        extension = work / "draws.so"
        run(["cc", "-shared", "-fPIC", f"-I{ROOT}/include", SOURCES / "draws.c", "-o", extension, "-lGL", "-lEGL"])
        run([python, SOURCES / "package_tests.py"], {"EXTENSION": str(extension), "DISPLAY": ""} | LLVMPIPE, work)


def check_preload(setup: Setup) -> None:
    """The forwarders stand in for links."""
    preloaded = {"LD_PRELOAD": str(ask(from_wheel(setup), "library_path"))}
    require_strandgl(run([system_program()], preloaded))
    for name in ("libEGL.so.1", "libOSMesa.so.8"):
        require_renderer(run([opener(), name], preloaded), "strandgl")
    require(run(["true"], preloaded) == "", "a program that uses no GL is disturbed")


def check_check_mode(setup: Setup) -> None:
    output = run([from_wheel(setup).parent / "strandgl-run", "--check", scenes(), "sound"], LLVMPIPE)
    require(Checked(output).calls == 5, f"the calls were not checked\n{output}")


def check_scene(setup: Setup, name: str, script: Command, own_settings: Environment) -> str:
    ours, theirs = (directory("wheel") / f"{name}-{driver}.png" for driver in ("strandgl", "llvmpipe"))
    for picture in (ours, theirs):
        picture.unlink(missing_ok=True)
    settings = [f"{variable}={value}" for variable, value in own_settings.items()]
    output = run([*BARE_MACHINE, *settings, from_wheel(setup), "-B", "-c", ACTIVATED, *script, ours])
    require_renderer(output, "strandgl")
    reference = MESA_AT_OUR_VERSION | EXACT_SAMPLING | {"DISPLAY": "", "MUJOCO_GL": "egl"} | own_settings
    require_renderer(run([sys.executable, *script, theirs], reference, theirs.parent), "llvmpipe")
    require(not is_blank(Image.open(ours)), "the picture is blank")
    share = require_alike(name, Image.open(ours), Image.open(theirs), directory("wheel") / f"{name}.png")
    return f"{share:.2%} of the pixels differ"


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("from a git URL", lambda: check_installation(setup, artefacts(setup).python_from_git))
    yield Case("from the wheel", lambda: check_installation(setup, from_wheel(setup)))
    yield Case("LD_PRELOAD", partial(check_preload, setup))
    yield Case("check mode", partial(check_check_mode, setup))
    scene = partial(check_scene, setup)
    for name in ("surface", "volume"):
        yield Case(f"VTK {name}", partial(scene, f"vtk-{name}", [PROGRAMS / "vtk_scene.py", name], {}))
    yield Case("MuJoCo", partial(scene, "mujoco", [PROGRAMS / "mujoco_scene.py"], {}))
    yield Case("ModernGL", partial(scene, "moderngl", [PROGRAMS / "moderngl_scene.py"], {"BACKEND": "egl"}))
