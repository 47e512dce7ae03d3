"""The sections that time the way from a shader's text to its first frame, through scenes/compile.c."""

from collections.abc import Callable
from functools import partial

from conformance.system import directory, require, run

from .bench import PROGRAMS, Bench, Driver
from .drawing import SHADER_SCENES
from .results import Result, duration, mean_and_least, times

LENGTHS = [100, 1000, 10_000]
HEAD = "#version 330 core\nuniform float time;\nuniform int count = 2;\nin vec2 place;\nout vec4 result;\n"


def nanoseconds(bench: Bench, driver: Driver, *arguments: str) -> float:
    output = run([PROGRAMS / "compile", driver.library, *arguments], bench.env | {"MESA_SHADER_CACHE_DISABLE": "true"})
    require(f" {driver.renderer} (" in output, f"it did not draw on {driver.renderer}\n{output}")
    return 1e6 * float(output.splitlines()[-1].split()[0])


def best_times(bench: Bench, scene: str, order: str) -> list[float]:
    return list(map(min, bench.turns(5, lambda driver: nanoseconds(bench, driver, scene, order), bench.drivers)))


def compile(bench: Bench) -> Result:
    rows, ratios = [], {}
    for scene in bench.selected(SHADER_SCENES):
        for order in ("first", "later"):
            ours, theirs = best_times(bench, scene, order)
            ratios[name := f"{scene}, {order}"] = theirs / ours
            rows.append([name, duration(ours), duration(theirs), times(theirs / ours)])
    figures = mean_and_least("Compile speed over llvmpipe", ratios)
    return Result("Time to compile a program", ["Case", "strandgl", "llvmpipe", "Faster by"], rows, figures)


def shader(functions: list[str], body: list[str]) -> str:
    """Every line of the body feeds the result, so that none can be dropped."""
    start = ["void main() {", "vec4 v0 = vec4(place, time, 1.0), sum = v0;"]
    return HEAD + "\n".join([*functions, *start, *body, "result = sum;", "}\n"])


def straight(lines: int) -> str:
    steps = [f"vec4 v{i} = v{i - 1}.yzwx * 0.{i} + v{i // 2} * place.x;" for i in range(1, lines + 1)]
    return shader([], [*steps, f"sum = v{lines};"])


def branches(lines: int) -> str:
    body = []
    for i in range(1, lines // 5 + 1):
        body += [f"vec4 v{i} = v{i - 1}.wxyz;", f"if (sum.x > 0.{i})", f"sum = sum.yzwx * v{i};"]
        body += ["else", f"v{i} += sum * 0.{i};"]
    return shader([], body)


def functions(lines: int) -> str:
    definitions, calls = [], []
    for i in range(lines // 5):
        definitions += [f"vec4 f{i}(vec4 a, float b) {{", f"if (a.x > 0.{i}) return a.wzyx * b;"]
        definitions += [f"return mix(a, a.yzwx, b * 0.{i});", "}"]
        calls.append(f"sum = f{i}(sum, place.y);")
    return shader(definitions, calls)


def loops(lines: int) -> str:
    body = []
    for i in range(lines // 4):
        bound = "count" if i % 2 else "2"
        body += [f"for (int i = 0; i < {bound}; i++) {{", f"sum = sum.yzwx * 0.{i} + v0 * float(i);"]
        body += ["if (sum.x > 9.0) break;", "}"]
    return shader([], body)


SHAPES: dict[str, Callable[[int], str]] = {shape.__name__: shape for shape in (straight, branches, functions, loops)}


def growth(bench: Bench) -> Result:
    rows, ratios = [], []
    for shape in bench.selected(SHAPES):
        paths = [directory("bench/shaders") / f"{shape}-{lines}.frag" for lines in LENGTHS]
        for path, lines in zip(paths, LENGTHS, strict=True):
            path.write_text(SHAPES[shape](lines))
        measure = partial(nanoseconds, bench, bench.strandgl, "loops", "later")
        best = list(map(min, bench.turns(5, measure, map(str, paths))))
        per_line = [time / lines for time, lines in zip(best, LENGTHS, strict=True)]
        ratios.append(per_line[-1] / min(per_line[:-1]))
        rows.append([shape, *map(duration, per_line), times(ratios[-1])])
    figures = {"Compile time per line at 10,000 lines over that at 100 or 1,000, most": times(max(ratios))}
    return Result("Compile time per line", ["Shape", *(f"{n:,} lines" for n in LENGTHS), "Growth"], rows, figures)
