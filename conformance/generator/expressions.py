"""Expressions without side effects, so that the order in which their parts are evaluated cannot matter."""

import math

from .bounds import OPERAND, ROUNDING, STORED, Bound, Value
from .datatypes import BOOL, FLOATS, INT, UINT, Array, Basic, Kind, Struct, Type, contains, leaves, members
from .inputs import numbers
from .lookups import lookups
from .operations import families
from .scope import Function, Scope, Variable


def literal(scope: Scope, type: Basic) -> Value:
    chosen = numbers(scope.language.random, type)
    convert = bool if type.kind == Kind.BOOL else float if type.kind in FLOATS else int
    text = ", ".join(str(convert(number)).lower() + "u" * (type.kind == Kind.UINT) for number in chosen)
    size = max(1, *map(abs, chosen))
    if type.kind == Kind.ROUGH:
        bound = Bound(size, math.inf, size * ROUNDING)
    else:
        bound = Bound(size, max(math.log2(float(number).as_integer_ratio()[1]) for number in chosen))
    return Value(f"{type}({text})" if type.count > 1 else f"({text})" if chosen[0] < 0 else text, type, bound)


def index(scope: Scope, length: int, depth: int) -> str:
    """An integer from 0 to `length` - 1."""
    language = scope.language
    counters = [
        found.text
        for found in scope.variables.values()
        if found.is_counter and found.bound and found.bound.size < length
    ]
    if counters and language.chance(0.6):
        return language.random.choice(counters)
    # Mesa 22.3 writes the wrong components through a computed index into an array of one vector.
    if depth < 0 or length == 1 or language.chance(0.4):
        return str(language.random.randrange(length))
    if language.chance(0.3):
        return (
            f"{value(scope, BOOL, depth)} ? {language.random.randrange(length)} : {language.random.randrange(length)}"
        )
    if language.version >= 130 and language.chance(0.4):
        return f"int({value(scope, UINT, depth)} % {length}u)"
    modulus = 2.0 ** (length - 1).bit_length()
    wrapped = f"mod(float({value(scope, language.random.choice([INT, Basic(Kind.EXACT)]), depth)}), {modulus})"
    return f"int({wrapped})" if modulus == length else f"int(min({wrapped}, {length - 1}.0))"


def select(scope: Scope, text: str, whole: Type, part: Type, depth: int, is_written: bool = False) -> str:
    """Adds indices, fields and swizzles to `text`, which must contain such a `part`."""
    language = scope.language
    if isinstance(whole, Basic) and isinstance(part, Basic):
        if part.is_matrix or whole.rows == 1:
            return text
        if whole.is_matrix:
            text += f"[{index(scope, whole.columns, depth - 1)}]"
        if whole.rows == part.rows and language.chance(0.6):
            return text
        if part.rows == 1 and language.chance(0.3):
            return f"{text}[{index(scope, whole.rows, depth - 1)}]"
        letters = language.random.choice(["xyzw", "rgba", "stpq"])[: whole.rows]
        pick = language.random.sample if is_written else language.random.choices
        return f"{text}.{''.join(pick(letters, k=part.rows))}"
    if whole == part or isinstance(whole, Basic):
        return text
    fitting = [(selector, member) for selector, member in members(whole).items() if contains(member, part, is_written)]
    selector, member = language.random.choice(fitting)
    if isinstance(whole, Array):
        selector = f"[{index(scope, whole.length, depth - 1)}]"
    return select(scope, text + selector, member, part, depth, is_written)


def readable(scope: Scope, type: Type) -> Variable | None:
    """Prefers late declarations, so that computations build on each other, and what differs between invocations."""
    found = [variable for variable in scope.variables.values() if contains(variable.type, type, is_written=False)]
    found = [variable for variable in found if isinstance(type, Basic) or variable.bound is None]
    weights = [2 if variable.is_constant or variable.is_uniform else 6 + rank for rank, variable in enumerate(found)]
    return scope.language.random.choices(found, weights)[0] if found else None


def bound_within(whole: Type, part: Basic) -> Bound:
    """For any such `part` that is stored."""
    is_exact = part.kind == Kind.ROUGH and any(leaf.kind == Kind.EXACT for _, leaf in leaves(whole))
    return STORED[part.kind] | STORED[Kind.EXACT] if is_exact else STORED[part.kind]


