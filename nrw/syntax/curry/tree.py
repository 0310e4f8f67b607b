"""The syntax tree. Patterns are read as expressions, and `at` is an offset in the source."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from nrw.syntax.precedence import Operator


class Name(NamedTuple):
    text: str
    at: int
    qualifier: str = ""
    miscased: bool = False
    """Curry lets a constructor start with a small letter, and a function with a capital or `:`."""

    @property
    def is_constructor(self) -> bool:
        return self.looks_like_constructor != self.miscased

    @property
    def looks_like_constructor(self) -> bool:
        return self.text[0] in ":([" or self.text[0].isupper()

    def __str__(self) -> str:
        return f"{self.qualifier}.{self.text}" if self.qualifier else self.text


class Type(NamedTuple):
    """A type variable, or a type constructor (`->`, `[]` and `(,)` among them) with arguments."""

    name: str
    args: tuple[Type, ...] = ()

    @property
    def is_variable(self) -> bool:
        return self.name[0] == "_" or self.name[0].islower()


class Constant(NamedTuple):
    """A number or a character."""

    value: int | float | str
    at: int


class Text(NamedTuple):
    value: str
    at: int


class Wildcard(NamedTuple):
    at: int


class Apply(NamedTuple):
    function: Expr
    args: tuple[Expr, ...]
    at: int


class Infix(NamedTuple):
    """An operator in a `Chain`. Where an operand is due, it is the unary minus."""

    name: Name


class Chain(NamedTuple):
    """Operands and operators, which cannot be grouped until the fixities are known."""

    items: tuple[Expr | Infix, ...]
    at: int


class Negation(NamedTuple):
    operand: Expr
    at: int


class RightSection(NamedTuple):
    operator: Name
    operand: Expr
    at: int


class ListOf(NamedTuple):
    items: tuple[Expr, ...]
    at: int


class Range(NamedTuple):
    first: Expr
    second: Expr | None
    last: Expr | None
    at: int


class Draw(NamedTuple):
    """The qualifier `pattern <- source`."""

    pattern: Expr
    source: Expr


class Comprehension(NamedTuple):
    element: Expr
    qualifiers: tuple[Qualifier, ...]
    at: int


class Lambda(NamedTuple):
    patterns: tuple[Expr, ...]
    body: Expr
    at: int


class Let(NamedTuple):
    declarations: list[Declaration]
    body: Expr
    at: int


class If(NamedTuple):
    condition: Expr
    consequent: Expr
    alternative: Expr
    at: int


class Case(NamedTuple):
    flexible: bool
    scrutinee: Expr
    alternatives: list[Clause]
    at: int


class Do(NamedTuple):
    """Only its extent is kept, since it is refused."""

    end: int
    at: int


class As(NamedTuple):
    name: Name
    pattern: Expr
    at: int


class Lazy(NamedTuple):
    pattern: Expr
    at: int


class Typed(NamedTuple):
    expression: Expr
    type: Type
    at: int


Expr: TypeAlias = (
    Name
    | Constant
    | Text
    | Wildcard
    | Apply
    | Chain
    | Negation
    | RightSection
    | ListOf
    | Range
    | Comprehension
    | Lambda
    | Let
    | If
    | Case
    | Do
    | As
    | Lazy
    | Typed
)


class Body(NamedTuple):
    """A right side. Only a sole branch may have no guard."""

    branches: tuple[tuple[Expr | None, Expr], ...]
    where: list[Declaration]


class Clause(NamedTuple):
    """A rule, or with no name an alternative of a `case`."""

    name: str
    patterns: tuple[Expr, ...]
    body: Body
    at: int


class PatternBinding(NamedTuple):
    pattern: Expr
    body: Body
    at: int


class Free(NamedTuple):
    names: list[Name]


class External(NamedTuple):
    names: list[Name]


class Signature(NamedTuple):
    names: list[Name]
    type: Type


class Fixity(NamedTuple):
    operators: list[Operator]


Declaration: TypeAlias = Clause | PatternBinding | Free | External | Signature | Fixity
Qualifier: TypeAlias = Draw | list[Declaration] | Expr


class Data(NamedTuple):
    name: Name
    parameters: tuple[str, ...]
    constructors: list[tuple[Name, tuple[Type, ...]]]
    is_newtype: bool


class Synonym(NamedTuple):
    name: Name
    parameters: tuple[str, ...]
    type: Type


class Item(NamedTuple):
    """An entry of an import or export list: `f`, `T`, `T(A, B)`, `T(..)` or `module M`."""

    name: Name
    members: tuple[str, ...] = ()
    is_module: bool = False


class Import(NamedTuple):
    module: str
    at: int
    alias: str
    qualified: bool = False
    hiding: bool = False
    items: list[Item] | None = None


class ModuleText(NamedTuple):
    name: str | None
    exports: list[Item] | None
    declarations: list[Import | Data | Synonym | Declaration]
    miscased: frozenset[str]


def tuple_name(size: int) -> str:
    return f"({',' * (size - 1)})"


def is_built_in(name: str) -> bool:
    """Whether this is a constructor of lists or tuples."""
    return name[0] in "([" or name == ":"


def plain(expression: Expr) -> Body:
    return Body(((None, expression),), [])
