"""The installed Python package, beside Mesa. EXTENSION names a library that was linked against the system's GL.

A process cannot unload its OpenGL, so each test has one of its own."""

import ctypes
import ctypes.util
import os
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

import strandgl

NAMES = ["libGL.so", "libGL.so.1", "libOpenGL.so.0", "libGLX.so.0", "libEGL.so", "libEGL.so.1", "libOSMesa.so.8"]
TEXTURE_1D, R8, RED, UNSIGNED_BYTE = 0x0DE0, 0x8229, 0x1903, 0x1401


def is_strandgl(name: str | None) -> bool:
    return name is not None and hasattr(ctypes.CDLL(name), "strandglCreateContext")


class Package(unittest.TestCase):
    def test_importing_changes_nothing(self) -> None:
        self.assertEqual([name for name in NAMES if is_strandgl(name)], [])

    def test_library_path_serves_ctypes_and_leaves_mesa_its_names(self) -> None:
        gl, texels = ctypes.CDLL(strandgl.library_path()), ctypes.create_string_buffer(4)
        gl.glTexImage1D(TEXTURE_1D, 0, R8, 4, 0, RED, UNSIGNED_BYTE, b"abcd")
        gl.glTexSubImage1D(TEXTURE_1D, 0, 1, 2, RED, UNSIGNED_BYTE, b"xy")
        gl.glGetTexImage(TEXTURE_1D, 0, RED, UNSIGNED_BYTE, texels)
        self.assertEqual(texels.raw, b"axyd")
        self.assertFalse(is_strandgl("libOSMesa.so.8"))

    def test_activating_takes_every_name_and_can_be_repeated(self) -> None:
        strandgl.activate()
        search = ctypes.util.find_library
        strandgl.activate()
        self.assertIs(ctypes.util.find_library, search)
        self.assertEqual([name for name in NAMES if is_strandgl(name)], NAMES)
        self.assertTrue(is_strandgl(search("OSMesa")))
        self.assertEqual(search("m"), "libm.so.6")

    def test_an_extension_module_draws_on_it(self) -> None:
        strandgl.activate()
        self.assertEqual(ctypes.CDLL(os.environ["EXTENSION"]).main(), 0)
        self.assertNotIn("libGLdispatch", Path("/proc/self/maps").read_text())

    def test_it_can_be_loaded_by_path_first(self) -> None:
        ctypes.CDLL(strandgl.library_path())
        strandgl.activate()
        self.assertTrue(is_strandgl("libEGL.so.1"))

    def test_another_gl_is_named_and_nothing_changes(self) -> None:
        ctypes.CDLL("libEGL.so.1")
        environment = dict(os.environ)
        with self.assertRaisesRegex(strandgl.OtherGLError, "already loaded libEGL.so.1. Call it before"):
            strandgl.activate()
        self.assertFalse(is_strandgl("libGL.so.1"))
        self.assertEqual(os.environ, environment)

    def test_another_copy_will_do_only_if_it_has_every_name(self) -> None:
        copy = shutil.copytree(strandgl.prefix(), "copy")
        subprocess.run(
            [f"{copy}/bin/strandgl-run", sys.executable, "-c", "import strandgl as s; s.activate()"], check=True
        )
        ctypes.CDLL(f"{copy}/lib/strandgl/libstrandgl.so")
        self.assertRaises(strandgl.OtherGLError, strandgl.activate)

    def test_mujoco_keeps_its_window_and_the_users_choice(self) -> None:
        for settings, expected in [
            ({"DISPLAY": ":0"}, None),
            ({}, "egl"),
            ({"PYOPENGL_PLATFORM": "osmesa"}, "osmesa"),
            ({"MUJOCO_GL": "off"}, "off"),
        ]:
            os.environ.clear()
            os.environ.update(settings)
            strandgl.activate()
            self.assertEqual(os.environ.get("MUJOCO_GL"), expected)


if len(sys.argv) > 1:
    unittest.main()
for test in unittest.defaultTestLoader.getTestCaseNames(Package):
    subprocess.run([sys.executable, __file__, f"Package.{test}"], check=True)
