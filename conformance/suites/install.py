"""`make install`, from a fresh clone that is then deleted."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ..cases import Case
from ..installation import check_usable, clone, scratch
from ..system import ROOT, Setup, require, run


@contextmanager
def made_in_clone(setup: Setup, *arguments: str) -> Iterator[Path]:
    """Runs make in a fresh clone. The library under test stands in for cargo's, which would take minutes to repeat."""
    with clone() as checkout:
        (checkout / "target/release").mkdir(parents=True)
        shutil.copy(setup.library, checkout / "target/release/libstrandgl.so")
        command = ["make", "CARGO=true", "CARGO_TARGET_DIR=target", "PROFILE=release", *arguments]
        run(command, {"MAKEFLAGS": ""}, checkout)
        yield checkout


def check_install(setup: Setup) -> None:
    with scratch() as prefix:
        with made_in_clone(setup, "install", f"PREFIX={prefix}"):
            in_the_way = [path.name for path in prefix.glob("lib/libGL*")]
            require(in_the_way == ["libGLX_strandgl.so.0"], f"{in_the_way} would hide the system's libGL")
            sonames = run(["/sbin/ldconfig", "-n", "-X", "--verbose", prefix / "lib"])
            require(all("strandgl" in name for name in re.findall(r"(\S+) ->", sonames)), f"it would hide\n{sonames}")
        check_usable(setup, prefix)
        with made_in_clone(setup, "uninstall", f"PREFIX={prefix}"):
            left = [path for path in prefix.rglob("*") if not path.is_dir() or "strandgl" in path.name]
            require(not left, f"uninstall left {left}")


def check_install_at_home(setup: Setup) -> None:
    """As `make; sudo make install` runs: with no cargo, and here in a shell that leaves the tilde alone."""
    with scratch() as home, made_in_clone(setup) as checkout:
        env = {"MAKEFLAGS": "", "HOME": str(home)}
        run(["make", "install", "CARGO=/nonexistent", "PREFIX=~/.local"], env, checkout)
        require(not (checkout / "~").exists(), "it made a folder named ~")
        check_usable(setup, home / ".local")


def check_manual(setup: Setup) -> None:
    page = run(["man", "--warnings", "--local-file", ROOT / "packaging/strandgl-run.1"], {"LC_ALL": "C"})
    options = re.findall(r"^  (--[\w-]+)", run([setup.launcher, "--help"]), re.MULTILINE)
    require(options == re.findall(r"^ {7}(--[\w-]+)", page, re.MULTILINE), f"its options are not {options}\n{page}")
    require("warning" not in page, f"it is badly formed\n{page}")


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("make install and uninstall", partial(check_install, setup))
    yield Case("make install into ~ with no cargo", partial(check_install_at_home, setup))
    yield Case("the manual page", partial(check_manual, setup))
