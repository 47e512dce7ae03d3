"""What strandgl provides unless it is told otherwise, and so what llvmpipe is held to in a comparison."""

from .system import ROOT, rows

OPENGL = "2.1"
GLSL = "1.20"
EXTENSIONS = frozenset("GL_" + row[0].split()[0] for row in rows(ROOT / "src/gl/extensions.txt"))
