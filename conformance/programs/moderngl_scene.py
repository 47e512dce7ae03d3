"""ModernGL, in a core context of its own on the backend in BACKEND, saves a picture to the file named.

Transform feedback lays points out in a spiral. They are drawn in instances, widened by a geometry shader, coloured from
a uniform block and an array texture, and blended into a multisampled buffer of floats.
"""

import os
import sys
from typing import Any

import moderngl
import numpy as np
from PIL import Image

SIZE = 480, 360
POINTS = 40
SPIRAL = """#version 330
out vec2 centre;
void main() { centre = 0.022 * gl_VertexID * vec2(cos(0.4 * gl_VertexID), sin(0.4 * gl_VertexID)); }
"""
VERTEX = """#version 330
in vec2 centre;
in float turn;
out Point { flat int layer; flat int tint; } point;
void main() {
    gl_Position = vec4(mat2(cos(turn), sin(turn), -sin(turn), cos(turn)) * centre, 0, 1);
    point.layer = gl_VertexID & 1;
    point.tint = gl_InstanceID;
}
"""
GEOMETRY = """#version 330
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;
layout(std140) uniform Palette { vec4 tints[3]; };
in Point { flat int layer; flat int tint; } points[];
out vec3 at;
flat out vec4 tint;
void main() {
    for (int corner = 0; corner < 4; corner++) {
        at = vec3(corner & 1, corner >> 1, points[0].layer);
        tint = tints[points[0].tint];
        gl_Position = gl_in[0].gl_Position + vec4(mat2(0.12, 0.05, -0.04, 0.16) * (at.xy - 0.5), 0, 0);
        EmitVertex();
    }
}
"""
FRAGMENT = """#version 330
uniform sampler2DArray patterns;
in vec3 at;
flat in vec4 tint;
layout(location = 0) out vec4 colour;
void main() { colour = vec4(tint.rgb * texture(patterns, at).r, tint.a); }
"""
BACKENDS: dict[str, dict[str, Any]] = {"glx": {}, "egl": {"backend": "egl"}}

gl = moderngl.create_context(330, standalone=True, **BACKENDS[os.environ["BACKEND"]])
samples = gl.framebuffer(gl.renderbuffer(SIZE, samples=4, dtype="f2"))
samples.use()
centres = gl.buffer(reserve=8 * POINTS)
gl.vertex_array(gl.program(SPIRAL, varyings=("centre",)), []).transform(centres, moderngl.POINTS, POINTS)

ramp = np.tile(np.linspace(80, 255, 8).astype(np.uint8), (8, 1))
patterns = gl.texture_array((8, 8, 2), 1, np.stack([ramp, ramp.T]).tobytes())
patterns.use()
palette = gl.buffer(np.array([[1, 0.3, 0.1, 0.9], [0.2, 1, 0.4, 0.8], [0.3, 0.5, 1, 0.7]], np.float32).tobytes())
palette.bind_to_uniform_block()
turns = gl.buffer(np.array([0, 2.1, 4.2], np.float32).tobytes())
program = gl.program(VERTEX, FRAGMENT, GEOMETRY)

samples.clear(0.1, 0.1, 0.15)
gl.enable(moderngl.BLEND)
spirals = gl.vertex_array(program, [(centres, "2f", "centre"), (turns, "f/i", "turn")])
query = gl.query(primitives=True)
with query:
    spirals.render(moderngl.POINTS, instances=3)
resolved = gl.framebuffer(gl.renderbuffer(SIZE, dtype="f2"))
gl.copy_framebuffer(resolved, samples)

np.testing.assert_equal((gl.error, query.primitives), ("GL_NO_ERROR", 2 * 3 * POINTS))
Image.frombytes("RGB", SIZE, resolved.read()).save(sys.argv[1])
print("renderer:", gl.info["GL_RENDERER"])
