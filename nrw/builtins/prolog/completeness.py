"""Whether an exhausted search for a Prolog goal may have lost a solution.

Negation, `->`, `findall` and the tests of instantiation mean what they say only on ground terms.
So this follows which variables are sure to be ground at each goal: a predicate is analysed once
for each pattern of ground arguments that it is called with, first in the hope that it grounds them
all, and again whenever something that it calls turns out to ground less.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

from nrw.builtins.prolog.arithmetic import COMPARISONS
from nrw.builtins.prolog.calls import extended, lambda_parts, phrase_goal, reached, where
from nrw.builtins.prolog.data import arguments, conjuncts, is_callable
from nrw.builtins.prolog.effects import is_unrepeatable
from nrw.builtins.prolog.inspection import without_carets
from nrw.builtins.prolog.modes import MODES, ON_GROUND_TERMS
from nrw.builtins.prolog.registry import OF_PROGRAM, PREDICATES
from nrw.builtins.prolog.table import ORIGINAL
from nrw.builtins.prolog.writer import symbol_text
from nrw.rules.control import TRUE
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fresh, subterms, variables
from nrw.trampoline import Recursion, trampoline

_Ground: TypeAlias = frozenset[Var]
_Pattern: TypeAlias = tuple[bool, ...]
_Key: TypeAlias = tuple[Symbol, _Pattern]

_Blame: TypeAlias = tuple[App, str]
"""The goal to name in a reason, and the words that place it."""

_MAX_PATTERNS = 50_000
_WORDS = {
    "!": "a cut",
    "\\+": "negation (\\+)",
    "not": "negation (not/1)",
    "\\=": "negation (\\=)",
    "->": "the commitment of ->",
    "*->": "the commitment of *->",
}


class _Lost(Exception):
    """A solution may be lost, for the reason given."""


def why_incomplete(query: Query) -> str | None:
    """Why the answers of an exhausted search may not be all the solutions, or None if they are.

    This holds only where the leftmost literal is always chosen.
    """
    try:
        _Analysis(query).run()
    except _Lost as lost:
        return str(lost)
    return None


class _Analysis:
    def __init__(self, query: Query) -> None:
        assert query.expression is not None
        self.system: System = query.system
        self._goal, self._reported = query.expression, frozenset(query.unknowns)
        self._grounded: dict[_Key | None, _Pattern] = {}
        self._callers: dict[_Key | None, dict[_Key | None, None]] = {}
        self._blamed: dict[_Key, _Blame] = {}
        self._pending: dict[_Key | None, None] = {None: None}
        self._guessed = False

    def run(self) -> None:
        while self._pending:
            key, _ = self._pending.popitem()
            if key is None:
                body = _Body(self, None, Rule(TRUE, self._goal), None, self._reported)
                trampoline(body.after(self._goal, frozenset()))
            elif (grounded := self._analyse(key)) != self._grounded[key]:
                self._grounded[key] = grounded
                self._pending.update(self._callers[key])

    def _analyse(self, key: _Key) -> _Pattern:
        symbol, pattern = key
        grounded = self._grounded[key]
        for rule in self.system.rules_for(symbol):
            if rule.rhs is TRUE and rule.lhs.ground:
                continue
            assert isinstance(rule.lhs, App)
            args = rule.lhs.args
            ground = frozenset(variables(*(a for a, g in zip(args, pattern, strict=True) if g)))
            if rule.rhs is not TRUE:
                body = _Body(self, key, rule, self._blamed.get(key))
                ground = trampoline(body.after(rule.rhs, ground))
            grounded = tuple(g and _known(ground, a) for a, g in zip(args, grounded, strict=True))
        return grounded

    def grounded_by(self, key: _Key, caller: _Key | None, blamed: _Blame) -> _Pattern:
        """The arguments that are ground after a call, as far as is known yet."""
        if key not in self._grounded:
            if len(self._grounded) > _MAX_PATTERNS:
                raise _Lost("the program is too large to prove that no solution was lost")
            self._grounded[key], self._callers[key] = (True,) * len(key[1]), {}
            self._pending[key] = None
            if key[0] not in self.system.definitions:
                self._blamed[key] = blamed
        self._callers[key][caller] = None
        return self._grounded[key]

    def guess(self, place: str) -> None:
        """Take a computed goal to be anything that it could be, on arguments that are unknown."""
        if self._guessed:
            return
        self._guessed = True
        for goal, _, guessed in reached(self.system, self._goal):
            if guessed and all(isinstance(arg, Var) for arg in goal.args):
                body = _Body(
                    self, None, Rule(goal, goal), (goal, f"through a goal computed {place}")
                )
                trampoline(body.after(goal, frozenset()))


def _known(ground: _Ground, *terms: Term) -> bool:
    return ground.issuperset(variables(*terms))


def _with(ground: _Ground, *terms: Term) -> _Ground:
    return ground.union(variables(*terms))


def _occurrences(*terms: Term) -> Counter[Var]:
    return Counter(node for term in terms for node in subterms(term) if isinstance(node, Var))


class _Body:
    """One clause, called with one pattern."""

    def __init__(
        self,
        analysis: _Analysis,
        key: _Key | None,
        rule: Rule,
        blamed: _Blame | None,
        reported: _Ground = frozenset(),
    ) -> None:
        self._analysis, self._key, self._rule, self._reported = analysis, key, rule, reported
        self._blamed = blamed
        """For a clause of the library: the goal by which the program called it, and where."""

    @cached_property
    def _counts(self) -> Counter[Var]:
        return _occurrences(*self._rule.terms)

    def _blame(self, goal: App) -> _Blame:
        return self._blamed or (goal, where(self._rule if self._key else None))

    def _lost(self, goal: App, always: bool = False) -> _Lost:
        culprit, place = self._blame(goal)
        what = _WORDS.get(culprit.name) or symbol_text(culprit.symbol)
        why = "" if always else ", since it may meet an unbound variable"
        return _Lost(f"{what} {place} may have lost a solution{why}")

    def _need(self, goal: App, ground: _Ground, terms: Iterable[Term]) -> None:
        if not _known(ground, *terms):
            raise self._lost(goal)

    def _shared(self, *terms: Term, bound: Iterable[Var] = ()) -> list[Var]:
        """The variables that have a meaning outside these terms. The rest are existential."""
        counts, reported = self._counts, self._reported.difference(bound)
        return [v for v, n in _occurrences(*terms).items() if n != counts[v] or v in reported]

    def _decided(self, goal: App, test: Term, ground: _Ground) -> Recursion[_Ground]:
        """A test of which only success or failure is kept."""
        shared = set(self._shared(test))
        for part in conjuncts(test):
            # A comparison of numbers raises an error where it could not tell.
            if not (isinstance(part, App) and part.name in COMPARISONS and len(part.args) == 2):
                self._need(goal, ground, shared.intersection(variables(part)))
        after: _Ground = yield self.after(test, ground)
        return after

    def after(self, goal: Term, ground: _Ground) -> Recursion[_Ground]:
        """The variables that are ground once the goal has succeeded."""
        if isinstance(goal, Var):
            self._analysis.guess(self._blame(TRUE)[1])
        if not is_callable(goal):
            return ground
        if goal.symbol not in self._analysis.system.definitions:
            after: _Ground | None = yield self._control(goal, ground)
            if after is None:
                after = yield self._meta_call(goal, ground)
            if after is not None:
                return after
        return self._call(goal, ground)

    def _control(self, goal: App, ground: _Ground) -> Recursion[_Ground | None]:
        after: _Ground
        match goal.name.removeprefix(ORIGINAL), goal.args:
            case ",", (first, second):
                after = yield self.after(second, (yield self.after(first, ground)))
            case ";" | "|", (left, right):
                condition = arguments(left, "*->", 2)
                if condition:
                    assert isinstance(left, App)
                    yield self._decided(left, condition[0], ground)
                after = (yield self.after(left, ground)) & (yield self.after(right, ground))
            case "->", (test, then):
                after = yield self.after(then, (yield self._decided(goal, test, ground)))
            case "*->", (test, then):
                after = yield self.after(then, (yield self.after(test, ground)))
            case "\\+" | "not" | "once" | "ignore" | "assertion", (test,):
                yield self._decided(goal, test, ground)
                after = ground
            case "\\=", (left, right):
                self._need(goal, ground, self._shared(goal))
                after = ground
            case "forall", (test, action):
                self._need(goal, ground, self._shared(goal))
                yield self._decided(goal, action, (yield self.after(test, ground)))
                after = ground
            case "=", (left, right):
                after = (
                    _with(ground, goal) if _known(ground, left) or _known(ground, right) else ground
                )
            case ("fail" | "false", ()) | ("throw", (_,)) | ("$error", (_, _)):
                after = ground.union(self._counts)
            case ("!", ()) | ("catch", (_, _, _)):
                raise self._lost(goal, always=True)
            case _:
                return None
        return after

    def _meta_call(self, goal: App, ground: _Ground) -> Recursion[_Ground | None]:
        after: _Ground
        name = goal.name.removeprefix(ORIGINAL)
        match name, goal.args:
            case ("call", (closure, *extra)) | (":", (_, closure, *extra)):
                after = yield self.after(extended(closure, *extra), ground)
            case ("time", (inner,)) | ("^", (_, inner)):
                after = yield self.after(inner, ground)
            case "phrase", (_, _) | (_, _, _):
                after = yield self.after(phrase_goal(goal), ground)
            case "findall" | "aggregate_all", (template, inner, result):
                self._need(goal, ground, self._shared(template, inner, bound=variables(template)))
                inside = yield self.after(inner, ground)
                self._need(goal, inside, [template] if name == "aggregate_all" else [])
                after = _with(ground, result) if _known(inside, template) else ground
            case "bagof" | "setof" | "aggregate", (template, quantified, _):
                hidden, inner = without_carets(quantified)
                bound = variables(template, *hidden)
                shared = self._shared(template, quantified, bound=bound)
                self._need(goal, ground, set(shared).intersection(bound))
                self._need(goal, (yield self.after(inner, ground)), [template, inner])
                after = ground.union(set(variables(goal)).difference(bound))
            case "maplist", (closure, *lists):
                after = yield self._each(closure, lists, ground)
            case "foldl", (closure, *lists, first, last) if lists:
                after = yield self._fold(closure, lists, first, last, ground)
            case ("include" | "exclude", (closure, items, _)) | (
                "partition",
                (closure, items, _, _),
            ):
                self._need(goal, ground, [closure, items])
                yield self._each(closure, [items], ground)
                after = _with(ground, goal)
            case ">>", (_, _, *given) if parts := lambda_parts(goal):
                after = yield self._lambda(goal, parts[0], parts[1], given, ground)
            case _:
                return None
        return after

    def _each(self, closure: Term, lists: list[Term], ground: _Ground) -> Recursion[_Ground]:
        items = {fresh(): each for each in lists}
        before = ground.union(item for item, each in items.items() if _known(ground, each))
        after = yield self._repeated(extended(closure, *items), before)
        return _with(ground, *(each for item, each in items.items() if item in after))

    def _repeated(self, goal: Term, ground: _Ground) -> Recursion[_Ground]:
        """A goal that runs many times with the same variables, so that none is existential."""
        body = _Body(self._analysis, self._key, self._rule, self._blamed, _with(ground, goal))
        after: _Ground = yield body.after(goal, ground)
        return after

    def _fold(
        self, closure: Term, lists: list[Term], first: Term, last: Term, ground: _Ground
    ) -> Recursion[_Ground]:
        items, before, after = {fresh(): each for each in lists}, fresh(), fresh()
        known = ground.union(item for item, each in items.items() if _known(ground, each))
        step = extended(closure, *items, before, after)
        if _known(ground, first) and after in (yield self._repeated(step, known | {before})):
            return _with(ground, last)
        yield self._repeated(step, known)
        return ground

    def _lambda(
        self, goal: App, parameters: list[Term], body: Term, given: list[Term], ground: _Ground
    ) -> Recursion[_Ground]:
        # A lambda is copied before it is called, which forgets what its free variables become.
        self._need(goal, ground, set(variables(*goal.args[:2])) - set(variables(*parameters)))
        pairs = list(zip(parameters, given, strict=False))
        before = _with(ground, *(p for p, arg in pairs if _known(ground, arg)))
        after = yield self._repeated(body, before)
        return _with(ground, *(arg for p, arg in pairs if _known(after, p)))

    def _call(self, goal: App, ground: _Ground) -> _Ground:
        system, args = self._analysis.system, goal.args
        original = goal.name.removeprefix(ORIGINAL), len(args)
        built_in = goal.symbol not in system.definitions
        if built_in and is_unrepeatable(goal):
            raise self._lost(goal, always=True)
        mode = MODES.get(original) if built_in else None
        if mode is None and system.rules_for(goal.symbol):
            pattern = tuple(_known(ground, arg) for arg in args)
            grounded = self._analysis.grounded_by(
                (goal.symbol, pattern), self._key, self._blame(goal)
            )
            return _with(ground, *(arg for arg, g in zip(args, grounded, strict=True) if g))
        if mode is None and original not in PREDICATES and original not in OF_PROGRAM:
            return ground
        mode = mode or ON_GROUND_TERMS * len(args)
        self._need(goal, ground, [arg for arg, m in zip(args, mode, strict=True) if m == "+"])
        ground = _with(ground, *(arg for arg, m in zip(args, mode, strict=True) if m == "-"))
        if any(_known(ground, arg) for arg, m in zip(args, mode, strict=True) if m == "="):
            return _with(ground, *(arg for arg, m in zip(args, mode, strict=True) if m in "=<"))
        return ground
