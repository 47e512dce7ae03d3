"""The texture functions."""

import math
from collections.abc import Iterator

from .bounds import Bound
from .datatypes import EXACT, INT, Basic, Kind
from .inputs import TEXEL_PLACES, TEXTURE_SIDE
from .operation import Operation
from .scope import Language

TEXEL = Bound(1, TEXEL_PLACES)
CENTRE = f"(floor({{}}) + 0.5) / {TEXTURE_SIDE}.0"


def lookups(language: Language, type: Basic, is_fragment: bool) -> Iterator[Operation]:
    """No result depends on a derivative, on which texel is nearer at an edge, or on the precision of a weight."""
    swizzle = "".join(language.random.choices("rgba", k=type.rows))
    axes = language.random.randint(1, 3)
    place, lookup = Basic(Kind.EXACT, axes), f"texture{axes}D"
    if type.kind == Kind.ROUGH:
        template = f"{lookup}(linear{axes}, {{}} / {TEXTURE_SIDE}.0).{swizzle}"
        yield Operation(template, [place], lambda _: Bound(1, math.inf, 2**-16))
        return
    yield Operation(f"{lookup}(nearest{axes}, {CENTRE}).{swizzle}", [place], lambda _: TEXEL)
    projected = f"{lookup}Proj(nearest{axes}, vec{axes + 1}({CENTRE}, 1.0) * 4.0).{swizzle}"
    yield Operation(projected, [place], lambda _: TEXEL)
    if not is_fragment:
        template = f"texture2DLod(mipmapped, {CENTRE}, floor(mod({{}}, 4.0))).{swizzle}"
        yield Operation(template, [Basic(Kind.EXACT, 2), EXACT], lambda *_: TEXEL)
    if language.version >= 130:
        for template, operands in later_lookups(language, axes):
            yield Operation(f"{template}.{swizzle}", operands, lambda *_: TEXEL)
        # llvmpipe 22.3 takes one level for all the invocations that ask together.
        size = f"{type}(textureSize(mipmapped, {language.random.randrange(4)}).{language.random.choice('xy')})"
        yield Operation(size, [], lambda: Bound(TEXTURE_SIDE))


def later_lookups(language: Language, axes: int) -> Iterator[tuple[str, list[Basic]]]:
    """Those of GLSL 1.30, with their operands. No fetch leaves its level."""
    place, texel, sampler = Basic(Kind.EXACT, axes), Basic(Kind.INT, axes), f"nearest{axes}"

    def offset(least: int, most: int) -> str:
        return f"{texel}({', '.join(str(language.random.randint(least, most)) for _ in range(axes))})"

    yield f"texture({sampler}, {CENTRE})", [place]
    yield f"textureProj({sampler}, vec{axes + 1}({CENTRE}, 1.0) * 4.0)", [place]
    yield f"textureOffset({sampler}, {CENTRE}, {offset(-8, 7)})", [place]
    yield f"textureLod(mipmapped, {CENTRE}, float({{}} & 3))", [Basic(Kind.EXACT, 2), INT]
    yield f"texelFetch({sampler}, {{}} & {TEXTURE_SIDE - 1}, 0)", [texel]
    yield f"texelFetchOffset({sampler}, ({{}} & 3) + 2, 0, {offset(-2, 2)})", [texel]
    yield "texelFetch(mipmapped, {} & 1, abs({}) % 3)", [Basic(Kind.INT, 2), INT]
