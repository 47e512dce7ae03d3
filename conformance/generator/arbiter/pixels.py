"""Takes one pixel through both shaders (OpenGL 2.1, sections 3.5.1 and 3.11)."""

import functools

import numpy as np

from ..inputs import BACKGROUND, CELL_SIDE, CELLS_ACROSS, CORNERS, PICTURE_SIDE
from ..program import FOR_ARBITER, Program
from .invocation import Given, Invocation
from .syntax import parse
from .values import Numbers, Value, numbers


def interpolate(corners: list[Value], weights: Numbers) -> Value:
    arrays = [corner for corner in corners if isinstance(corner, dict)]
    if arrays:
        return {index: interpolate([array[index] for array in arrays], weights) for index in arrays[0]}
    # Integers are flat, and come from the last vertex.
    if numbers(corners[-1]).dtype != float:
        return corners[-1]
    return np.tensordot(weights, [numbers(corner) for corner in corners], axes=1)


class Arbiter:
    def __init__(self, program: Program) -> None:
        self.vertex_shader, self.fragment_shader = map(parse, program.sources(FOR_ARBITER))
        self.inputs = program.inputs
        self.positions = np.reshape(self.inputs.positions, (-1, 4))
        self.uniforms: dict[str, Given] = {uniform.name: uniform.numbers for uniform in self.inputs.uniforms}
        self.uniforms |= {texture.sampler: texture for texture in self.inputs.textures}
        self.varyings = functools.cache(self.run_vertex)

    def run_vertex(self, vertex: int) -> dict[str, Value]:
        given = dict(self.uniforms)
        for attribute in self.inputs.attributes:
            count = attribute.type.count
            given[attribute.name] = attribute.numbers[vertex * count : (vertex + 1) * count]
        built_in: dict[str, Value] = {"gl_Vertex": self.positions[vertex], "gl_Position": np.full(4, np.nan)}
        return Invocation(self.vertex_shader, given, built_in).varyings()

    def colour(self, x: int, y: int) -> Numbers:
        first = (y // CELL_SIDE * CELLS_ACROSS + x // CELL_SIDE) * len(CORNERS)
        centre = [(x + 0.5) * 2 / PICTURE_SIDE - 1, (y + 0.5) * 2 / PICTURE_SIDE - 1, 1]

        def without_z(triangle: range) -> Numbers:
            return self.positions[triangle][:, [0, 1, 3]].T

        def weights_over_w(triangle: range) -> Numbers:
            return np.linalg.solve(without_z(triangle), centre)

        # On the diagonal either triangle will do: they have the same values there.
        triangle = max(range(first, first + 3), range(first + 3, first + 6), key=lambda it: weights_over_w(it).min())
        weights, corners = weights_over_w(triangle), [self.varyings(vertex) for vertex in triangle]
        given = dict(self.uniforms)
        for name in corners[0]:
            given[name] = interpolate([corner[name] for corner in corners], weights / weights.sum())
        built_in: dict[str, Value] = {
            "gl_FragCoord": np.array([x + 0.5, y + 0.5, 0.5, weights.sum()]),
            "gl_FrontFacing": np.asarray(np.linalg.det(without_z(triangle)) > 0),
            "gl_FragColor": np.full(4, np.nan),
        }
        fragment = Invocation(self.fragment_shader, given, built_in)
        return np.array(BACKGROUND) if fragment.is_discarded else numbers(fragment.globals["gl_FragColor"]).clip(0, 1)
