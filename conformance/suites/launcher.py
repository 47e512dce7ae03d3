"""`strandgl-run` in front of a test suite: its scripts, compilers, sanitizers and preloads."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..cases import Case
from ..system import (
    LLVMPIPE,
    ROOT,
    SYSTEM_LIBRARIES,
    Command,
    Setup,
    compiled,
    directory,
    require,
    require_strandgl,
    run,
    status_and_output,
)
from .check import Checked, scenes

SOURCES = ROOT / "conformance/launcher"
# What a suite's own script may do to the environment before it starts a test.
SCRIPTS: dict[str, Command] = {
    "sets LD_LIBRARY_PATH": ["env", f"LD_LIBRARY_PATH={SYSTEM_LIBRARIES}"],
    "clears LD_PRELOAD": ["env", "-u", "LD_PRELOAD"],
    "changes directory": ["env", "-C", "/"],
}


def check_strict(setup: Setup, script: Command) -> None:
    for scene, expected in (("sound", 0), ("overrun", 1)):
        status, output = status_and_output([setup.launcher, "--check", "--strict", *script, scenes(), scene], LLVMPIPE)
        require(status == expected and Checked(output).calls, f"the {scene} scene gave status {status}\n{output}")


def check_nested(setup: Setup) -> None:
    """An inner run neither hides its findings from the outer one nor wipes that one's."""
    report = directory("launcher/nested")
    script = '"$1" overrun; "$0" --check --strict "$1" overrun; "$0" --check --strict "$1" sound'
    run([setup.launcher, "--check", "--report", report, "sh", "-c", script, setup.launcher, scenes()], LLVMPIPE)
    findings = (report / "findings.jsonl").read_text()
    require(len(findings.splitlines()) == 2, f"not two findings\n{findings}")


def check_compiling(setup: Setup, name: str, *flags: str) -> None:
    """What is built under the launcher runs on strandgl there, and on the system's GL elsewhere."""
    program = directory("launcher") / name
    command: Command = ["cc", ROOT / "conformance/window/freeglut.c", "-o", program, "-lglut", *flags]
    run([setup.launcher, *command])
    env = LLVMPIPE | setup.display(glx=True) | {"ASAN_OPTIONS": "detect_leaks=0"}
    require_strandgl(run([setup.launcher, program], env))
    require_strandgl(run([program], env | {"LD_PRELOAD": str(setup.library)}))
    require("llvmpipe" in run([program], env), "without the launcher it does not run on the system's GL")


def check_find_library(setup: Setup) -> None:
    script = "import ctypes, ctypes.util; ctypes.CDLL(ctypes.util.find_library('strandgl')).strandglCreateContext"
    run([setup.launcher, sys.executable, "-c", script])


def check_system_library_by_path(setup: Setup, options: Command, expected: str) -> None:
    program = compiled(SOURCES / "by_path.c", "-lX11", "-ldl")
    env = LLVMPIPE | setup.display(glx=True)
    output = run([setup.launcher, *options, program, SYSTEM_LIBRARIES / "libGL.so.1"], env)
    require("renderer: llvmpipe" in output and output.count(expected) == 1, f"no one line says so\n{output}")


def overlay() -> Path:
    return compiled(SOURCES / "overlay.c", "-shared", "-fPIC", "-ldl")


def check_overlay(setup: Setup, options: Command) -> None:
    output = run([setup.launcher, *options, scenes(), "sound"], LLVMPIPE | {"LD_PRELOAD": str(overlay())})
    require(output.count("the overlay saw") == 1 and "error 0\n" in output, f"not one call, in front\n{output}")
    require(not options or Checked(output).calls == 5, f"the calls were not checked\n{output}")


def cases(setup: Setup) -> Iterator[Case]:
    for name, script in SCRIPTS.items():
        yield Case(f"--strict behind a script that {name}", partial(check_strict, setup, script))
    yield Case("one run inside another", partial(check_nested, setup))
    yield Case("cc -lGL", partial(check_compiling, setup, "gl", "-lGL"))
    yield Case("cc -lOpenGL -lGLX", partial(check_compiling, setup, "glvnd", "-lOpenGL", "-lGLX"))
    yield Case("AddressSanitizer", partial(check_compiling, setup, "sanitized", "-lGL", "-fsanitize=address"))
    yield Case("Python's find_library", partial(check_find_library, setup))
    yield Case("the system's libGL by path", partial(check_system_library_by_path, setup, [], "past the preload"))
    yield Case("the same in check mode", partial(check_system_library_by_path, setup, ["--check"], "are not checked"))
    yield Case("an overlay", partial(check_overlay, setup, []))
    yield Case("an overlay in check mode", partial(check_overlay, setup, ["--check"]))
