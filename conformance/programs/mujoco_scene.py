"""Unmodified MuJoCo draws an antialiased scene through the backend in MUJOCO_GL, and saves it to the file named."""

import sys

import mujoco
from OpenGL import GL
from PIL import Image

SCENE = """
<mujoco>
  <visual><quality offsamples="4" shadowsize="1024"/></visual>
  <asset>
    <texture name="tiles" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".7 .7 .7" width="256" height="256"/>
    <material name="floor" texture="tiles" texrepeat="2 2" reflectance=".2"/>
  </asset>
  <worldbody>
    <light pos="1 -1 3" dir="-1 1 -3"/>
    <geom type="plane" size="1 1 .1" material="floor"/>
    <geom type="box" pos="-.3 0 .2" size=".2 .2 .2" euler="0 0 30" rgba="1 0 0 1"/>
    <geom type="sphere" pos=".35 -.1 .2" size=".2" rgba="0 1 0 1"/>
    <camera name="front" pos="0 -1.6 1" xyaxes="1 0 0 0 1 2"/>
  </worldbody>
</mujoco>
"""

model = mujoco.MjModel.from_xml_string(SCENE)
data = mujoco.MjData(model)
mujoco.mj_forward(model, data)
with mujoco.Renderer(model, 360, 480) as renderer:
    renderer.update_scene(data, camera="front")
    Image.fromarray(renderer.render()).save(sys.argv[1])
    print("renderer:", GL.glGetString(GL.GL_RENDERER).decode())
