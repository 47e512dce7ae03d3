"""Each driver draws in a process of its own, so that two can be loaded and a crash or a hang is only a finding."""

import multiprocessing
import os
from collections.abc import Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path

from ..system import LLVMPIPE, SYSTEM_LIBRARIES, Environment, Failure
from .inputs import Inputs
from .osmesa import Canvas

PATIENCE = 60


class Breakdown(Failure):
    """A driver has crashed or hung."""


@dataclass(frozen=True)
class Library:
    renderer: str
    path: Path
    env: Environment


def strandgl(directory: Path, generates_code: bool = True) -> Library:
    return Library("strandgl", directory / "libGL.so.1", {"STRANDGL_JIT": str(int(generates_code))})


def llvmpipe() -> Library:
    # Each program is drawn once and is small, so nearly all the time goes into compiling it.
    quick = {"MESA_SHADER_CACHE_DISABLE": "true", "GALLIVM_PERF": "nopt", "LP_NUM_THREADS": "0"}
    return Library("llvmpipe", SYSTEM_LIBRARIES / "libOSMesa.so.8", LLVMPIPE | quick)


def serve(library: Library, connection: Connection) -> None:
    """Sends the renderer's name, then answers each request with a picture or a `Failure`."""
    os.environ.update(library.env)
    canvas = Canvas(library.path)
    connection.send(canvas.renderer)
    while True:
        try:
            connection.send(canvas.draw(*connection.recv()))
        except Failure as failure:
            connection.send(failure)
        except (EOFError, KeyboardInterrupt):
            return


class Driver:
    def __init__(self, library: Library) -> None:
        self.library = library
        self.process: BaseProcess | None = None

    def start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, far_end = context.Pipe()
        self.process = context.Process(target=serve, args=(self.library, far_end), daemon=True)
        self.process.start()
        far_end.close()
        # A library that does not load must not pass for one that a program has crashed.
        try:
            renderer = self.connection.recv() if self.connection.poll(PATIENCE) else "no answer"
        except EOFError:
            renderer = "no context"
        if not renderer.startswith(self.library.renderer):
            self.close()
            raise Failure(f"{self.library.path} gives {renderer}, not {self.library.renderer}")

    def close(self) -> None:
        if self.process:
            self.process.kill()
            self.process.join()
            self.process = None

    def answer(self, sources: Sequence[str], inputs: Inputs) -> object:
        try:
            self.connection.send((sources, inputs))
            if self.connection.poll(PATIENCE):
                return self.connection.recv()
            complaint = f"it takes more than {PATIENCE} s"
        except (EOFError, ConnectionError):
            complaint = "its process died"
        self.close()
        raise Breakdown(f"{self.library.renderer}: {complaint}")

    def draw(self, sources: Sequence[str], inputs: Inputs) -> bytes:
        if not self.process:
            self.start()
        answer = self.answer(sources, inputs)
        if not isinstance(answer, bytes):
            raise Failure(f"{self.library.renderer}: {answer}")
        return answer
