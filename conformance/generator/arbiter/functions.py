"""The built-in functions, by the formulas of GLSL 3.30, chapter 8."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..inputs import TEXTURE_SIDE, Texture
from .values import Numbers


def dot(a: Numbers, b: Numbers) -> Numbers:
    return np.asarray(np.sum(a * b))


def length(a: Numbers) -> Numbers:
    return np.asarray(np.sqrt(dot(a, a)))


def smoothstep(low: Numbers, high: Numbers, x: Numbers) -> Numbers:
    part = np.clip((x - low) / (high - low), 0, 1)
    return np.asarray(part * part * (3 - 2 * part))


def refract(incident: Numbers, normal: Numbers, ratio: Numbers) -> Numbers:
    cosine = dot(normal, incident)
    square = 1 - ratio**2 * (1 - cosine**2)
    return np.asarray(0 * incident if square < 0 else ratio * incident - (ratio * cosine + np.sqrt(square)) * normal)


def determinant(matrix: Numbers) -> Numbers:
    """As a sum of products. Elimination would round what is exact."""
    total = 0.0
    for rows in itertools.permutations(range(len(matrix))):
        swaps = sum(earlier > later for earlier, later in itertools.combinations(rows, 2))
        total += (-1) ** swaps * np.prod([column[row] for column, row in zip(matrix, rows, strict=True)])
    return np.asarray(total)


def look_up(texture: Texture, coordinates: Numbers, level: float = 0) -> Numbers:
    """Coordinates repeat, and `level` is whole."""
    side = TEXTURE_SIDE >> int(level)
    texels = np.reshape(texture.levels[int(level)], [side] * texture.axes + [4])
    # The first axis of the texels is the last coordinate.
    place = np.atleast_1d(coordinates)[::-1] * side

    def texel(at: Numbers) -> Numbers:
        return np.array(texels[tuple(np.floor(at).astype(int) % side)])

    if not texture.is_linear:
        return texel(place)
    corners, part = np.array(list(itertools.product([0, 1], repeat=texture.axes))), (place - 0.5) % 1
    return np.asarray(sum(np.where(corner, part, 1 - part).prod() * texel(place - 0.5 + corner) for corner in corners))


def fetch(texture: Texture, texel: Numbers, level: int, offset: Numbers | int = 0) -> Numbers:
    return look_up(texture, (texel + offset + 0.5) / (TEXTURE_SIDE >> level), level)


def look_up_projected(texture: Texture, coordinates: Numbers) -> Numbers:
    return look_up(texture, coordinates[: texture.axes] / coordinates[-1])


NAMED_AS_IN_NUMPY = "radians degrees sin cos tan asin acos pow exp exp2 log log2 sqrt abs sign floor ceil mod cross"
NAMED_AS_IN_NUMPY += " sinh cosh tanh asinh acosh atanh trunc round"

BUILT_IN: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in NAMED_AS_IN_NUMPY.split()},
    "atan": lambda y, x=1.0: np.atan2(y, x),
    "inversesqrt": lambda x: 1 / np.sqrt(x),
    "fract": lambda x: x - np.floor(x),
    "roundEven": np.rint,
    "floatBitsToInt": lambda x: x.astype(np.float32).view(np.int32),
    "floatBitsToUint": lambda x: x.astype(np.float32).view(np.uint32),
    "uintBitsToFloat": lambda bits: bits.view(np.float32).astype(float),
    "min": np.minimum,
    "max": np.maximum,
    "clamp": np.clip,
    "mix": lambda a, b, part: a * (1 - part) + b * part,
    "step": lambda edge, x: np.where(x < edge, 0.0, 1.0),
    "smoothstep": smoothstep,
    "length": length,
    "distance": lambda a, b: length(a - b),
    "dot": dot,
    "normalize": lambda a: a / length(a),
    "faceforward": lambda normal, incident, reference: normal if dot(reference, incident) < 0 else -normal,
    "reflect": lambda incident, normal: incident - 2 * dot(normal, incident) * normal,
    "refract": refract,
    "matrixCompMult": np.multiply,
    "outerProduct": lambda column, row: np.outer(row, column),
    "transpose": np.transpose,
    "determinant": determinant,
    "inverse": np.linalg.inv,
    "lessThan": np.less,
    "lessThanEqual": np.less_equal,
    "greaterThan": np.greater,
    "greaterThanEqual": np.greater_equal,
    "equal": np.equal,
    "notEqual": np.not_equal,
    "any": np.any,
    "all": np.all,
    "not": np.logical_not,
    **{f"texture{axes}": look_up for axes in ("", "1D", "2D", "3D")},
    **{f"texture{axes}Proj": look_up_projected for axes in ("", "1D", "2D", "3D")},
    "texture2DLod": look_up,
    "textureLod": look_up,
    "textureOffset": lambda texture, coordinates, offset: look_up(texture, coordinates + offset / TEXTURE_SIDE),
    "texelFetch": fetch,
    "texelFetchOffset": fetch,
    "textureSize": lambda texture, level: np.full(texture.axes, TEXTURE_SIDE >> level),
}
