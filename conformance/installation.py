"""What every installation must do, however it got there."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from .system import NO_SYSTEM_DRIVER, ROOT, Environment, Setup, compiled, directory, require, require_strandgl, run
from .versions import STRANDGL

SOURCES = ROOT / "conformance/install"


@contextmanager
def scratch() -> Iterator[Path]:
    """A folder outside the checkout."""
    with TemporaryDirectory(prefix="strandgl-") as name:
        yield Path(name)


@contextmanager
def clone() -> Iterator[Path]:
    """A checkout of the last commit, which is deleted afterwards."""
    with TemporaryDirectory(dir=directory("install")) as name:
        run(["git", "clone", "--quiet", ROOT, name])
        yield Path(name)


def system_program() -> Path:
    """It makes the three calls and draws with a shader, and is linked against the system's libraries."""
    return compiled(SOURCES / "draws.c", "-lGL", "-lEGL")


def check_pkg_config(prefix: Path, work: Path) -> None:
    flags = run(["pkg-config", "--cflags", "--libs", "strandgl"], {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")})
    for source in (ROOT / "examples/link.c", SOURCES / "draws.c"):
        run(["cc", source, "-o", work / source.stem, *shlex.split(flags)])
        require_strandgl(run(["env", "-i", work / source.stem], cwd=Path("/")))


def check_cmake(prefix: Path, work: Path) -> None:
    run(["cmake", "-S", SOURCES, "-B", work / "cmake", f"-DCMAKE_PREFIX_PATH={prefix}"])
    run(["cmake", "--build", work / "cmake"], {"MAKEFLAGS": ""})
    run(["cmake", "--install", work / "cmake", "--prefix", work / "cmake/installed"])
    for program in ("draws", "installed/bin/draws"):
        require_strandgl(run(["env", "-i", work / "cmake" / program], cwd=Path("/")))


def check_launcher(setup: Setup, launcher: Path, work: Path) -> None:
    # Through a link, as from a directory on the PATH.
    link = work / "run"
    link.symlink_to(launcher)
    require("Usage: strandgl-run" in run([link, "--help"]), "--help gives no usage")
    require(run([link, "--version"]) == f"strandgl {STRANDGL}\n", "--version is wrong")
    require("renderer string: strandgl" in run([link, "glxinfo"], setup.display()), "glxinfo is not on strandgl")
    require_strandgl(run([link, system_program()], NO_SYSTEM_DRIVER))
    require(run([link, "echo", "a  b", "--help"]) == "a  b --help\n", "a plain program is disturbed")
    ignored_signals = ["grep", "SigIgn", "/proc/self/status"]
    require(run([link, *ignored_signals]) == run(ignored_signals), "the program inherits ignored signals")
    require("LC_CTYPE" not in run(["env", "-i", link, "env"]), "the program gets another locale")


def check_vendors(setup: Setup, prefix: Path) -> None:
    egl: Environment = {"__EGL_VENDOR_LIBRARY_FILENAMES": str(prefix / "share/strandgl/egl_vendor.json")}
    require_strandgl(run([system_program()], egl, cwd=Path("/")))
    glx = {"__GLX_VENDOR_LIBRARY_NAME": "strandgl", "LD_LIBRARY_PATH": str(prefix / "lib")}
    require("renderer string: strandgl" in run(["glxinfo"], setup.display(glx=True) | glx), "libGLX did not choose it")


def check_usable(setup: Setup, prefix: Path, launcher: Path | None = None) -> None:
    with scratch() as work:
        check_pkg_config(prefix, work)
        check_cmake(prefix, work)
        check_launcher(setup, launcher or prefix / "bin/strandgl-run", work)
        check_vendors(setup, prefix)
