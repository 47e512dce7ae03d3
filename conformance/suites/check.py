"""Check mode on Mesa: real programs get no false finding, and a faulty call or driver gets a true one."""

import json
import re
import shutil
import sys
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

from PIL import Image

from ..cases import Case
from ..piglit.running import PIGLIT
from ..system import (
    LLVMPIPE,
    ROOT,
    SYSTEM_LIBRARIES,
    Command,
    Environment,
    Setup,
    compiled,
    directory,
    require,
    run,
    status_and_output,
)
from .window import toolkit

SOURCES = ROOT / "conformance/check"
MANUAL = ROOT / "docs/check-mode.md"
MESA = SYSTEM_LIBRARIES / "libOSMesa.so.8"
MATRIX_PARTS = 2

# How many 1D calls each scene makes, and how many of them are faulty.
SCENES = {
    "sound": (5, 0),
    "doubtful": (14, 6),
    "framebuffers": (7, 5),
    "grey": (2, 0),
    "busy": (8, 2),
    "mixed": (1, 0),
    "forking": (5, 0),
}

# What the test driver does wrong, the scene that provokes it, and what must be said.
FAULTS = {
    "narrow level": ("sound", "level 1 has width 3, border 0 .* expected width 4"),
    "other format": ("sound", "format GL_RGB8, expected .* GL_RGBA8"),
    "too few bits": ("sound", "Red channel has 4 bits, expected at least 8"),
    "needless error": ("sound", "raised GL_INVALID_ENUM, but the call is valid"),
    "lost update": ("sound", "glTexSubImage1D.* texel 2 .* 3 of 8 texels differ"),
    "swapped channels": ("sound", r"texel 2 .* is \(R 0.4\d*, G 0.396\d*, B 0.392.* expected \(R 0.392"),
    "one step off": ("sound", "texel 3 .* 1 of 8 texels differ"),
    "overrun": ("sound", "texel 5 .* outside the updated region"),
    "other level": ("sound", "level 1 changed"),
    "wrong buffer offset": ("sound", "glTextureSubImage1D.* texel 0 "),
    "wrong row": ("sound", "glCopyTexSubImage1D.* texel 1 "),
    "missing error": ("overrun", "raised no error, expected GL_INVALID_VALUE"),
    "wrong error": ("overrun", "raised GL_INVALID_ENUM, expected GL_INVALID_VALUE"),
    "change despite error": ("overrun", "level 0 changed, although the call must change nothing"),
}


class Checked:
    """A finished run under check mode: the program's own output, and strandgl's."""

    def __init__(self, output: str) -> None:
        lines = output.splitlines()
        self.text = output
        self.own = [line for line in lines if not line.startswith("strandgl: ")]
        self.faulty = [line for line in lines if line.startswith("strandgl: faulty call: ")]
        self.driver = [line for line in lines if line.startswith("strandgl: driver disagrees: ")]
        summaries = re.findall(r"strandgl: check summary: (\d+) 1D.*, (\d+) faulty, (\d+) where", output)
        self.expect(len(summaries) == 1, "not exactly one summary")
        self.calls, self.faulty_count, self.driver_count = map(int, summaries[0])

    def expect(self, condition: object, message: str) -> None:
        require(condition, f"{message}\n{self.text}")


def scenes() -> Path:
    return compiled(SOURCES / "scenes.c", "-lOSMesa", "-ldl")


def checked(setup: Setup, command: Command, env: Environment | None = None) -> Checked:
    return Checked(run([setup.launcher, "--check", *command], LLVMPIPE | (env or {}), timeout=200))


@cache
def faulty_driver(fault: str) -> Environment:
    folder = directory(f"check/{fault.replace(' ', '-')}")
    shutil.copy(compiled(SOURCES / "faulty_driver.c", "-shared", "-fPIC", "-ldl"), folder / MESA.name)
    return {"LD_LIBRARY_PATH": str(folder), "REAL_DRIVER": str(MESA), "FAULT": fault}


def check_fault(setup: Setup, fault: str) -> None:
    scene, pattern = FAULTS[fault]
    outcome = checked(setup, [scenes(), scene], faulty_driver(fault))
    outcome.expect(len(outcome.driver) == 1 and re.search(pattern, outcome.driver[0]), f"no one finding with {pattern}")


def check_faulty_calls_fold(setup: Setup) -> None:
    outcome = checked(setup, [scenes(), "overrun"])
    explained = r"GL_INVALID_VALUE: xoffset 5 \+ width 4 is past the end"
    outcome.expect(len(outcome.faulty) == 1 and re.search(explained, outcome.faulty[0]), "not explained once")
    outcome.expect((outcome.calls, outcome.faulty_count, outcome.driver_count) == (4, 3, 0), "wrong counts")


def check_dropped_border(setup: Setup) -> None:
    outcome = checked(setup, [scenes(), "border"])
    outcome.expect("has width 8, border 0" in "".join(outcome.driver) and not outcome.faulty, "Mesa is not blamed")


