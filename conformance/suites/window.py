"""GLX and EGL on several kinds of X server, and the toolkits, loaders and tools that reach GL through them."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..cases import Case
from ..system import NO_SYSTEM_DRIVER, ROOT, Command, Environment, Setup, compiled, require, run, xvfb

SOURCES = ROOT / "conformance/window"
TOOLKITS = {
    "glfw": ["-lglfw", "-lGL"],
    "sdl2": ["-lSDL2", "-lGL"],
    "freeglut": ["-lglut", "-lGL"],
    "glew": ["-lGLEW", "-lGL", "-lX11"],
    "epoxy": ["-lepoxy", "-lX11"],
}
TOOLS: dict[str, Command] = {
    "glxinfo": ["glxinfo"],
    "eglinfo": ["eglinfo"],
    "wflinfo on GLX": ["wflinfo", "--platform", "glx", "--api", "gl"],
    "wflinfo on EGL": ["wflinfo", "--platform", "x11_egl", "--api", "gl"],
}
SERVERS = {
    "without GLX": ["-extension", "GLX"],
    "with GLX": ["+extension", "GLX"],
    "without MIT-SHM": ["-extension", "GLX", "-extension", "MIT-SHM"],
    "16 bits deep": ["-extension", "GLX", "-screen", "0", "800x600x16"],
}


def toolkit(name: str) -> Path:
    return compiled(SOURCES / f"{name}.c", *TOOLKITS[name])


def check_interface(setup: Setup, name: str, server: list[str]) -> None:
    flags = [str(ROOT / "tests-c/support/check.c"), f"-L{setup.libraries}", "-lstrandgl", "-lX11", "-ldl", "-pthread"]
    with xvfb(*server) as display:
        run([compiled(SOURCES / f"{name}.c", *flags)], display | setup.on_search_path)


def require_renderer(output: str, renderer: str) -> None:
    require(f"renderer: {renderer}" in output and "strandgl:" not in output, f"it did not run on {renderer}\n{output}")


def check_toolkit(setup: Setup, name: str, launcher: Command, env: Environment, glx: bool = False) -> None:
    require_renderer(run([*launcher, toolkit(name)], setup.display(glx) | env), "strandgl")


def check_tool(setup: Setup, command: Command, launcher: Command, env: Environment, glx: bool = False) -> None:
    output = run([*launcher, *command], setup.display(glx) | env)
    require(re.search("(renderer|vendor) string: strandgl", output), f"it does not name strandgl\n{output}")


def cases(setup: Setup) -> Iterator[Case]:
    for interface in ("glx", "glx_configs", "glx_owners", "egl"):
        for description, server in SERVERS.items():
            yield Case(f"{interface} on a server {description}", partial(check_interface, setup, interface, server))
    ways: dict[str, tuple[Command, Environment]] = {
        "preloaded": ([], setup.preloaded),
        "under strandgl-run": ([setup.launcher], NO_SYSTEM_DRIVER),
    }
    for way, (launcher, env) in ways.items():
        for name in TOOLKITS:
            yield Case(f"{name} {way}", partial(check_toolkit, setup, name, launcher, env))
        for name, command in TOOLS.items():
            yield Case(f"{name} {way}", partial(check_tool, setup, command, launcher, env))
