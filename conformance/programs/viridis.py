"""Unmodified PyOpenGL uploads matplotlib's viridis through each of the three calls, and reads the same values back."""

import numpy as np
from matplotlib import colormaps
from OpenGL import GL, osmesa

WIDTH = 256
RGBA_BYTES = GL.GL_RGBA, GL.GL_UNSIGNED_BYTE

floats = colormaps["viridis"](np.arange(WIDTH)).astype(np.float32)
rounded = np.rint(floats.astype(np.float64) * 255).astype(np.uint8)


def new_texture(internal_format: int) -> int:
    texture = int(GL.glGenTextures(1))
    GL.glBindTexture(GL.GL_TEXTURE_1D, texture)
    GL.glTexImage1D(GL.GL_TEXTURE_1D, 0, internal_format, WIDTH, 0, *RGBA_BYTES, None)
    return texture


def expect(values: np.ndarray, gl_type: int) -> None:
    texels = np.zeros_like(values)
    GL.glGetTexImage(GL.GL_TEXTURE_1D, 0, GL.GL_RGBA, gl_type, texels)
    np.testing.assert_array_equal(texels, values)


context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_RGBA, 24, 8, 0, None)
framebuffer = np.zeros((1, WIDTH, 4), np.uint8)
assert osmesa.OSMesaMakeCurrent(context, framebuffer, GL.GL_UNSIGNED_BYTE, WIDTH, 1)
print(GL.glGetString(GL.GL_RENDERER).decode())

new_texture(GL.GL_RGBA32F)
GL.glTexSubImage1D(GL.GL_TEXTURE_1D, 0, 0, WIDTH, GL.GL_RGBA, GL.GL_FLOAT, floats)
expect(floats, GL.GL_FLOAT)

GL.glTextureSubImage1D(new_texture(GL.GL_RGBA8), 0, 0, WIDTH, GL.GL_RGBA, GL.GL_FLOAT, floats)
expect(rounded, GL.GL_UNSIGNED_BYTE)

new_texture(GL.GL_RGBA8)
GL.glWindowPos2i(0, 0)
GL.glDrawPixels(WIDTH, 1, *RGBA_BYTES, rounded)
GL.glCopyTexSubImage1D(GL.GL_TEXTURE_1D, 0, 0, 0, 0, WIDTH)
expect(rounded, GL.GL_UNSIGNED_BYTE)

with np.testing.assert_raises_regex(GL.GLError, str(int(GL.GL_INVALID_VALUE))):
    GL.glTexSubImage1D(GL.GL_TEXTURE_1D, 0, 1, WIDTH, *RGBA_BYTES, rounded)
osmesa.OSMesaDestroyContext(context)
