"""The system of rules that every language is read into."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from nrw.display import repr_html
from nrw.errors import Notice, NrwError
from nrw.rules.language import PLAIN_RULES, Language
from nrw.rules.notation import Notation
from nrw.rules.rule import Rule
from nrw.rules.trees import Tree, definitional_tree, definitional_trees
from nrw.terms import App, Lit, Symbol, Term, symbols

Predicate: TypeAlias = Callable[..., Iterable[Sequence[Term] | None]]
"""A predicate written in Python. It gets the call's arguments with all bindings applied, and gives
for each solution one term for each argument, to be unified with it. None is "no answer yet"."""

Function: TypeAlias = Callable[..., Term | None]
"""A function written in Python. It gets ground normal forms, and gives a constructor term, or None
to fail. The call waits while an argument holds an unknown."""


class Declaration(NamedTuple):
    """What a file says about a symbol. A sort is None where the file gives none."""

    argument_sorts: tuple[str | None, ...]
    sort: str | None = None
    is_constructor: bool | None = None
    """None where the file does not say."""


@dataclass(frozen=True, eq=False, repr=False)
class System:
    """Rules, and what else their file said. It never changes, so analyses may be cached on it."""

    rules: Sequence[Rule]
    terms: Sequence[Term] = ()
    """The file's own terms to reduce."""
    notation: Notation = field(default_factory=Notation)
    language: Language = PLAIN_RULES
    declarations: Mapping[Symbol, Declaration] = field(default_factory=dict)
    """In the order of the source, which is the order in which constructors compare."""
    library: Mapping[Symbol, Sequence[Rule]] = field(default_factory=dict)
    """Bundled definitions, which `rules` hide. Ask by symbol: it may load them on demand."""
    predicates: Mapping[Symbol, Predicate] = field(default_factory=dict)
    functions: Mapping[Symbol, Function] = field(default_factory=dict)
    rigid: frozenset[Symbol] = frozenset()
    """Functions that wait for an unknown where others would bind it."""
    tree_choices: Mapping[Symbol, int] = field(default_factory=dict)
    """Which of its definitional trees a function uses, from 0."""
    name: str = "<rules>"
    warnings: Sequence[Notice] = ()
    _repr_html_ = repr_html

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", tuple(self.rules))
        for rule in self.rules:
            if not (
                isinstance(rule, Rule) and isinstance(rule.lhs, Term) and isinstance(rule.rhs, Term)
            ):
                raise TypeError(f"a system is made of Rules between two terms, not {rule!r:.80}")
            if isinstance(rule.lhs, Lit):
                raise NrwError(f"the literal {rule.lhs} is a value, and cannot be a left side")

    def __repr__(self) -> str:
        return f"<System {self.name}: {len(self.rules)} rules>"

    @property
    def semantics(self) -> str:
        """A label for people. Code asks `language` for the property that it needs."""
        return self.language.name

    @cached_property
    def definitions(self) -> Mapping[Symbol, Sequence[Rule]]:
        """The rules by the root of their left side. Those from a bare variable are left out."""
        grouped: dict[Symbol, list[Rule]] = {}
        for rule in self.rules:
            if isinstance(rule.lhs, App):
                grouped.setdefault(rule.lhs.symbol, []).append(rule)
        return grouped

    @cached_property
    def variable_rules(self) -> Sequence[Rule]:
        """The rules whose left side is a bare variable, which match everywhere."""
        return [rule for rule in self.rules if not isinstance(rule.lhs, App)]

    @cached_property
    def signature(self) -> Sequence[Symbol]:
        """The symbols that are declared or occur in the rules, in order of appearance."""
        used = symbols(*(term for rule in self.rules for term in rule.terms))
        return list(dict.fromkeys([*self.declarations, *used]))

    def rules_for(self, symbol: Symbol) -> Sequence[Rule]:
        return self.definitions.get(symbol) or self.library.get(symbol, ())

    def is_primitive(self, symbol: Symbol) -> bool:
        """Whether the engines or Python, and not rules, give this function its meaning."""
        return symbol in self.language.primitives or symbol in self.functions

    def is_defined(self, symbol: Symbol) -> bool:
        """Whether the symbol is a function. Every other one is a constructor."""
        return symbol in self.definitions or symbol in self.library or self.is_primitive(symbol)

    def is_constructor_term(self, term: Term) -> bool:
        return not any(map(self.is_defined, symbols(term)))

    def reachable(self, *terms: Term) -> list[Symbol]:
        """The functions that the terms reach through right sides, left sides and conditions."""
        found: dict[Symbol, None] = {}
        pending = symbols(*terms, *(t for rule in self.variable_rules for t in rule.terms))[::-1]
        while pending:
            symbol = self.language.function_called(self, pending.pop())
            if symbol not in found and self.is_defined(symbol):
                found[symbol] = None
                rules = self.rules_for(symbol)
                pending += symbols(*(term for rule in rules for term in rule.terms))[::-1]
        return list(found)

    @cached_property
    def arities(self) -> Mapping[str, int]:
        """Of the functions, by name. Where a name has several, of the last."""
        return dict([*self.language.primitives, *self.functions, *self.library, *self.definitions])

    def restricted_to(self, *terms: Term) -> System:
        """The system of just the rules that the terms reach, the library's among them."""
        reached = self.reachable(*terms)
        kept = set(reached)
        own = [r for r in self.rules if not isinstance(r.lhs, App) or r.lhs.symbol in kept]
        bundled = [r for s in reached if s not in self.definitions for r in self.rules_for(s)]
        return replace(self, rules=own + bundled)

    @cached_property
    def _trees(self) -> dict[Symbol, Tree | None]:
        return {}

    def tree(self, symbol: Symbol) -> Tree | None:
        """The function's definitional tree, with or-nodes only where they are needed.

        None if it has no rules, or a left side that is not a linear pattern of constructors.
        """
        if symbol not in self._trees:
            rules, choice = self.rules_for(symbol), self.tree_choices.get(symbol, 0)
            self._trees[symbol] = definitional_tree(rules, self.is_defined, choice)
        return self._trees[symbol]

    def trees(self, symbol: Symbol) -> Iterator[Tree]:
        """All the function's definitional trees, the one that branches leftmost first."""
        return definitional_trees(self.rules_for(symbol), self.is_defined)


def require_system(system: object) -> None:
    if not isinstance(system, System):
        raise TypeError(f"expected a System, from nrw.load or nrw.parse, and got {system!r:.80}")
