"""The `strandgl-run` that pip puts on the PATH. It becomes the launcher inside the package."""

import os
import signal
import sys

from . import prefix


def main() -> None:
    # Python ignores these, and the program would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv("/bin/sh", ["sh", f"{prefix()}/bin/strandgl-run", *sys.argv[1:]])
