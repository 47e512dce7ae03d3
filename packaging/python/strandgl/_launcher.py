"""The `strandgl-run` that pip puts on the PATH. It becomes the launcher inside the package."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

from . import prefix


def main() -> None:
    # The program must not inherit what Python did as it started: it ignores two signals, and may set LC_CTYPE.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    with suppress(OSError):
        started_with = Path("/proc/self/environ").read_bytes().split(b"\0")
        os.unsetenv("LC_CTYPE")
        for name, _, value in (entry.partition(b"=") for entry in started_with):
            if name == b"LC_CTYPE":
                os.putenv(name, value)
    os.execv("/bin/sh", ["sh", f"{prefix()}/bin/strandgl-run", *sys.argv[1:]])
