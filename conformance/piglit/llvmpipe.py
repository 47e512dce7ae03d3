"""A test counts if it passes on llvmpipe and needs nothing that strandgl's lists lack. The answers are kept."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ..system import LLVMPIPE, Setup, compiled, directory, require, rows, run
from ..versions import EXTENSIONS, GLSL, OPENGL
from .running import Driver, Test

HOLDER = Path(__file__).with_name("held.c")
LISTS = {"HELD_OPENGL": OPENGL, "HELD_GLSL": GLSL, "HELD_EXTENSIONS": f" {' '.join(sorted(EXTENSIONS))} "}


def mesa(setup: Setup) -> Driver:
    return Driver(setup, LLVMPIPE, is_mesa=True)


def held_mesa(setup: Setup) -> Driver:
    holder = compiled(HOLDER, "-shared", "-fPIC", "-ldl")
    return Driver(setup, LLVMPIPE | LISTS | {"LD_PRELOAD": str(holder)}, is_mesa=True)


def verdict(setup: Setup, test: Test) -> str:
    held = held_mesa(setup).run(test).verdict
    # Such a test may have failed only because it was told that a feature is absent, and found it there.
    return held if held in ("pass", "skip") else mesa(setup).run(test).verdict


def require_llvmpipe_works(setup: Setup, platform: str) -> None:
    """Otherwise every test would skip, none would count, and that would be remembered."""
    result = held_mesa(setup).run(Test("renderer", "glinfo", platform=platform))
    require("GL_RENDERER = llvmpipe" in result.evidence, f"llvmpipe does not run on {platform}\n{result.evidence}")


def verdicts_file() -> Path:
    """Named for all that the verdicts depend on."""
    packages = run(["dpkg-query", "--show", "piglit", "libgl1-mesa-dri"])
    digest = hashlib.sha256(f"{packages}{LISTS}{HOLDER.read_text()}".encode()).hexdigest()
    return directory("verdicts") / f"llvmpipe-{digest[:12]}.tsv"


def those_that_count(setup: Setup, tests: list[Test]) -> list[Test]:
    path = verdicts_file()
    path.touch()
    verdicts = {command: answer for answer, command in rows(path)}
    if unknown := [test for test in tests if test.command not in verdicts]:
        print(f"Asking llvmpipe which of {len(unknown)} piglit tests count", flush=True)
        for platform in {test.platform for test in unknown}:
            require_llvmpipe_works(setup, platform)
        passed = held_mesa(setup).passed_together(unknown)
        with ThreadPoolExecutor(setup.options.jobs, thread_name_prefix="worker") as pool, path.open("a") as file:
            answers = pool.map(lambda test: "pass" if test in passed else verdict(setup, test), unknown)
            for test, answer in zip(unknown, answers, strict=True):
                verdicts[test.command] = answer
                print(answer, test.command, sep="\t", file=file, flush=True)
    return [test for test in tests if verdicts[test.command] == "pass"]
