"""What a program is drawn with: a grid of square cells, uniforms and textures."""

from dataclasses import dataclass
from random import Random

from .bounds import STORED
from .datatypes import Basic, Kind

CELL_SIDE = 4
CELLS_ACROSS = 8
PICTURE_SIDE = CELL_SIDE * CELLS_ACROSS
TEXTURE_SIDE = 8
TEXEL_PLACES = 4
BACKGROUND = [1.0, 1.0, 1.0, 0.0]
# The corners of a cell's two triangles.
CORNERS = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)]


@dataclass(frozen=True)
class Input:
    name: str
    type: Basic
    numbers: list[float]
    """For an attribute, those of each vertex in turn."""


@dataclass(frozen=True)
class Texture:
    sampler: str
    axes: int
    is_linear: bool
    levels: list[list[float]]


@dataclass(frozen=True)
class UniformBlock:
    name: str
    contents: bytes


@dataclass(frozen=True)
class Inputs:
    positions: list[float]
    attributes: list[Input]
    uniforms: list[Input]
    """With the members of uniform blocks, which have no locations."""
    blocks: list[UniformBlock]
    textures: list[Texture]


def numbers(random: Random, type: Basic) -> list[float]:
    """Within `STORED`. Those that an optimiser treats specially are frequent."""

    def number() -> float:
        if type.kind == Kind.BOOL:
            return random.randint(0, 1)
        if type.kind == Kind.UINT:
            return random.choice([0, 1, 2, 2**31, 2**32 - 1]) if random.random() < 0.2 else random.getrandbits(32)
        if random.random() < 0.2:
            return random.choice([0, 1, -1, 2])
        if type.kind == Kind.ROUGH:
            return round(random.uniform(-2, 2), 3)
        steps = int(2 ** STORED[type.kind].places)
        return random.randint(-8 * steps, 8 * steps) / steps

    return [number() for _ in range(type.count)]


def positions(random: Random) -> list[float]:
    """Cells face either way, and their corners differ in w."""
    result: list[float] = []
    for cell in range(CELLS_ACROSS**2):
        row, column = divmod(cell, CELLS_ACROSS)
        depths = {corner: random.choice([1.0, 2.0]) for corner in CORNERS}
        is_mirrored = random.random() < 0.5
        for corner in CORNERS:
            (x, y), w = corner[::-1] if is_mirrored else corner, depths[corner]
            result += [((column + x) * 2 / CELLS_ACROSS - 1) * w, ((row + y) * 2 / CELLS_ACROSS - 1) * w, 0, w]
    return result


def attribute(random: Random, name: str, type: Basic) -> Input:
    """An exact one is the same throughout a cell. So, then, is every exact result of the vertex shader."""
    result: list[float] = []
    for _ in range(CELLS_ACROSS**2):
        shared = numbers(random, type)
        own = {corner: numbers(random, type) for corner in CORNERS}
        for corner in CORNERS:
            result += shared if type.kind == Kind.EXACT else own[corner]
    return Input(name, type, result)


def textures(random: Random) -> list[Texture]:
    def level(side: int, axes: int) -> list[float]:
        return [byte % 2**TEXEL_PLACES / 2**TEXEL_PLACES for byte in random.randbytes(4 * side**axes)]

    pyramid = [level(TEXTURE_SIDE >> index, 2) for index in range(TEXTURE_SIDE.bit_length())]
    return [Texture("mipmapped", 2, False, pyramid)] + [
        Texture(f"{name}{axes}", axes, name == "linear", [level(TEXTURE_SIDE, axes)])
        for name in ("nearest", "linear")
        for axes in (1, 2, 3)
    ]
