"""What strandgl provides unless it is told otherwise, and so what llvmpipe is held to in a comparison."""

import tomllib

from .system import LLVMPIPE, ROOT, rows

STRANDGL: str = tomllib.loads((ROOT / "Cargo.toml").read_text())["package"]["version"]
OPENGL = "4.5"
GLSL = "4.50"
EXTENSIONS = frozenset("GL_" + row[0].split()[0] for row in rows(ROOT / "src/gl/extensions.txt"))

# Told this, Mesa gets the same calls from a program as strandgl does.
MESA_AT_OUR_VERSION = LLVMPIPE | {
    "MESA_GL_VERSION_OVERRIDE": OPENGL,
    "MESA_GLSL_VERSION_OVERRIDE": GLSL.replace(".", ""),
}
