"""Whether an exhausted search for a Prolog goal may have lost a solution.

Each predicate that nrw provides states in `exactness` what it needs: mostly, ground arguments. So
this follows which variables are sure to be ground at each goal, and which are still new. A
predicate is analysed once for each pattern of such arguments that it is called with, first in the
hope that it grounds them all, and again whenever something that it calls turns out to ground less.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import compress
from typing import TypeAlias

from nrw.languages.prolog.analysis.calls import (
    is_provided,
    lambda_parts,
    phrase_goal,
    reached,
    where,
)
from nrw.languages.prolog.analysis.effects import is_unrepeatable
from nrw.languages.prolog.analysis.exactness import PASSED, STATEMENTS, Exact
from nrw.languages.prolog.builtins.arithmetic import COMPARISONS
from nrw.languages.prolog.builtins.inspection import without_carets
from nrw.languages.prolog.builtins.table import ORIGINAL
from nrw.languages.prolog.builtins.writer import symbol_text
from nrw.rules.control import (
    CONNECTIVES,
    TRUE,
    arguments,
    compound,
    conjuncts,
    extended,
    is_callable,
)
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fresh, variables
from nrw.terms.term import occurrences
from nrw.trampoline import Recursion, trampoline

_Ground: TypeAlias = frozenset[Var]
_Grounded: TypeAlias = tuple[bool, ...]
_Key: TypeAlias = tuple[Symbol, str]
"""A predicate, and for each argument `+` if it is ground, `n` if it is new, or else `?`."""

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
        self._grounded: dict[_Key | None, _Grounded] = {}
        self._callers: dict[_Key | None, dict[_Key | None, None]] = {}
        self._blamed: dict[_Key, _Blame] = {}
        self._pending: dict[_Key | None, None] = {None: None}
        self._guessed = False

    def run(self) -> None:
        while self._pending:
            key, _ = self._pending.popitem()
            if key is None:
                lone = {v for v, n in occurrences(self._goal).items() if n == 1} - self._reported
                body = _Body(self, None, Rule(TRUE, self._goal), None, lone, self._reported)
                trampoline(body.after(self._goal, frozenset()))
            elif (grounded := self._analyse(key)) != self._grounded[key]:
                self._grounded[key] = grounded
                self._pending.update(self._callers[key])

    def _analyse(self, key: _Key) -> _Grounded:
        symbol, pattern = key
        grounded = self._grounded[key]
        for rule in self.system.rules_for(symbol):
            if rule.rhs is TRUE and rule.lhs.ground:
                continue
            assert isinstance(rule.lhs, App)
            args = rule.lhs.args
            given = list(zip(args, pattern, strict=True))
            ground = frozenset(variables(*(arg for arg, kind in given if kind == "+")))
            if rule.rhs is not TRUE:
                old = variables(*(arg for arg, kind in given if kind != "n"))
                new = set(variables(rule.rhs)).difference(old)
                body = _Body(self, key, rule, self._blamed.get(key), new)
                ground = trampoline(body.after(rule.rhs, ground))
            grounded = tuple(g and _known(ground, a) for a, g in zip(args, grounded, strict=True))
        return grounded

    def grounded_by(self, key: _Key, caller: _Key | None, blamed: _Blame) -> _Grounded:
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
        for goal, _, guessed in reached(self.system, self._goal, is_computed=True):
            if guessed and all(isinstance(arg, Var) for arg in goal.args):
                blamed = goal, f"through a goal computed {place}"
                body = _Body(self, None, Rule(goal, goal), blamed, set())
                trampoline(body.after(goal, frozenset()))


def _known(ground: _Ground, *terms: Term) -> bool:
    return ground.issuperset(variables(*terms))


def _with(ground: _Ground, *terms: Term) -> _Ground:
    return ground.union(variables(*terms))


def _meets(kind: str, needed: str) -> bool:
    return needed not in "+n" or kind in ("+", needed)


class _Body:
    """One clause, called with one pattern."""

    def __init__(
        self,
        analysis: _Analysis,
        key: _Key | None,
        rule: Rule,
        blamed: _Blame | None,
        new: set[Var],
        reported: _Ground = frozenset(),
    ) -> None:
        self._analysis, self._key, self._rule, self._reported = analysis, key, rule, reported
        self._blamed = blamed
        """For a clause of the library: the goal by which the program called it, and where."""
        self._new = new
        """The variables that no goal has touched so far, and no instance of the query can bind."""

    @cached_property
    def _counts(self) -> Counter[Var]:
        return occurrences(*self._rule.terms)

    def _blame(self, goal: App) -> _Blame:
        return self._blamed or (goal, where(self._rule if self._key else None))

    def _lost(self, goal: App, why: str = ", since it may meet an unbound variable") -> _Lost:
        culprit, place = self._blame(goal)
        what = _WORDS.get(culprit.name) or symbol_text(culprit.symbol)
        return _Lost(f"{what} {place} may have lost a solution{why}")

    def _need(self, goal: App, ground: _Ground, terms: Iterable[Term]) -> None:
        if not _known(ground, *terms):
            raise self._lost(goal)

    def _pattern(self, ground: _Ground, *args: Term) -> str:
        counts = occurrences(*args)
        settled = ground.union(v for v in self._new.intersection(counts) if counts[v] == 1)
        return "".join(
            "+" if _known(ground, a) else "n" if _known(settled, a) else "?" for a in args
        )

    def _shared(self, *terms: Term) -> list[Var]:
        """The variables that have a meaning outside these terms. The rest are existential."""
        counts, reported = self._counts, self._reported
        return [v for v, n in occurrences(*terms).items() if n != counts[v] or v in reported]

    def _decided(self, goal: App, test: Term, ground: _Ground) -> Recursion[_Ground]:
        """A test of which only success or failure is kept."""
        shared = set(self._shared(test))
        for part in conjuncts(test):
            # A comparison of numbers raises an error where it could not tell.
            if not (isinstance(part, App) and part.name in COMPARISONS and len(part.args) == 2):
                self._need(goal, ground, shared.intersection(variables(part)))
        self._new.update(set(variables(test)) - shared)
        after: _Ground = yield self.after(test, ground)
        return after

    def after(self, goal: Term, ground: _Ground) -> Recursion[_Ground]:
        """The variables that are ground once the goal has succeeded."""
        if isinstance(goal, Var):
            self._analysis.guess(self._blame(TRUE)[1])
        if not is_callable(goal):
            return ground
        system, after = self._analysis.system, None
        statement = STATEMENTS.get((goal.name.removeprefix(ORIGINAL), len(goal.args)))
        if not is_provided(system, goal.symbol):
            # What has no clauses fails or raises an error.
            after = self._by_clauses(goal, ground) if goal.symbol in system.definitions else ground
        elif statement is Exact.NEVER or is_unrepeatable(goal):
            raise self._lost(goal, "")
        elif isinstance(statement, tuple):
            after = yield self._by_modes(goal, statement, ground)
        elif statement is Exact.IF_ITS_GOALS_ARE:
            after = yield self._control(goal, ground)
            if after is None:
                after = yield self._meta_call(goal, ground)
        elif statement or (
            goal.name.removeprefix(ORIGINAL)[:1] == "$" and goal.symbol in system.library
        ):
            after = self._by_clauses(goal, ground)
        if after is None:
            raise self._lost(goal, ", since nothing says that it gives them all")
        if goal.symbol not in CONNECTIVES:
            self._new.difference_update(variables(goal))
        return after

    def _control(self, goal: App, ground: _Ground) -> Recursion[_Ground | None]:
        after: _Ground
        match goal.name.removeprefix(ORIGINAL), goal.args:
            case ",", (first, second):
                after = yield self.after(second, (yield self.after(first, ground)))
            case ";", (left, right):
                new = set(self._new)
                if condition := arguments(left, "*->", 2):
                    assert isinstance(left, App)
                    yield self._decided(left, condition[0], ground)
                after = yield self.after(left, ground)
                new, self._new = self._new, new
                after &= yield self.after(right, ground)
                self._new &= new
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
            case "foreach", (generator, action):
                self._need(goal, ground, self._shared(goal))
                yield self._repeated(action, (yield self.after(generator, ground)))
                after = ground
            case "fail" | "false" | "throw" | "$error" | "$unknown", _:
                after = ground.union(self._counts)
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
            case "findall", (template, inner, result, *tail):
                inside = yield self._collected(goal, template, inner, ground)
                is_ground = _known(inside, template) and _known(ground, *tail)
                after = _with(ground, result) if is_ground else ground
            case "aggregate_all", (*templates, inner, result):
                inside = yield self._collected(goal, compound("", *templates), inner, ground)
                self._need(goal, inside, templates)
                after = _with(ground, result)
            case "bagof" | "setof" | "aggregate", (template, quantified, _):
                hidden, inner = without_carets(quantified)
                bound = variables(template, *hidden)
                shared = self._shared(template, quantified)
                self._need(goal, ground, set(shared).intersection(bound))
                self._new.update(set(bound).difference(shared))
                self._need(goal, (yield self.after(inner, ground)), [template, inner])
                after = ground.union(set(variables(goal)).difference(bound))
            case "maplist", (closure, *lists):
                after = yield self._each(closure, lists, ground)
            case "map_list_to_pairs", (closure, values, pairs):
                self._new.add(keys := fresh())
                after = yield self._each(closure, [values, keys], ground)
                after = _with(after, pairs) if _known(after, values, keys) else after
            case "foldl", (closure, *lists, first, last):
                is_ground = yield self._fold(closure, lists, first, ground, makes_new=True)
                after = _with(ground, last) if is_ground else ground
            case "scanl", (closure, items, first, results):
                is_ground = yield self._fold(closure, [items], first, ground, makes_new=False)
                after = _with(ground, results) if is_ground else ground
            case ">>", (_, _, *given) if parts := lambda_parts(goal):
                after = yield self._lambda(goal, parts[0], parts[1], given, ground)
            case _:
                return None
        return after

    def _collected(
        self, goal: App, template: Term, inner: Term, ground: _Ground
    ) -> Recursion[_Ground]:
        shared = self._shared(template, inner)
        self._need(goal, ground, shared)
        self._new.update(set(variables(inner)).difference(shared))
        inside: _Ground = yield self.after(inner, ground)
        return inside

    def _repeated(self, goal: Term, ground: _Ground, new: Iterable[Var] = ()) -> Recursion[_Ground]:
        """A goal that runs many times with the same variables, so that none is existential."""
        body = _Body(
            self._analysis, self._key, self._rule, self._blamed, set(new), _with(ground, goal)
        )
        after: _Ground = yield body.after(goal, ground)
        return after

    def _applied(self, closure: Term, pattern: str, ground: _Ground) -> Recursion[_Grounded]:
        """Which of the arguments that are added to a closure are ground after each call of it."""
        kinds = {fresh(): kind for kind in pattern}
        before = ground.union(arg for arg in kinds if kinds[arg] == "+")
        new = (arg for arg in kinds if kinds[arg] == "n")
        after = yield self._repeated(extended(closure, *kinds), before, new)
        return tuple(arg in after for arg in kinds)

    def _each(self, closure: Term, lists: list[Term], ground: _Ground) -> Recursion[_Ground]:
        pattern = self._pattern(ground, closure, *lists)[1:]
        grounded = yield self._applied(closure, pattern, ground)
        return _with(ground, *compress(lists, grounded))

    def _fold(
        self, closure: Term, lists: list[Term], first: Term, ground: _Ground, makes_new: bool
    ) -> Recursion[bool]:
        """Whether every value is ground. With `makes_new`, each result is a new variable."""
        items, result = self._pattern(ground, closure, first, *lists)[2:], "n" if makes_new else "?"
        is_ground = _known(ground, first)
        if is_ground and (yield self._applied(closure, f"{items}+{result}", ground))[-1]:
            return True
        yield self._applied(closure, f"{items}?{result}", ground)
        return False

    def _lambda(
        self, goal: App, parameters: list[Term], body: Term, given: list[Term], ground: _Ground
    ) -> Recursion[_Ground]:
        # A lambda is copied before it is called, which forgets what its free variables become.
        self._need(goal, ground, set(variables(*goal.args[:2])) - set(variables(*parameters)))
        pairs = list(zip(parameters, given, strict=False))
        before = _with(ground, *(p for p, arg in pairs if _known(ground, arg)))
        after = yield self._repeated(body, before)
        return _with(ground, *(arg for p, arg in pairs if _known(after, p)))

    def _by_clauses(self, goal: App, ground: _Ground) -> _Ground:
        key = goal.symbol, self._pattern(ground, *goal.args)
        grounded = self._analysis.grounded_by(key, self._key, self._blame(goal))
        return _with(ground, *compress(goal.args, grounded))

    def _by_modes(self, goal: App, modes: tuple[str, ...], ground: _Ground) -> Recursion[_Ground]:
        name = goal.name.removeprefix(ORIGINAL)
        passed = PASSED.get((name, len(goal.args)))
        # The variables that only a closure has, such as a lambda's parameters, are its own affair.
        own = set(variables(goal.args[0])).difference(self._shared(goal.args[0])) if passed else ()
        pattern = self._pattern(ground.union(own), *goal.args)
        mode = next((mode for mode in modes if all(map(_meets, pattern, mode))), None)
        if mode is None:
            raise self._lost(goal)
        if passed and not all((yield self._applied(goal.args[0], passed, ground))):
            return ground
        ground = _with(ground, *compress(goal.args, (m in "n-" for m in mode)))
        if any(_known(ground, arg) for arg in compress(goal.args, (m == "=" for m in mode))):
            return _with(ground, *compress(goal.args, (m in "=<" for m in mode)))
        return ground
