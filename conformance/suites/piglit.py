"""Debian's piglit, unmodified: the lists in conformance/piglit, then the tests that count. Only a pass will do."""

import random
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from ..cases import Case, Excepted
from ..piglit import llvmpipe, profiles
from ..piglit.running import GLX, SURFACELESS, Driver, Test
from ..system import ROOT, Environment, Setup, require, rows
from ..versions import OPENGL

LISTS = ROOT / "conformance/piglit"
EXCEPTIONS = LISTS / "exceptions.txt"
PLATFORMS = {GLX: "", SURFACELESS: " (surfaceless)"}
SAMPLE = 1000
COMPLAINT = (
    r"^(?:Probe|Unexpected error|\(Error at|PIGLIT.*subtest.*fail|Failed uniform|cannot get location"
    r"|piglit: error: waffle_config_choose|.*status should be"
    r"|Failed to compile|Successfully compiled|shader link error expected).*"
)


def granting(version: str) -> Environment:
    return {"STRANDGL_MAX_VERSION": version} if version else {}


def driver_under_test(setup: Setup, version: str = "") -> Driver:
    if setup.options.on_mesa:
        return llvmpipe.mesa(setup)
    return Driver(setup, setup.on_search_path | granting(version), is_mesa=False)


def check_renderer(driver: Driver, platform: str) -> None:
    output = driver.run(Test("renderer", "glinfo", platform=platform)).evidence
    expected = "GL_RENDERER = llvmpipe" if driver.is_mesa else f"GL_RENDERER = strandgl.*\nGL_VERSION = {OPENGL} "
    require(re.search(expected, output), f"the driver does not match {expected!r}\n{output}")


def excuse_for(test: Test) -> str | None:
    return next((excuse for name, excuse, _ in rows(EXCEPTIONS) if re.search(name, test.name)), None)


def check_test(driver: Driver, test: Test) -> None:
    result = driver.run(test)
    excuse = None if driver.is_mesa else excuse_for(test)
    if excuse is None:
        require(result.verdict == "pass", f"{result.verdict}\n{result.evidence}")
        return
    require(result.verdict != "pass", f"passes: take it out of {EXCEPTIONS.relative_to(ROOT)}")
    complaints = re.findall(COMPLAINT, result.evidence, re.MULTILINE)
    are_excused = all(any(text in line for text in excuse.split("|")) for line in complaints)
    is_known = result.verdict != "crash" and complaints and are_excused
    require(is_known, f"fails in another way than the list of exceptions says\n{result.evidence}")
    raise Excepted


def listed_cases(setup: Setup, driver_for: Callable[[str], Driver]) -> Iterator[Case]:
    for path in [setup.options.piglit_list] if setup.options.piglit_list else sorted(LISTS.glob("*.tsv")):
        for row in rows(path):
            version, mark, command = row if len(row) == 3 else ["", "-", *row]
            test = Test(f"{path.stem}/{'1d/' if mark == '1d' else ''}{command}", command)
            for platform in PLATFORMS if mark == "1d" else [GLX]:
                check = partial(check_test, driver_for(version), replace(test, platform=platform))
                yield Case(test.name + PLATFORMS[platform], check)


def chosen(setup: Setup, tests: list[Test]) -> list[Test]:
    options = setup.options
    if options.everything or options.pattern:
        return [test for test in tests if re.search(options.pattern, test.name)]
    sample = set(random.Random(options.seed).sample(tests, SAMPLE))
    return [test for test in tests if test in sample or profiles.ONE_D in test.name]


def counted_cases(tests: list[Test], driver: Driver) -> Iterator[Case]:
    passed = driver.passed_together(test for test in tests if not excuse_for(test))
    for test in tests:
        tallies = [f"tests that count for OpenGL {OPENGL}"]
        tallies += ["those that touch 1D textures"] if profiles.ONE_D in test.name else []
        yield Case(test.name, (lambda: None) if test in passed else partial(check_test, driver, test), tallies)


def cases(setup: Setup) -> Iterator[Case]:
    for platform, suffix in PLATFORMS.items():
        yield Case(f"renderer{suffix}", partial(check_renderer, driver_under_test(setup), platform))
    yield from listed_cases(setup, partial(driver_under_test, setup))
    if not setup.options.piglit_list:
        tests = llvmpipe.those_that_count(setup, chosen(setup, profiles.candidates()))
        yield from counted_cases(tests, driver_under_test(setup))
