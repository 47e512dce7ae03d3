"""Declarations, branches, switches, loops and functions."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from . import effects
from .bounds import Bound
from .datatypes import BOOL, EXACT, INT, UINT, Array, Basic, Kind, Type, declaration, members
from .effects import DEPTH, condition
from .expressions import index, literal, stored, value
from .scope import Budget, Function, Parameter, Scope, Variable
from .source import Statement

FUNCTION_BUDGET = 30


@dataclass(frozen=True)
class Exits:
    """The ways out of a block."""

    returning: Callable[[Scope], str]
    is_in_loop: bool = False
    is_in_switch: bool = False

    def short_jumps(self) -> list[str]:
        return ["break;"] * (self.is_in_loop or self.is_in_switch) + ["continue;"] * self.is_in_loop


def initialisation(scope: Scope, name: str, type: Type, depth: int) -> str:
    if isinstance(type, Array) and (scope.language.version < 120 or scope.language.chance(0.3)):
        return " ".join(f"{name}{at} = {stored(scope, member, depth - 1)};" for at, member in members(type).items())
    return f"{name} = {stored(scope, type, depth)};"


def constant(scope: Scope) -> Statement:
    name = scope.language.name("c")
    # Built-in functions make constant expressions only from GLSL 1.20 on.
    if scope.language.version >= 120:
        type = scope.language.type()
        text = stored(scope.constants(), type, DEPTH)
    else:
        type = scope.language.basic()
        text = literal(scope, type).text
    scope.add(Variable(name, type, is_constant=True))
    return Statement(f"const {declaration(type, name)} = {text};")


def local(scope: Scope) -> Statement:
    language = scope.language
    hidden = [name for name, found in scope.variables.items() if found.is_global and found.is_writable]
    hides = hidden and language.chance(0.05) and scope.may_hide_globals
    name = language.random.choice(hidden) if hides else language.name("v")
    others, type = scope.without(name), language.type()
    if isinstance(type, Basic) and language.chance(0.5):
        # Since it is never assigned again, it keeps the closer bound of its first value.
        first = value(others, type, DEPTH)
        scope.add(Variable(name, type, bound=first.bound))
        return Statement(f"{type} {name} = {first};")
    if language.is_assignable(type) and language.chance(0.7):
        text = f"{declaration(type, name)} = {stored(others, type, DEPTH)};"
    else:
        text = f"{declaration(type, name)}; {initialisation(others, name, type, DEPTH)}"
    scope.add(Variable(name, type, is_writable=True))
    return Statement(text)


def split(scope: Scope) -> Statement:
    """`modf`, the one built-in function with two results."""
    language = scope.language
    given = value(scope, language.basic(Kind.EXACT, matrices=False), DEPTH)
    whole, fraction, type = language.name("v"), language.name("v"), given.type
    scope.add(Variable(whole, type, bound=Bound(given.bound.size)))
    scope.add(Variable(fraction, type, bound=Bound(1, given.bound.places)))
    return Statement(f"{type} {whole}; {type} {fraction} = modf({given}, {whole});")


def prepared_call(scope: Scope) -> list[Statement]:
    """First declares variables that can take the results."""
    if not (function := scope.procedure()):
        return []
    result = []
    for parameter in function.parameters:
        if parameter.is_written:
            name = scope.language.name("v")
            result.append(Statement(f"{declaration(parameter.type, name)} = {stored(scope, parameter.type, 1)};"))
            scope.add(Variable(name, parameter.type, is_writable=True))
    return [*result, Statement(f"{effects.call(scope, function) or ''};")]


def branch(scope: Scope, exits: Exits, depth: int) -> list[Statement]:
    arms = [Statement(f"if ({condition(scope)}) {{", block(scope.inner(), exits, depth - 1), "}")]
    while scope.language.chance(0.4):
        is_last = scope.language.chance(0.7)
        opening = "else {" if is_last else f"else if ({condition(scope)}) {{"
        arms.append(Statement(opening, block(scope.inner(), exits, depth - 1), "}"))
        if is_last:
            break
    return arms


def switch(scope: Scope, exits: Exits, depth: int) -> Statement:
    language = scope.language
    type, suffix, least = language.random.choice([(INT, "", -2), (UINT, "u", 0)])
    selector = f"({value(scope, type, 2)} & 3{suffix}) + {least}{suffix}"
    labels = [f"case {label}{suffix}:" for label in range(least, least + 5)] + ["default:"]
    inside, cases = replace(exits, is_in_switch=True), []
    for label in language.random.sample(labels, language.random.randint(1, 4)):
        body = block(scope.inner(), inside, depth - 1) if language.chance(0.8) else []
        cases.append(Statement(f"{label} {{", body, "} break;" if language.chance(0.6) else "}"))
    return Statement(f"switch ({selector}) {{", cases, "}")


def loop(scope: Scope, exits: Exits, depth: int) -> Statement:
    language = scope.language
    rounds, name = language.random.randint(1, 4), language.name("i")
    # A condition is evaluated once more than the body.
    inside, testing = scope.inner(rounds), scope.inner(rounds + 1)
    limit = str(rounds) if language.chance(0.5) else f"({index(testing, rounds + 1, 1)})"
    also = f" && {condition(testing)}" if language.chance(0.2) else ""
    counter, closing = Variable(name, INT, bound=Bound(max(rounds - 1, 1)), is_counter=True), "}"
    match language.random.choice(["up", "up", "down", "float", "while", "do"]):
        case "up":
            opening = f"for (int {name} = ZERO; {name} < {limit}{also}; {name}++) {{"
        case "down":
            opening = f"for (int {name} = ZERO + {limit} - 1; {name} >= 0{also}; --{name}) {{"
        case "float":
            opening = f"for (float {name} = float(ZERO); {name} < float({limit}) * 0.5{also}; {name} += 0.5) {{"
            counter = Variable(name, EXACT, bound=Bound(rounds, places=1))
        case "while":
            opening = f"int {name} = ZERO; while ({name}++ < {limit}{also}) {{"
            counter = replace(counter, bound=Bound(rounds))
        case _:
            opening, closing = f"int {name} = ZERO; do {{", f"}} while (++{name} < {limit}{also});"
            # Mesa 22.3 lets the condition see what the body declares.
            inside.may_hide_globals = False
    inside.add(counter)
    return Statement(opening, block(inside, replace(exits, is_in_loop=True), depth - 1), closing)


def jump(scope: Scope, exits: Exits) -> str:
    language = scope.language
    if exits.short_jumps() and language.chance(0.75):
        return language.random.choice(exits.short_jumps())
    if scope.is_fragment and not scope.is_pure and language.chance(0.3):
        return f"if (gl_FragCoord.y < {language.random.randint(1, 6)}.0) discard;"
    return exits.returning(scope)


def statement(scope: Scope, exits: Exits, depth: int) -> list[Statement]:
    scope.spend(1)
    is_later, has_short_jump = scope.language.version >= 130, bool(exits.short_jumps())
    weights = {"local": 6, "constant": 1, "effect": 8, "call": 3, "condition": 1, "jump": 7 if has_short_jump else 1}
    weights |= {"split": is_later} | ({"branch": 4, "loop": 3, "switch": 3 * is_later} if depth > 0 else {})
    match scope.language.random.choices(list(weights), list(weights.values()))[0]:
        case "local":
            return [local(scope)]
        case "split":
            return [split(scope)]
        case "constant":
            return [constant(scope)]
        case "effect":
            return [Statement(f"{effects.effect(scope)};")]
        case "call":
            return prepared_call(scope)
        case "condition":
            return [Statement(f"{value(scope, BOOL, 2)} || ({effects.effect(scope)}, true);")]
        case "jump":
            # A jump out of the function skips much, so it is taken less often.
            also = "" if has_short_jump else f" && {value(scope, BOOL, 2)}"
            return [Statement(f"if ({condition(scope)}{also}) {{ {jump(scope, exits)} }}")]
        case "branch":
            return branch(scope, exits, depth)
        case "switch":
            return [switch(scope, exits, depth)]
        case _:
            return [loop(scope, exits, depth)]


def observations(scope: Scope, variables: list[Variable]) -> list[Statement]:
    """A few variables stay unobserved, so that there is dead code too."""
    observed = [] if scope.is_pure else [variable for variable in variables if scope.language.chance(0.85)]
    notes = [note for variable in observed for note in effects.notes(variable)]
    scope.spend(len(notes))
    return [Statement(f"{note};") for note in notes]


def sequence(scope: Scope, exits: Exits, depth: int, length: int) -> list[Statement]:
    outer, result = list(scope.variables.values()), []
    for _ in range(length):
        result += statement(scope, exits, depth)
        if scope.budget.left <= 0:
            break
    return result + observations(scope, [found for found in scope.variables.values() if found not in outer])


def block(scope: Scope, exits: Exits, depth: int) -> list[Statement]:
    result = sequence(scope, exits, depth, scope.language.random.randint(1, 4))
    return result + ([Statement(jump(scope, exits))] if scope.language.chance(0.08) else [])


def function(outer: Scope) -> Statement:
    """Adds it to `outer`."""
    language = outer.language
    scope = replace(outer.inner(), budget=Budget(FUNCTION_BUDGET), is_pure=language.chance(0.5))
    result = language.assignable_type() if scope.is_pure or language.chance(0.6) else None
    qualifiers = ["", "in", "const in"] + ([] if scope.is_pure else ["out", "inout", "inout"])
    parameters, declarations, body = [], [], []
    for qualifier in language.random.choices(qualifiers, k=language.random.randint(0, 3)):
        name, type = language.name("p"), language.assignable_type()
        if qualifier == "out":
            body.append(Statement(initialisation(scope, name, type, 1), is_needed=True))
        parameters.append(Parameter(qualifier, type))
        declarations.append(f"{qualifier} {declaration(type, name)}".strip())
        scope.add(Variable(name, type, is_writable="const" not in qualifier))

    def returning(scope: Scope) -> str:
        return f"return {stored(scope, result, DEPTH)};" if result else "return;"

    body += sequence(scope, Exits(returning), depth=2, length=language.random.randint(1, 5))
    own = scope.without(*(name for name, variable in scope.variables.items() if variable.is_global))
    body += [Statement(f"{effects.assignment(own)};") for parameter in parameters if parameter.is_written]
    body += [Statement(returning(scope), is_needed=True)] if result else []
    name, cost = language.name("f"), FUNCTION_BUDGET - scope.budget.left
    outer.functions.append(Function(name, parameters, result, scope.is_pure, cost))
    return Statement(f"{result or 'void'} {name}({', '.join(declarations)}) {{", body, "}")
