"""pyglet 2 draws its shapes, sprites and text into a multisampled window."""

import time

import pyglet
from pyglet import shapes

config = pyglet.gl.Config(double_buffer=True, sample_buffers=1, samples=4)  # type: ignore[abstract]
window = pyglet.window.Window(640, 480, config=config)
batch = pyglet.graphics.Batch()
tiles = pyglet.image.create(64, 64, pyglet.image.CheckerImagePattern((250, 200, 0, 255), (0, 120, 200, 160)))
sprites = [pyglet.sprite.Sprite(tiles, 60 + 130 * step, 330, batch=batch) for step in range(4)]
for step, sprite in enumerate(sprites):
    sprite.update(rotation=17 * step, scale=1 + step / 5)
# A batch draws only what is still referred to.
drawn = [
    shapes.Circle(130, 180, 80, color=(220, 60, 60), batch=batch),
    shapes.Star(260, 180, 100, 35, 9, color=(60, 220, 120, 180), batch=batch),
    shapes.Arc(480, 180, 80, angle=280, thickness=6, color=(200, 200, 255), batch=batch),
    shapes.Line(20, 70, 620, 110, 2, batch=batch),
    pyglet.text.Label("A strip of texels", 150, 20, font_name="DejaVu Sans", font_size=28, batch=batch),
]

window.dispatch_events()
window.clear()
batch.draw()
window.flip()
print("stopped", flush=True)
time.sleep(3600)