def check_unchanged(setup: Setup, scene: str, calls: int, faulty: int) -> None:
    outcome = checked(setup, [scenes(), scene])
    plain = run([scenes(), scene], LLVMPIPE)
    outcome.expect(outcome.own == plain.splitlines(), f"without strandgl it prints\n{plain}")
    outcome.expect((outcome.calls, outcome.faulty_count, outcome.driver_count) == (calls, faulty, 0), "wrong counts")


def check_program(setup: Setup, name: str, preloaded: bool) -> str:
    pictures = directory(f"check/mpv-{preloaded}")
    video = ["av://lavfi:testsrc=size=64x48", "--frames=3", "--no-config", "--really-quiet", "--geometry=200x150"]
    commands: dict[str, Command] = {
        "mpv": ["mpv", "--vo=gpu", "--gpu-sw=yes", "--scale=ewa_lanczos", *video],
        "vispy": [sys.executable, SOURCES / "vispy_texture.py"],
        "GLFW core": [toolkit("glfw"), "core"],
        "piglit": [PIGLIT / "bin/arb_direct_state_access-texturesubimage", "-auto"],
    }
    env = LLVMPIPE | setup.display(glx=True) | {"PIGLIT_PLATFORM": "glx", "XDG_RUNTIME_DIR": str(pictures)}
    if preloaded:
        outcome = Checked(run(commands[name], env | {"LD_PRELOAD": str(setup.library), "STRANDGL_MODE": "check"}))
    else:
        outcome = checked(setup, ["--strict", *commands[name]], env)
    plain = run(commands[name], env)
    outcome.expect(outcome.own == plain.splitlines(), f"without strandgl it prints\n{plain}")
    outcome.expect(outcome.calls and "not checked" not in outcome.text, "its calls were not checked")
    outcome.expect(not outcome.faulty and not outcome.driver, "a false finding")
    return f"{outcome.calls} calls"


def check_strict_report(setup: Setup) -> None:
    report = directory("check/report")
    command: Command = [setup.launcher, "--check", "--strict", "--report", report, scenes(), "sound"]
    status, output = status_and_output(command, LLVMPIPE | faulty_driver("one step off"))
    require(status == 1, f"--strict gave status {status}\n{output}")
    (finding,) = map(json.loads, (report / "findings.jsonl").read_text().splitlines())
    require((finding["kind"], finding["texel"]) == ("driver", 3), f"the wrong finding: {finding}")
    pictures = [Image.open(report / name) for name in finding["pictures"]]
    texels = [picture.getpixel((picture.width * 3 // 8, 0)) for picture in pictures]
    require(texels == [(104, 105, 106, 107), (104, 106, 106, 107), (255,) * 4], f"the strips show {texels}")


def check_one_line(setup: Setup, env: Environment, part: str) -> None:
    output = run([setup.launcher, scenes(), "sound"], env)
    lines = [line for line in output.splitlines() if line.startswith("strandgl: ") and "summary" not in line]
    require(len(lines) == 1 and part in lines[0] and "error 0\n" in output, f"no one line with {part}\n{output}")


def check_matrix(setup: Setup, part: int) -> str:
    flags = [str(ROOT / "tests-c/support/formats.c"), "-lOSMesa", "-lm"]
    outcome = checked(setup, [compiled(SOURCES / "matrix.c", *flags), str(part), str(MATRIX_PARTS)])
    (directory("check") / f"matrix-{part}.txt").write_text("\n".join(outcome.driver) + "\n")
    patterns = [pattern.replace(r"\|", "|") for pattern in re.findall(r"<!-- finding: (.*?) -->", MANUAL.read_text())]
    unknown = [line for line in outcome.driver if not any(re.search(pattern, line) for pattern in patterns)]
    require(not unknown, f"{len(unknown)} findings are not in {MANUAL.name}\n" + "\n".join(unknown))
    require(f"{outcome.faulty_count} illegal" in outcome.own, f"{outcome.faulty_count} faulty, but {outcome.own[-1]}")
    return f"{outcome.calls} calls, {outcome.driver_count} with a documented finding"


def cases(setup: Setup) -> Iterator[Case]:
    for part in range(MATRIX_PARTS):
        yield Case(f"format matrix, part {part + 1}", partial(check_matrix, setup, part))
    for name in ("mpv", "vispy", "GLFW core", "piglit"):
        yield Case(f"{name} under strandgl-run", partial(check_program, setup, name, False))
        yield Case(f"{name} preloaded", partial(check_program, setup, name, True))
    for scene, (calls, faulty) in SCENES.items():
        yield Case(f"the {scene} scene is unchanged", partial(check_unchanged, setup, scene, calls, faulty))
    for fault in FAULTS:
        yield Case(f"driver fault: {fault}", partial(check_fault, setup, fault))
    yield Case("faulty calls fold", partial(check_faulty_calls_fold, setup))
    yield Case("Mesa drops the border", partial(check_dropped_border, setup))
    yield Case("--strict and --report", partial(check_strict_report, setup))
    yield Case("an unknown mode", partial(check_one_line, setup, {"STRANDGL_MODE": "chekc"}, "MODE=chekc is unknown"))
    nowhere = {"STRANDGL_MODE": "check", "STRANDGL_DRIVER_DIR": "/nonexistent"}
    yield Case("no driver", partial(check_one_line, setup, nowhere, "no system libOSMesa.so.8"))
