"""The two shaders and the inputs that a seed stands for."""

import math
from dataclasses import dataclass, replace
from random import Random

from . import inputs, statements
from .bounds import STORED, Bound, Value
from .datatypes import BOOL, FLOATS, ROUGH, Array, Basic, Kind, Struct, Type, declaration, leaves
from .expressions import literal
from .inputs import Input, Inputs, UniformBlock
from .scope import Budget, Language, Scope, Variable
from .source import Statement, lines
from .statements import Exits, initialisation
from .std140 import VECTOR_BYTES, Std140

MAIN_BUDGET = 120
COLOUR_SCALE = 4096
INTERPOLATION_ERROR = 2**-14
# OpenGL 2.1 promises eight vectors, and one of them carries the vertex shader's results.
VARYING_VECTORS = 7
# A product with it spreads a small integer over all 32 bits.
GOLDEN_RATIO_BITS = 0x9E3779B1

# Loops start from ZERO. Mesa 22.3 unrolls some nested ones wrongly, so it is not told the value.
OPTIMISED = "#define ZERO 0"
UNOPTIMISED = f"#pragma optimize(off)\n{OPTIMISED}"
FOR_MESA = "uniform int ZERO;"
FOR_ARBITER = "const int ZERO = 0;"

ACCOUNTS = [
    "float checksum = 0.0, sum = 0.0, tolerance = 0.0;",
    "void exactly(float x) { checksum = mod(checksum * 3.0 + x, 256.0); }",
    "void roughly(float x, float error) { sum += x; tolerance += error; }",
    "varying vec3 accounts;",
]
FINISH_VERTEX = "void finish() { accounts = vec3(checksum, sum, tolerance); gl_Position = gl_Vertex; }"
# Colours are clamped, so all four are scaled down. Rounding takes the error of interpolation out of the checksum.
FINISH_FRAGMENT = (
    "void finish() { gl_FragColor = vec4(floor(accounts.x * 16.0 + 0.5) / 16.0, checksum, abs(accounts.y + sum),"
    f" accounts.z + tolerance) / {COLOUR_SCALE}.0; }}"
)


@dataclass(frozen=True)
class Program:
    version: int
    vertex: list[Statement]
    fragment: list[Statement]
    inputs: Inputs

    def sources(self, prologue: str = OPTIMISED) -> list[str]:
        head = [f"#version {self.version}" + " compatibility" * (self.version >= 150), prologue]
        return ["\n".join([*head, *lines(shader), ""]) for shader in (self.vertex, self.fragment)]


def structs(language: Language) -> list[Statement]:
    """Adds them to the language."""
    result = []
    for _ in range(language.random.randint(0, 2)):
        fields = {language.name("m"): language.assignable_type() for _ in range(language.random.randint(1, 3))}
        struct = Struct(language.name("S"), fields)
        language.structs.append(struct)
        body = " ".join(f"{declaration(type, name)};" for name, type in fields.items())
        result.append(Statement(f"struct {struct} {{ {body} }};"))
    return result


def uniform(scope: Scope, given: list[Input]) -> Statement:
    """Adds it to the scope, and its values to those that are `given`."""
    language = scope.language
    name, type = language.name("u"), language.type()
    scope.add(Variable(name, type, is_uniform=True))
    if isinstance(type, Basic) and language.version >= 120 and language.chance(0.2):
        return Statement(f"uniform {type} {name} = {literal(scope, type)};")
    given += [Input(text, leaf, inputs.numbers(language.random, leaf)) for text, leaf in leaves(type, name)]
    return Statement(f"uniform {declaration(type, name)};")


def uniform_block(scope: Scope, given: Inputs) -> Statement:
    """Adds its members to the scope, and it to what is `given`."""
    language = scope.language
    name, instance = language.name("B"), language.name("u") if language.chance(0.5) else ""
    fields = {language.name("m"): language.type() for _ in range(language.random.randint(1, 5))}
    variables = [Variable(f"{instance}.{field}".lstrip("."), type, is_uniform=True) for field, type in fields.items()]
    parts = [part for variable in variables for part in leaves(variable.type, variable.text)]
    own = [Input(text, leaf, inputs.numbers(language.random, leaf)) for text, leaf in parts]
    layout = Std140({part.name: part.numbers for part in own}, is_row_major=language.chance(0.5))
    for variable in variables:
        scope.add(variable)
        layout.add(variable.text, variable.type)
    layout.align(VECTOR_BYTES)
    given.uniforms.extend(own)
    given.blocks.append(UniformBlock(name, layout.contents))
    body = " ".join(f"{declaration(type, field)};" for field, type in fields.items())
    return Statement(f"layout(std140{', row_major' * layout.is_row_major}) uniform {name} {{ {body} }} {instance};")


def is_flat(varying: Variable) -> bool:
    return any(leaf.kind not in FLOATS for _, leaf in leaves(varying.type))


def varying_declarations(passed: list[Variable], direction: str) -> list[Statement]:
    qualifiers = [f"flat {direction}" if is_flat(varying) else "varying" for varying in passed]
    return [
        Statement(f"{qualifier} {declaration(varying.type, varying.text)};")
        for qualifier, varying in zip(qualifiers, passed, strict=True)
    ]


