"""The operators and built-in functions, each with operands that keep it defined and a bound on its result."""

import functools
import math
from collections.abc import Callable, Iterator

from .bitwise import signed, unsigned
from .bounds import ONE, ROUNDING, Bound
from .datatypes import BOOL, FLOATS, Basic, Kind
from .operation import Operation, smooth, truth
from .scope import Language


def logic(language: Language, type: Basic) -> Iterator[Operation]:
    number = type.of(language.kind(Kind.INT, Kind.UINT, Kind.EXACT))
    yield truth(f"{type}({{}})", number)
    if type != BOOL:
        yield truth("not({})", type)
        for name in ("lessThan", "lessThanEqual", "greaterThan", "greaterThanEqual", "equal", "notEqual"):
            yield truth(name + "({}, {})", number, number)
        yield truth(language.random.choice(["equal({}, {})", "notEqual({}, {})"]), type, type)
        return
    yield truth("(!{})", BOOL)
    for operator in ("&&", "||", "^^"):
        yield truth(f"({{}} {operator} {{}})", BOOL, BOOL)
    for operator in ("<", "<=", ">", ">="):
        yield truth(f"({{}} {operator} {{}})", number, number)
    compared = language.basic(Kind.BOOL, Kind.INT, Kind.UINT, Kind.EXACT)
    yield truth(language.random.choice(["({} == {})", "({} != {})"]), compared, compared)
    for name in ("any", "all"):
        yield truth(name + "({})", Basic(Kind.BOOL, language.random.randint(2, 4)))


def arithmetic(language: Language, type: Basic) -> Iterator[Operation]:
    pair = language.random.choice([[type, type], [type, type], [type, type.scalar], [type.scalar, type]])
    yield Operation("({} + {})", pair, Bound.__add__)
    yield Operation("({} - {})", pair, Bound.__add__)
    is_product = type.is_matrix and pair == [type, type]
    yield Operation("matrixCompMult({}, {})" if is_product else "({} * {})", pair, Bound.__mul__)
    yield Operation("(-{})", [type], lambda a: a)
    if type.kind in FLOATS:
        yield Operation("({} / 4.0)", [type], lambda a: a * Bound(0.25, places=2))


def integers(language: Language, type: Basic) -> Iterator[Operation]:
    divisor = language.random.choice([type, type.scalar])
    yield Operation("({} / ({} * 2 + 1))", [type, divisor], lambda a, _: a, limit=Bound(8))
    yield Operation(f"({{}} / {language.random.choice([2, 3, 4, 7, -1, -5])})", [type], lambda a: a)
    yield Operation(f"{type}({{}})", [type.of(Kind.EXACT)], lambda a: Bound(a.size))
    yield truth(f"{type}({{}})", type.of(Kind.BOOL))


def continuous(language: Language, type: Basic) -> Iterator[Operation]:
    """For both kinds of float."""
    other, vector = language.random.choice([type, type.scalar]), Basic(type.kind, language.random.randint(1, 4))
    yield Operation("abs({})", [type], lambda a: a)
    yield Operation("min({}, {})", [type, other], Bound.__or__)
    yield Operation("max({}, {})", [type, other], Bound.__or__)
    yield Operation("clamp({}, 0.0, 1.0)", [type], lambda a: Bound(1, a.places, a.error))
    yield Operation("clamp({}, -abs({}), abs({}))", [type, other, other], lambda a, b, c: a | b | c)
    yield Operation("mix({}, {}, {})", [type, type, other], lambda a, b, t: a + (a + b) * t)
    exact = type.of(Kind.EXACT)
    yield Operation("faceforward({}, {}, {})", [type, exact, exact], lambda a, *_: a)
    if type.rows == 1:
        yield Operation("dot({}, {})", [vector, vector], lambda a, b: (a * b).summed(vector.rows))
    if type.rows == 3:
        yield Operation("cross({}, {})", [type, type], lambda a, b: (a * b).summed(2))
    if language.version >= 120:
        yield Operation("({} + {})", [type, other.of(Kind.INT)], Bound.__add__)
    if language.version >= 130:
        yield Operation("mix({}, {}, {})", [type, type, type.of(Kind.BOOL)], lambda a, b, _: a | b)
        yield Operation("({} + {} % 16u)", [type, other.of(Kind.UINT)], lambda a, _: a + Bound(16))
    if language.version >= 150 and type.rows == 1:
        side = language.random.randint(2, 4)
        limit = Bound(2, places=1) if type.kind == Kind.EXACT else Bound(1, math.inf, 2**-10)

        def determinant(a: Bound) -> Bound:
            return math.prod([a] * (side - 1), start=a).summed(math.factorial(side))

        yield Operation("determinant({})", [Basic(type.kind, side, side)], determinant, limit)


