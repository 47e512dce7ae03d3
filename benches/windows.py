"""The sections that time other people's programs, or recordings of them, in an Xvfb window."""

from functools import partial

from conformance import animations
from conformance.system import ROOT, Command, Environment, compiled, run

from .bench import Bench, Driver, frame_rate, picture_path, require_same_picture
from .recordings import APPLICATIONS, Recording, recording
from .results import Result, frame_rates, mean_and_least, speedups

FEW_FRAMES = 5  # of which frame_timer.c leaves out three
GLMARK2_SECONDS = 0.25  # that llvmpipe draws a scene for in each turn
# Nearly the ten seconds of animation that glmark2 shows, and which some scenes are paced by.
GLMARK2_SPAN = {"SPAN": "9.9"}

BUFFER = "buffer:columns=200:update-dispersion=0.9:update-fraction=0.5"
# What glmark2 runs when it is given no benchmarks.
GLMARK2 = {
    "build arrays": "build:use-vbo=false",
    "build vbo": "build:use-vbo=true",
    **{f"texture {way}": f"texture:texture-filter={way}" for way in ("nearest", "linear", "mipmap")},
    **{f"shading {way}": f"shading:shading={way}" for way in ("gouraud", "blinn-phong-inf", "phong", "cel")},
    **{f"bump {way}": f"bump:bump-render={way}" for way in ("high-poly", "normals", "height")},
    "effect2d edges": "effect2d:kernel=0,1,0;1,-4,1;0,1,0;",
    "effect2d blur": "effect2d:kernel=1,1,1,1,1;1,1,1,1,1;1,1,1,1,1;",
    "pulsar": "pulsar:light=false:quads=5:texture=false",
    "desktop blur": "desktop:blur-radius=5:effect=blur:passes=1:separable=true:windows=4",
    "desktop shadow": "desktop:effect=shadow:windows=4",
    "buffer map": f"{BUFFER}:interleave=false:update-method=map",
    "buffer subdata": f"{BUFFER}:interleave=false:update-method=subdata",
    "buffer interleaved": f"{BUFFER}:interleave=true:update-method=map",
    "ideas": "ideas:speed=duration",
    **{scene: scene for scene in ("jellyfish", "terrain", "shadow", "refract")},
    "conditionals none": "conditionals:fragment-steps=0:vertex-steps=0",
    "conditionals fragment": "conditionals:fragment-steps=5:vertex-steps=0",
    "conditionals vertex": "conditionals:fragment-steps=0:vertex-steps=5",
    **{f"function {way}": f"function:fragment-complexity={way}:fragment-steps=5" for way in ("low", "medium")},
    "loop unrolled": "loop:fragment-loop=false:fragment-steps=5:vertex-steps=5",
    "loop constant": "loop:fragment-steps=5:fragment-uniform=false:vertex-steps=5",
    "loop uniform": "loop:fragment-steps=5:fragment-uniform=true:vertex-steps=5",
}


def rate(bench: Bench, command: Command, frames: int, env: Environment, driver: Driver) -> float:
    timer = compiled(ROOT / "benches/programs/frame_timer.c", "-shared", "-fPIC", "-ldl")
    env = bench.env | bench.setup.display(glx=True) | driver.search_path | env
    env |= {"LD_PRELOAD": f"{timer} {env.get('LD_PRELOAD', '')}", "FRAMES": str(frames)}
    return frame_rate(run(command, env, timeout=300), driver)


def rehearse(bench: Bench, name: str, command: Command, env: Environment) -> list[float]:
    """Compares the drivers' pictures, fills Mesa's shader cache, and gives rough rates."""
    rates = [
        rate(bench, command, FEW_FRAMES, env | {"LAST_FRAME": str(picture_path(name, driver))}, driver)
        for driver in bench.drivers
    ]
    require_same_picture(name, bench.drivers)
    return rates


def glmark2_rates(bench: Bench, name: str) -> list[float]:
    command = ["glmark2", "--benchmark", GLMARK2[name]]
    _, llvmpipe = rehearse(bench, name, command, GLMARK2_SPAN)
    frames = FEW_FRAMES + int(llvmpipe * GLMARK2_SECONDS)
    return list(map(max, bench.turns(3, partial(rate, bench, command, frames, GLMARK2_SPAN), bench.drivers)))


def glmark2(bench: Bench) -> Result:
    rates = {name: glmark2_rates(bench, name) for name in bench.selected(GLMARK2)}
    return frame_rates("Frames per second of glmark2", rates, {}, has_shaders=True)


def frames_to_replay(bench: Bench, trace: Recording) -> int:
    return max(FEW_FRAMES, trace.frames // 4) if bench.quick else trace.frames


def replay_rates(bench: Bench, name: str) -> list[float]:
    trace = recording(bench, name)
    rehearse(bench, name, trace.replay, {})
    measure = partial(rate, bench, trace.replay, frames_to_replay(bench, trace), {})
    return list(map(max, bench.turns(3, measure, bench.drivers)))


def replays(bench: Bench) -> Result:
    rates = {name: replay_rates(bench, name) for name in bench.selected(APPLICATIONS)}
    return frame_rates("Frames per second of replayed applications", rates, {}, has_shaders=True)


def frames(bench: Bench) -> Result:
    rates = {name: replay_rates(bench, name) for name in bench.selected(animations.REPLAYED)}
    figures = mean_and_least("Fixed-function frame rate over llvmpipe", speedups(rates))
    return frame_rates("Frames per second of replayed fixed-function programs", rates, figures)


def check(bench: Bench) -> Result:
    (name,) = bench.selected(["glxgears"])
    trace, llvmpipe = recording(bench, name), bench.drivers[1]
    checking = {"LD_PRELOAD": str(bench.setup.library), "STRANDGL_MODE": "check"}
    measure = partial(rate, bench, trace.replay, trace.frames // 4, driver=llvmpipe)
    # llvmpipe's rate swings by far more than checking costs, so only neighbouring replays are compared.
    pairs = sorted(zip(*bench.turns(21, measure, [checking, {}]), strict=True), key=lambda pair: pair[0] / pair[1])
    checked, plain = pairs[len(pairs) // 2]
    figures = {"Check mode: share of llvmpipe's frame rate kept": f"{checked / plain:.0%}"}
    rows = [[name, f"{checked:.0f}", f"{plain:.0f}"]]
    return Result("Frames per second on llvmpipe in check mode", ["Program", "Checked", "Plain"], rows, figures)
