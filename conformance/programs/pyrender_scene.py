"""Unmodified pyrender draws lit, textured and shadowed meshes through PYOPENGL_PLATFORM, into the file named."""

import sys

import numpy as np
import pyrender
import trimesh
from OpenGL import GL
from PIL import Image
from trimesh.transformations import euler_matrix, translation_matrix

vars(np)["infty"] = np.inf  # pyrender still uses this name, which numpy 2 dropped

scene = pyrender.Scene(bg_color=[0.1, 0.1, 0.2, 1.0], ambient_light=[0.1, 0.1, 0.1])


def add_solid(shape: trimesh.Trimesh, place: list[float], colour: list[float], metal: float) -> None:
    material = pyrender.MetallicRoughnessMaterial(
        baseColorFactor=colour, metallicFactor=metal, roughnessFactor=0.4, alphaMode="BLEND"
    )
    mesh = pyrender.Mesh.from_trimesh(shape, material, smooth=len(shape.faces) > 100)
    scene.add(mesh, pose=translation_matrix(place) @ euler_matrix(0, 0, 0.5))


tiles = (np.indices((64, 64)) // 8).sum(axis=0) % 2
texture = pyrender.Texture(source=np.array([[60, 80, 110], [220, 220, 200]], np.uint8)[tiles], source_channels="RGB")
corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], np.float32)
floor = pyrender.Primitive(
    positions=np.pad(2.4 * corners - 1.2, [(0, 0), (0, 1)]),
    normals=[[0, 0, 1]] * 4,
    texcoord_0=corners,
    indices=[[0, 1, 2], [0, 2, 3]],
    material=pyrender.MetallicRoughnessMaterial(baseColorTexture=texture, metallicFactor=0.0),
)
scene.add(pyrender.Mesh([floor]))
add_solid(trimesh.creation.box([0.4, 0.4, 0.4]), [-0.55, 0.1, 0.2], [0.9, 0.1, 0.1, 1.0], 0.0)
add_solid(trimesh.creation.icosphere(3, 0.28), [0.5, 0.1, 0.28], [1.0, 0.8, 0.2, 1.0], 0.7)
add_solid(trimesh.creation.torus(0.22, 0.08), [0.0, -0.5, 0.2], [0.1, 0.9, 0.4, 0.6], 0.0)

scene.add(pyrender.DirectionalLight(intensity=2.0), pose=euler_matrix(0.5, 0.6, 0))
scene.add(pyrender.SpotLight(intensity=8.0, outerConeAngle=0.5), pose=translation_matrix([-0.2, 0, 2]))
scene.add(pyrender.PointLight([0.3, 0.5, 1.0], 2.0), pose=translation_matrix([0.2, -1.2, 0.7]))
scene.add(pyrender.PerspectiveCamera(0.8), pose=translation_matrix([0, -2.1, 1.5]) @ euler_matrix(0.98, 0, 0))

renderer = pyrender.OffscreenRenderer(480, 360)
colours, depths = renderer.render(scene, pyrender.RenderFlags.SHADOWS_DIRECTIONAL | pyrender.RenderFlags.SHADOWS_SPOT)
greys = np.repeat(np.clip(depths * 64, 0, 255).astype(np.uint8)[..., np.newaxis], 3, axis=2)
Image.fromarray(np.vstack([colours, greys])).save(sys.argv[1])
renderer._platform.make_current()  # it lets go of its context after each picture
print("renderer:", GL.glGetString(GL.GL_RENDERER).decode())
