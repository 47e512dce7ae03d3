"""Programs that need shaders, under a bare preload. Each must show in its window what it shows on llvmpipe."""

import re
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from subprocess import Popen
from tempfile import TemporaryDirectory
from threading import Timer

from PIL import Image, ImageGrab

from ..animations import HEIGHT, MESA_LIBRARIES, WIDTH
from ..cases import Case
from ..pictures import is_blank, require_alike
from ..system import (
    ROOT,
    Command,
    Environment,
    Setup,
    command_line,
    compiled,
    directory,
    end,
    require,
    require_quiet,
    run,
    started,
    xvfb,
)
from ..versions import MESA_AT_OUR_VERSION

SCRIPTS = ROOT / "conformance/programs"
DEBIAN_PYTHON = "/usr/bin/python3"
SIZE = f"{WIDTH}x{HEIGHT}"
PATIENCE = 240  # seconds for a program to reach its picture
SETTLING = 0.4  # seconds for which the screen must not change
FEW_COLOURS = 16  # as in a window that has not been drawn in yet
# By default llvmpipe approximates the level of detail, which changes 5% of the pixels of glmark2's terrain.
EXACT_SAMPLING = {"GALLIVM_PERF": "no_aos_sampling,no_quad_lod,no_rho_approx"}

MPV = ["mpv", "--no-config", "--vo=gpu", "--gpu-sw=yes", f"--geometry={SIZE}", "--term-playing-msg=stopped"]
# One picture, repeated: Mesa may draw the first frame at the size that the window had before mpv enlarged it.
VIDEO = "av://lavfi:testsrc2=size=160x120:rate=10,loop=loop=-1:size=1"
# Every scene but `clear`, with the main options that choose other shaders.
GLMARK2_SCENES = [
    *("buffer:update-method=map", "buffer:update-method=subdata:interleave=true"),
    *("build:use-vbo=false", "build:use-vbo=true"),
    *(f"bump:bump-render={way}" for way in ("high-poly", "normals", "normals-tangent", "height")),
    *("conditionals:fragment-steps=5:vertex-steps=5", "function:fragment-steps=5:fragment-complexity=medium"),
    *("desktop:effect=blur", "desktop:effect=shadow", "effect2d:kernel=0,-1,0;-1,5,-1;0,-1,0"),
    *(f"loop:fragment-steps=5:vertex-steps=5:fragment-uniform={is_uniform}" for is_uniform in ("true", "false")),
    *("pulsar:light=true", "pulsar:texture=true"),
    *(f"shading:shading={way}" for way in ("gouraud", "blinn-phong-inf", "phong", "cel")),
    *(f"texture:texture-filter={way}" for way in ("nearest", "linear", "linear-shader", "mipmap")),
    *("ideas", "jellyfish", "refract", "shadow", "terrain"),
]
# The first fades in, and the others read the clock often before they draw.
GLMARK2_READINGS = {"ideas": 60, "terrain": 30, "desktop:effect=blur": 30}


@dataclass(frozen=True)
class Program:
    """It prints a line that begins with "stopped" once it has drawn its picture."""

    command: Command
    clock_readings: int = 0
    """For an animation, where stopped_clock.c stops it."""
    env: Environment = field(default_factory=dict)
    screen: str = SIZE
    needs_glx: bool = False
    """Whether the X server must have that extension even for strandgl."""
    is_silent: bool = False
    """It prints no such line, so its picture is the first that has many colours and stays."""


PROGRAMS = {
    "PyMOL volume": Program(
        [DEBIAN_PYTHON, "-m", "pymol", *f"-qxi -X 0 -Y 0 -W {WIDTH} -H {HEIGHT}".split(), SCRIPTS / "pymol_volume.py"],
        env={"PYMOL_DATA": "/usr/share/pymol/data"},
        needs_glx=True,  # or Qt turns to EGL, on which GLEW does not start with any driver
    ),
    "VisPy Texture1D": Program([sys.executable, SCRIPTS / "vispy_scene.py", "colour_map"]),
    "VisPy visuals": Program([sys.executable, SCRIPTS / "vispy_scene.py", "visuals"]),
    "mpv": Program([*MPV, VIDEO]),
    "mpv with filters": Program([*MPV, "--scale=bicubic_fast", "--sharpen=1", "--gamma=30", VIDEO]),
    # This scaler is a compute shader with a 1D table. mpv leaves the padding of tables unset, so malloc must clear it.
    "mpv with compute": Program([*MPV, "--scale=ewa_lanczos", VIDEO], env={"MALLOC_PERTURB_": "255"}),
    "Qt 5": Program([DEBIAN_PYTHON, SCRIPTS / "qt_widget.py"]),
    **{
        f"VTK {scene}": Program([sys.executable, SCRIPTS / "vtk_scene.py", scene])
        for scene in ("surface", "translucency", "volume")
    },
    "pyglet 2": Program([sys.executable, SCRIPTS / "pyglet_scene.py"]),
    "GTK 4 GLArea": Program(["gtk4-demo", "--run=glarea"], is_silent=True),
    "Neverball": Program(
        ["/usr/games/neverball", "--replay", "/usr/share/games/neverball/gui/demo1.nbr"], 40, screen="800x600"
    ),
    **{
        f"glmark2 {scene}": Program(["glmark2", "--size", SIZE, "--benchmark", scene], GLMARK2_READINGS.get(scene, 12))
        for scene in GLMARK2_SCENES
    },
    # A black window, which shows only against the white screen around it.
    "glmark2 clear": Program(["glmark2", "--size", "320x240", "--benchmark", "clear"], 12),
}