def pure_call(scope: Scope, type: Type, depth: int) -> tuple[str, Type] | None:
    """Selects a `type` from the result of a function, whose whole type is also given."""

    def fits(function: Function) -> bool:
        return function.is_pure and function.result is not None and contains(function.result, type, is_written=False)

    if not (functions := list(filter(fits, scope.affordable()))):
        return None
    function = scope.language.random.choice(functions)
    assert function.result is not None
    scope.spend(function.cost)
    arguments = ", ".join(stored(scope, parameter.type, depth - 1) for parameter in function.parameters)
    return select(scope, f"{function.name}({arguments})", function.result, type, depth - 1), function.result


def comparison_of_wholes(scope: Scope, depth: int) -> Value | None:
    def is_comparable(type: Type) -> bool:
        is_exact = all(leaf.kind != Kind.ROUGH for _, leaf in leaves(type))
        return is_exact and not isinstance(type, Basic) and scope.language.is_assignable(type)

    if not (types := [variable.type for variable in scope.variables.values() if is_comparable(variable.type)]):
        return None
    type, operator = scope.language.random.choice(types), scope.language.random.choice(["==", "!="])
    return Value(f"({stored(scope, type, depth - 1)} {operator} {stored(scope, type, 0)})", BOOL, STORED[Kind.BOOL])


def operation(scope: Scope, type: Basic, depth: int) -> Value:
    language = scope.language
    if type.kind in FLOATS and not type.is_matrix and not scope.is_constant and language.chance(0.05):
        offered = lookups(language, type, scope.is_fragment)
    else:
        offered = language.random.choice(families(language, type))(language, type)
    chosen = language.random.choice(list(offered))
    operands = [value(scope, operand, depth - 1 - operand.is_matrix) for operand in chosen.operands]
    if chosen.limit:
        operands = [operand.within(chosen.limit) for operand in operands]
    return Value(chosen.template.format(*operands), type, chosen.bound(*(operand.bound for operand in operands)))


def unlimited(scope: Scope, type: Basic, depth: int) -> Value:
    language = scope.language
    if depth <= 0 or language.chance(0.1):
        if language.chance(0.2) or not (variable := readable(scope, type)):
            return literal(scope, type)
        bound = variable.bound or bound_within(variable.type, type)
        return Value(select(scope, variable.text, variable.type, type, depth), type, bound)
    if language.chance(0.15) and (call := pure_call(scope, type, depth)):
        text, result = call
        return Value(text, type, bound_within(result, type))
    if type == BOOL and language.chance(0.1) and (comparison := comparison_of_wholes(scope, depth)):
        return comparison
    if language.chance(0.08):
        condition, first, second = (value(scope, part, depth - 1) for part in (BOOL, type, type))
        return Value(f"({condition} ? {first} : {second})", type, first.bound | second.bound)
    if language.chance(0.08) and contains(whole := language.basic(type.kind), type, is_written=False):
        inner = value(scope, whole, depth - 1)
        return Value(select(scope, inner.text, whole, type, depth - 1), type, inner.bound)
    return operation(scope, type, depth)


def value(scope: Scope, type: Basic, depth: int) -> Value:
    """Fit to be an operand."""
    return unlimited(scope, type, depth).within(OPERAND[type.kind])


def stored(scope: Scope, type: Type, depth: int) -> str:
    """Fit to be assigned."""
    if isinstance(type, Basic):
        return unlimited(scope, type, depth).within(STORED[type.kind]).text
    language = scope.language
    if depth > 0 and language.chance(0.3) and (call := pure_call(scope, type, depth)):
        return call[0]
    if depth > 0 and isinstance(type, Struct) and language.chance(0.15):
        return f"({value(scope, BOOL, depth - 1)} ? {stored(scope, type, 0)} : {stored(scope, type, 0)})"
    if language.chance(0.7) and (variable := readable(scope, type)):
        return select(scope, variable.text, variable.type, type, depth)
    return f"{type}({', '.join(stored(scope, member, depth - 1) for member in members(type).values())})"
