"""The two shaders and the inputs that a seed stands for."""

import math
from dataclasses import dataclass, replace
from random import Random

from . import inputs, statements
from .bounds import STORED, Bound, Value
from .datatypes import BOOL, FLOATS, ROUGH, Array, Basic, Kind, Struct, Type, declaration, leaves
from .expressions import literal
from .inputs import Input, Inputs
from .scope import Budget, Language, Scope, Variable
from .source import Statement, lines
from .statements import Exits, initialisation

MAIN_BUDGET = 120
COLOUR_SCALE = 4096
INTERPOLATION_ERROR = 2**-14
# OpenGL 2.1 promises eight vectors, and one of them carries the vertex shader's results.
VARYING_VECTORS = 7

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
        head = [f"#version {self.version}", prologue]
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


def varyings(language: Language) -> list[Variable]:
    result: list[Variable] = []
    vectors = 0
    while True:
        basic = language.basic(*FLOATS)
        type: Type = basic
        if basic.is_matrix or language.chance(0.2):
            # Only a plain vector can be rounded where it is read, to be exact again.
            rough = basic.of(Kind.ROUGH)
            type = rough if basic.is_matrix else Array(rough, language.random.randint(1, 3))
        vectors += sum(leaf.columns for _, leaf in leaves(type))
        if vectors > VARYING_VECTORS:
            return result
        result.append(Variable(language.name("y"), type, is_writable=True, is_global=True))


def receive(scope: Scope, passed: list[Variable]) -> list[Value]:
    """Adds the rough varyings to the fragment shader's scope, and gives the exact ones."""
    rough, steps, exact = STORED[Kind.ROUGH], 2.0 ** STORED[Kind.EXACT].places, []
    for varying in passed:
        name, type = varying.text, varying.type
        if isinstance(type, Basic) and type.kind == Kind.EXACT:
            exact.append(Value(f"floor({name} * {steps} + 0.5) / {steps}", type, STORED[Kind.EXACT]))
        else:
            scope.add(Variable(name, type, bound=replace(rough, error=rough.error + INTERPOLATION_ERROR)))
    return exact


def spread(exact: Value) -> list[Value]:
    """A vector that differs between invocations, as each kind that can decide a branch."""
    type = exact.type
    return [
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
    language = Language(random, random.choice([110, 120, 120]))
    given = Inputs(inputs.positions(random), attributes=[], uniforms=[], textures=inputs.textures(random))
    vertex = Scope(language, is_fragment=False, budget=Budget(MAIN_BUDGET))
    shared = structs(language) + [uniform(vertex, given.uniforms) for _ in range(random.randint(1, 5))]
    shared += [Statement(f"uniform sampler{texture.axes}D {texture.sampler};") for texture in given.textures]
    passed = varyings(language)
    shared += [Statement(f"varying {declaration(varying.type, varying.text)};") for varying in passed]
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
    copies = [replace(statement) for statement in shared]
    return Program(
        language.version,
        vertex=shared + attributes + shader(vertex, spread(cell), outputs=passed),
        fragment=copies + shader(fragment, receive(fragment, passed) + spread(pixel), outputs=[]),
        inputs=given,
    )
