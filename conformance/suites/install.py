"""An installation, and the tarball, made from a fresh clone that is then deleted."""

import shlex
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from ..cases import Case
from ..system import ROOT, Setup, directory, require, require_strandgl, run


@contextmanager
def scratch() -> Iterator[Path]:
    with TemporaryDirectory(dir=directory("install")) as name:
        yield Path(name)


@contextmanager
def made_in_clone(setup: Setup, *arguments: str) -> Iterator[Path]:
    """Runs make in a fresh clone. The library under test stands in for cargo's, which would take minutes to repeat."""
    with scratch() as clone:
        run(["git", "clone", "--quiet", ROOT, clone])
        (clone / "target/release").mkdir(parents=True)
        shutil.copy(setup.library, clone / "target/release/libstrandgl.so")
        run(["make", "CARGO=true", "CARGO_TARGET_DIR=target", "PROFILE=release", *arguments], {"MAKEFLAGS": ""}, clone)
        yield clone


def check_usable(setup: Setup, prefix: Path, work: Path) -> None:
    flags = run(["pkg-config", "--cflags", "--libs", "strandgl"], {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")})
    run(["cc", ROOT / "examples/link.c", "-o", work / "link", *shlex.split(flags)])
    require_strandgl(run(["env", "-i", work / "link"], cwd=Path("/")))

    # Through a link, as from a directory on the PATH.
    (work / "run").symlink_to(prefix / "bin/strandgl-run")
    require("Usage: strandgl-run" in run([work / "run", "--help"]), "--help gives no usage")
    require(
        "renderer string: strandgl" in run([work / "run", "glxinfo"], setup.display()), "glxinfo is not on strandgl"
    )
    require(run([work / "run", "echo", "a  b", "--help"]) == "a  b --help\n", "a plain program is disturbed")


def check_install(setup: Setup) -> None:
    with scratch() as work:
        prefix = work / "prefix"
        with made_in_clone(setup, "install", f"PREFIX={prefix}"):
            require(not list(prefix.glob("lib/libGL*")), "it would hide the system's libGL")
        check_usable(setup, prefix, work)
        with made_in_clone(setup, "uninstall", f"PREFIX={prefix}"):
            left = [path for path in prefix.rglob("*") if not path.is_dir()]
            require(not left, f"uninstall left {left}")


def check_install_at_home(setup: Setup) -> None:
    """As `make; sudo make install` runs: with no cargo, and here in a shell that leaves the tilde alone."""
    with scratch() as home, made_in_clone(setup) as clone:
        env = {"MAKEFLAGS": "", "HOME": str(home)}
        run(["make", "install", "CARGO=/nonexistent", "PREFIX=~/.local"], env, clone)
        require(not (clone / "~").exists(), "it made a folder named ~")
        check_usable(setup, home / ".local", home)


def check_tarball(setup: Setup) -> None:
    with scratch() as work:
        with made_in_clone(setup, "dist") as clone:
            (tarball,) = clone.glob("build/*.tar.gz")
            run(["tar", "--extract", "--file", tarball, "--directory", work])
        (unpacked,) = work.iterdir()
        require((unpacked / "LICENSE-MIT").exists() and (unpacked / "LICENSE-APACHE").exists(), "a licence is missing")
        check_usable(setup, unpacked.rename(work / "moved elsewhere"), work)


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("make install and uninstall", partial(check_install, setup))
    yield Case("make install into ~ with no cargo", partial(check_install_at_home, setup))
    yield Case("make dist", partial(check_tarball, setup))