def stepped(language: Language, type: Basic) -> Iterator[Operation]:
    """For exact floats only, since rounding could carry an operand over a step."""
    modulus = language.random.choice([0.5, 2.0, 4.0, -8.0])
    yield Operation("floor({})", [type], lambda a: Bound(math.ceil(a.size)))
    yield Operation("ceil({})", [type], lambda a: Bound(math.ceil(a.size)))
    yield Operation("fract({})", [type], lambda a: Bound(1, a.places))
    yield Operation(f"mod({{}}, {modulus})", [type], lambda a: Bound(abs(modulus), max(a.places, 1)))
    yield truth("sign({})", type)
    yield truth("step({}, {})", language.random.choice([type, type.scalar]), type)
    yield truth(f"{type}({{}})", type.of(Kind.BOOL))
    yield Operation(f"{type}({{}})", [type.of(Kind.INT)], lambda a: a)
    if language.version >= 130:
        # `round` may go either way from a half.
        for template in ("trunc({})", "roundEven({})", "round(floor({}) + 0.25)"):
            yield Operation(template, [type], lambda a: Bound(math.ceil(a.size)))
    if language.version >= 330:
        one, fraction = 0x3F800000, 0x780000
        yield Operation(f"uintBitsToFloat({one}u | {{}} & {fraction}u)", [type.of(Kind.UINT)], lambda _: Bound(2, 4))


def inexact(language: Language, type: Basic) -> Iterator[Operation]:
    one, two, vector = [type], [type, type], Basic(Kind.ROUGH, language.random.randint(1, 4))
    yield smooth("({} / (abs({}) + 1.0))", [type, language.random.choice([type, type.scalar])], size=2, slope=3)
    yield smooth("radians({} * 50.0)", one, size=1.8, slope=0.9)
    yield smooth("degrees({} * 0.02)", one, size=2.3, slope=1.2)
    yield smooth("sin({} * 3.0)", one, size=1, slope=3)
    yield smooth("cos({} * 3.0)", one, size=1, slope=3)
    yield smooth("tan({} * 0.5)", one, size=1.6, slope=1.8)
    # GLSL demands no accuracy of these, and Mesa's are rough.
    yield smooth("asin({} * 0.4)", one, size=1, slope=0.7, error=2**-11)
    yield smooth("acos({} * 0.4)", one, size=2.5, slope=0.7, error=2**-12)
    yield smooth("atan({})", one, size=1.2, slope=1)
    yield smooth("atan({}, abs({}) + 0.5)", two, size=1.4, slope=3)
    yield smooth("atan(abs({}) + 0.5, {})", two, size=3, slope=3)
    yield smooth("pow(abs({}) * 0.5 + 0.5, {})", two, size=4, slope=11)
    yield smooth("exp({})", one, size=7.4, slope=7.4)
    yield smooth("exp2({})", one, size=4, slope=2.8)
    yield smooth("log(abs({}) + 0.5)", one, size=1, slope=2)
    yield smooth("log2(abs({}) + 0.5)", one, size=1.4, slope=2.9)
    yield smooth("sqrt(abs({}) + 0.25)", one, size=1.5, slope=1)
    yield smooth("inversesqrt(abs({}) + 1.0)", one, size=1, slope=0.5)
    yield smooth(f"smoothstep({type}(-1.0), abs({{}}), {{}})", two, size=1, slope=3)
    yield smooth("smoothstep(-1.0, 1.5, {})", one, size=1, slope=0.6)
    yield smooth("normalize(abs({}) + 0.5)", one, size=1, slope=2)
    yield smooth("reflect({}, normalize(abs({}) + 0.5))", two, size=4, slope=36)
    yield smooth(f"refract(normalize(abs({{}}) + 0.5), normalize({type}(-1.0)), 0.75)", one, size=1, slope=6)
    if language.version >= 130:
        yield smooth("sinh({})", one, size=3.7, slope=3.8)
        yield smooth("cosh({})", one, size=3.8, slope=3.7)
        yield smooth("tanh({})", one, size=1, slope=1)
        yield smooth("asinh({})", one, size=1.5, slope=1)
        yield smooth("acosh(abs({}) + 1.5)", one, size=2, slope=0.9)
        yield smooth("atanh({} * 0.4)", one, size=1.1, slope=1.2)
        yield Operation(f"({type}({{}}) / {2.0**32})", [type.of(Kind.UINT)], lambda _: Bound(1, math.inf, ROUNDING))
    if type.rows == 1:
        yield smooth("length({})", [vector], size=4, slope=2)
        yield smooth("distance({}, {})", [vector, vector], size=8, slope=4)