def wait_for_colours(process: Popen[str], display: Environment) -> bool:
    """False if the program ended first."""
    while process.poll() is None and ImageGrab.grab(xdisplay=display["DISPLAY"]).getcolors(FEW_COLOURS):
        time.sleep(SETTLING)
    return process.poll() is None


def output_until_stopped(process: Popen[str]) -> tuple[str, bool]:
    """What the program prints first, and whether it then says that it has stopped."""
    output = ""
    for line in process.stdout or ():
        if re.search(r"\bstopped$", line):
            return output, True
        output += line
    return output, False


def settled_screen(display: Environment) -> Image.Image:
    before, deadline = None, time.monotonic() + 10
    while (
        (now := ImageGrab.grab(xdisplay=display["DISPLAY"])) != before or is_blank(now)
    ) and time.monotonic() < deadline:
        before = now
        time.sleep(SETTLING)
    return now


@dataclass(frozen=True)
class Showing:
    picture: Image.Image
    output: str
    libraries: str


def show(program: Program, driver: Environment, glx: bool) -> Showing:
    env = program.env | driver
    if program.clock_readings:
        clock = compiled(SCRIPTS / "stopped_clock.c", "-shared", "-fPIC", "-ldl")
        env |= {"LD_PRELOAD": f"{clock} {env.get('LD_PRELOAD', '')}", "STOP_AT": str(program.clock_readings)}
    server = xvfb("+extension" if glx else "-extension", "GLX", "-wr", size=program.screen)
    with server as display, TemporaryDirectory() as home:
        env |= display | {"HOME": home, "XDG_RUNTIME_DIR": home, "SDL_AUDIODRIVER": "dummy"}
        with started(program.command, env, Path(home)) as process:
            watchdog = Timer(PATIENCE, end, [process])
            watchdog.start()
            if program.is_silent and wait_for_colours(process, display):
                output, has_drawn = "", True
            else:
                output, has_drawn = output_until_stopped(process)
            watchdog.cancel()
            output = f"$ {command_line(program.command, env)}\n{output}"
            require(has_drawn, f"it ended or hung before its picture\n{output}")
            picture = settled_screen(display)
            libraries = Path(f"/proc/{process.pid}/maps").read_text()
            end(process)
            return Showing(picture, output + (process.stdout.read() if process.stdout else ""), libraries)


def check_picture(setup: Setup, name: str, program: Program) -> str:
    theirs = show(program, MESA_AT_OUR_VERSION | EXACT_SAMPLING, glx=True)
    require(not is_blank(theirs.picture), f"there is nothing to compare\n{theirs.output}")
    ours = show(program, {"LD_PRELOAD": str(setup.library)}, program.needs_glx)
    evidence = directory("programs") / (re.sub(r"\W+", "-", name) + ".png")
    share = require_alike(name, ours.picture, theirs.picture, evidence)
    require(not re.search(MESA_LIBRARIES, ours.libraries), f"it is not on strandgl\n{ours.libraries}")
    require_quiet(ours.output)
    return f"{share:.2%} of the pixels differ"


def check_glmark2_validates(setup: Setup) -> str:
    output = run(["glmark2", "--validate"], setup.display() | setup.preloaded, timeout=PATIENCE)
    verdicts = re.findall(r"Validation: (\w+)", output)
    # It has no expected values for some scenes.
    is_valid = "Success" in verdicts and set(verdicts) <= {"Success", "Unknown"}
    require(is_valid and not re.search("Error|Unsupported|strandgl:", output), f"a scene is not valid\n{output}")
    return f"{verdicts.count('Success')} scenes are valid"


def cases(setup: Setup) -> Iterator[Case]:
    for name, program in PROGRAMS.items():
        yield Case(name, partial(check_picture, setup, name, program))
    yield Case("glmark2 --validate", partial(check_glmark2_validates, setup))
