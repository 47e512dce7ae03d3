"""Every internal format, format and type on strandgl and on Mesa. They may differ only as the manual says."""

import re
from collections.abc import Iterator
from functools import partial

from ..cases import Case
from ..system import LLVMPIPE, ROOT, Setup, compiled, directory, require, run

MANUAL = ROOT / "docs/differences.md"
SUPPORT = [str(ROOT / "tests-c/support" / name) for name in ("driver.c", "formats.c")]


def documented() -> list[str]:
    """The patterns that the manual keeps in comments, each beside the difference that it stands for."""
    return [pattern.replace(r"\|", "|") for pattern in re.findall(r"<!-- matrix: (.*?) -->", MANUAL.read_text())]


def check_matrix(setup: Setup, level: str) -> str:
    program = compiled(ROOT / "conformance/programs/format_matrix.c", *SUPPORT, "-ldl", "-lm")
    output = run([program, setup.library], LLVMPIPE | {"STRANDGL_SIMD": level}, timeout=600)
    (directory("formats") / f"differences-{level or 'best'}.txt").write_text(output)
    *differences, total = [line for line in output.splitlines() if not line.startswith(("Mesa", "Please report"))]
    patterns = documented()
    unknown = [line for line in differences if not any(re.match(pattern, line) for pattern in patterns)]
    require(not unknown, f"{len(unknown)} differences are not in {MANUAL.name}\n" + "\n".join(unknown))
    stale = [pattern for pattern in patterns if not any(re.match(pattern, line) for line in differences)]
    require(not stale, f"{MANUAL.name} lists differences that are gone: {stale}")
    return f"{total}, {len(differences)} with a documented difference"


def cases(setup: Setup) -> Iterator[Case]:
    yield Case("matrix at the best vector level", partial(check_matrix, setup, ""))
    yield Case("matrix at the baseline", partial(check_matrix, setup, "baseline"))
