"""The tarball and the Debian package, and the library that all release artefacts hold."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ..artefacts import artefacts
from ..cases import Case
from ..installation import SOURCES, check_usable, scratch, system_program
from ..system import BUILD, Command, Setup, require, run
from .abi import check_dynamic_section, exports

# The newest that CentOS 7, and so manylinux2014, has.
NEWEST = {"GLIBC": (2, 17), "GCC": (4, 8, 0)}
SIZE_LIMIT = 8_000_000


@contextmanager
def unpacked(setup: Setup) -> Iterator[Path]:
    with scratch() as work:
        run(["tar", "--extract", "--file", artefacts(setup).tarball, "--directory", work])
        (folder,) = work.iterdir()
        yield folder


def check_tarball(setup: Setup) -> None:
    with unpacked(setup) as prefix:
        for name in ("LICENSE-MIT", "LICENSE-APACHE", "THIRD-PARTY-LICENSES"):
            require("License" in (prefix / name).read_text(), f"{name} holds no licence")
        check_usable(setup, prefix.rename(prefix.with_name("moved elsewhere")))


def check_symbol_versions(setup: Setup) -> str:
    built = artefacts(setup)
    with scratch() as work:
        run(["tar", "--extract", "--file", built.tarball, "--directory", work])
        run(["python3", "-m", "zipfile", "--extract", built.wheel, work / "wheel"])
        run(["dpkg-deb", "--extract", built.deb, work / "deb"])
        libraries = [path for path in work.rglob("lib*.so*") if not path.is_symlink()]
        needs = run(["readelf", "--version-info", *libraries], {"LC_ALL": "C"})
    versions = set(re.findall(r"Name: (\w+?)_(\S+)", needs))
    require(("GLIBC", "2.2.5") in versions or ("GLIBC", "2.17") in versions, f"it found no versions\n{needs}")
    for family, version in versions:
        is_old = version[0].isdigit() and tuple(map(int, version.split("."))) <= NEWEST.get(family, ())
        require(is_old, f"a library needs {family}_{version}")
    return f"{len(libraries)} libraries"


def check_library(setup: Setup) -> str:
    """Another linker made it, so it is held to what the usual build is."""
    with unpacked(setup) as prefix:
        portable = Setup(prefix / "lib/strandgl")
        check_dynamic_section(portable)
        require(exports(portable.library) == exports(setup.library), "its exports differ")
        run([BUILD / "tests/linked"], portable.on_search_path)
        run([BUILD / "tests/dlopen"], portable.on_search_path)
        run([BUILD / "tests/preload"], portable.preloaded)
        size = portable.library.stat().st_size
    require(size < SIZE_LIMIT, f"it has {size} bytes")
    return f"{size / 1e6:.1f} MB"


def check_deb(setup: Setup) -> None:
    arguments: Command = [artefacts(setup).deb, system_program(), setup.display(glx=True)["DISPLAY"]]
    run([SOURCES / "scratch-machine", SOURCES / "try-deb", *arguments])


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("the tarball", partial(check_tarball, setup))
    yield Case("the Debian package", partial(check_deb, setup))
    yield Case("symbol versions", partial(check_symbol_versions, setup))
    yield Case("the C tests", partial(check_library, setup))
