"""Lambda lifting.

The translation makes *helpers*, functions whose rules still mention variables of the rule around
them, and leaves marks in terms for what binds variables. `Helpers.lifted` removes both.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from nrw.errors import Place
from nrw.languages.curry.syntax.symbols import Symbols
from nrw.rules import primitives
from nrw.rules.rule import Rule
from nrw.terms import App, Lit, Term, Var, fold, resolve, substitute, subterms, symbols, variables

_LET, _FREE, _OUTSIDE, _JOIN = "#let", "#free", "#outside", "#join"
_SMALL = 8
"""Up to this many symbols, building a term costs about what calling a helper for it would."""


def primitive(symbol: tuple[str, int], *args: Term) -> App:
    return App(symbol[0], args)


def let(bindings: Sequence[tuple[Var, Term]], body: Term) -> Term:
    """Share some values, of which none mentions these variables."""
    if not bindings:
        return body
    return App(_LET, (*(v for v, _ in bindings), *(value for _, value in bindings), body))


def free(unknowns: Sequence[Var], body: Term) -> Term:
    return App(_FREE, (*unknowns, body)) if unknowns else body


def value_set(search: Var, call: Term) -> Term:
    """The call's values. Each of its variables, captured ones too, is left outside the search."""
    return free([search], App(_OUTSIDE, (search, call)))


def is_small(term: Term) -> bool:
    return sum(1 for _ in islice(subterms(term), _SMALL + 1)) <= _SMALL


def _open_parts(term: Term) -> Iterator[Term]:
    pending = [term]
    while pending:
        node = pending.pop()
        if not node.ground:
            yield node
            if isinstance(node, App):
                pending += node.args


def _bindings(node: App, args: Sequence[Term]) -> list[tuple[Var, Term]]:
    size = len(args) // 2
    pairs = zip(node.args[:size], args[size:-1], strict=True)
    return [(variable, value) for variable, value in pairs if isinstance(variable, Var)]


