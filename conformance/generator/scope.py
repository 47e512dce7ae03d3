"""What the code at one point of a shader may use."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from random import Random

from .bounds import Bound
from .datatypes import FLOATS, Array, Basic, Kind, Struct, Type


@dataclass(frozen=True)
class Variable:
    text: str
    type: Type
    is_writable: bool = False
    is_constant: bool = False
    is_uniform: bool = False
    is_global: bool = False
    bound: Bound | None = None
    """If it is not that of `STORED`."""
    is_counter: bool = False
    """An integer from 0 to the size of its bound."""


@dataclass(frozen=True)
class Parameter:
    qualifier: str
    type: Type

    @property
    def is_written(self) -> bool:
        return "out" in self.qualifier


@dataclass(frozen=True)
class Function:
    name: str
    parameters: list[Parameter]
    result: Type | None
    is_pure: bool
    cost: int


@dataclass
class Language:
    """What the two shaders of a program share."""

    random: Random
    version: int
    structs: list[Struct] = field(default_factory=list)
    serials: Iterator[int] = field(default_factory=count)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def name(self, prefix: str) -> str:
        return f"{prefix}{next(self.serials)}"

    def kind(self, *kinds: Kind) -> Kind:
        """One of these that the version has."""
        return self.random.choice([kind for kind in kinds if kind != Kind.UINT or self.version >= 130])

    def basic(self, *kinds: Kind, matrices: bool = True) -> Basic:
        kind = self.kind(*kinds or [*Kind, *FLOATS])
        if matrices and kind in FLOATS and self.chance(0.15):
            rows = self.random.randint(2, 4)
            return Basic(kind, rows, self.side(rows))
        return Basic(kind, self.random.choice([1, 1, 2, 3, 4]))

    def side(self, other: int) -> int:
        """For a matrix that has the `other` side."""
        return self.random.randint(2, 4) if self.version >= 120 else other

    def type(self) -> Type:
        single = self.random.choice(self.structs) if self.structs and self.chance(0.15) else self.basic()
        longest = 5 if isinstance(single, Basic) and not single.is_matrix else 2
        return Array(single, self.random.randint(1, longest)) if self.chance(0.15) else single

    def is_assignable(self, type: Type) -> bool:
        return self.version >= 120 or not isinstance(type, Array)

    def assignable_type(self) -> Type:
        type = self.type()
        return type if self.is_assignable(type) else self.assignable_type()


@dataclass
class Budget:
    """Statements that a function may still run, with those of its loops and calls."""

    left: int


@dataclass
class Scope:
    language: Language
    is_fragment: bool
    budget: Budget
    variables: dict[str, Variable] = field(default_factory=dict)
    functions: list[Function] = field(default_factory=list)
    repeats: int = 1
    """How often the loops around this point may go round."""
    is_pure: bool = False
    """The code may change nothing but its own variables."""
    is_constant: bool = False
    may_hide_globals: bool = True

    def inner(self, repeats: int = 1) -> "Scope":
        return replace(self, variables=dict(self.variables), repeats=self.repeats * repeats)

    def without(self, *names: str) -> "Scope":
        return replace(self, variables={name: found for name, found in self.variables.items() if name not in names})

    def unchanging(self) -> "Scope":
        return replace(
            self.without(*(name for name, found in self.variables.items() if found.is_writable)), functions=[]
        )

    def constants(self) -> "Scope":
        variables = {name: found for name, found in self.variables.items() if found.is_constant}
        return replace(self, variables=variables, functions=[], is_constant=True)

    def add(self, variable: Variable) -> None:
        self.variables[variable.text] = variable

    def writable(self) -> list[Variable]:
        variables = self.variables.values()
        return [found for found in variables if found.is_writable and not (found.is_global and self.is_pure)]

    def affordable(self) -> list[Function]:
        return [function for function in self.functions if function.cost * self.repeats <= self.budget.left]

    def procedure(self) -> Function | None:
        """A function with side effects that may be called here."""
        functions = [function for function in self.affordable() if not function.is_pure and not self.is_pure]
        return self.language.random.choice(functions) if functions else None

    def spend(self, cost: int) -> None:
        self.budget.left -= cost * self.repeats
