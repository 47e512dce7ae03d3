"""Records programs on Mesa with apitrace, so that both drivers can be given exactly the same calls."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from conformance import animations
from conformance.system import BUILD, ROOT, Command, Environment, Setup, directory, run
from conformance.versions import EXTENSIONS, MESA_AT_OUR_VERSION

from .bench import Bench

PYTHON = BUILD / "venv/bin/python"
SCENES, SCRIPTS = ROOT / "conformance/programs", ROOT / "benches/programs"
PYMOL = ["/usr/bin/python3", "-m", "pymol", "-qxi", "-W", "640", "-H", "480"]
MOLECULE = "/usr/share/pymol/data/demo/il2.pdb"
MPV = ["mpv", "--no-config", "--vo=gpu", "--gpu-sw=yes", "--gpu-context=x11egl", "--untimed", "--geometry=1280x720"]
VIDEO = "av://lavfi:testsrc2=size=640x360"


@dataclass(frozen=True)
class Application:
    command: Command
    """`{}` stands for the number of frames."""
    frames: int
    """As many as llvmpipe draws in about a second, and at least six."""
    window_system: str = "glx"


APPLICATIONS = {
    "vtk-surface": Application([PYTHON, SCENES / "vtk_scene.py", "surface", "{}"], 30),
    "vtk-translucency": Application([PYTHON, SCENES / "vtk_scene.py", "translucency", "{}"], 30),
    "vtk-volume": Application([PYTHON, SCENES / "vtk_scene.py", "volume", "{}"], 6),
    "pymol-cartoon": Application([*PYMOL, MOLECULE, "-d", "show sticks, resn LEU", SCRIPTS / "pymol_turning.py"], 20),
    "pymol-volume": Application([*PYMOL, SCENES / "pymol_volume.py", SCRIPTS / "pymol_turning.py"], 6),
    "mpv": Application([*MPV, "--frames={}", VIDEO], 80, "egl"),
    "mpv-high-quality": Application([*MPV, "--profile=gpu-hq", "--frames={}", VIDEO], 6, "egl"),
    "mujoco": Application([PYTHON, SCRIPTS / "mujoco_window.py", "{}"], 6),
}


@dataclass(frozen=True)
class Recording:
    path: Path
    frames: int
    window_system: str

    @property
    def replay(self) -> Command:
        skipped = [f"--ignore-calls={call}" for call in refused_contexts(self.path)]
        return [animations.REPLAYERS[self.window_system], "--benchmark", *skipped, self.path]


@cache
def mesa_as_strandgl(setup: Setup) -> Environment:
    """With this a program uses no extension that only Mesa has."""
    listing = run(["glxinfo"], setup.display(glx=True) | MESA_AT_OUR_VERSION)
    extensions = " ".join(sorted(EXTENSIONS & set(re.findall(r"GL_\w+", listing))))
    (directory("bench/config/apitrace") / "gltrace.conf").write_text(f'GL_EXTENSIONS = "{extensions}"\n')
    return MESA_AT_OUR_VERSION | {"XDG_CONFIG_HOME": str(directory("bench/config"))}


def record_application(bench: Bench, application: Application, trace: Path) -> None:
    trace.unlink(missing_ok=True)
    env = bench.env | bench.setup.display(glx=True) | mesa_as_strandgl(bench.setup)
    env |= {"LD_PRELOAD": str(animations.TRACERS / f"{application.window_system}trace.so"), "TRACE_FILE": str(trace)}
    env |= {"FRAMES": str(application.frames), "PYMOL_DATA": "/usr/share/pymol/data"}
    # mpv leaves the padding of its filter tables unset, and a NaN there blacks out llvmpipe. This makes malloc clear it.
    env |= {"MALLOC_PERTURB_": "255"}
    run([str(word).replace("{}", str(application.frames)) for word in application.command], env)


def refused_contexts(trace: Path) -> list[str]:
    """The calls that asked EGL for too high a version. The replayer would insist on it."""
    calls = run(["apitrace", "dump", "--grep=eglCreateContext", "--calls=0-1000", trace])
    return re.findall(r"^(\d+) .* = NULL$", calls, re.MULTILINE)


def recording(bench: Bench, name: str) -> Recording:
    """Of one of `APPLICATIONS` or of `animations.REPLAYED`."""
    folder = bench.traces or directory("bench")
    folder.mkdir(parents=True, exist_ok=True)
    trace = folder / f"{name.split()[0]}.trace"
    is_kept = bench.traces and trace.exists()
    if application := APPLICATIONS.get(name):
        if not is_kept:
            record_application(bench, application, trace)
        return Recording(trace, application.frames, application.window_system)
    if not is_kept:
        animations.record(bench.setup, name, animations.REPLAYED[name], folder)
    return Recording(trace, animations.REPLAYED[name], animations.window_system(name))
