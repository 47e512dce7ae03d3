"""Draws a vispy Texture1D through a shader, before and after an update, and prints the pixels."""

import numpy as np
from vispy import app, gloo

VERTEX = "attribute vec2 corner; varying float s; void main() { gl_Position = vec4(corner, 0, 1); s = corner.x; }"
FRAGMENT = "uniform sampler1D map; varying float s; void main() { gl_FragColor = texture1D(map, s / 2. + .5); }"

canvas = app.Canvas(size=(4, 4), app="glfw", show=True)
canvas.set_current()
texture = gloo.Texture1D(np.arange(16, dtype=np.uint8).reshape(4, 4) * 16, interpolation="nearest")
program = gloo.Program(VERTEX, FRAGMENT)
program["corner"] = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]], dtype=np.float32)
program["map"] = texture
for _ in range(2):
    program.draw("triangle_strip")
    print(gloo.read_pixels((0, 0, 4, 1), alpha=False).tolist())
    texture[1:3] = np.full((2, 4), 200, dtype=np.uint8)
