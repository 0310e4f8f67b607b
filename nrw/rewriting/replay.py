"""An independent check of a derivation.

It uses none of the engines' code: terms are turned into numbers here, equal terms into equal
numbers, and substitution and replacement are done on those.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from nrw.errors import NrwError

if TYPE_CHECKING:
    from nrw.rewriting.derivation import Derivation, Rewrite, TraceStep
    from nrw.rules.system import System
    from nrw.terms import Term, Var

_RELATIONS = {"oriented": "->*", "join": "=", "differ": "<>", "strict": "=:="}
_BUILT_IN = "only definite clauses can be replayed, and this trace calls a built-in"


class InvalidDerivation(NrwError):
    """A derivation does not follow from the rules."""


def _require(holds: object, complaint: str) -> None:
    if not holds:
        raise InvalidDerivation(complaint)


class _Table:
    """Term number n is `nodes[n]`: a variable, or a name followed by its arguments' numbers."""

    def __init__(self) -> None:
        self.nodes: list[Any] = []
        self._numbers: dict[Any, int] = {}

    def number(self, node: Any) -> int:
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[node]

    def read(self, term: Any, values: Mapping[Var, Term] | None = None) -> int:
        """The number of the term, with the values in place of its variables."""
        done = {id(variable): self.read(value) for variable, value in (values or {}).items()}
        pending = [term]
        while pending:
            node = pending.pop()
            if id(node) in done:
                continue
            if not hasattr(node, "args"):
                done[id(node)] = self.number(node)
            elif unread := [arg for arg in node.args if id(arg) not in done]:
                pending += [node, *unread]
            else:
                done[id(node)] = self.number((node.name, *(done[id(arg)] for arg in node.args)))
        return done[id(term)]

    def parts(self, term: int) -> tuple[Any, ...]:
        node = self.nodes[term]
        return node if isinstance(node, tuple) else (node,)

    def subterms(self, term: int) -> set[int]:
        found, pending = {term}, [term]
        while pending:
            new = set(self.parts(pending.pop())[1:]) - found
            found |= new
            pending += new
        return found

    def rewritten(self, term: int, position: Sequence[int], redex: int, reduct: int) -> int:
        above = []
        for index in position:
            above.append(self.parts(term))
            _require(0 < index < len(above[-1]), "the term has no such position")
            term = above[-1][index]
        _require(term == redex, "the subterm is not that instance of the rule's left side")
        for node, index in zip(above[::-1], position[::-1], strict=True):
            reduct = self.number((*node[:index], reduct, *node[index + 1 :]))
        return reduct

    def matches(self, pattern: int, term: int) -> bool:
        values: dict[int, int] = {}
        pending = [(pattern, term)]
        while pending:
            pattern, term = pending.pop()
            wanted, found = self.parts(pattern), self.parts(term)
            if not isinstance(wanted[0], str):
                if values.setdefault(pattern, term) != term:
                    return False
            elif wanted[0] == found[0] and len(wanted) == len(found):
                pending += zip(wanted[1:], found[1:], strict=True)
            else:
                return False
        return True


