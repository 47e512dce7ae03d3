"""The tests of piglit's profiles that may count for strandgl's version, as far as can be told without running them."""

import ast
import gzip
import re
import shlex
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ..versions import EXTENSIONS, GLSL, OPENGL
from .running import GLX, PIGLIT, SURFACELESS, Test, words

PROFILES = ["quick_gl", "quick_shader", "glslparser"]
GENERAL_GROUPS = {"shaders", "glslparsertest", "texturing", "hiz", "fast_color_clear"}
ONE_D = "/1d/"
# It needs OpenGL ES 3.2, but neither declares that nor skips without it.
FOR_OPENGL_ES = "glsl-bug-110796"


def is_group_covered(name: str) -> bool:
    top, group, *_ = name.split("/")
    if top != "spec":
        return top in GENERAL_GROUPS
    if version := re.fullmatch(r"(!opengl |gl-|glsl-)(\d\.\d+)(-compat)?", group):
        return float(version[2]) <= float(GLSL if version[1] == "glsl-" else OPENGL)
    is_listed = f"gl_{group}" in map(str.lower, EXTENSIONS)
    is_extension = re.match(r"(3dfx|amd|apple|arb|ati|ext|intel|khr|mesa|nv|oes|sgis)_", group)
    is_another_api = re.match(r"!opengl es|glsl-es|egl", group)
    return is_listed or not (is_extension or is_another_api)


def are_requirements_covered(options: dict[str, Any]) -> bool:
    """Only shaders declare theirs. A C program finds out when it runs: see llvmpipe.py."""
    return (
        not re.search(rf"gles\d|{FOR_OPENGL_ES}", options["command"][0])
        and options.get("api_version", 0) <= float(OPENGL)
        and options.get("shader_version", 0) <= float(GLSL)
        and options.get("extensions", set()) <= EXTENSIONS
    )


def tests_of(profile: str) -> Iterator[Test]:
    with gzip.open(PIGLIT / f"tests/{profile}.xml.gz") as file:
        elements = ElementTree.parse(file).getroot()
    for element in elements:
        name, kind = element.attrib["name"].replace("@", "/"), element.attrib["type"]
        if not is_group_covered(name):
            continue
        options = {option.attrib["name"]: ast.literal_eval(option.attrib["value"]) for option in element}
        program, *arguments = options["command"]
        # The profiles name a few programs that Debian does not build.
        if not are_requirements_covered(options) or not (PIGLIT / "bin" / program).exists():
            continue
        if kind == "gl_builtin":
            arguments[0] = f"tests/{arguments[0]}"
        # As in piglit's own runner. Scripts and shaders never look at the window, and start faster without one.
        flags = () if kind == "glsl_parser" else ("-auto", "-fbo") if options["run_concurrent"] else ("-auto",)
        platform = SURFACELESS if kind in ("shader", "glsl_parser") else GLX
        yield Test(name, shlex.join([program, *arguments]), flags, platform)


@cache
def mentions_1d(path: str) -> bool:
    """A program imports a 1D command, or a script or shader has a 1D texture."""
    return bool(re.search(rb"_gl\w+1D|_texture_1d|(?:sampler|texture |shadow)1D|TEXTURE_1D", Path(path).read_bytes()))


def candidates() -> list[Test]:
    """Those that touch 1D textures have ONE_D in their name."""
    tests = [test for profile in PROFILES for test in tests_of(profile)]
    commands = {test: words(test) for test in tests}
    # Some programs can test any target, and their arguments choose one.
    given_1d = {test for test in tests if any(re.match("(GL_TEXTURE_)?1D", word) for word in commands[test][1:])}
    take_targets = {commands[test][0] for test in given_1d}

    def touches_1d(test: Test) -> bool:
        program, *arguments = commands[test]
        if program in take_targets:
            return test in given_1d
        return mentions_1d(arguments[0] if program.endswith(("/shader_runner", "/glslparsertest")) else program)

    named = (replace(test, name=f"{OPENGL}{ONE_D if touches_1d(test) else '/'}{test.name}") for test in tests)
    return sorted(named, key=lambda test: test.name)
