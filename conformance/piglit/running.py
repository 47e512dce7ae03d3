"""Runs piglit's programs on a driver, and reads their results."""

import re
import shlex
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from ..system import SYSTEM_LIBRARIES, Environment, Setup, command_line, directory, status_and_output

PIGLIT = SYSTEM_LIBRARIES / "piglit"
GLX, SURFACELESS = "glx", "surfaceless_egl"
BATCH = 40
PATIENCE = 300  # seconds


@dataclass(frozen=True)
class Test:
    name: str
    command: str
    """The program and the arguments that choose what it tests. Lists and verdicts name a test by this."""
    options: tuple[str, ...] = ("-auto",)
    platform: str = GLX


@dataclass(frozen=True)
class Result:
    verdict: str
    """piglit's `pass`, `fail`, `skip` or `warn`, or `crash` when it gave none or did not end well after a pass."""
    evidence: str


@dataclass(frozen=True)
class Driver:
    setup: Setup
    env: Environment
    is_mesa: bool
    behind_glvnd: bool = False

    def environment(self, platform: str) -> Environment:
        needs_glx = self.is_mesa or self.behind_glvnd
        window = self.setup.display(glx=needs_glx) if platform == GLX else {"DISPLAY": "", "PIGLIT_NO_WINDOW": "1"}
        return {"PIGLIT_PLATFORM": platform, "PIGLIT_SOURCE_DIR": str(PIGLIT)} | window | self.env

    def run(self, test: Test) -> Result:
        command, env = [*words(test), *test.options], self.environment(test.platform)
        status, output = status_and_output(command, env, directory("piglit"), PATIENCE)
        verdicts = re.findall(r'PIGLIT: \{"result": "(\w+)"', output)
        verdict = verdicts[-1] if verdicts and (status == 0 or verdicts[-1] != "pass") else "crash"
        return Result(verdict, f"$ {command_line(command, env)}\n{output}\nstatus {status}")

    def passed_together(self, tests: Iterable[Test]) -> set[Test]:
        """Those that pass when shader_runner takes many at once, which saves starting the driver for each.

        One script can spoil the next, so no other verdict is believed: the rest must run alone.
        """
        scripts = [test for test in tests if test.command.startswith("shader_runner ")]
        batches = [scripts[start : start + BATCH] for start in range(0, len(scripts), BATCH)]
        with ThreadPoolExecutor(self.setup.options.jobs, thread_name_prefix="worker") as pool:
            return {test for passed in pool.map(self._run_batch, batches) for test in passed}

    def _run_batch(self, batch: list[Test]) -> list[Test]:
        scripts = [words(test)[1] for test in batch]
        command = [PIGLIT / "bin/shader_runner", *scripts, *batch[0].options, "-report-subtests"]
        _, output = status_and_output(command, self.environment(batch[0].platform), directory("piglit"), PATIENCE)
        reports = re.findall(r'^PIGLIT: \{"subtest": \{"(.*)" : "(\w+)"', output, re.MULTILINE)
        # A report names its script without the folder, so order matters too.
        return [
            test
            for test, script, report in zip(batch, scripts, reports, strict=False)
            if report == (Path(script).stem, "pass")
        ]


def words(test: Test) -> list[str]:
    """A test's command, with the program and piglit's own files given in full."""
    program, *arguments = shlex.split(test.command)
    in_full = [str(PIGLIT / word) if word.startswith(("tests/", "generated_tests/")) else word for word in arguments]
    return [str(PIGLIT / "bin" / program), *in_full]