def varyings(language: Language) -> list[Variable]:
    result: list[Variable] = []
    vectors = 0
    while True:
        basic = language.basic(*FLOATS)
        type: Type = basic
        if language.version >= 130 and language.chance(0.3):
            type = language.basic(Kind.INT, Kind.UINT)
        elif basic.is_matrix or language.chance(0.2):
            # Only a plain vector can be rounded where it is read, to be exact again.
            rough = basic.of(Kind.ROUGH)
            type = rough if basic.is_matrix else Array(rough, language.random.randint(1, 3))
        vectors += sum(leaf.columns for _, leaf in leaves(type))
        if vectors > VARYING_VECTORS:
            return result
        result.append(Variable(language.name("y"), type, is_writable=True, is_global=True))


def receive(scope: Scope, passed: list[Variable]) -> list[Value]:
    """Adds the rough and the flat varyings to the fragment shader's scope, and gives the exact ones."""
    rough, steps, exact = STORED[Kind.ROUGH], 2.0 ** STORED[Kind.EXACT].places, []
    for varying in passed:
        name, type = varying.text, varying.type
        if isinstance(type, Basic) and type.kind == Kind.EXACT:
            exact.append(Value(f"floor({name} * {steps} + 0.5) / {steps}", type, STORED[Kind.EXACT]))
        elif is_flat(varying):
            scope.add(Variable(name, type))
        else:
            scope.add(Variable(name, type, bound=replace(rough, error=rough.error + INTERPOLATION_ERROR)))
    return exact


def spread(language: Language, exact: Value) -> list[Value]:
    """A vector that differs between invocations, as each kind that can decide a branch."""
    type = exact.type
    hashed = f"{type.of(Kind.UINT)}({type.of(Kind.INT)}(({exact}) * 4.0)) * {GOLDEN_RATIO_BITS}u"
    return [
        *[Value(hashed, type.of(Kind.UINT), STORED[Kind.UINT])] * (language.version >= 130),
        exact,
        Value(f"{type.of(Kind.INT)}(({exact}) * 2.0)", type.of(Kind.INT), STORED[Kind.INT]),
        Value(f"lessThan(mod({exact}, 2.0), {type}(1.0))", type.of(Kind.BOOL), STORED[Kind.BOOL]),
    ]


def shader(scope: Scope, derived: list[Value], outputs: list[Variable]) -> list[Statement]:
    """All that follows the declarations of the inputs and outputs. What is `derived` from inputs gets a name."""
    language = scope.language
    head = [Statement(text) for text in [*ACCOUNTS, FINISH_FRAGMENT if scope.is_fragment else FINISH_VERTEX]]
    head += [statements.constant(scope) for _ in range(language.random.randint(0, 2))]
    count = language.random.randint(0, 3)
    own = [Variable(language.name("g"), language.type(), is_writable=True, is_global=True) for _ in range(count)]
    head += [Statement(f"{declaration(variable.type, variable.text)};") for variable in own]
    body = []
    for value in derived:
        name = language.name("d")
        head.append(Statement(f"{value.type} {name};"))
        body.append(Statement(f"{name} = {value};", is_needed=True))
        scope.add(Variable(name, value.type))
    for variable in own + outputs:
        body.append(Statement(initialisation(scope, variable.text, variable.type, 1), is_needed=True))
        scope.add(variable)
    head += [statements.function(scope) for _ in range(language.random.randint(0, 4))]
    main, exits = scope.inner(), Exits(lambda _: "finish(); return;")
    body += statements.sequence(main, exits, depth=3, length=language.random.randint(3, 14))
    body += statements.observations(main, [variable for variable in own if variable in main.variables.values()])
    return [*head, Statement("void main() {", [*body, Statement("finish();", is_needed=True)], "}", is_needed=True)]


def generate(seed: int) -> Program:
    random = Random(seed)
    language = Language(random, random.choice([110, 120, 130, 330, 330]))
    given = Inputs(inputs.positions(random), attributes=[], uniforms=[], blocks=[], textures=inputs.textures(random))
    vertex = Scope(language, is_fragment=False, budget=Budget(MAIN_BUDGET))
    shared = structs(language) + [uniform(vertex, given.uniforms) for _ in range(random.randint(1, 5))]
    shared += [Statement(f"uniform sampler{texture.axes}D {texture.sampler};") for texture in given.textures]
    shared += [uniform_block(vertex, given) for _ in range(random.randint(0, 2) if language.version >= 150 else 0)]
    passed = varyings(language)
    fragment = replace(vertex.inner(), is_fragment=True, budget=Budget(MAIN_BUDGET), functions=[])

    cell = Value("cell", Basic(Kind.EXACT, 4), STORED[Kind.EXACT])
    for name, type in [(cell.text, cell.type), *((language.name("a"), language.basic(kind)) for kind in FLOATS)]:
        given.attributes.append(inputs.attribute(random, name, type))
        vertex.add(Variable(name, type))
    attributes = [Statement(f"attribute {attribute.type} {attribute.name};") for attribute in given.attributes]

    fragment.add(Variable("gl_FrontFacing", BOOL))
    fragment.add(Variable("gl_FragCoord.w", ROUGH, bound=Bound(1, math.inf, INTERPOLATION_ERROR)))
    pixel = Value("floor(gl_FragCoord.xy) / 2.0 - 8.0", Basic(Kind.EXACT, 2), STORED[Kind.EXACT])
    # The stages get statements of their own, so that each can drop its own.
    copies = [replace(statement) for statement in shared] + varying_declarations(passed, "in")
    shared += varying_declarations(passed, "out")
    return Program(
        language.version,
        vertex=shared + attributes + shader(vertex, spread(language, cell), outputs=passed),
        fragment=copies + shader(fragment, receive(fragment, passed) + spread(language, pixel), outputs=[]),
        inputs=given,
    )
