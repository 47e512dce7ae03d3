"""Runs a shader once, by walking its syntax tree."""

from collections import ChainMap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from lark import Token

from ..datatypes import Array, Basic, Kind, Struct, Type, members
from .functions import BUILT_IN
from .syntax import Node
from .values import BINARY, UNARY, Value, construct, copied, shaped, undefined

Given = Value | list[float]
"""A varying or a sampler comes whole. Uniforms and attributes come as the components of each basic part."""

SIDES = (2, 3, 4)
VECTORS = [Basic(kind, rows) for kind in (Kind.BOOL, Kind.INT, Kind.UINT, Kind.ROUGH) for rows in (1, *SIDES)]
MATRICES = [Basic(Kind.ROUGH, rows, columns) for rows in SIDES for columns in SIDES]
PLACES = ("variable", "element", "field")
COMPONENTS = {letter: index for letters in ("xyzw", "rgba", "stpq") for index, letter in enumerate(letters)}


@dataclass
class Jump(Exception):
    keyword: str
    result: Value | None = None


@dataclass(frozen=True)
class Place:
    """What can be assigned: `holder[key]`."""

    holder: Any
    key: str | int | list[int]

    def read(self) -> Value:
        return copied(self.holder[self.key])

    def write(self, value: Value) -> Value:
        """In place, since an `out` argument may be waiting to write a part of this."""
        if isinstance(value, dict):
            for selector, member in value.items():
                Place(self.holder[self.key], selector).write(member)
        elif isinstance(self.holder, dict):
            self.holder[self.key][...] = value
        else:
            self.holder[self.key] = value
        return value


