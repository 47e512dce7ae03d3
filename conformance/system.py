"""Processes, X servers, and the environments that choose which OpenGL a program gets."""

import os
import shlex
import signal
import subprocess
import sysconfig
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Lock, current_thread
from typing import ParamSpec, TypeVar

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
WORK = BUILD / "conformance"
SYSTEM_LIBRARIES = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH")

Command = Sequence[str | Path]
Environment = dict[str, str]
Parameters = ParamSpec("Parameters")
Product = TypeVar("Product")

LLVMPIPE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
# With these the system's GLX and EGL find no driver, so whatever draws is strandgl.
NO_SYSTEM_DRIVER = {"LIBGL_DRIVERS_PATH": "/nonexistent", "__EGL_VENDOR_LIBRARY_FILENAMES": "/nonexistent"}


class Failure(Exception):
    """A check did not hold. The first line says why, and the rest is evidence."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise Failure(message)


def require_strandgl(output: str) -> None:
    """The program named strandgl as its renderer, and strandgl itself had nothing to say."""
    require("strandgl " in output and "strandgl:" not in output, f"it did not run cleanly on strandgl\n{output}")


def require_quiet(output: str) -> None:
    lines = [line for line in output.splitlines() if "strandgl:" in line]
    require(not lines, f"strandgl printed {lines}\n{output}")


def rows(path: Path) -> list[list[str]]:
    """The lines of a tab-separated file, without its comments."""
    return [line.split("\t") for line in path.read_text().splitlines() if line and not line.startswith("#")]


def directory(name: str) -> Path:
    """A directory for a suite's products."""
    (WORK / name).mkdir(parents=True, exist_ok=True)
    return WORK / name


@contextmanager
def started(command: Command, env: Environment | None = None, cwd: Path = ROOT) -> Iterator[subprocess.Popen[str]]:
    """Runs a program, with `env` added and both its outputs on one pipe. Leaving the block ends it and its children."""
    with subprocess.Popen(
        command,
        env=os.environ | (env or {}),
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        process_group=0,  # not a session, which Linux would schedule apart from a `nice` given to the run
    ) as process:
        try:
            yield process
        finally:
            end(process)


def end(process: subprocess.Popen[str]) -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


def status_and_output(
    command: Command, env: Environment | None = None, cwd: Path = ROOT, timeout: float = 120
) -> tuple[int, str]:
    """A program that is not done in time is killed."""
    with started(command, env, cwd) as process:
        try:
            output = process.communicate(timeout=timeout)[0]
        except subprocess.TimeoutExpired:
            end(process)
            output = process.communicate()[0] + f"\nstill running after {timeout} s"
    return process.returncode, output


def command_line(command: Command, env: Environment) -> str:
    """What to paste into a shell to run it again."""
    return " ".join([*(f"{name}={shlex.quote(value)}" for name, value in env.items()), shlex.join(map(str, command))])


def run(command: Command, env: Environment | None = None, cwd: Path = ROOT, timeout: float = 120) -> str:
    """The output of a program that must succeed in time."""
    code, output = status_and_output(command, env, cwd, timeout)
    if code == 0:
        return output
    status = signal.Signals(-code).name if code < 0 else f"status {code}"
    last_line = output.strip().rpartition("\n")[2]
    raise Failure(f"{status}: {last_line}\n$ {command_line(command, env or {})}\n{output}")


def once(make: Callable[Parameters, Product]) -> Callable[Parameters, Product]:
    """Makes a function run once for the same arguments, however many cases ask. A failure is kept too."""
    turn = Lock()
    outcomes: dict[object, Future[Product]] = {}

    def product(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Product:
        key = (*arguments, *keywords.items())
        with turn, ThreadPoolExecutor(1) as pool:
            if key not in outcomes:
                outcomes[key] = pool.submit(make, *arguments, **keywords)
        return outcomes[key].result()

    return product


@once
def compiled(source: Path, *flags: str) -> Path:
    """The program built from a C file."""
    program = directory("bin") / source.stem
    run(["cc", "-std=gnu11", "-O2", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/include", source, "-o", program, *flags])
    return program


@contextmanager
def xvfb(*options: str | Path, size: str = "1280x1024") -> Iterator[Environment]:
    """Starts an X server on a free display, and gives the environment that selects it."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            require(number, "Xvfb did not start")
            yield {"DISPLAY": f":{number}"}
        finally:
            server.terminate()


@dataclass(frozen=True)
class Options:
    """What the command line asks of the suites: see __main__.py."""

    pattern: str = ""
    jobs: int = 1
    verbose: bool = False
    everything: bool = False
    seed: int = 1
    piglit_list: Path | None = None
    on_mesa: bool = False


class Setup(ExitStack):
    """What is under test, and the X servers that last for the whole run."""

    def __init__(self, libraries: Path, options: Options | None = None) -> None:
        super().__init__()
        self.libraries = libraries
        self.library = libraries / "libGL.so.1"
        self.launcher = libraries.parent / "bin/strandgl-run"
        self.options = options or Options()
        self.preloaded = {"LD_PRELOAD": str(self.library)} | NO_SYSTEM_DRIVER
        self.on_search_path = {"LD_LIBRARY_PATH": str(libraries)} | NO_SYSTEM_DRIVER
        self._displays: dict[tuple[str, bool], Environment] = {}
        self._starting = Lock()

    def display(self, glx: bool = False) -> Environment:
        """This worker's own X server. Mesa needs its GLX extension; strandgl must manage without."""
        key = (current_thread().name, glx)
        with self._starting:
            if key not in self._displays:
                self._displays[key] = self.enter_context(xvfb("+extension" if glx else "-extension", "GLX"))
            return self._displays[key]
