"""OpenGL with no GPU. Call `activate()` before importing anything that uses OpenGL."""

from __future__ import annotations

import ctypes
import ctypes.util
import os
from functools import partial
from pathlib import Path
from typing import Callable

__all__ = ["OtherGLError", "activate", "library_path", "prefix"]

_PREFIX = Path(__file__).resolve().parent
_LIBRARIES = _PREFIX / "lib/strandgl"
_SONAMES = {
    "GL": "libGL.so.1",
    "OpenGL": "libOpenGL.so.0",
    "GLX": "libGLX.so.0",
    "EGL": "libEGL.so.1",
    "OSMesa": "libOSMesa.so.8",
}


class OtherGLError(RuntimeError):
    """The process has already loaded another OpenGL library."""


def library_path() -> str:
    """The library's file, for `ctypes.CDLL`. Loading it that way leaves the system's OpenGL within reach."""
    return str(_LIBRARIES / "libstrandgl.so")


def prefix() -> str:
    """The folder that holds strandgl's `include`, `lib` and `share`, for a C compiler, pkg-config or CMake."""
    return str(_PREFIX)


def activate() -> None:
    """Makes strandgl this process's OpenGL, GLX, EGL and OSMesa. Calling it again does nothing.

    Raises `OtherGLError`, and changes nothing, if another such library is loaded.
    """
    _take_names()
    if getattr(ctypes.util.find_library, "func", None) is not _find_library:
        ctypes.util.find_library = partial(_find_library, ctypes.util.find_library)
    if not os.environ.get("DISPLAY"):
        _prefer_no_window()


def _take_names() -> None:
    names = [*_SONAMES.values(), "libOSMesa.so.6"]
    holders = {name: _copy_behind(name) for name in names if _loaded(name)}
    if len(holders) == len(names) and len(set(holders.values())) == 1 and all(holders.values()):
        return  # one copy has them all, if perhaps not this one, as under strandgl-run
    own = _copy_behind(library_path())
    if taken := [name for name, holder in holders.items() if holder is None or holder != own]:
        raise OtherGLError(
            f"strandgl.activate() came too late: this process has already loaded {', '.join(taken)}. "
            "Call it before importing any module that uses OpenGL, or start Python under strandgl-run."
        )
    ctypes.CDLL(str(_LIBRARIES / "libstrandgl-names.so"), os.RTLD_GLOBAL)


def _prefer_no_window() -> None:
    """These renderers try X11 unless told otherwise. MuJoCo then fails, and VTK crashes if libX11 is missing."""
    os.environ.setdefault("VTK_DEFAULT_OPENGL_WINDOW", "vtkEGLRenderWindow")
    # MuJoCo refuses a choice that differs from PyOpenGL's.
    os.environ.setdefault("MUJOCO_GL", "osmesa" if os.environ.get("PYOPENGL_PLATFORM") == "osmesa" else "egl")


def _loaded(name: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(name, os.RTLD_NOLOAD)
    except OSError:
        return None


def _copy_behind(name: str) -> int | None:
    """An address that tells one loaded copy of strandgl from another. None for any other library."""
    function = getattr(_loaded(name), "strandglCreateContext", None)
    return ctypes.cast(function, ctypes.c_void_p).value if function else None


def _find_library(fallback: Callable[[str], str | None], name: str) -> str | None:
    """Python's own search asks the system, which may have no OpenGL at all."""
    return _SONAMES.get(name) or fallback(name)
