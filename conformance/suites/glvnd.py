"""strandgl as a vendor behind the system's libGL and libEGL, with no preload."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..cases import Case
from ..piglit import llvmpipe, profiles
from ..piglit.running import Driver
from ..system import LLVMPIPE, NO_SYSTEM_DRIVER, ROOT, Environment, Setup, compiled, directory, require, run
from . import piglit, window
from .check import Checked

MESA_VENDOR = Path("/usr/share/glvnd/egl_vendor.d/50_mesa.json")


def choosing_strandgl(setup: Setup) -> Environment:
    """Lays the library under test out as an installation does, and gives the variables that choose it."""
    folder = directory("glvnd")
    shutil.copytree(setup.libraries.parent / "glvnd", folder, dirs_exist_ok=True)
    (folder / "strandgl").unlink(missing_ok=True)
    (folder / "strandgl").symlink_to(setup.libraries)
    template = (ROOT / "packaging/glvnd/egl_vendor.json").read_text()
    (folder / "egl_vendor.json").write_text(template.replace("@LIBDIR@", str(folder)))
    return {
        "LD_LIBRARY_PATH": str(folder),
        "__GLX_VENDOR_LIBRARY_NAME": "strandgl",
        "__EGL_VENDOR_LIBRARY_FILENAMES": str(folder / "egl_vendor.json"),
    }


def check_interfaces(setup: Setup, chosen: Environment, is_first: bool) -> None:
    flags = [str(ROOT / "tests-c/support/check.c"), "-lOpenGL", "-lGLX", "-lEGL", "-lX11", "-ldl", "-pthread"]
    vendors = [chosen["__EGL_VENDOR_LIBRARY_FILENAMES"], str(MESA_VENDOR)]
    both = {"__EGL_VENDOR_LIBRARY_FILENAMES": ":".join(vendors if is_first else reversed(vendors))}
    env = setup.display(glx=True) | LLVMPIPE | chosen | both | {"STRANDGL_FILE": str(setup.library)}
    run([compiled(window.SOURCES / "vendor.c", *flags)], env)


def check_gives_way_in_check_mode(setup: Setup, chosen: Environment) -> None:
    output = run([setup.launcher, "--check", window.toolkit("glew")], setup.display(glx=True) | LLVMPIPE | chosen)
    require("renderer: llvmpipe" in output and Checked(output).calls, f"Mesa was not checked\n{output}")
    require("declined to be libglvnd's vendor" in output, f"it does not say so\n{output}")


def piglit_cases(setup: Setup, env: Environment) -> Iterator[Case]:
    def driver(version: str = "") -> Driver:
        return Driver(setup, env | piglit.granting(version), is_mesa=False, behind_glvnd=True)

    for platform, suffix in piglit.PLATFORMS.items():
        yield Case(f"piglit's renderer{suffix}", partial(piglit.check_renderer, driver(), platform))
    listed = [case for case in piglit.listed_cases(setup, driver) if profiles.ONE_D in case.name]
    touching = [test for test in piglit.chosen(setup, profiles.candidates()) if profiles.ONE_D in test.name]
    counted = piglit.counted_cases(llvmpipe.those_that_count(setup, touching), driver())
    for case in (*listed, *counted):
        yield replace(case, tallies=["piglit's tests that touch 1D textures"])


def cases(setup: Setup) -> Iterator[Case]:
    chosen = choosing_strandgl(setup)
    alone = NO_SYSTEM_DRIVER | chosen
    yield Case("extensions, ahead of Mesa", partial(check_interfaces, setup, chosen, True))
    yield Case("extensions, behind Mesa", partial(check_interfaces, setup, chosen, False))
    yield Case("check mode", partial(check_gives_way_in_check_mode, setup, chosen))
    for name in window.TOOLKITS:
        yield Case(name, partial(window.check_toolkit, setup, name, [], alone, glx=True))
    for name, command in window.TOOLS.items():
        yield Case(name, partial(window.check_tool, setup, command, [], alone, glx=True))
    yield from piglit_cases(setup, alone)
