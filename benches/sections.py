"""The sections of the benchmark: what each measures, and the goals that it is held to."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import geometric_mean

from conformance import animations
from conformance.system import BUILD, LLVMPIPE, Environment, Setup, directory, run

from .results import Goal, Result, duration, times

PROGRAM = BUILD / "bench/transfers"
COLUMNS = ["Case", "strandgl", "Mesa", "memcpy", "Faster than Mesa", "Time over memcpy"]


@dataclass(frozen=True)
class Timing:
    """One line from transfers.c."""

    name: str
    strandgl: float
    mesa: float
    memcpy: float
    allocations: float

    @property
    def speedup(self) -> float:
        return self.mesa / self.strandgl

    @property
    def over_memcpy(self) -> float:
        return self.strandgl / self.memcpy

    def cells(self) -> list[str]:
        durations = map(duration, (self.strandgl, self.mesa, self.memcpy))
        return [self.name, *durations, times(self.speedup), times(self.over_memcpy)]


class NothingSelected(Exception):
    """The pattern matches no case of this section."""


@dataclass(frozen=True)
class Bench:
    setup: Setup
    pattern: str
    quick: bool
    simd: str | None

    @property
    def env(self) -> Environment:
        return LLVMPIPE | ({"STRANDGL_SIMD": self.simd} if self.simd else {})

    def transfers(self, section: str) -> list[str]:
        command = [str(PROGRAM), str(self.setup.library), section, self.pattern, *["quick"] * self.quick]
        return [line for line in run(command, self.env, timeout=1800).splitlines() if not line.startswith("Mesa")]

    def timings(self, section: str) -> list[Timing]:
        lines = [line.split("\t") for line in self.transfers(section)]
        if not lines:
            raise NothingSelected
        return [Timing(name, *map(float, numbers)) for name, *numbers in lines]

    def series(self, section: str, length: int) -> dict[str, list[Timing]]:
        """Timings grouped by their names up to the last comma. A group that the pattern cuts short is dropped."""
        groups = defaultdict(list)
        for timing in self.timings(section):
            groups[timing.name.rpartition(", ")[0]].append(timing)
        return {name: group for name, group in groups.items() if len(group) == length}

    def selected(self, names: Iterable[str]) -> list[str]:
        if chosen := [name for name in names if re.search(self.pattern, name)]:
            return chosen
        raise NothingSelected

    def replay_turns(self, name: str, drivers: list[Environment], turns: int) -> list[list[float]]:
        """For each turn, each driver's rate on one recording. The first turn also fills Mesa's shader cache."""
        frames = animations.REPLAYED[name] // (4 if self.quick else 1)
        trace = animations.record(self.setup, name, frames, directory("bench"))

        def rate(driver: Environment) -> float:
            output = animations.replay(self.setup, name, trace, self.env | driver, "--benchmark")
            return float(re.findall(r"average of ([\d.]+) fps", output)[-1])

        return [[rate(driver) for driver in drivers] for _ in range(2 if self.quick else turns)]

    def frame_rates(self, name: str, drivers: list[Environment]) -> list[float]:
        """Each driver's best rate."""
        turns = self.replay_turns(name, drivers, 5)
        return [max(rates) for rates in zip(*turns, strict=True)]


def listing(title: str, timings: list[Timing], goals: list[Goal]) -> Result:
    return Result(title, COLUMNS, [t.cells() for t in timings], goals, {t.name: t.speedup for t in timings})


def small(bench: Bench) -> Result:
    timings = bench.timings("small")
    goals = [
        Goal("Small updates: least gain over Mesa", min(t.speedup for t in timings), "≥", 10),
        Goal("Small updates: allocations", sum(t.allocations for t in timings), "≤", 0, unit=""),
    ]
    return listing("Updates of 1 to 256 texels", timings, goals)


def same(bench: Bench) -> Result:
    timings = bench.timings("same")
    goals = [Goal("Same format: most time over memcpy", max(t.over_memcpy for t in timings), "≤", 1.5)]
    return listing("16384 texels with no conversion", timings, goals)


def convert(bench: Bench) -> Result:
    timings = bench.timings("convert")
    near_memcpy = 100 * sum(t.over_memcpy <= 3 for t in timings) / len(timings)
    goals = [
        Goal("Conversions: gain over Mesa, geometric mean", geometric_mean(t.speedup for t in timings), "≥", 15),
        Goal("Conversions: least gain over Mesa", min(t.speedup for t in timings), "≥", 5),
        Goal("Conversions: share within 3× of memcpy", near_memcpy, "≥", 83.3, unit="%"),
    ]
    return listing("Conversions of 16384 texels", timings, goals)


