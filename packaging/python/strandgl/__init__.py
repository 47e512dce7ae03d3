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
    loaded = {name: _loaded(name) for name in (*_SONAMES.values(), "libOSMesa.so.6")}
    copies = {_copy_behind(library) for library in loaded.values()}
    is_active = len(copies) == 1 and None not in copies  # perhaps another copy, under strandgl-run
    if not is_active:
        own = _copy_behind(_loaded(library_path()))
        if others := [
            name for name, library in loaded.items() if library and (not own or _copy_behind(library) != own)
        ]:
            raise OtherGLError(
                f"strandgl.activate() came too late: this process has already loaded {', '.join(others)}. "
                "Call it before importing any module that uses OpenGL, or start Python under strandgl-run."
            )
        ctypes.CDLL(str(_LIBRARIES / "libstrandgl-names.so"), os.RTLD_GLOBAL)

    if getattr(ctypes.util.find_library, "func", None) is not _find_library:
        ctypes.util.find_library = partial(_find_library, ctypes.util.find_library)
    if not os.environ.get("DISPLAY"):
        _prefer_no_window()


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


def _copy_behind(library: ctypes.CDLL | None) -> int | None:
    """An address that tells one copy of strandgl from another. None for any other library."""
    return ctypes.cast(getattr(library, "strandglCreateContext", None), ctypes.c_void_p).value


def _find_library(fallback: Callable[[str], str | None], name: str) -> str | None:
    """Python's own search asks the system, which may have no OpenGL at all."""
    return _SONAMES.get(name) or fallback(name)
