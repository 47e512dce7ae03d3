"""Expressions with side effects. They are joined only by the operators that fix the order of evaluation."""

from .bounds import STORED, Bound, Value
from .datatypes import BOOL, FLOATS, Basic, Kind, Type, contains, leaves, members
from .expressions import select, stored, value
from .scope import Function, Scope, Variable

DEPTH = 3
# What a term may lose, as a share of its size, in a sum of a thousand terms that is then interpolated.
SUMMING_ERROR = 2**-13
WEIGHTS = [1, -3, 5, -7]
# The remainder of a division by it depends on every bit.
PRIME = 251


def note(observed: Value) -> str:
    """Makes the picture depend on every component."""
    type = observed.type
    if type.is_matrix:
        columns = (Value(f"{observed}[{index}]", type.column, observed.bound) for index in range(type.columns))
        return f"({', '.join(map(note, columns))})"
    if type.kind == Kind.UINT:
        return note(Value(f"{type.of(Kind.INT)}({observed} % {PRIME}u)", type.of(Kind.INT), Bound(PRIME)))
    floats = f"{type.of(Kind.EXACT)}({observed})" if type.kind not in FLOATS else observed.text
    weights = [weight / 4 if type.kind == Kind.ROUGH else float(weight) for weight in WEIGHTS[: type.rows]]
    text = f"dot({floats}, vec{type.rows}{tuple(weights)})" if type.rows > 1 else floats
    if type.kind != Kind.ROUGH:
        return f"exactly({text})"
    bound = observed.bound * Bound(max(1, sum(map(abs, weights))))
    return f"roughly({text}, {bound.error + bound.size * SUMMING_ERROR:.2e})"


def notes(variable: Variable) -> list[str]:
    parts = leaves(variable.type, variable.text)
    return [note(Value(text, leaf, variable.bound or STORED[leaf.kind])) for text, leaf in parts]


def some_part(scope: Scope, whole: Type) -> Type:
    language = scope.language
    if language.is_assignable(whole) and language.chance(0.5):
        return whole
    if isinstance(whole, Basic):
        return Basic(whole.kind, language.random.randint(1, whole.rows))
    return some_part(scope, language.random.choice(list(members(whole).values())))


def update_bits(scope: Scope, target: str, type: Basic) -> str:
    """For unsigned integers, which may wrap round."""
    random = scope.language.random
    operand = value(scope, random.choice([type, type.scalar]), DEPTH - 1)
    templates = ["{}++", "--{}", "{} /= {} | 1u", "{} %= {} | 1u", "{} <<= {} & 31u", "{} >>= {} & 31u"]
    return random.choice(templates + [f"{{}} {operator}= {{}}" for operator in "+-*&|^"]).format(target, operand)


def update(scope: Scope, target: str, type: Basic) -> str:
    """A compound assignment or a step, and then what brings the target back within `STORED`."""
    language, before = scope.language, STORED[type.kind]
    operator = language.random.choice(["+=", "-=", "*=", "/=", "++", "--"])
    if operator in ("++", "--"):
        text, after = language.random.choice([target + operator, operator + target]), before + Bound(1)
    elif operator == "/=":
        is_whole = type.kind == Kind.INT
        text, after = f"{target} /= {3 if is_whole else 2.0}", before if is_whole else before * Bound(0.5, places=1)
    else:
        other, terms = language.random.choice([type, type.scalar]), 1
        if operator == "*=" and other.count > 1 and (type.is_matrix or type.kind in FLOATS and language.chance(0.3)):
            terms = type.columns if type.is_matrix else type.rows
            other = Basic(type.kind, terms, terms)
        operand = value(scope, other, DEPTH - 1)
        text = f"{target} {operator} {operand}"
        after = (before * operand.bound).summed(terms) if operator == "*=" else before + operand.bound
    settled = Value(target, type, after).within(before).text
    return text if settled == target else f"{text}, {target} = {settled}"


def assignment(scope: Scope) -> str | None:
    if not (variables := scope.writable()):
        return None
    variable = scope.language.random.choice(variables)
    type = some_part(scope, variable.type)
    if isinstance(type, Basic) and type.kind != Kind.BOOL and scope.language.chance(0.4):
        # The target is written twice, so the first time must not change its indices.
        target = select(scope.without(variable.text), variable.text, variable.type, type, 1, is_written=True)
        return (update_bits if type.kind == Kind.UINT else update)(scope, target, type)
    return f"{select(scope, variable.text, variable.type, type, 2, is_written=True)} = {stored(scope, type, DEPTH)}"


def call(scope: Scope, function: Function | None = None) -> str | None:
    """No variable takes two results, since they come back in no fixed order."""
    if not (function := function or scope.procedure()):
        return None
    arguments, free = [], scope.writable()
    for parameter in function.parameters:
        if not parameter.is_written:
            arguments.append(stored(scope, parameter.type, DEPTH - 1))
            continue
        if not (fitting := [found for found in free if contains(found.type, parameter.type, is_written=True)]):
            return None
        variable = scope.language.random.choice(fitting)
        free.remove(variable)
        # An index reads nothing that the call could change.
        arguments.append(select(scope.unchanging(), variable.text, variable.type, parameter.type, 1, is_written=True))
    scope.spend(function.cost)
    text, result = f"{function.name}({', '.join(arguments)})", function.result
    if result is None:
        return text
    selector, leaf = scope.language.random.choice(list(leaves(result)))
    return note(Value(text + selector + "[1]" * leaf.is_matrix, leaf.column, STORED[leaf.kind]))


def observation(scope: Scope) -> str | None:
    return None if scope.is_pure else note(value(scope, scope.language.basic(matrices=False), DEPTH))


def effect(scope: Scope) -> str:
    scope.spend(1)
    make = scope.language.random.choice([assignment, assignment, call, call, observation])
    return make(scope) or assignment(scope) or observation(scope) or value(scope, BOOL, 1).text


def condition(scope: Scope, depth: int = 2) -> str:
    language = scope.language
    if depth == 0 or language.chance(0.6):
        return value(scope, BOOL, 2).text
    first = condition(scope, depth - 1)
    second = f"({effect(scope)}, {condition(scope, depth - 1)})"
    template = language.random.choice(
        ["({} && {})", "({} || {})", "!({} && {})", "({} ? {} : {})", "({0} ? {2} : {1})"]
    )
    return template.format(first, second, condition(scope, 0))
