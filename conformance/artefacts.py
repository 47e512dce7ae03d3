"""Builds the release artefacts from the last commit, in checkouts that are then deleted."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from .installation import clone, scratch
from .system import ROOT, Environment, Setup, directory, once, run

PATIENCE = 1200  # seconds


@dataclass(frozen=True)
class Artefacts:
    tarball: Path
    wheel: Path
    deb: Path
    python_from_git: Path
    """That of a virtual environment in which pip has installed the checkout's URL."""


def new_python(folder: Path, *requirements: str | Path, env: Environment | None = None) -> Path:
    """Makes a virtual environment. Packages get the versions that the other suites use."""
    run([sys.executable, "-m", "venv", folder])
    pinned = ["--constraint", str(ROOT / "conformance/requirements.txt")]
    run([folder / "bin/pip", "install", "--quiet", "--no-compile", *pinned, *requirements], env, folder, PATIENCE)
    return folder / "bin/python"


@once
def artefacts(setup: Setup) -> Artefacts:
    folder = setup.enter_context(scratch())
    env = {"MAKEFLAGS": "", "CARGO_TARGET_DIR": str(directory("install/target"))}
    with clone() as checkout:
        python = new_python(folder / "from git", f"git+{checkout.as_uri()}", env=env)
    with clone() as checkout:
        # pip has just compiled this commit. With older sources, cargo does not spend minutes on doing so again.
        for path in checkout.rglob("*"):
            os.utime(path, (1e9, 1e9))
        run(["make", "dist", "wheel", "deb"], env, checkout, PATIENCE)
        for file in checkout.glob("build/strandgl[-_]*"):
            shutil.copy(file, folder)
    (tarball,), (wheel,), (deb,) = (folder.glob(f"*.{kind}") for kind in ("tar.gz", "whl", "deb"))
    return Artefacts(tarball, wheel, deb, python)
