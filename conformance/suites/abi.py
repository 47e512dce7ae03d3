"""What programs compile and link against: the header, the exported names and the library's dynamic section."""

import difflib
import itertools
import os
import re
import sysconfig
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..cases import Case
from ..system import ROOT, Setup, directory, require, run

HEADER = ROOT / "include/strandgl.h"
LISTS = ROOT / "conformance/abi"
SYSTEM = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH")
REPLACED = ["libGL.so.1", "libOpenGL.so.0", "libGLX.so.0", "libEGL.so.1", "libOSMesa.so.8"]

LANGUAGES = {"C99": ["cc", "-xc", "-std=c99"], "C++11": ["c++", "-xc++", "-std=c++11"]}
NEIGHBOURS = [["GL/gl.h"], ["GL/gl.h", "GL/glext.h"], ["GL/gl.h", "GL/osmesa.h"], ["GL/glx.h", "EGL/egl.h"]]


def exports(library: Path) -> list[str]:
    return sorted(run(["nm", "--dynamic", "--defined-only", "--format=just-symbols", library]).split())


def declarations() -> list[str]:
    """The header's functions as the compiler sees them, then its constants."""
    listing = directory("abi") / "prototypes.txt"
    run(["cc", "-xc", "-fsyntax-only", "-aux-info", listing, HEADER])
    functions = re.findall(r"strandgl\.h:\d+:\w+ \*/ extern (.*)", listing.read_text())
    constants = re.findall(r"#define ((?:GL|OSMESA|STRANDGL)_\w+ \S.*)", run(["cc", "-xc", "-E", "-dM", HEADER]))
    return sorted(functions) + sorted(constants)


def check_list(name: str, lines: list[str]) -> None:
    if os.environ.get("UPDATE_ABI"):
        (LISTS / name).write_text("\n".join(lines) + "\n")
    changes = list(difflib.unified_diff((LISTS / name).read_text().splitlines(), lines, lineterm="", n=0))
    advice = "If nothing was lost, record it with `UPDATE_ABI=1 make conformance ARGS=abi`."
    require(not changes, "\n".join([f"{name} has changed. {advice}", *changes]))


def check_replaces(setup: Setup, name: str) -> None:
    public = {symbol for symbol in exports(SYSTEM / name) if re.match("(e?gl|OSMesa)[A-Z]", symbol)}
    missing = sorted(public - set(exports(setup.library)))
    require(public and not missing, f"{len(missing)} names are missing: {' '.join(missing)}")


def check_dynamic_section(setup: Setup) -> None:
    section = run(["readelf", "--dynamic", setup.library], {"LC_ALL": "C"})
    needed = re.findall(r"Shared library: \[(.*)\]", section)
    runtime = r"(libc|libm|libdl|libpthread|librt|libgcc_s|ld-linux[\w-]*)\.so"
    require(all(re.match(runtime, name) for name in needed), f"it links more than the C runtime: {needed}")
    require("soname: [libGL.so.1]" in section and "NODELETE" in section, f"no SONAME or no NODELETE\n{section}")
    require("STATIC_TLS" not in section, "it uses static TLS, which can make dlopen fail")


def check_header(setup: Setup, language: str, headers: list[str], flags: list[str], number: int) -> None:
    includes = [word for header in headers for word in ("-include", header)]
    warnings = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
    program = directory("abi") / f"link-{number}"
    source = [str(ROOT / "examples/link.c"), f"-I{HEADER.parent}", f"-L{setup.libraries}", "-lstrandgl"]
    run([*LANGUAGES[language], *warnings, *flags, *includes, *source, "-o", program])
    require(".strand." in run([program], setup.on_search_path), "the program gave the wrong texels")


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("exported names", lambda: check_list("exports.txt", exports(setup.library)))
    yield Case("header declarations", lambda: check_list("declarations.txt", declarations()))
    yield Case("dynamic section", partial(check_dynamic_section, setup))
    for name in REPLACED:
        yield Case(f"every name of the system's {name}", partial(check_replaces, setup, name))
    orders = [[HEADER.name], *([HEADER.name, *others] for others in NEIGHBOURS)]
    orders += [[*others, HEADER.name] for others in NEIGHBOURS]
    for number, (language, headers, flags) in enumerate(
        itertools.product(LANGUAGES, orders, [[], ["-DGL_GLEXT_PROTOTYPES"]])
    ):
        yield Case(
            " ".join([language, *flags, *headers]), partial(check_header, setup, language, headers, flags, number)
        )
