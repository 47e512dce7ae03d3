"""What GLSL 1.30 and later do with integers. No shift is past 31, and no remainder has a negative operand."""

from collections.abc import Iterator

from .bounds import WORD, Bound
from .datatypes import Basic, Kind
from .operation import Operation
from .scope import Language


def unsigned(language: Language, type: Basic) -> Iterator[Operation]:
    def word(template: str, *operands: Basic) -> Operation:
        return Operation(template, list(operands), lambda *_: WORD)

    other = language.random.choice([type, type.scalar])
    pair = language.random.choice([[type, other], [other, type]])
    for operator in "+-*&|^":
        yield word(f"({{}} {operator} {{}})", *pair)
    for operator in "/%":
        yield word(f"({{}} {operator} (({{}} >> {language.random.randrange(32)}) | 1u))", *pair)
        yield word(f"({{}} {operator} {language.random.choice([2, 3, 7, 16, 1000, 2**31, 2**32 - 1])}u)", type)
    for operator in ("<<", ">>"):
        yield word(f"({{}} {operator} ({{}} & 31u))", type, other)
        yield word(f"({{}} {operator} ({{}} & 31))", type, other.of(Kind.INT))
    yield word(language.random.choice(["(~{})", "(-{})"]), type)
    yield word(language.random.choice(["min({}, {})", "max({}, {})"]), type, other)
    yield word("clamp({}, {} >> 1, {} | 2147483648u)", type, other, other)
    yield word(f"{type}({{}})", type.of(language.kind(Kind.BOOL, Kind.INT)))
    # Most of these are too large for a signed integer.
    yield word(f"{type}(abs({{}}) * 50331648.0)", type.of(Kind.EXACT))
    if language.version >= 330:
        yield word("floatBitsToUint(abs({}) + 1.0)", type.of(Kind.EXACT))


def signed(language: Language, type: Basic) -> Iterator[Operation]:
    other = language.random.choice([type, type.scalar])
    for operator in "&|^":
        yield Operation(f"({{}} {operator} {{}})", [type, other], lambda a, b: (a | b).summed(2))
    yield Operation("(~{})", [type], lambda a: Bound(a.size + 1))
    yield Operation("({} << ({} & 3))", [type, other], lambda a, _: a * Bound(8))
    yield Operation("({} >> ({} & 7u))", [type, other.of(Kind.UINT)], lambda a, _: a)
    yield Operation("(abs({}) % (abs({}) + 1))", [type, other], lambda a, _: a)
    yield Operation(language.random.choice(["abs({})", "sign({})"]), [type], lambda a: a)
    yield Operation(language.random.choice(["min({}, {})", "max({}, {})"]), [type, other], Bound.__or__)
    yield Operation(f"({type}({{}}) >> 25)", [type.of(Kind.UINT)], lambda _: Bound(64))
    if language.version >= 330:
        yield Operation("(floatBitsToInt(-abs({}) - 1.0) >> 22)", [type.of(Kind.EXACT)], lambda _: Bound(512))
