"""The sections that time the scenes in scenes/, with no window."""

from functools import partial

from conformance.system import Environment, run

from .bench import PROGRAMS, Bench, Driver, frame_rate, picture_path, require_same_picture
from .results import Result, frame_rates, mean_and_least, speedups, times

SHADER_SCENES = ["colour-map", "volume", "loops", "taps", "triangles", "sprites", "material"]
TESSELLATED_SCENES = ["terrain"]
KERNELS = ["stream", "product", "reduction", "filter", "histogram"]
TARGETS = [f"target-{kind}" for kind in ("rgba8", "srgb", "rgba16", "rgba16f", "rgba32f", "4-samples")]
BOUND_BY = {"loops": "fill", "triangles": "vertex"}
SMALL_DRAWS = {"draws": "a shader", "fixed-draws": "fixed function"}


def rate(bench: Bench, scene: str, driver: Driver, env: Environment | None = None) -> float:
    command = [str(PROGRAMS / "scenes"), driver.library, scene, "0", str(picture_path(scene, driver))]
    return frame_rate(run(command, bench.env | (env or {})), driver)


def best_rates(bench: Bench, scene: str) -> list[float]:
    rates = bench.turns(3, partial(rate, bench, scene), bench.drivers)
    require_same_picture(scene, bench.drivers)
    return list(map(max, rates))


def scenes(bench: Bench) -> Result:
    rates = {scene: best_rates(bench, scene) for scene in bench.selected(SHADER_SCENES + TESSELLATED_SCENES)}
    return frame_rates("Frames per second of the benchmark's own scenes", rates, {}, has_shaders=True)


def compute(bench: Bench) -> Result:
    rates = {scene: best_rates(bench, scene) for scene in bench.selected(KERNELS)}
    figures = mean_and_least("Compute speed over llvmpipe", speedups(rates))
    return frame_rates("Dispatches per second of compute shaders", rates, figures)


def targets(bench: Bench) -> Result:
    rates = {scene: best_rates(bench, scene) for scene in bench.selected(TARGETS)}
    return frame_rates("Frames per second into each kind of colour buffer", rates, {})


def cores(bench: Bench) -> Result:
    rows, figures = [], {}
    for scene in bench.selected(BOUND_BY):
        limits = [{"STRANDGL_THREADS": "1"}, {"STRANDGL_THREADS": "2"}]
        one, two = map(max, bench.turns(6, partial(rate, bench, scene, bench.strandgl), limits))
        rows.append([scene, f"{one:.1f}", f"{two:.1f}", times(two / one)])
        figures[f"Two drawing threads over one, {BOUND_BY[scene]}-bound"] = times(two / one)
    return Result("Frames per second by drawing threads", ["Case", "One", "Two", "Ratio"], rows, figures)


def draws(bench: Bench) -> Result:
    rows, figures = [], {}
    for scene in bench.selected(SMALL_DRAWS):
        variants = [scene, f"{scene}-updated"]
        cases = [(variant, driver) for driver in bench.drivers for variant in variants]
        alone, updated, mesa_alone, mesa_updated = map(max, bench.turns(3, lambda case: rate(bench, *case), cases))
        for variant in variants:
            require_same_picture(variant, bench.drivers)
        rows.append([scene, f"{alone:.0f}", f"{updated:.0f}", times(alone / updated), times(mesa_alone / mesa_updated)])
        figures[f"1,000 draws with {SMALL_DRAWS[scene]}: time with a new colour map each"] = times(alone / updated)
    header = ["Case", "Alone", "With updates", "Time with updates", "The same on llvmpipe"]
    return Result("Frames per second of 1,000 small draws", header, rows, figures)