class Invocation:
    """Has a method for each kind of node but `PLACES`, which takes the node's children."""

    def __init__(self, shader: Node, given: Mapping[str, Given], built_in: dict[str, Value]) -> None:
        self.given = given
        self.types: dict[str, Type] = {str(type): type for type in VECTORS + MATRICES}
        self.functions: dict[str, list[Node]] = {}
        self.globals = built_in
        self.variables = ChainMap(self.globals)
        self.varying_names: list[str] = []
        self.is_discarded = False
        for node in shader.children:
            self.run(node)
        try:
            self.call("main")
        except Jump:  # Only `discard` leaves a function this way.
            self.is_discarded = True

    def varyings(self) -> dict[str, Value]:
        return {name: self.globals[name] for name in self.varying_names}

    def run(self, node: Node) -> Any:
        return self.place(node).read() if node.kind in PLACES else getattr(self, node.kind)(*node.children)

    @contextmanager
    def scope(self, variables: ChainMap[str, Value]) -> Iterator[None]:
        outer, self.variables = self.variables, variables
        try:
            yield
        finally:
            self.variables = outer

    # Declarations

    def type(self, name: str, length: str | None) -> Type:
        element = self.types[name]
        assert not isinstance(element, Array)
        return Array(element, int(length)) if length else element

    def fields(self, *declarations: Node) -> dict[str, Type]:
        fields = {}
        for _, type, declarator in (declaration.children for declaration in declarations):
            field, length, _ = declarator.children
            fields[field] = self.type(type.children[0], length)
        return fields

    def struct(self, name: str, fields: Node) -> None:
        self.types[name] = Struct(name, self.run(fields))

    def uniform_block(self, _layout: str, _qualifier: str, name: str, fields: Node, instance: str | None) -> None:
        variables = {instance: Struct(name, self.run(fields))} if instance else self.run(fields)
        self.variables.update({text: self.assembled(text, type) for text, type in variables.items()})

    def function(self, _result: Node, name: str, *parameters_and_body: Node) -> None:
        self.functions[name] = list(parameters_and_body)

    def declaration(self, qualifier: str | None, type: Node, *declarators: Node) -> None:
        for name, length, initialiser in (declarator.children for declarator in declarators):
            if qualifier in ("varying", "flat out"):
                self.varying_names.append(name)
            given = self.given.get(name)
            if initialiser:
                self.variables[name] = copied(self.run(initialiser))
            elif given is None or isinstance(given, list):
                self.variables[name] = self.assembled(name, self.type(type.children[0], length))
            else:
                self.variables[name] = given

    def assembled(self, text: str, type: Type) -> Value:
        """From the components that are given for each of its parts. The other parts are undefined."""
        if not isinstance(type, Basic):
            return {selector: self.assembled(text + selector, member) for selector, member in members(type).items()}
        components = self.given.get(text)
        return shaped(type, components) if isinstance(components, list) else undefined(type)

    # Statements

    def block(self, *statements: Node) -> None:
        with self.scope(self.variables.new_child()):
            for statement in statements:
                self.run(statement)

    def branch(self, condition: Node, then: Node, otherwise: Node | None) -> None:
        if chosen := then if self.run(condition) else otherwise:
            self.run(chosen)

    def switch(self, selector: Node, *body: Node) -> None:
        labels = {index: node.children for index, node in enumerate(body) if node.kind == "label"}
        chosen = self.run(selector)
        starts = [index for index, label in labels.items() if label and self.run(*label) == chosen]
        starts += [index for index, label in labels.items() if not label]
        try:
            self.block(*(node for node in body[next(iter(starts), len(body)) :] if node.kind != "label"))
        except Jump as jump:
            if jump.keyword != "break":
                raise

    def goes_round(self, body: Node) -> bool:
        """Runs the body of a loop. False after a `break`."""
        try:
            self.run(body)
        except Jump as jump:
            if jump.keyword not in ("break", "continue"):
                raise
            return jump.keyword == "continue"
        return True

    def for_loop(self, start: Node, condition: Node, step: Node, body: Node) -> None:
        with self.scope(self.variables.new_child()):
            self.run(start)
            while self.run(condition) and self.goes_round(body):
                self.run(step)

    def while_loop(self, condition: Node, body: Node) -> None:
        while self.run(condition) and self.goes_round(body):
            pass

    def do_loop(self, body: Node, condition: Node) -> None:
        while self.goes_round(body) and self.run(condition):
            pass

    def jump(self, keyword: str, result: Node | None) -> None:
        raise Jump(keyword, self.run(result) if result else None)

    # Expressions

    def place(self, node: Node) -> Place:
        match node.kind, node.children:
            case "variable", [name]:
                return Place(next(scope for scope in self.variables.maps if name in scope), name)
            case "element" | "field", [whole, selector]:
                outer = self.place(whole)
                holder = outer.holder[outer.key]
                if isinstance(selector, Node):
                    index = int(self.run(selector))
                    return Place(holder, f"[{index}]" if isinstance(holder, dict) else index)
                if isinstance(holder, dict):
                    return Place(holder, f".{selector}")
                indices = [COMPONENTS[letter] for letter in selector]
                return Place(holder, indices if len(indices) > 1 else indices[0])
            case _:
                return Place([self.run(node)], 0)

    def literal(self, token: Token) -> Value:
        if token.type == "BOOLEAN":
            return np.array(token == "true")
        if token.type == "UNSIGNED":
            return np.array(int(token[:-1]), np.uint32)
        return np.array(int(token) if token.type == "INTEGER" else float(token))

    def sequence(self, first: Node, second: Node) -> Any:
        self.run(first)
        return self.run(second)

    def choice(self, condition: Node, then: Node, otherwise: Node) -> Any:
        return self.run(then if self.run(condition) else otherwise)

    def logical_or(self, first: Node, second: Node) -> Any:
        return self.run(first) or self.run(second)

    def logical_and(self, first: Node, second: Node) -> Any:
        return self.run(first) and self.run(second)

    def unary(self, operator: str, operand: Node) -> Value:
        return np.asarray(UNARY[operator](self.run(operand)))

    def binary(self, left: Node, operator: str, right: Node) -> Value:
        return np.asarray(BINARY[operator](self.run(left), self.run(right)))

    def assignment(self, target: Node, operator: str, source: Node) -> Value:
        place, value = self.place(target), self.run(source)
        return place.write(value if operator == "=" else np.asarray(BINARY[operator[:-1]](place.read(), value)))

    def step_before(self, operator: str, target: Node) -> Value:
        place = self.place(target)
        return place.write(np.asarray(BINARY[operator[0]](place.read(), 1)))

    def step_after(self, target: Node, operator: str) -> Value:
        place = self.place(target)
        before = place.read()
        place.write(BINARY[operator[0]](before, 1))
        return before

    def construction(self, type: Node, *arguments: Node) -> Value:
        return construct(self.run(type), [self.run(argument) for argument in arguments])

    def call(self, name: str, *arguments: Node) -> Value | None:
        if name == "modf":
            fraction, whole = np.modf(self.run(arguments[0]))
            self.place(arguments[1]).write(whole)
            return np.asarray(fraction)
        if name in BUILT_IN:
            return np.asarray(BUILT_IN[name](*map(self.run, arguments)))
        *parameters, body = self.functions[name]
        own, written, result = {}, {}, None
        for parameter, argument in zip(parameters, arguments, strict=True):
            qualifier, _, parameter_name, _ = parameter.children
            place = self.place(argument)
            own[parameter_name] = place.read()
            if qualifier in ("out", "inout"):
                written[parameter_name] = place
        with self.scope(ChainMap(own, self.globals)):
            try:
                self.run(body)
            except Jump as jump:
                if jump.keyword != "return":
                    raise
                result = jump.result
        for parameter_name, place in written.items():
            place.write(own[parameter_name])
        return result