def algebra(language: Language, type: Basic) -> Iterator[Operation]:
    kind, rows, columns, inner = type.kind, type.rows, type.columns, language.side(type.rows)

    def product(a: Bound, b: Bound) -> Bound:
        return (a * b).summed(inner)

    yield Operation("({} * {})", [Basic(kind, rows, inner), Basic(kind, inner, columns)], product)
    if not type.is_matrix:
        yield Operation("({} * {})", [Basic(kind, inner), Basic(kind, inner, rows)], product)
    elif language.version >= 120:
        yield Operation("transpose({})", [Basic(kind, columns, rows)], lambda a: a)
        yield Operation("outerProduct({}, {})", [Basic(kind, rows), Basic(kind, columns)], Bound.__mul__)
        # Mesa 22.3 misplaces the ones that fill up a constant if either matrix has more columns than rows.
        given = language.random.randint(columns if columns > rows else 2, 4)
        yield Operation(f"{type}({{}})", [Basic(kind, language.random.randint(given, 4), given)], lambda a: a | ONE)
    if language.version >= 140 and kind == Kind.ROUGH and rows == columns > 1:
        # The diagonal outweighs the rest.
        yield smooth(f"inverse({{}} * 0.125 + {type}(2.0))", [type], size=1, slope=0.5)


def constructors(language: Language, type: Basic) -> Iterator[Operation]:
    if type.count == 1:
        yield Operation(f"{type}({{}})", [language.basic(type.kind, matrices=False)], lambda a: a)
        return
    # Mesa 22.3 runs the diagonal of a constant on past the last row.
    if type.columns <= type.rows:
        yield Operation(f"{type}({{}})", [type.scalar], lambda a: a)
    parts: list[Basic] = []
    while missing := type.count - sum(part.rows for part in parts):
        kind = type.kind if type.kind == Kind.BOOL or language.chance(0.8) else Kind.BOOL
        parts.append(Basic(kind, min(missing, language.random.randint(type.columns, 4))))
    template = f"{type}({', '.join('{}' for _ in parts)})"
    yield Operation(template, parts, lambda *bounds: functools.reduce(Bound.__or__, bounds))


def families(language: Language, type: Basic) -> list[Callable[[Language, Basic], Iterator[Operation]]]:
    """Those that can give a `type`. The more often one is named, the more often it is chosen."""
    if type.kind == Kind.BOOL:
        return [constructors, *[logic] * 8]
    if type.kind == Kind.INT:
        return [constructors, *[arithmetic, integers, *[signed] * (language.version >= 130)] * 2]
    if type.kind == Kind.UINT:
        return [constructors, *[unsigned] * 6]
    if type.is_matrix:
        return [constructors, arithmetic, algebra]
    own = [stepped] if type.kind == Kind.EXACT else [inexact] * 2
    return [constructors, *[arithmetic, continuous, *own] * 2, *[algebra] * (type.rows > 1)]
