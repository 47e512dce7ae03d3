"""VisPy colours a field through a Texture1D that it has updated in place, or draws a scene of its own visuals."""

import sys

import numpy as np
from vispy import app, gloo, scene

VERTEX = "attribute vec2 corner; varying vec2 at; void main() { gl_Position = vec4(corner, 0, 1); at = corner; }"
FRAGMENT = """
uniform sampler1D map;
varying vec2 at;
void main() { gl_FragColor = texture1D(map, 0.5 + 0.5 * sin(9.0 * length(at)) * cos(4.0 * at.x)); }
"""
WINDOW = {"size": (640, 480), "position": (0, 0), "app": "glfw", "show": True}


def colour_map() -> app.Canvas:
    canvas = app.Canvas(**WINDOW)
    ramp = np.arange(256, dtype=np.uint8)
    texture = gloo.Texture1D(np.column_stack([ramp, ramp // 2, 255 - ramp]), interpolation="linear")
    program = gloo.Program(VERTEX, FRAGMENT)
    program["corner"] = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]], dtype=np.float32)
    program["map"] = texture
    canvas.set_current()
    program.draw("triangle_strip")
    texture[100:140] = np.tile(np.array([0, 255, 0], dtype=np.uint8), (40, 1))
    canvas.events.draw.connect(lambda _: program.draw("triangle_strip"))
    return canvas


def visuals() -> app.Canvas:
    canvas = scene.SceneCanvas(**WINDOW)
    grid = canvas.central_widget.add_grid()
    x, y, z = np.mgrid[-1:1:32j, -1:1:32j, -1:1:32j]
    field = (np.sin(5 * x) * np.cos(4 * y) * np.exp(-2 * z * z)).astype(np.float32)
    views = [grid.add_view(row, column) for row in range(2) for column in range(2)]
    scene.Volume(field, cmap="viridis", parent=views[0].scene)
    scene.SurfacePlot(z=8 * field[..., 16], color=(1, 0.6, 0.2, 1), parent=views[1].scene)
    scene.Image(field[..., 16], cmap="hot", interpolation="cubic", parent=views[2].scene)
    points = np.random.default_rng(1).random((60, 2))
    scene.Markers(pos=points, size=14, face_color="cyan", parent=views[3].scene)
    scene.Line(points[:12], color="orange", width=3, parent=views[3].scene)
    for view, camera in zip(views, ["turntable", "turntable", "panzoom", "panzoom"], strict=True):
        view.camera = camera
        view.camera.set_range()
    return canvas


shown = {"colour_map": colour_map, "visuals": visuals}[sys.argv[1]]()
shown.events.draw.connect(lambda _: print("stopped", flush=True), position="last")
shown.app.run()
