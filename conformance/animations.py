"""Real programs that draw: how to start them, make them repeatable, record them and replay them."""

import sysconfig
from pathlib import Path

from .system import ROOT, Environment, Setup, compiled, require, run
from .versions import MESA_AT_OUR_VERSION

WIDTH, HEIGHT = 640, 480
SCREENSAVERS = Path("/usr/libexec/xscreensaver")
TRACERS = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH") / "apitrace/wrappers"
REPLAYERS = {"glx": "glretrace", "egl": "eglretrace"}

MESA_LIBRARIES = r"swrast|_dri\.so|lib(EGL|GLX)_mesa|libLLVM|libOSMesa"

# The first three use 1D textures or are the usual first test. The rest vary in geometry, texturing and blending.
# Each has the number of frames that takes llvmpipe a second or two.
REPLAYED = {
    "glxgears": 800,
    "quasicrystal": 40,
    "skytentacles -cel": 20,
    "gears": 200,
    "atlantis": 300,
    "glplanet": 100,
    "lament": 200,
    "glmatrix": 400,
}

# Left to themselves, sonar pings the local network and the programs that show text may fetch it from the web.
OFFLINE = ["-xrm", "*program: echo A strip of texels, updated in place."]
OFFLINE_OPTIONS = {"sonar": ["--ping", "simulation"]}
# mapscroller cannot work without downloading maps, and the others are helpers.
NOT_RUN = {"mapscroller", "mapscroller.pl", "xscreensaver-gl-visual"}


def every_program() -> list[str]:
    listing = run(["dpkg-query", "--listfiles", "xscreensaver-gl", "xscreensaver-gl-extra"])
    names = {path.name for path in map(Path, listing.splitlines()) if path.parent == SCREENSAVERS}
    return sorted(names - NOT_RUN | set(REPLAYED))


def command(name: str) -> list[str]:
    """The command line for a program's name and options, in a window at the screen's corner, at full speed."""
    program, *options = name.split()
    geometry = ["-geometry", f"{WIDTH}x{HEIGHT}+0+0"]
    if program == "glxgears":
        return [program, *geometry]
    return [
        str(SCREENSAVERS / program),
        *geometry,
        "--delay",
        "0",
        *OFFLINE,
        *OFFLINE_OPTIONS.get(program, []),
        *options,
    ]


def run_frames(name: str, frames: int, env: Environment) -> str:
    """Runs a program for so many frames, the same ones every time."""
    shim = compiled(ROOT / "conformance/programs/fixed_frames.c", "-shared", "-fPIC", "-ldl")
    preload = f"{shim} {env.get('LD_PRELOAD', '')}"
    return run(command(name), env | {"LD_PRELOAD": preload, "FRAMES": str(frames)}, timeout=300)


def window_system(name: str) -> str:
    return "glx" if name == "glxgears" else "egl"


def record(setup: Setup, name: str, frames: int, folder: Path) -> Path:
    """Records a program's calls on Mesa."""
    trace = folder / f"{name.split()[0]}.trace"
    trace.unlink(missing_ok=True)
    tracer = {"LD_PRELOAD": str(TRACERS / f"{window_system(name)}trace.so"), "TRACE_FILE": str(trace)}
    run_frames(name, frames, setup.display(glx=True) | MESA_AT_OUR_VERSION | tracer)
    return trace


def replay(setup: Setup, name: str, trace: Path, driver: Environment, *options: str) -> str:
    """Replays a recording on the driver that the environment selects."""
    replayer = REPLAYERS[window_system(name)]
    output = run([replayer, *options, trace], setup.display(glx=True) | driver, timeout=300)
    require("Rendered" in output, f"{replayer} drew nothing\n{output}")
    return output