def _bound_in(term: Term) -> set[Term]:
    bound: set[Term] = set()
    for node in _open_parts(term):
        if isinstance(node, App) and node.name in (_LET, _FREE):
            bound.update(node.args[: len(node.args) // 2 if node.name == _LET else -1])
    return bound


def _rebuilt(node: App, args: Sequence[Term]) -> Term:
    return App(node.name, tuple(args)) if args else node


def _same(variable: Var) -> Term:
    return variable


def _encapsulated(search: Term, call: Term) -> Term:
    bound = _bound_in(call) | {search}

    def unless_outside(node: App, args: Sequence[Term]) -> Term:
        is_outside = node.symbol == primitives.OUTER and node.args[0] is search
        return node if is_outside else _rebuilt(node, args)

    def outside(variable: Var) -> Term:
        return variable if variable in bound else primitive(primitives.OUTER, search, variable)

    return primitive(primitives.VALUES, search, fold(call, outside, unless_outside))


class Helpers:
    """The helpers of one top-level function or goal."""

    def __init__(self, names: Symbols) -> None:
        self._names = names
        self.rules: dict[str, list[Rule]] = {}
        self.rigid: set[str] = set()
        self._joins: dict[str, tuple[Term, str, Place]] = {}
        self._join_count = 0

    def add(self, name: str, patterns: Iterable[Term], body: Term, place: Place) -> None:
        self.rules.setdefault(name, []).append(Rule(App(name, tuple(patterns)), body, (), place))

    def new_join(self) -> App:
        """A stand-in for the rest of a `case`, which several branches may go on with."""
        self._join_count += 1
        return App(f"{_JOIN}{self._join_count}")

    def define_join(self, join: App, rest: Term, owner: str, place: Place) -> None:
        """Any join in `rest` is defined already."""
        self._joins[join.name] = rest, owner, place

    def mentioned(self, term: Term) -> set[Var]:
        """The variables of a term and of the helpers that it calls."""
        found: set[Var] = set()
        seen: set[str] = set()
        pending = [term]
        while pending:
            body = pending.pop()
            found.update(variables(body))
            for name in {name for name, _ in symbols(body)} - seen:
                seen.add(name)
                pending += [rule.rhs for rule in self.rules.get(name, ())]
                pending += self._joins.get(name, ())[:1]
        return found

    def lifted(self, root: str) -> dict[str, list[Rule]]:
        """The closed rules of `root`, and after them those of each helper that it uses."""
        self._resolve_joins()
        callers = self._callers(root)
        captured = self._captured(callers, root)

        def close(node: App, args: Sequence[Term]) -> Term:
            if node.name == _OUTSIDE:
                return _encapsulated(*args)
            extra = captured.get(node.name)
            return App(node.name, (*extra, *args)) if extra else _rebuilt(node, args)

        result: dict[str, list[Rule]] = {name: [] for name in callers}
        for name in callers:
            for rule in self.rules[name]:
                lhs, rhs = (fold(side, _same, close) for side in rule.terms)
                rhs = self._without_marks(rhs, name, rule.place, result)
                result[name].append(Rule(lhs, rhs, (), rule.place))
        return result

    def _resolve_joins(self) -> None:
        """A join that is small or used once is put in place, and any other becomes a helper."""
        if not self._joins:
            return
        bodies = [rule.rhs for rules in self.rules.values() for rule in rules]
        bodies += [rest for rest, _, _ in self._joins.values()]
        uses = Counter(t.name for body in bodies for t in subterms(body))
        meanings: dict[str, Term] = {}

        def expand(term: Term) -> Term:
            return fold(term, _same, lambda n, args: meanings.get(n.name) or _rebuilt(n, args))

        for join, (rest, owner, place) in self._joins.items():
            meanings[join] = expand(rest)
            if uses[join] > 1 and not is_small(meanings[join]):
                name = self._names.numbered(f"{owner}.else")
                self.add(name, (), meanings[join], place)
                meanings[join] = App(name)
        for rules in self.rules.values():
            rules[:] = [Rule(rule.lhs, expand(rule.rhs), (), rule.place) for rule in rules]

    def _callers(self, root: str) -> dict[str, list[str]]:
        callers: dict[str, list[str]] = {root: []}
        pending = [root] if len(self.rules) > 1 else []
        for caller in pending:
            for name, _ in symbols(*(rule.rhs for rule in self.rules[caller])):
                if name in self.rules:
                    if name not in callers:
                        pending.append(name)
                    callers.setdefault(name, []).append(caller)
        return callers

    def _captured(self, callers: dict[str, list[str]], root: str) -> dict[str, list[Var]]:
        """A helper needs what it mentions and what its callees need, less what it binds."""
        bound: dict[str, set[Term]] = {}
        pending: list[tuple[str, Var]] = []
        for name in callers.keys() - {root}:
            rules = self.rules[name]
            bound[name] = {*variables(*(rule.lhs for rule in rules))}
            bound[name].update(*(_bound_in(rule.rhs) for rule in rules))
            pending += [(name, v) for v in variables(*(rule.rhs for rule in rules))]
        needs: defaultdict[str, set[Var]] = defaultdict(set)
        while pending:
            name, variable = pending.pop()
            if name != root and variable not in bound[name] and variable not in needs[name]:
                needs[name].add(variable)
                pending += [(caller, variable) for caller in callers[name]]
        return {name: sorted(vs, key=lambda v: (v.serial, v.name)) for name, vs in needs.items()}

    def _without_marks(
        self, term: Term, owner: str, place: Place | None, result: dict[str, list[Rule]]
    ) -> Term:
        """Each `let` that is left after substitution becomes a function, added to `result`."""
        if not _bound_in(term):
            return term
        declared: set[Term] = set()

        def lift(node: App, args: Sequence[Term]) -> Term:
            if node.name == _FREE:
                declared.update(args[:-1])
                return args[-1]
            if node.name != _LET:
                return _rebuilt(node, args)
            shared = dict(_bindings(node, args))
            passed = [v for v in variables(args[-1]) if v not in shared and v not in declared]
            name = self._names.numbered(f"{owner}.let")
            result[name] = [Rule(App(name, (*passed, *shared)), args[-1], (), place)]
            return App(name, (*passed, *shared.values()))

        term = self._substituted(self._substituted(term, atoms=True), atoms=False)
        return fold(term, _same, lift)

    def _substituted(self, term: Term, atoms: bool) -> Term:
        """Without the bindings to atoms, or else without those that are used at most once."""
        occurrences = Counter(t for t in _open_parts(term) if isinstance(t, Var))
        values: dict[Var, Term] = {}

        def strip(node: App, args: Sequence[Term]) -> Term:
            if node.name != _LET:
                return _rebuilt(node, args)
            kept = []
            for variable, value in _bindings(node, args):
                # One occurrence is the binding itself.
                if self._is_atom(value) if atoms else occurrences[variable] <= 2:
                    values[variable] = value
                else:
                    kept.append((variable, value))
            return let(kept, args[-1])

        return resolve(fold(term, _same, strip), values)

    def _is_atom(self, term: Term) -> bool:
        if isinstance(term, Var | Lit):
            return True
        return not term.args and term.symbol in self._names.declarations


def with_readable_variables(rule: Rule) -> Rule:
    """Each variable takes its name from the source, with a number if two have the same."""
    names: dict[Var, Term] = {}
    taken: set[str] = set()
    numbers: Counter[str] = Counter()
    for variable in variables(*rule.terms):
        name = stem = variable.name
        while name in taken or name == "_":
            numbers[stem] += 1
            name = f"{stem}{numbers[stem]}"
        taken.add(name)
        names[variable] = Var(name)
    return Rule(substitute(rule.lhs, names), substitute(rule.rhs, names), (), rule.place)
