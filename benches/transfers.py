"""The sections that time pixel transfers, and start-up, through transfers.c."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import geometric_mean

from conformance.system import directory, run

from .bench import PROGRAMS, Bench, NothingSelected
from .results import Figures, Result, duration, times

PROGRAM = PROGRAMS / "transfers"
COLUMNS = ["Case", "strandgl", "Mesa", "memcpy", "Faster than Mesa", "Time over memcpy"]
# The cases that the summary gives one by one.
HEADLINES = {
    "RGBA/UNSIGNED_BYTE to RGBA8, width 256": "`glTexSubImage1D` of 256 texels",
    "RGBA/UNSIGNED_BYTE to RGBA8 by name, width 256": "`glTextureSubImage1D` of 256 texels",
    "RGBA/UNSIGNED_BYTE to RGBA8 by name, two textures in turn, width 256": (
        "`glTextureSubImage1D` on two textures in turn"
    ),
    "framebuffer to RGBA8, width 256": "`glCopyTexSubImage1D` of 256 texels",
    "RGBA/UNSIGNED_BYTE to RGBA8 scaled and biased": "Scale and bias on bytes",
}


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


def lines(bench: Bench, section: str) -> list[str]:
    command = [str(PROGRAM), str(bench.setup.library), section, bench.pattern, *["quick"] * bench.quick]
    return [line for line in run(command, bench.env, timeout=1800).splitlines() if not line.startswith("Mesa")]


def timings_of(bench: Bench, section: str) -> list[Timing]:
    rows = [line.split("\t") for line in lines(bench, section)]
    if not rows:
        raise NothingSelected
    return [Timing(name, *map(float, numbers)) for name, *numbers in rows]


def series_of(bench: Bench, section: str, length: int) -> dict[str, list[Timing]]:
    """Timings grouped by their names up to the last comma. A group that the pattern cuts short is dropped."""
    groups = defaultdict(list)
    for timing in timings_of(bench, section):
        groups[timing.name.rpartition(", ")[0]].append(timing)
    return {name: group for name, group in groups.items() if len(group) == length}


def listing(title: str, timings: list[Timing], figures: Figures) -> Result:
    headlines = {
        f"{HEADLINES[t.name]}: time over `memcpy`": times(t.over_memcpy) for t in timings if t.name in HEADLINES
    }
    return Result(title, COLUMNS, [t.cells() for t in timings], headlines | figures)


def small(bench: Bench) -> Result:
    timings = timings_of(bench, "small")
    figures = {
        "Updates of 1 to 256 texels: speed over Mesa, least": times(min(t.speedup for t in timings)),
        "Updates of 1 to 256 texels: allocations": f"{sum(t.allocations for t in timings):.0f}",
    }
    return listing("Updates of 1 to 256 texels", timings, figures)


def same(bench: Bench) -> Result:
    timings = timings_of(bench, "same")
    figures = {"No conversion: time over `memcpy`, most": times(max(t.over_memcpy for t in timings))}
    return listing("16384 texels with no conversion", timings, figures)


def convert(bench: Bench) -> Result:
    timings = timings_of(bench, "convert")
    figures = {
        "Conversions: time over `memcpy`, geometric mean": times(geometric_mean(t.over_memcpy for t in timings)),
        "Conversions: speed over Mesa, geometric mean": times(geometric_mean(t.speedup for t in timings)),
    }
    return listing("Conversions of 16384 texels", timings, figures)


def sweep(bench: Bench) -> Result:
    timings = sorted(timings_of(bench, "sweep"), key=lambda t: t.speedup)
    (directory("bench") / "sweep.tsv").write_text("".join("\t".join(t.cells()) + "\n" for t in timings))
    subject = f"{len(timings)} pairs of formats: speed over Mesa"
    figures = {
        f"{subject}, geometric mean": times(geometric_mean(t.speedup for t in timings)),
        f"{subject}, least": times(timings[0].speedup),
    }
    return Result("The ten worst pairs of formats", COLUMNS, [t.cells() for t in timings[:10]], figures)


def scaling(bench: Bench) -> Result:
    series = series_of(bench, "scaling", 3)
    rows = [[name, *(duration(t.strandgl) for t in group), duration(group[2].mesa)] for name, group in series.items()]
    growth = [group[2].strandgl / group[0].strandgl for name, group in series.items() if "width" not in name]
    figures = {"An update's cost at 100× the texture size or count, most": times(max(growth))} if growth else {}
    header = ["Case, and what grows", "1×", "10×", "100×", "Mesa at 100×"]
    return Result("What the cost of an update follows", header, rows, figures)


def square(bench: Bench) -> Result:
    rows, ratios = [], []
    for name, (row, image) in series_of(bench, "square", 2).items():
        per_texel = [row.strandgl / 16384, *(time / 2048**2 for time in (image.strandgl, image.memcpy, image.mesa))]
        rows.append([name, *(f"{time:.3f} ns" for time in per_texel)])
        ratios.append(per_texel[1] / max(per_texel[0], per_texel[2]))
    figures = {"2048×2048: time per texel over 1D or `memcpy`, most": times(max(ratios))} if ratios else {}
    return Result("Time per texel in a large image", ["Case", "16384×1", "2048×2048", "memcpy", "Mesa"], rows, figures)


def threads(bench: Bench) -> Result:
    series = series_of(bench, "threads", 2)
    gains = {name: (one.strandgl / two.strandgl, one.mesa / two.mesa) for name, (one, two) in series.items()}
    figures = {"Updates from two threads over one, least": times(min(ours for ours, _ in gains.values()))}
    rows = [[name, *map(times, pair)] for name, pair in gains.items()]
    title = "Throughput of two threads with unshared contexts, over one"
    return Result(title, ["Case", "strandgl", "Mesa"], rows, figures)


def startup(bench: Bench) -> Result:
    bench.selected(["startup"])

    def best(library: str) -> list[float]:
        runs = [
            map(float, run([PROGRAM, library, "startup"], bench.env).split()) for _ in range(4 if bench.quick else 20)
        ]
        return [min(column) for column in zip(*runs, strict=True)]

    (time, memory), (mesa_time, mesa_memory) = (best(driver.library) for driver in bench.drivers)
    rows = [
        ["Time", duration(time), duration(mesa_time)],
        ["Peak resident memory", f"{memory / 1024:.1f} MiB", f"{mesa_memory / 1024:.1f} MiB"],
    ]
    figures = {
        "Start-up: share of Mesa's time": f"{time / mesa_time:.1%}",
        "Start-up: share of Mesa's memory": f"{memory / mesa_memory:.1%}",
    }
    return Result("Loading, a 64×64 context and one upload", ["Figure", "strandgl", "Mesa"], rows, figures)