class _Replay:
    def __init__(self, system: System) -> None:
        self.system = system
        self.table = _Table()
        self.unchecked: list[Rewrite] = []

    def rules_for(self, term: int) -> Iterable[Any]:
        name, *args = self.table.parts(term)
        return self.system.rules_for((name, len(args))) if isinstance(name, str) else ()

    def steps(self, term: Term, values: Any, steps: Sequence[TraceStep], is_goal: bool) -> int:
        """The term that the steps lead to."""
        table = self.table
        current = table.read(term, values)
        for count, step in enumerate(steps, 1):
            try:
                if step.substitution:
                    _require(is_goal, "a reduction binds no variable")
                    current = table.read(term, step.substitution)
                for rewrite in step.rewrites:
                    if not self.system.language.rewrites:
                        current = self.resolve(current, rewrite, table.read(step.result))
                    else:
                        current = self.rewrite(current, rewrite, is_goal)
                _require(current == table.read(step.result), "its result is another term")
            except InvalidDerivation as fault:
                raise InvalidDerivation(f"step {count} is wrong: {fault.message}") from None
            term = step.result
        return current

    def literals(self, body: int) -> list[int]:
        found, pending = [], [body]
        while pending:
            name, *args = self.table.parts(term := pending.pop())
            if name == "," and len(args) == 2:
                pending += args[::-1]
            elif (name, args) != ("true", []):
                found.append(term)
        return found

    def resolve(self, goal: int, rewrite: Rewrite, claimed: int) -> int:
        """The claimed resolvent, if it has an instance of the body in place of the head's."""
        table, rule = self.table, rewrite.rule
        _require(rule in self.rules_for(table.read(rule.lhs)), "its clause is not the program's")
        old, new = table.parts(goal), table.parts(claimed)
        clause = (table.read(rule.lhs), *self.literals(table.read(rule.rhs)))
        if not all(map(self.rules_for, (*old[1:], *clause))):
            raise NrwError(_BUILT_IN)
        index = rewrite.position[0] if rewrite.position else 0
        _require(0 < index < len(old), "the goal has no such literal")
        body = new[index : index + len(clause) - 1]
        instance = table.number(("", old[index], *body))
        _require(table.matches(table.number(("", *clause)), instance), "its clause does not fit")
        return table.number((*old[:index], *body, *old[index + 1 :]))

    def rewrite(self, term: int, rewrite: Rewrite, is_goal: bool) -> int:
        table, (position, rule, values, evidence) = self.table, rewrite
        known = (*self.rules_for(table.read(rule.lhs)), *self.system.variable_rules)
        _require(rule in known, "its rule is not one of the system's")
        _require(len(position) > 1 or not is_goal, "it rewrites outside the equations' sides")
        redex, reduct = table.read(rule.lhs, values), table.read(rule.rhs, values)
        term = table.rewritten(term, position, redex, reduct)
        if is_goal and table.parts(table.parts(term)[position[0]])[0] == "->*":
            _require(position[1] == 1, "a pattern is rewritten")
        if evidence is not None:
            _require(len(evidence) == len(rule.conditions), "a condition has no proof")
            self.unchecked.append(rewrite)
            return term
        _require(is_goal, "a condition has no proof")
        added = [
            (_RELATIONS[c.kind], table.read(c.left, values), table.read(c.right, values))
            for c in rule.conditions
        ]
        return table.number((*table.parts(term), *map(table.number, added)))

    def conditions(self) -> None:
        while self.unchecked:
            _, rule, values, evidence = self.unchecked.pop()
            for condition, (left, right) in zip(rule.conditions, evidence or (), strict=True):
                _require(condition.kind != "oriented" or not right, "a pattern is rewritten")
                one = self.steps(condition.left, values, left, False)
                other = self.steps(condition.right, values, right, False)
                _require(self.holds(_RELATIONS[condition.kind], one, other), "a condition fails")

    def holds(self, relation: str, left: int, right: int) -> bool:
        below = self.table.subterms(left) | self.table.subterms(right)
        if relation == "<>":
            return left != right and not any(map(self.is_plain_redex, below))
        return left == right and (relation != "=:=" or not any(map(self.rules_for, below)))

    def is_plain_redex(self, term: int) -> bool:
        rules = [rule for rule in self.rules_for(term) if not rule.conditions]
        return any(self.table.matches(self.table.read(rule.lhs), term) for rule in rules)


def check_derivation(derivation: Derivation, bindings: Mapping[str, Term] | None = None) -> None:
    """Replay a derivation by its system's rules, and raise `InvalidDerivation` if it is wrong.

    One from a goal must end with every equation solved. If an answer's `bindings` are given, they
    must be what its steps bind the unknowns to, up to the names of variables.
    """
    if derivation.calls_only:
        raise NrwError("this trace shows only the calls that were made, and cannot be replayed")
    replay = _Replay(derivation.system)
    end = replay.steps(derivation.start, None, derivation.steps, derivation.is_goal)
    replay.conditions()
    if not derivation.system.language.rewrites:
        for literal in replay.table.parts(end)[1:]:
            if not replay.rules_for(literal):
                raise NrwError(_BUILT_IN)
            _require(False, "a literal is left unproved")
    elif derivation.is_goal:
        for equation in replay.table.parts(end)[1:]:
            _require(replay.holds(*replay.table.parts(equation)), "an equation is left unsolved")
    if bindings is not None:
        _check_bindings(replay.table, derivation, bindings)


def _check_bindings(table: _Table, derivation: Derivation, bindings: Mapping[str, Term]) -> None:
    in_goal = (table.nodes[n] for n in table.subterms(table.read(derivation.start)))
    unknowns = {node.name: node for node in in_goal if not isinstance(node, tuple)}
    names = [name for name in bindings if name in unknowns]
    term = table.number(("", *(table.read(unknowns[name]) for name in names)))
    for step in derivation.steps:
        image = {table.read(v): table.read(value) for v, value in step.substitution.items()}
        for part in sorted(table.subterms(term)):  # Arguments have smaller numbers than parents.
            name, *args = table.parts(part)
            if args:
                image[part] = table.number((name, *(image.get(arg, arg) for arg in args)))
        term = image.get(term, term)
    claimed = table.number(("", *(table.read(bindings[name]) for name in names)))
    are_variants = table.matches(term, claimed) and table.matches(claimed, term)
    _require(are_variants, "the steps bind the unknowns to other values")
