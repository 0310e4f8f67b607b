"""The syntax tree. Patterns are read as expressions, and `at` is an offset in the source."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias, dataclass_transform

from nrw.languages.precedence import Operator

# Named tuples start far faster than dataclasses, but mypy takes exponential time on a union of
# recursive tuples. So it is shown dataclasses.
if TYPE_CHECKING:

    @dataclass_transform(frozen_default=True)
    class Node:
        def _replace(self, **changes: Any) -> Self: ...

else:
    Node = NamedTuple


class Name(Node):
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


class Type(Node):
    """A type variable, or a type constructor (`->`, `[]` and `(,)` among them) with arguments."""

    name: str
    args: tuple[Type, ...] = ()

    @property
    def is_variable(self) -> bool:
        return self.name[0] == "_" or self.name[0].islower()


class Constant(Node):
    """A number or a character."""

    value: int | float | str
    at: int


class Text(Node):
    value: str
    at: int


class Wildcard(Node):
    at: int


class Apply(Node):
    function: Expr
    args: tuple[Expr, ...]
    at: int


class Infix(Node):
    """An operator in a `Chain`. Where an operand is due, it is the unary minus."""

    name: Name


class Chain(Node):
    """Operands and operators, which cannot be grouped until the fixities are known."""

    items: tuple[Expr | Infix, ...]
    at: int


class Negation(Node):
    operand: Expr
    at: int


class RightSection(Node):
    operator: Name
    operand: Expr
    at: int


class ListOf(Node):
    items: tuple[Expr, ...]
    at: int


class Range(Node):
    first: Expr
    second: Expr | None
    last: Expr | None
    at: int


class Draw(Node):
    """The qualifier `pattern <- source`."""

    pattern: Expr
    source: Expr


class Comprehension(Node):
    element: Expr
    qualifiers: tuple[Qualifier, ...]
    at: int


class Lambda(Node):
    patterns: tuple[Expr, ...]
    body: Expr
    at: int


class Let(Node):
    declarations: list[Declaration]
    body: Expr
    at: int


class If(Node):
    condition: Expr
    consequent: Expr
    alternative: Expr
    at: int


class Case(Node):
    flexible: bool
    scrutinee: Expr
    alternatives: list[Clause]
    at: int


class Do(Node):
    """Only its extent is kept, since it is refused."""

    end: int
    at: int


class As(Node):
    name: Name
    pattern: Expr
    at: int


class Lazy(Node):
    pattern: Expr
    at: int


class Typed(Node):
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


class Body(Node):
    """A right side. Only a sole branch may have no guard."""

    branches: tuple[tuple[Expr | None, Expr], ...]
    where: list[Declaration]


class Clause(Node):
    """A rule, or with no name an alternative of a `case`."""

    name: str
    patterns: tuple[Expr, ...]
    body: Body
    at: int


class PatternBinding(Node):
    pattern: Expr
    body: Body
    at: int


class Free(Node):
    names: list[Name]


class External(Node):
    names: list[Name]


class Signature(Node):
    names: list[Name]
    type: Type


class Fixity(Node):
    operators: list[Operator]


Declaration: TypeAlias = Clause | PatternBinding | Free | External | Signature | Fixity
Qualifier: TypeAlias = Draw | list[Declaration] | Expr


class Data(Node):
    name: Name
    parameters: tuple[str, ...]
    constructors: list[tuple[Name, tuple[Type, ...]]]
    is_newtype: bool


class Synonym(Node):
    name: Name
    parameters: tuple[str, ...]
    type: Type


class Item(Node):
    """An entry of an import or export list: `f`, `T`, `T(A, B)`, `T(..)` or `module M`."""

    name: Name
    members: tuple[str, ...] = ()
    is_module: bool = False


class Import(Node):
    module: str
    at: int
    alias: str
    qualified: bool = False
    hiding: bool = False
    items: list[Item] | None = None


class ModuleText(Node):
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
