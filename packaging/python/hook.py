"""Has make build the library when Hatchling builds the wheel."""

from __future__ import annotations

import platform
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NEEDS = "building strandgl needs Rust 1.89 or later, a C compiler and make"


class Hook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            sys.exit("strandgl cannot be installed in editable mode, since its library lies inside the package")
        if platform.libc_ver()[0] != "glibc":
            sys.exit("strandgl runs only on Linux with glibc")
        if missing := [tool for tool in ("cargo", "cc", "make") if not shutil.which(tool)]:
            sys.exit(f"{NEEDS}, and found no {' or '.join(missing)}")
        subprocess.run(["make", "wheel-files", f"BUILD_PYTHON={sys.executable}"], cwd=self.root, check=True)
        machine = platform.machine()
        build_data["tag"] = f"py3-none-manylinux_2_17_{machine}.manylinux2014_{machine}"
        build_data["pure_python"] = False
        build_data["force_include"][str(Path(self.root, "build/portable/wheel"))] = "strandgl"
