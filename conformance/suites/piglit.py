"""Debian's piglit binaries, unmodified: the tests listed in conformance/piglit. Anything but a pass is a failure."""

import re
import shlex
import sysconfig
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..cases import Case
from ..system import LLVMPIPE, ROOT, Environment, Failure, Setup, directory, require, rows, run

PIGLIT = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH") / "piglit"
LISTS = ROOT / "conformance/piglit"
EXCEPTIONS = LISTS / "exceptions.txt"
PLATFORMS = {"glx": "", "surfaceless_egl": " (surfaceless)"}


def environment(setup: Setup, platform: str, version: str) -> Environment:
    env = {"PIGLIT_PLATFORM": platform, "PIGLIT_SOURCE_DIR": str(PIGLIT)}
    env |= setup.display(glx=setup.on_mesa) if platform == "glx" else {"DISPLAY": "", "PIGLIT_NO_WINDOW": "1"}
    if setup.on_mesa:
        return env | LLVMPIPE
    return env | setup.on_search_path | ({} if version == "1.5" else {"STRANDGL_MAX_VERSION": version})


def run_piglit(setup: Setup, platform: str, version: str, command: str) -> str:
    program, *arguments = shlex.split(command)
    return run(
        [PIGLIT / "bin" / program, *arguments, "-auto"], environment(setup, platform, version), directory("piglit")
    )


def check_renderer(setup: Setup, platform: str) -> None:
    output = run_piglit(setup, platform, "1.5", "glinfo")
    expected = "llvmpipe" if setup.on_mesa else "strandgl"
    require(re.search(f"GL_RENDERER = .*{expected}", output), f"the renderer is not {expected}\n{output}")


def check_passes(setup: Setup, platform: str, version: str, command: str) -> None:
    output = run_piglit(setup, platform, version, command)
    results = re.findall(r'^PIGLIT: \{"result": "(\w+)"', output, re.MULTILINE)
    require(results[-1:] == ["pass"], f"{results[-1] if results else 'no result'}\n{output}")


def check_still_excepted(setup: Setup, platform: str, version: str, command: str) -> str:
    try:
        check_passes(setup, platform, version, command)
    except Failure as failure:
        complaint = next(row[1] for row in rows(EXCEPTIONS) if row[0] == command)
        complaints = re.findall(
            r"^(?:Probe|Unexpected error|\(Error at|PIGLIT.*subtest.*fail).*", str(failure), re.MULTILINE
        )
        known = complaints and all(complaint in line for line in complaints)
        require(known, f"fails in another way than the list of exceptions says\n{failure}")
        return "does not pass, as the list of exceptions says"
    raise Failure(f"passes: take it out of {EXCEPTIONS.relative_to(ROOT)}")


def cases(setup: Setup) -> Iterator[Case]:
    excepted = set() if setup.on_mesa else {row[0] for row in rows(EXCEPTIONS)}
    for platform, suffix in PLATFORMS.items():
        yield Case(f"renderer{suffix}", partial(check_renderer, setup, platform))
    for path in [setup.piglit_list] if setup.piglit_list else sorted(LISTS.glob("*.tsv")):
        for row in rows(path):
            version, mark, command = row if len(row) == 3 else ["1.5", "-", *row]
            check = check_still_excepted if command in excepted else check_passes
            for platform in PLATFORMS if mark == "1d" else ["glx"]:
                name = f"{path.stem}/{'1d/' if mark == '1d' else ''}{command}{PLATFORMS[platform]}"
                yield Case(name, partial(check, setup, platform, version, command))