def sweep(bench: Bench) -> Result:
    timings = sorted(bench.timings("sweep"), key=lambda t: t.speedup)
    (directory("bench") / "sweep.tsv").write_text("".join("\t".join(t.cells()) + "\n" for t in timings))
    mean, short = geometric_mean(t.speedup for t in timings), sum(t.speedup < 2 for t in timings)
    title = f"The ten worst of {len(timings)} combinations (geometric mean {times(mean)}, {short} under 2×)"
    goals = [Goal("Every combination: least gain over Mesa", timings[0].speedup, "≥", 2)]
    return Result(title, COLUMNS, [t.cells() for t in timings[:10]], goals)


def scaling(bench: Bench) -> Result:
    series = bench.series("scaling", 3)
    rows = [[name, *(duration(t.strandgl) for t in group), duration(group[2].mesa)] for name, group in series.items()]
    growth = [group[2].strandgl / group[0].strandgl for name, group in series.items() if "width" not in name]
    goals = [Goal("Cost at 100× the texture size or count", max(growth), "≤", 1.25)] if growth else []
    return Result(
        "What the cost of an update follows", ["Case, and what grows", "1×", "10×", "100×", "Mesa at 100×"], rows, goals
    )


def square(bench: Bench) -> Result:
    rows, ratios = [], []
    for name, (row, image) in bench.series("square", 2).items():
        per_texel = [row.strandgl / 16384, *(time / 2048**2 for time in (image.strandgl, image.memcpy, image.mesa))]
        rows.append([name, *(f"{time:.3f} ns" for time in per_texel)])
        ratios.append(per_texel[1] / max(per_texel[0], per_texel[2]))
    goals = [Goal("2048×2048: time per texel over 1D or memcpy", max(ratios), "≤", 1.5)] if ratios else []
    return Result("Time per texel in a large image", ["Case", "16384×1", "2048×2048", "memcpy", "Mesa"], rows, goals)


def threads(bench: Bench) -> Result:
    series = bench.series("threads", 2)
    gains = {name: (one.strandgl / two.strandgl, one.mesa / two.mesa) for name, (one, two) in series.items()}
    goals = [Goal("Two threads over one", min(ours for ours, _ in gains.values()), "≥", 1.8)]
    rows = [[name, *map(times, pair)] for name, pair in gains.items()]
    return Result(
        "Throughput of two threads with unshared contexts, over one", ["Case", "strandgl", "Mesa"], rows, goals
    )


def startup(bench: Bench) -> Result:
    bench.selected(["startup"])

    def best(library: str) -> list[float]:
        runs = [
            map(float, run([PROGRAM, library, "startup"], bench.env).split()) for _ in range(4 if bench.quick else 20)
        ]
        return [min(column) for column in zip(*runs, strict=True)]

    (time, memory), (mesa_time, mesa_memory) = best(str(bench.setup.library)), best("libOSMesa.so.8")
    rows = [
        ["Time", duration(time), duration(mesa_time)],
        ["Peak resident memory", f"{memory / 1024:.1f} MiB", f"{mesa_memory / 1024:.1f} MiB"],
    ]
    goals = [
        Goal("Start-up: share of Mesa's time", 100 * time / mesa_time, "≤", 20, unit="%"),
        Goal("Start-up: share of Mesa's memory", 100 * memory / mesa_memory, "≤", 20, unit="%"),
    ]
    return Result("Loading, a 64×64 context and one upload", ["Figure", "strandgl", "Mesa"], rows, goals)


def frames(bench: Bench) -> Result:
    drivers = [bench.setup.on_search_path, {}]
    rates = {name: bench.frame_rates(name, drivers) for name in bench.selected(animations.REPLAYED)}
    speedups = {name: ours / theirs for name, (ours, theirs) in rates.items()}
    rows = [[name, *(f"{rate:.0f}" for rate in rates[name]), times(speedups[name])] for name in rates]
    goals = [
        Goal("Frame rate over llvmpipe, geometric mean", geometric_mean(speedups.values()), "≥", 1),
        Goal("Frame rate over llvmpipe, least", min(speedups.values()), "≥", 0.5),
    ]
    header = ["Program", "strandgl", "llvmpipe", "Ratio"]
    return Result("Frames per second, replayed at 640×480", header, rows, goals, speedups)


def check(bench: Bench) -> Result:
    (name,) = bench.selected(["glxgears"])
    checking = {"LD_PRELOAD": str(bench.setup.library), "STRANDGL_MODE": "check"}
    # llvmpipe's rate swings by far more than the 5% in question, so only neighbouring replays are compared.
    pairs = sorted(bench.replay_turns(name, [checking, {}], 21), key=lambda pair: pair[0] / pair[1])
    checked, plain = pairs[len(pairs) // 2]
    goals = [Goal("Check mode: share of the frame rate kept", 100 * checked / plain, "≥", 95, unit="%")]
    rows = [[name, f"{checked:.0f}", f"{plain:.0f}"]]
    return Result("Frames per second on llvmpipe in check mode", ["Program", "Checked", "Plain"], rows, goals)


SECTIONS: dict[str, Callable[[Bench], Result]] = {
    section.__name__: section
    for section in (small, same, convert, sweep, scaling, square, threads, startup, frames, check)
}
