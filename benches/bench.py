"""What the sections share: the options of a run, the two drivers, and how they take turns."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import TypeVar

from conformance.system import BUILD, LLVMPIPE, Environment, Setup, directory, require

T = TypeVar("T")

PROGRAMS = BUILD / "bench"
MESA = "libOSMesa.so.8"
# Of a picture's contrast. Rounding and llvmpipe's approximate levels of detail stay well under it.
ALLOWED_DIFFERENCE = 0.2


class NothingSelected(Exception):
    """The pattern matches no case of this section."""


@dataclass(frozen=True)
class Driver:
    renderer: str
    library: str
    """For the programs that load it by name."""
    search_path: Environment
    """For all others."""


@dataclass(frozen=True)
class Bench:
    setup: Setup
    pattern: str
    quick: bool
    simd: str | None
    traces: Path | None

    @property
    def env(self) -> Environment:
        home = {"HOME": str(directory("bench/home")), "XDG_CACHE_HOME": str(directory("bench/home/cache"))}
        return LLVMPIPE | home | ({"STRANDGL_SIMD": self.simd} if self.simd else {})

    @property
    def strandgl(self) -> Driver:
        return Driver("strandgl", str(self.setup.library), self.setup.on_search_path)

    @property
    def drivers(self) -> list[Driver]:
        return [self.strandgl, Driver("llvmpipe", MESA, {})]

    def selected(self, names: Iterable[str]) -> list[str]:
        if chosen := [name for name in names if re.search(self.pattern, name)]:
            return chosen
        raise NothingSelected

    def turns(self, count: int, measure: Callable[[T], float], rivals: Iterable[T]) -> list[list[float]]:
        """Each rival's measurements. They take turns, so that a slow spell of the machine falls on all."""
        order = list(rivals)
        turns = [[measure(rival) for rival in order] for _ in range(2 if self.quick else count)]
        return [list(column) for column in zip(*turns, strict=True)]


def frame_rate(output: str, driver: Driver) -> float:
    rates = re.findall(r"([\d.]+) frames per second", output)
    require(rates and f" {driver.renderer} (" in output, f"it did not draw on {driver.renderer}\n{output}")
    return float(rates[-1])


def picture_path(name: str, driver: Driver) -> Path:
    return directory("bench/pictures") / (re.sub(r"\W+", "-", f"{name} {driver.renderer}") + ".ppm")


def require_same_picture(name: str, drivers: list[Driver]) -> None:
    """A frame rate means nothing unless both drivers drew the frame."""
    paths = [picture_path(name, driver) for driver in drivers]
    ours, theirs = (path.read_bytes().partition(b"\n")[2][::23] for path in paths)
    mean = fmean(theirs)
    contrast = fmean(abs(value - mean) for value in theirs)
    is_alike = len(ours) == len(theirs) and (
        fmean(abs(a - b) for a, b in zip(ours, theirs, strict=True)) < ALLOWED_DIFFERENCE * contrast
    )
    require(is_alike, f"{name}: the pictures differ or are blank: see {paths[0]} and {paths[1]}")
