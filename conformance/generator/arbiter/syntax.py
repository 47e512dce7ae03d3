"""The part of GLSL 3.30 that the generator writes."""

from dataclasses import dataclass
from typing import Any, cast

from lark import Lark

GRAMMAR = r"""
shader: (struct | uniform_block | function | declaration)*
struct: "struct" TYPE "{" fields "}" ";"
uniform_block: "layout" "(" /std140(, row_major)?/ ")" QUALIFIER NAME "{" fields "}" [NAME] ";"
fields: declaration+
function: type NAME "(" _list{parameter}? ")" block
parameter: [QUALIFIER] type NAME ["[" INTEGER "]"]
declaration: [QUALIFIER] type _list{declarator} ";"
declarator: NAME ["[" INTEGER "]"] ["=" assigned]
type: TYPE ["[" INTEGER "]"]
_list{item}: item ("," item)*

block: "{" statement* "}"
?statement: block
    | declaration
    | expression ";"
    | ";" -> block
    | "if" "(" expression ")" statement ["else" statement] -> branch
    | "for" "(" declaration expression ";" expression ")" statement -> for_loop
    | "while" "(" expression ")" statement -> while_loop
    | "do" statement "while" "(" expression ")" ";" -> do_loop
    | "switch" "(" expression ")" "{" (label | statement)* "}" -> switch
    | JUMP [expression] ";" -> jump
label: ("case" signed | "default") ":"

?expression: assigned | expression "," assigned -> sequence
?assigned: chosen | signed ASSIGN assigned -> assignment
?chosen: either | either "?" expression ":" assigned -> choice
?either: one | either "||" one -> logical_or
?one: both | one XOR both -> binary
?both: any_bit | both "&&" any_bit -> logical_and
?any_bit: one_bit | any_bit BIT_OR one_bit -> binary
?one_bit: both_bits | one_bit BIT_XOR both_bits -> binary
?both_bits: equal | both_bits BIT_AND equal -> binary
?equal: ordered | equal EQUALITY ordered -> binary
?ordered: shifted | ordered ORDER shifted -> binary
?shifted: sum | shifted SHIFT sum -> binary
?sum: product | sum SIGN product -> binary
?product: signed | product FACTOR signed -> binary
?signed: selected | (SIGN | NOT) signed -> unary | STEP signed -> step_before
?selected: "(" expression ")"
    | NAME -> variable
    | (INTEGER | UNSIGNED | FLOAT | BOOLEAN) -> literal
    | type "(" _list{assigned} ")" -> construction
    | NAME "(" _list{assigned}? ")" -> call
    | selected "[" expression "]" -> element
    | selected "." NAME -> field
    | selected STEP -> step_after

TYPE.2: /(void|bool|u?int|float|[biu]?vec\d|mat\d(x\d)?|sampler\dD|S\d+)\b/
QUALIFIER.2: /(const in|flat in|flat out|const|in|out|inout|uniform|attribute|varying)\b/
JUMP.2: /(break|continue|return|discard)\b/
BOOLEAN.2: /(true|false)\b/
NAME: /[A-Za-z_]\w*/
FLOAT.2: /\d+(\.\d*(e[-+]\d+)?|e[-+]\d+)/
UNSIGNED.2: /\d+u/
INTEGER: /\d+/
STEP.3: "++" | "--"
EQUALITY.3: "==" | "!="
ASSIGN.2: /([-+*\/%&|^]|<<|>>)?=/
SHIFT.1: "<<" | ">>"
ORDER: /[<>]=?/
SIGN: /[-+]/
FACTOR: /[*\/%]/
BIT_AND: "&"
BIT_OR: "|"
BIT_XOR: "^"
XOR: "^^"
NOT: /[!~]/

%ignore /\s+/
%ignore /#version .*/
"""


@dataclass
class Node:
    kind: str
    """The name of its rule, or the name after `->`."""
    children: list[Any]
    """Nodes and named tokens, with `None` for what is in square brackets and absent."""


PARSER = Lark(GRAMMAR, start="shader", parser="lalr", tree_class=Node)


def parse(source: str) -> Node:
    return cast(Node, PARSER.parse(source))
