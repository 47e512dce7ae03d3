"""MuJoCo shows falling bodies, with its default shadows, reflections and antialiasing, for so many frames."""

import sys

import mujoco
from OpenGL import GLUT

SHAPES = ["sphere", "capsule", "box", "cylinder", "ellipsoid"]
BODIES = "".join(
    f"""<body pos="{i % 5 * 0.3 - 0.6} {i // 5 * 0.3 - 0.4} {0.3 + i % 3 * 0.2}" euler="{20 * i} 30 0"><freejoint/>
    <geom type="{SHAPES[i % 5]}" size=".09 .07 .06" rgba="{i % 2} {i % 3 / 2} {i % 7 / 6} 1"/></body>"""
    for i in range(20)
)
SCENE = f"""
<mujoco>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1=".4 .6 .8" rgb2="0 0 0" width="256" height="256"/>
    <texture name="tiles" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".7 .7 .7" width="256" height="256"/>
    <material name="floor" texture="tiles" texrepeat="4 4" reflectance=".2"/>
  </asset>
  <worldbody>
    <light pos="1 -1 3" dir="-1 1 -3"/>
    <geom type="plane" size="2 2 .1" material="floor"/>
    {BODIES}
  </worldbody>
</mujoco>
"""

GLUT.glutInit()
GLUT.glutInitDisplayMode(GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH | GLUT.GLUT_STENCIL)
GLUT.glutInitWindowSize(640, 480)
GLUT.glutCreateWindow(b"MuJoCo")
model = mujoco.MjModel.from_xml_string(SCENE)
data, scene, camera = mujoco.MjData(model), mujoco.MjvScene(model, 100), mujoco.MjvCamera()
camera.distance, camera.elevation = 2, -25
context = mujoco.MjrContext(model, mujoco.mjtFontScale.mjFONTSCALE_100)
view = mujoco.MjrRect(0, 0, 640, 480)
for _ in range(int(sys.argv[1])):
    mujoco.mj_step(model, data, 15)
    mujoco.mjv_updateScene(model, data, mujoco.MjvOption(), None, camera, mujoco.mjtCatBit.mjCAT_ALL, scene)
    mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, context)
    mujoco.mjr_render(view, scene, context)
    mujoco.mjr_blitBuffer(view, view, 1, 0, context)
    GLUT.glutSwapBuffers()
