"""Unmodified PyOpenGL and GLUT show a grey colour map after each of the three calls has coloured a quarter of it.

The program saves what the X server shows of its window, to the file named.
"""

import os
import sys

import numpy as np
from OpenGL import GL, GLUT
from PIL import ImageGrab

WIDTH, HEIGHT = 256, 32
QUARTER = WIDTH // 4
RGB_BYTES = GL.GL_RGB, GL.GL_UNSIGNED_BYTE


def ramp(red: int, green: int, blue: int) -> np.ndarray:
    return np.outer(np.arange(QUARTER) * 4, [red, green, blue]).astype(np.uint8)


def update_colour_map() -> None:
    texture = int(GL.glGenTextures(1))
    GL.glBindTexture(GL.GL_TEXTURE_1D, texture)
    GL.glTexParameteri(GL.GL_TEXTURE_1D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)
    GL.glTexParameteri(GL.GL_TEXTURE_1D, GL.GL_TEXTURE_MAG_FILTER, GL.GL_NEAREST)
    GL.glTexImage1D(GL.GL_TEXTURE_1D, 0, GL.GL_RGB8, WIDTH, 0, *RGB_BYTES, np.tile(ramp(1, 1, 1), (4, 1)))
    GL.glTexSubImage1D(GL.GL_TEXTURE_1D, 0, 0, QUARTER, *RGB_BYTES, ramp(1, 0, 0))
    GL.glTextureSubImage1D(texture, 0, QUARTER, QUARTER, *RGB_BYTES, ramp(0, 1, 0))
    GL.glWindowPos2i(0, 0)
    GL.glDrawPixels(QUARTER, 1, *RGB_BYTES, ramp(0, 0, 1))
    GL.glCopyTexSubImage1D(GL.GL_TEXTURE_1D, 0, 2 * QUARTER, 0, 0, QUARTER)


def show() -> None:
    update_colour_map()
    GL.glEnable(GL.GL_TEXTURE_1D)
    GL.glBegin(GL.GL_QUADS)
    for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
        GL.glTexCoord1f((x + 1) / 2)
        GL.glVertex2f(x, y)
    GL.glEnd()
    GLUT.glutSwapBuffers()
    GL.glFinish()
    ImageGrab.grab((0, 0, WIDTH, HEIGHT), xdisplay=os.environ["DISPLAY"]).save(sys.argv[1])
    print("renderer:", GL.glGetString(GL.GL_RENDERER).decode())
    GLUT.glutLeaveMainLoop()


GLUT.glutInit()
GLUT.glutInitDisplayMode(GLUT.GLUT_RGB | GLUT.GLUT_DOUBLE)
GLUT.glutInitWindowPosition(0, 0)
GLUT.glutInitWindowSize(WIDTH, HEIGHT)
GLUT.glutCreateWindow(b"colour map")
GLUT.glutSetOption(GLUT.GLUT_ACTION_ON_WINDOW_CLOSE, GLUT.GLUT_ACTION_GLUTMAINLOOP_RETURNS)
GLUT.glutDisplayFunc(show)
GLUT.glutMainLoop()
